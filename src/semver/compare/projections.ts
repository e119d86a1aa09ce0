/** The members of an export that the API uses in parts. Each is judged by the uses that show it. */
import type { TypeNode } from "../../model/nodes.js";
import { fits } from "./leaves.js";
import { BUILT, Flow, type Flows } from "../variance/direction.js";
import type { Pair } from "../match/match.js";
import { contains, globalName } from "../../model/type-queries.js";
import { isFinding, type Outcome, type Site } from "./cursor.js";
import type { Slot } from "../members/resolved-member.js";
import { type Facet, flowAmong, shows, showsEveryKey, takesApart, type View, WHOLE } from "../variance/projections.js";

export interface Viewed {
  pair: Pair;
  facets: Facet[];
}

/** Nothing for a type that is only used as a whole, or that is judged anew wherever it is reached. */
export function viewedOf(pair: Pair, { world: { catalog, match, usage } }: Site): Viewed | undefined {
  const facets = match.isExported(pair[0]) && !catalog.isSealed(pair[0]) ? usage.facetsOf(pair[0]) : [];
  return facets.some(({ view }) => view !== WHOLE) ? { pair, facets } : undefined;
}

export function flowOfMember(
  { pair, facets }: Viewed,
  old: Slot | undefined,
  now: Slot | undefined,
  site: Site,
): Flows {
  const isShown = (view: View): boolean => shows(view, (old ?? now)!.key);
  const flow = flowAmong(facets, isShown);
  if (old || !(flow & Flow.In) || flowAmong(facets, showsEveryKey) & Flow.In) return flow;
  // The `Omit` that would have asked for a new member may have grown with it.
  const later = site.world.newUsage.facetsOf(pair[1]);
  const isAsked = later.length === 0 || flowAmong(later, isShown) & Flow.In;
  return isAsked ? flow : (flow & ~Flow.In) | Flow.PartlyIn;
}

export function isPicked({ facets }: Viewed, { key }: Slot): boolean {
  return (flowAmong(facets, (view) => takesApart(view) && shows(view, key)) & BUILT) !== 0;
}

/** Those who get `Required<T>` or `Readonly<T>` do not see that modifier change in `T`. */
export function withoutMaskedModifiers(outcomes: Outcome[], { facets }: Viewed, { key }: Slot, site: Site): Outcome[] {
  return outcomes.map((outcome) => {
    if (!isFinding(outcome) || outcome.site.trail !== site.trail) return outcome;
    const mask = MASKS[outcome.rule];
    // The same rule speaks of a read-only array in the member, which no view changes.
    if (mask === undefined || outcome.detail !== undefined) return outcome;
    const isSeen = flowAmong(facets, (view) => shows(view, key) && !view[mask]) & Flow.Out;
    return isSeen ? outcome : { ...outcome, isBreaking: false };
  });
}

const MASKS: Partial<Record<string, "setsOptional" | "setsReadonly">> = {
  "member-made-optional": "setsOptional",
  "readonly-added": "setsReadonly",
};

/** A new arm is no break for those who only get arms that a filter picks, unless it passes that filter too. */
export function withoutFilteredArms(
  outcomes: Outcome[],
  viewed: Viewed,
  [old, now]: TypeNode[],
  site: Site,
): Outcome[] {
  const mayGetMore = ({ filter }: View): boolean => {
    if (!filter) return true;
    const criteria = filter.typeArguments.slice(1);
    // With a type parameter in it, the consumer names the arms that `Extract` gives.
    if (criteria.some((by) => contains(by, ({ kind }) => kind === "variable"))) return globalName(filter) !== "Extract";
    return !fits({ ...filter, typeArguments: [now!, ...criteria] }, old!, site);
  };
  return outcomes.map((outcome) => {
    const isNewArm =
      isFinding(outcome) &&
      outcome.site.flow === site.flow &&
      outcome.rule === "type-widened" &&
      outcome.site.trail === site.trail;
    const handedOut = viewed.facets.filter(({ flow }) => flow & Flow.Out);
    return isNewArm && !handedOut.some(({ view }) => mayGetMore(view)) ? { ...outcome, isBreaking: false } : outcome;
  });
}
