/** Prints a declaration with its namespace, and the statements that export what is declared elsewhere. */
import {
  type ApiSymbol,
  type ExportBinding,
  type Locals,
  Meaning,
  type Meanings,
  meaningsOfDeclaration,
  membersOf,
  symbolOf,
  type Target,
} from "../../model/api.js";
import type { DocLink } from "../../model/nodes.js";
import { sortedByName } from "../../util/collections.js";
import { camelCase, isDeclarable, isIdentifierName } from "../../util/identifiers.js";
import { quote, shortHash } from "../../util/text.js";
import type { Declared, DeclaredNamespace } from "../layout/declared.js";
import { meaningsOfDeclared } from "../layout/names.js";
import { printComments } from "./comments.js";
import { inCallOrder, layersOf, type Prefix, prefixText, printParts } from "./declaration-parts.js";
import type { Scope } from "./references.js";
import { block, enclose, fits, isMultiline, LIST_WIDTH } from "./text.js";
import type { Style } from "./types.js";

export interface Printer {
  spell(use: { target: Target; meaning: Meanings; locals: Locals | undefined }, scope: Scope | undefined): string;
  /** Whether the target is declared inside a namespace or an enum, so that its name has dots. */
  isNested(target: Target): boolean;
  tags: readonly string[];
  /** Set for a bundle. */
  links?: ReadonlyMap<DocLink, Target> | undefined;
}

export function styleIn(scope: Scope | undefined, printer: Printer): Style {
  const { tags, links } = printer;
  const spell = (link: DocLink): string | undefined => links?.get(link) && spellWhole(links.get(link)!, scope, printer);
  return { nameOf: (reference) => printer.spell(reference, scope), tags, forEditors: links && { spell } };
}

export function spellWhole(target: Target, scope: Scope | undefined, printer: Printer): string {
  return printer.spell({ target, meaning: Meaning.All, locals: undefined }, scope);
}

/** `import a = b` takes a single name only as a namespace, so a global gets a qualifier. */
function spellAliased(target: Target, scope: Scope | undefined, printer: Printer): string {
  const name = spellWhole(target, scope, printer);
  return target.kind === "global" && !name.includes(".") && target.path.length === 1 ? `globalThis.${name}` : name;
}

export function exportName(name: string): string {
  return isIdentifierName(name) ? name : quote(name);
}

export function exportSpecifier(local: string, name: string, binding: ExportBinding, style: Style): string {
  const renamed = local === exportName(name) ? local : `${local} as ${exportName(name)}`;
  return `${printComments(binding, style)}${binding.isTypeOnly ? "type " : ""}${renamed}`;
}

export function braces(items: readonly string[]): string {
  return fits(items, LIST_WIDTH) ? `{ ${items.join(", ")} }` : enclose("{", `${items.join(",\n")},`, "}");
}

export function isAliasStatement(name: string, { target, isTypeOnly }: ExportBinding, printer: Printer): boolean {
  return !isTypeOnly && isDeclarable(name, true) && (target.kind === "global" || printer.isNested(target));
}

/** A `declare global` or `declare module` block may hold no export list. */
function isAliasInBlock(name: string, { isTypeOnly }: ExportBinding, { outer, place }: Scope): boolean {
  return outer === undefined && place !== undefined && "path" in place && !isTypeOnly && isDeclarable(name, true);
}

/** Returns either a whole statement, or an item for an export list with the statement that it needs first. */
export function printExport(
  [name, binding]: [string, ExportBinding],
  scope: Scope | undefined,
  printer: Printer,
  isInScript: boolean = false,
): { statement?: string; specifier?: string } {
  const style = styleIn(scope, printer);
  const isInBlock = scope !== undefined && isAliasInBlock(name, binding, scope);
  const local = (isInBlock ? spellMergedImport : spellAliased)(binding.target, scope, printer);
  if (isInBlock || (isAliasStatement(name, binding, printer) && local.includes("."))) {
    // At the top of a script, `export` would make the file a module.
    return { statement: `${printComments(binding, style)}${isInScript ? "" : "export "}import ${name} = ${local};` };
  }
  if (!local.includes(".")) return { specifier: exportSpecifier(local, name, binding, style) };
  const alias = `$${isIdentifierName(name) ? name : camelCase(name) + shortHash(name)}$`;
  return { statement: `import ${alias} = ${local};`, specifier: exportSpecifier(alias, name, binding, style) };
}

/** Statements of one line stand together, and a longer one has a blank line on each side. */
function joinStatements(statements: readonly string[]): string {
  let text = "";
  let wasLong = false;
  for (const statement of statements) {
    const isLong = isMultiline(statement);
    text += text === "" ? statement : `${isLong || wasLong ? "\n\n" : "\n"}${statement}`;
    wasLong = isLong;
  }
  return text;
}

