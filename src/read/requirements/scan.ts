/** Finds what one file uses that not every consumer's setup has. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type Checker, TypeFlags } from "typescript/sync";
import { isGlobalBlock, isModuleFile, isUnchecked, nameOf, narrow, splitName, textOf } from "../../compiler/syntax.js";
import type { FileGraph } from "../declarations/file-graph.js";
import { defaultImportSpecifier, lacksDefault } from "./interop.js";
import { GLOBAL_VERSIONS, LIB_VERSIONS, USE_VERSIONS } from "./lib-history.js";
import { type Libs, MEMBER_PREFIXES } from "./libs.js";
import { ROWS_BY_KIND } from "./syntax.js";

export type Use = { what: string; position: number; isSyntaxError?: boolean; global?: string } & (
  | { kind: "typescript"; version: string; isLostToBundler?: boolean }
  | { kind: "lib"; lib: string }
  | { kind: "interop"; isUnsure: boolean }
);

export interface ScannedFile {
  uses: Use[];
  /** Its `/// <reference lib>` names. */
  libs: string[];
  /** The members that it adds to `Symbol` and `Intl`, as in `Symbol.dispose`. */
  declared: string[];
}

export interface ScanContext {
  checker: Checker;
  graph: FileGraph;
  libs: Libs;
}

/** The name that a node refers to, with its type arguments. */
function referenceIn(node: ast.Node): { name: ast.Node; typeArguments?: readonly ast.TypeNode[] } | undefined {
  const syntax = narrow(node);
  switch (syntax.kind) {
    case SyntaxKind.TypeReference:
      return { name: syntax.typeName, typeArguments: syntax.typeArguments };
    case SyntaxKind.ExpressionWithTypeArguments:
      return { name: syntax.expression, typeArguments: syntax.typeArguments };
    case SyntaxKind.TypeQuery:
      return { name: syntax.exprName };
    case SyntaxKind.ComputedPropertyName:
      return { name: syntax.expression };
    default:
      return undefined;
  }
}

/** Whether only a lib declares the name. @types/node does not count, as consumers choose its version. */
function isLeftToLibs(checker: Checker, head: ast.Node): boolean {
  const declarations = checker.getSymbolAtLocation(head)?.declarations ?? [];
  return declarations.every(({ path }) => /\/@types\/node\/|\/lib\/lib\.[\w.]+\.d\.ts$/.test(path));
}

function isValueUse({ kind, parent }: ast.Node): boolean {
  const isBase = (parent as ast.HeritageClause).token === SyntaxKind.ExtendsKeyword;
  return kind === SyntaxKind.TypeQuery || (isBase && parent.parent.kind === SyntaxKind.ClassDeclaration);
}

/** A way to use a global that came later than the global itself. */
function laterUse(node: ast.Node, global: string, count: number): { version: string; what: string } | undefined {
  const [asValue, asType] = [USE_VERSIONS.get(`typeof:${global}`), USE_VERSIONS.get(`${global}<${count}>`)];
  if (asValue && isValueUse(node)) return { version: asValue, what: `${global} as a value` };
  const given = ["no type argument", "a type argument"][count] ?? `${count} type arguments`;
  return asType ? { version: asType, what: `${global} with ${given}` } : undefined;
}

const WEAK_COLLECTIONS = ["WeakMap", "WeakSet", "WeakRef"];

/** `WeakKey` holds symbols only where the consumer's lib lets it. */
function holdsSymbol(checker: Checker, node: ast.TypeNode): boolean {
  if (node.kind === SyntaxKind.UnionType)
    return (node as ast.UnionTypeNode).types.some((one) => holdsSymbol(checker, one));
  const written = checker.getTypeFromTypeNode(node)!;
  const type = checker.getBaseConstraintOfType(written) ?? written;
  if (type.getAliasSymbol()?.name === "WeakKey") return false;
  return (type.isUnionType() ? type.getTypes() : [type]).some(({ flags }) => flags & TypeFlags.ESSymbolLike);
}

/** A lib allows these by a member of `WeakKeyTypes`. */
function weakKeyUses(position: number): Use[] {
  const use = { what: "a symbol as a weak key", position };
  return [
    { ...use, kind: "lib", lib: "es2023.collection", global: "WeakKeyTypes.symbol" },
    { ...use, kind: "typescript", version: GLOBAL_VERSIONS.get("WeakKeyTypes")! },
  ];
}

