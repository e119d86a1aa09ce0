import { expect, test } from "@jest/globals";
import { goldenText, refusal } from "../support/outcomes.js";
import { folder } from "../support/project.js";

function project(typescript: string, compilerOptions: object, files: object) {
  return folder({
    "package.json": { name: "pkg", types: "dist/index.d.ts", devDependencies: { typescript } },
    "tsconfig.json": { compilerOptions: { outDir: "dist", ...compilerOptions }, include: ["src"] },
    ...files,
  });
}

const MAYBE = { "src/index.ts": "export let maybe = Math.random() > 0.5 ? 1 : null;" };
const BUILD_ID = {
  "src/index.ts": "export const id = BUILD_ID;",
  "node_modules/@types/build/index.d.ts": "declare const BUILD_ID: string;",
};
const CALLABLE = {
  "node_modules/make/index.d.ts":
    "declare function make(): make.App;\ndeclare namespace make { interface App { run(): void } }\nexport = make;",
};

test("strict and types take the defaults of the declared compiler", async () => {
  expect(await goldenText(project("^5.4.0", {}, MAYBE))).toContain("maybe: number;");
  expect(await goldenText(project("~6.0.0", {}, MAYBE))).toMatch(/maybe: (number \| null|null \| number);/);
  expect(await goldenText(project("4.9.5", {}, BUILD_ID))).toContain("id: string;");
  expect(await refusal(project("~6.0.0", {}, BUILD_ID))).toMatch(/^unresolved src\/index.ts:1 The name "BUILD_ID"/);
});

test("a catalog's compiler is the installed one", async () => {
  const installed = { "node_modules/typescript/package.json": { version: "5.9.2" } };
  expect(await goldenText(project("catalog:", {}, { ...MAYBE, ...installed }))).toContain("maybe: number;");
});

test("baseUrl resolves bare paths and paths, also from a tsconfig that is extended", async () => {
  const dir = project(
    "^4.9.0",
    {},
    {
      "config/base.json": { compilerOptions: { baseUrl: "../src", paths: { "~/*": ["parts/*"] } } },
      "tsconfig.json": { extends: "./config/base.json", include: ["src"] },
      "src/index.ts": 'import { a } from "parts/a";\nimport { b } from "~/b";\nexport const both = [a, b] as const;',
      "src/parts/a.ts": "export const a = { a: 1 };",
      "src/parts/b.ts": "export class B {}\nexport const b = new B();",
    },
  );
  expect(await goldenText(dir)).toMatch(/a: number;[^]*\bB[^]*declare class B/);
});

test("removed options are passed over, and node10 imports past exports", async () => {
  const removed = {
    target: "es3",
    module: "umd",
    moduleResolution: "node",
    outFile: "dist/all.js",
    downlevelIteration: true,
    importsNotUsedAsValues: "error",
    suppressImplicitAnyIndexErrors: true,
    keyofStringsOnly: false,
    charset: "utf8",
    esModuleInterop: false,
    lib: ["es2015", "dom"],
  };
  const dir = project("^4.0.0", removed, {
    "src/index.ts":
      'import { deep } from "dep/lib/deep";\nexport const value = deep;\nexport module Old { export const a = <number>1; }',
    "node_modules/dep/package.json": { exports: { ".": "./index.js" } },
    "node_modules/dep/lib/deep.d.ts": "export declare const deep: Map<string, 1>;",
  });
  expect(await goldenText(dir)).toMatch(/namespace Old \{[^]*value: Map<string, 1>;/);
});

test("import assertions are read", async () => {
  const dir = project(
    "^5.0.0",
    { module: "esnext", moduleResolution: "bundler", resolveJsonModule: true },
    {
      "src/index.ts": 'import data from "./data.json" assert { type: "json" };\nexport const size = data.size;',
      "src/data.json": { size: 1 },
    },
  );
  expect(await goldenText(dir)).toContain("size: number;");
});

test("without esModuleInterop, a namespace import can be called", async () => {
  const files = { ...CALLABLE, "src/index.ts": 'import * as make from "make";\nexport const app = make();' };
  expect(await goldenText(project("^4.9.0", { module: "commonjs" }, files))).toMatch(/app: (make\.)?App;/);
  expect(await refusal(project("^4.9.0", { esModuleInterop: true }, files))).toMatch(/^unresolved src\/index.ts:2 /);
});

test("a reference path reaches the declarations before TypeScript 5.5, and later only if it is preserved", async () => {
  const files = {
    "types/app.d.ts": "interface App { port: number }",
    "src/index.ts": '/// <reference path="../types/app.d.ts" />\nexport function start(app: App): void {}',
  };
  const installed = (version: string) => ({ ...files, "node_modules/typescript/package.json": { version } });
  expect(await goldenText(project("^4.9.0", {}, files))).toContain("port: number");
  expect(await goldenText(project("~5.4.0", {}, files))).toContain("port: number");
  expect(await goldenText(project("^5.0.0", {}, installed("5.4.5")))).toContain("port: number");
  expect(await goldenText(project("^5.0.0", {}, installed("5.5.2")))).not.toContain("port: number");
});

test("baseUrl leads to no import through node_modules, and names no entry", async () => {
  const dir = project(
    "^5.9.0",
    { baseUrl: ".", outDir: undefined },
    {
      "node_modules/dep/package.json": { name: "dep", types: "dist/types/index.d.ts" },
      "node_modules/dep/dist/types/index.d.ts": "export interface Op { run(): void } export function op(): Op;",
      "pkg.ts": "export const namesake = 1;",
      "src/make.ts": 'import { op } from "dep"; export const make = () => op();',
      "src/index.ts": 'import { make } from "src/make"; export const made = make();',
    },
  );
  expect(await goldenText(dir)).toContain('import { Op } from "dep";');
});
