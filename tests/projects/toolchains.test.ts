import { describe, expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { goldenText, refusal } from "../support/outcomes.js";
import { folder, MANIFEST, sourcePackage, TSCONFIG, typesPackage, write } from "../support/project.js";

const FIND = "export function find(key: string) { return key ? key : undefined; }";

const needs = (field: string, range: string) => ({ [field]: { typescript: range } });

test.each<[object, object, string | undefined, boolean]>([
  [needs("peerDependencies", ">=5"), needs("devDependencies", "^6"), "6.0.3", true],
  [needs("peerDependencies", ">=5"), needs("devDependencies", "^6"), undefined, true],
  [needs("peerDependencies", "^5 || ^6"), {}, "6.0.3", true],
  [needs("devDependencies", ">=5.0.0"), {}, "6.0.3", true],
  [needs("devDependencies", "^5"), needs("resolutions", "6.0.3"), "6.0.3", true],
  [{ ...needs("devDependencies", "^5"), scripts: { build: "tsgo" } }, {}, "5.9.3", true],
  [needs("devDependencies", "^5"), {}, "6.0.3", false],
  [needs("devDependencies", "catalog:"), {}, "5.9.3", false],
  [{}, {}, "5.9.3", false],
])("with %j, the root %j and %s installed, strict is %s by default", async (own, root, version, isStrict) => {
  const dir = folder({
    "package.json": { private: true, workspaces: ["lib"], ...root },
    "node_modules/typescript/package.json": version ? { name: "typescript", version } : null,
    "lib/package.json": { ...MANIFEST, ...own },
    "lib/tsconfig.json": { compilerOptions: { module: "nodenext" }, include: ["src"] },
    "lib/src/index.ts": FIND,
  });
  expect((await goldenText(`${dir}/lib`)).includes("undefined")).toBe(isStrict);
});

describe("a generated tsconfig that is missing", () => {
  test("gives SvelteKit's library the golden that it has once the file is there", async () => {
    const cwd = sourcePackage({
      "tsconfig.json": { extends: "./.svelte-kit/tsconfig.json", compilerOptions: { strict: true, allowJs: true } },
      "src/lib/index.ts": 'export * from "$lib/find";',
      "src/lib/find.ts": FIND,
      "dist/index.js": "export const stale = 1;",
    });
    const { warnings, entries } = await update({ cwd });
    expect(entries).toMatchObject([{ source: "src/lib/index.ts" }]);
    expect(warnings[0]!.message).toContain('".svelte-kit/tsconfig.json", which is not generated yet');
    const compilerOptions = { paths: { "$lib/*": ["../src/lib/*"] }, module: "esnext", moduleResolution: "bundler" };
    write(cwd, { ".svelte-kit/tsconfig.json": { compilerOptions, include: ["../src"] } });
    expect((await check({ cwd })).ok).toBe(true);
  });

  test.each(["./.kit/tsconfig.json", "./.kit/tsconfig"])("is known by .gitignore, as %s", async (base) => {
    const files = { "tsconfig.json": { extends: [base] }, "src/index.ts": FIND };
    expect(await goldenText(sourcePackage({ ...files, ".gitignore": "# built\r\n/.kit/\r\n" }))).toContain("undefined");
    expect(await refusal(sourcePackage(files))).toMatch(/^config .*Fix the tsconfig/);
  });

  test.each(["./node_modules/base/tsconfig.json", "base/tsconfig.json"])("is not %s", async (base) => {
    const files = { "tsconfig.json": { extends: base }, "src/index.ts": FIND, ".gitignore": "node_modules\nbase" };
    expect(await refusal(sourcePackage(files))).toMatch(/^config .*install the dependencies/);
  });
});

test.each([
  { "src/index.ts": 'export { a } from "dep";' },
  { "src/index.ts": "export const cwd = process.cwd();" },
  { "src/index.ts": FIND, "tsconfig.json": { extends: "base/tsconfig.json" } },
])("the Plug'n'Play of an old Yarn is named for %j", async (files) => {
  const dir = sourcePackage({ ".pnp.js": "", ...files });
  expect(await refusal(dir)).toMatch(/Plug'n'Play of Yarn 1 or 2/);
});

test("a Deno package is told that it is not supported", async () => {
  const deno = { "deno.json": { exports: "./mod.ts" }, "mod.ts": FIND };
  const dirs = [
    folder(deno),
    folder({ ...deno, "package.json": { name: "pkg" }, "mod.ts": null, "api.ts": FIND }),
    sourcePackage({ "src/index.ts": 'export { a } from "jsr:@std/a";' }),
  ];
  for (const dir of dirs) expect(await refusal(dir)).toContain("Deno packages are not supported");
});

describe.each(["svelte", "vue"])("a .%s component that a dependency's wildcard module types", (extension) => {
  const from = `from "./Dial.${extension}";`;
  const dependency = {
    "node_modules/kit/package.json": { name: "kit", version: "1.0.0", types: "index.d.ts" },
    "node_modules/kit/index.d.ts": `declare module "kit" { export class Widget { a: 1 } }
      declare module "*.${extension}" { import { Widget } from "kit"; const Shim: typeof Widget; export default Shim; }`,
  };
  const library = (index: string) =>
    sourcePackage({
      ...dependency,
      "package.json": { ...MANIFEST, peerDependencies: { kit: "*", [extension]: "*" } },
      "tsconfig.json": { ...TSCONFIG, compilerOptions: { strict: true, module: "preserve" } },
      "src/parts.ts": `export { default as Dial } ${from}\nexport const size = 1;`,
      "src/index.ts": `import type { Widget } from "kit";\nexport type W = Widget;\n${index}`,
    });

  test.each([
    `import Dial ${from} export { Dial };`,
    `export { default as Dial } ${from}`,
    `export * as Dial ${from}`,
    `import Dial ${from} export type Props = InstanceType<typeof Dial>;`,
    `import Dial ${from} export const all = { Dial };`,
    `import { Dial } from "./parts.js"; export const make = () => new Dial();`,
    `export const load = () => import("./Dial.${extension}").then((module) => new module.default());`,
  ])("is refused in %s", async (index) => {
    expect(await refusal(library(index))).toMatch(/^unresolved src\/\w+.ts:\d .*component.*--from types/);
  });

  test.each([`import Dial ${from} export function show(): void { new Dial(); }`, 'export { size } from "./parts.js";'])(
    "is no part of the API in %s",
    async (index) => expect(await goldenText(library(index))).not.toContain("Dial"),
  );

  test("is refused in shipped declarations, until it has its own", async () => {
    const index = `import "kit";\nexport { default as Dial } ${from}`;
    const dir = typesPackage({ ...dependency, "index.d.ts": index });
    expect(await refusal(dir)).toMatch(/^unresolved index.d.ts:2 .*component/);
    write(dir, { [`Dial.${extension}.d.ts`]: "export default class Dial { angle: number }" });
    expect(await goldenText(dir)).toContain("angle: number");
  });
});
