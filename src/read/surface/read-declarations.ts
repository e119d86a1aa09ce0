/** Reads one top-level declaration into a part. */
import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import {
  mapNodes,
  modifierKinds,
  nameOf,
  narrow,
  originOf,
  statementOf,
  tagsOf,
  textOf,
} from "../../compiler/syntax.js";
import type { DeclarationPart } from "../../model/api.js";
import { propertyMember } from "../../model/member-builders.js";
import { type Declaration, type EnumMember, keyword, type Member, type ObjectDeclaration } from "../../model/nodes.js";
import type { DocReader } from "./read-docs.js";
import { readMember, readMembers, readSignature, readTypeParameters, readValueType } from "./read-members.js";
import { readBoundType } from "./read-patterns.js";
import { type Context, literalValue, readDoc, type Reading, readQuery, readType } from "./read-types.js";
import { refuseParameterSyntax, refuseStatementModifiers, unsupported } from "./refuse-syntax.js";
import { HERITAGE_CLAUSES } from "./syntax-kinds.js";

/** Asks the checker for the values of enum members. */
export type ConstantValues = (members: ast.EnumMember[]) => (string | number | undefined)[];

export interface ReadPart {
  part: DeclarationPart;
  reading: Reading;
}

export function createContext(file: string, docReader?: DocReader): Context {
  const reading = {
    file,
    open: [],
    depth: 0,
    hasAny: false,
    queried: [],
    accesses: [],
    deferredPrivateMembers: undefined,
    forEditors: docReader && { docReader, links: [] },
  };
  return { reading, locals: undefined, enclosingName: "", inferred: undefined };
}

/** Returns undefined for a namespace, a module or an alias, which are not parts. */
export function readPart(
  node: ast.Node,
  file: string,
  constantValues: ConstantValues,
  docReader: DocReader | undefined,
): ReadPart | undefined {
  const context = createContext(file, docReader);
  const declaration = readDeclaration(node, context, constantValues);
  if (declaration === undefined) return undefined;
  const { reading } = context;
  const statement = statementOf(node);
  refuseStatementModifiers(statement);
  const part: DeclarationPart = {
    declaration,
    tags: statement === node ? tagsOf(node) : [...tagsOf(statement), ...tagsOf(node)],
    doc: readDoc(node, context) ?? (statement === node ? undefined : readDoc(statement, context)),
    links: reading.forEditors?.links,
    origin: originOf(node, file),
    references: [],
    block: statement.parent,
    addedBy: undefined,
    hasAny: reading.hasAny,
  };
  return { part, reading };
}

function readDeclaration(syntax: ast.Node, context: Context, constantValues: ConstantValues): Declaration | undefined {
  const node = narrow(syntax);
  switch (node.kind) {
    case SyntaxKind.FunctionDeclaration:
      return { kind: "function", signature: readSignature(node, context) };
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.InterfaceDeclaration:
      return readObjectDeclaration(node, context);
    case SyntaxKind.TypeAliasDeclaration: {
      const [typeParameters, inner] = readTypeParameters(node.typeParameters, context);
      return { kind: "type", typeParameters, type: readType(node.type, inner) };
    }
    case SyntaxKind.EnumDeclaration: {
      const isConst = modifierKinds(node).includes(SyntaxKind.ConstKeyword);
      return { kind: "enum", isConst, members: readEnumMembers([...node.members], context, constantValues) };
    }
    case SyntaxKind.VariableDeclaration:
      return { kind: "variable", keyword: keywordOf(node), ...readValueType(node, context) };
    case SyntaxKind.BindingElement:
      return { kind: "variable", keyword: keywordOf(node), type: readBoundType(node, context), isInitializer: false };
    case SyntaxKind.ExportAssignment:
      return readAssigned(node.expression, context);
    default:
      return undefined;
  }
}

/** Reads `export default 1` as a constant. Returns undefined for anything but a literal, since a name is an alias. */
function readAssigned(initializer: ast.Node, context: Context): Declaration | undefined {
  const { kind } = initializer;
  if (kind === SyntaxKind.NullKeyword)
    return { kind: "variable", keyword: "const", type: keyword("null"), isInitializer: false };
  const isLiteral =
    kind === SyntaxKind.TrueKeyword || kind === SyntaxKind.FalseKeyword || literalValue(initializer) !== undefined;
  return isLiteral ? { kind: "variable", keyword: "const", ...readValueType({ initializer }, context) } : undefined;
}

function keywordOf(variable: ast.Node): "const" | "let" | "var" {
  const { flags } = (statementOf(variable) as ast.VariableStatement).declarationList;
  return flags & (NodeFlags.Const | NodeFlags.Using) ? "const" : flags & NodeFlags.Let ? "let" : "var";
}

/** The value of `Infinity`, `-Infinity` or `NaN`, which the checker cannot work out without the default libs. */
function nonFinite(initializer: ast.Node): number | undefined {
  const node = narrow(initializer);
  const isNegated = node.kind === SyntaxKind.PrefixUnaryExpression && node.operator === SyntaxKind.MinusToken;
  const name = textOf(isNegated ? node.operand : node);
  return name === "Infinity" || name === "NaN" ? Number(name) * (isNegated ? -1 : 1) : undefined;
}

