/** How the generics of the default libs and of other packages pass a flow on to their arguments. */
import type { ReferenceNode, TypeNode } from "../../model/nodes.js";
import {
  directionOfParameter,
  Direction,
  type Directions,
  directionOfMember,
  directionOfRecordKeys,
  underPartial,
  underPick,
  underRequired,
} from "./direction.js";
import { ANY } from "../../model/type-queries.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import { propertyMember } from "../../model/member-builders.js";

type Variance = (direction: Directions) => Directions;

const same: Variance = (direction) => direction;
const keys: Variance = () => Direction.Keys;
const both: Variance = (direction) => directionOfElement(direction) | directionOfParameter(direction);

/** An assignment and a deep `Partial` reach the items of an array, and are not taken to enter any other container. */
const directionOfElement: Variance = (direction) =>
  (direction & ~(Direction.Written | Direction.DeeplyPartlyIn)) |
  (direction & Direction.DeeplyPartlyIn ? Direction.In : 0);

const NAMES_BY_VARIANCE: [names: string, ...parameters: Variance[]][] = [
  ["Array ReadonlyArray Readonly NonNullable", same],
  ["Partial", underPartial],
  ["Required", underRequired],
  ["Pick", underPick, directionOfRecordKeys],
  ["Omit", same, (direction) => directionOfParameter(directionOfRecordKeys(direction))],
  ["Record", directionOfRecordKeys, directionOfMember],
  ["Exclude", same, directionOfParameter],
  ["Extract", same, keys],
  ["Parameters ConstructorParameters ThisType", directionOfParameter],
  [
    "Generator AsyncGenerator Iterator AsyncIterator IterableIterator AsyncIterableIterator",
    directionOfElement,
    directionOfElement,
    directionOfParameter,
  ],
  [
    "WeakMap WeakSet FinalizationRegistry QueuingStrategy Transformer TransformStream UnderlyingSink",
    directionOfParameter,
  ],
  ["WritableStream WritableStreamDefaultWriter ReadableStreamDefaultController", directionOfParameter],
  ["TransformStreamDefaultController", directionOfParameter],
  ["ReadableWritablePair", directionOfElement, directionOfParameter],
  ["PromiseWithResolvers", both],
];

const VARIANCES = new Map(
  NAMES_BY_VARIANCE.flatMap(([names, ...parameters]) => names.split(" ").map((name) => [name, parameters] as const)),
);

/** The rest, such as `Promise` and `Map`, hold what they are given. */
export function directionOfGlobalArgument(name: string, index: number, direction: Directions): Directions {
  return (VARIANCES.get(name)?.[index] ?? directionOfElement)(direction);
}

function objectWith(...keys: string[]): TypeNode {
  return { kind: "object", members: keys.map((key) => propertyMember(key, ANY)) };
}

const [EMPTY, GENERAL, SPECIFIC] = [objectWith(), objectWith("a"), objectWith("a", "b")];

/** Another package's generic is measured by trying it with a subtype and its supertype. */
export function directionOfExternalArgument(
  type: ReferenceNode,
  index: number,
  direction: Directions,
  assignability: AssignabilityChecker,
): Directions {
  const [specific, general] = [SPECIFIC, GENERAL].map((argument): TypeNode => ({
    ...type,
    kind: "reference",
    typeArguments: type.typeArguments.map((_, at) => (at === index ? argument : ANY)),
  })) as [TypeNode, TypeNode];
  const relation = assignability.relate(specific, general, []);
  if (relation === undefined || relation.isUnresolved) return both(direction);
  if (!relation.oldFitsNew) return relation.newFitsOld ? directionOfParameter(direction) : both(direction);
  if (!relation.newFitsOld) return directionOfElement(direction);
  // What only methods take fits both ways. So does `any`, `unknown` or `never`, which a computed type may give here.
  const fitsEverything = [assignability.relate(EMPTY, specific, []), assignability.relate(specific, GENERAL, [])].some(
    (one) => one?.oldFitsNew,
  );
  return fitsEverything ? directionOfElement(direction) : both(direction);
}
