/**
 * The directions in which values cross the API, and how each kind of type passes a direction on to the types inside it.
 *
 * Whether a change breaks consumers depends on who makes the values. `Out` is a covariant position: the package hands
 * the value out, so its type may become narrower but not wider. `In` is a contravariant position: consumers supply the
 * value, so its type may become wider but not narrower. `Both` is invariant. Members and results keep the direction of
 * the type around them, and parameters reverse it.
 *
 *     export declare function watch(options: Options, listener: (change: Change) => Reply): Watcher;
 *
 * `watch` is `Out`, and so is its result `Watcher`. Its parameters are `In`, and so is `Reply`, which the consumer's
 * listener returns. `Change` is reversed twice and is `Out`. A new required member therefore breaks consumers in
 * `Options` and `Reply`, but not in `Watcher` or `Change`.
 *
 * The other bits describe uses that depend on only a part of a type. With `Partial<Options>` above, `Options` would be
 * `PartlyIn`: a new required member would break nobody, but a narrower member type still would.
 */
import { isKeyword, type MappedNode, type TypeNode } from "../../model/nodes.js";
import { armsOf, mentions } from "../../model/type-queries.js";

/** The directions in which values of a type cross the API, as bits. */
export const Direction = {
  /** The package hands it out: a covariant position. */
  Out: 1,
  /** Consumers supply it: a contravariant position. */
  In: 2,
  /** Consumers supply some of its members, as through `Partial`. */
  PartlyIn: 4,
  /** Only the names of its members matter. */
  Keys: 8,
  /** The package hands out the names of its members, as a union. */
  KeysOut: 16,
  /** Consumers supply the optional members too, as through `Required`. */
  WhollyIn: 32,
  /** Consumers assign it, as to a writable field, but do not build the objects that they assign. */
  Written: 64,
  /** Consumers supply some of its members, and some of theirs in turn, as through a deep `Partial`. */
  DeeplyPartlyIn: 128,
  /** Consumers supply what the function returns, as through `ReturnType`, and do not write the function. */
  ResultIn: 256,
  /** The package hands out the function's arguments, as through `Parameters`. */
  ArgumentsOut: 512,
  /** Consumers supply a value of another type for each required member, as for `{ [K in keyof T]: boolean }`. */
  KeysIn: 1024,
  /** Consumers supply the optional members too, at every depth, as through a deep `Required`. */
  DeeplyWhollyIn: 2048,
  /** Consumers assign to its writable properties, as to those that an augmentation adds to `Window`. */
  FieldsWritten: 4096,
  Both: 3,
} as const;
/** Any combination of the bits of `Direction`. Zero means that no direction is known. */
export type Directions = number;

/** The directions in which consumers supply all or some of a type's members. */
export const MEMBERS_SUPPLIED: Directions = Direction.In | Direction.PartlyIn | Direction.DeeplyPartlyIn;

/** The directions in which the types of the members matter, and not only their names. */
export const MEMBER_TYPES_MATTER: Directions = Direction.Out | MEMBERS_SUPPLIED;

/** The directions in which it breaks consumers when a type accepts fewer values. */
export const SUPPLIED_OR_ASSIGNED: Directions = MEMBERS_SUPPLIED | Direction.Written;

/** The directions in which consumers' code covers every key, so that even a new optional member breaks it. */
export const EVERY_KEY: Directions = Direction.KeysOut | Direction.WhollyIn;

/** The directions in which the package hands consumers something: a value, the keys to cover, or arguments. */
export const RECEIVED: Directions = Direction.Out | EVERY_KEY | Direction.ArgumentsOut;

/** The directions in which only the names of the members matter. */
export const ONLY_KEYS: Directions = Direction.Keys | EVERY_KEY | Direction.KeysIn;

/** The direction that an object type passes on to all that it holds. A member of `Partial<T>` is supplied in full. */
export function directionOfContent(direction: Directions): Directions {
  const kept =
    direction &
    (Direction.Both |
      Direction.DeeplyPartlyIn |
      Direction.DeeplyWhollyIn |
      Direction.ResultIn |
      Direction.ArgumentsOut);
  return kept | (direction & Direction.PartlyIn ? Direction.In : 0) | (direction & ONLY_KEYS ? Direction.Keys : 0);
}

/** The direction of a function's result, given that of the function. Even a deep `Partial` leaves a result complete. */
export function directionOfResult(direction: Directions): Directions {
  return (
    (directionOfContent(direction) & (Direction.Both | Direction.Keys)) |
    (direction & (MEMBERS_SUPPLIED | Direction.ResultIn) ? Direction.In : 0)
  );
}

