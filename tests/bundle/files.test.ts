/** Which files a bundle has, and what it may overwrite. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { ModuleKind } from "typescript/sync";
import { bundle, check, update } from "../../src/index.js";
import { compileErrors } from "../support/consumer.js";
import {
  cli,
  folder,
  MANIFEST,
  read,
  readTree,
  sourcePackage,
  TSCONFIG,
  typesPackage,
  write,
} from "../support/project.js";

const TOKEN = {
  "src/index.ts": 'export { Token } from "./token.js";\nexport const version = 1;',
  "src/use.ts": 'import type { Token } from "./token.js";\nexport declare function use(token: Token): void;',
  "src/token.ts": "export class Token { private id = 1 }",
};
const USES_TOKEN = 'import { Token } from "pkg"; import { use } from "pkg/use"; use(new Token());';

const tokenPackage = (fields) =>
  sourcePackage({ ...TOKEN, "package.json": { name: "pkg", version: "1.0.0", type: "module", ...fields } });
const named = (files) => files.map((file) => file.replace(/~\w+/, ""));
const dual = (name) => ({ import: `./dist/${name}.js`, require: `./dist/${name}.cjs` });

/** As a consumer of each format sees what is published. */
function errorsUnderNode(cwd, formats = ["m", "c"]) {
  const published = Object.entries(readTree(cwd)).filter(([name]) => !name.startsWith("src/"));
  return formats.flatMap((letter) => {
    const files = { ...Object.fromEntries(published), [`../../user.${letter}ts`]: USES_TOKEN };
    return compileErrors(cwd, files, `import "./user.${letter}js";`, { module: ModuleKind.Node16 });
  });
}

test("each format gets its own files, in which a class is written once", async () => {
  const cwd = tokenPackage({ exports: { ".": dual("index"), "./use": dual("use") } });
  await update({ cwd });
  const { entries, files } = await bundle({ cwd });
  expect(entries).toEqual([
    { package: "pkg", subpath: ".", conditions: [], file: "dist/index.d.ts" },
    { package: "pkg", subpath: ".", conditions: ["require"], file: "dist/index.d.cts" },
    { package: "pkg", subpath: "./use", conditions: [], file: "dist/use.d.ts" },
    { package: "pkg", subpath: "./use", conditions: ["require"], file: "dist/use.d.cts" },
  ]);
  expect(files.filter((file) => read(cwd, file).includes("class Token"))).toHaveLength(2);
  expect(errorsUnderNode(cwd)).toEqual([]);
  expect((await check({ cwd, from: "types" })).ok).toBe(true);
});

test("an ES module and a CommonJS entry share a class through a CommonJS file", async () => {
  const cwd = tokenPackage({ exports: { ".": "./dist/index.js", "./use": "./dist/use.cjs" } });
  const { files } = await bundle({ cwd });
  expect(named(files)).toEqual(["dist/_shared.d.cts", "dist/index.d.ts", "dist/use.d.cts"]);
  expect(errorsUnderNode(cwd, ["m"])).toEqual([]);
});

test.each([
  [{ types: "types/main.d.ts", main: "dist/index.js", scripts: { build: "api-guard bundle" } }, ["types/main.d.ts"]],
  [{ main: "dist/index.js" }, ["dist/index.d.ts"]],
  [{ exports: { default: "./dist/index.js", types: "./dist/index.d.ts" } }, ["dist/index.d.ts"]],
  [
    { types: "dist/types/index.d.ts", exports: { import: "./dist/index.mjs" } },
    ["dist/index.d.mts", "dist/types/index.d.ts"],
  ],
  [
    { exports: { browser: "./dist/use.js", default: "./dist/index.js" } },
    ["dist/_shared.d.ts", "dist/index.d.ts", "dist/use.d.ts"],
  ],
  [{ exports: { source: "./src/index.ts", default: "./dist/index.js" } }, ["dist/index.d.ts"]],
  [{ exports: "./src/index.ts", publishConfig: { exports: "./dist/index.js" } }, ["dist/index.d.ts"]],
  [{ exports: "./index.js", publishConfig: { directory: "build" } }, ["build/index.d.ts"]],
  [
    { exports: { import: "./dist/esm/index.js", require: "./dist/cjs/index.js" } },
    ["dist/cjs/index.d.ts", "dist/esm/index.d.ts"],
  ],
])("%j promises %j", async (fields, expected) => {
  const cwd = tokenPackage(fields);
  const { files } = await bundle({ cwd });
  expect(named(files)).toEqual(expected);
  expect(await bundle({ cwd })).toMatchObject({ files, warnings: [] });
});

