/** Reads the compiler's type syntax into synthesized nodes. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { errorAt, mapNodes, narrow, splitName, type Syntax, textOf } from "../../compiler/syntax.js";
import { LIMITS } from "../../limits.js";
import { isLocal, type Locals, Meaning, meaningOfHead, type Meanings, type Reference } from "../../model/api.js";
import {
  type DocComment,
  type DocLink,
  keyword,
  type MappedNode,
  type TupleElement,
  type TypeNode,
} from "../../model/nodes.js";
import { orNever } from "../../model/type-queries.js";
import type { DocReader } from "./read-docs.js";
import { readMembers, readSignature } from "./read-members.js";
import { refuseModifiers, splitPlainName, unsupported } from "./refuse-syntax.js";
import { COMPOUND_TYPES, type CompoundTypeKind, KEYWORD_TYPES, TYPE_OPERATORS } from "./syntax-kinds.js";

/** A reference that waits for the checker. `head` is its first identifier, or the `import()` that it starts with. */
export interface OpenReference {
  reference: Reference;
  head: ast.Node;
  path: string[];
}

/** What the reading of one declaration has found so far. */
export interface Reading {
  file: string;
  open: OpenReference[];
  depth: number;
  hasAny: boolean;
  /** The parameters and destructured names that a `typeof` has named. */
  queried: string[];
  /** Each `Type["name"]` and `typeof value.name`, which are the ways to see a private member. */
  accesses: { object: TypeNode; name: string }[];
  /** For each private member that was skipped, a function that reads it if `Type["name"]` turns out to need it. */
  deferredPrivateMembers: Map<string, () => void> | undefined;
  /** Set for a bundle, which also keeps what only editors show: doc comments, patterns and private names. */
  forEditors: { docReader: DocReader; links: DocLink[] } | undefined;
}

export interface Context {
  reading: Reading;
  locals: Locals | undefined;
  enclosingName: string;
  /** Collects the `infer` names of the nearest `extends` clause. */
  inferred: string[] | undefined;
}

const KEYWORDS = new Map(Array.from(KEYWORD_TYPES, ([kind, text]) => [kind, keyword(text)]));

const ANY = keyword("any");

export function withLocals(context: Context, names: string[], meaning: Meanings): Context {
  return names.length === 0 ? context : { ...context, locals: { names, meaning, outer: context.locals } };
}

export function readDoc(node: ast.Node, { reading: { forEditors }, locals }: Context): DocComment | undefined {
  return forEditors?.docReader.read(node, locals, forEditors.links);
}

/** A missing annotation is `any`. */
export function readType(node: ast.Node | undefined, context: Context): TypeNode {
  const { reading } = context;
  if (node === undefined || node.kind === SyntaxKind.AnyKeyword) {
    reading.hasAny = true;
    return ANY;
  }
  if (++reading.depth > LIMITS.typeNesting) {
    const message = `A type is nested more than ${LIMITS.typeNesting} levels deep. Name some of its inner types.`;
    throw errorAt(node, "limit", message);
  }
  const type = KEYWORDS.get(node.kind) ?? readCompoundType(node, context);
  reading.depth--;
  return type;
}

export function readOptionalType(node: ast.Node | undefined, context: Context): TypeNode | undefined {
  return node && readType(node, context);
}

function readTypes(nodes: Iterable<ast.Node> | undefined, context: Context): TypeNode[] {
  return mapNodes(nodes, (node) => readType(node, context));
}

function isCompoundType(node: ast.Node): node is Extract<Syntax, { kind: CompoundTypeKind }> {
  return COMPOUND_TYPES.has(node.kind);
}

