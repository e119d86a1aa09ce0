/** A bundle is compiled before it is written, and consumers can name what they get from it. */
import { expect, test } from "@jest/globals";
import { ModuleKind } from "typescript/sync";
import { bundle, update } from "../../src/index.js";
import { compileErrors } from "../support/consumer.js";
import { folder, MANIFEST, read, readTree, sourcePackage, TSCONFIG, write } from "../support/project.js";

const manifest = (fields) => ({ "package.json": { name: "pkg", version: "1.0.0", type: "module", ...fields } });
const DUAL = { exports: { import: "./dist/index.js", require: "./dist/index.cjs" } };
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);

test("an import that only one format can resolve is refused at its line", async () => {
  const cwd = sourcePackage({
    ...manifest({ ...DUAL, dependencies: { dep: "1" } }),
    "node_modules/dep/package.json": { name: "dep", type: "module", exports: { import: "./index.js" } },
    "node_modules/dep/index.d.ts": "export interface Dep {}",
    "src/index.ts": 'export * from "./use.js";',
    "src/use.ts": '\nimport type { Dep } from "dep";\nexport declare const dep: Dep;',
  });
  await expect(bundle({ cwd })).rejects.toMatchObject({
    message: expect.stringMatching(/index\.d\.cts.*nodenext.*Cannot find module 'dep'/),
    file: expect.stringMatching(/src\/use\.ts$/),
    line: 2,
  });
  expect(Object.keys(readTree(cwd)).filter((file) => file.startsWith("dist/"))).toEqual([]);
});

test("each format may declare the same global", async () => {
  const cwd = sourcePackage({ ...manifest(DUAL), "src/index.ts": "declare global { const once: 1 }\nexport {};" });
  expect((await bundle({ cwd })).files).toEqual(["dist/index.d.cts", "dist/index.d.ts"]);
});

const WRONG_CLASS = "interface I { a: 1 }\nexport declare class A implements I {}";

test("an error that the source has too is no reason to refuse, even under another name", async () => {
  const cwd = sourcePackage({
    "src/index.ts": 'export { A as First } from "./a.js";\nexport { A as Second } from "./b.js";',
    "src/a.ts": WRONG_CLASS,
    "src/b.ts": WRONG_CLASS,
  });
  expect((await bundle({ cwd })).ok).toBe(true);
});

test("an error in the source does not hide one of the same kind in another declaration", async () => {
  const cwd = sourcePackage({
    "src/index.ts": `${WRONG_CLASS}\nexport declare class B implements I {\n/** @beta */\na: 1 }`,
  });
  await expect(bundle({ cwd, trim: "public" })).rejects.toMatchObject({ line: 3 });
});

test("source that only a bundler resolves is held to its own errors under nodenext", async () => {
  const cwd = sourcePackage({
    ...manifest({ exports: "./dist/index.js", dependencies: { dep: "1" } }),
    "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", outDir: "dist" }, include: ["src"] },
    "node_modules/dep/package.json": { name: "dep" },
    "node_modules/dep/index.d.ts": "export default class Dep {}",
    "node_modules/dep/deep.d.ts": "export interface Deep {}",
    "src/index.ts":
      'import { Dep } from "./dep";\nexport declare const dep: Dep;\nexport type { Deep } from "dep/deep";',
    "src/dep.ts": 'export { default as Dep } from "dep";',
  });
  expect((await bundle({ cwd })).ok).toBe(true);
});

test("a hand-written entry is compiled against the new bundle", async () => {
  const cwd = sourcePackage({
    ...manifest({ exports: { ".": "./dist/index.js", "./extra": { types: "./extra.d.ts" } } }),
    "extra.d.ts": '\nexport { next } from "./dist/index.js";',
    "src/index.ts": "export const stable = 1;\n/** @beta */\nexport const next = 1;",
  });
  expect((await bundle({ cwd })).ok).toBe(true);
  write(cwd, { "extra.d.ts": '\nexport type Next = typeof import("./dist/index.js").next;' });
  await expect(bundle({ cwd, trim: "public" })).rejects.toMatchObject({
    file: expect.stringMatching(/extra/),
    line: 2,
  });
});

