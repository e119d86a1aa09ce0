/** How the generics of the default libs and of other packages pass a direction on to their type arguments. */
import { propertyMember } from "../../model/member-builders.js";
import type { ReferenceNode, TypeNode } from "../../model/nodes.js";
import { ANY } from "../../model/type-queries.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import {
  directionOfParameter,
  Direction,
  type Directions,
  directionOfContent,
  directionOfRecordKeys,
  underPartial,
  underPick,
  underRequired,
} from "./direction.js";

/** Maps the direction of a generic type to the direction of one of its type arguments. */
type Variance = (direction: Directions) => Directions;

const same: Variance = (direction) => direction;
const keys: Variance = () => Direction.Keys;
const both: Variance = (direction) => directionOfElement(direction) | directionOfParameter(direction);

/**
 * The direction of `T` in a covariant container such as `Promise<T>`. Unlike an array, it does not pass on `Written`,
 * and a deep `Partial` is assumed to stop at it.
 */
const directionOfElement: Variance = (direction) =>
  (direction & ~(Direction.Written | Direction.DeeplyPartlyIn)) |
  (direction & Direction.DeeplyPartlyIn ? Direction.In : 0);

const NAMES_BY_VARIANCE: [names: string, ...parameters: Variance[]][] = [
  ["Array ReadonlyArray Readonly NonNullable", same],
  ["Partial", underPartial],
  ["Required", underRequired],
  ["Pick", underPick, directionOfRecordKeys],
  ["Omit", same, (direction) => directionOfParameter(directionOfRecordKeys(direction))],
  ["Record", directionOfRecordKeys, directionOfContent],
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

/** The direction of a type argument of a global generic. One that is not listed, such as `Map`, counts as covariant. */
export function directionOfGlobalArgument(name: string, index: number, direction: Directions): Directions {
  return (VARIANCES.get(name)?.[index] ?? directionOfElement)(direction);
}

function objectWith(...keys: string[]): TypeNode {
  return { kind: "object", members: keys.map((key) => propertyMember(key, ANY)) };
}

const EMPTY = objectWith();
/** Sample type arguments. `SPECIFIC` is assignable to `GENERAL`, and not the reverse. */
export const [GENERAL, SPECIFIC] = [objectWith("a"), objectWith("a", "b")];

/**
 * The direction of a type argument of another package's generic. We do not read that declaration, so the checker
 * measures its variance: `G<{ a, b }>` is assignable to `G<{ a }>` if `G` is covariant, and the reverse holds if it is
 * contravariant. When neither holds, or nothing is known, the argument goes both ways.
 */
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
  // Assignable both ways has two causes. The argument may occur only in method parameters, which are bivariant, and
  // then it goes both ways. Or a computed type gave `any`, `unknown` or `never` for our sample, which shows nothing,
  // and then it counts as covariant.
  const isTopOrNever = [assignability.relate(EMPTY, specific, []), assignability.relate(specific, GENERAL, [])].some(
    (one) => one?.oldFitsNew,
  );
  return isTopOrNever ? directionOfElement(direction) : both(direction);
}
