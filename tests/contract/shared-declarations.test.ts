/** An ES module that wraps the CommonJS build must not become a copy of it in silence. */
import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { folder, read, write } from "../support/project.js";

const WRAPPER = 'export * from "./index.cjs";';
const exports = { import: "./index.d.mts", require: "./index.d.cts" };

async function wrapped(text) {
  const cwd = folder({ "package.json": { name: "pkg", exports }, "index.d.cts": text, "index.d.mts": WRAPPER });
  await update({ cwd });
  return cwd;
}

test.each([
  "export declare class Client { #private }",
  "export interface Plugins {}",
  "declare const brand: unique symbol; export type Id = string & { [brand]: 1 };",
])("a copy of %s fails", async (text) => {
  const result = await check({ cwd: write(await wrapped(text), { "index.d.mts": text }) });
  expect(result.changes.map(({ bump, rule }) => `${bump} ${rule}`)).toEqual(["major declarations-copied"]);
});

test("a copy of a function passes", async () => {
  const text = "export declare function f(): void;";
  expect((await check({ cwd: write(await wrapped(text), { "index.d.mts": text }) })).ok).toBe(true);
});

test("goldens without the fact pass", async () => {
  const cwd = await wrapped("export interface Plugins {}");
  const golden = read(cwd, "golden/index.d.ts");
  expect(golden).toContain("; shares declarations with CommonJS");
  write(cwd, { "golden/index.d.ts": golden.replace("; shares declarations with CommonJS", "") });
  expect((await check({ cwd })).ok).toBe(true);
});
