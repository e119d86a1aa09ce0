import { execFileSync } from "node:child_process";
import { update } from "../../src/index.js";
import { describe, expect, test } from "@jest/globals";
import { goldenText, sources } from "../support/outcomes.js";
import { folder, sourcePackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";

const manifest = (more: object) => ({ "package.json": { name: "pkg", type: "module", ...more } });

function tracked(dir: string) {
  execFileSync("git", ["init", "-q"], { cwd: dir });
  execFileSync("git", ["add", "."], { cwd: dir });
  return dir;
}

test("a declaration file that imports the build reads its source, built or not", async () => {
  const dir = sourcePackage({
    ...manifest({ exports: { import: "./wrapper.d.mts", require: "./dist/index.js" } }),
    "wrapper.d.mts": '// é\nexport * from "./dist/index.js";\nexport type Deep = import("./dist/parts").Part;',
    "src/index.ts": "export const fresh = 1;",
    "src/parts/index.ts": "export interface Part { size: number }",
  });
  const unbuilt = await goldenText(dir);
  expect(unbuilt).toMatch(/const fresh = 1[^]*size: number/);
  write(dir, { "dist/index.d.ts": "export const stale: 0;", "dist/parts/index.d.ts": "export type Part = 0;" });
  expect(await goldenText(dir)).toBe(unbuilt);
  expect(await goldenText(dir, { from: "types" })).toContain("stale");
});

test.each([
  ["checked JavaScript", "index.js", { checkJs: true, allowJs: true, noEmit: true }, "rollup -c", "index.d.ts"],
  ["JavaScript that emits", "index.js", { allowJs: true, declaration: true }, "tsc", "index.js"],
  ["tsc without declarations", "src/index.ts", { outDir: "dist" }, "rimraf dist && tsc", "index.d.ts"],
  ["a bundler", "src/index.ts", { outDir: "dist" }, "rollup -c", "src/index.ts"],
])(
  "without git, the build tells whether index.d.ts is written by hand: %s",
  async (_, file, compilerOptions, build, read) => {
    const dir = folder({
      ...manifest({ types: "index.d.ts", scripts: { build } }),
      "tsconfig.json": { compilerOptions, files: [file] },
      [file]: "export const a = 1;",
      "index.d.ts": "export const a: number;",
    });
    expect(await sources(dir)).toEqual({ ".": read });
  },
);

describeWith(["git"], () => {
  test("types that are written for one format win over the source field", async () => {
    const dir = sourcePackage({
      ...manifest({ source: "src/index.ts", exports: { import: "./dist/index.js", require: "./types/index.d.cts" } }),
      "src/index.ts": "export default function run() {}",
      "types/index.d.cts": "declare function run(): void;\nexport = run;",
    });
    expect(await sources(tracked(dir))).toEqual({ ".": "src/index.ts", ". require": "types/index.d.cts" });
  });
});

describeWith(["git"], () => {
  test("a wildcard takes hand-written types beside the source's matches", async () => {
    const dir = sourcePackage({
      ...manifest({ exports: { "./*": { types: "./types/*.d.ts", default: "./dist/*.js" } } }),
      "src/a.ts": "export const a = 1;",
      "types/a.d.ts": "export const a: number;",
      "types/only.d.ts": "export type Only = 1;",
    });
    write(tracked(dir), { "types/stale.d.ts": "export type Stale = 1;" });
    expect(await sources(dir)).toEqual({ "./a": "types/a.d.ts", "./only": "types/only.d.ts" });
  });
});

test("a wildcard takes JavaScript with its types beside it, and no file of globals", async () => {
  const dir = sourcePackage({
    ...manifest({ exports: { "./*": "./dist/*.js" } }),
    "src/a.ts": "export const a = 1;",
    "src/old.js": "export const old = 1;",
    "src/old.d.ts": "export const old: number;",
    "src/env.d.ts": "declare const DEV: boolean;",
  });
  expect(await sources(dir)).toEqual({ "./a": "src/a.ts", "./old": "src/old.d.ts" });
});

test("the types field serves where exports leads to none", async () => {
  const dir = folder({
    ...manifest({ exports: { import: "./lib/index.js" }, types: "typings/main.d.ts" }),
    "lib/index.js": "export const a = 1;",
    "typings/main.d.ts": "export const a: number;",
  });
  expect(await sources(dir)).toEqual({ ".": "typings/main.d.ts" });
});

function testLeftovers(keep: (dir: string) => string) {
  const PROJECT = {
    "tsconfig.json": {
      compilerOptions: { checkJs: true, declaration: true, emitDeclarationOnly: true, module: "nodenext" },
      include: ["**/*.js"],
      exclude: ["code/types.js"],
    },
    "code/index.js": 'export { greet } from "./greet.js";',
    "code/greet.js": '/** @param {import("./types.js").Name} name */ export function greet(name) {}',
    "code/types.js": "export {};",
    "code/types.d.ts": 'export type Name = "by hand";',
  };
  const STALE = {
    "code/index.d.ts": 'export { greet } from "./greet.js"; export const stale: 0;',
    "code/greet.d.ts": "export function greet(stale: 0): void;",
  };

  test.each(["index.js", "index.d.ts"])("do not stand in for what %s imports", async (entry) => {
    const files = { ...manifest({ exports: `./${entry}` }), [entry]: 'export * from "./code/index.js";' };
    const dir = keep(folder({ ...PROJECT, ...files }));
    const unbuilt = await goldenText(dir);
    expect(unbuilt).toContain('"by hand"');
    expect(await goldenText(write(dir, STALE))).toBe(unbuilt);
  });
}

describe("declarations that a build leaves beside JavaScript", () => {
  describeWith(["git"], () => {
    testLeftovers(tracked);
  });
  describe("without git", () => {
    testLeftovers((dir) => dir);
  });
});

test("an index.ts that only forwards the build is not the source", async () => {
  const dir = folder({
    "package.json": { name: "pkg" },
    "tsconfig.json": { compilerOptions: { declaration: true, outDir: "dist" }, include: ["lib"] },
    "index.ts": 'export * from "./dist";',
    "index.d.ts": 'export * from "./dist";',
    "lib/index.ts": "export const fresh = 1;",
    "dist/index.d.ts": "export const stale: 0;",
  });
  expect(await goldenText(dir)).toContain("fresh");
});

describeWith(["git"], () => {
  const JS = { "lib/index.js": "export const a = 1;" };
  const TS = { "src/index.ts": "export const a = 1;" };
  const CHECKS = { allowJs: true, noEmit: true };
  const OUT = { rootDir: "src", outDir: "lib" };
  const BY_HAND = "lib/index.d.ts";

  test.each([
    ["JavaScript that is only checked", JS, CHECKS, undefined, BY_HAND],
    ["declaration without emit", JS, { ...CHECKS, declaration: true }, undefined, BY_HAND],
    ["tests in TypeScript", { ...JS, "test/types.ts": "export {};" }, CHECKS, "rollup -c", BY_HAND],
    ["JavaScript that Babel builds", { "src/index.js": "export const a = 1;" }, CHECKS, "babel src -d lib", BY_HAND],
    ["tsc without declarations", TS, OUT, "tsc", BY_HAND],
    ["tsc that writes elsewhere", TS, { rootDir: "src", outDir: "dist", declaration: true }, "tsc", BY_HAND],
    ["committed output of tsc", TS, { ...OUT, declaration: true }, "tsc", "src/index.ts"],
    ["committed output of a flag", TS, OUT, "tsc -d", "src/index.ts"],
    ["committed output of a bundler", TS, { noEmit: true }, "tsup", "src/index.ts"],
    ["committed output beside JavaScript", JS, { allowJs: true, declaration: true }, "tsc", "lib/index.js"],
  ])("a tracked lib/index.d.ts with %s", async (_, files, compilerOptions, build, read) => {
    const dir = folder({
      ...manifest({ main: "lib/index.js", types: BY_HAND, scripts: { build } }),
      "tsconfig.json": { compilerOptions, files: Object.keys(files) },
      ...files,
      [BY_HAND]: "export const a: number;",
    });
    expect(await sources(tracked(dir))).toEqual({ ".": read });
  });

  test.each([
    [{}, true],
    [{ "dist/index.d.mts": "export const a: 1;" }, false],
  ])("a tracked lib/index.d.cts beside a bundler's dist with %j", async (committed, isRead) => {
    const exports = { import: { types: "./dist/index.d.mts" }, require: { types: "./lib/index.d.cts" } };
    const dir = sourcePackage({
      ...manifest({ exports, scripts: { build: "unbuild" } }),
      ...TS,
      ...committed,
      "lib/index.d.cts": "export const byHand: 1;",
    });
    const { entries } = await update({ cwd: tracked(dir) });
    expect(entries.some(({ source }) => source === "lib/index.d.cts")).toBe(isRead);
  });
});

test("without git, declarations beside JavaScript in lib are read if nothing writes them", async () => {
  const dir = folder({
    ...manifest({ main: "lib/index.js" }),
    "tsconfig.json": { compilerOptions: { allowJs: true, noEmit: true }, include: ["lib"] },
    "lib/index.js": "export const a = 1;",
    "lib/index.d.ts": "export const a: number;",
  });
  expect(await sources(dir)).toEqual({ ".": "lib/index.d.ts" });
});

test("a hand-written entry reads another entry's source, built or not", async () => {
  const exports = { ".": { types: "./types/index.d.ts" }, "./install": { types: "./types/install.d.ts" } };
  const dir = tracked(
    sourcePackage({
      ...manifest({ exports }),
      "types/install.d.ts": 'export { fresh as installed } from "./index.js";',
      "src/index.ts": "export const fresh = 1;",
    }),
  );
  const unbuilt = await goldenText(dir);
  expect(unbuilt).toContain("fresh as installed");
  expect(await goldenText(write(dir, { "types/index.d.ts": "export const fresh: 0;" }))).toBe(unbuilt);
});
