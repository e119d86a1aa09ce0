import { expect, test } from "@jest/globals";
import fc from "fast-check";
import semver from "semver";
import { canonicalRange, versionsOnlyIn } from "../../src/read/contract/ranges.js";
import { seed } from "../support/seed.js";

const number = fc.integer({ min: 0, max: 3 });
const version = fc.array(number, { minLength: 1, maxLength: 3 }).map((numbers) => numbers.join("."));
const comparator = fc.tuple(fc.constantFrom("", "^", "~", ">", ">=", "<", "<="), version).map((pair) => pair.join(""));
const alternative = fc.array(comparator, { minLength: 1, maxLength: 2 }).map((all) => all.join(" "));
const range = fc.array(alternative, { minLength: 1, maxLength: 3 }).map((all) => all.join(" || "));

const DIGITS = [0, 1, 2, 3, 4, 5];
const RELEASES = DIGITS.flatMap((a) => DIGITS.flatMap((b) => DIGITS.map((c) => new semver.SemVer(`${a}.${b}.${c}`))));

function releasesIn(text) {
  const parsed = new semver.Range(text);
  return RELEASES.filter((release) => parsed.test(release)).map(String);
}

test("the canonical spelling has the same releases, and equal sets are spelled alike", () => {
  const spellings = new Map();
  fc.assert(
    fc.property(range, (text) => {
      const canonical = canonicalRange(text);
      const key = releasesIn(text).join();
      expect(releasesIn(canonical).join()).toBe(key);
      expect(canonical).toBe(spellings.get(key) ?? canonical);
      spellings.set(key, canonical);
    }),
    { seed, numRuns: 1000 },
  );
});

test("the lost versions are those that only the first range takes", () => {
  fc.assert(
    fc.property(range, range, (first, second) => {
      const kept = new Set(releasesIn(second));
      const lost = versionsOnlyIn(first, second);
      expect(lost === undefined ? [] : releasesIn(lost)).toEqual(releasesIn(first).filter((one) => !kept.has(one)));
    }),
    { seed, numRuns: 500 },
  );
});

test.each([
  [">= 20.0.0", ">=20"],
  [">=4 <6", "^4.0.0 || ^5.0.0"],
  ["1.2.x", "~1.2.0"],
  ["^0.3", "^0.3.0"],
  ["", "*"],
  ["1.0.0-rc.1", "1.0.0-rc.1"],
  ["next", "next"],
])("%j is spelled %j", (text, expected) => {
  expect(canonicalRange(text)).toBe(expected);
});

test("a prerelease that gives way to its release is no loss", () => {
  expect(versionsOnlyIn("^2.0.0-rc.1", "^2.0.0")).toBeUndefined();
  expect(versionsOnlyIn("^2.0.0-rc.1", "^2.0.1")).toBeDefined();
});
