/** Groups the changes that have one cause, which every format shows as one finding. */
import { whomItBreaks } from "../policy/release/bumps.js";
import type { Change } from "../results.js";
import { groupBy } from "../util/collections.js";

export type Kind = "breaking" | "may break" | "unlikely" | "minor" | "patch" | "accepted";

/** How many likely breaks a report shows in full, unless it is asked for all. */
export const MAX_IN_FULL = 20;

/** An unlikely break has its own kind, whether it counts as major or as minor. */
export function kindOf({ bump, certain, accepted, unlikely }: Change): Kind {
  if (accepted !== undefined) return "accepted";
  if (unlikely !== undefined) return "unlikely";
  return bump !== "major" ? bump : certain ? "breaking" : "may break";
}

export function isLikelyBreak(change: Change): boolean {
  return whomItBreaks(change) !== undefined && change.unlikely === undefined;
}

/** A change, with the others that have the same cause. */
export interface Cause extends Change {
  others: Change[];
}

/** A group is split where its changes differ in kind, as when one is accepted. */
export function causesOf(changes: Change[]): Cause[] {
  const groups = groupBy(changes, (change) =>
    change.group === undefined
      ? change
      : JSON.stringify([change.package, change.group, kindOf(change), change.accepted]),
  );
  return Array.from(groups.values(), (group) => {
    // Closing a pattern such as `"./*"` is the cause of the removed entries in its group.
    const lead = group.find(({ rule }) => rule === "deep-imports-closed") ?? group[0]!;
    return { ...lead, others: group.filter((change) => change !== lead) };
  });
}

/** A group is proved by any of its changes. Only a change that counts as major needs a proof. */
export function proofOf(cause: Cause): Pick<Change, "witness" | "unproved"> {
  if (!whomItBreaks(cause)) return {};
  const all = [cause, ...cause.others];
  return all.find(({ witness }) => witness) ?? all.find(({ unproved }) => unproved) ?? {};
}
