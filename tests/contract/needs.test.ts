import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { folder, MANIFEST, sourcePackage, typesPackage, write } from "../support/project.js";

const BASE = { name: "pkg", version: "1.0.0", types: "index.d.ts" };
const PLAIN = "export declare function f(): void;\n";
const CONST = "export declare function g<const T>(a: T): T;\n";
const HELPERS = {
  "dep.d.ts": "export declare function d<T>(a: T): T;",
  "pump.d.ts": "declare class Pump {}\nexport = Pump;",
};

const version = (text, fields = {}, files = {}) => ({
  "package.json": { ...BASE, ...fields },
  "index.d.ts": text,
  ...HELPERS,
  ...files,
});
const ofNeeds = (changes) => changes.filter(({ rule }) => /^(typescript|lib|interop)-/.test(rule));
const lines = (changes) => ofNeeds(changes).map(({ bump, rule, path }) => `${bump} ${rule} ${path}`);

async function between(oldFiles, newFiles) {
  return ofNeeds((await diff({ cwd: folder(newFiles), old: folder(oldFiles) })).changes);
}
const adding = (text, fields = {}, files = {}) => between(version(PLAIN), version(text + "\n" + PLAIN, fields, files));

describe("typescript-raised", () => {
  test.each([
    ["4.7", "export interface A<in T> { a(a: T): void }"],
    ["4.7", "export type A<T> = T extends [infer U extends string] ? U : never;"],
    ["4.7", 'import { d } from "./dep"; export type A = typeof d<1>;'],
    ["4.9", "export declare class A { accessor a: 1 }"],
    ["5.0", CONST],
    ["5.0", 'export type * from "./dep";'],
    ["5.0", 'export type * as a from "./dep";'],
    ["5.0", 'export type A = typeof import("./dep").d<1>;'],
    ["5.0", 'export { d } from "./dep.ts";'],
    ["5.0", "export declare enum A { a = `a${1}` }"],
    ["5.1", "export interface A { get a(): string; set a(a: number) }"],
    ["5.2", "export type A = [a: 1, ...2[]];"],
    ["5.2", '/// <reference lib="esnext.disposable" />'],
    ["5.3", 'export type A = typeof import("./dep", { with: { "resolution-mode": "import" } });'],
    ["5.3", 'export type A = typeof import("./dep", { assert: { "resolution-mode": "import" } });'],
    ["5.4", "export type A<T> = NoInfer<T>;"],
    ["5.6", 'export { d as "a-b" } from "./dep";'],
    ["5.6", "export type A = ArrayIterator<1>;"],
    ["5.6", "export type A = Iterable<1, void>;"],
    ["5.7", "export interface A extends Uint8Array<ArrayBuffer> {}"],
    ["5.8", "declare const k: string; export declare class A { [k]: 1 }"],
    ["5.9", 'import defer * as a from "./dep";'],
  ])("%s for %s", async (needed, text) => {
    const message = expect.stringContaining(`(${needed}, for`);
    expect(await adding(text)).toMatchObject([{ rule: "typescript-raised", breaks: "setups", line: 1, message }]);
  });

  test("near misses", async () => {
    const text = `export type { d } from "./dep";
      type NoInfer<T> = [T][T extends unknown ? 0 : never];
      declare const k: unique symbol;
      export interface A<T> extends Uint8Array {
        a: NoInfer<T>; b: Iterable<1>; c: [a: 1, ...b: 2[]]; d: "./a.ts"; [k]: T extends [infer U] ? U : 1;
        get e(): string; set e(e: string | number);
        // @ts-ignore
        f: ArrayIterator<1>;
      }`;
    expect(await adding(text)).toEqual([]);
  });

  test("says which compilers are lost, and is quiet below what was needed before", async () => {
    const [older, newer] = [version(CONST), version(`${CONST}export type A<T> = NoInfer<T>;`)];
    const [raised] = await between(older, newer);
    expect(raised.message).toContain("TypeScript 5.0 to 5.3, unless they set skipLibCheck");
    expect(lines(await between(newer, older))).toEqual(["minor typescript-lowered A"]);
    const withNoInfer = version("export type A<T> = NoInfer<T>;");
    expect(await between(version(CONST), version(`${CONST}export interface A<in T> { a(a: T): void }`))).toEqual([]);
    // skipLibCheck got older compilers past NoInfer, but not past new syntax.
    expect(lines(await between(withNoInfer, newer))).toEqual(["major typescript-raised g"]);
  });

  test("is found in a file outside the API, when the goldens are equal", async () => {
    const index = 'export { f } from "./inner";';
    const result = await diff({
      old: folder(version(index, {}, { "inner.d.ts": PLAIN })),
      cwd: folder(version(index, {}, { "inner.d.ts": PLAIN + CONST })),
    });
    expect(result).toMatchObject({ diffs: [], packages: [{ status: "changed", bump: "major" }] });
    expect(result.changes).toMatchObject([{ path: "g", file: "inner.d.ts", line: 2 }]);
  });

  test("goes entry by entry", async () => {
    const exports = { ".": "./index.d.ts", "./a": "./a.d.ts" };
    const split = (index) => version(index, { exports }, { "a.d.ts": CONST });
    expect(await between(version(PLAIN), split(PLAIN))).toEqual([]);
    expect(await between(split(PLAIN), split(PLAIN + CONST))).toMatchObject([{ entry: ".", bump: "major" }]);
  });

  test("is minor outside the promise, which a new peer range does not make", async () => {
    const peer = { peerDependencies: { typescript: ">=5" } };
    const [change] = await between(version(PLAIN, peer), version(CONST, peer));
    expect(change).toMatchObject({ bump: "minor", message: expect.stringContaining("peer range of typescript") });
    expect(lines(await adding(CONST, peer))).toEqual(["major typescript-raised g"]);
    const promising = (typescript) => adding(CONST, {}, { "api-guard.json": { consumers: { typescript } } });
    expect(lines(await promising("5.0"))).toEqual(["minor typescript-raised g"]);
    expect(lines(await promising("4.9"))).toEqual(["major typescript-raised g"]);
  });

  const mapped = (range) => ({ typesVersions: { [range]: { "*": ["old/*"] } } });
  const conditional = { exports: { "types@<5": "./old/index.d.ts", types: "./index.d.ts" }, ...mapped("<4.7") };
  test.each([
    [mapped("<5"), PLAIN, []],
    [conditional, PLAIN, []],
    [mapped("<4.9"), PLAIN, ["TypeScript 4.9."]],
    [mapped("<5"), CONST, ["TypeScript 4.5 to 4.9."]],
    [mapped("<5"), "export {};", ["a fallback without exports"]],
    [{ exports: "./index.d.ts", ...mapped("<5") }, PLAIN, ["TypeScript 4.7 to 4.9."]],
  ])("with the fallback %j to %j", async (fields, text, expected) => {
    const changes = await adding(CONST, fields, { "old/index.d.ts": text });
    expect(changes.map(({ message }) => message)).toEqual(expected.map((part) => expect.stringContaining(part)));
  });

  test.each([
    ["~5.4.0", "new Uint8Array(1)", []],
    ["^5.0.0", "new Uint8Array(1)", []],
    ["~5.7.0", "new Uint8Array(1)", ["major typescript-raised a"]],
    ["^5.0.0", "null! as Uint8Array<ArrayBuffer>", ["major typescript-raised a"]],
  ])("from source built with %s, for %s", async (typescript, value, expected) => {
    const cwd = sourcePackage({
      "package.json": { ...MANIFEST, devDependencies: { typescript } },
      "src/index.ts": `export const a = ${value};`,
    });
    const old = typesPackage({ "index.d.ts": "export declare const a: Uint8Array;" });
    expect(lines((await diff({ cwd, old })).changes)).toEqual(expected);
  });
});

