import { expect, test } from "@jest/globals";
import { openCompiler } from "../../src/compiler/session.js";
import { update } from "../../src/index.js";
import { readPackage } from "../../src/project/package/manifest.js";
import { packageContextOf } from "../../src/project/package/select.js";
import { readApi } from "../../src/read/read-api.js";
import { Copies } from "../../src/write/print/copies.js";
import { folder } from "../support/project.js";

async function conditionsOf(esm: string, cjs: string) {
  const exports = { import: "./index.d.mts", require: "./index.d.cts" };
  const cwd = folder({ "package.json": { name: "pkg", exports }, "index.d.mts": esm, "index.d.cts": cjs });
  return (await update({ cwd })).entries.map(({ conditions }) => conditions.join());
}

const API = `
  /** @beta */
  interface Deep { next?: Deep; level: 1 }
  declare class A { private a; }
  export declare function f(a: A, b: Deep): A;
  export {};`;

test("a copied build shares the golden", async () => {
  expect(await conditionsOf(API, `// Another build.\n${API}`)).toEqual([""]);
});

test.each([
  ["a literal deep inside", API.replace("level: 1", "level: 2")],
  ["a tag", API.replace("@beta", "")],
  ["a modifier", API.replace("next?", "next")],
  ["a global", `${API} declare global { var g: 1 }`],
  ["a directive", `/// <reference lib="dom" />\n${API}`],
])("a build that differs in %s gets its own", async (_, cjs) => {
  expect(await conditionsOf(API, cjs)).toEqual(["", "require"]);
});

const OVERLOADS = "export declare namespace N { function f(a: 1): 1; | function f(a: number): 2 }";

test.each([
  ["a global's type", "export {}; declare global { var g: 1 }", "export {}; declare global { var g: 2 }"],
  ["the package behind a star", 'export * from "a";', 'export * from "b";'],
  ["the blocks of its overloads", OVERLOADS.replace("|", ""), OVERLOADS.replace("|", "} export declare namespace N {")],
])("two builds that differ only in %s get a golden each", async (_, esm, cjs) => {
  expect(await conditionsOf(esm, cjs)).toEqual(["", "require"]);
});

test.each([
  [
    "a reopened namespace",
    "export declare namespace N { interface A {} } export declare namespace N { interface A {} }",
  ],
  ["a global", "export {}; declare global { var g: 1 }"],
  ["an augmentation of another package", 'export {}; declare module "other" { interface A { a: 1 } }'],
  ["a star over another package", 'export * from "other";'],
])("a copy with %s is recognised without printing it", (_, text) => {
  const exports = { import: "./index.d.mts", require: "./index.d.cts" };
  const cwd = folder({
    "package.json": { name: "pkg", exports },
    "index.d.mts": text,
    "index.d.cts": text,
    "node_modules/other/index.d.ts": "export interface A {}",
  });
  const compiler = openCompiler(cwd);
  try {
    const packageContext = packageContextOf(readPackage(cwd), undefined, { configFile: undefined, overrides: {} });
    const [esm, cjs] = readApi(compiler, packageContext).entries;
    expect(new Copies().areCopies(esm, cjs)).toBe(true);
  } finally {
    compiler.stop();
  }
});
