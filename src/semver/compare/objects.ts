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

export function compareObjects(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const { declarations, match, resolver } = cursor.context;
  const isWrittenOut = (type: TypeNode): boolean =>
    type.kind === "intersection" ? type.types.every(isWrittenOut) : type.kind === "object" || type.kind === "function";
  const isSmall = isWrittenOut(old) && isWrittenOut(now);
  if (!isSmall && (cursor.objectDepth >= MAX_OBJECT_DEPTH || cursor.budget.left <= 0)) return undefined;
  const [oldSymbol, newSymbol] = [namedSymbol(old), namedSymbol(now)];
  const [wasClass, isClass] = [oldSymbol, newSymbol].map(
    (one) => one && declarations.kindOf(one, Meaning.Type) === "class",
  );
  // No literal was written for a class, so its members matter one by one only to those who read them.
  if ((isClass || (wasClass && cursor.direction !== Direction.Out)) && old.kind === "reference") return undefined;
  const isSwap = oldSymbol !== undefined && newSymbol !== undefined && match.isPaired(oldSymbol);
  // A subtype has all that its base has.
  const isSubtype = isSwap && declarations.ancestorsOf(newSymbol).some((base) => match.areSame(base, oldSymbol));
  if (isSwap && (cursor.objectDepth > 0 || isSubtype)) return undefined;

  const before = resolver.objectTypeOf(old);
  const after = before && resolver.objectTypeOf(now);
  if (!before || !after) return undefined;
  if (isSmall) return compareObjectTypes(before, after, cursor);
  const nominalClassesOf = ({ nominalClasses }: ResolvedObjectType): string =>
    nominalClasses
      .map((one) => match.idOf(one))
      .sort((a, b) => a - b)
      .join();
  if (nominalClassesOf(before) !== nominalClassesOf(after)) return compareLeaves(old, now, cursor);
  const compareMembers = (depth: number): Outcome[] => {
    cursor.budget.left -= before.slots.size;
    return unfolding(old, now, cursor, (inner) => compareObjectTypes(before, after, { ...inner, objectDepth: depth }));
  };
  return isSwap
    ? compareSwapped(old, now, cursor, () => compareMembers(MAX_OBJECT_DEPTH))
    : compareMembers(cursor.objectDepth + 1);
}

/** One named type in place of another is one change, however many members they differ in. */
function compareSwapped(old: TypeNode, now: TypeNode, cursor: Cursor, compareMembers: () => Outcome[]): Outcome[] {
  const checked = compareLeaves(old, now, cursor);
  if (breaks(checked) || !cursor.context.assignability.relate(old, now, cursor.scope)) return checked;
  // The members show what assignability overlooks.
  const outcomes = compareMembers();
  const pending = outcomes.filter((outcome) => !isFinding(outcome));
  const isBreaking = breaks(outcomes.filter((outcome) => isFinding(outcome) && outcome.isCertain));
  if (!isBreaking && (differs(checked) || !differs(outcomes))) return [...checked, ...pending];
  return [createFinding("type-changed", cursor, { detail: fromTo(old, now, cursor), isBreaking }), ...pending];
}
