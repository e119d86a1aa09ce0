/**
 * An export that the API uses through `Pick`, `Omit` and the like. Each member is judged by the uses that keep it.
 */
import type { TypeNode } from "../../model/nodes.js";
import { contains } from "../../model/type-queries.js";
import type { SymbolPair } from "../match/match.js";
import type { ResolvedMember } from "../members/resolved-member.js";
import { standardGeneric } from "../standard-generics.js";
import { MEMBERS_SUPPLIED, Direction, type Directions } from "../variance/direction.js";
import {
  type ProjectedUse,
  directionAmong,
  shows,
  showsEveryKey,
  takesApart,
  type Projection,
  WHOLE,
} from "../variance/projections.js";
import { isAssignable } from "./assignable.js";
import type { Cursor } from "./cursor.js";
import { isFinding, type Outcome } from "./finding.js";

export interface ProjectedExport {
  pair: SymbolPair;
  projectedUses: ProjectedUse[];
}

/** Returns `undefined` for a type that is only used as a whole, and for a non-exported or sealed one. */
export function projectedExportOf(
  pair: SymbolPair,
  { context: { declarations, match, usage } }: Cursor,
): ProjectedExport | undefined {
  const projectedUses =
    match.isExported(pair[0]) && !declarations.isSealed(pair[0]) ? usage.projectedUsesOf(pair[0]) : [];
  return projectedUses.some(({ projection }) => projection !== WHOLE) ? { pair, projectedUses } : undefined;
}

export function directionOfProjectedMember(
  { pair, projectedUses }: ProjectedExport,
  oldMember: ResolvedMember | undefined,
  newMember: ResolvedMember | undefined,
  cursor: Cursor,
): Directions {
  const isShown = (projection: Projection): boolean => shows(projection, (oldMember ?? newMember)!.key);
  const direction = directionAmong(projectedUses, isShown);
  if (oldMember || !(direction & Direction.In) || directionAmong(projectedUses, showsEveryKey) & Direction.In)
    return direction;
  // Consumers need not supply a new member if the new version also adds it to the keys of its `Omit`.
  const newUses = cursor.context.newUsage.projectedUsesOf(pair[1]);
  const isAsked = newUses.length === 0 || directionAmong(newUses, isShown) & Direction.In;
  return isAsked ? direction : (direction & ~Direction.In) | Direction.PartlyIn;
}

export function isPicked({ projectedUses }: ProjectedExport, { key }: ResolvedMember): boolean {
  return (
    (directionAmong(projectedUses, (projection) => takesApart(projection) && shows(projection, key)) &
      MEMBERS_SUPPLIED) !==
    0
  );
}

/** Those who get `Required<T>` or `Readonly<T>` do not see that modifier change in `T`. */
export function withoutMaskedModifiers(
  outcomes: Outcome[],
  { projectedUses }: ProjectedExport,
  { key }: ResolvedMember,
  cursor: Cursor,
): Outcome[] {
  return outcomes.map((outcome): Outcome => {
    if (!isFinding(outcome) || outcome.cursor.accessPath !== cursor.accessPath) return outcome;
    if (outcome.rule !== "member-made-optional" && outcome.rule !== "readonly-added") return outcome;
    const mask = outcome.rule === "readonly-added" ? "setsReadonly" : "setsOptional";
    // A finding with a detail is about the member's type, such as a read-only array, which no projection changes.
    if (outcome.detail !== undefined) return outcome;
    const isSeen =
      directionAmong(projectedUses, (projection) => shows(projection, key) && !projection[mask]) & Direction.Out;
    return isSeen ? outcome : { ...outcome, exception: "set-by-mapped-type" };
  });
}

/** A new arm breaks no consumer who only receives the union through an `Extract` or `Exclude` that drops it. */
export function withoutFilteredArms(
  outcomes: Outcome[],
  projected: ProjectedExport,
  [oldType, newType]: [TypeNode, TypeNode],
  cursor: Cursor,
): Outcome[] {
  const mayGetMore = ({ filter }: Projection): boolean => {
    if (!filter) return true;
    const criteria = filter.typeArguments.slice(1);
    // With `Extract<Event, { type: T }>` consumers choose their arms through `T`, so they get no new one unasked.
    if (criteria.some((by) => contains(by, ({ kind }) => kind === "variable")))
      return standardGeneric(filter).keepsArms !== "matching";
    return !isAssignable({ ...filter, typeArguments: [newType, ...criteria] }, oldType, cursor);
  };
  return outcomes.map((outcome): Outcome => {
    const isNewArm =
      isFinding(outcome) &&
      outcome.cursor.direction === cursor.direction &&
      outcome.rule === "type-widened" &&
      outcome.cursor.accessPath === cursor.accessPath;
    const handedOut = projected.projectedUses.filter(({ direction }) => direction & Direction.Out);
    return isNewArm && !handedOut.some(({ projection }) => mayGetMore(projection))
      ? { ...outcome, exception: "arm-filtered-out" }
      : outcome;
  });
}
