import { expect, test } from "@jest/globals";
import { update } from "../../src/index.js";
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
