/** One signature against another: type parameters, parameters by position, and the result. */
import { isKeyword, keyword, type Parameter, type Signature, type TypeNode } from "../../model/nodes.js";
import { excusingTagsOf } from "../match/declaration-index.js";
import { compareGenerics } from "./inference.js";
import { isAssignable, fromTo } from "./leaves.js";
import { compareTags, underTags } from "./tags.js";
import { compareTypes } from "./types.js";
import { directionOfParameter, Direction, type Directions, directionOfResult } from "../variance/direction.js";
import { armsOf, isTop, withUndefined } from "../../model/type-queries.js";
import { withDirection, createFinding, type Outcome, type Cursor, stepInto } from "./cursor.js";

/** What a call can pass, position by position. */
export interface Arguments {
  receiver: TypeNode | undefined;
  fixed: Parameter[];
  /** The type of each further argument. */
  rest: Parameter | undefined;
  /** A rest parameter whose type is no plain array or tuple, such as a type parameter. */
  spread: Parameter | undefined;
}

export function argumentsOf({ parameters }: Signature, { context: { resolver } }: Cursor): Arguments {
  const receiver = parameters[0]?.name === "this" ? parameters[0].type : undefined;
  const result: Arguments = { receiver, fixed: [], rest: undefined, spread: undefined };
  const queue = parameters.slice(receiver ? 1 : 0);
  for (const parameter of queue) {
    const open = parameter.rest ? resolver.unfoldAll(parameter.type) : undefined;
    const list = open?.kind === "readonly" ? open.type : open;
    if (list === undefined) result.fixed.push(parameter);
    else if (list.kind === "array") result.rest = { ...parameter, type: list.element };
    else if (isKeyword(list, "any")) result.rest = { ...parameter, type: list };
    else if (list.kind !== "tuple" || list.elements.slice(0, -1).some(({ rest }) => rest)) result.spread = parameter;
    else queue.push(...list.elements.map((one) => ({ ...parameter, ...one, name: one.name ?? parameter.name })));
  }
  return result;
}

function parameterCursor(cursor: Cursor, name: string, old?: Parameter): Cursor {
  return underTags(stepInto(cursor, { kind: "parameter", name }, `(${name})`), old ? excusingTagsOf(old) : []);
}

function compareReceivers(old: TypeNode | undefined, now: TypeNode | undefined, outer: Cursor): Outcome[] {
  const cursor = parameterCursor(outer, "this");
  const isEmpty = (type: TypeNode | undefined): boolean => !type || isKeyword(type, "void") || isTop(type);
  if (isEmpty(old) && isEmpty(now)) return [];
  if (isEmpty(now))
    return [createFinding("parameter-removed", cursor, { isBreaking: (cursor.direction & Direction.In) !== 0 })];
  if (!isEmpty(old)) return compareTypes(old!, now!, withDirection(cursor, directionOfParameter(cursor.direction)));
  // A method is called on its own object anyway.
  const isOwn =
    cursor.scope.some(({ name }) => name === "this") &&
    outer.accessPath.step.kind === "member" &&
    isAssignable(keyword("this"), now!, cursor);
  return [createFinding("required-parameter-added", cursor, isOwn ? { isBreaking: false } : {})];
}

function compareParameter(old: Parameter | undefined, now: Parameter | undefined, outer: Cursor): Outcome[] {
  const cursor = parameterCursor(outer, (old ?? now)!.name, old);
  if (!now) return [createFinding("parameter-removed", cursor)];
  const isNeeded = ({ optional, rest, type }: Parameter): boolean =>
    !optional && !rest && !armsOf(type).some((arm) => isKeyword(arm, "void"));
  if (!old) return [createFinding(isNeeded(now) ? "required-parameter-added" : "optional-parameter-added", cursor)];

  const outcomes: Outcome[] = compareTags(old.tags, now.tags, cursor);
  if (!isNeeded(old) && isNeeded(now))
    outcomes.push(createFinding("parameter-made-required", parameterCursor(outer, old.name)));
  if (isNeeded(old) && !isNeeded(now)) {
    const expectsUndefined = now.rest || withUndefined(old.type) === old.type;
    outcomes.push(createFinding("parameter-made-optional", cursor, expectsUndefined ? { isBreaking: false } : {}));
  }
  const typeOf = (one: Parameter, other: Parameter): TypeNode =>
    one.optional || (other.optional && !one.rest) ? withUndefined(one.type) : one.type;
  return [
    ...outcomes,
    ...compareTypes(typeOf(old, now), typeOf(now, old), withDirection(cursor, directionOfParameter(cursor.direction))),
  ];
}

