/** Refuses the statements, modifiers, names and imports that a golden cannot express. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { ImportStep } from "../../compiler/aliases.js";
import { errorAt, narrow, splitName, statementsOf, textOf } from "../../compiler/syntax.js";
import type { ApiGuardError } from "../../errors.js";
import type { Resolution } from "../declarations/file-graph.js";
import {
  EXPORT_MODIFIERS,
  IGNORED_MODIFIERS,
  IGNORED_STATEMENTS,
  IMPORT_PHASES,
  STATEMENT_MODIFIERS,
  STATEMENTS,
} from "./syntax-kinds.js";

export function unsupported(node: ast.Node, what: string, fix: string = "Write the API without it."): ApiGuardError {
  return errorAt(node, "syntax", `api-guard cannot record ${what}, so it would miss changes to it. ${fix}`);
}

/** Covers the file's namespaces too. Any statement could add to the API, so it does not matter what is exported. */
export function refuseUnknownStatements(file: ast.SourceFile): void {
  if (file.fileName.endsWith(".json")) return;
  const containers: (ast.SourceFile | ast.ModuleDeclaration)[] = [file];
  for (const container of containers) {
    for (const statement of statementsOf(container)) {
      const { kind } = statement;
      if (kind === SyntaxKind.ModuleDeclaration) {
        refuseStatementModifiers(statement);
        containers.push(statement as ast.ModuleDeclaration);
      } else if (!STATEMENTS.has(kind) && !IGNORED_STATEMENTS.has(kind)) {
        throw unsupported(statement, "this kind of statement", "Keep only declarations in a declaration file.");
      }
    }
  }
}

export function refuseModifiers(node: ast.Node, isKnown: (kind: SyntaxKind) => boolean, fix?: string): void {
  const { modifiers } = node as { modifiers?: Iterable<ast.Node> };
  if (modifiers === undefined) return;
  for (const modifier of modifiers) {
    if (!isKnown(modifier.kind)) throw unsupported(modifier, `the modifier "${modifier.getText()}" here`, fix);
  }
}

export function refuseStatementModifiers(statement: ast.Node): void {
  refuseModifiers(
    statement,
    (kind) =>
      EXPORT_MODIFIERS.has(kind) || IGNORED_MODIFIERS.has(kind) || STATEMENT_MODIFIERS.get(statement.kind) === kind,
  );
}

/** In `constructor(public x: T)` the modifier declares a property, and in `f(x = 1)` the default makes `x` optional. */
export function refuseParameterSyntax(parameter: ast.ParameterDeclaration): void {
  refuseModifiers(parameter, (kind) => kind === SyntaxKind.Decorator, "Declare the property in the class body.");
  refuseDefaultValue(parameter);
}

export function refuseDefaultValue({ initializer }: { readonly initializer?: ast.Node | undefined }): void {
  if (initializer) throw unsupported(initializer, "a default value", "Remove it, and write the type in full.");
}

const LITERAL_KEYS: readonly SyntaxKind[] = [
  SyntaxKind.StringLiteral,
  SyntaxKind.NoSubstitutionTemplateLiteral,
  SyntaxKind.NumericLiteral,
];

/** Splits `a.b["c"]` as `splitName` does, and refuses any other expression, such as `a[b]`, `a?.b` or `a()`. */
export function splitPlainName(name: ast.Node): { head: ast.Node; path: string[] } {
  let node = narrow(name);
  while (
    (node.kind === SyntaxKind.PropertyAccessExpression ||
      (node.kind === SyntaxKind.ElementAccessExpression && LITERAL_KEYS.includes(node.argumentExpression.kind))) &&
    !node.questionDotToken
  ) {
    node = narrow(node.expression);
  }
  const { kind } = node as ast.Node;
  if (kind === SyntaxKind.Identifier || kind === SyntaxKind.QualifiedName || kind === SyntaxKind.ThisKeyword) {
    return splitName(name);
  }
  throw errorAt(node, "syntax", "Only a name can stand here in a declaration file. Give this value a name.");
}

/** A golden writes every import as a plain one, so an import that means something else is refused. */
export function refuseUnknownImport(
  { specifier, phase, attributes }: Pick<ImportStep, "specifier" | "phase" | "attributes">,
  resolution: Resolution | undefined,
): void {
  const fix = "Declare what it imports with a type of your own, and use that in the API.";
  if (specifier.kind !== SyntaxKind.StringLiteral) {
    throw unsupported(specifier, "this module name", "Write it as a string in quotes.");
  }
  if (phase !== undefined && !IMPORT_PHASES.has(phase)) {
    const [keyword] = (specifier.parent as ast.ImportDeclaration).importClause!.getText().split(/\W/);
    throw unsupported(specifier, `"import ${keyword}"`, fix);
  }
  if (attributes === undefined) return;
  // Even `type: "json"` changes the meaning when it selects a `declare module "*" with { type: "json" }` block.
  const declaration = resolution?.module?.declarations[0];
  const selectsBlock =
    declaration?.kind === SyntaxKind.ModuleDeclaration &&
    (declaration.resolve() as ast.ModuleDeclaration | undefined)?.attributes !== undefined;
  for (const attribute of attributes.attributes) {
    const [name, value] = [textOf(attribute.name), textOf(attribute.value)];
    if (name === "resolution-mode" || (name === "type" && value === "json" && !selectsBlock)) continue;
    throw unsupported(attribute, `the import attribute ${attribute.getText()}`, fix);
  }
}
