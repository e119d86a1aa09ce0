import { describe, expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { folder } from "../support/project.js";
import { changesBetween, CLASS, F, G, testEdits, versionsOf } from "./support.js";

const changesOf = (edit, strict = false) => changesBetween(...versionsOf(edit), strict);
const MADE_AND_TAKEN = `${F}(): C; ${G}(c: C): void;`;
const NEW_METHOD = `export interface C { a(): void; «b(): void» } ${MADE_AND_TAKEN}`;

describe("whom a finding breaks", () => {
  const IMPLEMENTERS = [
    NEW_METHOD,
    `${NEW_METHOD} export declare function h<K extends keyof C>(key: K, value: C[K]): void;`,
    `interface C { a(): void; «b(): void» } ${MADE_AND_TAKEN}`,
    `export type C = { a: () => void; «size: number» }; ${MADE_AND_TAKEN}`,
    `interface B { a(): void; «b(): void» } export interface C extends B {} ${MADE_AND_TAKEN}`,
    `export interface C { a(x: 1«| 2»): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(x«?»: 1): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(): Promise<1«| 2¦»> } ${MADE_AND_TAKEN}`,
    `export interface R { a: 1; «b: 1» } export interface C { a(): R } ${MADE_AND_TAKEN}`,
    `export interface O { a: 1«| 2» } export interface C { a(o: O): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(): void; «b(): void» } export interface P { setup(c: C): C } ${F}(p: P): void;`,
    `${CLASS} C { a(): void; «size: number» } ${G}(c: C): void;`,
    `${CLASS} C { «a: number¦get a(): number; set a(v: number)» }`,
    `${CLASS} C { a(): void; «protected b(): void¦» }`,
  ];
  const CALLERS = [
    `export interface C { a: 1; «b: 1» } ${MADE_AND_TAKEN}`,
    `export interface C { a: 1; b: 1; log(): void; «c: 1» } ${MADE_AND_TAKEN}`,
    `export interface C { onError(): void; «b: 1» } ${MADE_AND_TAKEN}`,
    `export interface C { (x: 1«| 2»): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(): void; «b(): void» } ${G}(c: C): void;`,
    `export interface C { a(): void; «b(): void» }`,
    `export interface C { a(): void; «b(): void» } export interface Unused { c: C } ${G}(c: C): void;`,
    `export interface P { a(): void; «b(): void» } export interface C { use(p: P): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(): void; «b(): void¦» } ${MADE_AND_TAKEN}`,
    `export interface C { a(x: 1«| 2¦»): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(«x: 1»): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(): 1«| 2» } ${MADE_AND_TAKEN}`,
    `export interface C { a(o: { a: 1; «b: 1» }): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(each: (x: 1«| 2») => void): void } ${MADE_AND_TAKEN}`,
    `export interface C { a<T extends 1«| 2¦»>(x: T): void } ${MADE_AND_TAKEN}`,
    `export interface C { a(): void; onData?: (x: 1«| 2») => void } ${MADE_AND_TAKEN}`,
    `export interface C { a(x: 1«| 2»): void } ${MADE_AND_TAKEN} export declare function h(c: Partial<C>): void;`,
    `export interface R { a: 1; «b: 1» } export interface C { a(): R; b(r: R): void } ${MADE_AND_TAKEN}`,
    `${CLASS} C { a(): void; size: 1«| 2¦» } ${G}(c: C): void;`,
    `${CLASS} C { constructor(o: { a: 1; «b: 1» }); a(): void } ${G}(c: C): void;`,
    `export declare abstract class C { a(): void; «abstract b(): void» } ${G}(c: C): void;`,
    `«${F}(): void;¦»`,
  ];
  const tiersOf = async (edit, strict = false) => [
    ...new Set((await changesOf(edit, strict)).flatMap(({ bump, breaks }) => (bump === "major" ? [breaks] : []))),
  ];

  test.each(IMPLEMENTERS)("implementers: %s", async (edit) => expect(await tiersOf(edit)).toEqual(["implementers"]));
  test.each(CALLERS)("callers: %s", async (edit) => expect(await tiersOf(edit)).toEqual(["callers"]));

  test("strict mode does not make a plugin an object of the package", async () => {
    const type = "export interface C { a(): void; «b(): void» }";
    expect(await tiersOf(`${type} ${F}(): C;`, true)).toEqual(["implementers"]);
    expect(await tiersOf(`${type} export interface O { c: C } ${F}(o: O): void;`, true)).toEqual(["callers"]);
  });

  test("a widened parameter breaks the functions that receive it", async () => {
    const [change] = await changesOf(`${F}(each: (x: 1«| 2») => void): void;`);
    expect(change.message).toContain("callbacks and implementations that receive the parameter");
  });
});

describe("the config", () => {
  async function diffWith(config, edit) {
    const files = versionsOf(edit).flatMap((text, side) => [
      [`${side}/index.d.ts`, text],
      [`${side}/package.json`, { name: "pkg", version: "1.0.0", types: "index.d.ts", "api-guard": config }],
    ]);
    return diff({ cwd: folder(Object.fromEntries(files)), old: "./0", new: "./1" });
  }

  test("can stop supporting implementers, and callers still count", async () => {
    const config = { consumers: { implementers: false } };
    const { bump, changes } = await diffWith(config, NEW_METHOD);
    expect([bump, changes[0].breaks]).toEqual(["minor", undefined]);
    expect(changes[0].message).toContain('"consumers.implementers" is false');
    const mixed = await diffWith(config, `${NEW_METHOD} «export declare const z: 1;¦»`);
    expect(mixed.changes.map(({ bump, path }) => `${bump} ${path}`)).toEqual(["major z", "minor C.b"]);
  });

  test("gives a raised change a tier, and takes it from a lowered one", async () => {
    const bumps = { "export-added": "major", "export-removed": "minor" };
    const { changes } = await diffWith({ bumps }, `export declare const «a¦b»: 1;`);
    expect(Object.fromEntries(changes.map(({ path, breaks }) => [path, breaks]))).toStrictEqual({
      a: undefined,
      b: "callers",
    });
  });
});

describe("why a type has its direction", () => {
  const O = "export interface O { a: 1; «b: 1» }";
  test.each([
    [`${O} ${F}(o: O): void;`, "supplied: f o O"],
    [`${O} ${F}(deep: { list: Set<O> }): void; ${G}(o?: O[]): void;`, "supplied: g o O"],
    [`${O} ${F}(): O; ${G}(make: () => O): void;`, "supplied: g make return O"],
    [`export type K = 1«| 2»; ${F}(k: K): void; ${CLASS} C { kind(): K }`, "handed out: C kind return K"],
    [`interface O { a: 1; «b: 1» } interface P { o: O } ${F}(p: P): void;`, "supplied: f p P o O"],
    [`${O}\n/** @internal */\n${F}(o: O): void; ${G}(p: { q: { o: O } }): void;`, "supplied: g p q o O"],
    [`${O}\n/** @internal */\n${F}(o: O): void;\n/** @beta */\n${G}(p: { o: O }): void;`, "supplied: g p o O"],
    [`${O}\n/** @internal */\n${F}(o: O): void;`, "supplied: f o O"],
    [
      `${O}\n/** @internal */\ninterface I { o: O } ${F}(i: I): void; interface A { b: B } interface B { o: O } ${G}(a: A): void;`,
      "supplied: g a A b B o O",
    ],
    [
      `${O} export interface C { a(): O } ${MADE_AND_TAKEN} export declare function h(a: { b: { c: { d: { e: O } } } }): void;`,
      "supplied: h a b c d e O",
    ],
    [O, "supplied: O"],
  ])("%s", async (edit, expected) => {
    const [{ usage }] = await changesOf(edit);
    expect(`${usage.direction}: ${usage.via.map(({ kind, name }) => name || kind).join(" ")}`).toBe(expected);
  });

  test("is not said where the direction does not matter", async () => {
    const [change] = await changesOf(`export interface O { a: 1; «b: 1¦» } ${F}(o: O): void;`);
    expect([change.bump, change.usage]).toEqual(["major", undefined]);
  });
});

const WIDENED = "export interface O { a?: 1«| 2» }";
testEdits({
  "a type that only unstable declarations use": [
    [`${WIDENED}\n/** @experimental */\n${F}(o: O): void;`, "minor type-widened O.a"],
    [`${WIDENED} ${CLASS} C {\n/** @beta */\na(o: O): void }`, "minor type-widened O.a"],
    [`${WIDENED} export interface P { o: O }\n/** @alpha */\n${F}(p: P): void;`, "minor type-widened O.a"],
    [`${WIDENED}\n/** @experimental */\n${F}(): O;`, "major type-widened O.a"],
    [`${WIDENED}\n/** @experimental */\n${F}(): O; ${G}(o: O): void;`, "minor type-widened O.a"],
    [`export interface O { a: 1; «b: 1» }\n/** @beta */\n${F}(o: O): void;`, "major required-member-added O.b"],
  ],
});
