/** Reads signatures and the members of classes, interfaces and object types. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import {
  boundBy,
  isSuppressed,
  mapNodes,
  modifierKinds,
  nameOf,
  narrow,
  originOf,
  tagsOf,
  textOf,
} from "../../compiler/syntax.js";
import { Meaning } from "../../model/api.js";
import { propertyMember } from "../../model/member-builders.js";
import {
  keyword,
  type Member,
  type MemberKey,
  type Parameter,
  type Signature,
  type TypeNode,
  type TypeParameter,
} from "../../model/nodes.js";
import { isLiteralSyntax, orNever } from "../../model/type-queries.js";
import { readImpliedType } from "./read-patterns.js";
import {
  type Context,
  literalValue,
  readDoc,
  readLiteral,
  readOptionalType,
  readType,
  readValueReference,
  withLocals,
} from "./read-types.js";
import { refuseModifiers, refuseParameterSyntax, unsupported } from "./refuse-syntax.js";
import { IGNORED_MEMBERS, IGNORED_MODIFIERS, KEPT_MODIFIERS, MEMBERS } from "./syntax-kinds.js";

interface SignatureSyntax {
  readonly typeParameters?: Iterable<ast.TypeParameterDeclaration> | undefined;
  readonly parameters: Iterable<ast.ParameterDeclaration>;
  readonly type?: ast.Node | undefined;
  readonly body?: ast.Node | undefined;
}

const MODIFIERS_IN_ORDER = [...KEPT_MODIFIERS];

const VOID = keyword("void");

function readModifiers(node: ast.Node): string[] {
  const kinds = modifierKinds(node);
  if (kinds.length === 0) return [];
  refuseModifiers(node, (kind) => KEPT_MODIFIERS.has(kind) || IGNORED_MODIFIERS.has(kind));
  return MODIFIERS_IN_ORDER.filter(([kind]) => kinds.includes(kind)).map(([, text]) => text);
}

/** Returns the type parameters, and the context in which they are in scope. */
export function readTypeParameters(
  nodes: Iterable<ast.TypeParameterDeclaration> | undefined,
  outer: Context,
): [TypeParameter[], Context] {
  const names = mapNodes(nodes, (node) => node.name.text);
  const context = withLocals(outer, names, Meaning.Type);
  let index = 0;
  const parameters = mapNodes(nodes, (node) => ({
    name: names[index++]!,
    modifiers: readModifiers(node),
    isSuppressed: isSuppressed(node),
    // The parser keeps a constraint that is not a type as an `expression`, which `readType` refuses.
    constraint: readOptionalType(node.constraint ?? node.expression, context),
    default: readOptionalType(node.defaultType, context),
  }));
  return [parameters, context];
}

function boundNames(parameter: ast.Node): string[] {
  return boundBy(parameter).map(nameOf);
}

function patternText(name: ast.BindingName | undefined): string {
  if (name === undefined || name.kind === SyntaxKind.Identifier) return textOf(name);
  const elements = mapNodes(name.elements, (element) => {
    const key = element.propertyName ? `${element.propertyName.getText()}: ` : "";
    return `${element.dotDotDotToken ? "..." : ""}${key}${patternText(element.name)}`;
  }).join(", ");
  return name.kind === SyntaxKind.ObjectBindingPattern ? `{ ${elements} }` : `[${elements}]`;
}

/** Such a key names a constant, which may have another name where the pattern is printed. */
function hasComputedKey(name: ast.BindingName | undefined): boolean {
  if (name === undefined || name.kind === SyntaxKind.Identifier) return false;
  return [...name.elements].some(
    (element) => element.propertyName?.kind === SyntaxKind.ComputedPropertyName || hasComputedKey(element.name),
  );
}

/**
 * Names each destructured parameter `arg0`, `arg1` and so on, because callers cannot see the pattern. A pattern stays
 * only for editors, or if the signature uses one of its names, as in `({ a }: T): typeof a`. Returns the names that are
 * then in scope.
 */
function namePatterns(
  parameters: Parameter[],
  nodes: ast.ParameterDeclaration[],
  queried: string[],
  isForEditors: boolean,
): string[] {
  const taken = [...parameters.map(({ name }) => name), ...queried];
  return parameters.flatMap((parameter, index) => {
    if (parameter.name !== "") return parameter.name;
    const bound = boundNames(nodes[index]!);
    if ((isForEditors && !hasComputedKey(nodes[index]!.name)) || bound.some((name) => queried.includes(name))) {
      parameter.name = patternText(nodes[index]!.name);
      return bound;
    }
    parameter.name = `arg${index}`;
    while (taken.includes(parameter.name)) parameter.name = `_${parameter.name}`;
    return parameter.name;
  });
}

