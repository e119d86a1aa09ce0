/** Small questions about the compiler's syntax tree. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { ApiGuardError, type ErrorCode } from "../errors.js";
import { type Origin, SUPPRESSED } from "../model/nodes.js";
import { getOrCreate } from "../util/collections.js";
import { lineAt } from "../util/text.js";

/** The kinds of node that are read, as a union, so that a `switch` on `kind` narrows. */
export type Syntax =
  | ast.ArrayTypeNode
  | ast.BigIntLiteral
  | ast.BindingElement
  | ast.CallSignatureDeclaration
  | ast.ClassDeclaration
  | ast.ComputedPropertyName
  | ast.ConditionalTypeNode
  | ast.ConstructSignatureDeclaration
  | ast.ConstructorDeclaration
  | ast.ConstructorTypeNode
  | ast.ElementAccessExpression
  | ast.EnumDeclaration
  | ast.ExportAssignment
  | ast.ExportDeclaration
  | ast.ExportSpecifier
  | ast.ExpressionWithTypeArguments
  | ast.ExternalModuleReference
  | ast.FunctionDeclaration
  | ast.FunctionTypeNode
  | ast.GetAccessorDeclaration
  | ast.Identifier
  | ast.ImportClause
  | ast.ImportDeclaration
  | ast.ImportEqualsDeclaration
  | ast.ImportSpecifier
  | ast.ImportTypeNode
  | ast.IndexSignatureDeclaration
  | ast.IndexedAccessTypeNode
  | ast.InferTypeNode
  | ast.InterfaceDeclaration
  | ast.IntersectionTypeNode
  | ast.LiteralTypeNode
  | ast.MappedTypeNode
  | ast.MethodDeclaration
  | ast.MethodSignatureDeclaration
  | ast.ModuleBlock
  | ast.ModuleDeclaration
  | ast.NamedTupleMember
  | ast.NamespaceExport
  | ast.NamespaceExportDeclaration
  | ast.NamespaceImport
  | ast.NoSubstitutionTemplateLiteral
  | ast.NumericLiteral
  | ast.OptionalTypeNode
  | ast.ParenthesizedTypeNode
  | ast.PrefixUnaryExpression
  | ast.PrivateIdentifier
  | ast.PropertyAccessExpression
  | ast.PropertyDeclaration
  | ast.PropertySignatureDeclaration
  | ast.QualifiedName
  | ast.RestTypeNode
  | ast.SetAccessorDeclaration
  | ast.SourceFile
  | ast.StringLiteral
  | ast.TemplateLiteralTypeNode
  | ast.TupleTypeNode
  | ast.TypeAliasDeclaration
  | ast.TypeLiteralNode
  | ast.TypeOperatorNode
  | ast.TypePredicateNode
  | ast.TypeQueryNode
  | ast.TypeReferenceNode
  | ast.UnionTypeNode
  | ast.VariableDeclaration
  | ast.VariableStatement;

export function narrow(node: ast.Node): Syntax {
  return node as Syntax;
}

const NONE: readonly never[] = [];

export function mapNodes<T extends ast.Node, R>(nodes: Iterable<T> | undefined, map: (node: T) => R): R[] {
  const results: R[] = [];
  if (nodes) for (const node of nodes) results.push(map(node));
  return results;
}

export function modifierKinds(node: ast.Node): readonly SyntaxKind[] {
  const { modifiers } = node as { modifiers?: readonly ast.Node[] };
  return modifiers ? mapNodes(modifiers, (modifier) => modifier.kind) : NONE;
}

/** The text of an identifier or literal. */
export function textOf(node: ast.Node | undefined): string {
  return (node as { text?: string } | undefined)?.text ?? "";
}

export function nameOf(declaration: ast.Node): string {
  return textOf((declaration as { name?: ast.Node }).name);
}

/** Splits `a.b.c` into its first node and the names that follow. */
export function splitName(name: ast.Node): { head: ast.Node; path: string[] } {
  const path: string[] = [];
  for (let node = narrow(name); ;) {
    if (node.kind === SyntaxKind.QualifiedName) {
      path.unshift(node.right.text);
      node = narrow(node.left);
    } else if (node.kind === SyntaxKind.PropertyAccessExpression) {
      path.unshift(node.name.text);
      node = narrow(node.expression);
    } else if (node.kind === SyntaxKind.ElementAccessExpression) {
      path.unshift(textOf(node.argumentExpression));
      node = narrow(node.expression);
    } else return { head: node, path };
  }
}

const suppressions = new WeakMap<ast.SourceFile, number[]>();