test("later runs read the source, and not a bundle outside the build's folders", async () => {
  const cwd = tokenPackage({ types: "types/main.d.ts", main: "dist/index.js" });
  expect((await bundle({ cwd })).warnings).toEqual([]);
  expect((await update({ cwd })).entries).toMatchObject([{ source: "src/index.ts" }]);
});

test("a wildcard gets a file for each match, and takes no shared file for an entry", async () => {
  const cwd = tokenPackage({ exports: { "./*": { types: "./dist/*.d.ts", default: "./dist/*.js" } } });
  write(cwd, {
    "src/token.ts": null,
    "src/index.ts": 'export { Token } from "../lib/token.js"; export const a = 1;',
    "lib/token.ts": TOKEN["src/token.ts"],
    "src/use.ts": TOKEN["src/use.ts"].replace("./token", "../lib/token"),
  });
  await update({ cwd });
  expect(named((await bundle({ cwd })).files)).toEqual(["dist/_shared.d.ts", "dist/index.d.ts", "dist/use.d.ts"]);
  expect((await check({ cwd, from: "types" })).ok).toBe(true);

  write(cwd, { "src/use.ts": "export declare function use(): void;", "dist/other.d.ts": "" });
  await bundle({ cwd });
  expect(Object.keys(readTree(`${cwd}/dist`))).toEqual(["index.d.ts", "other.d.ts", "use.d.ts"]);
});

test("a workspace is bundled member by member, with what inline names and without what it does not", async () => {
  const member = (name, text, fields = {}) => ({
    [`packages/${name}/package.json`]: { ...MANIFEST, name, ...fields },
    [`packages/${name}/tsconfig.json`]: TSCONFIG,
    [`packages/${name}/src/index.ts`]: text,
  });
  const cwd = folder({
    "package.json": { private: true, workspaces: ["packages/*"] },
    "node_modules/tiny/index.d.ts": "/** Copied. */ export interface Tiny { t: 1 }",
    ...member("a", "export interface A { a: 1 }"),
    ...member("b", 'export type { A } from "a"; export type { Tiny } from "tiny"; export const _hidden = 1;', {
      dependencies: { a: "1.0.0" },
      "api-guard": { inline: ["tiny"], ignore: ["_*"] },
    }),
  });
  expect(cli(cwd, ["bundle", "--out-dir", "types"])).toMatchObject({
    status: 0,
    stdout:
      "wrote packages/a/types/index.d.ts\nwrote packages/b/types/index.d.ts\nBundled 2 entries of 2 packages into 2 files.\n",
  });
  expect(read(cwd, "packages/b/types/index.d.ts")).toMatch(/from "a".*_hidden.*Copied\. \*\/\nexport interface Tiny/s);
  expect((await bundle({ cwd, outDir: `${cwd}/types` })).errors).toMatchObject([{ package: "b", code: "config" }]);
});

async function expectRefusal(options, cause) {
  const before = readTree(options.cwd);
  await expect(bundle(options)).rejects.toMatchObject({ name: "ApiGuardError", message: expect.stringMatching(cause) });
  expect(readTree(options.cwd)).toEqual(before);
}

test("it never overwrites what it reads, source, a golden, or a file that git tracks", async () => {
  const own = typesPackage({ "index.d.ts": "export type A = 1 /* kept */;" });
  await expectRefusal({ cwd: own }, /read from "index.d.ts" itself.*--out-dir/);
  await expectRefusal({ cwd: own, outDir: "." }, /source/);
  await update({ cwd: own });
  await expectRefusal({ cwd: own, outDir: "golden" }, /golden/);

  const cwd = tokenPackage({ exports: { ".": "./dist/index.js", "./use": "./dist/use.js" } });
  write(cwd, { "src/use.d.ts": "// mine", "dist/use.d.ts": "// mine" });
  await expectRefusal({ cwd, outDir: "src" }, /source/);
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
  ])
    execFileSync("git", args, { cwd });
  await expectRefusal({ cwd }, /git tracks/);
});

test("a hand-written file that package.json names is source, even if the config names another entry", async () => {
  const cwd = tokenPackage({ exports: { types: "./index.d.ts" }, "api-guard": { entries: { ".": "src/index.ts" } } });
  await expectRefusal({ cwd: write(cwd, { "index.d.ts": "export {};" }) }, /source/);
});

test.each(["../elsewhere", "node_modules/pkg"])(
  "it does not write into the publish directory %s",
  async (directory) => {
    await expectRefusal({ cwd: tokenPackage({ exports: "./index.js", publishConfig: { directory } }) }, /--out-dir/);
  },
);

