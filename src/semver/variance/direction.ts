import { isKeyword, type MappedNode, type Member, type TypeNode } from "../../model/nodes.js";
import { armsOf, mentions } from "../../model/type-queries.js";

/** The directions in which values of a type cross the API, as bits. */
export const Flow = {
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
export type Flows = number;

/** The flows under which consumers supply a type's members, all of them or some. */
export const BUILT: Flows = Flow.In | Flow.PartlyIn | Flow.DeeplyPartlyIn;

/** The flows under which a type's members hold values, and are more than names. */
export const VALUES: Flows = Flow.Out | BUILT;

/** The flows under which a type may not accept less. */
export const SUPPLIED: Flows = BUILT | Flow.Written;

export const ONLY_KEYS: Flows = Flow.Keys | Flow.KeysOut | Flow.KeysIn;

/** The flow of a member of a type that flows this way. */
export function inside(flow: Flows): Flows {
  const kept = flow & (Flow.Both | Flow.DeeplyPartlyIn | Flow.DeeplyWhollyIn | Flow.ResultIn | Flow.ArgumentsOut);
  return kept | (flow & Flow.PartlyIn ? Flow.In : 0) | (flow & ONLY_KEYS ? Flow.Keys : 0);
}

/** The flow of the result of a function that flows this way. No `Partial` reaches that far. */
export function ofResult(flow: Flows): Flows {
  return (inside(flow) & (Flow.Both | Flow.Keys)) | (flow & (BUILT | Flow.ResultIn) ? Flow.In : 0);
}

/** The flow of a parameter of a function that flows this way. */
export function flipped(flow: Flows): Flows {
  return (
    (inside(flow) & Flow.Keys) | (flow & Flow.Out ? Flow.In : 0) | (flow & (BUILT | Flow.ArgumentsOut) ? Flow.Out : 0)
  );
}

/** The flow of a constraint of a function that flows this way. It may be loosened wherever consumers are callers. */
export function ofConstraint(flow: Flows): Flows {
  return flow & Flow.Out ? Flow.In : flipped(flow);
}

/** Subclasses implement an abstract member, and anyone may use one that is public. */
export function ofAbstract({ modifiers }: Member): Flows {
  return modifiers.includes("protected") ? Flow.In : Flow.Both;
}

/** The flow of a type from which only some members are taken. */
export function partly(flow: Flows): Flows {
  return flow & Flow.In ? (flow & ~Flow.In) | Flow.PartlyIn : flow;
}

/** The flow of a type from which members are taken by name, so that a new one goes unnoticed. */
export function picked(flow: Flows): Flows {
  return flow & Flow.KeysOut ? (partly(flow) & ~Flow.KeysOut) | Flow.Keys : partly(flow);
}

/** The flow of the argument of an alias that puts this modifier on the members at every depth. */
export function deeply(optional: MappedNode["optional"], flow: Flows): Flows {
  if (optional === "" || !(flow & BUILT)) return flow;
  return optional === "?" ? (flow & ~BUILT) | Flow.DeeplyPartlyIn : flow | Flow.DeeplyWhollyIn;
}

/** The flow of a type whose optional members must be supplied too, so that any new member is one more to give. */
export function wholly(flow: Flows): Flows {
  return flow & Flow.In ? flow | Flow.KeysOut : flow;
}

/** The flow of `K` in `{ [P in K]: V }`, or of `T` where `K` is `keyof T`. */
export function ofMapped({ constraint, key, optional, rename, type }: MappedNode, flow: Flows): Flows {
  const own = optional === "?" ? partly(flow) : optional === "-?" ? wholly(flow) : flow;
  if (constraint.kind !== "keyof") return flow && ofRecordKeys(own);
  const kept = rename && rename.kind !== "template" ? partly(own) : own;
  // A table of handlers or flags asks for the keys of `T`, and for no value of its types.
  const holdsValues = armsOf(type).some((arm) => mentions(arm.kind === "function" ? arm.signature.returns : arm, key));
  return holdsValues || !(kept & BUILT) ? kept : (kept & ~BUILT) | (kept & Flow.In ? Flow.KeysIn : Flow.Keys);
}

/** The flow of `f` in `ReturnType<typeof f>` and its kin, none of which asks consumers to write `f`. */
export function ofReflected(name: string | undefined, flow: Flows): Flows | undefined {
  if (name === "ReturnType") return Flow.Out | (flow & Flow.In ? Flow.ResultIn : 0);
  if (name === "Parameters") return Flow.Out | (flow & Flow.Out ? Flow.ArgumentsOut : 0);
  return name === "InstanceType" || name === "ConstructorParameters" ? Flow.Out : undefined;
}

/** The flow of `T` in `keyof T`. */
export function ofKeys(flow: Flows): Flows {
  return flow & Flow.Out ? Flow.KeysOut : Flow.Keys;
}

/** The flow of `T` in `T[K]`. As `T[keyof T]` or `T[number]` it gains an arm with each member. */
export function ofIndexed({ object, index }: TypeNode & { kind: "indexed" }, flow: Flows): Flows {
  const isEveryMember = object.kind !== "variable" && (index.kind === "keyof" || isKeyword(index, "number"));
  return partly(flow) | (isEveryMember && flow & Flow.Out ? Flow.KeysOut : 0);
}

/** The flow of `K` in `Record<K, V>`: losing a key removes a member, and gaining one adds a required member. */
export function ofRecordKeys(flow: Flows): Flows {
  return flow & Flow.In ? Flow.Both : Flow.In;
}

export function bitsOf(flow: Flows): Flows[] {
  const bits: Flows[] = [];
  for (let bit = 1; bit <= flow; bit *= 2) if (flow & bit) bits.push(bit);
  return bits;
}
