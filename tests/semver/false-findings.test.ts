/** Edits that break nothing, each beside the ones that look like it and do break. */
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { changesOfEach, sidesOf, verdict, versionsOf } from "./support.js";

/** Each edit with the paths of all its major changes. */
async function expectMajors(rows: string[][]) {
  const changes = await changesOfEach(rows.map(([edit]) => edit));
  const majorsOf = (index: number) =>
    changes[index].filter(({ bump }) => bump === "major").map(({ path }) => path.replace(/^n\d+\./, ""));
  expect(rows.map(([edit], index) => [edit, ...majorsOf(index).sort()])).toEqual(rows);
}

test("the old side has its own aliases, members, defaults and tags", () =>
  expectMajors([
    [`interface O { s: «1 | 2¦S | 3» } type S = «O["s"]¦1 | 2»; function o(): O; function f(s: S): void`, "O.s"],
    [`interface O { s: 1 | 2 «| 3» } type S = «1 | 2¦O["s"]»; function o(o: O): void; function f(): S`, "S"],
    [`type S = "a" «| "b"»; function g(): «Uppercase<S>¦"A"»`, "S"],
    [`type S = "a" «| "b"»; function g(): «Uppercase<S>¦"A" | "B"»`, "S", "g()"],
    [`type S = «1 | 2¦1»; function g(s: «S¦1»): void`, "S", "g(s)"],
    [`class B<O, I = «O¦unknown»> { f(a: O): I } class H extends B<string«, string»> {}`, "B<I>"],
    [`class B<O, I = «O¦unknown»> { f(a: O): I } class H extends B<string«, unknown»> {}`, "B<I>", "H.f()"],
    [`interface B<I = «1¦2»> { i: I } function g(): «B["i"] & B<1>["i"]¦1»`, "B<I>"],
    [`class B<I = «1¦1 | 2»> { i: I } class H extends B<1> {} function g(): «B¦H»`, "B<I>"],
    [`interface B { a: 1; «b: 1» } function f(a: «B¦Omit<B, "b">»): void`, "B.b"],
    [`type S = { a?: 1; «b?: never» }; function f(s: «S¦Omit<S, "b"> & {\n/** @beta */\nb?: 1 }»): void`],
    [`type S = { a?: 1; b?: 1 }; function f(s: «S¦Omit<S, "b"> & {\n/** @beta */\nb?: 1 }»): void`, "f(s).b"],
  ]));

test("an export's change is not repeated where it is used", () =>
  expectMajors([
    [`type S = 1 «| 2»; function g(): S «| undefined¦»`, "S"],
    [`interface B { a: 1; «b: 1¦» } interface H extends B { «c?: 1» } function g(): H`, "B.b"],
    [`interface B<T> { a: T; «b: 1¦» } interface H extends B<«string¦number»> {} function g(): H`, "B.b", "H.a"],
    [`type S = 1 | 2; interface B { s: «S¦3» } interface H extends B { «c?: 1» } function g(): H`, "B.s"],
    [`const b: { a: 1; «b: 1¦» }; const d: typeof b «& { c: 1 }»`, "b.b"],
    [`class B { «private x;» a: 1 } class H extends B { «b(): void» } function f(h: H): void`, "B"],
    [`interface B «extends Error» { a: 1 } interface H extends B { «b?: 1» } function f(h: H): void`, "B"],
    [`«type D<T> = T extends [infer A] ? [D<A>] : T;» type O<T> = «T extends [infer A] ? [O<A>] : T¦D<T>»`],
    [`«type D<T> = T extends [infer A] ? [D<A>] : 1;» type O<T> = «T extends [infer A] ? [O<A>] : T¦D<T>»`, "O"],
    [`interface B { a?: 1; «b?: 1» } function f(a: «B¦Required<B>»): void`, "f(a).a", "f(a).b"],
  ]));

test("computed types over a finite constraint", () =>
  expectMajors([
    [`type R<F extends 1 | 2> = «F extends 1 ? "y" : "n"¦F extends 2 ? "n" : "y"»`],
    [`type R<F extends 1 | 2> = «F extends 1 ? "y" : "n"¦{ 1: "y"; 2: "n" }[F]»`],
    [`type R<F extends 1 | 2, T> = «F extends 1 ? T : T[]¦F extends 2 ? T[] : T»`],
    [`type R<F extends 1 «| 2»> = F extends 1 ? "y" : «never¦F extends 2 ? "n" : never»`],
    [`const K: readonly [1, 2«, 3»]; type R<F extends (typeof K)[number]> = F extends 1 «| 3» ? "y" : "n"`],
    [`type R<F extends boolean> = «[F] extends [true] ? 1 : 2¦false extends F ? 2 : 1»`],
    [`type R<F extends 1 | 2 | 3> = «F extends 1 ? "y" : "n"¦F extends 2 ? "n" : "y"»`, "R"],
    [`type R<F extends number> = «F extends 1 ? "y" : "n"¦F extends 2 ? "n" : "y"»`, "R"],
    [`type R<F extends 1 | 2> = «F extends 1 ? { a: 1; b?: 1 } : "n"¦F extends 2 ? "n" : { a: 1 }»`, "R"],
    // These agree on each literal, and differ for a union.
    [`type R<F extends boolean> = «[F] extends [true] ? 1 : 2¦[F] extends [false] ? 2 : 1»`, "R"],
    [`type R<F extends 1 | 2> = «F extends unknown ? F[] : never¦F[]»`, "R"],
    [`type R<F extends 1 | 2 | 3> = «[F] extends [1 | 2] ? 1 : 0¦[F] extends [1] ? 1 : [F] extends [2] ? 1 : 0»`, "R"],
  ]));