export function scopeOf(
  namespace: DeclaredNamespace,
  place: Scope["place"],
  outer: Scope | undefined,
  printer: Printer,
): Scope {
  const names = new Map(namespace.foreignNames);
  for (const inner of namespace.inner) names.set(inner.name, (names.get(inner.name) ?? 0) | meaningsOfDeclared(inner));
  const scope = { names, place, outer };
  for (const [name, binding] of namespace.exports)
    if (isAliasInBlock(name, binding, scope)) names.set(name, Meaning.All);
  // `export import` makes a namespace a value, which cannot merge with a constant of its name. A target that is in
  // scope is therefore exported by an export list, which declares no name here.
  const isInScope = ({ target }: ExportBinding): boolean =>
    target.kind === "symbol" && !spellWhole(target, scope, printer).includes(".");
  const pending = new Map(namespace.exports.filter(([name, binding]) => isAliasStatement(name, binding, printer)));
  for (let size = 0; size !== pending.size;) {
    size = pending.size;
    for (const [name, binding] of pending) {
      if (outer && isInScope(binding)) continue;
      names.set(name, Meaning.All);
      pending.delete(name);
    }
  }
  return scope;
}

function placeOf({ symbol, name }: Declared, outer: Scope | undefined): Scope["place"] {
  if (outer === undefined) return symbol;
  const { place } = outer;
  return place && "path" in place ? { ...place, path: [...place.path, name] } : place && symbol;
}

/** Returns the text for each layer (see `layersOf`). Nearly every declaration has one layer. */
export function printDeclared(
  declared: Declared,
  prefix: Prefix,
  scope: Scope | undefined,
  printer: Printer,
): string[] {
  const { name, parts, alias, namespace } = declared;
  const style = styleIn(scope, printer);
  // A file is one block, so there the overloads stand in the order in which a call tries them.
  const layers = (scope ? layersOf(parts) : [inCallOrder(parts)]).map((layer) =>
    printParts(name, layer, prefix, style),
  );
  if (alias) layers[0]!.unshift(`import ${name} = ${spellMergedImport(alias, scope, printer)};`);
  if (namespace) {
    const inner = scopeOf(namespace, placeOf(declared, scope), scope, printer);
    const bodies = printNamespaceBodies(declared, inner, true, printer);
    const { tags, blockDocs = [] } = namespace;
    // Each remaining doc comment gets an empty block to stand on.
    while (bodies.length < blockDocs.length) bodies.push("");
    bodies.forEach((body, depth) => {
      const comments = printComments({ tags: depth === 0 ? tags : [], doc: blockDocs[depth] }, style);
      layers[0]!.push(`${comments}${prefixText(prefix, true)}namespace ${name} ${block(body === "" ? [] : [body])}`);
    });
  }
  return layers.map((statements) => statements.join("\n"));
}

/**
 * Spells the target of `import a = b.c`. Only a dotted name imports every meaning, so a single name is treated as
 * shadowed, which makes the speller qualify it.
 */
function spellMergedImport(target: Target, scope: Scope | undefined, printer: Printer): string {
  const name = spellAliased(target, scope, printer);
  if (name.includes(".")) return name;
  return printer.spell(
    { target, meaning: Meaning.All, locals: { names: [name], meaning: Meaning.All, outer: undefined } },
    scope,
  );
}

/** The inside of each block that the namespace needs. */
export function printNamespaceBodies(
  declared: Declared,
  scope: Scope,
  isExported: boolean,
  printer: Printer,
  needsDeclare: boolean = false,
): string[] {
  const namespace = declared.namespace!;
  const layers: string[][] = [[]];
  for (const inner of sortedByName(namespace.inner, ({ name }) => name)) {
    printDeclared(inner, { isExported, needsDeclare }, scope, printer).forEach((text, depth) => {
      if (text !== "") (layers[depth] ??= []).push(text);
    });
  }
  const exports = sortedByName(namespace.exports, ([name]) => name).map((one) =>
    printExport(one, scope, printer, needsDeclare),
  );
  const specifiers = exports.flatMap(({ specifier }) => specifier ?? []);
  const first = layers[0]!;
  for (const { statement } of exports) if (statement) first.push(statement);
  // A module is always a value, and a namespace of types is not. A dummy constant makes it one.
  const needsMarker = namespace.mustBeValue && !isValue(declared);
  if (needsMarker) first.push("const $value: never;");
  if (specifiers.length > 0) first.push(`export ${braces(specifiers)};`);
  else if (needsMarker) first.push("export {};");
  return layers.map(joinStatements);
}

/** Whether the compiler will take the printed namespace for a value. It counts any export of another package as one. */
function isValue(declared: Declared): boolean {
  const { inner, exports } = declared.namespace!;
  return (
    (meaningsOfDeclared({ ...declared, namespace: undefined }) & Meaning.Value) !== 0 ||
    inner.some((member) => meaningsOfDeclared(member) & Meaning.Value) ||
    exports.some(([, { target }]) => {
      const symbol = symbolOf(target);
      return !symbol || holdsValue(symbol);
    })
  );
}

/**
 * Whether the symbol declares a value or leads to one. Its meanings do not tell, because modules that only export each
 * other are values, and the namespaces printed for them are not.
 */
function holdsValue(start: ApiSymbol): boolean {
  const pending = new Set([start]);
  for (const symbol of pending) {
    if (symbol.parts.some(({ declaration }) => meaningsOfDeclaration(declaration) & Meaning.Value)) return true;
    for (const { target, isTypeOnly } of membersOf(symbol).values()) {
      if (target.kind === "symbol" && !isTypeOnly) pending.add(target.symbol);
    }
  }
  return false;
}
