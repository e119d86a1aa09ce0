import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { changesBetween, CLASS, type Edits, F, G, GROWS, sidesOf, testEdits, verdict, versionsOf } from "./support.js";

const TAKES = `${G}(o: O): void;`;
const GIVES = `${G}(): O;`;
const ENUM = "export declare enum E { A = 0, B = 1 }";
const VALUES =
  'export declare const V: { readonly A: "a"; «readonly B: "b"» }; export type O = (typeof V)[keyof typeof V];';
const LIST = 'declare const L: readonly ["a"«, "b"»]; export type O = (typeof L)[number];';

const EDITS: Edits = {
  "the `this` of a function that consumers write": [
    [`${F}(run: («this: any¦») => void): void;`, "major parameter-removed f(run)(this)"],
    [`${F}(run: («this: unknown¦») => void): void;`, "major parameter-removed f(run)(this)"],
    [`${F}(run: (this: «any¦unknown») => void): void;`, "major any-removed f(run)(this)"],
    [`${F}(run: (this: «any¦{ a: 1 }») => void): void;`, "major any-removed f(run)(this)"],
    [`${F}(run: (this: «unknown¦{ a: 1 }») => void): void;`, "minor type-narrowed f(run)(this)"],
    [`${F}(run: («this: any») => void): void;`, "patch respelled f(run)"],
    [`${F}(«this: any¦»): void;`, "patch respelled f"],
  ],
  "standard mapped types": [
    [`${F}(): «Required<{ a?: 1 | undefined }>¦{ a: 1 | undefined }»;`, "major type-widened f().a"],
    [`${F}(): «Required<{ a?: 1 | undefined }>¦{ a: 1 }»;`, "patch respelled f().a"],
    [`${F}<T extends unknown[]>(a: «Readonly<T>¦T»): void;`, "major readonly-removed f(a)"],
    [`${F}<T extends object>(a: «Readonly<T>¦T»): void;`, "minor readonly-removed f(a)"],
  ],
  "values behind `export type`": [
    ["«declare class C { a: 1 }¦interface C { a: 1 }» export type { C };", "major meaning-removed C"],
    ["«declare const c: 1¦type c = 1»; export type { c };", "major meaning-removed c", "minor meaning-added c"],
    [
      `${CLASS} C { a: 1 } «export type { C as D };¦export type D = C;»`,
      "major meaning-removed D",
      "patch respelled C",
    ],
  ],
  "what assignability overlooks": [
    [`${ENUM} ${F}(): «E¦number»;`, "major type-widened f()"],
    [`${ENUM} ${F}(a: «number¦E»): void;`, "major type-narrowed f(a)"],
    [`${F}(a: «{}¦object»): void;`, "major type-narrowed f(a)"],
    ["export declare const s: «unique symbol¦symbol»;", "major type-widened s"],
    [`${F}<T>(a: T): «T¦Awaited<T>»;`, "major? type-changed f()"],
    [`${CLASS} C { a: 1 } export interface I { readonly a: 1 } ${F}(): «C¦I»;`, "major type-changed f()"],
    [
      `interface O { a: «1¦2» } export interface S {\n/** @internal */\ntypes: O } ${G}(): S; ${F}<T extends S>(s: T): T["types"];`,
      "major type-changed O.a",
    ],
    [
      `interface O { a: «1¦2» } export interface S {\n/** @internal */\ntypes: O } ${G}(): S;`,
      "minor type-changed O.a",
    ],
    [
      `type M<A, B> = «{ [K in keyof A as K extends keyof B ? never : K]: A[K] }¦Omit<A, keyof B>» & B; ${F}<A, B>(a: A, b: B): M<A, B>;`,
      "major type-changed M",
    ],
    ["export interface O { [k: string« | symbol»]: unknown }", "major index-signature-added O[symbol]"],
    [
      "export type O<K, T> = «[T] extends [1] ? Partial<Record<K & string, unknown>> :» Record<K & string, unknown>;",
      "major type-changed O",
    ],
    [`${F}<K extends string>(): «Record<K, unknown>¦Partial<Record<K, unknown>>»;`, "major member-made-optional f()"],
    [`${F}(): «never¦void»;`, "major type-changed f()"],
    [`${F}<T>(a: T, b: «T¦NoInfer<T>»): T;`, "major typescript-raised f", "major type-narrowed f(b)"],
    ["export interface O<«in out» T> { readonly a: T }", "major typescript-raised O", "major type-changed O"],
    [`${F}(a: «{ a: 1; b?: 1 }[]¦Iterable<{ a: 1 }>»): void;`, "major member-removed f(a).b"],
    [`${F}(a: «string[]¦Iterable<string>»): void;`, "minor type-widened f(a)"],
    ["export declare namespace N { «let¦const» v: number }", "major readonly-added N.v"],
  ],
  "a function's properties, as either compiler emits them": [
    [
      `«${F}(): void; export declare namespace f { var d: 1 }¦export declare const f: { (): void; d: 1 }»`,
      "patch respelled f",
    ],
    [
      `${G}(): 1; «export declare const f: { (): void; g: typeof g }¦${F}(): void; export declare namespace f { export { g } }»`,
      "patch respelled f",
    ],
    [
      `«${F}(): void; export declare namespace f { var d: 1 }¦export declare const f: { (): void; readonly d: 1 }»`,
      "major readonly-added f.d",
    ],
    [
      `«export declare const f: { (): void; d: 1 }¦${F}(): void; export declare namespace f { const d: 1 }»`,
      "major readonly-added f.d",
    ],
  ],
  "a constant as a member's name": [
    [
      `declare const K = «"a"¦"b"»; export interface O { [K]: 1 } ${GIVES}`,
      "major member-removed O.a",
      "minor required-member-added O.b",
    ],
    [`export declare const K = «"a"¦"b"»; export interface O { [K]: 1 } ${GIVES}`, "major type-changed K"],
    [`declare const K = "a"; export interface O { «[K]¦a»: 1 } ${GIVES}`, "patch respelled O"],
  ],
  "hints to inference": [
    [`${F}<D>(o: { data: D; m(): void } «& ThisType<D>¦»): void;`, "major type-erased f(o)"],
    [`${F}<D>(): { data: D; m(): void } «& ThisType<D>¦»;`, "patch respelled f"],
    [`${F}<T extends unknown[]>(a: «[...T]¦T»): T;`, "major type-changed f(a)"],
    [`${F}<T extends unknown[]>(a: T): «[...T]¦T»;`, "patch respelled f"],
  ],
  "small changes of form": [
    ["declare global { «var¦let» DEBUG: boolean }", "major meaning-removed global.DEBUG"],
    ["declare global { namespace N { «var¦let» DEBUG: boolean } }", "patch respelled global.N.DEBUG"],
    [`${F}(a: 1,\n/** @beta */\nb«?¦»: 1): void;`, "major parameter-made-required f(b)"],
    [`${CLASS} C { «get t(): 1 | undefined; set t(v: 1 | undefined)¦t?: 1» }`, "major member-made-optional C.t"],
    ["export declare const toast: { a: «1¦2» }; export default toast;", "major type-changed toast.a"],
  ],
  any: [
    [`${F}(): «{ a: string }¦any»;`, "minor type-widened f()"],
    [`${F}(): «{ a: string[] }¦any»;`, "major type-erased f()"],
    [`${F}(o: Record<string, «any¦unknown»>): void;`, "major any-removed f(o)[string]"],
    [`${F}(): «PromiseLike<any>¦Promise<string>»;`, "major any-removed f()"],
    [
      `${F}«<T>»(a: «any¦T»): «any¦T»;`,
      "major any-removed f()",
      "minor type-parameter-added f<T>",
      "minor any-removed f(a)",
    ],
  ],
  callbacks: [
    [`${F}(g: «(a: 1) => void¦Function»): void;`, "major type-erased f(g)"],
    [`${F}(g: «() => void¦Function»): void;`, "minor type-widened f(g)"],
    [`${F}(g: ((a: 1) => void)« | ((a: 2) => void)»): void;`, "major type-erased f(g)"],
    [`${F}(g: ((a: 1) => void)« | null»): void;`, "minor type-widened f(g)"],
  ],
  unions: [
    [`${F}(): «{ a?: 1; b?: 1 }¦{ a: 1 } | { b: 1 }»;`, "major type-changed f()"],
    [`${F}(o: «{ a: 1; b?: 1 }¦{ a: 1 } | string»): void;`, "major member-removed f(o).b", "minor type-widened f(o)"],
    [`type A = { a: 1 }« | { c: 1 }» | 1; type B = { b: 1 } | 2« | 3»; ${F}(): A | B;`, "major type-widened f()"],
    [`type H = "a"« | "b"»; export type O = H | Lowercase<H> | (string & {}); ${GIVES}`, "minor type-widened H"],
  ],
  constants: [
    [`export declare enum O { A = 0, «B = 0» } ${GIVES}`, "minor enum-member-added O.B"],
    [
      `export declare const V: { readonly minor: «4¦5» }; ${F}(o: { v: typeof V }): void;`,
      "patch constant-changed V.minor",
    ],
    [`export declare const V: { readonly a: «4¦5» }; ${F}(a: (typeof V)["a"]): void;`, "major type-changed V.a"],
    [`${VALUES} ${GIVES}`, "major required-member-added V.B"],
    [`${VALUES} ${TAKES}`, "minor required-member-added V.B"],
    [`${LIST} ${GIVES}`, "major member-added L"],
    [`${LIST} ${TAKES}`, "minor member-added L"],
    [`${CLASS} A { readonly version = «"1"¦"2"» }`, "patch constant-changed A.version"],
    [
      `${CLASS} A { readonly kind = «"a"¦"c"» } ${CLASS} B { readonly kind = "b" } ${F}(): A | B;`,
      "major type-changed A.kind",
    ],
  ],
  direction: [
    [`${GROWS} ${CLASS} C implements O { a: 1; b: 1 }`, "major required-member-added O.b"],
    [
      `${GROWS} ${CLASS} B<M> { on<K extends keyof M>(k: K, f: (m: M[K]) => void): void } ${CLASS} C extends B<O> {}`,
      "minor required-member-added O.b",
    ],
    [`${GROWS} ${CLASS} B<M> { constructor(m: M) } ${CLASS} C extends B<O> {}`, "major required-member-added O.b"],
    [
      `${GROWS} type Deep<T> = T extends object ? { [K in keyof T]?: Deep<T[K]> } : T; ${F}(o: Deep<O>): O;`,
      "minor required-member-added O.b",
    ],
    [`export interface O { m<T extends 1« | 2»>(a: T): void } ${F}(o: O): O;`, "minor type-widened O.m<T>"],
    [`export interface O { m<T extends 1« | 2»>(a: T): void } ${TAKES}`, "major type-widened O.m<T>"],
  ],
  "the same in other words": [
    [`type Maybe<T> = T | null; ${F}(): «Maybe<unknown>¦unknown»;`, "patch respelled f"],
    ["export type O<T> = «Readonly<T>¦{ readonly [K in keyof T]: T[K] }»;", "patch respelled O"],
    [`${F}<T extends { a«?¦»: 1 }>(a: { a: 1 } & T): void;`, "patch respelled f"],
    ['export declare const L: «readonly ["a"]¦Readonly<["a"]>»;', "patch respelled L"],
    [`${CLASS} C«<T = any>» { constructor(pick: (value: «any¦T») => void) }`, "minor type-parameter-added C<T>"],
    [`export interface O { [k: «number¦string»]: 1 } ${GIVES}`, "minor index-signature-added O[string]"],
  ],
  tags: [
    [
      `/** @internal */\nexport declare const O: 1; export interface O { «a: 1¦» } ${GIVES}`,
      "major member-removed O.a",
    ],
    [`«/** @internal */\nexport declare const O: 1;» export interface O { a: 1 }`, "minor meaning-added O"],
    [`«/** @internal */\nexport declare const O: 1;¦» export interface O { a: 1 }`, "minor meaning-removed O"],
    [`${F}(\n/** @internal */\na: «1¦2»): void;`, "major type-changed f(a)"],
    [`${F}(\n/** @internal */\na?: «1¦2»): void;`, "minor type-changed f(a)"],
  ],
  overloads: [
    [`${F}(a: string): 1; «${F}(a: "x"): 2;»`, "major overload-shadowed f", "minor overload-added f"],
    [`«${F}(a: "x"): 2;¦» ${F}(a: string): 1; «${F}(a: "x"): 2;»`, "patch respelled f"],
    [`${F}(a: string« | number»): 1; ${F}(a: number): 2;`, "major overload-shadowed f", "minor type-widened f(a)"],
    [`${F}(a: "x"« | "y"»): 1; ${F}(a: number): 2;`, "minor type-widened f(a)"],
  ],
  "one finding for one cause": [
    [
      `declare class B { constructor(«id: 1») } ${CLASS} C extends B {} ${CLASS} D extends B {}`,
      "major required-parameter-added B.constructor(id)",
    ],
    [`${F}(a: «(string & { a?: 1 })¦string | { b: 1; c: 1 }» | 1): void;`, "minor type-widened f(a)"],
    [`${CLASS} C { «a: 1¦get a(): 1» }`, "major readonly-added C.a"],
    [`${CLASS} O { «protected» m(): void } ${TAKES}`, "major visibility-reduced O.m"],
    [`${CLASS} B { «m(): void¦» } ${CLASS} C extends B {}`, "major member-removed B.m"],
    [`interface O { «a: 1;¦» b: 1 } ${GIVES} ${F}(): Promise<O[]>;`, "major member-removed O.a"],
    [
      `export «declare enum E { A = "a" }¦declare const E: { readonly A: "a" }; export type E = "a";» ${F}(): «E.A¦"a"»;`,
      "major meaning-removed E",
      "patch respelled E.A",
      "patch respelled f",
    ],
  ],
};

