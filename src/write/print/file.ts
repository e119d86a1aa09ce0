/** Prints one planned file, without its header. */
import {
  type ExportBinding,
  type ApiSymbol,
  type Entry,
  EXPORT_EQUALS,
  Meaning,
  type Module,
  type Target,
} from "../../model/api.js";
import { exists } from "../../model/reach.js";
import { append, sortedByName } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import { canExportInline } from "../layout/containment.js";
import type { Declared } from "../layout/declared.js";
import { isDirectReExport } from "../layout/locator.js";
import { OUTER } from "../layout/names.js";
import {
  type Block,
  type FilePlan,
  type ImportSource,
  isImportSource,
  type Located,
  type Plan,
  specifierOf,
} from "../layout/plan.js";
import { printComments, SUPPRESSION } from "./comments.js";
import {
  braces,
  isAliasStatement,
  printDeclared,
  type Printer,
  printExport,
  printNamespaceBodies,
  scopeOf,
  spellWhole,
  styleIn,
} from "./declarations.js";
import { printDirectives, printImports, printReExports, type ReExport } from "./imports.js";
import { ReferenceSpeller, type Scope } from "./references.js";
import { block } from "./text.js";
import { printAttributes } from "./types.js";

/** A support file has to export all that it holds, so `export` says nothing there. */
const NOT_PUBLIC = "// Not exported by any entry.";

export interface FileOptions {
  tags: readonly string[];
  /** The file is the inside of a `declare module` block. */
  isAmbient: boolean;
  printAmbientBody(body: Module): string;
  /** The comments at the top of a bundle's entry. */
  headerOf?: ((entry: Entry) => string) | undefined;
}

export function printFile(plan: Plan, planned: FilePlan, options: FileOptions): string {
  const file = { ...planned, scope: new Map(planned.scope) };
  const locate = (target: Target): Located | undefined =>
    target.kind === "symbol" || target.kind === "external" ? plan.locate(target, planned) : undefined;
  const speller = new ReferenceSpeller({ locate: (target) => plan.locate(target, planned) }, file);
  const printer: Printer = {
    spell: (use, scope) => speller.spell(use, scope),
    isNested: (target) => (locate(target)?.path.length ?? 0) > 0,
    tags: options.tags,
    links: file.links,
  };

  const reExports: ReExport[] = [];
  const loadedByBase: ImportSource["from"][] = [];
  const ownExports = new Map<ApiSymbol | undefined, [string, ExportBinding][]>();
  for (const [name, binding] of sortedByName(file.exports, ([exported]) => exported)) {
    if (!exists(binding, (ambientBlock) => file.entry!.ambientBlocks.includes(ambientBlock))) continue;
    const located = locate(binding.target);
    if (file.base?.inherited.has(name)) {
      if (located && isDirectReExport(file, name, located.root, located.path)) loadedByBase.push(located.root.from);
      continue;
    }
    if (isAliasStatement(name, binding, printer)) file.scope.set(name, Meaning.All);
    if (located && isDirectReExport(file, name, located.root, located.path))
      reExports.push({ name, binding, source: located.root });
    else
      append(
        ownExports,
        located && !isImportSource(located.root) && located.path.length === 0 ? located.root : undefined,
        [name, binding],
      );
  }

  const needsDeclare = !options.isAmbient;
  const isAssigned = file.exports.has(EXPORT_EQUALS);
  const exported: string[] = [];
  const nonExported: string[] = [];
  const sharedOnly: string[] = [];
  let hasUnexported = false;
  for (const declared of sortedByName(file.declarations, ({ name }) => name)) {
    const bindings = ownExports.get(declared.symbol) ?? [];
    // Beside `export =`, the compiler would make an exported type a member of what is assigned.
    const inline = bindings.find(
      ([name, binding]) => !isAssigned && name === declared.name && canExportInline(declared.symbol, name, binding),
    );
    const isExported = inline !== undefined || (!file.entry && !declared.alias);
    const text = [
      ...printDeclared(declared, { isExported, needsDeclare }, undefined, printer),
      ...bindings.filter((one) => one !== inline).flatMap((one) => printOwnExport(one, file, printer)),
      ...(!file.entry && declared.alias ? [`export { ${declared.name} };`] : []),
    ].join("\n");
    if (text === "") continue;
    hasUnexported ||= !isExported;
    if (!file.entry && !file.links && !plan.isPublic(declared.symbol)) sharedOnly.push(`${NOT_PUBLIC}\n${text}`);
    else (bindings.length > 0 || !file.entry ? exported : nonExported).push(text);
  }
  exported.push(...sharedOnly);
  for (const binding of ownExports.get(undefined) ?? [])
    exported.push(printOwnExport(binding, file, printer).join("\n"));
  const blocks = sortedByName(file.blocks, (one) => blockOrder(one, file)).flatMap((one) =>
    printBlock(one, file, printer, options),
  );
  nonExported.push(...printOuter(speller, needsDeclare));

  const mentioned = [
    ...reExports.map(({ source }) => source.from),
    ...file.stars.map(({ module }) => module),
    ...(file.base ? [file.base.file, ...loadedByBase] : []),
  ];
  const isClosed = file.isScript || isAssigned;
  const isEmpty =
    file.exports.size + file.stars.length + exported.length === 0 || exported.length + mentioned.length === 0;
  const header = (file.entry && options.headerOf?.(file.entry)) ?? "";
  const sections = [
    header,
    printDirectives(file).join("\n"),
    // The first statement would take the header for its own doc comment.
    header && (isClosed ? "/** */" : "export {};"),
    printImports(file, speller.imports, mentioned).join("\n"),
    printReExports(file, reExports, styleIn(undefined, printer)).join("\n"),
    file.entry?.umdName === undefined ? "" : `export as namespace ${file.entry.umdName};`,
    ...exported,
    ...blocks,
    ...nonExported,
    // Without `export {}`, a declaration file exports all its declarations, or is not a module at all.
    !isClosed && header === "" && (hasUnexported || nonExported.length > 0 || isEmpty) ? "export {};" : "",
  ];
  return sections.filter((section) => section !== "").join("\n\n");
}

