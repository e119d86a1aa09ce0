/**
 * Fails when a compiler upgrade adds syntax. Teach the readers in src/surface/ the new syntax or make them refuse it,
 * add a case to unknown-syntax.test.ts, and only then extend the lists here.
 */
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { SyntaxKind } from "typescript/ast";
import { childProperties } from "../../node_modules/typescript/dist/api/node/protocol.generated.js";
import * as product from "../../src/read/surface/syntax-kinds.js";

const words = (text: string) => text.trim().split(/\s+/);

/** Read as a field of a node that the product lists. */
const PARTS = words(`
  NumericLiteral BigIntLiteral StringLiteral NoSubstitutionTemplateLiteral TemplateHead TemplateMiddle
  TemplateTail Identifier PrivateIdentifier ThisKeyword QualifiedName ComputedPropertyName TypeParameter Parameter
  OptionalType RestType NamedTupleMember TemplateLiteralTypeSpan ObjectBindingPattern ArrayBindingPattern
  BindingElement PropertyAccessExpression ElementAccessExpression PrefixUnaryExpression VariableDeclaration
  VariableDeclarationList ModuleBlock ImportClause NamespaceImport NamedImports ImportSpecifier NamedExports
  NamespaceExport ExportSpecifier ExternalModuleReference HeritageClause ImportAttributes ImportAttribute
  EnumMember SourceFile
`);

/** Trivia, punctuation and keywords that make no node of their own in a declaration, or only mark a field. */
const TOKENS = words(`
  Unknown EndOfFile SingleLineCommentTrivia MultiLineCommentTrivia NewLineTrivia WhitespaceTrivia
  ConflictMarkerTrivia NonTextFileMarkerTrivia JsxText JsxTextAllWhiteSpaces RegularExpressionLiteral
  OpenBraceToken CloseBraceToken OpenParenToken CloseParenToken OpenBracketToken CloseBracketToken DotToken
  DotDotDotToken SemicolonToken CommaToken QuestionDotToken LessThanToken LessThanSlashToken GreaterThanToken
  LessThanEqualsToken GreaterThanEqualsToken EqualsEqualsToken ExclamationEqualsToken EqualsEqualsEqualsToken
  ExclamationEqualsEqualsToken EqualsGreaterThanToken PlusToken MinusToken AsteriskToken AsteriskAsteriskToken
  SlashToken PercentToken PlusPlusToken MinusMinusToken LessThanLessThanToken GreaterThanGreaterThanToken
  GreaterThanGreaterThanGreaterThanToken AmpersandToken BarToken CaretToken ExclamationToken TildeToken
  AmpersandAmpersandToken BarBarToken QuestionToken ColonToken AtToken QuestionQuestionToken BacktickToken
  HashToken EqualsToken PlusEqualsToken MinusEqualsToken AsteriskEqualsToken AsteriskAsteriskEqualsToken
  SlashEqualsToken PercentEqualsToken LessThanLessThanEqualsToken GreaterThanGreaterThanEqualsToken
  GreaterThanGreaterThanGreaterThanEqualsToken AmpersandEqualsToken BarEqualsToken BarBarEqualsToken
  AmpersandAmpersandEqualsToken QuestionQuestionEqualsToken CaretEqualsToken JSDocCommentTextToken BreakKeyword
  CaseKeyword CatchKeyword ClassKeyword ContinueKeyword DebuggerKeyword DeleteKeyword DoKeyword ElseKeyword
  EnumKeyword FinallyKeyword ForKeyword FunctionKeyword IfKeyword ImportKeyword InstanceOfKeyword NewKeyword
  ReturnKeyword SuperKeyword SwitchKeyword ThrowKeyword TryKeyword TypeOfKeyword VarKeyword WhileKeyword
  WithKeyword InterfaceKeyword LetKeyword PackageKeyword YieldKeyword AsKeyword AssertsKeyword AssertKeyword
  AwaitKeyword ConstructorKeyword GetKeyword InferKeyword IsKeyword ModuleKeyword NamespaceKeyword RequireKeyword
  SatisfiesKeyword SetKeyword UsingKeyword FromKeyword GlobalKeyword OfKeyword SourceKeyword
`);

/** Only the names of tags are read from a doc comment. A JSDoc type in a declaration is refused. */
const DOC_COMMENTS = words(`
  JSDocTypeExpression JSDocNameReference JSDocAllType JSDocNullableType JSDocNonNullableType JSDocOptionalType
  JSDocVariadicType JSDoc JSDocText JSDocTypeLiteral JSDocSignature JSDocLink JSDocLinkCode JSDocLinkPlain
  JSDocUnknownTag JSDocAugmentsTag JSDocImplementsTag JSDocDeprecatedTag JSDocPublicTag JSDocPrivateTag
  JSDocProtectedTag JSDocReadonlyTag JSDocOverrideTag JSDocCallbackTag JSDocOverloadTag JSDocParameterTag
  JSDocReturnTag JSDocThisTag JSDocTypeTag JSDocTemplateTag JSDocTypedefTag JSDocSeeTag JSDocPropertyTag
  JSDocThrowsTag JSDocSatisfiesTag JSDocImportTag
`);

