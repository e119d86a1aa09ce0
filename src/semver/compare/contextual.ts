/** What an expression that consumers write takes from the type of its place, and so loses when that type says less. */
import { Meaning } from "../../model/api.js";
import { isKeyword, type Signature, type TypeNode } from "../../model/nodes.js";
import { globalName, isLiteral, isReference, isTop, primitiveOf, withUndefined } from "../../model/type-queries.js";
import { getOrCreate, mapPair } from "../../util/collections.js";
import { Direction } from "../variance/direction.js";
import type { ComparisonContext, Cursor } from "./cursor.js";

/** A generic can expand for ever, so a search stops after this many types. */
const MAX_SEARCHED = 100;
/** How many literals inside one another are followed into the arms of a union. */
const MAX_LITERAL_DEPTH = 3;

/** The types of the expressions that stand directly in a literal of the type. Nobody writes one for a class. */
function partsOf(type: TypeNode, cursor: Cursor): TypeNode[] {
  if (type.kind === "readonly") return [type.type];
  if (type.kind === "array") return [type.element];
  if (type.kind === "tuple") return type.elements.map((element) => element.type);
  if (type.kind === "function") return [type.signature.returns];
  if (isReference(type) && globalName(type) === "Promise") return [...type.typeArguments];
  const members = [...(cursor.context.resolver.objectTypeOf(type)?.membersById.values() ?? [])];
  return members.some(({ isOfClass }) => isOfClass) ? [] : members.map((member) => member.type);
}

/** Whether the arms of the type, or of a part of it at any depth, pass the test. */
function somePart(type: TypeNode, cursor: Cursor, test: (arms: TypeNode[]) => boolean): boolean {
  const { fingerprints, resolver } = cursor.context;
  const queue = new Map([[fingerprints.keyOf(type), type]]);
  for (const next of queue.values()) {
    const arms = resolver.armsOf(next).map((arm) => resolver.unfoldAll(arm));
    if (test(arms)) return true;
    if (queue.size < MAX_SEARCHED)
      for (const part of arms.flatMap((arm) => partsOf(arm, cursor))) queue.set(fingerprints.keyOf(part), part);
  }
  return false;
}

function holdsCallback(type: TypeNode, cursor: Cursor, test: (signature: Signature) => boolean): boolean {
  return somePart(type, cursor, (arms) => arms.some((arm) => arm.kind === "function" && test(arm.signature)));
}

/** Whether a callback that consumers write for it, or for a part of it, takes its parameter types from it. */
export function typesCallbacks(type: TypeNode, cursor: Cursor): boolean {
  return (
    (cursor.direction & Direction.In) !== 0 && holdsCallback(type, cursor, ({ parameters }) => parameters.length > 0)
  );
}

/** Whether it is or holds a callback whose result needs it. On its own, `() => "a"` returns a string. */
export function holdsLiteralResult(type: TypeNode, cursor: Cursor): boolean {
  const isWidened = (arms: TypeNode[]): boolean =>
    arms.some(
      (arm) => arm.kind === "tuple" || (isLiteral(arm) && !arms.some((other) => isKeyword(other, primitiveOf(arm)!))),
    );
  return holdsCallback(type, cursor, ({ returns }) => somePart(returns, cursor, isWidened));
}

/** Whether it is an enum or a member of one. */
export function isEnum(type: TypeNode, { context: { declarations, resolver } }: Cursor): boolean {
  const unfolded = resolver.unfoldAll(type);
  const target = isReference(unfolded) ? unfolded.reference.target : undefined;
  return target?.kind === "symbol" && declarations.kindOf(target.symbol, Meaning.Type) === "enum";
}

/** What a literal of an arm holds: the arms of each member by its id, and of each item by its position. */
type Slots = Map<string, TypeNode[]>;

function slotsOf(arm: TypeNode, cursor: Cursor): Slots {
  const { resolver } = cursor.context;
  const type = resolver.unfoldAll(arm);
  if (type.kind === "readonly") return slotsOf(type.type, cursor);
  if (type.kind === "array" || type.kind === "tuple")
    return new Map(partsOf(type, cursor).map((item, position) => [`[${position}]`, resolver.armsOf(item)]));
  const members = type.kind === "function" ? [] : [...(resolver.objectTypeOf(type)?.membersById.values() ?? [])];
  if (members.some(({ isOfClass }) => isOfClass)) return new Map();
  return new Map(members.map((one) => [one.id, resolver.armsOf(one.isOptional ? withUndefined(one.type) : one.type)]));
}

/** An arm's slots, and those among them that hold only literals, as `kind: "a"` does. */
interface Shape {
  slots: Slots;
  discriminants: [id: string, units: TypeNode[]][];
}

const SHAPES = new WeakMap<ComparisonContext, WeakMap<TypeNode, Shape>>();

