/**
 * Finds the generic types that the checker would need minutes to relate.
 *
 * To relate `Outer<Middle<Inner<T>>>`, it works out a constraint for each computed type from that of the one inside.
 * Where a union of object types goes in, as an argument or a constraint, each step distributes over all arms of the
 * step before.
 */
import { childrenOf, type TypeNode } from "../../model/nodes.js";
import { contains, isTypeVariable } from "../../model/type-queries.js";
import type { Cursor } from "./cursor.js";
import { isComputed } from "./instantiations.js";
import { mayBeObject } from "./union-arms.js";

/** How many computed types may feed one another in such a type. */
const MAX_CHAIN = 2;

/** Whether it names a union of object types, or is a type parameter that extends one. */
function isUnionOfObjects(type: TypeNode, { context, scope }: Cursor): boolean {
  const named = type.kind === "variable" ? scope.findLast(({ name }) => name === type.name)?.constraint : type;
  if (named?.kind !== "reference" || named.typeArguments.length > 0) return false;
  return context.resolver.armsOf(named).filter(mayBeObject).length > 1;
}

/** The length of the longest chain of computed types in it. In `Keys<Merge<T, U>>["id"]` that is three. */
function chainIn(type: TypeNode, cursor: Cursor): number {
  if (!contains(type, isTypeVariable)) return 0;
  const longest = (types: TypeNode[]): number => types.reduce((most, one) => Math.max(most, chainIn(one, cursor)), 0);
  if (type.kind === "conditional")
    return Math.max(1 + longest([type.check]), longest([type.against, type.whenTrue, type.whenFalse]));
  const isLink = type.kind !== "union" && type.kind !== "intersection" && isComputed(type, cursor);
  return Number(isLink) + longest(childrenOf(type));
}

export function areTooCostly(oldType: TypeNode, newType: TypeNode, cursor: Cursor): boolean {
  const { fingerprints } = cursor.context;
  if (fingerprints.keyOf(oldType) === fingerprints.keyOf(newType)) return false;
  return [oldType, newType].some(
    (type) => contains(type, (inner) => isUnionOfObjects(inner, cursor)) && chainIn(type, cursor) > MAX_CHAIN,
  );
}