export function readSignature(node: SignatureSyntax, outer: Context, implicitReturn?: TypeNode): Signature {
  const { reading } = outer;
  const [typeParameters, generic] = readTypeParameters(node.typeParameters, outer);
  const nodes = [...node.parameters];
  const names = nodes.map(({ name }) => (name.kind === SyntaxKind.Identifier ? name.text : ""));
  const hasPattern = names.includes("");
  const locals = {
    names: hasPattern ? nodes.flatMap(boundNames) : names,
    meaning: Meaning.Value,
    outer: generic.locals,
  };
  const context = nodes.length > 0 ? { ...generic, locals } : generic;
  const queriedBefore = reading.queried.length;

  const parameters = nodes.map((parameter, index): Parameter => {
    refuseParameterSyntax(parameter);
    const name = names[index]!;
    const rest = parameter.dotDotDotToken !== undefined;
    const inner = context.enclosingName === "" ? { ...context, enclosingName: name } : context;
    const type = parameter.type || rest ? readType(parameter.type, inner) : readImpliedType(parameter.name, inner);
    // A call tries an overload with `(a: "x")` first, but not one with `(a: ("x"))`, which is recorded as `"x" | never`.
    const isWrapped = isLiteralSyntax(type) && parameter.type?.kind === SyntaxKind.ParenthesizedType;
    return {
      name,
      optional: parameter.questionToken !== undefined,
      rest,
      type: rest && parameter.type === undefined ? { kind: "array", element: type } : isWrapped ? orNever(type) : type,
      tags: tagsOf(parameter),
      doc: readDoc(parameter, context),
      origin: originOf(parameter, reading.file),
    };
  });
  if (!implicitReturn && !node.type && node.body) {
    throw unsupported(node.body, "a return type that is inferred from a body", "Write the return type.");
  }
  const returns = implicitReturn ?? readType(node.type, context);
  if (hasPattern)
    locals.names = namePatterns(
      parameters,
      nodes,
      reading.queried.slice(queriedBefore),
      reading.forEditors !== undefined,
    );
  return { typeParameters, parameters, returns };
}

export function readKey(name: ast.Node | undefined, context: Context): MemberKey {
  if (name === undefined) return "";
  const node = narrow(name);
  if (node.kind === SyntaxKind.Identifier) return node.text;
  const expression = node.kind === SyntaxKind.ComputedPropertyName ? node.expression : node;
  const value = literalValue(expression);
  if (value === undefined) return readValueReference(expression, context);
  return typeof value === "bigint" ? String(value) : value;
}

/** The type of a property or variable, which a literal initialiser can stand in for. */
export function readValueType(
  node: { readonly type?: ast.Node | undefined; readonly initializer?: ast.Node | undefined },
  context: Context,
): { type: TypeNode; isInitializer: boolean } {
  const { type, initializer } = node;
  if (type === undefined && initializer) return { type: readLiteral(initializer, context), isInitializer: true };
  return { type: readType(type, context), isInitializer: false };
}

export function readMember(syntax: ast.Node, outer: Context): Member | undefined {
  if (IGNORED_MEMBERS.has(syntax.kind)) return undefined;
  const kind = MEMBERS.get(syntax.kind);
  if (kind === undefined) throw unsupported(syntax, "this kind of member");

  const node = syntax as ast.PropertyDeclaration & SignatureSyntax;
  const key = readKey(node.name, outer);
  const context =
    outer.enclosingName === "" && typeof key !== "object" ? { ...outer, enclosingName: String(key) } : outer;
  const modifiers = readModifiers(node);
  const optional = node.postfixToken?.kind === SyntaxKind.QuestionToken;
  const isInClass = node.parent.kind === SyntaxKind.ClassDeclaration;
  const tags = tagsOf(node);
  const doc = readDoc(node, outer);
  const origin = originOf(node, outer.reading.file);
  if (kind === "property") {
    const { type, isInitializer } = readValueType(node, context);
    return { kind: "property", key, modifiers, isInClass, optional, tags, doc, origin, type, isInitializer };
  }
  const signature = readSignature(node, context, kind === "constructor" || kind === "set" ? VOID : undefined);
  return { kind, key, modifiers, isInClass, optional, tags, doc, origin, signature };
}

/**
 * Older compilers emit the `#x` of a class expression as a property such as `"__#12@#x"`, with a number that changes
 * from build to build.
 */
function isEmittedPrivate(node: ast.Node): boolean {
  const { name } = node as { name?: ast.Node };
  return name?.kind === SyntaxKind.StringLiteral && /^__#(?:\d+|private)@#/.test(textOf(name));
}

/** One `"__#private"` stands for all emitted private members, as `#private` does in a class. */
export function readMembers(nodes: Iterable<ast.Node>, context: Context): Member[] {
  const all = [...nodes];
  const members = all.flatMap((node) => (isEmittedPrivate(node) ? [] : (readMember(node, context) ?? [])));
  const hidden = all.find(isEmittedPrivate);
  if (hidden === undefined) return members;
  const origin = originOf(hidden, context.reading.file);
  return [...members, propertyMember("__#private", keyword("unknown"), { origin })];
}
