/** `verify` holds the packed files to the goldens. Most tests name an archive, since npm takes a while to start. */
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { check, update, verify } from "../../src/index.js";
import { cli, type Files, folder, MANIFEST, sourcePackage, TSCONFIG, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { archive, under } from "../support/versions.js";

const SOURCE = `export function bake(minutes: number): void {}
export const enum Heat { Low }
export namespace Oven { export interface Door {} }
class Tray {}
export type { Tray };`;
const REST = `export declare const enum Heat { Low = 0 }
export declare namespace Oven { interface Door {} }
declare class Tray {}
export type { Tray };`;
const TYPES = `export declare function bake(minutes: number): void;\n${REST}`;
const BUILD = {
  "dist/index.d.ts": 'export * from "./oven.js";',
  "dist/oven.d.ts": TYPES,
  "dist/index.js": 'export * from "./oven.js";',
  "dist/oven.js": "export function bake() {}",
};

let guarded;
async function project(more: Files = {}) {
  const cwd = sourcePackage({ "src/index.ts": SOURCE, ...more });
  await update({ cwd });
  return cwd;
}

async function findings(edits: Files, cwd?: string) {
  const files = Object.entries({ "package.json": MANIFEST, ...BUILD, ...edits }).filter(([, text]) => text !== null);
  const packed = folder({ "pkg.tgz": archive(under("package", Object.fromEntries(files))) });
  const { ok, changes } = await verify({ cwd: cwd ?? (await (guarded ??= project())), paths: [`${packed}/pkg.tgz`] });
  const open = changes.filter(({ accepted }) => !accepted);
  expect(ok).toBe(open.length === 0);
  return open.map(({ rule, path }) => `${rule} ${path}`);
}

const script = (text) => ({ "dist/oven.js": `${text}\nexport function bake() {}` });
const commonJs = (text) => ({ ...script('import "./a.cjs";'), "dist/a.cjs": text });
const fields = (more) => ({ "package.json": { ...MANIFEST, ...more } });
const conditions = (more) => fields({ exports: { ".": { ...more, ...MANIFEST.exports["."] } } });

test.each([
  ["a faithful build", {}],
  ["another spelling", { "dist/oven.d.ts": `type N = number; export declare function bake(n: N): void;\n${REST}` }],
  ["a re-export of another package", { "dist/oven.js": 'export * from "node:fs";' }],
  ["an optional file", commonJs('try { require("./native.node") } catch {}')],
  ["a require that may never run", commonJs('if (process.env.COVERAGE) require("./coverage");')],
  ["a require in a comment", commonJs('// require("./gone")\nconst text = `require("./gone")`;')],
  ["a folder that require finds", { ...commonJs('require("./lib")'), "dist/lib/index.js": "" }],
  ["an asset", { ...script('import "./a.css";'), "dist/a.css": "" }],
  ["a condition that leads to source", conditions({ source: "./src/index.ts" })],
  ["types that typesVersions leads on", fields({ types: "index.d.ts", typesVersions: { "*": { "*": ["dist/*"] } } })],
  ["main without its extension", fields({ main: "dist/index" })],
])("%s passes", async (_, edits) => expect(await findings(edits)).toEqual([]));

test.each([
  ["type-narrowed bake(minutes)", { "dist/oven.d.ts": TYPES.replace("number", "5") }],
  ["type-widened bake(minutes)", { "dist/oven.d.ts": TYPES.replace("number", "unknown") }],
  ["export-added More", { "dist/oven.d.ts": `${TYPES}\nexport interface More {}` }],
  ["export-removed bake", { "dist/oven.d.ts": REST }],
  ["value-missing bake", { "dist/oven.js": "export function baked() {}" }],
  ["value-missing bake", { ...conditions({ browser: "./dist/web.js" }), "dist/web.js": "", "dist/web.d.ts": TYPES }],
  ["file-missing dist/index.d.ts", { "dist/index.d.ts": null }],
  ["file-missing dist/oven.js", { "dist/oven.js": null }],
  ["file-missing dist/oven", { "dist/index.js": 'export * from "./oven";' }],
  ["file-missing dist/a.css", script('import "./a.css";')],
  ["file-missing dist/lazy.js", script('await import("./lazy.js");')],
  ["file-missing dist/gone", commonJs('const gone = require("./gone");')],
  ["file-missing dist/a.js", { ...script('import "#a";'), ...fields({ imports: { "#a": "./dist/a.js" } }) }],
  ["file-missing dist/gone.d.ts", { "dist/oven.d.ts": `import type { A } from "./gone.js";\n${TYPES}` }],
  ["file-missing cli.js", fields({ bin: { pkg: "./cli.js" } })],
  ["file-missing esm/index.js", fields({ module: "esm/index.js" })],
  ["file-missing a.css", fields({ exports: { ...MANIFEST.exports, "./a.css": "./a.css" } })],
  ["resolution-lost .", { "dist/index.d.ts": 'export * from "./oven";' }],
])("%s fails", async (finding, edits) => expect(await findings(edits)).toEqual([finding]));

test("a pattern promises the usual JavaScript of each subpath with types, and no other file", async () => {
  const target = { types: "./dist/*.d.ts", development: "./dev/*.js", import: "./dist/*.js", require: "./dist/*.cjs" };
  const manifest = { "package.json": { ...MANIFEST, exports: { "./*": target } } };
  const cwd = await project(manifest);
  const build = { ...manifest, "dist/index.d.ts": TYPES, "dist/oven.d.ts": null };
  expect(await findings(build, cwd)).toEqual(["file-missing dist/index.cjs"]);
});

test("an accepted finding passes, and no other", async () => {
  const cwd = await project({
    "api-guard.json": { accept: [{ rule: "value-missing", path: "bake", reason: "Soon" }] },
  });
  expect(await findings({ "dist/oven.js": "" }, cwd)).toEqual([]);
  expect((await check({ cwd })).warnings).toEqual([]);
  expect(await findings({ "dist/oven.js": 'import "./gone.js";' }, cwd)).toEqual(["file-missing dist/gone.js"]);
});

test("a build that does not inline what the goldens do fails", async () => {
  const manifest = { ...MANIFEST, devDependencies: { dep: "1" } };
  const cwd = await project({
    "package.json": manifest,
    "api-guard.json": { inline: ["dep"] },
    "node_modules/dep/package.json": { name: "dep", version: "1.0.0" },
    "node_modules/dep/index.d.ts": "export interface Pace { a: 1 }",
    "src/index.ts": 'export type { Pace } from "dep";',
  });
  const build = (types) => findings({ "package.json": manifest, "dist/index.d.ts": types }, cwd);
  expect(await build("export interface Pace { a: 1 }")).toEqual([]);
  expect(await build('export type { Pace } from "dep";')).toContain("dependency-dropped dependencies.dep");
});

test("what cannot be verified is an error", async () => {
  const cwd = await (guarded ??= project());
  await expect(verify({ cwd })).rejects.toThrow("There is no build");
  await expect(verify({ cwd: sourcePackage(BUILD) })).rejects.toThrow("no goldens");
  await expect(findings(fields({ name: "other" }))).rejects.toThrow('No package here is called "other"');
  await expect(verify({ cwd, paths: ["src/index.ts"] })).rejects.toThrow("neither a folder nor an archive");
});

describeWith(["npm"], () => {
  test("npm says what is packed, and no script runs", async () => {
    const run = `node -e "fs.writeFileSync('ran', '')"`;
    const manifest = { ...MANIFEST, scripts: { prepare: run, prepack: run }, files: ["dist/index.*"] };
    const cwd = await project({ "package.json": manifest, ...BUILD });
    const { status, stdout } = cli(cwd, ["verify"]);
    expect([status, fs.existsSync(`${cwd}/ran`)]).toEqual([1, false]);
    expect(stdout).toMatch(/^Packed files: 2 differences.*dist\/oven\.d\.ts.*dist\/oven\.js.*Add it to "files"/s);
  });

  test("each member of a workspace is verified, also one without a version or a build", async () => {
    const member = (name, more) => ({
      ...under(name, { "package.json": { ...MANIFEST, name, version: undefined }, "tsconfig.json": TSCONFIG }),
      ...under(name, { "src/index.ts": SOURCE, ...more }),
    });
    const cwd = folder({ "package.json": { workspaces: ["a", "b"] }, ...member("a", BUILD), ...member("b", {}) });
    await update({ cwd });
    expect(await verify({ cwd })).toMatchObject({
      ok: false,
      packages: ["a"],
      changes: [],
      errors: [{ package: "b" }],
    });
  });

  test("a package.json that names no file has no build", async () => {
    const cwd = await project({ "package.json": { name: "pkg", version: "1.0.0" } });
    await expect(verify({ cwd })).rejects.toThrow("There is no build");
  });

  test("a folder that the build wrote a whole package to is held to the goldens of its source", async () => {
    const cwd = write(await project(), under("out", { "package.json": MANIFEST, ...BUILD, "dist/oven.js": "" }));
    const { changes } = await verify({ cwd, paths: ["out"] });
    expect(changes).toMatchObject([{ rule: "value-missing", file: "out/dist/oven.d.ts", line: 1 }]);
  });
});
