import type { Bump, Change } from "../results.js";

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
function countedBump({ bump, accepted }: Change): Bump {
  return accepted === undefined ? bump : "none";
}

export function bumpOf(changes: Change[]): Bump {
  return largestBump(changes.map(countedBump));
}

/** What breaks for certain comes first and what is accepted last. Otherwise the order stays. */
export function bySeverity(changes: Change[]): Change[] {
  return changes.toSorted(
    (a, b) => compareBumps(countedBump(b), countedBump(a)) || Number(b.certain) - Number(a.certain),
  );
}