/** Whether a `@ts-ignore` or `@ts-expect-error` comment stands before the node. */
export function isSuppressed(node: ast.Node): boolean {
  // A node that the checker made up has no text.
  if (node.pos < 0) return false;
  const file = node.getSourceFile();
  const positions = getOrCreate(suppressions, file, () =>
    Array.from(file.text.matchAll(/(?:\/\/|\/\*)[\s/*]*@ts-(?:ignore|expect-error)/g), ({ index }) => index),
  );
  return positions.some((position) => position >= node.pos && position < node.end && position < node.getStart());
}

/** Whether such a comment stands before any ancestor of the node, up to its statement. */
export function isInSuppressed(node: ast.Node): boolean {
  const container = containerOf(node);
  for (let outer = node.parent; outer !== container; outer = outer.parent) if (isSuppressed(outer)) return true;
  return false;
}

/** Whether a `@ts-nocheck` comment heads the file. */
export function isUnchecked(file: ast.SourceFile): boolean {
  return /^\s*\/\/\/?\s*@ts-nocheck\b/m.test(file.text.slice(0, file.statements[0]?.getStart()));
}

const FILE_TAGS: readonly string[] = ["file", "fileoverview", "packageDocumentation"];

export function isAboutFile(node: ast.Node, tags: readonly string[]): boolean {
  return node.pos === 0 && tags.some((name) => FILE_TAGS.includes(name));
}

/** The compiler also takes the `@internal` in "moved from @internal/utils" for a tag. */
function isScope(tagName: ast.Node): boolean {
  return /^\/\w/.test(tagName.getSourceFile().text.slice(tagName.end, tagName.end + 2));
}

/**
 * The tag names in the node's doc comment. As in the compiler, only the last doc comment counts. A comment about the
 * whole file, such as one with `@packageDocumentation`, does not belong to the first statement.
 */
export function tagsOf(node: ast.Node): readonly string[] {
  const tags = node.jsDoc?.at(-1)?.tags;
  const written = tags
    ? mapNodes(tags, ({ tagName }) => tagName)
        .filter((name) => !isScope(name))
        .map(textOf)
    : NONE;
  const names = isAboutFile(node, written) ? NONE : written;
  return isSuppressed(node) ? [...names, SUPPRESSED] : names;
}

export function statementOf(declaration: ast.Node): ast.Node {
  let node = declaration;
  while (node.kind === SyntaxKind.BindingElement) node = node.parent.parent;
  return node.kind === SyntaxKind.VariableDeclaration ? node.parent.parent : node;
}

/** The variable or parameter itself, or each name that its pattern binds. */
export function boundBy(declaration: ast.Node): ast.Node[] {
  const { name } = declaration as { name?: ast.BindingName };
  if (name === undefined) return [];
  return name.kind === SyntaxKind.Identifier ? [declaration] : mapNodes(name.elements, boundBy).flat();
}

/** The nearest file or `namespace`/`module`/`global` declaration around a node. */
export function containerOf(node: ast.Node): ast.SourceFile | ast.ModuleDeclaration {
  let parent = narrow(node.parent);
  while (parent.kind !== SyntaxKind.SourceFile && parent.kind !== SyntaxKind.ModuleDeclaration) {
    parent = narrow(parent.parent);
  }
  return parent;
}

/** The statements of a file or namespace. `namespace A.B {}` has the one statement `B`. */
export function statementsOf(container: ast.SourceFile | ast.ModuleDeclaration): readonly ast.Node[] {
  if (container.kind === SyntaxKind.SourceFile) return [...container.statements];
  const body = container.body && narrow(container.body);
  return body === undefined ? NONE : body.kind === SyntaxKind.ModuleBlock ? [...body.statements] : [body];
}

export function isModuleFile(file: ast.SourceFile): boolean {
  return file.externalModuleIndicator !== undefined;
}

export function isQuotedModule(node: ast.Node): boolean {
  const syntax = narrow(node);
  return syntax.kind === SyntaxKind.ModuleDeclaration && syntax.name.kind === SyntaxKind.StringLiteral;
}

export function isGlobalBlock(node: ast.Node): boolean {
  const syntax = narrow(node);
  if (syntax.kind !== SyntaxKind.ModuleDeclaration || syntax.name.kind !== SyntaxKind.Identifier) return false;
  return syntax.keyword !== SyntaxKind.NamespaceKeyword && syntax.name.text === "global";
}

/** `declare module "x"` in a script declares a module. In a module it augments one. */
export function isAmbientModule(node: ast.Node): boolean {
  if (!isQuotedModule(node)) return false;
  const parent = narrow(node.parent);
  return parent.kind === SyntaxKind.SourceFile && !isModuleFile(parent);
}

export function originOf(node: ast.Node, file: string = node.getSourceFile().fileName): Origin {
  return { file, position: (node as { name?: ast.Node }).name?.end ?? node.end };
}

export function errorAt(node: ast.Node, code: ErrorCode, message: string): ApiGuardError {
  const file = node.getSourceFile();
  return new ApiGuardError(code, message, { file: file.fileName, line: lineAt(file.text, node.getStart()) });
}
