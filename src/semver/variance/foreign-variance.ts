/** How the generics of the default libs and of other packages pass a flow on to their arguments. */
import type { ReferenceNode, TypeNode } from "../../model/nodes.js";
import { flipped, Flow, type Flows, inside, ofRecordKeys, partly, picked, wholly } from "./direction.js";
import { ANY } from "../../model/type-queries.js";
import type { Oracle } from "../checker/assignability.js";
import { propertyMember } from "../members/resolved-member.js";

type Variance = (flow: Flows) => Flows;

const same: Variance = (flow) => flow;
const keys: Variance = () => Flow.Keys;
const both: Variance = (flow) => held(flow) | flipped(flow);

/** An assignment and a deep `Partial` reach the items of an array, and are not taken to enter any other container. */
const held: Variance = (flow) =>
  (flow & ~(Flow.Written | Flow.DeeplyPartlyIn)) | (flow & Flow.DeeplyPartlyIn ? Flow.In : 0);

const NAMES_BY_VARIANCE: [names: string, ...parameters: Variance[]][] = [
  ["Array ReadonlyArray Readonly NonNullable", same],
  ["Partial", partly],
  ["Required", wholly],
  ["Pick", picked, ofRecordKeys],
  ["Omit", same, (flow) => flipped(ofRecordKeys(flow))],
  ["Record", ofRecordKeys, inside],
  ["Exclude", same, flipped],
  ["Extract", same, keys],
  ["Parameters ConstructorParameters ThisType", flipped],
  ["Generator AsyncGenerator Iterator AsyncIterator IterableIterator AsyncIterableIterator", held, held, flipped],
  ["WeakMap WeakSet FinalizationRegistry QueuingStrategy Transformer TransformStream UnderlyingSink", flipped],
  ["WritableStream WritableStreamDefaultWriter ReadableStreamDefaultController", flipped],
  ["TransformStreamDefaultController", flipped],
  ["ReadableWritablePair", held, flipped],
  ["PromiseWithResolvers", both],
];

const VARIANCES = new Map(
  NAMES_BY_VARIANCE.flatMap(([names, ...parameters]) => names.split(" ").map((name) => [name, parameters] as const)),
);

/** The rest, such as `Promise` and `Map`, hold what they are given. */
export function ofGlobalArgument(name: string, index: number, flow: Flows): Flows {
  return (VARIANCES.get(name)?.[index] ?? held)(flow);
}

function objectWith(...keys: string[]): TypeNode {
  return { kind: "object", members: keys.map((key) => propertyMember(key, ANY)) };
}

const [EMPTY, GENERAL, SPECIFIC] = [objectWith(), objectWith("a"), objectWith("a", "b")];

/** Another package's generic is measured by trying it with a subtype and its supertype. */
export function ofExternalArgument(type: ReferenceNode, index: number, flow: Flows, oracle: Oracle): Flows {
  const [specific, general] = [SPECIFIC, GENERAL].map((argument): TypeNode => ({
    ...type,
    kind: "reference",
    typeArguments: type.typeArguments.map((_, at) => (at === index ? argument : ANY)),
  })) as [TypeNode, TypeNode];
  const relation = oracle.relate(specific, general, []);
  if (relation === undefined || relation.isUnresolved) return both(flow);
  if (!relation.oldFitsNew) return relation.newFitsOld ? flipped(flow) : both(flow);
  if (!relation.newFitsOld) return held(flow);
  // What only methods take fits both ways. So does `any`, `unknown` or `never`, which a computed type may give here.
  const isBlank = [oracle.relate(EMPTY, specific, []), oracle.relate(specific, GENERAL, [])].some(
    (one) => one?.oldFitsNew,
  );
  return isBlank ? held(flow) : both(flow);
}
