/** Two object types that are not one declaration: whether to go member by member, or to ask the checker. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { namedSymbol } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import type { ResolvedObjectType } from "../members/object-type.js";
import { Direction } from "../variance/direction.js";
import type { Cursor } from "./cursor.js";
import { breaks, createFinding, differs, isBreaking, isFinding, type Outcome, PAST_LIMIT } from "./finding.js";
import { areIdentical, compareByIdentity } from "./identity.js";
import { compareLeaves } from "./leaves.js";
import { compareObjectTypes } from "./object-members.js";
import { unfolding } from "./types.js";
import { fromTo } from "./wording.js";

/** How many named object types are opened inside one another before the checker is asked first. */
const MAX_OBJECT_DEPTH = 4;

export function compareObjects(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const { declarations, match, resolver } = cursor.context;
  const isWrittenOut = (type: TypeNode): boolean =>
    type.kind === "intersection" ? type.types.every(isWrittenOut) : type.kind === "object" || type.kind === "function";
  const isSmall = isWrittenOut(oldType) && isWrittenOut(newType);
  const [oldSymbol, newSymbol] = [namedSymbol(oldType), namedSymbol(newType)];
  const [wasClass, isClass] = mapPair(
    [oldSymbol, newSymbol],
    (one) => one && declarations.kindOf(one, Meaning.Type) === "class",
  );
  // Consumers write no object literal for a class, so the checker decides. Only code that reads an old class's
  // members needs them compared one by one.
  if ((isClass || (wasClass && cursor.direction !== Direction.Out)) && oldType.kind === "reference") return undefined;
  const isSwap = oldSymbol !== undefined && newSymbol !== undefined && match.isPaired(oldSymbol);
  // A subtype has all that its base has.
  const isSubtype = isSwap && declarations.ancestorsOf(newSymbol).some((base) => match.areSame(base, oldSymbol));
  if (isSubtype) return undefined;

  const oldObject = resolver.objectTypeOf(oldType);
  const newObject = oldObject && resolver.objectTypeOf(newType);
  if (!oldObject || !newObject) return undefined;
  if (isSmall) return compareObjectTypes(oldObject, newObject, cursor);
  const nominalClassesOf = ({ nominalClasses }: ResolvedObjectType): string =>
    nominalClasses
      .map((one) => match.idOf(one))
      .sort((a, b) => a - b)
      .join();
  if (nominalClassesOf(oldObject) !== nominalClassesOf(newObject)) return compareByIdentity(oldType, newType, cursor);
  const compareMembers = (depth: number): Outcome[] => {
    cursor.budget.left -= oldObject.membersById.size;
    return unfolding(oldType, newType, cursor, (inner) =>
      compareObjectTypes(oldObject, newObject, { ...inner, objectDepth: depth }),
    );
  };
  if (cursor.objectDepth >= (isSwap ? 1 : MAX_OBJECT_DEPTH) || cursor.budget.left <= 0) {
    // A break or an identity spares the members. Assignability alone would miss a removed optional one.
    const checked = compareLeaves(oldType, newType, cursor);
    if (breaks(checked) || areIdentical(oldType, newType, cursor)) return checked;
  }
  return isSwap
    ? compareSwapped(oldType, newType, cursor, () => compareMembers(MAX_OBJECT_DEPTH))
    : compareMembers(cursor.objectDepth + 1);
}

/** One named type in place of another is one change, however many members they differ in. */
function compareSwapped(
  oldType: TypeNode,
  newType: TypeNode,
  cursor: Cursor,
  compareMembers: () => Outcome[],
): Outcome[] {
  const checked = compareLeaves(oldType, newType, cursor);
  if (breaks(checked) || !cursor.context.assignability.relate(oldType, newType, cursor.scope)) return checked;
  // Assignability overlooks some breaks, such as a removed optional member, so compare the members too.
  const outcomes = compareMembers();
  const pending = outcomes.filter((outcome) => !isFinding(outcome));
  const hasBreak = breaks(outcomes.filter((outcome) => isFinding(outcome) && outcome.isCertain));
  const detail = fromTo(oldType, newType, cursor);
  if (!hasBreak && outcomes.some((one) => isFinding(one) && one.isPastLimit && isBreaking(one)))
    return [createFinding("type-changed", cursor, { detail, ...PAST_LIMIT }), ...pending];
  if (!hasBreak && (differs(checked) || !differs(outcomes))) return [...checked, ...pending];
  const exception = hasBreak ? "swapped-member-breaks" : "swapped-members-fit";
  return [createFinding("type-changed", cursor, { detail, exception }), ...pending];
}
