/** Pins the bytes of format 1. docs/reference/golden-format.md describes what these show. */
import { expect, test } from "@jest/globals";
import { flattenPackage } from "../support/flattening.js";
import { folder, typesPackage } from "../support/project.js";

function bodies(texts: Record<string, string>) {
  return Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, text.slice(text.indexOf("\n") + 1)]));
}

function withEntries(exports: object, files: Record<string, string>) {
  return flattenPackage(folder({ "package.json": { name: "pkg", type: "module", exports }, ...files })).texts;
}

test("a golden has a header, sorted exports, then what they reach", () => {
  const dir = typesPackage({
    "index.d.ts": `
      import type { Readable as Input } from 'node:stream';
      interface Limits { timeout?: number; retries: number }
      interface Unused { a: 1 }
      /** Sends things. @sealed Do not extend it. */
      export declare class Client { private socket; send({ body }: Message, input: Input): void; static create(): Client; constructor(limits: Limits) }
      export type Method = 'POST' | 'GET' | null | 'DELETE' | 'PATCH' | 'OPTIONS' | 'CONNECT' | 'TRACE' | 'PUT' | 'HEAD';
      export interface Message { body: string }
      export declare function connect(hostname: string, portNumber: number, limits: Limits, onMessage: (message: Message) => void): Client;
      export {};`,
  });
  expect(flattenPackage(dir).texts).toEqual({
    "index.d.ts": `// api-guard golden v2: entry ".". Update with \`api-guard update\`.

import { Readable } from "node:stream";

/** @sealed */
export declare class Client {
  #private;
  constructor(limits: Limits);
  static create(): Client;
  send(arg0: Message, input: Readable): void;
}

export declare function connect(
  hostname: string,
  portNumber: number,
  limits: Limits,
  onMessage: (message: Message) => void,
): Client;

export interface Message {
  body: string;
}

export type Method =
  | "CONNECT"
  | "DELETE"
  | "GET"
  | "HEAD"
  | "OPTIONS"
  | "PATCH"
  | "POST"
  | "PUT"
  | "TRACE"
  | null;

interface Limits {
  retries: number;
  timeout?: number;
}

export {};
`,
  });
});

test("namesakes are named after the exports that reach them, and captured names are qualified", () => {
  const dir = typesPackage({
    "index.d.ts": `
      export { bake } from "./oven.js";
      export { chill } from "./fridge.js";
      export declare function wrap<Date>(value: Date): import("./index.js").Date;
      export type Date = globalThis.Date;`,
    "oven.d.ts": `type Settings = 1; export declare function bake(settings: Settings): void; export {};`,
    "fridge.d.ts": `type Settings = 2; export declare function chill(settings: Settings): void; export {};`,
  });
  expect(bodies(flattenPackage(dir).texts)["index.d.ts"]).toBe(`
export declare function bake(settings: Settings_bake): void;

export declare function chill(settings: Settings_chill): void;

export type Date = globalThis.Date;

export declare function wrap<Date>(value: Date): $outer.Date;

type Settings_bake = 1;

type Settings_chill = 2;

declare namespace $outer {
  export { Date };
}

export {};
`);
});

test("each declaration is written once: by the main entry, the entry that exports it, or a support file", () => {
  const texts = withEntries(
    { "./tools/disk": "./disk.d.ts", ".": "./index.d.ts" },
    {
      "parts.d.ts": `export type Path = string; export declare const open: Path;`,
      "index.d.ts": `export { open } from "./parts.js";`,
      "disk.d.ts": `export { open } from "./parts.js"; export declare const root: import("./parts.js").Path;`,
    },
  );
  expect(bodies(texts)).toEqual({
    "index.d.ts": `\nimport { Path } from "./_shared.js";\n\nexport declare const open: Path;\n`,
    "tools/disk.d.ts": `
import { Path } from "../_shared.js";

export { open } from "../index.js";

export declare const root: Path;
`,
    "_shared.d.ts": `\n// Not exported by any entry.\nexport type Path = string;\n`,
  });
});

test("file names hold the conditions, and never collide or leave the folder", () => {
  const subpaths = ["./index", "./Utils", "./utils", "./_shared", "./con", "./a b"];
  const exports = {
    ".": { browser: "./b.d.ts", default: "./a.d.ts" },
    ...Object.fromEntries(subpaths.map((one) => [one, "./a.d.ts"])),
  };
  const texts = withEntries(exports, { "a.d.ts": "export type A = 1;", "b.d.ts": "export type A = 2;" });
  const names = Object.keys(texts);
  expect(names.map((name) => name.replace(/~\w+/, "~hash")).sort()).toEqual([
    "Utils~hash.d.ts",
    "__shared_~hash.d.ts",
    "_con_~hash.d.ts",
    "a_b~hash.d.ts",
    "index.browser.d.ts",
    "index.d.ts",
    "index~hash.d.ts",
    "utils~hash.d.ts",
  ]);
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  expect(texts["index.browser.d.ts"]).toMatch(/^\/\/ api-guard golden v2: entry "\." when "browser"\./);
});

// Prettier drops these parentheses, so this cannot be one of the cases.
test("a type predicate that ends in `infer U extends` keeps its parentheses in an `extends` clause", () => {
  const clause = "F extends ((a: string) => a is infer U extends string)";
  const flattened = flattenPackage(typesPackage({ "index.d.ts": `export type Guarded<F> = ${clause} ? U : never;` }));
  expect(flattened.texts["index.d.ts"]).toContain(clause);
  expect(flattened.again()).toEqual(flattened.texts);
});

test("modules that are declared for import attributes keep them", () => {
  const declare = (type: string) => `declare module "*" with { type: '${type}' } { export const ${type}: 1 }`;
  const flattened = flattenPackage(typesPackage({ "index.d.ts": declare("text") + declare("file") }));
  expect(flattened.texts["index.d.ts"]).toMatch(/"\*" with { type: "file" } {[^]*"\*" with { type: "text" } {/);
  expect(flattened.again()).toEqual(flattened.texts);
});
