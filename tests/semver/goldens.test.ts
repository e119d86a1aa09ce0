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
