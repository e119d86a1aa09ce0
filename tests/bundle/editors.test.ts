/** What a bundle keeps for consumers' editors. */
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { bundle, check, diff, update } from "../../src/index.js";
import { compileErrors } from "../support/consumer.js";
import { folder, MANIFEST, read, readTree, sourcePackage, TSCONFIG, write } from "../support/project.js";

async function bundleOf(files) {
  const cwd = sourcePackage(files);
  await bundle({ cwd });
  return readTree(`${cwd}/dist`);
}

const mainOf = async (files) => (await bundleOf(files))["index.d.ts"];

function withEntries(...names) {
  const exports = names.map((name) => [name === "index" ? "." : `./${name}`, `./dist/${name}.js`]);
  return { "package.json": { ...MANIFEST, exports: Object.fromEntries(exports) } };
}

test("doc comments, order, patterns and names are those of the source", async () => {
  const text = await mainOf({
    "src/index.ts": `/*! Licence */
/**
 * The package.
 * @packageDocumentation
 */
import { unused } from "./unused.js";
export { /** The alias. */ unused as alias };
    /**
     * A level.
     *
     *     indented("example")
     */
export type Level = "low" | 2 | null | "high" | 1;
export enum Size { /** Last letter. */ Z,
  /** First letter. */
  A }
/** First block. */
export interface Options {
  /** The zone. */
  zone: string;
  area?: number;
}
/** Second block. */
export interface Options { more: 1 }
/** By text. */
export function find(text: string): void;
/**
 * By options.
 * @param options.zone Where.
 */
export function find({ zone, area: [first] = [] as never }: Options & { area: never[] }, /** How deep. */ depth: number): void;
export function find(..._all: unknown[]): void {}
/** The client. */
export default class Client { private secret = 1; zeta = 1; alpha = 2 }`,
    "src/unused.ts": "/** Its own. */\nexport const unused = 1;",
  });
  expect(text).toMatch(
    /^\/\*! Licence \*\/\n\/\*\*\n \* The package\.\n \* @packageDocumentation\n \*\/\n\nexport \{\};/,
  );
  expect(text).toContain(
    '/**\n * A level.\n *\n *     indented("example")\n */\nexport type Level = "low" | 2 | null | "high" | 1;',
  );
  expect(text).toMatch(/Z = 0,\n  \/\*\* First letter\. \*\/\n  A = 1/);
  expect(text).toContain(
    "/** First block. */\nexport interface Options {\n  /** The zone. */\n  zone: string;\n  area?: number;\n}",
  );
  expect(text).toContain("/** Second block. */\nexport interface Options {");
  expect(text).toMatch(
    /By text\..*\(text: string\).*@param options\.zone.*\{ zone, area: \[first\] \}.*How deep\. \*\/\s+depth/s,
  );
  expect(text).toContain(
    "/** The client. */\ndeclare class Client {\n  private secret;\n  zeta: number;\n  alpha: number;\n}",
  );
  expect(text).toMatch(/Its own\. \*\/\ndeclare const alias/);
  expect(text).not.toMatch(/api-guard golden|Not exported/);
});

test("a link follows its target to a new name, and into another file", async () => {
  const files = await bundleOf({
    ...withEntries("index", "other"),
    "src/index.ts": `import { Inner } from "./inner.js";
      export { Inner as Outer };
      /** See {@link Inner}, {@link Inner.size the size}, {@linkcode Inner#size}, {@link helper} and {@link https://example.invalid}. */
      export declare function make(): Inner;
      /** {@link Inner} */
      export declare function shadows<Inner>(one: Inner): void;`,
    "src/inner.ts": "export interface Inner { size: 1 }",
    "src/other.ts": "export declare function helper(): void;",
  });
  expect(files["index.d.ts"]).toContain(
    "{@link Outer Inner}, {@link Outer.size the size}, {@linkcode Outer#size Inner#size}, {@link helper} and {@link https://example.invalid}",
  );
  expect(files["index.d.ts"]).toContain('import { helper } from "./other.js";');
  expect(files["index.d.ts"]).toContain("/** {@link Inner} */");
});

