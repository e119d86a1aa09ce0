/** An object type as a table of members, and how two such tables combine. */
import type { ApiSymbol } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { intersectionOf } from "../../model/type-queries.js";
import { callableType, memberNodesOf, type ResolvedMember, typeWhenRead } from "./resolved-member.js";

/** An object type's members, inherited ones included. */
export interface ResolvedObjectType {
  membersById: Map<string, ResolvedMember>;
  /** The bases and intersected types whose members we cannot list, such as another package's. */
  unresolvedBases: TypeNode[];
  /** The classes with private or protected members that it is an instance of. */
  nominalClasses: ApiSymbol[];
}

export function objectTypeFrom(
  members: Iterable<ResolvedMember>,
  unresolvedBases: TypeNode[] = [],
  nominalClasses: ApiSymbol[] = [],
): ResolvedObjectType {
  const membersById = new Map<string, ResolvedMember>();
  for (const member of members) membersById.set(member.id, member);
  return { membersById, unresolvedBases, nominalClasses };
}

export function typeNodeOf({ membersById: members, unresolvedBases }: ResolvedObjectType): TypeNode {
  return intersectionOf([
    ...unresolvedBases,
    { kind: "object", members: [...members.values()].flatMap(memberNodesOf) },
  ]);
}

export function asType(body: ResolvedObjectType | TypeNode): TypeNode {
  return "kind" in body ? body : typeNodeOf(body);
}

/**
 * Adds the members of the bases to `own`, in place. Own members override them, but outside a class the call and
 * construct signatures add up. With `addsUp` all members do, as in an intersection.
 */
export function inherit(own: ResolvedObjectType, bases: ResolvedObjectType[], addsUp = false): ResolvedObjectType {
  for (const base of bases) {
    for (const [id, member] of base.membersById) {
      const known = own.membersById.get(id);
      if (!known) own.membersById.set(id, member);
      else if (addsUp || (!known.isOfClass && (member.form === "call" || member.form === "construct")))
        own.membersById.set(id, intersectMembers(known, member));
    }
    own.unresolvedBases.push(...base.unresolvedBases);
    own.nominalClasses.push(...base.nominalClasses);
  }
  return own;
}

/** The member of `A & B`, given the member of that name in each. */
function intersectMembers(a: ResolvedMember, b: ResolvedMember): ResolvedMember {
  if (a.members[0] === b.members[0]) return a;
  const overloads = a.overloads.length > 0 && b.overloads.length > 0 ? [...a.overloads, ...b.overloads] : [];
  const type = overloads.length > 0 ? callableType(overloads) : intersectionOf([typeWhenRead(a), typeWhenRead(b)]);
  const setterType =
    (a.setterType ?? b.setterType) && intersectionOf([a, b].map((one) => one.setterType ?? typeWhenRead(one)));
  return a.with(
    { isOptional: a.isOptional && b.isOptional, isReadonly: a.isReadonly && b.isReadonly, owner: undefined },
    { overloads, type, setterType, members: [...a.members, ...b.members] },
  );
}