/** Refused wherever a statement, member, type or name is read. The checker evaluates an enum's initialisers. */
const REFUSED = words(`
  ArrayLiteralExpression ObjectLiteralExpression CallExpression NewExpression TaggedTemplateExpression
  TypeAssertionExpression ParenthesizedExpression FunctionExpression ArrowFunction DeleteExpression
  TypeOfExpression VoidExpression AwaitExpression PostfixUnaryExpression BinaryExpression ConditionalExpression
  TemplateExpression YieldExpression SpreadElement ClassExpression OmittedExpression AsExpression
  NonNullExpression MetaProperty SyntheticExpression SatisfiesExpression TemplateSpan Block IfStatement
  DoStatement WhileStatement ForStatement ForInStatement ForOfStatement ContinueStatement BreakStatement
  ReturnStatement WithStatement SwitchStatement LabeledStatement ThrowStatement TryStatement CaseBlock
  MissingDeclaration JsxElement JsxSelfClosingElement JsxOpeningElement JsxClosingElement JsxFragment
  JsxOpeningFragment JsxClosingFragment JsxAttribute JsxAttributes JsxSpreadAttribute JsxExpression
  JsxNamespacedName CaseClause DefaultClause CatchClause PropertyAssignment ShorthandPropertyAssignment
  SpreadAssignment SyntaxList JSTypeAliasDeclaration JSImportDeclaration NotEmittedStatement
  PartiallyEmittedExpression SyntheticReferenceExpression NotEmittedTypeElement
`);

/** The children that the readers were written for. */
const CHILDREN = {
  QualifiedName: "left right",
  ComputedPropertyName: "expression",
  TypeParameter: "modifiers name constraint expression defaultType",
  Parameter: "modifiers dotDotDotToken name questionToken type initializer",
  Decorator: "expression",
  PropertySignature: "modifiers name postfixToken type initializer",
  PropertyDeclaration: "modifiers name postfixToken type initializer",
  MethodSignature: "modifiers name postfixToken typeParameters parameters type",
  MethodDeclaration: "modifiers asteriskToken name postfixToken typeParameters parameters type body",
  ClassStaticBlockDeclaration: "modifiers body",
  Constructor: "modifiers typeParameters parameters type body",
  GetAccessor: "modifiers name typeParameters parameters type body",
  SetAccessor: "modifiers name typeParameters parameters type body",
  CallSignature: "typeParameters parameters type",
  ConstructSignature: "typeParameters parameters type",
  IndexSignature: "modifiers parameters type",
  TypePredicate: "assertsModifier parameterName type",
  TypeReference: "typeName typeArguments",
  FunctionType: "typeParameters parameters type",
  ConstructorType: "modifiers typeParameters parameters type",
  TypeQuery: "exprName typeArguments",
  TypeLiteral: "members",
  ArrayType: "elementType",
  TupleType: "elements",
  OptionalType: "type",
  RestType: "type",
  UnionType: "types",
  IntersectionType: "types",
  ConditionalType: "checkType extendsType trueType falseType",
  InferType: "typeParameter",
  ParenthesizedType: "type",
  TypeOperator: "type",
  IndexedAccessType: "objectType indexType",
  MappedType: "readonlyToken typeParameter nameType questionToken type members",
  LiteralType: "literal",
  NamedTupleMember: "dotDotDotToken name questionToken type",
  TemplateLiteralType: "head templateSpans",
  TemplateLiteralTypeSpan: "type literal",
  ImportType: "argument attributes qualifier typeArguments",
  ObjectBindingPattern: "elements",
  ArrayBindingPattern: "elements",
  BindingElement: "dotDotDotToken propertyName name initializer",
  PropertyAccessExpression: "expression questionDotToken name",
  ElementAccessExpression: "expression questionDotToken argumentExpression",
  PrefixUnaryExpression: "operand",
  ExpressionWithTypeArguments: "expression typeArguments",
  VariableStatement: "modifiers declarationList",
  ExpressionStatement: "expression",
  VariableDeclaration: "name exclamationToken type initializer",
  VariableDeclarationList: "declarations",
  FunctionDeclaration: "modifiers asteriskToken name typeParameters parameters type body",
  ClassDeclaration: "modifiers name typeParameters heritageClauses members",
  InterfaceDeclaration: "modifiers name typeParameters heritageClauses members",
  TypeAliasDeclaration: "modifiers name typeParameters type",
  EnumDeclaration: "modifiers name members",
  ModuleDeclaration: "modifiers name attributes body",
  ModuleBlock: "statements",
  NamespaceExportDeclaration: "modifiers name",
  ImportEqualsDeclaration: "modifiers name moduleReference",
  ImportDeclaration: "modifiers importClause moduleSpecifier attributes",
  ImportClause: "name namedBindings",
  NamespaceImport: "name",
  NamedImports: "elements",
  ImportSpecifier: "propertyName name",
  ExportAssignment: "modifiers type expression",
  ExportDeclaration: "modifiers exportClause moduleSpecifier attributes",
  NamedExports: "elements",
  NamespaceExport: "name",
  ExportSpecifier: "propertyName name",
  ExternalModuleReference: "expression",
  HeritageClause: "types",
  ImportAttributes: "attributes",
  ImportAttribute: "name value",
  EnumMember: "name initializer",
  SourceFile: "statements endOfFileToken",
};