testEdits(EDITS);

test("a default export that becomes `export =` breaks `require(...).default`", async () => {
  const version = (statement: string) => ({
    "package.json": { name: "pkg", types: "index.d.ts" },
    "index.d.ts": `declare function f(): void; ${statement}`,
  });
  expect(await verdict([version("export default f;"), version("export = f;")])).toContain(
    "major export-removed default",
  );
});

test("a change at the end of a long chain is found, with the whole way to it", async () => {
  const links = Array.from({ length: 5000 }, (_, index) => `interface T${index} { next: T${index + 1} }`).join("\n");
  const version = (end: string) => `${links} interface T5000 { ${end} } ${F}(): T0;`;
  // No witness can be this long.
  const { changes } = await diff({ ...sidesOf(version("a: 1"), version("")), witnesses: false });
  expect(changes.map(({ rule, path, via }) => [rule, path, via.length])).toEqual([
    ["member-removed", "T5000.a", 10_002],
  ]);
}, 120_000);

test("a very wide union gains an arm", async () => {
  const edit = (length: number) =>
    `export type O = ${Array.from({ length }, (_, index) => `"a${index}"`).join(" | ")}« | "b"»; ${GIVES}`;
  expect(await verdict(edit(2_000))).toEqual(["major type-widened O"]);
  // The time that the compiler takes for the witness grows with the square of the arms.
  const { changes } = await diff({ ...sidesOf(...versionsOf(edit(20_000))), witnesses: false });
  expect(changes).toMatchObject([{ bump: "major", certain: true, rule: "type-widened", path: "O" }]);
}, 120_000);

