/** The order of bumps, and the bump that a list of changes needs. */
import type { Breaks, Bump, Change } from "../../results.js";

const ORDER: readonly Bump[] = ["none", "patch", "minor", "major"];

export function isBump(value: unknown): value is Bump {
  return ORDER.includes(value as Bump);
}

/** Positive when `a` is the larger. */
export function compareBumps(a: Bump, b: Bump): number {
  return ORDER.indexOf(a) - ORDER.indexOf(b);
}

export function largestBump(bumps: Bump[]): Bump {
  return ORDER.findLast((bump) => bumps.includes(bump)) ?? "none";
}

/** An accepted change is shown, and does not count. */
export function countedBump({ bump, accepted }: Change): Bump {
  return accepted === undefined ? bump : "none";
}

export function bumpOf(changes: Change[]): Bump {
  return largestBump(changes.map(countedBump));
}

/** Whom a major change can break, the most people first. */
export const BREAKS: readonly Breaks[] = ["callers", "implementers", "setups"];

/** Undefined for a change that does not count as major. */
export function whomItBreaks(change: Change): Breaks | undefined {
  return countedBump(change) === "major" ? (change.breaks ?? "callers") : undefined;
}
