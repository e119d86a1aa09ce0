/** A bundle replaces what it or the build has written, and nothing else. */
import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { bundle } from "../../src/index.js";
import { read, sourcePackage, write } from "../support/project.js";

const EARLIER = "export declare const earlier = 1;\n";

function project(compilerOptions, include, files = {}) {
  return sourcePackage({
    "package.json": { name: "pkg", version: "1.0.0", type: "module", exports: "./dist/index.js" },
    "tsconfig.json": {
      compilerOptions: { strict: true, module: "nodenext", rootDir: "src", ...compilerOptions },
      include,
      exclude: [],
    },
    "src/index.ts": "export const now = 1;",
    ...files,
  });
}

const git = (cwd, ...args) => execFileSync("git", args, { cwd });

test.each([
  ["dist", {}, ["src"]],
  ["types", { declaration: true, declarationDir: "types" }, ["src", "types"]],
  ["src", { declaration: true }, ["src"]],
])("it replaces what a build wrote in %s", async (outDir, options, include) => {
  const cwd = project(options, include, { [`${outDir}/index.d.ts`]: EARLIER });
  await bundle({ cwd, outDir });
  expect(read(cwd, `${outDir}/index.d.ts`)).toContain("now");
});

test.each([
  ["is in no build folder", {}, ["src"], EARLIER, ""],
  [
    "declares globals, in the folder that tsc writes to",
    { outDir: "types" },
    ["src", "types"],
    "declare const A: 1;",
    "",
  ],
  ["the source imports", { outDir: "types" }, ["src"], EARLIER, 'import "../types/index.js";'],
  [
    "the source references",
    { outDir: "types" },
    ["src"],
    "declare const A: 1;",
    '/// <reference path="../types/index.d.ts" />',
  ],
])("it keeps a file that %s", async (_, options, include, text, start) => {
  const cwd = project(options, include, {
    "types/index.d.ts": text,
    "src/index.ts": `${start}\nexport const now = 1;`,
  });
  await expect(bundle({ cwd, outDir: "types" })).rejects.toThrow(/source/);
  expect(read(cwd, "types/index.d.ts")).toBe(text);
});

test("it replaces a file that git ignores, unless the source needs it", async () => {
  const cwd = project({}, ["src", "env"], {
    ".gitignore": "*.d.ts",
    "types/index.d.ts": EARLIER,
    "env/index.d.ts": "declare const A: 1;",
  });
  git(cwd, "init", "-q");
  expect((await bundle({ cwd, outDir: "types" })).ok).toBe(true);
  await expect(bundle({ cwd, outDir: "env" })).rejects.toThrow(/source/);
});

test("it replaces its own output, included and tracked, until somebody edits that", async () => {
  const withGlobal = (value) => `declare global { const A: ${value} }\nexport const now = A;`;
  const cwd = project({}, ["src", "types"], { "src/index.ts": withGlobal(1) });
  await bundle({ cwd, outDir: "types" });
  git(cwd, "init", "-q");
  git(cwd, "add", "-A");
  write(cwd, { "src/index.ts": withGlobal(2) });
  await bundle({ cwd, outDir: "types" });
  expect(read(cwd, "types/index.d.ts")).toContain("const now: 2");
  write(cwd, { "types/index.d.ts": `// mine\n${read(cwd, "types/index.d.ts")}` });
  await expect(bundle({ cwd, outDir: "types" })).rejects.toThrow(/overwrite/);
});

test("it replaces what tsc and it wrote, though a hand-written entry imports that", async () => {
  const cwd = project({ declaration: true, declarationDir: "typings" }, ["src"], {
    "package.json": {
      name: "pkg",
      version: "1.0.0",
      exports: { ".": { types: "./typings/index.d.ts" }, "./install": { types: "./install.d.ts" } },
    },
    "install.d.ts": 'export * from "./typings/index.js";',
    "typings/index.d.ts": EARLIER,
  });
  for (const name of ["first", "second"]) {
    await bundle({ cwd: write(cwd, { "src/index.ts": `export const ${name} = 1;` }) });
    expect(read(cwd, "typings/index.d.ts")).toContain(name);
  }
});
