/** How the generics of the default libs and of other packages pass a direction on to their type arguments. */
import { objectWith } from "../../model/member-builders.js";
import type { ReferenceNode, TypeNode } from "../../model/nodes.js";
import { ANY, literalType } from "../../model/type-queries.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import { standardGeneric } from "../standard-generics.js";
import { directionOfElement, directionOfInvariant, directionOfParameter, type Directions } from "./direction.js";
import { methodInputsOf, propsOf } from "./foreign-views.js";

/** The direction of a type argument of a global generic. One without a known variance counts as covariant. */
export function directionOfGlobalArgument(type: ReferenceNode, index: number, direction: Directions): Directions {
  return (standardGeneric(type).variance?.[index] ?? directionOfElement)(direction);
}

const EMPTY = objectWith({});
const TAGGED = objectWith({ a: literalType("a") });
/** Sample type arguments. `SPECIFIC` is assignable to `GENERAL`, and not the reverse. */
export const [GENERAL, SPECIFIC] = [objectWith({ a: ANY }), objectWith({ a: ANY, b: ANY })];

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
  const given = (argument: TypeNode): TypeNode => ({
    ...type,
    kind: "reference",
    typeArguments: type.typeArguments.map((_, at) => (at === index ? argument : ANY)),
  });
  const [specific, general] = [given(SPECIFIC), given(GENERAL)];
  const relation = assignability.relate(specific, general, []);
  const inputs = assignability.relate(methodInputsOf(specific), methodInputsOf(general), []);
  const props = assignability.relate(TAGGED, propsOf(given(TAGGED)), []);
  if (relation === undefined || relation.isUnresolved) return directionOfInvariant(direction);
  if (!relation.oldFitsNew)
    return relation.newFitsOld ? directionOfParameter(direction) : directionOfInvariant(direction);
  // A method takes it, or it is a component's props.
  if (inputs?.oldFitsNew === false || (props?.oldFitsNew && props.newFitsOld && !props.newIsAny))
    return directionOfInvariant(direction);
  if (!relation.newFitsOld) return directionOfElement(direction);
  // Assignable both ways has two causes. The argument may occur only in method parameters, which are bivariant, and
  // then it goes both ways. Or a computed type gave `any`, `unknown` or `never` for our sample, which shows nothing,
  // and then it counts as covariant.
  const isTopOrNever = [assignability.relate(EMPTY, specific, []), assignability.relate(specific, GENERAL, [])].some(
    (one) => one?.oldFitsNew,
  );
  return isTopOrNever ? directionOfElement(direction) : directionOfInvariant(direction);
}
