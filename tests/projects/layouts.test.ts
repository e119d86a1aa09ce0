import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { check } from "../../src/index.js";
import { goldenText, refusal, sources } from "../support/outcomes.js";
import { folder, read, sourcePackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";

const BUNDLED = { compilerOptions: { strict: true, moduleResolution: "bundler", module: "esnext", noEmit: true } };
const dual = (stem: string) => ({
  import: { types: `${stem}.d.mts`, default: `${stem}.mjs` },
  require: { types: `${stem}.d.cts`, default: `${stem}.cjs` },
});

/** Each file of `modules` exports one name of its own. */
function layout(manifest: object, modules: string[], more = {}) {
  const code = modules.map((file, index) => [file, `export const value${index} = ${index};`]);
  return folder({
    "package.json": { name: "@org/store", version: "1.0.0", ...manifest },
    "tsconfig.json": BUNDLED,
    ...Object.fromEntries(code),
    ...more,
  });
}

const outDir = (dir: string, more = {}) => ({
  compilerOptions: { outDir: dir, declaration: true, ...more },
  include: ["src"],
});

const LAYOUTS: [string, object, string[], object, object][] = [
  [
    "tsup, tsdown and unbuild",
    { exports: { ".": dual("./dist/index"), "./cli": dual("./dist/commands/main"), "./dom": dual("./dist/dom") } },
    ["src/index.ts", "src/commands/main.ts", "src/dom/index.tsx"],
    {},
    { ".": "src/index.ts", "./cli": "src/commands/main.ts", "./dom": "src/dom/index.tsx" },
  ],
  [
    "flat bundles named by subpath",
    { exports: { ".": "./dist/store.esm.js", "./a/b": "./dist/a-b.js", "./c": "./dist/see.esm.min.js" } },
    ["src/index.ts", "src/a/b.ts", "src/see.ts"],
    {},
    { ".": "src/index.ts", "./a/b": "src/a/b.ts", "./c": "src/see.ts" },
  ],
  [
    "a bundle named like a module that the index re-exports",
    { main: "dist/store.js" },
    ["src/store.ts"],
    { "src/index.ts": 'export * from "./store.js";' },
    { ".": "src/index.ts" },
  ],
  [
    "a bundle named after its own source",
    { main: "dist/store.js" },
    ["src/store.ts", "src/index.ts"],
    {},
    { ".": "src/store.ts" },
  ],
  [
    "Vite's library template",
    { exports: "./dist/counter.js" },
    ["lib/main.ts", "src/main.ts"],
    {},
    { ".": "lib/main.ts" },
  ],
  [
    "Vite with a solution tsconfig",
    { types: "dist/main.d.ts" },
    ["src/main.ts"],
    { "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] }, "tsconfig.app.json": BUNDLED },
    { ".": "src/main.ts" },
  ],
  [
    "Rollup writing dist/types beside src/types",
    {
      scripts: { build: "rollup -c" },
      exports: { ".": { types: "./dist/types/index.d.ts" }, "./x/*": { types: "./dist/types/*.d.ts" } },
    },
    ["src/index.ts", "src/types/index.ts"],
    { "tsconfig.json": outDir("dist") },
    { ".": "src/index.ts", "./x/index": "src/index.ts", "./x/types/index": "src/types/index.ts" },
  ],
  [
    "declarations bundled into types.d.ts",
    { types: "dist/types.d.ts", main: "dist/index.js" },
    ["src/index.ts", "src/types.ts"],
    {},
    { ".": "src/index.ts" },
  ],
  [
    "tsc with types that really are src/types.ts",
    { scripts: { build: "tsc" }, types: "dist/types.d.ts" },
    ["src/index.ts", "src/types.ts"],
    { "tsconfig.json": outDir("dist") },
    { ".": "src/types.ts" },
  ],
  [
    "a subpath called types",
    { exports: { "./types": "./dist/types/index.js" } },
    ["src/index.ts", "src/types.ts"],
    {},
    { "./types": "src/types.ts" },
  ],
  [
    "an output folder given as a flag",
    { scripts: { build: "tsup && tsc --outDir dist/types" }, types: "dist/types/index.d.ts" },
    ["src/index.ts", "src/types/index.ts"],
    { "tsconfig.json": outDir("dist") },
    { ".": "src/index.ts" },
  ],
  [
    "a tsconfig that only a script names",
    { scripts: { build: "tsc -p config/esm.json" }, types: "pkg/api.d.ts" },
    ["code/api.ts"],
    { "config/esm.json": { compilerOptions: { outDir: "../pkg" }, include: ["../code"] } },
    { ".": "code/api.ts" },
  ],
  [
    "tsc with tests beside src",
    { types: "build/code/api.d.ts" },
    ["code/api.ts", "test/a.ts"],
    { "tsconfig.json": { compilerOptions: { outDir: "build" } } },
    { ".": "code/api.ts" },
  ],
  [
    "tshy",
    {
      exports: {
        ".": {
          import: { source: "./src/index.ts", types: "./dist/esm/index.d.ts" },
          require: { types: "./dist/commonjs/index.d.ts" },
        },
        "./raw": { import: "./dist/esm/parts/raw.js", require: "./dist/commonjs/parts/raw.js" },
      },
    },
    ["src/index.ts", "src/parts/raw.ts"],
    {},
    { ".": "src/index.ts", "./raw": "src/parts/raw.ts" },
  ],
  [
    "Nx",
    { main: "./src/index.js", typings: "./src/index.d.ts" },
    ["src/index.ts"],
    {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.lib.json" }] },
      "tsconfig.lib.json": outDir("../dist/out-tsc"),
    },
    { ".": "src/index.ts" },
  ],
  [
    "a source condition that the tsconfig names",
    { exports: { ".": { "@org/repo": "./code/api.ts", default: "./dist/x.js" } } },
    ["code/api.ts"],
    { "tsconfig.json": { compilerOptions: { customConditions: ["@org/repo"] } } },
    { ".": "code/api.ts" },
  ],
  [
    "Parcel and microbundle",
    { source: "code/api.ts", types: "dist/types.d.ts" },
    ["code/api.ts", "src/index.ts"],
    {},
    { ".": "code/api.ts" },
  ],
  [
    "Preconstruct",
    { exports: { ".": "./dist/org-store.cjs.js", "./dom": "./dom/dist/org-store-dom.cjs.js" } },
    ["src/index.ts", "src/dom.ts"],
    {},
    { ".": "src/index.ts", "./dom": "src/dom.ts" },
  ],
  ["ng-packagr", {}, ["src/public-api.ts"], {}, { ".": "src/public-api.ts" }],
  [
    "svelte-package",
    { exports: { ".": { types: "./dist/index.d.ts", svelte: "./dist/index.js" } } },
    ["src/lib/index.ts"],
    {},
    { ".": "src/lib/index.ts" },
  ],
  [
    "builder-bob",
    { exports: { "./x": { types: "./lib/typescript/module/src/parts/y.d.ts" } } },
    ["src/parts/y.ts"],
    {},
    { "./x": "src/parts/y.ts" },
  ],
  [
    "a build per platform",
    { exports: { ".": { browser: "./dist/browser/index.js", default: "./dist/index.js" } } },
    ["src/index.ts", "src/browser.ts"],
    {},
    { ".": "src/index.ts", ". browser": "src/browser.ts" },
  ],
  [
    "publishing from the build folder",
    { private: true, exports: { "./*": { import: "./esm/*.mjs", default: "./*.js" } } },
    ["src/a.ts", "src/a.test.ts", "examples/demo/main.ts", "vitest.config.ts"],
    {},
    { "./a": "src/a.ts" },
  ],
  ["source at the top", { main: "dist/index.js" }, ["index.ts"], {}, { ".": "index.ts" }],
  [
    "JavaScript with JSDoc",
    { types: "types/index.d.ts" },
    ["src/index.js"],
    { "tsconfig.json": outDir("types", { allowJs: true }) },
    { ".": "src/index.js" },
  ],
  ["no tsconfig", { exports: "./dist/index.js" }, ["src/index.ts"], { "tsconfig.json": null }, { ".": "src/index.ts" }],
];

test.each(LAYOUTS)("the source is found for %s", async (_, manifest, modules, more, expected) => {
  expect(await sources(layout(manifest, modules, more))).toEqual(expected);
});

test("a stale build hides nothing, and is what --from types reads", async () => {
  const dir = sourcePackage({
    "src/index.ts": 'export { inner } from "#inner"; export type { Self } from "pkg/self";',
    "src/inner.ts": "export const inner = 1;",
    "src/self.ts": "export type Self = 1;",
    "package.json": {
      name: "pkg",
      type: "module",
      exports: { ".": "./dist/index.js", "./self": "./dist/self.js" },
      imports: { "#inner": "./dist/inner.js" },
    },
  });
  const unbuilt = await goldenText(dir);
  write(dir, {
    "dist/index.d.ts": "export declare const stale: 0;",
    "dist/inner.d.ts": "export declare const inner: 0;",
    "dist/self.d.ts": "export type Self = 0;",
  });
  expect(await goldenText(dir)).toBe(unbuilt);
  write(dir, { "src/inner.ts": "export const inner = 2;" });
  expect((await check({ cwd: dir })).ok).toBe(false);
  expect(await sources(dir, { from: "types" })).toEqual({ ".": "dist/index.d.ts", "./self": "dist/self.d.ts" });
});

describeWith(["git"], () => {
  test("a declaration file that git tracks is its own source", async () => {
    const dir = layout({ types: "types/index.d.ts" }, ["src/index.ts"], { "types/index.d.ts": "export type A = 1;" });
    execFileSync("git", ["init", "-q"], { cwd: dir });
    expect(await sources(dir)).toEqual({ ".": "src/index.ts" });
    execFileSync("git", ["add", "types"], { cwd: dir });
    expect(await sources(dir)).toEqual({ ".": "types/index.d.ts" });
    expect(await refusal(dir, { from: "source" })).toMatch(/cannot be traced to source/);
  });
});

test("the tsconfig that builds wins over the editor's, and --tsconfig over both", async () => {
  const dir = sourcePackage({
    "src/index.ts": "export const open = 1;\n/** @internal */\nexport const hidden = 1;",
    "tsconfig.build.json": { extends: "./tsconfig.json", compilerOptions: { stripInternal: true } },
    "tsconfig.test.json": { extends: "./not-installed.json" },
  });
  expect(await goldenText(dir)).not.toContain("hidden");
  expect(await goldenText(dir, { tsconfig: "tsconfig.json" })).toContain("hidden");
});

test("a package outside any workspace uses the tsconfig at the top of its repository", async () => {
  const dir = folder({
    "nx.json": {},
    "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./shared/*"] } } },
    "shared/id.ts": "export type Id = string;",
    "libs/a/package.json": { name: "a", main: "dist/index.js" },
    "libs/a/src/index.ts": 'export type { Id } from "~/id";',
  });
  expect(await goldenText(`${dir}/libs/a`)).toContain("export type Id = string;");
});

