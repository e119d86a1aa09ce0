/** Each search of the verdict has a limit. A break that lies past one must still be major. */
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { F, G, sidesOf, versionsOf } from "./support.js";

const times = (count: number, make: (index: number) => string, separator = " ") =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const nested = (count: number, inner: string, wrap = (type: string) => `{ a: ${type} }`) =>
  Array.from({ length: count }).reduce<string>(wrap, inner);

/** Inline options that become a chain of interfaces, of which the last takes one option more and one less. */
const namedChain = (depth: number, last: string) =>
  `«${times(depth, (index) => `interface L${index} { a: L${index + 1} }`)} interface L${depth} { ${last} }»
   ${F}(o: «${nested(depth, "{ kept: 1; lost?: 1 }")}¦L0»): void;`;
const TAGGED = times(450, (index) => `{ k: ${index} }`, " | ");
const OPTIONS = times(120, (index) => `o${index}?: ${index};`);
const CALLBACK = "{ on?: (text: string) => void }";
const BOXES = `interface B<T> { v?: T } interface O { ${times(110, (index) => `o${index}?: B<${index}>;`)}`;
const LARGE = `[${times(410, String, ", ")}]`;
const DEPENDENCY = { "node_modules/dep/index.d.ts": `export interface D ${nested(5, "{ kept: 1 | 2 }")}` };

/** The edit, and the worst change that it must give. */
const LIMITS: Record<string, [string, string]> = {
  "named objects inside one another": [namedChain(6, "kept: 1 | 2"), "major member-removed"],
  "objects that only become interfaces": [namedChain(20, "kept: 1; lost?: 1"), "patch rewritten"],
  "unfolded types": [namedChain(20, "kept: 1 | 2"), "major? type-changed"],
  "the budget of one comparison": [
    `«interface Big { ${times(3001, (index) => `m${index}: 1;`)} z: Z } interface Z { kept: 1 | 2 }»
     ${F}(o: «{ ${times(3001, (index) => `m${index}: 1;`)} z: { kept: 1; lost?: 1 } }¦Big»): void;`,
    "major? type-changed",
  ],
  "named types swapped inside swapped types": [
    `export interface A { a: C } export interface B { a: D } export interface C { kept: 1; lost?: 1 }
     export interface D { kept: 1 | 2 } ${F}(o: «A¦B»): void;`,
    "major type-changed",
  ],
  "merged arms among many with a tag": [
    `${F}(): ${TAGGED} | «{ k: "a" } | { k: "b"; lost?: 1 }¦{ k: "a" | "b" }»;`,
    "major member-removed",
  ],
  "arms merged without loss among many": [
    `${F}(o: ${TAGGED} | «{ k: "a" } | { k: "b" }¦{ k: "a" | "b" }»): void;`,
    "patch rewritten",
  ],
  "pairs of arms": [
    `${F}(): ${times(210, (index) => `{ m${index}: 1 }`, " | ")} | «{ k: "a" } | { k: "b"; lost?: 1 }¦{ k: "a" | "b" }»;`,
    "major? type-changed",
  ],
  "a callback behind many members": [`${F}(o: «{ ${OPTIONS} z?: ${CALLBACK} }¦unknown»): void;`, "major type-erased"],
  "many members without a callback": [`${F}(o: «{ ${OPTIONS} z?: { a: 1 } }¦unknown»): void;`, "minor type-widened"],
  "generics that are searched for a callback": [
    `${BOXES} z?: B<${CALLBACK}> } ${G}(o: O): void; ${F}(o: «O¦unknown»): void;`,
    "major? type-erased",
  ],
  "literals that are followed into a union": [
    `${F}(o: ${nested(9, "(a: 1) => void")}« | ${nested(9, "(a: 2) => void")}»): void;`,
    "major? type-erased",
  ],
  "the overlap of two overloads": [
    `«${F}(o: ${nested(5, "2 | 3")}): 2;» ${F}(o: ${nested(5, "1 | 2")}): 1;`,
    "major? overload-shadowed",
  ],
  "overloads that are tried for an old one": [
    `«${F}(a: 0): 1;¦${times(10, (index) => `${F}(a: ${index + 1} | "a"): 1;`)}»`,
    "major overload-removed",
  ],
  "members that are looked up in another package": [
    `import type { D } from "dep"; ${G}(d: D): void; ${F}(o: «${nested(5, "{ kept: 1; lost?: 1 }")}¦D»): void;`,
    "major? type-changed",
  ],
  "the size of type arguments": [
    `«interface A<T> { t: T; kept: 1; lost?: 1 }¦type B<T> = { t: T; kept: 1 | 2 };» ${F}(o: «A¦B»<${LARGE}>): void;`,
    "major? type-changed",
  ],
  "the depth of a hierarchy": [
    `${times(70, (index) => `interface H${index} extends H${index + 1} {}`)} interface H70 { a: 1; «lost?: 1¦» }
     ${F}(o: H0): void;`,
    "major member-removed",
  ],
  "the steps of the resolver": [
    `${times(15, (index) => `type S${index} = S${index + 1} & S${index + 1};`)} type S15 = { a: 1 };
     ${F}(o: S0 & { b: 1; «lost?: 1¦» }): void;`,
    "major member-removed",
  ],
  "the budget of a computed type": [
    `«${times(160, (index) => `type M${index} = { a: ${index} };`)}»
     export type O<T> = T extends 1 ? [${times(160, (index) => `«{ a: ${index} }¦M${index}»,`)} «1¦2»] : 0;`,
    "major type-changed",
  ],
  "a computed type that repeats itself": [
    `«type A<T> = T extends [infer U] ? A<[[U]]> : 1¦interface X {} type B<T, N = 0> = T extends [infer U] ? B<[[U]]> : 2»;
     export type O<T> = «A¦B»<T>;`,
    "major type-changed",
  ],
  "sample arguments": [
    `export type O<T> = ${times(14, (index) => `T extends "c${index}" ? ${index} :`)} T extends "z" ? «1¦2» : 0;`,
    "major? type-changed",
  ],
  "aliases around a marker": [
    `declare const s: unique symbol; type Unset = { [s]: «1¦2» };
     ${times(6, (index) => `type A${index}<T> = A${index + 1}<T>;`)} type A6<T> = T; ${F}<T = Unset>(): A0<T>;`,
    "major type-changed",
  ],
  projections: [
    `export interface O { ${times(70, (index) => `m${index}: 1;`)} z: 1« | 2¦» } ${G}(): O;
     ${F}(${times(70, (index) => `a${index}: Pick<O, "m${index}">,`)} z: Pick<O, "z">): void;`,
    "major type-narrowed",
  ],
  "helpers of a deep Required": [
    `type All<T> = Step<T>; type Step<T> = Each<T>; type Each<T> = { [K in keyof T]-?: All<T[K]> };
     export interface O { in?: { a?: 1; «b?: 1» } } ${F}(o: All<O>): void;`,
    "major member-added",
  ],
};

test.each(Object.entries(LIMITS))("%s", async (_, [edit, expected]) => {
  const [oldVersion, newVersion] = versionsOf(edit).map((text) => ({
    ...DEPENDENCY,
    "index.d.ts": `${text} export {};`,
  }));
  const [worst] = (await diff({ ...sidesOf(oldVersion, newVersion), witnesses: false })).changes;
  expect(`${worst.bump}${worst.certain ? "" : "?"} ${worst.rule}`).toBe(expected);
});
