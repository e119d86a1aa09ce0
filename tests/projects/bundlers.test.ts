import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { sources } from "../support/outcomes.js";
import { cli, folder, MANIFEST, readTree, write } from "../support/project.js";

/** By its name alone, `dist/index.js` would be taken for `src/index.ts`. */
function bundled(build: string | undefined, files: object = {}, manifest: object = {}) {
  return folder({
    "package.json": { ...MANIFEST, scripts: build && { build }, ...manifest },
    "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", noEmit: true }, include: ["src"] },
    "src/index.ts": "export const common = 1;",
    "src/node.ts": 'export * from "./index.js";\nexport const disk = 1;',
    ...files,
  });
}

const config = (name: string, value: string, before = "") => ({ [name]: `${before}\nexport default ${value};` });
const ENTRY = '{ entry: { index: "src/node.ts" } }';

test.each<[string, string | undefined, object, object?]>([
  ["tsdown", "tsdown", config("tsdown.config.ts", `defineConfig(${ENTRY})`)],
  ["a config that no script names", undefined, config("tsdown.config.mjs", ENTRY)],
  ["a config named by a flag", "tsup --config cfg/lib.ts", config("cfg/lib.ts", ENTRY)],
  ["a config below $INIT_CWD", "tsup --config=$INIT_CWD/lib.mts", config("lib.mts", ENTRY)],
  ["a JSON config", "tsup", { "tsup.config.json": { entry: { index: "src/node.ts" } } }],
  ["a config in package.json", "tsup", {}, { tsup: { entry: { index: "src/node.ts" } } }],
  ["a CommonJS config", "tsup", { "tsup.config.cjs": `module.exports = ${ENTRY};` }],
  [
    "a function with constants and spreads",
    "tsup",
    config(
      "tsup.config.ts",
      "defineConfig((flags) => { const shared = { entry, ...flags } satisfies Options; return [{ ...shared }]; })",
      'const name = "node"; const entry = { index: `src/${name}.ts` } as const;',
    ),
  ],
  ["tsup's entry for types", "tsup", config("tsup.config.ts", `{ entry: ["src/index.ts"], dts: ${ENTRY} }`)],
  ["tsup's flags", "rimraf dist && tsup --entry.index src/node.ts --dts", {}],
  ["flags over the config", "tsup --entry.index=src/node.ts", config("tsup.config.ts", '{ entry: ["src/index.ts"] }')],
  ["a script that the build runs", "", {}, { scripts: { build: "npm run js", js: "tsup --entry.index src/node.ts" } }],
  [
    "unbuild",
    "unbuild",
    config("build.config.ts", 'defineBuildConfig({ entries: [{ input: "src/node", name: "index" }] })'),
  ],
  [
    "Vite",
    "vite build",
    config("vite.config.ts", '{ build: { lib: { entry: resolve(__dirname, "src/node.ts"), fileName: "index" } } }'),
  ],
  [
    "Vite with a URL and a function for the name",
    "vite build",
    config(
      "vite.config.ts",
      "mergeConfig(base, { build: { lib: { entry: { index }, fileName: (format, name) => `${name}.js` } } })",
      'const index = fileURLToPath(new URL("./src/node.ts", import.meta.url));',
    ),
  ],
  ["Rollup", "rollup -c", config("rollup.config.js", '{ input: { index: "src/node.ts" }, output: { dir: "dist" } }')],
  [
    "Rollup with a helper and package.json",
    "rollup -c",
    config(
      "rollup.config.js",
      '[pkg.exports["."].types].map((file) => bundle({ input: "src/node.ts", file }))',
      'import pkg from "./package.json";\nfunction bundle({ input, file }) { return { input, output: { file } }; }',
    ),
  ],
  ["Rollup's flags", "rollup src/node.ts -o dist/index.js -f es", {}],
  [
    "Rslib",
    "rslib build",
    config("rslib.config.ts", `{ source: ${ENTRY}, lib: [{ format: "esm", dts: { bundle: true } }] }`),
  ],
  ["bunchee's argument", "bunchee ./src/node.ts", {}],
])("the source is read from %s", async (_, build, files, manifest = {}) => {
  const { entries } = await update({ cwd: bundled(build, files, manifest) });
  expect(entries.map(({ source, isGuessed }) => [source, isGuessed])).toEqual([["src/node.ts", undefined]]);
});

test.each<[string, string, object]>([
  ["tsdown --dts src/web/index.ts", "src/web/index.ts", {}],
  ["tsup src/web/index.ts src/web/b.ts -d dist", "src/web/index.ts", {}],
  ["tsup", "src/web/index.ts", config("tsup.config.ts", '{ entry: ["src/{web,old}/*.ts", "!src/old/**"] }')],
  ["unbuild", "src/web/index.ts", config("build.config.ts", '{ entries: ["src/web/"] }')],
  ["pkgroll --srcdist src/web:dist", "src/web/index.ts", {}],
  ["obuild src/web/:dist", "src/web/index.ts", {}],
  ["rslib build --entry src/web/index.ts --dts", "src/index.ts", {}],
  ["tsup src/web/index.ts --out-dir other", "src/index.ts", {}],
  ["tsup src/web/index.ts && tsc --outDir dist --emitDeclarationOnly", "src/index.ts", {}],
])("with %s, the index is built from %s", async (build, source, files) => {
  const more = Object.fromEntries(["web/index", "web/b", "old/a"].map((name) => [`src/${name}.ts`, "export {};"]));
  expect(await sources(bundled(build, { ...more, ...files }))).toEqual({ ".": source });
});

