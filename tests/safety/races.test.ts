import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { printHeader } from "../../src/project/golden/header.js";
import { readGoldens, writeGoldens } from "../../src/project/golden/store.js";
import { folder, readTree } from "../support/project.js";

const STEPS = [
  "readdirSync",
  "readFileSync",
  "lstatSync",
  "writeFileSync",
  "mkdirSync",
  "renameSync",
  "rmSync",
  "rmdirSync",
];

const tree = (value: number, paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, `${printHeader(undefined)}\ntype Value = ${value};\n`]));

// One golden changes, one folder goes, one comes, and one has its only golden replaced by another.
const BEFORE = tree(1, ["a.d.ts", "gone/deep/b.d.ts", "kept/c.d.ts"]);
const AFTER = tree(2, ["a.d.ts", "kept/d.d.ts", "new/e.d.ts"]);

/** Reads the folder as `update` does, and gives the writing half. */
function planUpdate(dir: string) {
  const stored = readGoldens(dir);
  const written = Object.entries(AFTER)
    .filter(([path, text]) => !stored.some((one) => one.path === path && one.text === text))
    .map(([path, text]) => ({ path, text, entry: undefined }));
  const stale = stored.filter(({ path }) => !(path in AFTER));
  return () => writeGoldens(dir, written, stale);
}

/** Runs `work`, and `intrude` just before its nth access to the disk. Tells whether it got that far. */
function interrupting(work: () => void, nth: number, intrude: () => void) {
  const disk = fs as unknown as Record<string, (...args: unknown[]) => unknown>;
  const originals = Object.fromEntries(STEPS.map((name) => [name, disk[name]!]));
  let count = 0;
  for (const name of STEPS) {
    disk[name] = (...args) => {
      if (++count === nth) intrude();
      return originals[name]!(...args);
    };
  }
  try {
    work();
  } finally {
    Object.assign(disk, originals);
  }
  return count >= nth;
}

function stop(): never {
  throw new Error("Stopped");
}

/** Tries the rival before each step of an update in turn, and gives the number of steps. */
function raceAgainst(rival: (write: () => void) => void) {
  for (let nth = 1; ; nth++) {
    const dir = folder(BEFORE);
    const write = planUpdate(dir);
    const isReached = interrupting(
      () => planUpdate(dir)(),
      nth,
      () => rival(write),
    );
    expect({ nth, files: readTree(dir) }).toEqual({ nth, files: AFTER });
    expect(fs.existsSync(`${dir}/gone`)).toBe(false);
    if (!isReached) return nth;
  }
}

test("an update succeeds wherever another one overtakes it", () => {
  expect(raceAgainst((write) => write())).toBeGreaterThan(20);
});

test("an update succeeds wherever another one gets as far as deleting the stale goldens", () => {
  const halfway = (write: () => void) => {
    const { mkdirSync } = fs;
    let count = 0;
    // The first folder that a run makes is the golden folder, and the second comes after its deletions.
    Object.assign(fs, {
      mkdirSync: (...args: Parameters<typeof mkdirSync>) => (++count === 2 ? stop() : mkdirSync(...args)),
    });
    try {
      expect(write).toThrow("Stopped");
    } finally {
      Object.assign(fs, { mkdirSync });
    }
  };
  expect(raceAgainst(halfway)).toBeGreaterThan(20);
});