test.each([
  ['import type { Context } from "core";\nexport declare const context: Context;', 1],
  ['import type { Options } from "core";\nexport type Debug = Options["debug"];', 2],
])("if a member needs what its sibling trims, no member is written: %s", async (plugin, line) => {
  const member = (name, text, dependencies) => ({
    [`packages/${name}/package.json`]: { ...MANIFEST, name, dependencies },
    [`packages/${name}/tsconfig.json`]: TSCONFIG,
    [`packages/${name}/src/index.ts`]: text,
  });
  const core =
    "/** @internal */\nexport interface Context {}\nexport interface Options {\n/** @internal */\ndebug: 1 }";
  const cwd = folder({
    "package.json": { private: true, workspaces: ["packages/*"] },
    ...member("core", core, {}),
    ...member("a-plugin", plugin, { core: "1.0.0" }),
  });
  const before = readTree(cwd);
  expect(await bundle({ cwd, trim: "public" })).toMatchObject({
    ok: false,
    files: [],
    errors: [{ package: "a-plugin", file: "packages/a-plugin/src/index.ts", line }],
  });
  expect(readTree(cwd)).toEqual(before);
  expect((await bundle({ cwd })).files).toHaveLength(2);
});

const HIDES_TYPES = {
  "src/index.ts": 'export { open, Public } from "./file.js";',
  "src/file.ts": `export declare const key: unique symbol;
export class Public { private id = 1 }
export interface Handle { owner: Public }
export enum Mode { Read }
export type Tree = { children: Tree[] };
export declare function open(): { handle: Handle; mode: Mode; tree: Tree; [key]: 1 };`,
};

test("where consumers can import a shared file, it exports the types that the entry does not", async () => {
  const cwd = sourcePackage({ ...manifest({ types: "dist/index.d.ts" }), ...HIDES_TYPES });
  const { files, warnings } = await bundle({ cwd });
  expect(warnings).toEqual([]);
  expect(read(cwd, files[0]).match(/(?<=^export .*(?:interface|const|enum|type) )\w+/gm)).toEqual([
    "Handle",
    "key",
    "Mode",
    "Tree",
  ]);
  const published = Object.fromEntries([...files, "package.json"].map((file) => [file, read(cwd, file)]));
  const consumer = 'import { open } from "pkg";\n// @ts-expect-error\nimport type { Handle } from "pkg";';
  expect(compileErrors(cwd, published, consumer, { module: ModuleKind.NodeNext })).toEqual([]);
});

test.each([{ exports: "./dist/index.js" }, { types: "dist/index.d.ts", files: ["dist/index.d.ts"] }])(
  "where they cannot, a warning names the types: %j",
  async (fields) => {
    const result = await bundle({ cwd: sourcePackage({ ...manifest(fields), ...HIDES_TYPES }) });
    expect(result.files).toEqual(["dist/index.d.ts"]);
    expect(messagesOf(result)).toEqual([expect.stringContaining("No entry exports Handle, Mode, so")]);
  },
);

test("a type that only serves as a base gets no such warning", async () => {
  const text = "interface Base { a: 1 }\nexport interface Options extends Base { b: 1 }";
  const cwd = sourcePackage({ ...manifest({ exports: "./dist/index.js" }), "src/index.ts": text });
  expect(messagesOf(await bundle({ cwd }))).toEqual([]);
  write(cwd, { "src/index.ts": `${text}\nexport declare const base: Base;` });
  expect(messagesOf(await bundle({ cwd }))).toEqual([expect.stringContaining("No entry exports Base, so")]);
});

test("it gives the warnings that update gives", async () => {
  const cwd = sourcePackage({
    "src/index.ts": 'export declare const options: AppOptions;\nexport type { Dep } from "dep";',
    "src/globals.d.ts": "interface AppOptions {}",
    "node_modules/dep/index.d.ts": "export interface Dep {}",
  });
  const expected = messagesOf(await update({ cwd }));
  expect(expected).toContainEqual(expect.stringContaining("AppOptions"));
  expect(messagesOf(await bundle({ cwd }))).toEqual(expected);
});