function printOwnExport([name, binding]: [string, ExportBinding], file: FilePlan, printer: Printer): string[] {
  const tags = printComments(binding, styleIn(undefined, printer));
  const { target } = binding;
  // In `export = a.b` the compiler looks for a property of `a`, which a type or a global class is not.
  const needsAlias = (): boolean =>
    printer.isNested(target) ||
    (target.kind === "global" && target.isBlockScoped === true && spellWhole(target, undefined, printer).includes("."));
  if (name === EXPORT_EQUALS) {
    // Other exports beside `export =` are an error. Bundlers write them with a `@ts-ignore`, and so does the golden.
    const start = `${tags}${file.exports.size + file.stars.length > 1 ? SUPPRESSION : ""}export =`;
    const local = spellWhole(target, undefined, printer);
    if (!needsAlias()) return [`${start} ${local};`];
    return [`import $exports$ = ${local};`, `${start} $exports$;`];
  }
  if (name === "default" && !binding.isTypeOnly && !needsAlias()) {
    return [`${tags}export default ${spellWhole(target, undefined, printer)};`];
  }
  const { statement, specifier } = printExport([name, binding], undefined, printer);
  return [...(statement ? [statement] : []), ...(specifier ? [`export ${braces([specifier])};`] : [])];
}

function blockOrder(one: Block, file: FilePlan): string {
  if (one.kind === "ambient-module") return one.specifier + printAttributes(one.attributes);
  return one.kind === "global" ? "" : specifierOf(one.of, file);
}

function printBlock(one: Block, file: FilePlan, printer: Printer, options: FileOptions): string[] {
  const declare = options.isAmbient ? "" : "declare ";
  if (one.kind === "ambient-module") {
    return [
      `declare module ${quote(one.specifier)}${printAttributes(one.attributes)}${one.body ? ` ${block([options.printAmbientBody(one.body)])}` : ";"}`,
    ];
  }
  const bodies = (scope: Declared, place: Scope["place"]): string[] =>
    printNamespaceBodies(scope, scopeOf(scope.namespace!, place, undefined, printer), false, printer, file.isScript);
  if (one.kind === "global") {
    const layers = bodies(one.scope, { module: undefined, path: [] });
    return file.isScript ? layers : layers.map((body) => `${declare}global ${block([body])}`);
  }
  const place = "specifier" in one.of ? { module: one.of, path: [] } : one.scope.symbol;
  return bodies(one.scope, place).map(
    (body) => `${declare}module ${quote(specifierOf(one.of, file))} ${block([body])}`,
  );
}

function printOuter({ shadowed, shadowedGlobals }: ReferenceSpeller, needsDeclare: boolean): string[] {
  const globals = sortedByName(shadowedGlobals, String).map((name) => `export import ${name} = globalThis.${name};`);
  const statements = [
    ...(globals.length > 0 ? [`export namespace global ${block(globals)}`] : []),
    ...(shadowed.size > 0 ? [`export ${braces(sortedByName(shadowed, String))};`] : []),
  ];
  return statements.length === 0 ? [] : [`${needsDeclare ? "declare " : ""}namespace ${OUTER} ${block(statements)}`];
}
