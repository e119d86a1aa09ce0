/** `respelled` needs proof, and overloads are judged by the calls that they take. */
import { describe, expect, test } from "@jest/globals";
import { F, testEdits, verdict, versionsOf } from "./support.js";

testEdits({
  "overloads that take the same calls": [
    [`«${F}(a: 1, b?: 2): 1¦${F}(a: 1): 1; ${F}(a: 1, b: 2 | undefined): 1»`, "patch respelled f"],
    [`«${F}(a?: 1, b?: 2): 1¦${F}(): 1; ${F}(a: 1 | undefined, b?: 2): 1»`, "patch respelled f"],
    [`«${F}(a: 1, b?: 2): 1¦${F}(a: 1): 1; ${F}(a: 1, b: 2): 1»`, "major type-narrowed f(b)"],
    [`«${F}(a: 1, b?: 2): 1¦${F}(a: 1): 1; ${F}(a: 1, b: 2 | undefined): 3»`, "major type-changed f()"],
    [
      `«${F}(a: 1): 1; ${F}(a: 1, b: 2): 1¦${F}(a: 1, b?: 2): 1»`,
      "minor optional-parameter-added f(b)",
      "minor parameter-made-optional f(b)",
    ],
    [`«${F}(a: string): 1; ${F}(a: number): 2¦${F}(a: number): 2; ${F}(a: string): 1»`, "minor overloads-reordered f"],
    [
      `interface B { (a: 1): 1 } export interface S extends B { «(b: 1): 1;» (a: string): 2 }`,
      "minor overloads-reordered S",
    ],
  ],
  "overloads that take another's calls": [
    [
      `export interface L<E> { «(k: "a" | "b"): 1; (k: keyof E): 2¦(k: keyof E): 2; (k: "a" | "b"): 1» }`,
      "major? overload-shadowed L",
    ],
    [
      `export interface L<T> { «m(k: string): 1; m(k: T): 2¦m(k: T): 2; m(k: string): 1» }`,
      "major? overload-shadowed L.m",
    ],
    [
      `export interface L<T extends number> { «m(k: string): 1; m(k: T): 2¦m(k: T): 2; m(k: string): 1» }`,
      "minor overloads-reordered L.m",
    ],
    [`${F}(a: "x" | "y"« | "z"»): 1; ${F}(a: string): 2`, "major overload-shadowed f", "minor type-widened f(a)"],
    [`${F}(a: "x" | "y"« | 0»): 1; ${F}(a: string): 2`, "minor type-widened f(a)"],
    [
      `«${F}(e: "x", on: (n: number) => void): void;» ${F}(e: string, on: (s: string) => void): void`,
      "major overload-shadowed f",
      "minor overload-added f",
    ],
    [
      `«${F}(e: "x", on: (n: "a") => void): void;» ${F}(e: string, on: (s: string) => void): void`,
      "minor overload-added f",
    ],
    [
      `«${F}(e: "x", on: (n: number) => void): void;» ${F}(e: string, on: (...all: any[]) => void): void`,
      "major overload-shadowed f",
      "minor overload-added f",
    ],
    [
      `«${F}(e: "x", on: (n: number) => void): void;» ${F}(e: "y", on: (s: string) => void): void`,
      "minor overload-added f",
    ],
  ],
  inference: [
    [`${F}<T>(a: T« | (() => T)»): T`, "major? inference-changed f(a)"],
    [`${F}<T>(a: T« | Promise<T>»): T[]`, "major? inference-changed f(a)"],
    [`${F}<T extends string>(a: T« | (() => T)»): T`, "minor type-widened f(a)"],
    [`${F}<T>(a: T« | T[]»): void`, "minor type-widened f(a)"],
  ],
  "merged arms": [
    [`${F}(): «{ a: 1 } | { a: 2; b?: 1 }¦{ a: 1 | 2 }»`, "major member-removed f().b"],
    [`${F}(o: «{ a: 1 } | { a: 2; b?: 1 }¦{ a: 1 | 2 }»): void`, "major member-removed f(o).b"],
    [`${F}(): «{ a: 1 } | { a: 2 }¦{ a: 1 | 2 }»`, "patch respelled f"],
  ],
  "a member that a supplied arm loses while the union grows": [
    [`type B = string & { raw: true; more?: 1 }; ${F}(o: «B¦string | { raw: true }»): void`, "minor type-widened f(o)"],
    [
      `${F}(o: «{ a: string; b: string }¦{ a: string } | number[]»): void`,
      "major member-removed f(o).b",
      "minor type-widened f(o)",
    ],
    [`${F}(o: «{ a: 1; b: 1 }[]¦{ a: 1 }[] | Date»): void`, "major member-removed f(o).b", "minor type-widened f(o)"],
    [
      `${F}(o: { «t: 1; ¦»a: string } | { t: 2; b: string }): void`,
      "major member-removed f(o).t",
      "minor type-widened f(o)",
    ],
    [`${F}(o: «{ a: string; b?: string }¦{ a: string } | { a: string; b: string }»): void`, "minor type-widened f(o)"],
  ],
  "a new arm that fits an old one": [
    [`${F}(): Iterable<string> | undefined« | "a"»`, "major type-widened f()"],
    [`${F}(): { a: string }« | { readonly a: string }»`, "major type-widened f()"],
    [`${F}(): { readonly a: string }« | { a: string }»`, "minor type-widened f()"],
  ],
  "a member that becomes optional under Required": [
    [
      `export interface O { a«?»: 1 | undefined } ${F}(o: Required<O>): void`,
      "major type-narrowed O.a",
      "minor member-made-optional O.a",
    ],
    [`export interface O { a«?»: 1 | undefined } ${F}(o: O): void`, "minor member-made-optional O.a"],
  ],
  "a callback that loses its context": [
    [`${F}(o?: «{ m(a: string): void }¦object»): void`, "major type-erased f(o)"],
    [`${F}(o?: «{ m: string }¦object»): void`, "minor type-widened f(o)"],
    [`«${F}(a: { m(): 1 }): void;» ${F}(a: () => 1): void`, "major? overload-shadowed f", "minor overload-added f"],
    [`${F}(o: { t: 1; m(a: string): void }« | { t?: 1; m(a: number): void }»): void`, "major type-erased f(o)"],
    [`${F}(o: { t?: 1; m(a: string): void }« | { t: 2; m(a: number): void }»): void`, "minor type-widened f(o)"],
    [`${F}(o: [(a: string) => void]« | [(a: number) => void, 1]»): void`, "major type-erased f(o)"],
    [`${F}(o: «{ m(a: string): void }¦unknown»): void`, "major type-erased f(o)"],
    [`${F}(o: «{ m(): void }¦unknown»): void`, "minor type-widened f(o)"],
    [`${F}(o: «[{ m(a: string): void }]¦unknown[]»): void`, "major type-erased f(o)"],
    [`${F}(o: { m(a: string): 1 }« | { m(): string }»): void`, "major? type-erased f(o)", "minor type-widened f(o)"],
    [`${F}(o: { m(a: string): number }« | { m(): string }»): void`, "minor type-widened f(o)"],
    [
      `«${F}(a: string): void;» ${F}(a: { m(): readonly { t: 1 }[] }): void`,
      "major? overload-shadowed f",
      "minor overload-added f",
    ],
    [`${F}(o: { m(a: string): void }« | { m(a: number): void; n: string }»): void`, "major type-erased f(o)"],
    [`${F}(o: { m(a: string): void }« | { m(a: string): void; n: string }»): void`, "minor type-widened f(o)"],
    [`${F}(o: { t: 1; m(a: string): void }« | { t: 2; m(a: number): void }»): void`, "minor type-widened f(o)"],
    [`«${F}(a: string): void;» ${F}(a: () => "a"): void`, "major? overload-shadowed f", "minor overload-added f"],
    [`«${F}(a: string): void;» ${F}(a: () => string): void`, "minor overload-added f"],
    [`«${F}(a: string, b: string): void;» ${F}(a: number, b: () => "a"): void`, "minor overload-added f"],
    [`${F}(a: () => "a"): void; «${F}(a: string): void;»`, "minor overload-added f"],
  ],
  "a type parameter that only one version has": [
    [`interface Box«<T>» { v: «string¦T» } ${F}(): Box«<number>»`, "major type-changed f().v"],
  ],
});