function readEnumMembers(nodes: ast.EnumMember[], context: Context, constantValues: ConstantValues): EnumMember[] {
  const literals = nodes.map(({ initializer }) => initializer && (literalValue(initializer) ?? nonFinite(initializer)));
  const values = literals.includes(undefined) ? constantValues(nodes) : [];
  return nodes.map((node, index) => {
    const literal = literals[index];
    const name = node.name.kind === SyntaxKind.ComputedPropertyName ? literalValue(node.name.expression) : nameOf(node);
    if (name === undefined) throw unsupported(node, "a computed enum member name", "Write the name as a string.");
    return {
      name: String(name),
      value: typeof literal === "bigint" ? undefined : (literal ?? values[index]),
      tags: tagsOf(node),
      doc: readDoc(node, context),
      origin: originOf(node, context.reading.file),
    };
  });
}

function readObjectDeclaration(
  node: ast.ClassDeclaration | ast.InterfaceDeclaration,
  outer: Context,
): ObjectDeclaration {
  const isClass = node.kind === SyntaxKind.ClassDeclaration;
  const [typeParameters, context] = readTypeParameters(node.typeParameters, outer);
  for (const clause of node.heritageClauses ?? []) {
    if (!HERITAGE_CLAUSES.has(clause.token)) throw unsupported(clause, "this clause");
  }
  const heritage = (token: SyntaxKind): ast.Node[] =>
    mapNodes(node.heritageClauses, (clause) => (clause.token === token ? [...clause.types] : [])).flat();
  const readBase = isClass ? readBaseClass : readType;
  return {
    kind: isClass ? "class" : "interface",
    typeParameters,
    extends: heritage(SyntaxKind.ExtendsKeyword).map((base) => readBase(base, context)),
    implements: heritage(SyntaxKind.ImplementsKeyword).map((base) => readType(base, context)),
    isAbstract: modifierKinds(node).includes(SyntaxKind.AbstractKeyword),
    ...(isClass
      ? readClassMembers([...node.members], context)
      : { members: readMembers(node.members, context), isNominal: false }),
  };
}

/** A class extends a value, so its base is read as a `typeof` query. */
function readBaseClass(base: ast.Node, context: Context): ObjectDeclaration["extends"][number] {
  const { expression, typeArguments } = base as ast.ExpressionWithTypeArguments;
  return expression.kind === SyntaxKind.NullKeyword ? keyword("null") : readQuery(expression, typeArguments, context);
}

function isPrivate(member: ast.Node): boolean {
  const { name } = member as { name?: ast.Node };
  return name?.kind === SyntaxKind.PrivateIdentifier || modifierKinds(member).includes(SyntaxKind.PrivateKeyword);
}

function readClassMembers(nodes: ast.Node[], context: Context): { members: Member[]; isNominal: boolean } {
  const members: Member[] = [];
  const privateNames = new Map<string, Member>();
  const read = (node: ast.Node): void => {
    const member = readMember(node, context);
    const replaced = member && isPrivate(node) ? members.indexOf(privateNames.get(privateKey(node))!) : -1;
    if (member) members[replaced === -1 ? members.length : replaced] = member;
  };
  let isNominal = false;
  for (const node of nodes) {
    if (isPrivate(node)) {
      if (node.kind === SyntaxKind.Constructor) {
        if (!members.some(({ kind }) => kind === "constructor")) members.push(privateConstructor(node, context));
        continue;
      }
      // A private setter beside a visible getter only makes the property read-only.
      const hasGetter = (other: ast.Node): boolean =>
        other.kind === SyntaxKind.GetAccessor && nameOf(other) === nameOf(node);
      if (node.kind === SyntaxKind.SetAccessor && nodes.some(hasGetter)) continue;
      isNominal ||= !modifierKinds(node).includes(SyntaxKind.StaticKeyword);
      (context.reading.deferredPrivateMembers ??= new Map()).set(nameOf(node), () => read(node));
      const name = context.reading.forEditors && !privateNames.has(privateKey(node)) && privateName(node);
      if (!name) continue;
      privateNames.set(privateKey(node), name);
      members.push(name);
    } else read(node);
  }
  return { members, isNominal };
}

function privateKey(node: ast.Node): string {
  return `${modifierKinds(node).includes(SyntaxKind.StaticKeyword)} ${nameOf(node)}`;
}

/** A private member without its type. It keeps a consumer's subclass from taking the name by mistake. */
function privateName(node: ast.Node): Member | undefined {
  const { kind } = (node as ast.PropertyDeclaration).name;
  if (kind !== SyntaxKind.Identifier && kind !== SyntaxKind.StringLiteral) return undefined;
  const modifiers = modifierKinds(node).includes(SyntaxKind.StaticKeyword) ? ["private", "static"] : ["private"];
  return propertyMember(nameOf(node), keyword("any"), { modifiers, isInClass: true, origin: originOf(node) });
}

function privateConstructor(node: ast.Node, context: Context): Member {
  for (const parameter of (node as ast.ConstructorDeclaration).parameters) refuseParameterSyntax(parameter);
  return {
    kind: "constructor",
    key: "",
    modifiers: ["private"],
    isInClass: true,
    optional: false,
    tags: [],
    origin: originOf(node, context.reading.file),
    signature: { typeParameters: [], parameters: [], returns: keyword("void") },
  };
}
