/** Two uses of another package's generic, whose arguments differ in a way that its measured variance allows. */
import type { TypeNode } from "../../model/nodes.js";
import { contains, hasWildcard, isTypeVariable } from "../../model/type-queries.js";
import { Direction } from "../variance/direction.js";
import { methodInputsOf, propsOf } from "../variance/foreign-views.js";
import type { Cursor } from "./cursor.js";
import { createFinding, type Finding } from "./finding.js";
import { fromTo } from "./wording.js";

/**
 * Sample arguments show nothing of what the generic computes from real ones. So this asks with the real ones whether
 * its props and methods still take what they took. Returns undefined if the checker cannot tell.
 */
export function compareSuppliedParts(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Finding[] | undefined {
  // The checker cannot evaluate either view for a type parameter.
  const isOpen = (type: TypeNode): boolean => hasWildcard(type) || contains(type, isTypeVariable);
  if (!(cursor.direction & Direction.Out) || isOpen(oldType) || isOpen(newType)) return undefined;
  const [props, inputs] = [propsOf, methodInputsOf].map((view) =>
    cursor.context.assignability.relate(view(oldType), view(newType), cursor.scope),
  );
  if (!props || !inputs) return undefined;
  const change = !props.oldFitsNew
    ? "The component takes other props"
    : !inputs.newFitsOld && "The type's methods take other arguments";
  const detail = fromTo(oldType, newType, cursor);
  return change
    ? [createFinding("type-changed", cursor, { change, detail, isCertain: false, isAboutProps: !props.oldFitsNew })]
    : [];
}
