/** Intersections that the compiler reduces to `never`, as it does `{ kind: "a" } & { kind: "b" }`. */
import { keyword, type TypeNode } from "../../model/nodes.js";
import { hasWildcard } from "../../model/type-queries.js";
import type { TypeResolver } from "../members/type-resolver.js";
import type { Cursor } from "./cursor.js";
import { createFinding, type Finding } from "./finding.js";

const NEVER = keyword("never");

/** Whether it is an intersection whose parts share a member, or may. The resolver lists its members all the same. */
export function mayReduce(type: TypeNode, resolver: TypeResolver): boolean {
  if (resolver.unfoldAll(type).kind !== "intersection") return false;
  const object = resolver.objectTypeOf(type);
  if (!object || object.unresolvedBases.length > 0 || object.nominalClasses.length > 0) return true;
  return [...object.membersById.values()].some((member) => member.type.kind === "intersection");
}

/** Returns undefined unless the new type is such an intersection, and the old one had values. */
export function compareReduced(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Finding[] | undefined {
  const { assignability, resolver } = cursor.context;
  if (!mayReduce(newType, resolver) || hasWildcard(oldType) || hasWildcard(newType)) return undefined;
  if (!assignability.relate(newType, NEVER, cursor.scope)?.oldFitsNew) return undefined;
  if (assignability.wasAssignable(oldType, NEVER, cursor.scope) !== false) return undefined;
  const detail = "its parts contradict each other, so it is `never`";
  return [createFinding("type-changed", cursor, { detail, exception: "reduced-to-never" })];
}
