import { expect, test } from "@jest/globals";
import { check } from "../../src/index.js";
import { sources } from "../support/outcomes.js";
import { folder, sourcePackage, TSCONFIG } from "../support/project.js";

const CODE = "export declare const a: 1;";
const WILDCARD = { "./*": { types: "./dist/*.d.ts", default: "./dist/*.js" } };

test.each([
  [["dist"], "./a ./internal/b"],
  [["./dist/"], "./a ./internal/b"],
  [["dist/*"], "./a ./internal/b"],
  [["*.d.ts", "*.js"], "./a ./internal/b"],
  [["dist", "!dist/internal"], "./a"],
  [["dist", "!**/internal/**"], "./a"],
  [["dist", "!dist/**/b.*"], "./a"],
  [["dist/*.{js,d.ts}"], "./a"],
  [["dist/internal/b.d.ts", "dist", "!dist/internal"], "./a ./internal/b"],
])("files %j leaves the entries %s", async (files, expected) => {
  const dir = sourcePackage({
    "package.json": { name: "pkg", files, exports: WILDCARD },
    ...Object.fromEntries(
      ["src/a.ts", "src/internal/b.ts", "dist/a.d.ts", "dist/internal/b.d.ts"].map((one) => [one, CODE]),
    ),
  });
  for (const from of ["source", "types"]) expect(Object.keys(await sources(dir, { from })).join(" ")).toBe(expected);
});

test.each([
  [{ types: "./api.d.ts" }, "."],
  [{ exports: { ".": "./api.js" } }, "."],
  [{ exports: { "./lib-*": "./*.js" } }, "./lib-api"],
])("the targets of %j are relative to the publish directory", async (fields, subpath) => {
  const cwd = folder({
    "package.json": { name: "pkg", ...fields, publishConfig: { directory: "pack" }, scripts: { build: "tsc" } },
    "tsconfig.json": {
      compilerOptions: { ...TSCONFIG.compilerOptions, rootDir: "code", outDir: "pack" },
      include: ["code"],
    },
    "code/api.ts": CODE,
    "pack/api.d.ts": CODE,
    "pack/api.js": "",
  });
  expect(await sources(cwd, { from: "types" })).toEqual({ [subpath]: "pack/api.d.ts" });
  expect(await check({ cwd })).toMatchObject({ ok: true, entries: [{ source: "code/api.ts" }] });
});

test.each(["dist", "not-filled-yet"])(
  "targets that lead to the build stay as they are with the directory %s",
  async (directory) => {
    const dir = folder({
      "package.json": { name: "pkg", types: "dist/index.d.ts", publishConfig: { directory } },
      "dist/index.d.ts": CODE,
    });
    expect(await sources(dir, { from: "types" })).toEqual({ ".": "dist/index.d.ts" });
  },
);

test.each([
  ["files", { files: ["**/*.d.ts", "!scripts/", "!site/"] }, {}],
  [".npmignore", {}, { ".npmignore": "# tools\nscripts\nsite" }],
])("one pattern guards the deep imports that are compiled, and that %s lets through", async (_, fields, files) => {
  const names = ["button/button", "button/demo/demo", "labs/tab", "scripts/release", "site/page"];
  const cwd = folder({
    "package.json": { name: "pkg", type: "module", ...fields, ...("files" in fields && { workspaces: ["site"] }) },
    "api-guard.json": { entries: { "./*.js": "*.ts" } },
    "tsconfig.json": { compilerOptions: { module: "nodenext" }, exclude: ["**/demo", "labs"] },
    "labs/tsconfig.json": {},
    "labs/tab.d.ts": "export const built: 1;",
    "types/written.d.ts": "export const a: 1;",
    "site/package.json": { name: "site", main: "index.html" },
    ...Object.fromEntries(names.map((name) => [`${name}.ts`, "export const a = 1;"])),
    ...files,
  });
  expect(await sources(cwd)).toEqual({
    "./button/button.js": "button/button.ts",
    "./labs/tab.js": "labs/tab.ts",
    "./types/written.js": "types/written.d.ts",
  });
});