function readCompoundType(node: ast.Node, context: Context): TypeNode {
  if (!isCompoundType(node)) {
    throw errorAt(node, "syntax", "This is not valid as a type in a declaration file. Write it as TypeScript does.");
  }
  switch (node.kind) {
    case SyntaxKind.TypeReference:
      return readNamedType(node.typeName, node.typeArguments, context);
    case SyntaxKind.ExpressionWithTypeArguments:
      return readNamedType(node.expression, node.typeArguments, context);
    case SyntaxKind.TypeQuery:
      return readQuery(node.exprName, node.typeArguments, context);
    case SyntaxKind.ImportType: {
      const qualifier = node.qualifier && splitName(node.qualifier);
      const path = qualifier ? [textOf(qualifier.head), ...qualifier.path] : [];
      const reference = openReference(node, path, node.isTypeOf ? Meaning.Value : Meaning.Type, context);
      const typeArguments = readTypes(node.typeArguments, context);
      return { kind: node.isTypeOf ? "query" : "reference", reference, typeArguments };
    }
    case SyntaxKind.UnionType:
      return readOperands("union", node.types, context);
    case SyntaxKind.IntersectionType:
      return readOperands("intersection", node.types, context);
    case SyntaxKind.LiteralType:
      return readLiteral(node.literal, context);
    case SyntaxKind.ParenthesizedType:
      return readType(node.type, context);
    case SyntaxKind.ArrayType:
      return { kind: "array", element: readType(node.elementType, context) };
    case SyntaxKind.TupleType:
      return { kind: "tuple", elements: mapNodes(node.elements, (element) => readTupleElement(element, context)) };
    case SyntaxKind.TypeOperator:
      return readTypeOperator(node, context);
    case SyntaxKind.IndexedAccessType: {
      const [object, index] = [readType(node.objectType, context), readType(node.indexType, context)];
      for (const key of index.kind === "union" ? index.types : [index]) {
        if (key.kind === "literal") context.reading.accesses.push({ object, name: String(key.value) });
      }
      return { kind: "indexed", object, index };
    }
    case SyntaxKind.ConditionalType:
      return readConditional(node, context);
    case SyntaxKind.InferType: {
      const name = node.typeParameter.name.text;
      context.inferred?.push(name);
      const constraint = readOptionalType(node.typeParameter.constraint, withLocals(context, [name], Meaning.Type));
      return { kind: "infer", name, constraint };
    }
    case SyntaxKind.MappedType:
      return readMapped(node, context);
    case SyntaxKind.TypeLiteral:
      return { kind: "object", members: readMembers(node.members, context) };
    case SyntaxKind.FunctionType:
      return { kind: "function", prefix: "", signature: readSignature(node, context) };
    case SyntaxKind.ConstructorType: {
      refuseModifiers(node, (kind) => kind === SyntaxKind.AbstractKeyword);
      const prefix = node.modifiers?.length ? "abstract new" : "new";
      return { kind: "function", prefix, signature: readSignature(node, context) };
    }
    case SyntaxKind.TemplateLiteralType:
      return {
        kind: "template",
        texts: [node.head.text, ...mapNodes(node.templateSpans, (span) => span.literal.text)],
        types: mapNodes(node.templateSpans, (span) => readType(span.type, context)),
      };
    case SyntaxKind.TypePredicate:
      return {
        kind: "predicate",
        asserts: node.assertsModifier !== undefined,
        subject: node.parameterName.kind === SyntaxKind.Identifier ? node.parameterName.text : "this",
        type: readOptionalType(node.type, context),
      };
  }
}

function readTypeOperator(node: ast.TypeOperatorNode, context: Context): TypeNode {
  const kind = TYPE_OPERATORS.get(node.operator);
  if (kind === "keyof" || kind === "readonly") return { kind, type: readType(node.type, context) };
  if (kind === "unique" && node.type.kind === SyntaxKind.SymbolKeyword) return keyword("unique symbol");
  throw unsupported(node, "this type operator");
}

function openReference(head: ast.Node, path: string[], meaning: Meanings, context: Context): Reference {
  const reference: Reference = {
    target: { kind: "global", path },
    meaning,
    locals: context.locals,
    enclosingName: context.enclosingName,
  };
  context.reading.open.push({ reference, head, path });
  return reference;
}

function readNamedType(name: ast.Node, typeArguments: Iterable<ast.Node> | undefined, context: Context): TypeNode {
  const { head, path } = splitPlainName(name);
  if (context.locals) {
    const text = textOf(head);
    if (isLocal(context.locals, text, meaningOfHead(Meaning.Type, path.length > 0))) {
      return { kind: "variable", name: text };
    }
  }
  const reference = openReference(head, path, Meaning.Type, context);
  return { kind: "reference", reference, typeArguments: readTypes(typeArguments, context) };
}

