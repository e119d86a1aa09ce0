import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { sourcePackage, TSCONFIG, write } from "../support/project.js";
import { commit } from "../support/versions.js";

const STALE = [{ file: "src/index.ts", message: expect.stringContaining('newer than "dist/index.d.ts"') }];
const EDIT = { "src/index.ts": "export type Flow = 2;" };

function touch(cwd: string, file: string, hoursFromNow: number) {
  const time = new Date(Date.now() + hoursFromNow * 3_600_000);
  fs.utimesSync(`${cwd}/${file}`, time, time);
}

/** It was built an hour ago, from source that is older. */
async function built(files: object = {}) {
  const cwd = sourcePackage({
    "api-guard.json": { from: "types" },
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, composite: true } },
    "src/index.ts": "export type Flow = 1;",
    "dist/index.d.ts": "export type Flow = 1;",
    ...files,
  });
  touch(cwd, "src/index.ts", -2);
  touch(cwd, "dist/index.d.ts", -1);
  expect((await update({ cwd })).warnings).toEqual([]);
  return cwd;
}

const warningsIn = async (cwd: string) => (await check({ cwd, cache: true })).warnings;

test("an edit after the build is pointed out, past the cache, until the next build", async () => {
  const cwd = await built({ "node_modules/.keep": "" });
  expect(await warningsIn(write(cwd, { "src/index.test.ts": "" }))).toEqual([]);
  expect(await warningsIn(write(cwd, EDIT))).toMatchObject(STALE);
  expect((await diff({ cwd, old: "golden" })).warnings).toMatchObject(STALE);
  // An incremental build may leave the declarations as they are.
  expect(await warningsIn(write(cwd, { "tsconfig.tsbuildinfo": "" }))).toEqual([]);
});

test("a committed build is not stale after a checkout, but after an edit", async () => {
  const cwd = await built();
  commit(cwd);
  touch(cwd, "src/index.ts", 0);
  expect(await warningsIn(cwd)).toEqual([]);
  expect(await warningsIn(write(cwd, EDIT))).toMatchObject(STALE);
});

test("an ignored build is stale if it is older than the source's commit, whenever that was checked out", async () => {
  const cwd = await built({ ".gitignore": "dist\nnode_modules" });
  commit(cwd, EDIT);
  expect(await warningsIn(cwd)).toMatchObject(STALE);
  touch(cwd, "dist/index.d.ts", 1);
  touch(cwd, "src/index.ts", 2);
  expect(await warningsIn(cwd)).toEqual([]);
});
