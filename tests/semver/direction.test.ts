import { expect, test } from "@jest/globals";
import { CLASS, type Edits, F, G, GROWS, testEdits, verdict } from "./support.js";

const DEEP = "type Deep<T> = T extends Function ? T : { [K in keyof T]?: Deep<T[K]> };";
const ARMS = 'export type A = { t: "a" } | { t: "c" }« | { t: "b" }»;';
const SCHEMA = `type Input<T> = T extends { types: { input: infer I } } ? I : never;
  export interface S<I, R> { types: { input: I; result: R }; decode(data: Input<this>): void }`;

const EDITS: Edits = {
  "a type that is used in parts": [
    [`export interface S { a: 1; «k: 1» } ${G}(): S; ${F}(s: Omit<S, "k">): void;`, "minor required-member-added S.k"],
    [
      `export interface S { a: 1; id: 1; «k: 1» } ${G}(): S; ${F}(s: Omit<S, "id">): void;`,
      "major required-member-added S.k",
    ],
    [
      `export interface S { a: 1; id: 1; «k: 1» } ${G}(): S; ${F}(s: Omit<S, "id"« | "k"»>): void;`,
      "minor required-member-added S.k",
      "patch rewritten f",
    ],
    [
      `export type S = { a: 1; id: «string¦"x"» }; ${G}(): S; ${F}(s: Omit<S, "id">): void;`,
      "minor type-narrowed S.id",
    ],
    [`export type S = { a: «string¦"x"»; id: 1 }; ${G}(): S; ${F}(s: Omit<S, "id">): void;`, "major type-narrowed S.a"],
    [`export interface S { a«?¦»: 1; b: 1 } ${G}(): S; ${F}(s: Pick<S, "a">): void;`, "major member-made-required S.a"],
    [
      `${GROWS} export interface S { id: 1; o: O } ${G}(): S; ${F}(s: Pick<S, "id">): void;`,
      "minor required-member-added O.b",
    ],
    [
      `${GROWS} export interface S { id: 1; o: O } ${G}(): S; ${F}(s: S["o"]): void;`,
      "major required-member-added O.b",
    ],
    [
      `${GROWS} export interface S { [k: string]: O } ${G}(): S; ${F}(s: S["x"]): void;`,
      "major required-member-added O.b",
    ],
    [`export interface O { mode: "a"« | "b"»; t: 1 } ${F}(o: O): O["t"];`, "minor type-widened O.mode"],
    [
      `export interface O { r?: 1« | 2» } export interface R extends O { r: 1 } ${F}(o: O): R;`,
      "minor type-widened O.r",
    ],
    [
      `export interface O { r?: 1« | 2» } export interface R extends O { s: 1 } ${F}(o: O): R;`,
      "major type-widened O.r",
    ],
    [`export type K = "a"« | "b"»; ${G}(k: K): void; ${F}(): Omit<{ a: 1; b: 1 }, K>;`, "major type-widened K"],
    [`${CLASS} C { private p; m(): «void¦this» } ${F}(c: Pick<C, "m">): void;`, "major type-changed C.m()"],
    [`${CLASS} C { private p; m(): «void¦this» } ${F}(c: Readonly<C>): void;`, "minor type-changed C.m()"],
    [`${CLASS} C { m(a: 1« | 2»): void } ${F}(c: Partial<C>): void;`, "major type-widened C.m(a)"],
    [`${CLASS} C { a: 1; «b: 1» } ${F}(c: Pick<C, "a">): void;`, "minor member-added C.b"],
  ],
  "modifiers that a use sets": [
    [`export interface O { a: 1; «b?: 1» } ${F}(o: Required<O>): void;`, "major member-added O.b"],
    [`export interface O { a: 1; «b?: 1» } ${F}(o: O): Required<O>;`, "minor member-added O.b"],
    [`export interface O { a: 1; «b?: 1» } ${F}(o: { [K in keyof O]-?: string }): void;`, "major member-added O.b"],
    [
      `export interface O { a?: 1; «b?: 1» } type W<T, K extends keyof T> = T & Required<Pick<T, K>>; ${F}(o: W<O, "a">): void;`,
      "minor member-added O.b",
    ],
    [`export interface O { a«?»: 1 } ${F}(o: O): Required<O>;`, "minor member-made-optional O.a"],
    [`export interface O { a«?»: 1 } ${F}(o: O): Readonly<O>;`, "major member-made-optional O.a"],
    [`export interface O { «readonly» a: 1 } ${F}(o: O): Readonly<O>;`, "minor readonly-added O.a"],
    [`export interface O { a: «readonly» 1[] } ${F}(o: O): Readonly<O>;`, "major readonly-added O.a"],
    [`${DEEP} ${GROWS} ${F}(o: Deep<{ in: { o: O } }>): O;`, "minor required-member-added O.b"],
    [`${GROWS} ${F}(o: Partial<{ o: O }>): O;`, "major required-member-added O.b"],
    [`${DEEP} ${GROWS} ${F}(o: Deep<{ make: () => O }>): O;`, "major required-member-added O.b"],
    [`${DEEP} export interface O { a: 1« | 2¦» } ${F}(o: Deep<{ o: O }>): O;`, "major type-narrowed O.a"],
    [
      `type All<T> = { [K in keyof T]-?: All<T[K]> }; export interface O { in?: { a?: 1; «b?: 1» } } ${F}(o: All<O>): void;`,
      "major member-added O.in.b",
    ],
  ],
  "a table with a type's keys": [
    [`${GROWS} ${F}(on: { [K in keyof O]: (e: O[K]) => void }): void;`, "major required-member-added O.b"],
    [`${GROWS} ${F}(on: { [K in keyof O]?: (e: O[K]) => void }): void;`, "minor required-member-added O.b"],
    [
      `${GROWS} type On<T> = { [K in keyof T]: (e: T[K]) => void }; ${F}(on: On<{ o: O }>): void;`,
      "minor required-member-added O.b",
    ],
    [`${GROWS} ${F}(on: { [K in keyof O as \`on\${K}\`]: () => void }): void;`, "major required-member-added O.b"],
  ],
  "a filtered union": [
    [`${ARMS} ${F}(): Extract<A, { t: "a" }>;`, "minor type-widened A"],
    [`${ARMS} ${F}(): Extract<A, { t: string }>;`, "major type-widened A"],
    [`${ARMS} ${F}(): Exclude<A, { t: "a" }>;`, "major type-widened A"],
    [`${ARMS} ${F}<K extends A["t"]>(k: K, on: (e: Extract<A, { t: K }>) => void): void;`, "minor type-widened A"],
    [`export type A = 1 | 2« | null»; ${F}(a: A): NonNullable<A>;`, "minor type-widened A"],
  ],
  "a type that is taken from a function": [
    [`${G}(): { a: 1; «b: 1» }; ${F}(a: ReturnType<typeof g>): void;`, "major required-member-added g().b"],
    [`${G}(): { a: 1; «b: 1» }; export type O = ReturnType<typeof g>;`, "minor required-member-added g().b"],
    [`${G}(a: 1« | 2»): void; ${F}(): Parameters<typeof g>;`, "major type-widened g(a)"],
    [`${G}(a: 1« | 2»): void; ${F}(...a: Parameters<typeof g>): void;`, "minor type-widened g(a)"],
  ],
  "what consumers assign or implement": [
    [`export type M = "a"« | "b"¦»; ${CLASS} C { m: M }`, "major type-narrowed M"],
    [`export type M = "a"« | "b"¦»; ${CLASS} C { readonly m: M }`, "minor type-narrowed M"],
    [`export type M = "a"« | "b"¦»; export declare namespace N { let m: M }`, "major type-narrowed M"],
    [`${CLASS} B<T> { v: T } ${F}(): B<"a"« | "b"¦»>;`, "minor type-narrowed f()"],
    [`${GROWS} export interface Api { get(): O } ${CLASS} C { api: Api }`, "minor required-member-added O.b"],
    [`${CLASS} C { onmessage: ((data: 1« | 2») => void) | null }`, "major type-widened C.onmessage(data)"],
    [`${GROWS} ${CLASS} C { onmessage: ((data: O) => void) | null }`, "minor required-member-added O.b"],
    [`${F}(): { onDone?: (data: 1« | 2») => void };`, "major type-widened f().onDone(data)"],
    [`${F}(): { cancel?: (data: 1« | 2») => void };`, "minor type-widened f().cancel(data)"],
    [
      `${GROWS} export declare abstract class C { protected abstract m(o: O): void }`,
      "minor required-member-added O.b",
    ],
    [`${GROWS} export declare abstract class C { abstract m(o: O): void }`, "major required-member-added O.b"],
  ],
  "what consumers put into a value that they get": [
    [`${GROWS} ${CLASS} C { private p; o: O }`, "major required-member-added O.b"],
    [`${GROWS} ${CLASS} C { static all: Record<string, O[]> }`, "major required-member-added O.b"],
    [`${CLASS} C { o: { a: 1; «b: 1» } }`, "major required-member-added C.o.b"],
    [`${GROWS} ${CLASS} C { readonly o: O; protected p: O; ready: Promise<O> }`, "minor required-member-added O.b"],
    [`${GROWS} declare global { interface Window { o: O } }`, "major required-member-added O.b"],
    [`${GROWS} declare global { interface Window { readonly o: O; get(): O } }`, "minor required-member-added O.b"],
    ["declare global { interface Window { o: { a: 1; «b: 1» } } }", "major required-member-added global.Window.o.b"],
    ["declare global { interface Window { a: 1; «b: 1» } }", "minor required-member-added global.Window.b"],
    [`${GROWS} ${F}(): Set<O>;`, "major required-member-added O.b"],
    [`${GROWS} ${F}(): ReadonlySet<O>; ${G}(): Map<string, O>;`, "minor required-member-added O.b"],
    [`${F}(): ReadonlyMap<«string¦"a"», 1>;`, "major type-narrowed f()"],
    [`${GROWS} ${F}(): (() => O)[];`, "major required-member-added O.b"],
    [`${GROWS} ${F}(): readonly (() => O)[];`, "minor required-member-added O.b"],
    [`${F}(): ((a: 1« | 2») => void)[];`, "major type-widened f()(a)"],
    [`export type Hook = (a: 1« | 2») => void; ${F}(): Map<string, Hook>;`, "major type-widened Hook(a)"],
  ],
  "a parameter that is computed from this": [
    [`${SCHEMA} ${GROWS} ${F}(): S<O, 1>;`, "major required-member-added O.b"],
    [`${SCHEMA} ${GROWS} ${F}(): S<1, O>;`, "minor required-member-added O.b"],
    [`${SCHEMA} export interface Sub<I> extends S<I, 1> {} ${F}(): Sub<«unknown¦string»>;`, "major type-narrowed f()"],
    [
      `${GROWS} ${CLASS} C<T> { readonly t: T; put(t: this["t"]): void } ${F}(): C<O>;`,
      "major required-member-added O.b",
    ],
    [
      `${GROWS} ${CLASS} C<T> { readonly t: T; on(f: (t: this["t"]) => void): void } ${F}(): C<O>;`,
      "minor required-member-added O.b",
    ],
  ],
  "standard generics": [
    [`${GROWS} ${F}(): WritableStream<O>;`, "major required-member-added O.b"],
    [`${GROWS} ${F}(): ReadableStream<O>;`, "minor required-member-added O.b"],
    [`${GROWS} ${F}(): Iterator<1, void, O>;`, "major required-member-added O.b"],
  ],
};

testEdits(EDITS);

test.each([
  ["Sink", "major"],
  ["Source", "minor"],
])("a type that another package's %s is given, through a method", async (name, bump) => {
  const version = (members: string) => ({
    "index.d.ts": `import type { ${name} } from "other"; export interface O { ${members} } ${F}(): ${name}<O>;`,
    "node_modules/other/index.d.ts":
      "export interface Sink<T> { put(v: T): void } export interface Source<T> { get(): T }",
  });
  expect(await verdict([version("a: 1"), version("a: 1; b: 1")])).toEqual([`${bump} required-member-added O.b`]);
});