test.each([
  ["a call", "{ entry: findEntries() }", ""],
  ["a condition", '{ entry: { index: process.env.A ? "src/node.ts" : "src/index.ts" } }', ""],
  ["a variable", "{ entry }", 'let entry = { index: "src/node.ts" };'],
  ["a cycle", "a", "const a = [b, b], b = [a, a];"],
  ["broken syntax", "{ entry: {{ ", ""],
  ["code that writes a file", "{ entry }", 'require("node:fs").writeFileSync("ran", "");'],
])("a config with %s leaves a guess, and does not run", async (_, value, before) => {
  const cwd = bundled("tsup", config("tsup.config.ts", value, before));
  expect((await update({ cwd })).entries).toMatchObject([{ source: "src/index.ts", isGuessed: true }]);
  expect(readTree(cwd)).not.toHaveProperty("ran");
});

test("each format may have its own source", async () => {
  const value = '[{ entry: ["src/index.ts"], format: "cjs" }, { entry: { index: "src/node.ts" }, format: ["esm"] }]';
  const exports = { import: "./dist/index.js", require: "./dist/index.cjs" };
  const dir = bundled("tsup", config("tsup.config.ts", value), { exports });
  expect(await sources(dir)).toEqual({ ".": "src/node.ts", ". require": "src/index.ts" });
});

test("a config without an entry builds the default one", async () => {
  const value = '[{ format: "cjs" }, { entry: { index: "src/node.ts" }, format: "esm" }]';
  const exports = { import: "./dist/index.js", require: "./dist/index.cjs" };
  const dir = bundled("tsdown", config("tsdown.config.ts", value), { exports });
  expect(await sources(dir)).toEqual({ ".": "src/node.ts", ". require": "src/index.ts" });
});

test("bunchee takes a condition's source by its name, and else the subpath's", async () => {
  const exports = { "react-server": "./dist/rsc.js", browser: "./dist/node.js", default: "./dist/index.js" };
  const dir = bundled("bunchee", { "src/index.react-server.ts": "export const server = 1;" }, { exports });
  expect(await sources(dir)).toEqual({ ".": "src/index.ts", ". react-server": "src/index.react-server.ts" });
  expect((await check({ cwd: dir })).warnings).toEqual([]);
});

test("rolled-up declarations have the source of the JavaScript beside them", async () => {
  const exports = {
    node: { types: "./dist/server/api.d.ts", default: "./dist/server/index.js" },
    types: "./dist/api.d.ts",
    default: "./dist/index.js",
  };
  const dir = bundled("rollup src/node.ts -o dist/server/index.js", {}, { exports });
  expect(await sources(dir)).toEqual({ ".": "src/index.ts", ". node": "src/node.ts" });
});

test("a wildcard takes in the bundler's entries", async () => {
  const dir = bundled("tsup --entry.server src/node.ts", {}, { exports: { "./*": "./dist/*.js" } });
  expect(await sources(dir)).toMatchObject({ "./server": "src/node.ts" });
});

test("update marks a guess", () => {
  expect(cli(bundled("node build.js"), ["update"]).stdout).toContain("from src/index.ts (a guess)");
});

test("a passing check warns when the built declarations export more than the guess", async () => {
  const cwd = bundled("node build.js", { "dist/index.d.ts": "export declare const common = 1;" });
  expect((await update({ cwd })).warnings).toEqual([]);
  write(cwd, {
    "dist/index.d.ts":
      'export * from "./chunk.js";\ndeclare const a: 1, hidden: 1;\nexport { a as common, a as disk };',
    "dist/chunk.d.ts": "export interface Drive {}",
  });
  const { ok, warnings } = await check({ cwd });
  expect(ok).toBe(true);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('"src/index.ts", which lacks "disk", "Drive" of "dist/index.d.ts"'),
  ]);
});

test("an ignored export is not taken for a wrong guess", async () => {
  const cwd = bundled("node build.js", {
    "dist/index.d.ts": "export declare const common = 1;",
    "src/index.ts": "export const common = 1, other = 1;",
    "api-guard.json": { ignore: ["common"] },
  });
  expect((await update({ cwd })).warnings).toEqual([]);
});

test("update names what the build adds to a source that is no guess, but not what it has just removed", async () => {
  const cwd = bundled("tsup --entry.index src/node.ts", {
    "dist/index.d.ts": "export declare const common = 1, disk = 1;\nexport type Added = 1;",
  });
  const messages = async () => (await update({ cwd })).warnings.map(({ message }) => message);
  const expected = [expect.stringContaining('lacks "Added" of "dist/index.d.ts"')];
  expect(await messages()).toEqual(expected);
  write(cwd, { "src/node.ts": 'export * from "./index.js";' });
  expect(await messages()).toEqual(expected);
});
