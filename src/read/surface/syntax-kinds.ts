/**
 * The syntax that may stand in each place of a declaration file. Goldens are printed from our own nodes, so syntax
 * that no reader knows would vanish from them, and a change to it would pass. Whatever is not listed here is therefore
 * refused. tests/safety/syntax-kinds.test.ts holds these lists against the compiler's.
 */
import { SyntaxKind } from "typescript/ast";
import type { SignatureMember } from "../../model/nodes.js";

export const STATEMENTS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.ClassDeclaration,
  SyntaxKind.EnumDeclaration,
  SyntaxKind.ExportAssignment,
  SyntaxKind.ExportDeclaration,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.ImportDeclaration,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.ModuleDeclaration,
  SyntaxKind.NamespaceExportDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.VariableStatement,
]);

/** These declare nothing, like `"use strict";`. A block or a loop is not among them, because it can hold a `var`. */
export const IGNORED_STATEMENTS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.DebuggerStatement,
  SyntaxKind.EmptyStatement,
  SyntaxKind.ExpressionStatement,
]);

/** `import defer` has the types of a plain import. `import source` gives a different value, and is refused. */
export const IMPORT_PHASES: ReadonlySet<SyntaxKind> = new Set([SyntaxKind.TypeKeyword, SyntaxKind.DeferKeyword]);

export const HERITAGE_CLAUSES: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.ExtendsKeyword,
  SyntaxKind.ImplementsKeyword,
]);

export const MEMBERS: ReadonlyMap<SyntaxKind, "property" | SignatureMember["kind"]> = new Map([
  [SyntaxKind.PropertySignature, "property"],
  [SyntaxKind.PropertyDeclaration, "property"],
  [SyntaxKind.MethodSignature, "method"],
  [SyntaxKind.MethodDeclaration, "method"],
  [SyntaxKind.GetAccessor, "get"],
  [SyntaxKind.SetAccessor, "set"],
  [SyntaxKind.CallSignature, "call"],
  [SyntaxKind.ConstructSignature, "construct"],
  [SyntaxKind.Constructor, "constructor"],
  [SyntaxKind.IndexSignature, "index"],
]);

/** These add nothing to the type of a class. */
export const IGNORED_MEMBERS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.ClassStaticBlockDeclaration,
  SyntaxKind.SemicolonClassElement,
]);

/** The modifiers of members and type parameters, in the order in which they are printed. */
export const KEPT_MODIFIERS: ReadonlyMap<SyntaxKind, string> = new Map([
  [SyntaxKind.PrivateKeyword, "private"],
  [SyntaxKind.ProtectedKeyword, "protected"],
  [SyntaxKind.StaticKeyword, "static"],
  [SyntaxKind.AbstractKeyword, "abstract"],
  [SyntaxKind.ReadonlyKeyword, "readonly"],
  [SyntaxKind.AccessorKeyword, "accessor"],
  [SyntaxKind.ConstKeyword, "const"],
  [SyntaxKind.InKeyword, "in"],
  [SyntaxKind.OutKeyword, "out"],
]);

/** These change no type that a consumer sees. */
export const IGNORED_MODIFIERS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.AsyncKeyword,
  SyntaxKind.DeclareKeyword,
  SyntaxKind.Decorator,
  SyntaxKind.OverrideKeyword,
  SyntaxKind.PublicKeyword,
]);

/** The compiler's export tables account for these. */
export const EXPORT_MODIFIERS: ReadonlySet<SyntaxKind> = new Set([SyntaxKind.ExportKeyword, SyntaxKind.DefaultKeyword]);

/** The one further modifier that a kind of statement may have. */
export const STATEMENT_MODIFIERS: ReadonlyMap<SyntaxKind, SyntaxKind> = new Map([
  [SyntaxKind.ClassDeclaration, SyntaxKind.AbstractKeyword],
  [SyntaxKind.EnumDeclaration, SyntaxKind.ConstKeyword],
]);

export const KEYWORD_TYPES: ReadonlyMap<SyntaxKind, string> = new Map([
  [SyntaxKind.AnyKeyword, "any"],
  [SyntaxKind.BigIntKeyword, "bigint"],
  [SyntaxKind.BooleanKeyword, "boolean"],
  [SyntaxKind.FalseKeyword, "false"],
  [SyntaxKind.IntrinsicKeyword, "intrinsic"],
  [SyntaxKind.NeverKeyword, "never"],
  [SyntaxKind.NullKeyword, "null"],
  [SyntaxKind.NumberKeyword, "number"],
  [SyntaxKind.ObjectKeyword, "object"],
  [SyntaxKind.StringKeyword, "string"],
  [SyntaxKind.SymbolKeyword, "symbol"],
  [SyntaxKind.ThisType, "this"],
  [SyntaxKind.TrueKeyword, "true"],
  [SyntaxKind.UndefinedKeyword, "undefined"],
  [SyntaxKind.UnknownKeyword, "unknown"],
  [SyntaxKind.VoidKeyword, "void"],
]);

const COMPOUND_TYPE_KINDS = [
  SyntaxKind.ArrayType,
  SyntaxKind.ConditionalType,
  SyntaxKind.ConstructorType,
  SyntaxKind.ExpressionWithTypeArguments,
  SyntaxKind.FunctionType,
  SyntaxKind.ImportType,
  SyntaxKind.IndexedAccessType,
  SyntaxKind.InferType,
  SyntaxKind.IntersectionType,
  SyntaxKind.LiteralType,
  SyntaxKind.MappedType,
  SyntaxKind.ParenthesizedType,
  SyntaxKind.TemplateLiteralType,
  SyntaxKind.TupleType,
  SyntaxKind.TypeLiteral,
  SyntaxKind.TypeOperator,
  SyntaxKind.TypePredicate,
  SyntaxKind.TypeQuery,
  SyntaxKind.TypeReference,
  SyntaxKind.UnionType,
] as const;

/** The reader switches over this union, so a kind that is listed and has no case does not compile. */
export type CompoundTypeKind = (typeof COMPOUND_TYPE_KINDS)[number];

export const COMPOUND_TYPES: ReadonlySet<SyntaxKind> = new Set(COMPOUND_TYPE_KINDS);

export const TYPE_OPERATORS: ReadonlyMap<SyntaxKind, "keyof" | "readonly" | "unique"> = new Map([
  [SyntaxKind.KeyOfKeyword, "keyof"],
  [SyntaxKind.ReadonlyKeyword, "readonly"],
  [SyntaxKind.UniqueKeyword, "unique"],
]);
