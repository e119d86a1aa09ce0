/** Breaks that assignability does not show. Each edit is a namespace of its own, so that one `diff` judges a table. */
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { groupBy } from "../../src/util/collections.js";
import { sidesOf, verdict, versionsOf } from "./support.js";

const DEPENDENCY = `
  export interface Store<S> { get(): S; set(state: S): void }
  export interface Readable<S> { get(): S; all(): S[]; subscribe(listener: (state: S) => void): void }
  export type List<T> = T[];
  type Resolved<P> = { [K in keyof P as P[K] extends { optional: true } ? never : K]: string };
  export type Component<P> = { new (): { $props: Resolved<P> } };
  export type Plain<P> = { new (): { props: P } };
  export interface Form<P> { readonly fields: P; submit(values: Resolved<P>): void }
  export declare class Emitter { on(event: string, listener: (...args: any[]) => void): this }
  export {};`;

async function changesOf(edits: string[], strict: boolean) {
  const body = edits.map((edit, index) => `export declare namespace n${index} { ${edit} }`).join("\n");
  const [oldVersion, newVersion] = versionsOf(`import * as dep from "dep";\n${body}`).map((text) => ({
    "index.d.ts": text,
    "node_modules/dep/index.d.ts": DEPENDENCY,
  }));
  const { changes } = await diff({ ...sidesOf(oldVersion, newVersion), strict });
  const byEdit = groupBy(changes, ({ path }) => Number(/^n(\d+)/.exec(path)?.[1]));
  return edits.map((_, index) => byEdit.get(index) ?? []);
}

/** The worst change of each edit. A major is `proved` if it has a witness. */
async function expectWorst(rows: [string, string][]) {
  const changes = await changesOf(
    rows.map(([edit]) => edit),
    false,
  );
  const words = ({ bump, rule, witness }) => `${witness ? "proved" : bump} ${rule}`;
  expect(rows.map(([edit], index) => [edit, words(changes[index][0])])).toEqual(rows);
}

test("a function that becomes generic", () =>
  expectWorst([
    ["function f«<T>»(a: «unknown¦T», b: «unknown¦T»): void", "proved type-parameter-shared"],
    ["function f«<T>»(list: «unknown¦T»[], item: «unknown¦T»): void", "proved type-parameter-shared"],
    ["function f«<T>»(...items: «unknown¦T»[]): void", "proved type-parameter-shared"],
    ["function f«<T extends 1 | 'a'>»(a: «1 | 'a'¦T», b: «1 | 'a'¦T»): void", "proved type-parameter-shared"],
    ["function f«<T extends Date>»(a: «Date¦T», b: «Date¦T»): void", "proved type-parameter-shared"],
    ["function f«<T>»(o: { a: «unknown¦T»; b: «unknown¦T» }): void", "major type-parameter-shared"],
    ["function f«<T extends string>»(a: «string¦T», b: «string¦T»): void", "minor type-parameter-added"],
    ["function f«<A, B>»(a: «unknown¦A», b: «unknown¦B»): void", "minor type-parameter-added"],
    ["function f«<T>»(a: «unknown¦T», use: (a: «unknown¦T») => void): void", "minor type-parameter-added"],
    ["function f«<T>»(a: «unknown¦T»«, b?: T»): void", "minor optional-parameter-added"],
  ]));

test("a constraint that steers inference", () =>
  expectWorst([
    ["function f<T« extends string¦»>(a: T[]): { value: T }", "proved inference-changed"],
    ["function f<T extends «number¦{}»>(a: T): T[]", "proved inference-changed"],
    ["function f<T extends unknown[]« | []¦»>(a: T): T", "proved inference-changed"],
    ["function f<T extends «string¦unknown»[]>(...a: T): T", "proved inference-changed"],
    ["class C<T« extends string¦»> { constructor(a: T[]); value: T }", "proved inference-changed"],
    ["function f<T extends string« | number»>(a: T): T[]", "minor type-widened"],
    ["function f<T extends «string¦PropertyKey»>(a: T): T[]", "minor type-widened"],
    ["function f<T« extends string¦»>(a: T): void", "minor type-widened"],
    ["function f<«U, »T extends string>(a: T): T[]", "proved type-parameter-added"],
    ["function f<T« extends object¦»>(a: T): T", "minor type-widened"],
  ]));