/** The direction of a parameter, which is the reverse of the function's. */
export function directionOfParameter(direction: Directions): Directions {
  return (
    (directionOfContent(direction) & Direction.Keys) |
    (direction & Direction.Out ? Direction.In : 0) |
    (direction & (MEMBERS_SUPPLIED | Direction.ArgumentsOut) ? Direction.Out : 0)
  );
}

/**
 * The direction of a type parameter's constraint. Where consumers call the function it is `In`, so it may be loosened.
 */
export function directionOfConstraint(direction: Directions): Directions {
  return direction & Direction.Out ? Direction.In : directionOfParameter(direction);
}

/** The direction of `T` in `Partial<T>`, and wherever else consumers supply only some of its members. */
export function underPartial(direction: Directions): Directions {
  return direction & Direction.In ? (direction & ~Direction.In) | Direction.PartlyIn : direction;
}

/** The direction of `T` in `Pick<T, K>`. The members are chosen by name, so a new one affects nobody. */
export function underPick(direction: Directions): Directions {
  return direction & EVERY_KEY ? (underPartial(direction) & ~EVERY_KEY) | Direction.Keys : underPartial(direction);
}

/** The direction of `T` in an alias such as `DeepPartial<T>`, which applies `?` or `-?` at every depth. */
export function underDeepModifier(optional: MappedNode["optional"], direction: Directions): Directions {
  if (optional === "" || !(direction & MEMBERS_SUPPLIED)) return direction;
  return optional === "?"
    ? (direction & ~MEMBERS_SUPPLIED) | Direction.DeeplyPartlyIn
    : direction | Direction.DeeplyWhollyIn;
}

/** The direction of `T` in `Required<T>`. Consumers must supply even a new optional member. */
export function underRequired(direction: Directions): Directions {
  return direction & Direction.In ? direction | Direction.WhollyIn : direction;
}

/** The direction of `K` in `{ [P in K]: V }`, or of `T` where `K` is `keyof T`. */
export function directionOfMapped(
  { constraint, key, optional, rename, type }: MappedNode,
  direction: Directions,
): Directions {
  const own = optional === "?" ? underPartial(direction) : optional === "-?" ? underRequired(direction) : direction;
  if (constraint.kind !== "keyof") return direction && directionOfRecordKeys(own);
  const kept = rename && rename.kind !== "template" ? underPartial(own) : own;
  // For `{ [K in keyof T]: boolean }` or a table of handlers, consumers supply the keys of `T` but none of its values.
  const usesMemberTypes = armsOf(type).some((arm) =>
    mentions(arm.kind === "function" ? arm.signature.returns : arm, key),
  );
  return usesMemberTypes || !(kept & MEMBERS_SUPPLIED)
    ? kept
    : (kept & ~MEMBERS_SUPPLIED) | (kept & Direction.In ? Direction.KeysIn : Direction.Keys);
}

/**
 * The direction of `T` in a covariant container such as `Promise<T>`. Unlike an array, it does not pass on `Written`,
 * and a deep `Partial` is assumed to stop at it.
 */
export function directionOfElement(direction: Directions): Directions {
  const kept = direction & ~(Direction.Written | Direction.DeeplyPartlyIn);
  return kept | (direction & Direction.DeeplyPartlyIn ? Direction.In : 0);
}

/** The direction of a type argument that its generic both gives and takes. */
export function directionOfInvariant(direction: Directions): Directions {
  return directionOfElement(direction) | directionOfParameter(direction);
}

/** The direction of `T` in `keyof T`. */
export function directionOfKeys(direction: Directions): Directions {
  return direction & Direction.Out ? Direction.KeysOut : Direction.Keys;
}

/** The direction of `T` in `T[K]`. `T[keyof T]` and `T[number]` are unions that grow with each new member of `T`. */
export function directionOfIndexed(
  { object, index }: TypeNode & { kind: "indexed" },
  direction: Directions,
): Directions {
  const isEveryMember = object.kind !== "variable" && (index.kind === "keyof" || isKeyword(index, "number"));
  return underPartial(direction) | (isEveryMember && direction & Direction.Out ? Direction.KeysOut : 0);
}

/** The direction of `K` in `Record<K, V>`. Losing a key removes a member, and gaining one adds a required member. */
export function directionOfRecordKeys(direction: Directions): Directions {
  return direction & Direction.In ? Direction.Both : Direction.In;
}

/** Splits a combination of directions into single ones. */
export function bitsOf(direction: Directions): Directions[] {
  const bits: Directions[] = [];
  for (let bit = 1; bit <= direction; bit *= 2) if (direction & bit) bits.push(bit);
  return bits;
}
