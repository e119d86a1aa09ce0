import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { goldenText, refusal } from "../support/outcomes.js";
import { sourcePackage, typesPackage, write } from "../support/project.js";

const DEP = {
  "node_modules/dep/package.json": { name: "dep", version: "1.0.0", type: "module", types: "index.d.ts" },
  "node_modules/dep/index.d.ts": "declare const value: number; export default value; export interface T { a: 1 }",
};

const shipping = (code: string) => typesPackage({ ...DEP, "index.d.ts": code, "own.d.ts": "export default 1;" });

test.each([
  ["shipped declarations", typesPackage, "index.d.ts"],
  ["source", sourcePackage, "src/index.ts"],
])("check does not pass when an import becomes `import source` in %s", async (_, create, file) => {
  const cwd = create({ ...DEP, [file]: 'export const a = 1;\nimport m from "dep";\nexport { m };' });
  await update({ cwd });
  write(cwd, { [file]: 'export const a = 1;\nimport source m from "dep";\nexport { m };' });
  await expect(check({ cwd })).rejects.toThrow('cannot record "import source"');
  expect(await refusal(cwd)).toContain(`syntax ${file}:2 `);
});

test.each([
  ['import source m from "./own.js"; export { m };', '"import source"'],
  ['import source m from "dep"; export declare const a: typeof m;', '"import source"'],
  ['import source m from "dep"; export default m;', '"import source"'],
  ['import m from "dep" with { type: "text" }; export { m };', 'attribute type: "text"'],
  ['export { default } from "./own.js" with { type: "bytes" };', 'attribute type: "bytes"'],
  ['export * from "dep" with { mode: "x" };', 'attribute mode: "x"'],
  ['export * as all from "dep" with { mode: "x" };', 'attribute mode: "x"'],
  ['export type A = typeof import("dep", { with: { type: "text" } });', 'attribute type: "text"'],
  ['type N = "dep"; export type A = import(N).T;', "this module name"],
  ["if (true) { var a: 1; }", "this kind of statement"],
  ["export declare namespace N { { var a: 1; } }", "this kind of statement"],
  ["export abstract interface A {}", 'modifier "abstract"'],
  ["export readonly namespace N { const a: 1 }", 'modifier "readonly"'],
  ["export declare class A { export a: 1 }", 'modifier "export"'],
  ["export declare class A { constructor(public a: 1); }", 'modifier "public"'],
  ["export declare class A { private constructor(readonly a: 1); }", 'modifier "readonly"'],
  ["export declare function f(a = 1): void;", "a default value"],
  ["export declare function f({ a = 1 }): void;", "a default value"],
  ["export declare const { a = 1 }: { a?: number };", "a default value"],
  ["export declare const { a } = { a: 1 };", "a default value"],
  ["export function f() { return 1; }", "inferred from a body"],
  ["export declare class A { get a() { return 1; } }", "inferred from a body"],
  ["export declare const a: unique string;", "this type operator"],
  ['export type A = { [K in "a"]: 1; b: 2 };', "a member of a mapped type"],
  ["export type A = ?string;", "not valid as a type"],
  ["export type A<T extends +1> = T;", "not valid as a type"],
  ['declare const k: "a"; export declare enum E { [k] = 1 }', "computed enum member name"],
  ["declare function f(): object; export interface A extends f() {}", "Only a name"],
  ['declare const o: { a: new () => {} }, k: "a"; export declare class A extends o[k] {}', "Only a name"],
  ['declare const o: { a: "a" }; export interface A { [o?.a]: 1 }', "Only a name"],
  ["export default (class {}).name;", "declaration file"],
  ["export = class { a: 1 };", "Only a name"],
])("refuses %s", async (code, message) => {
  const error = await refusal(shipping(`\n${code}`));
  expect(error).toMatch(/^syntax index\.d\.ts:2 /);
  expect(error).toContain(message);
});

test.each([
  ['import defer * as m from "dep"; export { m };', 'import * as m from "dep"; export { m };'],
  ['import source m from "dep"; export declare const a: 1; export {};', "export declare const a: 1;"],
  ['"use strict"; export declare const a: 1;;', "export declare const a: 1;"],
  ["export declare class A { ; static {} public async f(): void }", "export declare class A { f(): void }"],
  ["export function f(): 1 { return 1; }", "export declare function f(): 1;"],
])("%s has the API of %s", async (code, plain) => {
  expect(await goldenText(shipping(code))).toBe(await goldenText(shipping(plain)));
});

test("refuses a JSON import whose attribute selects an ambient module", async () => {
  const cwd = typesPackage({
    "index.d.ts": `/// <reference path="./modules.d.ts" />
      import data from "./a.data" with { type: "json" };
      export { data };`,
    "modules.d.ts": 'declare module "*" with { type: "json" } { const data: object; export default data; }',
  });
  expect(await refusal(cwd)).toMatch(/^syntax index\.d\.ts:2 .*attribute type: "json"/);
});
