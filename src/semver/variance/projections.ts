/** What a use sees of an object type, when it goes through `Pick`, `Omit`, `Required`, a lookup or an heir. */
import type { MemberKey, ReferenceNode, TypeNode } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import type { Directions } from "./direction.js";
import { armsOf, globalName, isReference } from "../../model/type-queries.js";

export interface Projection {
  /** Sorted. They are all that it shows, or all that it hides. */
  keys: readonly string[];
  showsOnlyKeys: boolean;
  /** The use has its own say on this modifier, whatever the declaration's is. */
  setsOptional: boolean;
  setsReadonly: boolean;
  /** The `Extract`, `Exclude` or `NonNullable` that picks among a union's arms. */
  filter?: ReferenceNode;
}

/** A view, and the directions in which what it shows is used. */
export interface ProjectedUse {
  projection: Projection;
  direction: Directions;
}

export const WHOLE: Projection = { keys: [], showsOnlyKeys: false, setsOptional: false, setsReadonly: false };

export function idOfProjection(projection: Projection, keyOf: (type: TypeNode) => string): string {
  const { keys, showsOnlyKeys, setsOptional, setsReadonly, filter } = projection;
  return projection === WHOLE
    ? ""
    : JSON.stringify([keys, showsOnlyKeys, setsOptional, setsReadonly, filter && keyOf(filter)]);
}

export function showsEveryKey({ keys, showsOnlyKeys }: Projection): boolean {
  return keys.length === 0 && !showsOnlyKeys;
}

/** Through such a view a class is a plain object type, which consumers build with methods of their own. */
export function takesApart(projection: Projection): boolean {
  return projection.setsOptional || !showsEveryKey(projection);
}

/** A signature or a computed name may stand behind any key. */
export function shows({ keys, showsOnlyKeys }: Projection, key: MemberKey): boolean {
  return typeof key === "object" || key === "" || keys.includes(String(key)) === showsOnlyKeys;
}

export function picking(projection: Projection, keys: readonly string[]): Projection {
  return { ...projection, keys: keys.filter((key) => shows(projection, key)).sort(), showsOnlyKeys: true };
}

export function omitting(projection: Projection, keys: readonly string[]): Projection {
  if (keys.length === 0) return projection;
  const rest = projection.showsOnlyKeys
    ? projection.keys.filter((key) => !keys.includes(key))
    : unique([...projection.keys, ...keys]);
  return { ...projection, keys: rest.sort() };
}

/** The members that none of the views shows. Nothing when there can be none. */
export function unseenBy(projections: readonly Projection[]): Projection | undefined {
  const rest = projections.reduce(
    (left, projection) => (projection.showsOnlyKeys ? omitting : picking)(left, projection.keys),
    WHOLE,
  );
  return rest.showsOnlyKeys && rest.keys.length === 0 ? undefined : rest;
}

export function literalKeysOf(type: TypeNode | undefined): string[] | undefined {
  const arms = type ? armsOf(type) : [];
  const keys = arms.flatMap((arm) => (arm.kind === "literal" ? String(arm.value) : []));
  return keys.length > 0 && keys.length === arms.length ? keys : undefined;
}

/** The view of a standard generic's first argument, when it is known to keep that argument's members apart. */
export function projectionThrough(type: TypeNode, projection: Projection): Projection | undefined {
  const name = globalName(type);
  if (name === "Partial" || name === "Required") return { ...projection, setsOptional: true };
  if (name === "Readonly") return { ...projection, setsReadonly: true };
  if (["Extract", "Exclude", "NonNullable"].includes(name ?? "") && isReference(type))
    return { ...projection, filter: type };
  const keys = (name === "Pick" || name === "Omit") && isReference(type) && literalKeysOf(type.typeArguments[1]);
  return keys ? (name === "Pick" ? picking : omitting)(projection, keys) : undefined;
}

export function directionAmong(
  projectedUses: readonly ProjectedUse[],
  counts: (projection: Projection) => boolean,
): Directions {
  return projectedUses.reduce(
    (directions, { projection, direction }) => (counts(projection) ? directions | direction : directions),
    0,
  );
}
