/** The order in which results and reports list changes: that of their likely harm. */
import type { Change } from "../../results.js";
import { groupBy } from "../../util/collections.js";
import { BREAKS, compareBumps, countedBump } from "./bumps.js";

/** After these, an import fails. */
const REMOVALS: ReadonlySet<string> = new Set([
  "package-removed",
  "entry-removed",
  "export-removed",
  "meaning-removed",
  "condition-removed",
  "resolution-lost",
  "module-format-changed",
  "deep-imports-closed",
  "file-missing",
  "value-missing",
]);

/** After these, a call fails whatever it passes. */
const CALLS: ReadonlySet<string> = new Set([
  "required-parameter-added",
  "parameter-removed",
  "parameters-moved",
  "parameter-made-required",
  "overload-removed",
  "member-removed",
]);

/** After these, a call fails if the type is that of an argument. */
const ARGUMENTS: ReadonlySet<string> = new Set([
  "type-narrowed",
  "type-changed",
  "member-made-required",
  "required-member-added",
]);

/** After these, the declarations themselves fail in some projects, whatever those use of them. */
const REQUIREMENTS: ReadonlySet<string> = new Set(["typescript-raised", "lib-raised", "interop-required"]);

/** Lower is worse: what is removed, from the main entry first, then calls that no longer compile, then the rest. */
function harmOf({ rule, entry, path, certain, breaks, usage, unproved }: Change): number {
  if (!certain || breaks === "implementers") return 4;
  if (REMOVALS.has(rule)) return entry === "." ? 0 : 1;
  const isArgument = /\([^()]+\)[^()]*$/.test(path) || (usage?.direction === "supplied" && usage.via.length > 1);
  const isCall = CALLS.has(rule) || (ARGUMENTS.has(rule) && isArgument);
  if (isCall && breaks !== "setups" && unproved === undefined) return 2;
  return REQUIREMENTS.has(rule) ? 3 : 4;
}

/**
 * Likely breaks come first, then unlikely ones, the other changes by their bump, and the accepted ones. Among breaks of
 * the same harm, a proved one goes first, and then one that shows at more places. A group stays together.
 */
export function byHarm(changes: Change[]): Change[] {
  const groupOf = (change: Change): unknown => {
    const { package: name, group, bump, certain, accepted, unlikely } = change;
    return group === undefined ? change : JSON.stringify([name, group, bump, certain, accepted, !unlikely]);
  };
  const groups = groupBy(changes, groupOf);
  const keyOf = (change: Change): number[] => {
    const { accepted, unlikely, breaks = "callers", certain, witness, unproved } = change;
    const isUnlikely = unlikely !== undefined && accepted === undefined;
    if (!isUnlikely && countedBump(change) !== "major") return [1 + compareBumps("major", countedBump(change))];
    const places = groups.get(groupOf(change))!.reduce((sum, { also = [] }) => sum + 1 + also.length, 0);
    const isUnproved = !witness && unproved !== undefined;
    return [+isUnlikely, harmOf(change), BREAKS.indexOf(breaks), +!certain, +isUnproved, -places];
  };
  const sorted = changes
    .map((change) => ({ change, key: keyOf(change) }))
    .sort((a, b) => a.key.map((value, at) => value - (b.key[at] ?? 0)).find(Boolean) ?? 0)
    .map(({ change }) => change);
  return [...groupBy(sorted, groupOf).values()].flat();
}
