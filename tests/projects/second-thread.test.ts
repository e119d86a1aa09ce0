import os from "node:os";
import { afterEach, expect, jest, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { startSecondThread } from "../../src/commands/second-thread.js";
import { folder, MANIFEST, readTree, write } from "../support/project.js";

afterEach(() => void jest.restoreAllMocks());

const NAMES = Array.from({ length: 24 }, (_, index) => `m${String(index).padStart(2, "0")}`);

function workspace() {
  const members = NAMES.flatMap((name, index) => [
    [`packages/${name}/package.json`, { ...MANIFEST, name, dependencies: index > 0 ? { m00: "*" } : {} }],
    [
      `packages/${name}/src/index.ts`,
      index > 0 ? 'import { size } from "m00"; export const copy = size;' : "export const size = 1;",
    ],
  ]);
  return folder({ "package.json": { private: true, workspaces: ["packages/*"] }, ...Object.fromEntries(members) });
}

function withCores(count, work) {
  jest.spyOn(os, "availableParallelism").mockReturnValue(count);
  return work();
}

test("goldens, changes and errors are the same with two threads, and in the same order", async () => {
  const [one, two] = [workspace(), workspace()];
  expect(await withCores(8, () => update({ cwd: two }))).toEqual(await withCores(1, () => update({ cwd: one })));
  expect(readTree(two)).toEqual(readTree(one));
  write(two, {
    "packages/m00/src/index.ts": "export const size = 2;",
    "packages/m21/src/index.ts": "export const = ;",
  });
  const checkWith = (cores) => withCores(cores, () => check({ cwd: two, witnesses: false }));
  const result = await checkWith(8);
  expect([result.changes.length, result.errors.length]).toEqual([23, 1]);
  expect(result).toEqual(await checkWith(1));
});

test("the second thread does guard the packages that the first has not taken", async () => {
  const cwd = workspace();
  const thread = await startSecondThread({ cwd }, true, [`${cwd}/packages/m00`, `${cwd}/packages/m01`]);
  expect(await thread.resultOf(0)).toBeUndefined();
  while (!readTree(`${cwd}/packages/m01/golden`)["index.d.ts"]) await new Promise((resolve) => setTimeout(resolve, 50));
  expect(await thread.resultOf(1)).toMatchObject({ entries: [{ package: "m01", status: "added" }] });
  await thread.finish();
});