const DEPENDENCY = `
export interface Queue<T> { push(item: T): void; first: T }
export interface Sink<T> { push(item: T): void }
export interface Getter { <R = string>(key: string): R }
export interface Client { send(text: string): void; options: { a: 1 } }
export interface Loose { get(): any }
export interface Point { x: number }`;

function withDependency(text) {
  return {
    "index.d.ts": `import type * as dep from "dep";\n// @ts-ignore\nimport type * as gone from "gone";\n${text}`,
    "node_modules/dep/package.json": { name: "dep", version: "1.0.0", types: "index.d.ts" },
    "node_modules/dep/index.d.ts": DEPENDENCY,
  };
}

describe("types that only the checker knows", () => {
  test.each([
    ["«dep.Getter¦(key: string) => string»", "major type-widened f()"],
    ["«{ send(text: string): void; options: { a: 1 } }¦dep.Client»", "patch respelled f"],
    ["«{ send(text: string): void } & { options: { a: 1 } }¦dep.Client»", "patch respelled f"],
    ["«{ send(text: string, urgent?: boolean): void; options: { a: 1 } }¦dep.Client»", "major? type-changed f()"],
    ["«dep.Client¦{ send(text: string, urgent?: boolean): void; options: { a: 1 } }»", "minor type-changed f()"],
    ["«{ send(text: string): void; options: { a: 1; b?: 1 } }¦dep.Client»", "major type-changed f()"],
    ["«{ x: number | string; y?: 1 }¦dep.Point»", "major member-removed f()"],
    ["«dep.Loose¦{ get(): string }»", "major? type-changed f()"],
    ["«dep.Loose¦{ get(): string }» | null", "major? type-changed f()"],
    ["dep.Queue<«any¦string»>", "major any-removed f()"],
    ["dep.Sink<string« | number¦»>", "major type-narrowed f()"],
    ["dep.Queue<«gone.Ticket¦{ code: string }»>", "major? type-changed f()"],
    ["dep.Queue<«gone.Ticket¦gone.Seat»[]> | null", "major? type-changed f()"],
    ["«{ x: gone.Ticket }¦dep.Point»", "major? type-changed f()"],
  ])("%s", async (edit, expected) => {
    const [oldText, newText] = versionsOf(`${F}(): ${edit};`);
    expect(await verdict([withDependency(oldText), withDependency(newText)])).toContain(expected);
  });
});

