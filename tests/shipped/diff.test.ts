/** What consumers lose between two archives, besides types. */
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { type Files, folder } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { archive, registry, shipped, start, under } from "../support/versions.js";

const TYPES = "export declare function fill(): void;\nexport declare function drain(): void;";
const COMMON_JS = "exports.fill = () => {};\nexports.drain = () => {};";
const MODULE = "export function fill() {}\nexport function drain() {}";
const manifest = (more = {}) => ({ "package.json": { name: "pkg", main: "index.js", types: "index.d.ts", ...more } });
const OLD = { ...manifest(), "index.d.ts": TYPES, "index.js": COMMON_JS };

async function findings(before: Files, after: Files) {
  const pack = (edits) =>
    archive(
      under("package", Object.fromEntries(Object.entries({ ...OLD, ...edits }).filter(([, text]) => text !== null))),
    );
  const cwd = folder({ "old.tgz": pack(before), "new.tgz": pack({ ...before, ...after }) });
  const { changes } = await diff({ cwd, old: "old.tgz", new: "new.tgz", witnesses: false });
  return changes.filter(({ bump }) => bump === "major").map(({ rule, path }) => `${rule} ${path}`);
}

const script = (text) => ({ "index.js": text });
const withModule = { ...manifest({ module: "esm.mjs" }), "esm.mjs": MODULE };
const synced = (more) => manifest({ exports: { types: "./index.d.ts", ...more } });
const SYNC = { ...synced({ "module-sync": "./esm.mjs", default: "./index.js" }), "esm.mjs": MODULE };
const BRANCH = script(`${COMMON_JS}\nif (process.env.DEBUG) require("./debug.js");`);

test.each([
  ["file-missing index.js", {}, script(null)],
  ["resolution-lost .", {}, { "index.d.ts": null }],
  ["file-missing util", {}, script(`require("./util");\n${COMMON_JS}`)],
  ["file-missing debug.js", { ...BRANCH, "debug.js": "" }, { "debug.js": null }],
  ["value-missing drain", {}, script("exports.fill = () => {};")],
  ["value-missing drain", {}, script(`${COMMON_JS}\nmodule.exports = { fill };`)],
  ["value-missing drain", withModule, { "esm.mjs": "export function fill() {}" }],
  ["value-missing drain", SYNC, { "esm.mjs": "export function fill() {}" }],
  ["value-missing default", {}, withModule],
  ["export-removed drain", {}, { ...script("exports.fill = 1;"), "index.d.ts": TYPES.split("\n")[0] }],
  [
    "resolution-lost .",
    { ...synced({ "module-sync": "./esm.mjs", import: "./esm.mjs" }), "esm.mjs": MODULE },
    synced({ import: "./esm.mjs" }),
  ],
])("%s is major", async (finding, before, after) => expect(await findings(before, after)).toEqual([finding]));

test.each([
  ["an export that was never declared", script(`${COMMON_JS}\nexports.hidden = 1;`), script(COMMON_JS)],
  ["a value that was never there", script("exports.fill = 1;"), script("exports.fill = 2;")],
  ["a file that was never there", manifest({ module: "gone.js" }), script(`${COMMON_JS}\n`)],
  ["a new import that may never run", {}, BRANCH],
  ["exports that move to another file", {}, { ...script('module.exports = require("./a");'), "a.js": COMMON_JS }],
  ["exports that are copied", {}, script(`${COMMON_JS}\nmodule.exports = Object.assign(() => {}, exports);`)],
  ["an ES module beside a compiled one", script(`exports.__esModule = true;\n${COMMON_JS}`), withModule],
])("%s is no loss", async (_, before, after) => expect(await findings(before, after)).toEqual([]));

test("a folder may not be built yet, so its files are not missing", async () => {
  const cwd = folder({ ...under("old", OLD), ...under("new", { ...OLD, "index.js": null }) });
  expect((await diff({ cwd, old: "old", new: "new" })).changes).toEqual([]);
});

test("a dependency whose types no longer resolve is major", async () => {
  const version = (number, more) => ({
    ...manifest({ dependencies: { dep: number } }),
    "index.d.ts": 'export type { Book } from "dep";',
    "node_modules/dep/package.json": { name: "dep", version: number, types: "book.d.ts", ...more },
    "node_modules/dep/book.d.ts": "export interface Book {}",
  });
  const cwd = folder({ ...under("old", version("1.0.0")), ...under("new", version("1.0.1", { exports: "./a.mjs" })) });
  const { changes } = await diff({ cwd, old: "old", new: "new" });
  expect(changes).toMatchObject([{ rule: "dependency-changed", bump: "major", certain: true }]);
});

describeWith(["npm"], () => {
  test("a first release with types is compared with the @types package of the one before", async () => {
    const npm = await registry(
      { "package.json": { name: "pkg", version: "1.2.5" }, "index.js": COMMON_JS },
      { ...OLD, ...manifest({ version: "1.3.0" }) },
      shipped("@types/pkg", "1.2.9", `${TYPES}\nexport interface Options {}`),
      shipped("@types/pkg", "1.3.0", "export {};"),
    );
    const args = ["diff", "npm:pkg@1.2.5", "npm:pkg@1.3.0", "--format", "json"];
    const { stdout } = await start(folder(), args, npm.url).finished.finally(npm.close);
    expect(JSON.parse(stdout).changes).toMatchObject([{ rule: "export-removed", path: "Options" }]);
  });
});