test("it stays inside the package", async () => {
  const [cwd, outside] = [tokenPackage({ exports: "./dist/index.js" }), folder()];
  fs.symlinkSync(outside, `${cwd}/dist`, "junction");
  await expect(bundle({ cwd })).rejects.toMatchObject({ message: expect.stringContaining("leads out of the package") });
  expect(readTree(outside)).toEqual({});
  const escaping = tokenPackage({ types: "../index.d.ts", "api-guard": { entries: { ".": "src/index.ts" } } });
  await expectRefusal({ cwd: escaping }, /no place|no declaration file/);
});

test("a package that fails leaves the earlier bundle as it is", async () => {
  const cwd = tokenPackage({ exports: { ".": "./dist/index.js", "./use": "./dist/use.js" } });
  await bundle({ cwd });
  write(cwd, { "src/index.ts": "export const changed = 1;", "src/use.ts": 'export * from "./missing.js";' });
  await expectRefusal({ cwd }, /missing/);
});

test("a folder in typesVersions is served by the index file that exports names", async () => {
  const cwd = tokenPackage({
    exports: { ".": "./dist/index.js", "./use": { types: "./dist/use/index.d.ts", default: "./dist/use/index.js" } },
    typesVersions: { "*": { use: ["./dist/use"] } },
  });
  fs.rmSync(`${cwd}/src/use.ts`);
  write(cwd, { "src/use/index.ts": "export const use = 1;" });
  await update({ cwd });
  expect((await bundle({ cwd })).files).toEqual(["dist/index.d.ts", "dist/use/index.d.ts"]);
  expect((await check({ cwd, from: "types" })).ok).toBe(true);
});

test("it warns of what `files` would not publish, and the lines that it names are enough", async () => {
  const exports = { ".": "./dist/index.js", "./use": "./dist/use.js" };
  const warningsWith = async (files) => {
    const cwd = tokenPackage({ exports, files });
    write(cwd, { "src/index.ts": 'import { Token } from "./token.js";\nexport const token = new Token();' });
    return (await bundle({ cwd })).warnings.map(({ message }) => message).filter((one) => one.includes('"files"'));
  };
  expect(await warningsWith(["dist/*.js", "dist/index.d.ts"])).toEqual([
    expect.stringContaining('Add "dist/_shared~*.d.ts", "dist/use.d.ts" to it.'),
  ]);
  expect(await warningsWith(["dist/*.js", "dist/index.d.ts", "dist/_shared~*.d.ts", "dist/use.d.ts"])).toEqual([]);
  expect(await warningsWith(["dist"])).toEqual([]);
});

test("a package.json that a script copies into the build decides the format", async () => {
  const cwd = sourcePackage({
    "package.json": {
      ...MANIFEST,
      type: "module",
      exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
      scripts: { build: "api-guard bundle && cp ./package.cjs.json ./dist/package.json" },
    },
    "package.cjs.json": { type: "commonjs" },
    "src/index.ts": "export const version = 1;",
  });
  await update({ cwd });
  await bundle({ cwd });
  write(cwd, { "dist/package.json": { type: "commonjs" } });
  expect((await check({ cwd, from: "types" })).ok).toBe(true);
});

test("private members of a workspace are passed over without a warning", async () => {
  const member = (name, fields) => ({
    [`packages/${name}/package.json`]: { ...MANIFEST, name, ...fields },
    [`packages/${name}/tsconfig.json`]: TSCONFIG,
    [`packages/${name}/src/index.ts`]: "export const version = 1;",
  });
  const warningsOf = async (members) => {
    const cwd = folder({ "package.json": { name: "root", private: true, workspaces: ["packages/*"] }, ...members });
    return (await bundle({ cwd })).warnings.map(({ message }) => message);
  };
  const example = member("example", { private: true });
  expect(await warningsOf({ ...example, ...member("library") })).toEqual([
    "root has no entry point, so it is not bundled.",
  ]);
  await expect(warningsOf(example)).rejects.toThrow("No published package was found.");
});

test("a declaration file among the sources is written for the format that does not ship it as it is", async () => {
  const env = { import: { types: "./dist/env.d.mts" }, default: { types: "./src/env.d.ts" } };
  const cwd = tokenPackage({ type: "commonjs", exports: { ".": "./dist/index.js", "./env": env } });
  write(cwd, {
    "src/env.d.ts": "export interface Env { mode: string }",
    "api-guard.json": { entries: { "./env": "src/env.d.ts" } },
  });
  expect((await bundle({ cwd })).files).toEqual(["dist/env.d.mts", "dist/index.d.ts"]);
  expect(read(cwd, "dist/env.d.mts")).toContain("export interface Env");
});