test("a package that imports itself by name gets the build of the importer's own format", async () => {
  const build = (dir: string, extension: string, value: number) => ({
    [`${dir}index.d.${extension}`]: 'import { Core } from "@org/store/core";\nexport type Main = Core[];',
    [`${dir}core.d.${extension}`]: `export type Core = ${value};`,
  });
  const conditions = (name: string) => ({ import: `./esm/${name}.mjs`, default: `./${name}.js` });
  const exports = { ".": conditions("index"), "./core": conditions("core") };
  const dir = layout({ exports }, [], { ...build("esm/", "mts", 1), ...build("", "ts", 2) });
  await goldenText(dir);
  expect(read(dir, "golden/index.require.d.ts")).toContain('from "./core.require.js"');
  expect(read(dir, "golden/index.d.ts")).toContain('from "./core.js"');
});

test("a wildcard takes in neither deep imports nor the stub for old compilers", async () => {
  const manifest = {
    exports: { "./*.js": { import: "./*.mjs", require: "./*.js" }, "./*": "./*.js" },
    typesVersions: { ">=4.1": { "*": ["*"] }, "*": { "*": ["too-old.d.ts"] } },
  };
  const dir = layout(manifest, [], { "a.d.ts": "export type A = 1;", "too-old.d.ts": "Upgrade TypeScript!" });
  expect(await sources(dir)).toEqual({ "./a": "a.d.ts" });
});

test.each([
  ["", "ng build"],
  ["code/", "ng-packagr -p code/ng-package.json"],
])("an Angular library's entries are the folders with an ng-package.json, below ./%s", async (root, build) => {
  const dir = folder({
    "package.json": { name: "pkg", exports: { "./theme": "./theme.scss" }, scripts: { build } },
    [`${root}ng-package.json`]: { lib: { entryFile: "src/api.ts" } },
    [`${root}src/api.ts`]: "export const a = 1;",
    [`${root}http/testing/ng-package.json`]: {},
    [`${root}http/testing/src/public_api.ts`]: "export const b = 1;",
  });
  expect(await sources(dir)).toEqual({
    ".": `${root}src/api.ts`,
    "./http/testing": `${root}http/testing/src/public_api.ts`,
  });
});