function asTuple({ fixed, rest, spread }: Arguments, from: number): TypeNode {
  const elements = fixed.slice(from).map(({ optional, type }) => ({ name: undefined, optional, rest: false, type }));
  const tail: TypeNode | undefined = rest ? { kind: "array", element: rest.type } : spread?.type;
  if (tail && elements.length === 0) return tail;
  return {
    kind: "tuple",
    elements: tail ? [...elements, { name: undefined, optional: false, rest: true, type: tail }] : elements,
  };
}

function compareArguments(old: Arguments, now: Arguments, cursor: Cursor): Outcome[] {
  const hasSpread = (old.spread ?? now.spread) !== undefined;
  const count = (hasSpread ? Math.min : Math.max)(old.fixed.length, now.fixed.length);
  const outcomes = compareReceivers(old.receiver, now.receiver, cursor);
  for (let index = 0; index < count; index++) {
    outcomes.push(...compareParameter(old.fixed[index] ?? old.rest, now.fixed[index] ?? now.rest, cursor));
  }
  if (hasSpread) {
    const inner = withDirection(
      parameterCursor(cursor, (old.spread ?? now.spread)!.name, old.spread),
      directionOfParameter(cursor.direction),
    );
    outcomes.push(...compareTypes(asTuple(old, count), asTuple(now, count), inner));
  } else if (old.rest ?? now.rest) outcomes.push(...compareParameter(old.rest, now.rest, cursor));
  return outcomes;
}

function compareReturns(old: Signature, now: Signature, cursor: Cursor): Outcome[] {
  const [before, after] = [old.returns, now.returns];
  const detail = fromTo(before, after, cursor);
  if (before.kind === "predicate" || after.kind === "predicate") {
    const plain = (type: TypeNode): TypeNode =>
      type.kind !== "predicate" ? type : keyword(type.asserts ? "void" : "boolean");
    if (before.kind !== "predicate" || after.kind !== "predicate") {
      const isBreaking = (cursor.direction & (before.kind === "predicate" ? Direction.Out : Direction.In)) !== 0;
      return [
        createFinding("predicate-changed", cursor, { detail, isBreaking }),
        ...compareTypes(plain(before), plain(after), cursor),
      ];
    }
    const position = ({ parameters }: Signature, subject: string): number =>
      subject === "this"
        ? -1
        : parameters.filter(({ name }) => name !== "this").findIndex(({ name }) => name === subject);
    const isSameSubject =
      before.asserts === after.asserts && position(old, before.subject) === position(now, after.subject);
    if (!isSameSubject || !before.type !== !after.type) return [createFinding("predicate-changed", cursor, { detail })];
    // What a guard no longer claims stays in its false branch.
    const direction =
      before.asserts || !(cursor.direction & Direction.Both) ? cursor.direction : cursor.direction | Direction.Written;
    return before.type ? compareTypes(before.type, after.type!, withDirection(cursor, direction)) : [];
  }
  // A callback that must return `void` may return anything.
  if (isKeyword(before, "void") && !isKeyword(after, "void")) {
    const isBreaking = (cursor.direction & Direction.In) !== 0 && !isTop(cursor.context.resolver.unfoldAll(after));
    return [createFinding("type-changed", cursor, { detail, isBreaking })];
  }
  if (isKeyword(after, "void") && !isKeyword(before, "void")) {
    // After a call that returned `never`, the code that follows counted as dead.
    const arms = cursor.context.resolver.armsOf(before);
    const wasUseless = arms.length > 0 && arms.every((arm) => isKeyword(arm, "undefined") || isKeyword(arm, "void"));
    return [
      createFinding("type-changed", cursor, {
        detail,
        isBreaking: (cursor.direction & Direction.Out) !== 0 && !wasUseless,
      }),
    ];
  }
  return compareTypes(before, after, cursor);
}

export interface SignatureOutcomes {
  /** Of the type parameters and parameters: whether the old calls still match. */
  inputs: Outcome[];
  result: () => Outcome[];
}

export function compareSignatures(
  old: Signature,
  now: Signature,
  outer: Cursor,
  returnDirection: Directions,
): SignatureOutcomes {
  const [before, after, cursor, generics] = compareGenerics(old, now, outer);
  return {
    inputs: [...generics, ...compareArguments(argumentsOf(before, cursor), argumentsOf(after, cursor), cursor)],
    result: () =>
      compareReturns(
        before,
        after,
        stepInto(cursor, { kind: "return", name: "" }, "()", { direction: directionOfResult(returnDirection) }),
      ),
  };
}
