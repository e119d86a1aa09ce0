/** The syntax of TypeScript 3.8 to 4.5, which matters only to a package that supports an older compiler. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type Checker, SymbolFlags } from "typescript/sync";
import { accessorTypes, hasModifier, type SyntaxRow } from "./syntax-row.js";

function isRest(element: ast.Node): boolean {
  return element.kind === SyntaxKind.RestType || (element as ast.NamedTupleMember).dotDotDotToken !== undefined;
}

/** A rest element is spelled as an array, or else spreads a tuple or a type parameter. */
function isOpenRest(element: ast.Node): boolean {
  return isRest(element) && (element as ast.RestTypeNode).type.kind === SyntaxKind.ArrayType;
}

/** It asks only for symbols. The program has no default libs, and without them a recursive tuple type may never resolve. */
function isVariadic({ elements }: ast.TupleTypeNode, checker: Checker): boolean {
  const isTypeParameter = ({ typeName }: ast.TypeReferenceNode): boolean =>
    ((checker.getSymbolAtLocation(typeName)?.flags ?? 0) & SymbolFlags.TypeParameter) !== 0;
  const spreadsNoArray = ({ type }: ast.RestTypeNode): boolean =>
    type.kind === SyntaxKind.TupleType ||
    type.kind === SyntaxKind.InferType ||
    (type.kind === SyntaxKind.TypeReference && isTypeParameter(type as ast.TypeReferenceNode));
  return [...elements].some((one) => isRest(one) && spreadsNoArray(one as ast.RestTypeNode));
}

function hasOtherSetter(getter: ast.GetAccessorDeclaration, checker: Checker): boolean {
  const types = accessorTypes(getter, checker);
  return types !== undefined && !checker.isTypeAssignableTo(types.written, types.read);
}

/** Not even an alias of `string` was allowed. */
function hasNewKey({ parameters }: ast.IndexSignatureDeclaration): boolean {
  const kind = parameters[0]?.type?.kind;
  return kind !== SyntaxKind.StringKeyword && kind !== SyntaxKind.NumberKeyword;
}

export const EARLY_ROWS: SyntaxRow[] = [
  {
    what: "import type or export type",
    version: "3.8",
    kinds: [SyntaxKind.ImportClause, SyntaxKind.ExportDeclaration],
    matches: (node: ast.ImportClause | ast.ExportDeclaration) =>
      node.kind === SyntaxKind.ImportClause ? node.phaseModifier === SyntaxKind.TypeKeyword : node.isTypeOnly,
    isSyntaxError: true,
    isLostToBundler: true,
  },
  {
    what: "export * as",
    version: "3.8",
    kinds: [SyntaxKind.NamespaceExport],
    isSyntaxError: true,
    isLostToBundler: true,
  },
  { what: "a private name", version: "3.8", kinds: [SyntaxKind.PrivateIdentifier], isSyntaxError: true },
  { what: "a named tuple element", version: "4.0", kinds: [SyntaxKind.NamedTupleMember], isSyntaxError: true },
  { what: "a tuple that spreads no array", version: "4.0", kinds: [SyntaxKind.TupleType], matches: isVariadic },
  { what: "a template literal type", version: "4.1", kinds: [SyntaxKind.TemplateLiteralType], isSyntaxError: true },
  {
    what: "as in a mapped type",
    version: "4.1",
    kinds: [SyntaxKind.MappedType],
    matches: (node: ast.MappedTypeNode) => node.nameType !== undefined,
    isSyntaxError: true,
  },
  {
    what: "a rest element before the end of a tuple",
    version: "4.2",
    kinds: [SyntaxKind.TupleType],
    matches: (node: ast.TupleTypeNode) => [...node.elements].slice(0, -1).some(isOpenRest),
  },
  {
    what: "an abstract constructor type",
    version: "4.2",
    kinds: [SyntaxKind.ConstructorType],
    matches: hasModifier(SyntaxKind.AbstractKeyword),
    isSyntaxError: true,
  },
  {
    what: "import type with require",
    version: "4.2",
    kinds: [SyntaxKind.ImportEqualsDeclaration],
    matches: (node: ast.ImportEqualsDeclaration) => node.isTypeOnly,
    isSyntaxError: true,
    isLostToBundler: true,
  },
  {
    what: "get or set outside a class",
    version: "4.3",
    kinds: [SyntaxKind.GetAccessor, SyntaxKind.SetAccessor],
    matches: (node: ast.Node) => node.parent.kind !== SyntaxKind.ClassDeclaration,
    isSyntaxError: true,
  },
  {
    what: "a setter that takes more than its getter gives",
    version: "4.3",
    kinds: [SyntaxKind.GetAccessor],
    matches: hasOtherSetter,
  },
  {
    what: "override",
    version: "4.3",
    kinds: [
      SyntaxKind.PropertyDeclaration,
      SyntaxKind.MethodDeclaration,
      SyntaxKind.GetAccessor,
      SyntaxKind.SetAccessor,
    ],
    matches: hasModifier(SyntaxKind.OverrideKeyword),
    isSyntaxError: true,
  },
  {
    what: "a static index signature",
    version: "4.3",
    kinds: [SyntaxKind.IndexSignature],
    matches: hasModifier(SyntaxKind.StaticKeyword),
  },
  {
    what: "an index signature for other keys than string or number",
    version: "4.4",
    kinds: [SyntaxKind.IndexSignature],
    matches: hasNewKey,
  },
  {
    what: "type before one name of an import or export",
    version: "4.5",
    kinds: [SyntaxKind.ImportSpecifier, SyntaxKind.ExportSpecifier],
    matches: (node: ast.ExportSpecifier) => node.isTypeOnly,
    isSyntaxError: true,
    isLostToBundler: true,
  },
  {
    what: "an import assertion",
    version: "4.5",
    kinds: [SyntaxKind.ImportAttributes],
    matches: (node: ast.ImportAttributes) => node.token !== SyntaxKind.WithKeyword,
    isSyntaxError: true,
  },
];
