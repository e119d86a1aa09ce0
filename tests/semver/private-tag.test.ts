import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { folder } from "../support/project.js";
import { CLASS, F, testEdits } from "./support.js";

const TAG = "\n/** @private */\n";

testEdits({
  "@private": [
    [`${CLASS} C { a(): void; «${TAG}b(): void¦» }`, "minor member-removed C.b"],
    [`«${TAG}${F}(): void;¦»`, "minor export-removed f"],
    [`${CLASS} C { «${TAG}»a(): void }`, "major stability-reduced C.a"],
    [`${CLASS} C { a(): void; «_b(): void¦» }`, "major member-removed C._b"],
  ],
});

const source = (tag, more = "") =>
  `${CLASS} C { ${tag}a(o: { ${tag}b: 1 }): void; ${more} }\ndeclare const x: 1;${tag}export { x };\nexport declare enum E { ${tag}A }`;

/** A package with `@private` tags, whose goldens were written from `recorded`. */
async function project(recorded) {
  const cwd = folder({
    "package.json": { name: "pkg", version: "1.0.0", types: "index.d.ts" },
    "index.d.ts": recorded,
  });
  const { entries } = await update({ cwd });
  return { cwd, golden: `${cwd}/${entries[0].golden}`, write: (text) => writeFileSync(`${cwd}/index.d.ts`, text) };
}

async function projectInFormat1() {
  const made = await project(source(""));
  const text = readFileSync(made.golden, "utf8");
  writeFileSync(made.golden, text.replace(/ v2: (.*\n)(?:\/\/ .*\n)*/, " v1: $1"));
  made.write(source(TAG));
  return made;
}

const summary = ({ changes }) => changes.map(({ bump, rule, path }) => `${bump} ${rule} ${path}`);

test("goldens record the tag", async () => {
  const { cwd, write } = await project(source(TAG, `${TAG}gone(): void`));
  write(source(TAG));
  expect(summary(await check({ cwd }))).toEqual(["minor member-removed C.gone"]);
});

test("goldens of format 1 pass without the tag, and update adds it", async () => {
  const { cwd, golden } = await projectInFormat1();
  expect(await check({ cwd })).toMatchObject({ ok: true, bump: "none" });
  expect(await update({ cwd })).toMatchObject({ ok: true, bump: "none" });
  expect(readFileSync(golden, "utf8").match(/@private/g)).toHaveLength(4);
  expect(await check({ cwd })).toMatchObject({ ok: true, bump: "none", warnings: [] });
});

test("against goldens of format 1, only real changes are found", async () => {
  const { cwd, golden, write } = await projectInFormat1();
  write(source(TAG, "added(): void"));
  const expected = ["minor member-added C.added"];
  expect(summary(await check({ cwd }))).toEqual(expected);
  expect(summary(await diff({ cwd, old: golden.replace(/\/[^/]*$/, ""), new: "." }))).toEqual(expected);
  expect(summary(await diff({ cwd, old: golden, new: "." }))).toEqual(expected);
});
