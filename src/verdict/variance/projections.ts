/**
 * A projection is the part of a type that one use depends on. `Pick`, `Omit`, `T["key"]` and a subtype that overrides
 * members each show only some members. `Partial`, `Required` and `Readonly` replace a modifier. `Extract` and `Exclude`
 * keep only some arms of a union.
 *
 * Directions are recorded for each projection, so that a member is judged only by the uses that show it.
 *
 *     export interface User { id: string; name: string }
 *     export declare function load(): User;
 *     export declare function rename(user: Pick<User, "name">): void;
 *
 * `User` has two projected uses: all of it is `Out`, and `name` alone is `In`. Narrowing `id` is therefore safe, and
 * narrowing `name` breaks the callers of `rename`. With one direction for the whole type, both would be reported as
 * breaking.
 */
import type { MemberKey, ReferenceNode, TypeNode } from "../../model/nodes.js";
import { armsOf, isReference } from "../../model/type-queries.js";
import { unique } from "../../util/collections.js";
import { standardGeneric } from "../standard-generics.js";
import type { Directions } from "./direction.js";

export interface Projection {
  /** Sorted. With `showsOnlyKeys` these are the members that it shows, and otherwise the members that it omits. */
  keys: readonly string[];
  showsOnlyKeys: boolean;
  /** The use sets this modifier itself, as `Partial` does, so a change of it in the declaration does not show. */
  setsOptional: boolean;
  setsReadonly: boolean;
  /** The `Extract`, `Exclude` or `NonNullable` that picks among a union's arms. */
  filter?: ReferenceNode;
}

/** A projection, and the directions in which the members that it shows are used. */
export interface ProjectedUse {
  projection: Projection;
  direction: Directions;
}

/** The type as it is declared. It is compared by identity, so do not copy it. */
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

/** Whether the projection turns a class into a plain object type, which consumers can write as an object literal. */
export function takesApart(projection: Projection): boolean {
  return projection.setsOptional || !showsEveryKey(projection);
}

/**
 * Whether the projection shows a member. Signatures and computed names have no key to test, and always count as shown.
 */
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

/** The projection of the members that none of these shows. Returns undefined if together they show every member. */
export function unseenBy(projections: readonly Projection[]): Projection | undefined {
  const rest = projections.reduce(
    (left, projection) => (projection.showsOnlyKeys ? omitting : picking)(left, projection.keys),
    WHOLE,
  );
  return rest.showsOnlyKeys && rest.keys.length === 0 ? undefined : rest;
}

/** The keys in `"a" | "b"`. Returns undefined unless every arm is a literal. */
export function literalKeysOf(type: TypeNode | undefined): string[] | undefined {
  const arms = type ? armsOf(type) : [];
  const keys = arms.flatMap((arm) => (arm.kind === "literal" ? String(arm.value) : []));
  return keys.length > 0 && keys.length === arms.length ? keys : undefined;
}

/**
 * The projection of `T` in `Pick<T, K>` or a similar standard generic, given the projection of the whole. Returns
 * undefined for other types, and for keys that are not literals.
 */
export function projectionThrough(type: TypeNode, projection: Projection): Projection | undefined {
  if (!isReference(type)) return undefined;
  const { modifiers, keeps, keepsArms } = standardGeneric(type);
  if (modifiers?.optional) return { ...projection, setsOptional: true };
  if (modifiers?.readonly) return { ...projection, setsReadonly: true };
  if (keepsArms) return { ...projection, filter: type };
  const keys = keeps && literalKeysOf(type.typeArguments[1]);
  return keys ? (keeps === "named" ? picking : omitting)(projection, keys) : undefined;
}

/** The combined directions of the uses whose projection passes the test. */
export function directionAmong(
  projectedUses: readonly ProjectedUse[],
  counts: (projection: Projection) => boolean,
): Directions {
  return projectedUses.reduce(
    (directions, { projection, direction }) => (counts(projection) ? directions | direction : directions),
    0,
  );
}
