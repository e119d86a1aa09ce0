/** Follows what an inferred type is inferred from, to the import or name that does not resolve. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type Symbol as CompilerSymbol, SymbolFlags } from "typescript/sync";
import type { ApiGuardError } from "../errors.js";
import { aliasStepOf } from "../surface/aliases.js";
import { errorAt, nameOf, textOf } from "../surface/syntax.js";
import { quote } from "../util/text.js";
import { batch, type Loaded } from "./session.js";

interface Slots {
  name?: ast.Node;
  type?: ast.Node;
  initializer?: ast.Node;
  body?: ast.Node;
  parameters?: Iterable<ast.Node>;
  heritageClauses?: Iterable<ast.Node>;
}

const BUILT_IN = new Set(["undefined", "arguments", "globalThis", "const", "this"]);
const JSX_TAGS = new Set([
  SyntaxKind.JsxOpeningElement,
  SyntaxKind.JsxSelfClosingElement,
  SyntaxKind.JsxClosingElement,
]);

/** The expressions that a function body gives back. Nothing else in a body can reach its signature. */
function results(body: ast.Node): ast.Node[] {
  if (body.kind !== SyntaxKind.Block) return [body];
  const found: ast.Node[] = [];
  const visit = (node: ast.Node): void => {
    if (node.kind === SyntaxKind.ReturnStatement || node.kind === SyntaxKind.YieldExpression) found.push(node);
    else if (!(node as Slots).parameters) node.forEachChild(visit);
  };
  body.forEachChild(visit);
  return found;
}

/** The children that the type of `node` depends on. Nothing means all of them. */
function feeders(node: ast.Node): ast.Node[] | undefined {
  const { type, initializer, body, parameters, heritageClauses } = node as Slots;
  if (parameters) return [...parameters, ...(type ? [type] : body ? results(body) : [])];
  switch (node.kind) {
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return type!.getText() === "const" ? undefined : [type!];
    case SyntaxKind.ClassDeclaration:
      return [...(heritageClauses ?? [])];
    case SyntaxKind.BindingElement:
      return [node.parent.parent];
    case SyntaxKind.VariableDeclaration:
      return [type ?? initializer ?? (node.parent.parent as ast.ForOfStatement).expression].filter(Boolean);
    case SyntaxKind.Parameter:
    case SyntaxKind.PropertyDeclaration:
      return [type ?? initializer].filter((one) => one !== undefined);
    case SyntaxKind.SourceFile:
    case SyntaxKind.ModuleDeclaration:
    case SyntaxKind.EnumDeclaration:
      return [];
    default:
      return undefined;
  }
}

function identifiersIn(start: ast.Node, seen: Set<ast.Node>): ast.Node[] {
  const found: ast.Node[] = [];
  const stack = [start];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    if (node.kind === SyntaxKind.Identifier) found.push(node);
    const isUse =
      node.kind === SyntaxKind.PropertyAccessExpression || node.kind === SyntaxKind.ShorthandPropertyAssignment;
    const declared = isUse ? undefined : (node as Slots).name;
    const children = feeders(node);
    if (children) stack.push(...children);
    else
      node.forEachChild((child) => {
        if (child !== declared) stack.push(child);
      });
  }
  return found;
}

function isMemberName(name: ast.Node): boolean {
  const parent = name.parent as ast.PropertyAccessExpression & { right?: ast.Node };
  return (parent.kind === SyntaxKind.PropertyAccessExpression && parent.name === name) || parent.right === name;
}

export function unresolvedImport(specifier: ast.Node, name?: string): ApiGuardError {
  const text = textOf(specifier);
  const cause =
    name === undefined
      ? `The import of ${quote(text)} does not resolve`
      : `${quote(text)} has no export ${quote(name)}`;
  const fix =
    name !== undefined || text.startsWith(".") ? "Correct the import" : "Install the dependencies and their types";
  return errorAt(specifier, "unresolved", `${cause}, and the API depends on it. ${fix}.`);
}

export function unknownName(node: ast.Node, name: string): ApiGuardError {
  const fix = 'Install the dependencies, or add what declares it to "types" or "lib" in the tsconfig.';
  return errorAt(node, "unresolved", `The name ${quote(name)} is unknown, and the API depends on it. ${fix}`);
}

/** Goes along a broken chain of aliases to the link that is at fault. */
function brokenAlias({ checker }: Loaded, start: CompilerSymbol): ApiGuardError | undefined {
  let alias = start;
  for (const seen = new Set([start]); ; seen.add(alias)) {
    const next = checker.getImmediateAliasedSymbol(alias);
    if (!next || !(next.flags & SymbolFlags.Alias) || seen.has(next)) break;
    alias = next;
  }
  const declaration = alias.declarations[0]?.resolve();
  const source = declaration && aliasStepOf(declaration)?.source;
  if (!declaration || !source || !("specifier" in source))
    return declaration && unknownName(declaration, nameOf(declaration));
  return unresolvedImport(source.specifier, checker.getSymbolAtLocation(source.specifier) ? source.path[0] : undefined);
}

/** With `isDeep`, also follows each name to its declaration. */
export function findUnresolved(loaded: Loaded, starts: ast.Node[], isDeep: boolean): ApiGuardError | undefined {
  const { api, checker } = loaded;
  const seen = new Set<ast.Node>();
  const followed = new Set<CompilerSymbol>();
  const unknownMembers: ast.Node[] = [];
  for (let wave = starts; wave.length > 0;) {
    const names = wave.flatMap((node) => identifiersIn(node, seen));
    const symbols = checker.getSymbolAtLocation(names).map((symbol, index) => {
      const { parent } = names[index]!;
      return parent.kind === SyntaxKind.ShorthandPropertyAssignment
        ? checker.getShorthandAssignmentValueSymbol(parent)
        : symbol;
    });
    const fresh: CompilerSymbol[] = [];
    for (const [index, name] of names.entries()) {
      const symbol = symbols[index];
      if (symbol?.declarations.length) {
        if (!followed.has(symbol)) fresh.push(symbol);
        followed.add(symbol);
      } else if (isMemberName(name)) unknownMembers.push(name);
      else if (!BUILT_IN.has(textOf(name)) && !JSX_TAGS.has(name.parent.kind)) return unknownName(name, textOf(name));
    }
    const aliases = fresh.filter(({ flags }) => flags & SymbolFlags.Alias);
    const targets = batch(api, aliases, (alias) => checker.getAliasedSymbol.gen(alias));
    const broken = aliases.find((_, index) => checker.isUnknownSymbol(targets[index]!));
    if (broken) return brokenAlias(loaded, broken);
    const handles = isDeep ? [...fresh, ...targets].flatMap(({ declarations }) => declarations) : [];
    wave = handles.flatMap((handle) => (/\/node_modules\/|\.json$/.test(handle.path) ? [] : (handle.resolve() ?? [])));
  }
  const accesses = unknownMembers.filter(({ parent }) => parent.kind === SyntaxKind.PropertyAccessExpression);
  const types = accesses.length > 0 ? checker.getTypeAtLocation(accesses.map(({ parent }) => parent)) : [];
  const failed = accesses.find((_, index) => types[index]!.isErrorType());
  return failed && unknownName(failed, failed.parent.getText().slice(-60));
}
