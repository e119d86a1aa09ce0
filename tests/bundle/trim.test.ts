import { expect, test } from "@jest/globals";
import { bundle, check, update } from "../../src/index.js";
import { compileErrors } from "../support/consumer.js";
import { cli, read, sourcePackage, write } from "../support/project.js";

const SOURCE = `
export interface Options {
  stable: 1;
  /** @beta */
  betaMember: BetaType;
  nested: {
    /** @alpha */
    alphaNested: 1;
  };
}
/** @beta */
export interface BetaType { a: 1 }
/** @experimental */
export const betaConstant = 1;
/** @internal */
export const internalConstant = 1;
export function run(): void;
/** @alpha */
export function run(alphaOverload: 1): void;
export function run(_?: 1): void {}
export enum Mode {
  Plain,
  /** @beta */
  BetaMode,
}
export namespace tools {
  export const kept = 1;
  /** @alpha */
  export const alphaTool = 1;
}
export class Client {
  /** @internal */
  constructor(internalArgument: 1) {}
  /** @beta */
  get betaProperty(): 1 { return 1; }
  set betaProperty(_: 1) {}
}
export {
  /** @alpha */
  run as alphaAlias,
};`;

const unstableIn = (text) => [...new Set<string>(text.match(/\b(?:beta|alpha|internal)[A-Z]\w+|\bBeta\w+/g))].sort();
const BETA = ["BetaMode", "BetaType", "betaConstant", "betaMember", "betaProperty"];
const ALPHA = ["alphaAlias", "alphaNested", "alphaOverload", "alphaTool"];

test.each([
  ["public", []],
  ["beta", BETA],
  ["alpha", [...BETA, ...ALPHA].sort()],
])("%s leaves out what is less stable, of the bundle and of the goldens", async (trim, kept) => {
  const cwd = sourcePackage({ "src/index.ts": SOURCE, "api-guard.json": { trim } });
  await update({ cwd });
  await bundle({ cwd });
  const text = read(cwd, "dist/index.d.ts");
  expect([unstableIn(text), unstableIn(read(cwd, "golden/index.d.ts"))]).toEqual([kept, kept]);
  const consumer = 'import { Client, run, tools } from "pkg"; run(); tools.kept;\n// @ts-expect-error\nnew Client();';
  expect(compileErrors(cwd, { "index.d.ts": text }, consumer)).toEqual([]);
  write(cwd, { "api-guard.json": null });
  expect((await check({ cwd, from: "types" })).ok).toBe(true);
});

test("each level has goldens of its own, and a change to what is trimmed passes", async () => {
  const cwd = sourcePackage({ "src/index.ts": SOURCE });
  for (const trim of ["public", "beta"]) await update({ cwd, trim, goldenDir: `api/${trim}` });
  write(cwd, { "src/index.ts": SOURCE.replace("betaConstant = 1", "betaConstant = 2") });
  expect(cli(cwd, ["check", "--trim", "public", "--golden-dir", "api/public"]).status).toBe(0);
  const failing = cli(cwd, ["check", "--trim", "beta", "--golden-dir", "api/beta"]);
  expect(failing).toMatchObject({ status: 1, stdout: expect.stringContaining("update --trim beta") });
});

const BETA_TAG = "/** @beta */\n";

