import { isKeyword, type TypeNode } from "../surface/nodes.js";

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
  Both: 3,
} as const;
export type Flows = number;

/** The flows under which a type may not accept less. */
export const SUPPLIED: Flows = Flow.In | Flow.PartlyIn | Flow.Written;

const ONLY_KEYS: Flows = Flow.Keys | Flow.KeysOut;

/** The flow of a member of a type that flows this way. */
export function inside(flow: Flows): Flows {
  return (flow & Flow.Both) | (flow & Flow.PartlyIn ? Flow.In : 0) | (flow & ONLY_KEYS ? Flow.Keys : 0);
}

/** The flow of a parameter of a function that flows this way. */
export function flipped(flow: Flows): Flows {
  const inner = inside(flow);
  return (inner & Flow.Keys) | (inner & Flow.Out ? Flow.In : 0) | (inner & Flow.In ? Flow.Out : 0);
}

/** The flow of a constraint of a function that flows this way. It may be loosened wherever consumers are callers. */
export function ofConstraint(flow: Flows): Flows {
  return flow & Flow.Out ? Flow.In : flipped(flow);
}

/** The flow of a type from which only some members are taken. */
export function partly(flow: Flows): Flows {
  return flow & Flow.In ? (flow & ~Flow.In) | Flow.PartlyIn : flow;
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

const same = (flow: Flows): Flows => flow;
const keys = (): Flows => Flow.Keys;

const STANDARD_VARIANCE = new Map<string, ((flow: Flows) => Flows)[]>([
  ["Partial", [partly]],
  ["Pick", [partly, keys]],
  ["Omit", [same, keys]],
  ["Record", [ofRecordKeys, inside]],
  ["Exclude", [same, flipped]],
  ["Extract", [same, keys]],
  ["Parameters", [flipped]],
  ["ConstructorParameters", [flipped]],
  ["ThisType", [flipped]],
  ["Generator", [same, same, flipped]],
  ["AsyncGenerator", [same, same, flipped]],
]);

/** The flow of an argument of a global generic. The rest, such as `Promise` and `Map`, pass their own on. */
export function ofGlobalArgument(name: string, index: number, flow: Flows): Flows {
  return (STANDARD_VARIANCE.get(name)?.[index] ?? same)(flow);
}
