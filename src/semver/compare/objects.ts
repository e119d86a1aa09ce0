/** Two object types that are not one declaration: whether to go member by member, or to ask the checker. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { compareLeaves, fromTo } from "./leaves.js";
import { compareShapes } from "./members.js";
import { unfolding } from "./types.js";
import { Flow } from "../variance/direction.js";
import { namedEntity } from "../../model/type-queries.js";
import type { Shape } from "../members/object-type.js";
import { breaks, differs, found, isFinding, type Outcome, type Site } from "./cursor.js";

/** How many named object types are opened inside one another before the checker decides. */
export const MAX_OBJECT_DEPTH = 4;

export function compareObjects(old: TypeNode, now: TypeNode, site: Site): Outcome[] | undefined {
  const { catalog, match, shapes } = site.world;
  const isWrittenOut = (type: TypeNode): boolean =>
    type.kind === "intersection" ? type.types.every(isWrittenOut) : type.kind === "object" || type.kind === "function";
  const isSmall = isWrittenOut(old) && isWrittenOut(now);
  if (!isSmall && (site.objectDepth >= MAX_OBJECT_DEPTH || site.budget.left <= 0)) return undefined;
  const [oldEntity, newEntity] = [namedEntity(old), namedEntity(now)];
  const [wasClass, isClass] = [oldEntity, newEntity].map((one) => one && catalog.kindOf(one, Meaning.Type) === "class");
  // No literal was written for a class, so its members matter one by one only to those who read them.
  if ((isClass || (wasClass && site.flow !== Flow.Out)) && old.kind === "reference") return undefined;
  const isSwap = oldEntity !== undefined && newEntity !== undefined && match.isPaired(oldEntity);
  // A subtype has all that its base has.
  const isSubtype = isSwap && catalog.ancestorsOf(newEntity).some((base) => match.areSame(base, oldEntity));
  if (isSwap && (site.objectDepth > 0 || isSubtype)) return undefined;

  const before = shapes.shapeOf(old);
  const after = before && shapes.shapeOf(now);
  if (!before || !after) return undefined;
  if (isSmall) return compareShapes(before, after, site);
  const brandsOf = ({ brands }: Shape): string =>
    brands
      .map((one) => match.idOf(one))
      .sort((a, b) => a - b)
      .join();
  if (brandsOf(before) !== brandsOf(after)) return compareLeaves(old, now, site);
  const compareMembers = (depth: number): Outcome[] => {
    site.budget.left -= before.slots.size;
    return unfolding(old, now, site, (inner) => compareShapes(before, after, { ...inner, objectDepth: depth }));
  };
  return isSwap
    ? compareSwapped(old, now, site, () => compareMembers(MAX_OBJECT_DEPTH))
    : compareMembers(site.objectDepth + 1);
}

/** One named type in place of another is one change, however many members they differ in. */
function compareSwapped(old: TypeNode, now: TypeNode, site: Site, compareMembers: () => Outcome[]): Outcome[] {
  const checked = compareLeaves(old, now, site);
  if (breaks(checked) || !site.world.oracle.relate(old, now, site.scope)) return checked;
  // The members show what assignability overlooks.
  const outcomes = compareMembers();
  const visits = outcomes.filter((outcome) => !isFinding(outcome));
  const isBreaking = breaks(outcomes.filter((outcome) => isFinding(outcome) && outcome.isCertain));
  if (!isBreaking && (differs(checked) || !differs(outcomes))) return [...checked, ...visits];
  return [found("type-changed", site, { detail: fromTo(old, now, site), isBreaking }), ...visits];
}