test.each([
  [`${BETA_TAG}export interface B {}\nexport interface A {\nb: B }`, "A.b needs B, which is @beta"],
  [`${BETA_TAG}interface B {}\n\nexport declare function f(b: B): void;`, "f(b) needs B, which is @beta"],
  [`${BETA_TAG}export class B {}\n\nexport class A extends B {}`, "A needs B, which is @beta"],
  [`${BETA_TAG}export type B = 1;\nexport const B = 1;\nexport type A = B;`, "A needs B, which is @beta"],
  [`${BETA_TAG}export namespace N { export type B = 1 }\n\nexport type A = N.B;`, "A needs B, which is @beta"],
  [`export enum E {\n${BETA_TAG}B }\nexport type A = E.B;`, "no exported member 'B'"],
  [`export interface I {\n${BETA_TAG}b: 1 }\nexport type A = I["b"];`, "Property 'b' does not exist"],
  [`export type I = {\n${BETA_TAG}b: 1 };\nexport type A = Pick<I, "b">;`, "does not satisfy"],
  [
    `export interface I { b: 1 }\n\n\nexport class A implements I {\n${BETA_TAG}b = 1 as const }`,
    "Property 'b' is missing",
  ],
  [`\n\n\nexport class A implements Iterable<1> {\n${BETA_TAG}*[Symbol.iterator](): Iterator<1> {} }`, "TS2420"],
  [
    `interface I { f(a: 1): void; f(a: 2): void }\nexport declare class A implements I {\n\nf(a: 1): void;\n${BETA_TAG}f(a: 2): void }`,
    "TS2416",
  ],
  [`export interface I {\n${BETA_TAG}b: 1 }\nexport type A = Box<I>; type Box<T extends { b: 1 }> = T;`, "TS2741"],
  [`export declare const c: {\n${BETA_TAG}b: 1 };\nexport type A = typeof c.b;`, "TS2339"],
  [`${BETA_TAG}declare global { interface B {} }\n\nexport type A = B;`, "Cannot find name 'B'"],
  [`export enum E {\n${BETA_TAG}B }\nexport import A = E.B;`, "no exported member 'B'"],
])("what stays may not need what went: %s", async (source, cause) => {
  const cwd = sourcePackage({ "src/index.ts": source });
  const error = {
    message: expect.stringContaining(cause),
    file: expect.stringMatching(/src\/index\.ts$/),
    line: 4,
  };
  await expect(bundle({ cwd, trim: "public" })).rejects.toMatchObject(error);
  await expect(update({ cwd, trim: "public" })).rejects.toMatchObject(error);
  expect((await bundle({ cwd, trim: "beta" })).ok).toBe(true);
});

test("the scope of a package in a comment is no tag", async () => {
  const cwd = sourcePackage({
    "src/index.ts":
      "/** Moved é from @internal/utils. */\nexport const kept = 1;\n/** @internal*/\nexport const gone = 1;",
  });
  await update({ cwd, trim: "public" });
  expect(read(cwd, "golden/index.d.ts")).toMatch(/\n\nexport declare const kept = 1;\n$/);
  await update({ cwd });
  write(cwd, { "src/index.ts": "export {};" });
  expect(await check({ cwd, witnesses: false })).toMatchObject({ bump: "major" });
});

test("a tag on export * leaves out what no other export brings, and only under trim", async () => {
  const cwd = sourcePackage({
    "src/index.ts": `export * from "./all.js";\n${BETA_TAG}export * from "dep";\nexport * as space from "./all.js";`,
    "src/all.ts": `export * from "./stable.js";\n${BETA_TAG}export * from "./next.js";`,
    "src/stable.ts": "export const stable = 1;",
    "src/next.ts": 'export * from "./stable.js";\nexport const next = 1;',
    "node_modules/dep/index.d.ts": "export declare const dep: 1;",
  });
  await update({ cwd });
  expect(read(cwd, "golden/index.d.ts")).not.toContain("@beta");
  for (const [trim, isKept] of [
    ["beta", true],
    ["public", false],
  ]) {
    await bundle({ cwd, trim });
    await update({ cwd, trim });
    for (const text of [read(cwd, "dist/index.d.ts"), read(cwd, "golden/index.d.ts")])
      expect(["stable", "next", '"dep"'].map((name) => text.includes(name))).toEqual([true, isKept, isKept]);
  }
});

test("a tag on declare global or declare module leaves out the block", async () => {
  const cwd = sourcePackage({
    "src/index.ts": `import "dep";
export * from "./own.js";
declare global { var stable: 1 }
${BETA_TAG}declare global { var betaGlobal: 1 }
${BETA_TAG}declare module "dep" { interface Dep { betaForeign: 1 } }
${BETA_TAG}declare module "./own.js" { interface Own { betaOwn: 1 } }`,
    "src/own.ts": "export interface Own {}",
    "node_modules/dep/index.d.ts": "export interface Dep {}",
  });
  await bundle({ cwd, trim: "beta" });
  expect(unstableIn(read(cwd, "dist/index.d.ts"))).toEqual(["betaForeign", "betaGlobal", "betaOwn"]);
  await bundle({ cwd, trim: "public" });
  expect(unstableIn(read(cwd, "dist/index.d.ts"))).toEqual([]);
  expect(read(cwd, "dist/index.d.ts")).toContain("var stable");
});
