import { execFile } from "node:child_process";
import fs from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { refusal } from "../support/outcomes.js";
import { BIN, cli, folder, plainEnv, read, readTree, ROOT, typesPackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";

function version(value: number, names: string[]) {
  return {
    "package.json": {
      name: "pkg",
      exports: Object.fromEntries(names.map((name) => [`./${name}`, `./types/${name}.d.ts`])),
    },
    ...Object.fromEntries(names.map((name) => [`types/${name}.d.ts`, `export declare const value: ${value};`])),
  };
}

/** A package whose goldens are one version behind: two change, one is new and one is stale. */
async function outdated() {
  const [dir, fresh] = [folder(version(1, ["a", "b", "old/c"])), folder(version(2, ["a", "b", "new/d"]))];
  await update({ cwd: dir });
  await update({ cwd: fresh });
  write(dir, version(2, ["a", "b", "new/d"]));
  return { dir, before: readTree(`${dir}/golden`), after: readTree(`${fresh}/golden`) };
}

const NO_SPACE = /^error: golden: .*ENOSPC.*free space[^\n]*\n$/;

test.each([
  ["writeFileSync 2 kill", { status: null, stderr: /^$/, replaced: 0, temporary: 2 }],
  ["renameSync 3 kill", { status: null, stderr: /^$/, replaced: 2, temporary: 1 }],
  ["writeFileSync 3 fail", { status: 2, stderr: NO_SPACE, replaced: 0, temporary: 0 }],
  ["renameSync 2 fail", { status: 2, stderr: NO_SPACE, replaced: 1, temporary: 0 }],
])("after %s each golden is whole, and the next run repairs the rest", async (sabotage, expected) => {
  const { dir, before, after } = await outdated();
  const preload = `--require ${JSON.stringify(`${ROOT}/tests/support/sabotage.cjs`)}`;
  const { status, stderr } = cli(dir, ["update"], { NODE_OPTIONS: preload, SABOTAGE: sabotage });
  const left = Object.entries(readTree(`${dir}/golden`));
  const replaced = left.filter(([name, text]) => text === after[name]).length;
  const temporary = left.filter(([name, text]) => text !== after[name] && text !== before[name]).map(([name]) => name);
  expect({ status, stderr, replaced, temporary: temporary.length }).toEqual({
    ...expected,
    stderr: expect.stringMatching(expected.stderr),
  });
  expect(temporary.filter((name) => !name.endsWith(".tmp"))).toEqual([]);
  expect((await check({ cwd: dir })).ok).toBe(false);
  await update({ cwd: dir });
  expect(readTree(`${dir}/golden`)).toEqual(after);
  expect(fs.existsSync(`${dir}/golden/old`)).toBe(false);
});

test("runs at the same time leave the right goldens", async () => {
  const { dir, after } = await outdated();
  const run = () => promisify(execFile)(process.execPath, [BIN, "update"], { cwd: dir, env: plainEnv() });
  await Promise.all([run(), run(), run()]);
  expect(readTree(`${dir}/golden`)).toEqual(after);
});

test("unchanged goldens, other files and the goldens of a package further down are left alone", async () => {
  const { dir, before } = await outdated();
  const others = {
    "README.md": "Mine",
    "mine.d.ts": "export {};",
    "fixture/package.json": "{}",
    "fixture/golden/a.d.ts": before["a.d.ts"]!,
  };
  write(`${dir}/golden`, others);
  await update({ cwd: dir });
  const { ino, mtimeMs } = fs.statSync(`${dir}/golden/a.d.ts`);
  await update({ cwd: dir });
  expect(fs.statSync(`${dir}/golden/a.d.ts`)).toMatchObject({ ino, mtimeMs });
  expect(readTree(`${dir}/golden`)).toMatchObject(others);
});

test.each([
  [{ "golden/b.d.ts": "export const mine: 1;" }, /^golden golden\/b.d.ts .*did not write it/],
  [{ "golden/b.d.ts": null, "golden/b.d.ts/inner": "" }, /^golden golden\/b.d.ts .*did not write it/],
  [{ "golden/new": "mine" }, /^golden golden\/new This file stands where a folder/],
  [{ "golden/b.d.ts": "// api-guard golden v99: entry" }, /^golden golden\/b.d.ts:1 .*Upgrade api-guard/],
])("%j is not overwritten, and nothing else changes", async (files, expected) => {
  const { dir } = await outdated();
  const before = readTree(write(dir, files));
  expect(await refusal(dir)).toMatch(expected);
  expect(readTree(dir)).toEqual(before);
});

describeWith(["symbolic links"], () => {
  test("links in the golden folder lead no write and no deletion out of it", async () => {
    const { dir, before } = await outdated();
    const outside = folder({ "a.d.ts": before["a.d.ts"]!, "sub/d.d.ts": before["b.d.ts"]! });
    const untouched = readTree(outside);
    fs.symlinkSync(`${outside}/sub`, `${dir}/golden/new`, "junction");
    expect(await refusal(dir)).toMatch(/^golden golden\/new This is a symbolic link/);
    fs.renameSync(`${dir}/golden/new`, `${dir}/golden/unused`);
    fs.rmSync(`${dir}/golden/a.d.ts`);
    fs.symlinkSync(`${outside}/a.d.ts`, `${dir}/golden/a.d.ts`);
    expect(await refusal(dir)).toMatch(/^golden golden\/a.d.ts This is a symbolic link/);
    fs.renameSync(`${dir}/golden/a.d.ts`, `${dir}/golden/stale.d.ts`);
    await update({ cwd: dir });
    expect(readTree(outside)).toEqual(untouched);
  });
});

test("no entry name leads out of the golden folder or collides, whatever the disk", async () => {
  const names = [
    "./../up",
    "./a/../../../far",
    ".//root",
    "./..\\back",
    "./C:/drive",
    "./con",
    "./A",
    "./a",
    "./a.d.ts/b",
    "./node_modules/x",
    "./.git/y",
    "./new\nline",
    "./\u0000",
    `./${"long".repeat(100)}`,
    "./_shared",
    "./__proto__",
    "./package.json/z",
  ];
  const top = folder();
  const dir = write(`${top}/one/two/pkg`, {
    "package.json": { name: "pkg", exports: Object.fromEntries(names.map((name) => [name, "./a.d.ts"])) },
    "a.d.ts": "export type A = 1;",
  });
  await update({ cwd: dir });
  const goldens = Object.keys(readTree(`${dir}/golden`));
  expect(new Set(goldens.map((name) => name.toLowerCase())).size).toBe(names.length);
  expect(Object.keys(readTree(top))).toHaveLength(names.length + 2);
  expect((await check({ cwd: dir })).diffs).toEqual([]);
});

test("a golden folder that is a file is refused", async () => {
  const dir = typesPackage({ "index.d.ts": "export {};", golden: "mine" });
  expect(await refusal(dir)).toMatch(/^golden golden This file stands where a folder/);
  expect(read(dir, "golden")).toBe("mine");
});