function shapeOf(arm: TypeNode, cursor: Cursor): Shape {
  return getOrCreate(
    getOrCreate(SHAPES, cursor.context, () => new WeakMap()),
    arm,
    (): Shape => {
      const isUnit = (one: TypeNode): boolean =>
        isLiteral(one) || isKeyword(one, "undefined") || isKeyword(one, "null") || isEnum(one, cursor);
      const slots = slotsOf(arm, cursor);
      return { slots, discriminants: [...slots].filter(([id, arms]) => !id.startsWith("[") && arms.every(isUnit)) };
    },
  );
}

/** Whether a discriminant tells the compiler which of the two arms an object literal is meant for. */
function areToldApart(first: Shape, second: Shape, cursor: Cursor): boolean {
  const { fingerprints } = cursor.context;
  const takes = (arm: TypeNode, unit: TypeNode): boolean =>
    isTop(arm) || fingerprints.keyOf(arm) === fingerprints.keyOf(unit) || isKeyword(arm, primitiveOf(unit) ?? "");
  const excludes = ({ discriminants }: Shape, { slots }: Shape): boolean =>
    discriminants.some(([id, units]) => slots.get(id)?.every((arm) => !units.some((unit) => takes(arm, unit))));
  return excludes(first, second) || excludes(second, first);
}

export function uniqueArms(arms: TypeNode[], { context }: Cursor): TypeNode[] {
  return [...new Map(arms.map((arm) => [context.fingerprints.keyOf(arm), arm])).values()];
}

type LostContext = "parameters" | "result" | undefined;

function contextLostAmongFunctions(oldArms: TypeNode[], newArms: TypeNode[], cursor: Cursor): LostContext {
  const { fingerprints, resolver } = cursor.context;
  const [oldLists, newLists] = mapPair([oldArms, newArms], (arms) => {
    const functions = arms.map((arm) => resolver.unfoldAll(arm));
    const lists = functions.flatMap((arm) =>
      arm.kind === "function" && !arm.prefix ? [arm.signature.parameters] : [],
    );
    return new Set(lists.map((list) => list.map(({ type }) => fingerprints.keyOf(type)).join()));
  });
  // A function without parameters is no candidate for a callback that has some.
  const countFilled = (lists: Set<string>): number => lists.size - Number(lists.has(""));
  if (countFilled(oldLists) === 1 && countFilled(newLists) > 1) return "parameters";
  const isAmbiguous = oldLists.size === 1 && newLists.size > 1;
  const needsContext = (arm: TypeNode): boolean =>
    resolver.unfoldAll(arm).kind === "function" && holdsLiteralResult(arm, cursor);
  return isAmbiguous && oldArms.some(needsContext) ? "result" : undefined;
}

/**
 * A callback takes no types from a union of functions that disagree on their parameters. Neither does one inside an
 * object or array literal, when the arms that the literal may be meant for disagree on it.
 */
export function contextLostInUnion(
  oldArms: TypeNode[],
  newArms: TypeNode[],
  cursor: Cursor,
  depth: number = 0,
): LostContext {
  if (!(cursor.direction & Direction.In)) return undefined;
  const own = contextLostAmongFunctions(oldArms, newArms, cursor);
  const [oldObjects, newObjects] = mapPair([oldArms, newArms], (arms) => arms.filter((arm) => !primitiveOf(arm)));
  if (own || newObjects.length < 2 || depth === MAX_LITERAL_DEPTH) return own;
  const shapes = mapPair([oldObjects, newObjects], (arms) => arms.map((arm) => shapeOf(arm, cursor)));
  const rivalsOf = (shape: Shape, all: Shape[]): Shape[] =>
    all.filter((other) => other === shape || !areToldApart(shape, other, cursor));
  // Most arms have the same rivals, and so the same answer for a slot.
  const numbers = new Map(shapes.flat().map((shape, number) => [shape, number]));
  const askedIds = new Map<string, Set<string>>();
  const lost = shapes[0].flatMap((shape) => {
    const rivals = mapPair(shapes, (all) => rivalsOf(shape, all));
    if (rivals[1].length <= rivals[0].length) return [];
    const key = rivals.map((list) => list.map((one) => numbers.get(one))).join(" ");
    const asked = getOrCreate(askedIds, key, () => new Set());
    return Array.from(shape.slots, ([id, arms]) => {
      if (asked.has(id) || arms.every(primitiveOf)) return undefined;
      asked.add(id);
      const [oldInner, newInner] = mapPair(rivals, (list) =>
        uniqueArms(
          list.flatMap(({ slots }) => slots.get(id) ?? []),
          cursor,
        ),
      );
      return newInner.length > oldInner.length ? contextLostInUnion(oldInner, newInner, cursor, depth + 1) : undefined;
    });
  });
  return lost.includes("parameters") ? "parameters" : lost.find(Boolean);
}