test("`NoInfer` breaks only where a call needs the inference", () => {
  const type = "interface O<T> { make(): «T¦NoInfer<T>» }";
  return expectMajors([
    [`${type} function f(o: O<string>): void`],
    [`${type} function f<T>(o: O<T>): void`],
    [`${type} function f<T>(o: O<T>): T`, "O.make()"],
    [`${type} function f<T = string>(o: O<T>): void`, "O.make()"],
    [`${type} function f<T>(o: O<T>, other: T): void`, "O.make()"],
    [`${type} function f<T>(o: O<T>, use: (made: NoInfer<T>) => void): void`, "O.make()"],
    [`${type} class C<T> { constructor(o: O<T>); made: T }`, "O.make()"],
    [`${type} function g(o: O<1>): void; function f<A>(o: A): A extends O<infer T> ? T : never`, "O.make()"],
    ["interface O<T> { make(): «T¦NoInfer<T>»; other: T } function f<T>(o: O<T>): void", "O.make()"],
    ["function f<T>(a: T, b: «T¦NoInfer<T>»): void", "f(b)"],
  ]);
});

test("a record that had to be empty", () =>
  expectMajors([
    ["function f(o: «Record<string, never>¦{ a?: 1 }»): void"],
    ["function f(o: «{ [key: string]: never }¦{ a?: 1 }»): void"],
    ["function f(o: «Record<string, never>¦{ a: 1 }»): void", "f(o).a"],
    ["function f(o: «Record<string, undefined>¦{ a?: 1 }»): void", "f(o)[string]"],
    ["function f(): «Record<string, never>¦{ a?: 1 }»", "f()[string]"],
  ]));

test("a union that only constrains", () => {
  const tested = "function f<T extends L>(l: T): [L] extends [T]";
  return expectMajors([
    [`type C = { k: 1 } | { k: 2 } «| { k: 3 }»; type L = Record<string, C>; ${tested} ? 1 : 2`],
    [`type C = { k: 1 } | { k: 2 } «| { k: 3 }¦»; type L = Record<string, C>; ${tested} ? 1 : 2`, "C"],
    [`type C = { k: 1 } | { k: 2 } «| { k: 3 }»; type L = Record<string, C>; ${tested} ? L : 2`, "C"],
    [`type L = Record<string, string «| number»>; ${tested} ? 1 : 2`, "L[string]"],
    [`type L = "a" «| "b"»; ${tested} ? 1 : 2`, "L"],
  ]);
});

test("a type argument is no base", async () => {
  const options = "export interface O«<T extends Record<string, unknown> = Record<string, unknown>>» { «a?: keyof T» }";
  const changes = await verdict(`${options} export declare function f<T>(t: T, o?: O«<T & {}>»): T`);
  expect(changes.filter((change) => / f\(/.test(change))).toEqual(["major type-narrowed f(o)"]);
});

test("names that live on as properties of `export =`", async () => {
  const [oldVersion, newVersion] = [
    `export declare function kept(a: string): void;
     export declare function narrowed(a: string): void;
     export declare function optional(): void;
     export declare function gone(): void;
     export declare class Named {}`,
    `declare const all: { kept(a: string): void; narrowed(a: "a"): void; optional?(): void; Named: new () => {} };
     export = all;`,
  ].map((text) => ({ "package.json": { name: "pkg", types: "index.d.ts" }, "index.d.ts": text }));
  const { changes } = await diff(sidesOf(oldVersion, newVersion));
  const majors = changes.filter(({ bump }) => bump === "major").map(({ rule, path }) => `${rule} ${path}`);
  expect(majors.sort()).toEqual([
    "export-removed Named",
    "export-removed gone",
    "type-narrowed narrowed(a)",
    "type-widened optional",
  ]);
});

test("a type-only export is quoted as one", async () => {
  const { changes } = await diff(sidesOf(...versionsOf("declare class C {}\nexport «type» { C };")));
  expect(changes).toMatchObject([
    { rule: "meaning-removed", old: "class C {}", new: "class C {}\nexport type { C };" },
  ]);
});
