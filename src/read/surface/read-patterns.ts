/** Turns destructuring into plain types: the type of each name in `const { a, b }: Type`, and that of `f({ a, b })`. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { mapNodes, nameOf, narrow, originOf, textOf } from "../../compiler/syntax.js";
import { propertyMember } from "../../model/member-builders.js";
import { keyword, type TupleElement, type TypeNode } from "../../model/nodes.js";
import { globalType } from "../../model/type-queries.js";
import { readKey } from "./read-members.js";
import { type Context, readType } from "./read-types.js";
import { refuseDefaultValue } from "./refuse-syntax.js";

const INFER: TypeNode = { kind: "infer", name: "E", constraint: undefined };
const INFERRED: TypeNode = { kind: "variable", name: "E" };

export function readBoundType(element: ast.BindingElement, context: Context): TypeNode {
  const steps: ast.BindingElement[] = [];
  let node: ast.Node = element;
  for (; node.kind === SyntaxKind.BindingElement; node = node.parent.parent) steps.unshift(node as ast.BindingElement);
  steps.forEach(refuseDefaultValue);
  const variable = node as ast.VariableDeclaration;
  if (variable.type === undefined) refuseDefaultValue(variable);
  // Where the annotation spells out the element's type, read only that, so that its siblings stay out of the API.
  let syntax: ast.Node | undefined = variable.type;
  while (syntax && steps[0]) {
    const piece = writtenPiece(syntax, steps[0]);
    if (piece === undefined) break;
    syntax = piece;
    steps.shift();
  }
  return steps.reduce((type, step) => computedPiece(type, step, context), readType(syntax, context));
}

/** The type that a pattern without an annotation implies: `{ a: any }` for `{ a }`, and `[any]` for `[a]`. */
export function readImpliedType(name: ast.Node | undefined, context: Context): TypeNode {
  const isList = name?.kind === SyntaxKind.ArrayBindingPattern;
  if (!isList && name?.kind !== SyntaxKind.ObjectBindingPattern) return readType(undefined, context);
  const pieces = mapNodes((name as ast.ObjectBindingPattern).elements, (element) => {
    refuseDefaultValue(element);
    const type = readImpliedType(element.name, context);
    return { element, type, rest: element.dotDotDotToken !== undefined };
  });
  if (isList) {
    const elements = pieces.map(({ type, rest }): TupleElement => ({
      name: undefined,
      optional: false,
      rest,
      type: rest ? { kind: "array", element: type } : type,
    }));
    return { kind: "tuple", elements };
  }
  const members = pieces
    .filter(({ rest }) => !rest)
    .map(({ element, type }) => {
      const origin = originOf(element, context.reading.file);
      return propertyMember(readKey(element.propertyName ?? element.name, context), type, { origin });
    });
  return { kind: "object", members };
}

function siblingsOf(element: ast.BindingElement): ast.BindingElement[] {
  return [...(element.parent as ast.ObjectBindingPattern).elements];
}

function writtenPiece(syntax: ast.Node, element: ast.BindingElement): ast.Node | undefined {
  const type = narrow(syntax);
  if (element.dotDotDotToken) return undefined;
  if (element.parent.kind === SyntaxKind.ArrayBindingPattern) {
    const isReadonly = type.kind === SyntaxKind.TypeOperator && type.operator === SyntaxKind.ReadonlyKeyword;
    const tuple = isReadonly ? narrow(type.type) : type;
    const items = tuple.kind === SyntaxKind.TupleType ? [...tuple.elements] : [];
    const marked = [SyntaxKind.NamedTupleMember, SyntaxKind.OptionalType, SyntaxKind.RestType];
    return items.some(({ kind }) => marked.includes(kind)) ? undefined : items[siblingsOf(element).indexOf(element)];
  }
  const key = textOf(element.propertyName ?? element.name);
  const members = type.kind === SyntaxKind.TypeLiteral && key !== "" ? [...type.members].map(narrow) : [];
  const member = members.find((one) => nameOf(one) === key);
  return member?.kind === SyntaxKind.PropertySignature && !member.postfixToken ? member.type : undefined;
}

function computedPiece(type: TypeNode, element: ast.BindingElement, context: Context): TypeNode {
  const siblings = siblingsOf(element);
  const position = siblings.indexOf(element);
  if (element.parent.kind === SyntaxKind.ObjectBindingPattern) {
    if (!element.dotDotDotToken) return { kind: "indexed", object: type, index: keyType(element, context) };
    const keys = siblings.slice(0, position).map((sibling) => keyType(sibling, context));
    return keys.length === 0 ? type : globalType("Omit", type, { kind: "union", types: keys });
  }
  const item = inferred(type, globalType("Iterable", INFER), keyword("never"));
  const tupleElement = (elementType: TypeNode, rest: boolean = false): TupleElement => ({
    name: undefined,
    optional: false,
    rest,
    type: elementType,
  });
  const skipped = Array.from({ length: position }, () => tupleElement(keyword("unknown")));
  const picked = element.dotDotDotToken
    ? [tupleElement(INFER, true)]
    : [tupleElement(INFER), tupleElement({ kind: "array", element: keyword("unknown") }, true)];
  const tuple: TypeNode = { kind: "readonly", type: { kind: "tuple", elements: [...skipped, ...picked] } };
  return inferred(type, tuple, element.dotDotDotToken ? { kind: "array", element: item } : item);
}

function inferred(check: TypeNode, against: TypeNode, whenFalse: TypeNode): TypeNode {
  return { kind: "conditional", check, against, whenTrue: INFERRED, whenFalse };
}

function keyType({ propertyName, name }: ast.BindingElement, context: Context): TypeNode {
  const key = readKey(propertyName ?? name, context);
  return typeof key === "object"
    ? { kind: "query", reference: key, typeArguments: [] }
    : { kind: "literal", value: key };
}
