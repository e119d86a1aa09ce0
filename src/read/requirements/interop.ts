/** Finds the default imports that work only with `esModuleInterop`. */
import { isBuiltin } from "node:module";
import type * as ast from "typescript/ast";
import { type Checker, type Symbol as CompilerSymbol, SymbolFlags } from "typescript/sync";
import { SyntaxKind } from "typescript/ast";
import { narrow, textOf } from "../../compiler/syntax.js";
import { EXPORT_EQUALS } from "../../model/api.js";

/** The module specifier, if the node imports or re-exports a default. */
export function defaultImportSpecifier(node: ast.Node): ast.Node | undefined {
  const syntax = narrow(node);
  if (syntax.kind === SyntaxKind.ImportClause)
    return syntax.name && (syntax.parent as ast.ImportDeclaration).moduleSpecifier;
  if (syntax.kind !== SyntaxKind.ImportSpecifier && syntax.kind !== SyntaxKind.ExportSpecifier) return undefined;
  if (textOf(syntax.propertyName ?? syntax.name) !== "default") return undefined;
  const clause = syntax.parent.parent;
  return ((clause.kind === SyntaxKind.ImportClause ? clause.parent : clause) as ast.ExportDeclaration).moduleSpecifier;
}

/** Whether the module has no default export of its own. Returns undefined if its types are not installed. */
export function lacksDefault(
  checker: Checker,
  specifier: string,
  module: CompilerSymbol | undefined,
): boolean | undefined {
  // Of Node's modules, only the test runner is declared with a default.
  if (module === undefined) return isBuiltin(specifier) ? specifier !== "node:test" : undefined;
  const exports = [...module.getExports().values()];
  const assignment = exports.find(({ name }) => name === EXPORT_EQUALS);
  // `declare module "name";` has no exports, and takes any import.
  if (assignment === undefined) return exports.length > 0 && !exports.some(({ name }) => name === "default");
  const assigned = assignment.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(assignment) : assignment;
  if ([...assigned.getExports().values()].some(({ name }) => name === "default")) return false;
  const type = checker.getTypeOfSymbol(assigned);
  return !(type && checker.getPropertyOfType(type, "default"));
}
