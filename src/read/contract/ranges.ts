/** Version ranges as sets of releases, so that `>= 20.0.0` equals `>=20`, and `^4 || ^5` equals `>=4 <6`. */
import Range from "semver/classes/range.js";
import SemVer from "semver/classes/semver.js";

/** The versions from `from` up to, but without, `to`. Without `to` it has no end. */
interface Interval {
  from: SemVer;
  to: SemVer | undefined;
}

const FIRST = new SemVer("0.0.0");

/** Up to this many majors in a row are spelled as `^4.0.0 || ^5.0.0`. */
const MAX_CARETS = 6;

function release(major: number, minor: number, patch: number): SemVer {
  return new SemVer(`${major}.${minor}.${patch}`);
}

function isBelow(version: SemVer, end: SemVer | undefined): boolean {
  return end === undefined || version.compare(end) < 0;
}

/** The comparators of one alternative, such as `>=1.2.0 <2.0.0-0`, all hold at once. */
function intervalOf(comparators: Range["set"][number]): Interval {
  let from: SemVer | undefined;
  let to: SemVer | undefined;
  for (const { operator, semver: version, value } of comparators) {
    if (value === "") continue;
    const { major, minor, patch, prerelease } = version;
    const next = prerelease.length > 0 ? new SemVer(`${version.version}.0`) : release(major, minor, patch + 1);
    const start = operator === ">" ? next : operator.startsWith("<") ? undefined : version;
    // `<2.0.0-0`, which `^1` expands to, holds the same releases as `<2.0.0`.
    const below = prerelease.join() === "0" ? release(major, minor, patch) : version;
    const end = operator === "<" ? below : operator.startsWith(">") ? undefined : next;
    if (start && (!from || isBelow(from, start))) from = start;
    if (end && isBelow(end, to)) to = end;
  }
  return { from: from ?? FIRST, to };
}

/** Sorted, and with a gap between any two. Returns undefined for text that is no range, such as a tag or a URL. */
function intervalsOf(range: string): Interval[] | undefined {
  let alternatives: Interval[];
  try {
    alternatives = new Range(range, { loose: true }).set.map(intervalOf);
  } catch {
    return undefined;
  }
  const merged: Interval[] = [];
  for (const next of alternatives.filter(({ from, to }) => isBelow(from, to)).sort((a, b) => a.from.compare(b.from))) {
    const last = merged.at(-1);
    if (!last || (last.to && isBelow(last.to, next.from))) merged.push(next);
    else if (last.to && isBelow(last.to, next.to)) last.to = next.to;
  }
  return merged;
}

function shortest({ major, minor, patch, prerelease, version }: SemVer): string {
  if (patch > 0 || prerelease.length > 0) return version;
  return minor > 0 ? `${major}.${minor}` : `${major}`;
}

function printInterval({ from, to }: Interval, maxCarets: number): string {
  const isFromFirst = from.compare(FIRST) === 0;
  if (to === undefined) return isFromFirst ? "*" : `>=${shortest(from)}`;
  const { major, minor, patch, prerelease, version } = from;
  const endsAt = (...numbers: [number, number, number]): boolean => to.compare(release(...numbers)) === 0;
  if (prerelease.length > 0 ? to.version === `${version}.0` : endsAt(major, minor, patch + 1)) return version;
  if (major > 0 && to.major > major && endsAt(to.major, 0, 0) && to.major - major <= maxCarets) {
    const later = Array.from({ length: to.major - major - 1 }, (_, index) => `^${major + index + 1}.0.0`);
    return [`^${version}`, ...later].join(" || ");
  }
  if (endsAt(major, minor + 1, 0)) return `${major === 0 && minor > 0 ? "^" : "~"}${version}`;
  return isFromFirst ? `<${shortest(to)}` : `>=${shortest(from)} <${shortest(to)}`;
}

function printIntervals(intervals: Interval[], maxCarets: number = MAX_CARETS): string {
  return intervals.map((interval) => printInterval(interval, maxCarets)).join(" || ") || "<0";
}

export function isRange(text: string): boolean {
  return intervalsOf(text) !== undefined;
}

/** One spelling for each set of versions. Text that is no range stays as it is. */
export function canonicalRange(range: string): string {
  const intervals = intervalsOf(range);
  return intervals ? printIntervals(intervals) : range;
}

/** The versions that `range` has and `other` lacks, as a range. Returns undefined when there are none. */
export function versionsOnlyIn(range: string, other: string): string | undefined {
  let left = intervalsOf(range) ?? [];
  for (const taken of intervalsOf(other) ?? []) {
    left = left.flatMap(({ from, to }) => {
      const below = { from, to: isBelow(taken.from, to) ? taken.from : to };
      const above = taken.to ? [{ from: isBelow(from, taken.to) ? taken.to : from, to }] : [];
      return [below, ...above].filter((part) => isBelow(part.from, part.to));
    });
  }
  // A prerelease promises nothing, so `^2.0.0-rc.1` may become `^2.0.0`.
  const holdsRelease = ({ from, to }: Interval): boolean => isBelow(release(from.major, from.minor, from.patch), to);
  return left.some(holdsRelease) ? printIntervals(left.filter(holdsRelease), 1) : undefined;
}

/** Whether `newRange` takes a later version of the same major in place of each one that it no longer takes. */
export function onlyRaisesFloors(oldRange: string, newRange: string): boolean {
  const lost = versionsOnlyIn(oldRange, newRange);
  const floors = intervalsOf(newRange)?.map(({ from }) => from) ?? [];
  const endsAtFloor = ({ from, to }: Interval): boolean =>
    floors.some((floor) => to?.compare(floor) === 0 && majorsOf(from.version) === majorsOf(floor.version));
  return lost !== undefined && intervalsOf(lost)!.every(endsAtFloor);
}

/**
 * Widens a range to whole majors, and in 0.x to whole minors: `^1.2.0` gives `1`, and `~0.3.1 || >=2.1` gives
 * `0.3 || >=2`. Returns undefined for text that is no range.
 */
export function majorsOf(range: string): string | undefined {
  const startOf = ({ major, minor }: SemVer): SemVer => release(major, major === 0 ? minor : 0, 0);
  const nextOf = ({ major, minor }: SemVer): SemVer =>
    major === 0 ? release(0, minor + 1, 0) : release(major + 1, 0, 0);
  const widened = intervalsOf(range)?.map(({ from, to }) => {
    const end = to && (to.compare(startOf(to)) === 0 && isBelow(startOf(from), to) ? to : nextOf(to));
    return `>=${startOf(from).version}${end ? ` <${end.version}` : ""}`;
  });
  if (widened === undefined || widened.length === 0) return undefined;
  return canonicalRange(widened.join(" || ")).replace(/[~^](0\.\d+|\d+)(?:\.0)+/g, "$1");
}
