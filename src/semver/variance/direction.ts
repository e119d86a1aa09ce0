import { isKeyword, type MappedNode, type Member, type TypeNode } from "../../model/nodes.js";
import { armsOf, mentions } from "../../model/type-queries.js";

/** The directions in which values of a type cross the API, as bits. */
export const Direction = {
  /** The package hands it out. */
  Out: 1,
  /** Consumers supply it. */
  In: 2,
  /** Consumers supply some of its members, as through `Partial`. */
  PartlyIn: 4,
  /** Only the names of its members matter. */
  Keys: 8,
  /** The package hands out the names of its members, as a union. */
  KeysOut: 16,
  /** Consumers assign it as a whole, as to a field, and what is inside comes from the package. */
  Written: 32,
  /** Consumers supply some of its members, and some of theirs in turn, as through a deep `Partial`. */
  DeeplyPartlyIn: 64,
  /** Consumers supply what the function returns, as through `ReturnType`, and do not write the function. */
  ResultIn: 128,
  /** The package hands out the function's arguments, as through `Parameters`. */
  ArgumentsOut: 256,
  /** Consumers supply a value of another type for each required member. */
  KeysIn: 512,
  /** Consumers supply the optional members too, at every depth, as through a deep `Required`. */
  DeeplyWhollyIn: 1024,
  Both: 3,
} as const;
export type Directions = number;

/** The flows under which consumers supply a type's members, all of them or some. */
export const MEMBERS_SUPPLIED: Directions = Direction.In | Direction.PartlyIn | Direction.DeeplyPartlyIn;

/** The flows under which a type's members hold values, and are more than names. */
export const MEMBER_TYPES_MATTER: Directions = Direction.Out | MEMBERS_SUPPLIED;

/** The flows under which a type may not accept less. */
export const SUPPLIED_OR_ASSIGNED: Directions = MEMBERS_SUPPLIED | Direction.Written;

export const ONLY_KEYS: Directions = Direction.Keys | Direction.KeysOut | Direction.KeysIn;

/** The flow of a member of a type that flows this way. */
export function directionOfMember(direction: Directions): Directions {
  const kept =
    direction &
    (Direction.Both |
      Direction.DeeplyPartlyIn |
      Direction.DeeplyWhollyIn |
      Direction.ResultIn |
      Direction.ArgumentsOut);
  return kept | (direction & Direction.PartlyIn ? Direction.In : 0) | (direction & ONLY_KEYS ? Direction.Keys : 0);
}

/** The flow of the result of a function that flows this way. No `Partial` reaches that far. */
export function directionOfResult(direction: Directions): Directions {
  return (
    (directionOfMember(direction) & (Direction.Both | Direction.Keys)) |
    (direction & (MEMBERS_SUPPLIED | Direction.ResultIn) ? Direction.In : 0)
  );
}

/** The flow of a parameter of a function that flows this way. */
export function directionOfParameter(direction: Directions): Directions {
  return (
    (directionOfMember(direction) & Direction.Keys) |
    (direction & Direction.Out ? Direction.In : 0) |
    (direction & (MEMBERS_SUPPLIED | Direction.ArgumentsOut) ? Direction.Out : 0)
  );
}

/** The flow of a constraint of a function that flows this way. It may be loosened wherever consumers are callers. */
export function directionOfConstraint(direction: Directions): Directions {
  return direction & Direction.Out ? Direction.In : directionOfParameter(direction);
}

/** Subclasses implement an abstract member, and anyone may use one that is public. */
export function directionOfAbstract({ modifiers }: Member): Directions {
  return modifiers.includes("protected") ? Direction.In : Direction.Both;
}

/** The flow of a type from which only some members are taken. */
export function underPartial(direction: Directions): Directions {
  return direction & Direction.In ? (direction & ~Direction.In) | Direction.PartlyIn : direction;
}

/** The flow of a type from which members are taken by name, so that a new one goes unnoticed. */
export function underPick(direction: Directions): Directions {
  return direction & Direction.KeysOut
    ? (underPartial(direction) & ~Direction.KeysOut) | Direction.Keys
    : underPartial(direction);
}

/** The flow of the argument of an alias that puts this modifier on the members at every depth. */
export function underDeepModifier(optional: MappedNode["optional"], direction: Directions): Directions {
  if (optional === "" || !(direction & MEMBERS_SUPPLIED)) return direction;
  return optional === "?"
    ? (direction & ~MEMBERS_SUPPLIED) | Direction.DeeplyPartlyIn
    : direction | Direction.DeeplyWhollyIn;
}

/** The flow of a type whose optional members must be supplied too, so that any new member is one more to give. */
export function underRequired(direction: Directions): Directions {
  return direction & Direction.In ? direction | Direction.KeysOut : direction;
}

/** The flow of `K` in `{ [P in K]: V }`, or of `T` where `K` is `keyof T`. */
export function directionOfMapped(
  { constraint, key, optional, rename, type }: MappedNode,
  direction: Directions,
): Directions {
  const own = optional === "?" ? underPartial(direction) : optional === "-?" ? underRequired(direction) : direction;
  if (constraint.kind !== "keyof") return direction && directionOfRecordKeys(own);
  const kept = rename && rename.kind !== "template" ? underPartial(own) : own;
  // A table of handlers or flags asks for the keys of `T`, and for no value of its types.
  const holdsValues = armsOf(type).some((arm) => mentions(arm.kind === "function" ? arm.signature.returns : arm, key));
  return holdsValues || !(kept & MEMBERS_SUPPLIED)
    ? kept
    : (kept & ~MEMBERS_SUPPLIED) | (kept & Direction.In ? Direction.KeysIn : Direction.Keys);
}

/** The flow of `f` in `ReturnType<typeof f>` and its kin, none of which asks consumers to write `f`. */
export function directionOfReflected(name: string | undefined, direction: Directions): Directions | undefined {
  if (name === "ReturnType") return Direction.Out | (direction & Direction.In ? Direction.ResultIn : 0);
  if (name === "Parameters") return Direction.Out | (direction & Direction.Out ? Direction.ArgumentsOut : 0);
  return name === "InstanceType" || name === "ConstructorParameters" ? Direction.Out : undefined;
}

/** The flow of `T` in `keyof T`. */
export function directionOfKeys(direction: Directions): Directions {
  return direction & Direction.Out ? Direction.KeysOut : Direction.Keys;
}

/** The flow of `T` in `T[K]`. As `T[keyof T]` or `T[number]` it gains an arm with each member. */
export function directionOfIndexed(
  { object, index }: TypeNode & { kind: "indexed" },
  direction: Directions,
): Directions {
  const isEveryMember = object.kind !== "variable" && (index.kind === "keyof" || isKeyword(index, "number"));
  return underPartial(direction) | (isEveryMember && direction & Direction.Out ? Direction.KeysOut : 0);
}

/** The flow of `K` in `Record<K, V>`: losing a key removes a member, and gaining one adds a required member. */
export function directionOfRecordKeys(direction: Directions): Directions {
  return direction & Direction.In ? Direction.Both : Direction.In;
}

export function bitsOf(direction: Directions): Directions[] {
  const bits: Directions[] = [];
  for (let bit = 1; bit <= direction; bit *= 2) if (direction & bit) bits.push(bit);
  return bits;
}