const KEYED = "<K extends keyof E['vars']>(key: K): E['vars'][K];";
const ANY_LISTENER = "on(event: string, listener: (...args: any[]) => void): this";
const TYPED_LISTENER = "on(event: 'a', listener: (n: number) => void): this;";

test("an overload that takes calls which got `any`", () =>
  expectWorst([
    [
      `interface M { jwt: any } interface Get<E extends { vars?: Record<string, unknown> }> {
         «${KEYED}» <K extends keyof M>(key: K): M[K]; «${KEYED}¦» }`,
      "major overload-shadowed",
    ],
    ["«function f(key: 'a'): number;» function f(key: string): any", "proved overload-shadowed"],
    [`class C { «${TYPED_LISTENER}» ${ANY_LISTENER} }`, "proved overload-shadowed"],
    [`class C extends dep.Emitter { «${TYPED_LISTENER} ${ANY_LISTENER}» }`, "major any-removed"],
    [`class C { «on(event: 'a', listener: () => void): this;» ${ANY_LISTENER} }`, "minor overload-added"],
  ]));

test("a method that becomes a property", () =>
  expectWorst([
    ["function f(o: { «m(a: Date): void¦m: (a: Date) => void» }): void", "proved method-made-property"],
    ["interface O { «m?(a: any, b: 1 | 2): 1¦m?: (a: any, b: 1 | 2) => 1» }", "proved method-made-property"],
    ["function f(): { «m(a: Date): void¦m: (a: Date) => void» }", "patch rewritten"],
    ["interface R { a: 1 } function f(): «{ a: 1 }¦R»", "patch rewritten"],
    ["function f(o: { «m(a: any): void¦m: (a: any) => void» }): void", "patch rewritten"],
    ["function f(o: { «m: (a: Date) => void¦m(a: Date): void» }): void", "patch rewritten"],
  ]));

test("a first optional member", () =>
  expectWorst([
    ["function f(o: «object¦{ a?: 1 }»): void", "proved member-added"],
    ["function f(o?: «object¦{ a?: 1 } | string»): void", "proved member-added"],
    ["function f(o: { «a?: 1» }): void", "proved member-added"],
    ["interface O { «a?: 1; b?: 1» } function f(o?: O): void", "proved member-added"],
    ["interface B { «a?: 1» } interface O extends B { b?: 1 } function f(o: O): void", "minor member-added"],
    ["interface Register { «a?: 1» }", "minor member-added"],
    ["function f(): «object¦{ a?: 1 }»", "minor member-added"],
    ["function f(o: «object¦Record<string, any>»): void", "minor member-added"],
  ]));

test("the variance of a type parameter", () =>
  expectWorst([
    ["interface O<T> { readonly a: T; «on?: (a: T) => void» }", "proved type-changed"],
    ["type O<T extends string> = { on: (a: T) => void; «last?: T» }", "proved type-changed"],
    ["class C<T> { private p; a: T; put(a: T): void; «each: (a: T) => void» }", "proved type-changed"],
    ["interface O<T> { get(): T; «put(a: T): void¦put: (a: T) => void» } function f(): O<1>", "proved type-changed"],
    ["interface O<T> { readonly a: T; «put?(a: T): void» }", "minor member-added"],
    ["interface O<T> { a: T; on: (a: T) => void; «off?: (a: T) => void» }", "minor member-added"],
  ]));

const STATE = "interface S { a: 1; «b: 1» }";

test("the generics of another package", () =>
  expectWorst([
    [`${STATE} const s: dep.Store<S>`, "proved required-member-added"],
    [`${STATE} const s: dep.Readable<S>`, "minor required-member-added"],
    [`${STATE} const s: dep.List<S>`, "minor required-member-added"],
    [`${STATE} const C: dep.Plain<S>`, "proved required-member-added"],
    ["const C: dep.Component<{ a: {}; «b: {}» }>", "proved type-changed"],
    ["const C: dep.Component<{ a: {}; «b: { optional: true }» }>", "minor required-member-added"],
    ["const form: dep.Form<{ a: {}; «b: {}» }>", "major required-member-added"],
    ["const form: dep.Form<{ a: {}; «b: { optional: true }» }>", "minor type-narrowed"],
  ]));

const BOX = "interface B { get w(): 1; set w(value: 1 | 2) }";