export function readValueReference(name: ast.Node, context: Context): Reference {
  const { head, path } = splitPlainName(name);
  const text = head.kind === SyntaxKind.ThisKeyword ? "this" : textOf(head);
  if (text !== "this" && !isLocal(context.locals, text, Meaning.Value)) {
    return openReference(head, path, Meaning.Value, context);
  }
  context.reading.queried.push(text);
  const { locals, enclosingName } = context;
  return { target: { kind: "parameter", path: [text, ...path] }, meaning: Meaning.Value, locals, enclosingName };
}

export function readQuery(name: ast.Node, typeArguments: Iterable<ast.Node> | undefined, context: Context): TypeNode {
  const reference = readValueReference(name, context);
  const type: TypeNode = { kind: "query", reference, typeArguments: readTypes(typeArguments, context) };
  const member = reference.target.path.at(-1);
  if (name.kind === SyntaxKind.QualifiedName) context.reading.accesses.push({ object: type, name: member! });
  return type;
}

function readOperands(kind: "union" | "intersection", nodes: Iterable<ast.Node>, context: Context): TypeNode {
  const types = readTypes(nodes, context).flatMap((type) => (type.kind === kind ? type.types : type));
  return types.length === 1 ? types[0]! : { kind, types };
}

/** A literal, or the enum member that a constant may be initialised with. */
export function readLiteral(syntax: ast.Node, context: Context): TypeNode {
  const value = literalValue(syntax);
  if (value !== undefined) return { kind: "literal", value };
  return KEYWORDS.get(syntax.kind) ?? readQuery(syntax, undefined, context);
}

export function literalValue(syntax: ast.Node): string | number | bigint | undefined {
  const node = narrow(syntax);
  switch (node.kind) {
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      return node.text;
    case SyntaxKind.NumericLiteral:
      return Number(node.text);
    case SyntaxKind.BigIntLiteral:
      return BigInt(node.text.slice(0, -1));
    case SyntaxKind.PrefixUnaryExpression: {
      const value = literalValue(node.operand);
      return node.operator === SyntaxKind.MinusToken && typeof value !== "string" ? value && -value : undefined;
    }
    default:
      return undefined;
  }
}

function readTupleElement(syntax: ast.Node, context: Context): TupleElement {
  const node = narrow(syntax);
  if (node.kind === SyntaxKind.NamedTupleMember) {
    const [optional, rest] = [node.questionToken !== undefined, node.dotDotDotToken !== undefined];
    return { name: node.name.text, optional, rest, type: readType(node.type, context) };
  }
  const optional = node.kind === SyntaxKind.OptionalType;
  const rest = node.kind === SyntaxKind.RestType;
  return { name: undefined, optional, rest, type: readType(optional || rest ? node.type : node, context) };
}

function readConditional(node: ast.ConditionalTypeNode, context: Context): TypeNode {
  const inferred: string[] = [];
  return {
    kind: "conditional",
    check: readType(node.checkType, context),
    against: readType(node.extendsType, { ...context, inferred }),
    whenTrue: readType(node.trueType, withLocals(context, inferred, Meaning.Type)),
    whenFalse: readType(node.falseType, context),
  };
}

function readMapped(node: ast.MappedTypeNode, outer: Context): MappedNode {
  const [member] = node.members ?? [];
  if (member) throw unsupported(member, "a member of a mapped type", "Move it into an intersection.");
  const key = node.typeParameter.name.text;
  const context = withLocals(outer, [key], Meaning.Type);
  const { readonlyToken, questionToken } = node;
  const constraint = readType(node.typeParameter.constraint, context);
  // `[K in keyof T]` copies the modifiers of `T`, and `[K in (keyof T)]` does not. Formatters drop the parentheses, so
  // the second is recorded as `keyof T | never`.
  const isWrapped = constraint.kind === "keyof" && node.typeParameter.constraint?.kind !== SyntaxKind.TypeOperator;
  return {
    kind: "mapped",
    key,
    constraint: isWrapped ? orNever(constraint) : constraint,
    rename: readOptionalType(node.nameType, context),
    readonly: readonlyToken ? (readonlyToken.kind === SyntaxKind.MinusToken ? "-readonly" : "readonly") : "",
    optional: questionToken ? (questionToken.kind === SyntaxKind.MinusToken ? "-?" : "?") : "",
    type: readType(node.type, context),
  };
}
