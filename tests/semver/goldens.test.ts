import { expect, test } from "@jest/globals";
import fs from "node:fs";
import { check, update } from "../../src/index.js";
import { folder } from "../support/project.js";

test("namesakes that a golden tells apart by a suffix match their declarations in every build", async () => {
  const part = (name: string) =>
    `declare class Handle { private id; ${name}(): void } export declare function ${name}(handle: Handle): Handle; export {};`;
  const build = (kind: string) => ({
    [`index.d.${kind}ts`]: `export * from "./read.${kind}js"; export * from "./write.${kind}js";`,
    [`read.d.${kind}ts`]: part("read"),
    [`write.d.${kind}ts`]: part("write"),
  });
  const exports = { import: { types: "./index.d.mts" }, require: { types: "./index.d.cts" } };
  const cwd = folder({ "package.json": { name: "pkg", version: "1.0.0", exports }, ...build("m"), ...build("c") });
  await update({ cwd });
  expect(fs.readFileSync(`${cwd}/golden/index.d.ts`, "utf8")).toContain("class Handle_");

  for (const kind of ["m", "c"]) fs.appendFileSync(`${cwd}/index.d.${kind}ts`, "export type Added = 1;");
  const { changes } = await check({ cwd });
  expect(changes?.map(({ rule, path }) => `${rule} ${path}`)).toEqual(["export-added Added"]);
});

test("a condition that shares a golden does not take a hidden declaration's partner", async () => {
  const build = (kind: string) => ({
    [`index.d.${kind}ts`]: `import { Base } from "./base.${kind}js"; export declare function f(base: Base): void;`,
    [`base.d.${kind}ts`]: "export declare class Base { private id }",
  });
  const both = (stem: string) => ({ import: `./${stem}.d.mts`, require: `./${stem}.d.cts` });
  const exports = { ".": "./index.d.cts", "./base": both("base") };
  const cwd = folder({ "package.json": { name: "pkg", exports }, ...build("m"), ...build("c") });
  await update({ cwd });

  fs.appendFileSync(`${cwd}/index.d.cts`, "export type Added = 1;");
  const { changes } = await check({ cwd });
  expect(changes.map(({ rule, path }) => `${rule} ${path}`)).toEqual(["export-added Added"]);
});

test("a golden that imports its own declared module is read without today's version of it", async () => {
  const types = (size: string) => `
    declare module "pkg" {
      export class Box { size: ${size} }
      export namespace Tree { export type { Hidden as Leaves } }
      namespace Hidden { export interface Leaf {} }
      export {};
    }`;
  const manifest = { name: "pkg", exports: { ".": "./index.d.ts", "./util": "./util.d.ts" } };
  const util = 'import { Box } from "pkg"; export declare function make(): Box;';
  const cwd = folder({ "package.json": manifest, "index.d.ts": types("number"), "util.d.ts": util });
  await update({ cwd });

  fs.writeFileSync(`${cwd}/index.d.ts`, types("string"));
  const { changes } = await check({ cwd });
  expect(changes.map(({ rule, path }) => `${rule} ${path}`)).toEqual(['type-changed "pkg".Box.size']);
});