describe("lib-raised", () => {
  const DISPOSE = "export interface A { [Symbol.dispose](): void }";
  test.each([
    ["es2021.weakref", "export type A = WeakRef<object>;"],
    ["es2021.promise", "export declare class A extends globalThis.AggregateError {}"],
    ["es2022.error", "export type A = ErrorOptions;"],
    ["es2022.intl", "export type A = typeof Intl.Segmenter;"],
    ["esnext.disposable", DISPOSE],
  ])("%s for %s", async (lib, text) => {
    const message = expect.stringContaining(`(${lib}, for`);
    expect(await adding(text)).toMatchObject([{ rule: "lib-raised", bump: "major", breaks: "setups", message }]);
  });

  test.each([
    ["export interface A { [Symbol.asyncIterator](): Intl.Locale; a: BigInt }", {}],
    ['/// <reference lib="es2021" />\nexport type A = WeakRef<object>;', {}],
    ['/// <reference lib="esnext.weakref" />\nexport type A = WeakRef<object>;', {}],
    ["interface Disposable {}\nexport type A<WeakRef> = [Disposable, WeakRef];", {}],
    [`declare global { interface SymbolConstructor { readonly dispose: unique symbol } }\n${DISPOSE}`, {}],
    [DISPOSE, { dependencies: { "@types/node": ">=22" } }],
  ])("is quiet for %s with %j", async (text, fields) => {
    expect(await adding(text, fields)).toEqual([]);
  });

  test("an open range of @types/node is not enough, and consumers.lib makes it minor", async () => {
    expect(lines(await adding(DISPOSE, { dependencies: { "@types/node": "*" } }))).toEqual(["major lib-raised A"]);
    const config = { "api-guard.json": { consumers: { lib: "ESNext" } } };
    expect(lines(await adding(DISPOSE, {}, config))).toEqual(["minor lib-raised A"]);
    expect(lines(await between(version(DISPOSE), version(PLAIN)))).toEqual(["minor lib-lowered A"]);
  });
});

