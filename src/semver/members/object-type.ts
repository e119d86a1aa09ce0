/** An object type as a table of members, and how two such tables combine. */
import type { ApiSymbol } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { intersectionOf, withUndefined } from "../../model/type-queries.js";
import { callableType, memberNodesOf, type ResolvedMember } from "./resolved-member.js";

/** An object type's members, inherited ones included. */
export interface ResolvedObjectType {
  slots: Map<string, ResolvedMember>;
  /** The bases and intersected types that only the checker can see into. */
  unresolvedBases: TypeNode[];
  /** The classes with private or protected members that it is an instance of. */
  nominalClasses: ApiSymbol[];
}

export function objectTypeFrom(
  slots: Iterable<ResolvedMember>,
  unresolvedBases: TypeNode[] = [],
  nominalClasses: ApiSymbol[] = [],
): ResolvedObjectType {
  return { slots: new Map(Array.from(slots, (slot) => [slot.id, slot])), unresolvedBases, nominalClasses };
}

export function typeNodeOf({ slots, unresolvedBases }: ResolvedObjectType): TypeNode {
  return intersectionOf([...unresolvedBases, { kind: "object", members: [...slots.values()].flatMap(memberNodesOf) }]);
}

export function asType(body: ResolvedObjectType | TypeNode): TypeNode {
  return "kind" in body ? body : typeNodeOf(body);
}

/** Own members hide inherited ones, but call signatures add up. */
export function inherit(own: ResolvedObjectType, bases: ResolvedObjectType[]): ResolvedObjectType {
  for (const base of bases) {
    for (const [id, slot] of base.slots) {
      const known = own.slots.get(id);
      if (!known) own.slots.set(id, slot);
      else if (!known.isOfClass && (slot.form === "call" || slot.form === "construct"))
        own.slots.set(id, intersectMembers(known, slot));
    }
    own.unresolvedBases.push(...base.unresolvedBases);
    own.nominalClasses.push(...base.nominalClasses);
  }
  return own;
}

export function intersectMembers(a: ResolvedMember, b: ResolvedMember): ResolvedMember {
  if (a.members[0] === b.members[0]) return a;
  const overloads = a.overloads.length > 0 && b.overloads.length > 0 ? [...a.overloads, ...b.overloads] : [];
  const read = (slot: ResolvedMember): TypeNode => (slot.isOptional ? withUndefined(slot.type) : slot.type);
  return {
    ...a,
    overloads,
    type: overloads.length > 0 ? callableType(overloads) : intersectionOf([read(a), read(b)]),
    isOptional: a.isOptional && b.isOptional,
    isReadonly: a.isReadonly && b.isReadonly,
    members: [...a.members, ...b.members],
    owner: undefined,
  };
}