describe("a dropped bare import", () => {
  const version = (text) => ({
    "index.d.ts": `${text}\nexport declare const a: 1;`,
    "node_modules/globals/index.d.ts": "declare global { var loaded: 1 }\nexport interface G {}",
    "node_modules/wrapper/index.d.ts": 'import "globals";',
    "node_modules/plain/index.d.ts": "export interface P {}",
  });

  test.each([
    ['«import "globals";¦»', ['major? augmentation-removed import "globals"']],
    ['«import "wrapper";¦»', ['major? augmentation-removed import "wrapper"']],
    ['«import "absent";¦»', ['major? augmentation-removed import "absent"']],
    ['«import "plain";¦»', []],
    ['«/// <reference types="globals" />¦»', ['major? augmentation-removed /// <reference types="globals" />']],
    ['«/// <reference types="globals" />¦import "wrapper";»', []],
    ['«/// <reference lib="dom" />¦»', ['major? augmentation-removed /// <reference lib="dom" />']],
    ['«/// <reference lib="es2018.asynciterable" />¦»', []],
    ['import "«globals¦wrapper»";', []],
    ['«import "globals";¦export type { G } from "globals";»', []],
  ])("%s", async (edit, expected) => {
    const [oldText, newText] = versionsOf(edit);
    const findings = await verdict([version(oldText), version(newText)]);
    expect(findings.filter((one) => one.includes("augmentation-removed"))).toEqual(expected);
  });

  test("an import that moves to another entry is lost to the consumers of the first", async () => {
    const manifest = { "package.json": { name: "pkg", exports: { ".": "./index.js", "./b": "./b.js" } } };
    const [plain, loading] = ["export {};", 'import "globals";'].map((text) => ({ ...manifest, "b.d.ts": text }));
    const findings = await verdict([
      { ...version('import "globals";'), ...plain },
      { ...version(""), ...loading },
    ]);
    expect(findings).toEqual(['major? augmentation-removed import "globals"']);
  });
});