test("an entry loads nothing that only another needs, not even for a link", async () => {
  const files = await bundleOf({
    ...withEntries("index", "view"),
    "node_modules/peer/index.d.ts": "export interface Node {}",
    "src/index.ts":
      'import type { State } from "./state.js";\n/** For {@link View}. */\nexport declare function create(): State;',
    "src/state.ts": "export declare class State { private id }",
    "src/view.ts":
      'import type { Node } from "peer";\nexport * from "./state.js";\nexport interface View { node: Node }',
  });
  const [shared] = Object.keys(files);
  expect(Object.keys(files)).toEqual([expect.stringMatching(/^_shared~\w+\.d\.ts$/), "index.d.ts", "view.d.ts"]);
  expect(files[shared]).toMatch(/^export declare class State \{\n  private id;\n\}\n\n\/\/ Written by .*\n$/);
  expect(files["index.d.ts"].match(/from .*/g)).toEqual([`from "./${shared.replace(".d.ts", ".js")}";`]);
});

test("a subclass cannot take the name of a private member", async () => {
  const files = await bundleOf({ "src/index.ts": "export class Base { private size = 1; #own = 1 }" });
  const consumer = 'import { Base } from "pkg"; export class Sub extends Base { size = 2 }';
  const pkg = { ...files, "package.json": '{"types":"index.d.ts"}' };
  expect(compileErrors(folder(), pkg, consumer)).toEqual([expect.stringContaining("TS2415")]);
});

test("it asks for no newer compiler than its input", async () => {
  const exports = { ".": "./index.d.ts", "./old": "./old.d.ts" };
  const old = folder({
    "package.json": { ...MANIFEST, exports },
    "index.d.ts": 'export * from "./plain.js"; export declare function recent<const T>(a: T): T;',
    "old.d.ts": 'import * as all from "dep"; export type { all }; export * from "./plain.js";',
    "plain.d.ts": "export interface Plain { a: 1 }",
    "node_modules/dep/index.d.ts": "export declare const a: 1;",
  });
  await bundle({ cwd: old, outDir: "out" });
  write(old, { "out/package.json": read(old, "package.json") });
  expect(read(old, "out/old.d.ts")).not.toContain("export type *");
  expect((await diff({ old, new: `${old}/out` })).changes).toEqual([]);
});

test("removeComments does not reach the bundle, nor the goldens of a package that is built with it", async () => {
  const cwd = sourcePackage({
    "package.json": { ...MANIFEST, scripts: { build: "api-guard bundle" } },
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, removeComments: true } },
    "src/index.ts": "/** @deprecated Use another. */\nexport const a = 1;",
  });
  await update({ cwd });
  await bundle({ cwd });
  expect(read(cwd, "dist/index.d.ts")).toContain("Use another.");
  expect((await check({ cwd, from: "types" })).ok).toBe(true);
});

const ACCENTED = `/*! Licence © */
/**
 * The päckage 😀.
 * @packageDocumentation
 */
import { Size as Größe } from "./size.js";
/**
 * 名前 😀, see {@link Größe}.
 */
export declare function measure(/** Élan. */ size: Größe): void;
`;

test.each([
  ["CRLF", Buffer.from(ACCENTED.replaceAll("\n", "\r\n"))],
  ["a byte order mark", Buffer.from(`\uFEFF${ACCENTED}`)],
  ["UTF-16 LE", Buffer.from(`\uFEFF${ACCENTED}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(`\uFEFF${ACCENTED}`, "utf16le").swap16()],
])("source saved with %s gives the same bundle", async (_, bytes) => {
  const cwd = sourcePackage({ "src/index.ts": ACCENTED, "src/size.ts": "export class Size {}" });
  await bundle({ cwd });
  const plain = read(cwd, "dist/index.d.ts");
  expect(plain).toContain("名前 😀, see {@link Size Größe}.");
  fs.rmSync(`${cwd}/dist`, { recursive: true });
  fs.writeFileSync(`${cwd}/src/index.ts`, bytes);
  await bundle({ cwd });
  expect(read(cwd, "dist/index.d.ts")).toBe(plain);
});
