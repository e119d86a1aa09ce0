/** An object type as a table of members, and how two such tables combine. */
import type { Entity } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { intersectionOf, withUndefined } from "../../model/type-queries.js";
import { callableType, membersOfSlot, type Slot } from "./resolved-member.js";

/** An object type's members, inherited ones included. */
export interface Shape {
  slots: Map<string, Slot>;
  /** The bases and intersected types that only the checker can see into. */
  opaque: TypeNode[];
  /** The classes with private or protected members that it is an instance of. */
  brands: Entity[];
}

export function shapeFrom(slots: Iterable<Slot>, opaque: TypeNode[] = [], brands: Entity[] = []): Shape {
  return { slots: new Map(Array.from(slots, (slot) => [slot.id, slot])), opaque, brands };
}

export function typeOfShape({ slots, opaque }: Shape): TypeNode {
  return intersectionOf([...opaque, { kind: "object", members: [...slots.values()].flatMap(membersOfSlot) }]);
}

export function asType(body: Shape | TypeNode): TypeNode {
  return "kind" in body ? body : typeOfShape(body);
}

/** Own members hide inherited ones, but call signatures add up. */
export function inherit(own: Shape, bases: Shape[]): Shape {
  for (const base of bases) {
    for (const [id, slot] of base.slots) {
      const known = own.slots.get(id);
      if (!known) own.slots.set(id, slot);
      else if (!known.isOfClass && (slot.form === "call" || slot.form === "construct"))
        own.slots.set(id, intersectSlots(known, slot));
    }
    own.opaque.push(...base.opaque);
    own.brands.push(...base.brands);
  }
  return own;
}

export function intersectSlots(a: Slot, b: Slot): Slot {
  if (a.members[0] === b.members[0]) return a;
  const overloads = a.overloads.length > 0 && b.overloads.length > 0 ? [...a.overloads, ...b.overloads] : [];
  const read = (slot: Slot): TypeNode => (slot.isOptional ? withUndefined(slot.type) : slot.type);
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