function globalUses({ checker, libs }: ScanContext, node: ast.Node): Use[] {
  const reference = referenceIn(node);
  if (reference === undefined) return [];
  const { head, path } = splitName(reference.name);
  const isQualified = textOf(head) === "globalThis";
  const [first = "", second] = isQualified ? path : [textOf(head), ...path];
  const isMember = (first === "Symbol" || first === "Intl") && second !== undefined;
  const global = isMember || GLOBAL_VERSIONS.has(`${first}.${second}`) ? `${first}.${second}` : first;
  const later = laterUse(node, global, reference.typeArguments?.length ?? 0);
  const [lib, version] = [libs.newerLibOf(global), GLOBAL_VERSIONS.get(global)];
  const weakKey = WEAK_COLLECTIONS.includes(global) ? reference.typeArguments?.[0] : undefined;
  if (!lib && !version && !later && !weakKey) return [];
  if (!isMember && !isQualified && !isLeftToLibs(checker, head)) return [];
  const position = node.getStart();
  const uses = weakKey && holdsSymbol(checker, weakKey) ? weakKeyUses(position) : [];
  if (lib) uses.push({ kind: "lib", lib, what: global, global, position });
  if (version) uses.push({ kind: "typescript", version, what: global, global, position });
  if (later) uses.push({ kind: "typescript", ...later, position });
  return uses;
}

function interopUses({ checker, graph }: ScanContext, node: ast.Node): Use[] {
  const specifier = defaultImportSpecifier(node);
  if (specifier === undefined) return [];
  const lacks = lacksDefault(checker, textOf(specifier), graph.specifiers.get(specifier)?.module);
  const what = `a default import of "${textOf(specifier)}"`;
  return lacks === false ? [] : [{ kind: "interop", what, isUnsure: lacks === undefined, position: node.getStart() }];
}

function isGlobalScope(node: ast.Node): boolean {
  return node.kind === SyntaxKind.SourceFile ? !isModuleFile(node as ast.SourceFile) : isGlobalBlock(node.parent);
}

/** The name under which a member of the global `SymbolConstructor`, `WeakKeyTypes` or `Intl` is used. */
function declaredName(node: ast.Node): string | undefined {
  const { parent } = node;
  const owner = parent?.kind === SyntaxKind.ModuleBlock ? parent.parent : parent;
  if (owner?.kind !== SyntaxKind.InterfaceDeclaration && owner?.kind !== SyntaxKind.ModuleDeclaration) return undefined;
  const prefix = nameOf(owner) === "Intl" ? "Intl" : MEMBER_PREFIXES.get(nameOf(owner));
  return prefix && isGlobalScope(owner.parent) ? `${prefix}.${nameOf(node)}` : undefined;
}

function followsTsIgnore(text: string, position: number): boolean {
  const end = text.lastIndexOf("\n", position);
  return end > 0 && /(?:\/\/|\/\*)[\s/*]*@ts-ignore/.test(text.slice(text.lastIndexOf("\n", end - 1) + 1, end));
}

export function scanFile(context: ScanContext, file: ast.SourceFile): ScannedFile {
  const uses: Use[] = [];
  const declared: string[] = [];
  const libs = Array.from(file.libReferenceDirectives, ({ fileName, pos }) => {
    const lib = fileName.toLowerCase();
    const version = LIB_VERSIONS.get(lib);
    if (version) uses.push({ kind: "typescript", version, what: `a reference to the lib ${lib}`, position: pos });
    return lib;
  });
  const stack: ast.Node[] = file.fileName.endsWith(".json") ? [] : [file];
  for (let node = stack.pop(); node; node = stack.pop()) {
    for (const row of ROWS_BY_KIND.get(node.kind) ?? []) {
      const { what, version, isSyntaxError, isLostToBundler } = row;
      if (row.matches?.(node as never, context.checker) ?? true)
        uses.push({ kind: "typescript", what, version, isSyntaxError, isLostToBundler, position: node.getStart() });
    }
    uses.push(...globalUses(context, node), ...interopUses(context, node));
    const name = declaredName(node);
    if (name) declared.push(name);
    node.forEachChild((child) => void stack.push(child));
  }
  const isSilenced = ({ isSyntaxError, position }: Use): boolean =>
    !isSyntaxError && (isUnchecked(file) || followsTsIgnore(file.text, position));
  return { uses: uses.filter((use) => !isSilenced(use)).sort((a, b) => a.position - b.position), libs, declared };
}