describe("interop-required", () => {
  const IMPORT = 'import Pump from "./pump";';
  test.each([
    IMPORT,
    'export { default as Pump } from "./pump";',
    'import a from "node:http";',
    'import a from "./dep";',
  ])("for %s", async (text) =>
    expect(lines(await adding(text))).toEqual([
      "major interop-required " + (text.startsWith("export") ? "Pump" : "index.d.ts"),
    ]),
  );

  test.each([
    ['import Pump = require("./pump");', {}, {}],
    ['import a from "absent";', {}, {}],
    [IMPORT, {}, { "pump.d.ts": "export default class Pump {}" }],
    [IMPORT, {}, { "pump.d.ts": "declare namespace P { export { P as default } }\ndeclare class P {}\nexport = P;" }],
    [IMPORT, {}, { "pump.d.ts": "declare const p: { default: 1 };\nexport = p;" }],
  ])("is quiet for %s %j %j", async (text, fields, files) => {
    expect(await adding(text, fields, files)).toEqual([]);
  });

  test("is quiet for a package that resolves only through exports, also once it gains types", async () => {
    const only = { types: undefined, exports: "./main.d.ts" };
    const main = (text, fields) => ({ ...version("", fields, { "main.d.ts": text }), "index.d.ts": null });
    expect(await between(main(PLAIN, only), main(IMPORT + PLAIN, only))).toEqual([]);
    const gained = main(IMPORT + PLAIN, { ...only, types: "main.d.ts" });
    expect(await between(main(IMPORT + PLAIN, only), gained)).toEqual([]);
  });

  test("counts only the first such import", async () => {
    const one = version(IMPORT + PLAIN);
    expect(await between(one, version(`${IMPORT}import a from "http";${PLAIN}`))).toEqual([]);
    expect(lines(await between(one, version(PLAIN)))).toEqual(["minor interop-dropped index.d.ts"]);
  });
});

describe("check", () => {
  const SOURCE = "export function f() {}\n\nexport function g<\n  const T,\n>(a: T) {\n  return a;\n}\n";

  test("compares the flattened text, and points at the source", async () => {
    const cwd = sourcePackage({ "src/index.ts": "export function f() {}" });
    await update({ cwd });
    const { changes } = await check({ cwd: write(cwd, { "src/index.ts": SOURCE }) });
    expect(ofNeeds(changes)).toMatchObject([{ rule: "typescript-raised", path: "g", file: "src/index.ts", line: 4 }]);
    await update({ cwd });
    const later = await check({ cwd: write(cwd, { "src/index.ts": `${SOURCE}export const a = new Uint8Array(1);` }) });
    expect(later.changes.map(({ rule }) => rule)).toEqual(["export-added"]);
  });

  test("finds the needs of goldens that are the new side", async () => {
    const cwd = typesPackage({ "index.d.ts": PLAIN + CONST });
    await update({ cwd });
    const { changes } = await diff({ cwd, old: typesPackage({ "index.d.ts": PLAIN }), new: "./golden" });
    expect(ofNeeds(changes)).toMatchObject([{ rule: "typescript-raised", path: "g", file: "golden/index.d.ts" }]);
  });

  test("fails at a line that needs more than the config promises, until it is accepted", async () => {
    const consumers = { typescript: "4.9", lib: "es2021" };
    const source = `${SOURCE}export type A = [WeakRef<object>, ErrorOptions];`;
    const cwd = sourcePackage({ "src/index.ts": source, "api-guard.json": { consumers } });
    await update({ cwd });
    const { ok, violations } = await check({ cwd });
    expect(ok).toBe(false);
    expect(violations).toMatchObject([
      { rule: "needs-newer-typescript", path: "g", file: "src/index.ts", line: 4 },
      { rule: "needs-newer-lib", path: "A", line: 8 },
    ]);
    const accept = violations.map(({ rule, path }) => ({ rule, path, reason: "Agreed." }));
    write(cwd, { "api-guard.json": { consumers, accept } });
    expect(await check({ cwd })).toMatchObject({ ok: true, warnings: [] });
  });
});

test("new syntax counts although the old version had a higher need that skipLibCheck hides", async () => {
  const hidden = "export type A<T> = NoInfer<T>;\n";
  expect(lines(await between(version(hidden), version(hidden + CONST)))).toEqual(["major typescript-raised g"]);
  const parsed = "export interface B<in T> { a(a: T): void }\n";
  expect(lines(await between(version(CONST), version(CONST + parsed)))).toEqual([]);
});