const KINDS = Object.keys(SyntaxKind).filter((name) => !/^(?:\d|First|Last|Count$)/.test(name));
const kindOf = (name: string) => SyntaxKind[name as keyof typeof SyntaxKind];
const namesIn = (...lists: { keys(): Iterable<SyntaxKind> }[]) =>
  KINDS.filter((name) => lists.some((list) => [...list.keys()].includes(kindOf(name)))).sort();
const LISTED = namesIn(...Object.values(product));

const DECLARATIONS = fs.readFileSync(
  new URL("../../node_modules/typescript/dist/ast/ast.generated.d.ts", import.meta.url),
  "utf8",
);

/** The members of one of the compiler's unions, or of the type of a field. */
function union(name: string, field?: string) {
  const start = field ? `interface ${name} [^}]*? ${field}\\??:` : `type ${name} =`;
  const text = new RegExp(`${start} ([^;]*);`).exec(DECLARATIONS)![1]!;
  return text.replaceAll("SyntaxKind.", "").split(" | ").sort();
}

test("each of the compiler's syntax kinds is classified exactly once", () => {
  expect([...LISTED, ...PARTS, ...TOKENS, ...DOC_COMMENTS, ...REFUSED].sort()).toEqual(KINDS.toSorted());
});

test("no node that is read has a new child", () => {
  const children = [...LISTED, ...PARTS].map((name) => [name, childProperties[kindOf(name)]?.join(" ")]);
  expect(Object.fromEntries(children)).toEqual(CHILDREN);
});

test("no node has a new flag or keyword field", () => {
  const fields = DECLARATIONS.matchAll(/readonly (\w+)\??: (?:boolean|[^;]*SyntaxKind)/g);
  expect([...new Set(Array.from(fields, ([, name]) => name))].sort()).toEqual(
    words(`containsOnlyTriviaWhiteSpaces isArrayType isBracketed isExportEquals isNameFirst isSpread isTypeOf isTypeOnly
      keyword keywordToken kind multiLine operator phaseModifier token`),
  );
});

const { KEPT_MODIFIERS, IGNORED_MODIFIERS, EXPORT_MODIFIERS } = product;

// A keyword that exists already can get a new use, which adds no kind.
test.each([
  [
    "modifiers",
    [...union("ModifierSyntaxKind"), "Decorator"],
    namesIn(KEPT_MODIFIERS, IGNORED_MODIFIERS, EXPORT_MODIFIERS),
  ],
  ["import phases", union("ImportPhaseModifierSyntaxKind"), [...namesIn(product.IMPORT_PHASES), "SourceKeyword"]],
  ["type operators", union("TypeOperatorNode", "operator"), namesIn(product.TYPE_OPERATORS)],
  ["heritage clauses", union("HeritageClause", "token"), namesIn(product.HERITAGE_CLAUSES)],
  [
    "keyword types",
    [...union("KeywordTypeSyntaxKind"), ...words("FalseKeyword NullKeyword ThisType TrueKeyword")],
    namesIn(product.KEYWORD_TYPES),
  ],
  ["namespace keywords", union("ModuleDeclaration", "keyword"), words("ModuleKeyword NamespaceKeyword")],
  ["marks after a member's name", union("NamedMemberBase", "postfixToken"), words("ExclamationToken QuestionToken")],
  [
    "readonly marks of a mapped type",
    union("MappedTypeNode", "readonlyToken"),
    words("MinusToken PlusToken ReadonlyKeyword"),
  ],
  [
    "optional marks of a mapped type",
    union("MappedTypeNode", "questionToken"),
    words("MinusToken PlusToken QuestionToken"),
  ],
])("the compiler has no new %s", (_, compiler, known) => {
  expect(compiler.toSorted()).toEqual(known.toSorted());
});
