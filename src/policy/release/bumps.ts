/** The order of bumps, and the bump that a list of changes needs. */
import type { Config } from "../../project/package/schema.js";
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

/** Lowers an unlikely break under `lenient`. A bump that the config gives to the whole rule holds in every mode. */
export function withLeniency(change: Change, { lenient, bumps }: Config): Change {
  const { unlikely, ...likely } = change;
  if (unlikely === undefined || bumps?.[change.rule]) return likely;
  const { breaks: _breaks, ...rest } = change;
  return lenient ? { ...rest, bump: "minor" } : change;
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