test("a base is the same through the default and the named import of an `export =` package", async () => {
  const version = (clause: string) => ({
    "index.d.ts": `import ${clause} from "emitter"; ${CLASS} C extends Emitter { constructor() }`,
    "node_modules/emitter/package.json": { name: "emitter" },
    "node_modules/emitter/index.d.ts": `
      declare class Emitter { on(): void }
      import self = require("./index");
      declare namespace Emitter { export { self as Emitter } }
      export = Emitter;`,
  });
  expect(await verdict([version("Emitter"), version("{ Emitter }")])).toEqual([
    "minor interop-dropped index.d.ts",
    "patch respelled C",
  ]);
});

test("a script that declares the package's own name is compared as that module", async () => {
  const script = { "index.d.ts": 'declare module "pkg" { export function f(a: string): void }' };
  expect(await verdict([script, `${F}(a: string): void;`])).toEqual(["patch respelled ."]);
  expect(await verdict([`${F}(a?: string): void;`, script])).toContain("major parameter-made-required f(a)");
});

test("a change to a JSDoc typedef is placed at its line", async () => {
  const version = (more: string) => ({
    "package.json": { name: "pkg", type: "module", exports: "./index.js" },
    "tsconfig.json": { compilerOptions: { checkJs: true } },
    "index.js": `/**\n * @typedef O\n * @property {1} a\n * ${more}\n */\nexport {};`,
  });
  const changes = await changesBetween(version(""), version("@property {1} b"));
  expect(changes.map(({ path, line }) => [path, line])).toEqual([["O.b", 4]]);
});
