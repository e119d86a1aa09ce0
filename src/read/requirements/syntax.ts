/** The syntax that came after TypeScript 4.5. docs/explanation/contract.md has the same rows. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type Checker, TypeFlags } from "typescript/sync";
import { mapNodes, nameOf, splitName, textOf } from "../../compiler/syntax.js";
import { EARLY_ROWS } from "./early-syntax.js";
import { accessorTypes, hasModifier, type SyntaxRow } from "./syntax-row.js";

function hasUnrelatedSetter(getter: ast.GetAccessorDeclaration, checker: Checker): boolean {
  const types = accessorTypes(getter, checker);
  return types !== undefined && !checker.isTypeAssignableTo(types.read, types.written);
}

function isImportPath(pattern: RegExp): (node: ast.StringLiteral) => boolean {
  return (node) => pattern.test(node.text) && node.getSourceFile().imports.some((one) => one === node);
}

function hasWideKey({ expression }: ast.ComputedPropertyName, checker: Checker): boolean {
  if (textOf(splitName(expression).head) === "Symbol") return false;
  const flags = checker.getTypeAtLocation(expression)?.flags ?? 0;
  return (flags & (TypeFlags.String | TypeFlags.Number | TypeFlags.ESSymbol)) !== 0;
}

const ROWS: SyntaxRow[] = [
  ...EARLY_ROWS,
  {
    what: "in or out on a type parameter",
    version: "4.7",
    kinds: [SyntaxKind.TypeParameter],
    matches: hasModifier(SyntaxKind.InKeyword, SyntaxKind.OutKeyword),
    isSyntaxError: true,
  },
  {
    what: "infer with extends",
    version: "4.7",
    kinds: [SyntaxKind.InferType],
    matches: (node: ast.InferTypeNode) => node.typeParameter.constraint !== undefined,
    isSyntaxError: true,
  },
  {
    what: "typeof with type arguments",
    version: "4.7",
    kinds: [SyntaxKind.TypeQuery],
    matches: (node: ast.TypeQueryNode) => node.typeArguments !== undefined,
    isSyntaxError: true,
  },
  {
    what: "an accessor field",
    version: "4.9",
    kinds: [SyntaxKind.PropertyDeclaration],
    matches: hasModifier(SyntaxKind.AccessorKeyword),
    isSyntaxError: true,
  },
  {
    what: "a const type parameter",
    version: "5.0",
    kinds: [SyntaxKind.TypeParameter],
    matches: hasModifier(SyntaxKind.ConstKeyword),
    isSyntaxError: true,
  },
  {
    what: "export type *",
    version: "5.0",
    kinds: [SyntaxKind.ExportDeclaration],
    matches: (node: ast.ExportDeclaration) => node.isTypeOnly && node.exportClause?.kind !== SyntaxKind.NamedExports,
  },
  {
    what: "typeof import() with type arguments",
    version: "5.0",
    kinds: [SyntaxKind.ImportType],
    matches: (node: ast.ImportTypeNode) => node.isTypeOf && node.typeArguments !== undefined,
  },
  {
    what: "an import path that ends in .ts",
    version: "5.0",
    kinds: [SyntaxKind.StringLiteral],
    matches: isImportPath(/^\..*\.(?:[cm]?ts|tsx)$/),
    isLostToBundler: true,
  },
  {
    what: "a template with a placeholder in an enum",
    version: "5.0",
    kinds: [SyntaxKind.EnumMember],
    matches: (node: ast.EnumMember) => node.initializer?.kind === SyntaxKind.TemplateExpression,
  },
  {
    what: "a getter whose type its setter does not take",
    version: "5.1",
    kinds: [SyntaxKind.GetAccessor],
    matches: hasUnrelatedSetter,
  },
  {
    what: "a tuple with named and unnamed elements",
    version: "5.2",
    kinds: [SyntaxKind.TupleType],
    matches: (node: ast.TupleTypeNode) =>
      new Set(mapNodes(node.elements, ({ kind }) => kind === SyntaxKind.NamedTupleMember)).size > 1,
  },
  {
    what: "import attributes",
    version: "5.3",
    kinds: [SyntaxKind.ImportAttributes],
    matches: (node: ast.ImportAttributes) => node.token === SyntaxKind.WithKeyword,
    isSyntaxError: true,
  },
  {
    what: "a resolution-mode assertion",
    version: "5.3",
    kinds: [SyntaxKind.ImportAttributes],
    matches: (node: ast.ImportAttributes) =>
      node.token !== SyntaxKind.WithKeyword && mapNodes(node.attributes, nameOf).includes("resolution-mode"),
  },
  {
    what: "a string as an import or export name",
    version: "5.6",
    kinds: [SyntaxKind.ImportSpecifier, SyntaxKind.ExportSpecifier, SyntaxKind.NamespaceExport],
    matches: ({ name, propertyName }: ast.ExportSpecifier) =>
      [name, propertyName].some((one) => one?.kind === SyntaxKind.StringLiteral),
    isSyntaxError: true,
  },
  {
    what: "a computed property name that is no literal or unique symbol",
    version: "5.8",
    kinds: [SyntaxKind.ComputedPropertyName],
    matches: hasWideKey,
  },
  {
    what: "import defer",
    version: "5.9",
    kinds: [SyntaxKind.ImportClause],
    matches: (node: ast.ImportClause) => node.phaseModifier === SyntaxKind.DeferKeyword,
    isSyntaxError: true,
  },
  {
    what: "an import path that starts with #/",
    version: "6.0",
    kinds: [SyntaxKind.StringLiteral],
    matches: isImportPath(/^#\//),
    isLostToBundler: true,
  },
];

export const ROWS_BY_KIND: ReadonlyMap<SyntaxKind, SyntaxRow[]> = new Map(
  ROWS.flatMap(({ kinds }) => kinds.map((kind) => [kind, ROWS.filter((row) => row.kinds.includes(kind))] as const)),
);