test("mapped types and intersections", () =>
  expectWorst([
    [`${BOX} function f(): «B¦Pick<B, "w">»`, "proved type-narrowed"],
    [`${BOX} function f(): «B¦{ [K in keyof B]: B[K] }»`, "proved type-narrowed"],
    [`${BOX} function f(): «Omit<B, "x">¦{ w: 1 }»`, "patch respelled"],
    ["function f(): { k: 'a'; v: 1 }« & { k: 'b' }»", "proved type-changed"],
    ["interface R { v: 1; «k: 'a'» } type O = R & { k: 'b' }; function f(): O", "proved type-changed"],
    ["function f(): { readonly k: string; v: 1 }« & { readonly k: 'b' }»", "minor type-narrowed"],
  ]));

test("a rare break is minor, says what it can break, and is major with --strict", async () => {
  const rows = [
    ["function f(): Promise<«void¦string»>", "as `void`"],
    ["function f(): «void¦unknown»", "as `void`"],
    ["function f(a: string): 1; «function f(a: string[]): 2»", "passes the function as a callback"],
    ["«function f(a: { b: string }): 2;» function f(a: { a: string }): 1", "fits both"],
    ["«function f(a: 2): 2;» function f(a: 1): 1; «function f(a: 2): 2¦»", "fits two of them"],
    ["function f(a: unknown): «boolean¦a is string»", "after the test has failed"],
    ["function f(): «string¦any»", "lose their parameter types"],
    ["function f(): { a: 1« | 2¦» }", "writes into"],
    ["function f(): (1« | 2¦»)[]", "writes into"],
    ["function f<T>(run: () => T« | Promise<T>»): T[]", "inferred from such an argument"],
    ["function f«<T extends string>»(a: «string¦T»): «string¦T»", "assigns it another value"],
    ["class C { m(): 1« | 2¦» }", "override the method"],
    ["function f(): «void¦any»", undefined],
    ["function f(): { readonly a: 1« | 2¦» }", undefined],
    ["function f(a: «string¦any»): void", undefined],
    ["function f(a: 1): 1; «function f(a: 2): 2;» function f(a: 3): 3", undefined],
  ];
  const edits = rows.map(([edit]) => edit!);
  const [usual, strict] = [await changesOf(edits, false), await changesOf(edits, true)];
  const found = rows.map(([edit, words], index) => {
    const rare = usual[index].find(({ message }) => message.includes("in rare cases"))?.message;
    return [edit, rare?.includes(words!) ? words : rare, usual[index][0].bump, strict[index][0].bump];
  });
  expect(found).toEqual(rows.map(([edit, words]) => [edit, words, "minor", words ? "major" : "minor"]));
});

const withPreview = (main: string, added: string) => ({
  "package.json": { name: "pkg", type: "module", exports: { ".": "./index.js", "./preview": "./preview.js" } },
  "index.d.ts": `export declare const a: 1; ${main}`,
  "preview.d.ts": `import "./index.js"; declare module "./index.js" { export const b: 1; ${added} }`,
});

test("what moves between an entry and an augmentation", async () => {
  const [inMain, apart] = [withPreview("export declare const c: 1;", ""), withPreview("", "export const c: 1;")];
  expect(await verdict([inMain, apart])).toEqual(["major export-removed c"]);
  expect((await verdict([apart, inMain])).filter((one) => one.startsWith("major"))).toEqual([]);
  const whole = withPreview("export interface O { a: 1; b?: 1 }", "");
  const split = withPreview("export interface O { a: 1 }", "interface O { b?: 1 }");
  expect(await verdict([whole, split])).toEqual(["major member-removed O.b"]);
});

test.each([
  [{ "@types/node": "20" }, "", "major? augmentation-removed ."],
  [{}, "", "minor augmentation-removed ."],
  [{ "@types/node": "20", dep: "1" }, 'import "dep";', "patch respelled ."],
])("a dropped reference to Node's types, with the dependencies %j", async (dependencies, kept, expected) => {
  const version = (start: string) => ({
    "package.json": { name: "pkg", type: "module", types: "index.d.ts", dependencies },
    "index.d.ts": `${start}\n${kept} export declare const a: 1;`,
    "node_modules/@types/node/index.d.ts": "declare var process: {};",
    "node_modules/dep/index.d.ts": '/// <reference types="node" />\nexport {};',
  });
  expect(await verdict([version('/// <reference types="node" />'), version("")])).toContain(expected);
});
