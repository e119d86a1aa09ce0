/** Two object types that are not one declaration: whether to go member by member, or to ask the checker. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { compareLeaves, fromTo } from "./leaves.js";
import { compareObjectTypes } from "./members.js";
import { unfolding } from "./types.js";
import { Direction } from "../variance/direction.js";
import { namedSymbol } from "../../model/type-queries.js";
import type { ResolvedObjectType } from "../members/object-type.js";
import { breaks, differs, createFinding, isFinding, type Outcome, type Cursor } from "./cursor.js";

/** How many named object types are opened inside one another before the checker decides. */
export const MAX_OBJECT_DEPTH = 4;

export function compareObjects(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const { declarations, match, resolver } = cursor.context;
  const isWrittenOut = (type: TypeNode): boolean =>
    type.kind === "intersection" ? type.types.every(isWrittenOut) : type.kind === "object" || type.kind === "function";
  const isSmall = isWrittenOut(oldType) && isWrittenOut(newType);
  if (!isSmall && (cursor.objectDepth >= MAX_OBJECT_DEPTH || cursor.budget.left <= 0)) return undefined;
  const [oldSymbol, newSymbol] = [namedSymbol(oldType), namedSymbol(newType)];
  const [wasClass, isClass] = [oldSymbol, newSymbol].map(
    (one) => one && declarations.kindOf(one, Meaning.Type) === "class",
  );
  // No literal was written for a class, so its members matter one by one only to those who read them.
  if ((isClass || (wasClass && cursor.direction !== Direction.Out)) && oldType.kind === "reference") return undefined;
  const isSwap = oldSymbol !== undefined && newSymbol !== undefined && match.isPaired(oldSymbol);
  // A subtype has all that its base has.
  const isSubtype = isSwap && declarations.ancestorsOf(newSymbol).some((base) => match.areSame(base, oldSymbol));
  if (isSwap && (cursor.objectDepth > 0 || isSubtype)) return undefined;

  const oldObject = resolver.objectTypeOf(oldType);
  const newObject = oldObject && resolver.objectTypeOf(newType);
  if (!oldObject || !newObject) return undefined;
  if (isSmall) return compareObjectTypes(oldObject, newObject, cursor);
  const nominalClassesOf = ({ nominalClasses }: ResolvedObjectType): string =>
    nominalClasses
      .map((one) => match.idOf(one))
      .sort((a, b) => a - b)
      .join();
  if (nominalClassesOf(oldObject) !== nominalClassesOf(newObject)) return compareLeaves(oldType, newType, cursor);
  const compareMembers = (depth: number): Outcome[] => {
    cursor.budget.left -= oldObject.membersById.size;
    return unfolding(oldType, newType, cursor, (inner) =>
      compareObjectTypes(oldObject, newObject, { ...inner, objectDepth: depth }),
    );
  };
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
  // The members show what assignability overlooks.
  const outcomes = compareMembers();
  const pending = outcomes.filter((outcome) => !isFinding(outcome));
  const isBreaking = breaks(outcomes.filter((outcome) => isFinding(outcome) && outcome.isCertain));
  if (!isBreaking && (differs(checked) || !differs(outcomes))) return [...checked, ...pending];
  return [createFinding("type-changed", cursor, { detail: fromTo(oldType, newType, cursor), isBreaking }), ...pending];
}
