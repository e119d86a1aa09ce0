import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { folder } from "../support/project.js";
import { shipped } from "../support/versions.js";

const PLAIN = "export declare function f(): void;\n";
const DEP = { "dep.d.ts": "export interface D {}", "pump.d.ts": "declare class Pump {}\nexport = Pump;" };
const supporting = (typescript) => ({ type: "commonjs", peerDependencies: { typescript } });

/** Each text is an entry of its own, so that one run judges them all. Returns what each needs. */
async function adding(texts, fields = {}, files = {}) {
  const exports = Object.fromEntries(texts.map((_, index) => [`./${index}`, `./${index}.d.ts`]));
  const version = (textOf) =>
    folder({
      ...shipped("pkg", "1.0.0", "", { types: undefined, exports, ...fields }),
      ...DEP,
      ...files,
      ...Object.fromEntries(texts.map((text, index) => [`${index}.d.ts`, textOf(text)])),
    });
  const { changes } = await diff({ old: version(() => PLAIN), cwd: version((text) => `${text}\n${PLAIN}`) });
  const raised = changes.filter(({ rule, bump }) => /^(typescript|lib)-raised/.test(rule) && bump === "major");
  return texts.map((text, index) => [
    raised.flatMap(({ entry, message }) => (entry === `./${index}` ? /\((\S+), for/.exec(message)[1] : [])).join(),
    text,
  ]);
}

const textsOf = (rows) => rows.map(([, text]) => text);

const EARLY = [
  ["3.8", 'export type { D } from "./dep";'],
  ["3.8", 'export * as a from "./dep";'],
  ["3.8", "export declare class A { #private; }"],
  ["4.0", "export type A = [a: 1];"],
  ["4.0", "export type A<T extends any[]> = [1, ...T];"],
  ["4.0", "export type A = MessageEvent<1>;"],
  ["4.1", "export type A = `a${string}`;"],
  ["4.1", "export type A<T> = { [K in keyof T as never]: 1 };"],
  ["4.1", 'export type A = Uppercase<"a">;'],
  ["4.2", "export type A = [...1[], 2];"],
  ["4.2", "export type A = abstract new () => 1;"],
  ["4.2", 'import type Pump = require("./pump"); export type A = Pump;'],
  ["4.3", "export interface A { get a(): 1 }"],
  ["4.3", "export declare class A { get a(): 1; set a(a: 1 | 2); }"],
  ["4.3", "export declare class A extends Error { override name: string }"],
  ["4.3", "export declare class A { static [key: string]: unknown }"],
  ["4.4", "export interface A { [key: symbol]: 1 }"],
  ["4.5", 'import { type D } from "./dep"; export type A = D;'],
  ["4.5", 'import "./dep" assert { type: "json" };'],
  ["4.5", "export type A = Awaited<1>;"],
  ["", "export type A = [1, ...2[]] | [1, ...Array<2>];"],
  ["", "export declare class A { get a(): 1 | 2; set a(a: 2 | 1); [key: string]: unknown }"],
];

test("what came up to 4.5 counts for a package that supports an older compiler", async () => {
  expect(await adding(textsOf(EARLY), supporting(">=3.7"))).toEqual(EARLY);
});

test.each([
  ["no range", {}, {}, []],
  ["any version", supporting("*"), {}, []],
  ["4.5 and up", supporting(">=4.5"), {}, []],
  ["4.3 and up", supporting("^4.3 || ^5"), {}, ["4.4", "4.5", "4.5", "4.5"]],
  ["a setting", supporting(">=3.7"), { "api-guard.json": { consumers: { typescript: "4.4" } } }, ["4.5", "4.5", "4.5"]],
])("with %s, only the compilers that it names count", async (_, fields, files, expected) => {
  const rows = await adding(textsOf(EARLY), { type: "commonjs", ...fields }, files);
  expect(rows.flatMap(([version]) => version || [])).toEqual(expected);
});

const LATER = [
  ["5.6", "export type A = HeadersIterator<1>;"],
  ["4.7", "export type A = typeof structuredClone;"],
  ["5.9", "export type A = globalThis.CookieStore;"],
  ["5.6", "export declare abstract class A extends Iterator<1> {}"],
  ["esnext.temporal", "export type A = Temporal.Instant;"],
  ["6.0", 'export type { D } from "#/dep";'],
  ["7.1", '/// <reference lib="es2026.json" />'],
  ["es2023.collection", "export type A = WeakMap<object | symbol, 1>;"],
  ["", "export type A<K extends WeakKey_> = WeakMap<K, symbol> | Map<symbol, Headers>; type WeakKey_ = object;"],
  ["", "export interface ViewTransition {} export type A = ViewTransition;"],
];

test("names of the DOM, the libs of 7, and paths that start with #/", async () => {
  expect(await adding(textsOf(LATER), { type: "commonjs", imports: { "#/*": "./*.js" } })).toEqual(LATER);
});

test.each([
  ["es2023.collection", "export type A<K extends symbol> = WeakSet<K>;"],
  ["es2023.collection", "type K = string[] | symbol; export type A = WeakSet<K>;"],
  ["5.2,5.2", '/// <reference lib="es2023.collection" />\nexport type A = WeakSet<symbol>;'],
  ["5.2", "export type A<K extends WeakKey> = WeakSet<K> | WeakSet<WeakKey | string[]>;"],
])("a weak key needs %s in %s", async (...row) => {
  expect(await adding([row[1]])).toEqual([row]);
});
