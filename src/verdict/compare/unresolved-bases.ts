/** The bases of two object types whose members only the checker knows, such as another package's. */
import type { TypeNode } from "../../model/nodes.js";
import { globalName } from "../../model/type-queries.js";
import { type ResolvedObjectType, typeNodeOf } from "../members/object-type.js";
import { Direction, MEMBERS_SUPPLIED } from "../variance/direction.js";
import { isAssignable } from "./assignable.js";
import type { Cursor } from "./cursor.js";
import { createFinding, type Outcome } from "./finding.js";
import { isDeferred, keyOfNamed } from "./leaves.js";
import { compareTypes } from "./types.js";
import { brief } from "./wording.js";

export function compareUnresolvedBases(
  oldObject: ResolvedObjectType,
  newObject: ResolvedObjectType,
  cursor: Cursor,
): Outcome[] {
  const { fingerprints } = cursor.context;
  const gained = [...newObject.unresolvedBases];
  const take = (keyOf: (type: TypeNode) => string, part: TypeNode): TypeNode | undefined => {
    const index = gained.findIndex((other) => keyOf(other) === keyOf(part));
    return index === -1 ? undefined : gained.splice(index, 1)[0];
  };
  const headOf = (type: TypeNode): string => keyOfNamed(type, cursor) ?? type.kind;
  // One computed part in the place of another is a changed type, and no lost base.
  const takeReplacement = (part: TypeNode): TypeNode | undefined =>
    isDeferred(part, cursor) &&
    gained.length === 1 &&
    !oldObject.unresolvedBases.some((one) => headOf(one) === headOf(gained[0]!))
      ? gained.pop()
      : undefined;
  const partners = oldObject.unresolvedBases.map((part) => take((type) => fingerprints.keyOf(type), part));
  const outcomes = oldObject.unresolvedBases.flatMap((part, index): Outcome[] => {
    const partner = partners[index] ?? take(headOf, part) ?? takeReplacement(part);
    if (partner) return compareTypes(part, partner, cursor);
    if (globalName(part) === "ThisType" && cursor.direction & MEMBERS_SUPPLIED)
      return [createFinding("type-erased", cursor, { detail: `loses ${brief([part], cursor)}` })];
    const whole = typeNodeOf(newObject);
    const isKept = cursor.direction & Direction.Out ? isAssignable(whole, part, cursor) : true;
    const hasKeys =
      part.kind === "variable" || isAssignable({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, cursor);
    return isKept && hasKeys
      ? []
      : [
          createFinding("base-removed", cursor, {
            detail: brief([part], cursor),
            isCertain: !isDeferred(part, cursor),
          }),
        ];
  });
  for (const part of gained) {
    const whole = typeNodeOf(oldObject);
    const detail = brief([part], cursor);
    if (!isAssignable(whole, part, cursor))
      outcomes.push(createFinding("base-added", cursor, { detail, isCertain: !isDeferred(part, cursor) }));
    else if (!isAssignable({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, cursor)) {
      outcomes.push(createFinding("base-added", cursor, { detail, exception: "old-type-fits" }));
    }
  }
  return outcomes;
}
