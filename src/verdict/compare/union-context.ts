/** Whether a union's new arms keep the compiler from typing a callback that consumers write for it. */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { isLiteral, isTop, primitiveOf, unionOf } from "../../model/type-queries.js";
import { getOrCreate, mapPair } from "../../util/collections.js";
import { typeWhenRead } from "../members/resolved-member.js";
import { Direction } from "../variance/direction.js";
import { holdsLiteralResult, isEnum, partsOf, typesCallbacks } from "./contextual.js";
import type { ComparisonContext, Cursor } from "./cursor.js";
import { uniqueArms } from "./union-arms.js";

/** A generic can expand for ever, so only this many literals inside one another are followed into a union's arms. */
const MAX_LITERAL_DEPTH = 8;

/** What a literal of an arm holds: the arms of each member by its id, and of each item by its position. */
type Contents = Map<string, TypeNode[]>;

function contentsOf(arm: TypeNode, cursor: Cursor): Contents {
  const { resolver } = cursor.context;
  const type = resolver.unfoldAll(arm);
  if (type.kind === "readonly") return contentsOf(type.type, cursor);
  if (type.kind === "array" || type.kind === "tuple")
    return new Map(partsOf(type, cursor).map((item, position) => [`[${position}]`, resolver.armsOf(item)]));
  const members = type.kind === "function" ? [] : [...(resolver.objectTypeOf(type)?.membersById.values() ?? [])];
  if (members.some(({ isOfClass }) => isOfClass)) return new Map();
  return new Map(members.map((one) => [one.id, resolver.armsOf(typeWhenRead(one))]));
}

/** An arm's contents, and those among them that hold only literals, as `kind: "a"` does. */
interface Shape {
  contents: Contents;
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
      const contents = contentsOf(arm, cursor);
      return {
        contents,
        discriminants: [...contents].filter(([id, arms]) => !id.startsWith("[") && arms.every(isUnit)),
      };
    },
  );
}

/** Whether a discriminant tells the compiler which of the two arms an object literal is meant for. */
function areToldApart(first: Shape, second: Shape, cursor: Cursor): boolean {
  const { fingerprints } = cursor.context;
  const takes = (arm: TypeNode, unit: TypeNode): boolean =>
    isTop(arm) || fingerprints.keyOf(arm) === fingerprints.keyOf(unit) || isKeyword(arm, primitiveOf(unit) ?? "");
  const excludes = ({ discriminants }: Shape, { contents }: Shape): boolean =>
    discriminants.some(([id, units]) => contents.get(id)?.every((arm) => !units.some((unit) => takes(arm, unit))));
  return excludes(first, second) || excludes(second, first);
}

/** `unknown` means that the search reached its limit. */
type LostContext = "parameters" | "result" | "unknown" | undefined;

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
    resolver.unfoldAll(arm).kind === "function" && holdsLiteralResult(arm, cursor) !== false;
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
  seen: Set<string> = new Set(),
): LostContext {
  if (!(cursor.direction & Direction.In)) return undefined;
  const own = contextLostAmongFunctions(oldArms, newArms, cursor);
  const [oldObjects, newObjects] = mapPair([oldArms, newArms], (arms) => arms.filter((arm) => !primitiveOf(arm)));
  if (own || newObjects.length < 2) return own;
  const unions = mapPair([oldArms, newArms], (arms) => arms.map((arm) => cursor.context.fingerprints.keyOf(arm))).join(
    "\0",
  );
  if (seen.has(unions)) return undefined;
  seen.add(unions);
  if (depth === MAX_LITERAL_DEPTH) return typesCallbacks(unionOf(oldArms), cursor) ? "unknown" : undefined;
  const shapes = mapPair([oldObjects, newObjects], (arms) => arms.map((arm) => shapeOf(arm, cursor)));
  // An arm's rivals are the arms for which a literal of it could also be meant.
  const rivalsOf = (shape: Shape, all: Shape[]): Shape[] =>
    all.filter((other) => other === shape || !areToldApart(shape, other, cursor));
  // Most arms have the same rivals, and so the same answer for a member or item.
  const numbers = new Map(shapes.flat().map((shape, number) => [shape, number]));
  const askedIds = new Map<string, Set<string>>();
  const lost = shapes[0].flatMap((shape) => {
    const rivals = mapPair(shapes, (all) => rivalsOf(shape, all));
    if (rivals[1].length <= rivals[0].length) return [];
    const key = rivals.map((list) => list.map((one) => numbers.get(one))).join(" ");
    const asked = getOrCreate(askedIds, key, () => new Set());
    return Array.from(shape.contents, ([id, arms]) => {
      if (asked.has(id) || arms.every(primitiveOf)) return undefined;
      asked.add(id);
      const [oldInner, newInner] = mapPair(rivals, (list) =>
        uniqueArms(
          list.flatMap(({ contents }) => contents.get(id) ?? []),
          cursor,
        ),
      );
      return newInner.length > oldInner.length
        ? contextLostInUnion(oldInner, newInner, cursor, depth + 1, seen)
        : undefined;
    });
  });
  return lost.includes("parameters") ? "parameters" : lost.find(Boolean);
}
