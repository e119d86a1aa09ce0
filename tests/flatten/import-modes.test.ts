/** A type of another package keeps its meaning for every consumer, in goldens and in bundles. */
import { describe, expect, test } from "@jest/globals";
import { ModuleKind } from "typescript/sync";
import { bundle, check, update } from "../../src/index.js";
import { compileErrors } from "../support/consumer.js";
import { flattenPackage } from "../support/flattening.js";
import { type Files, folder, readTree, write } from "../support/project.js";

const pool = (name: string) => `export declare class Pool { private idle; kind: "${name}" }`;
const installed = (name: string, manifest: object, files: Files) => ({
  [`node_modules/${name}/package.json`]: { name, version: "1.0.0", ...manifest },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
});
const DEPENDENCIES = {
  ...installed(
    "db",
    { exports: { import: "./a.mjs", require: "./a.cjs" } },
    { "a.d.mts": pool("esm"), "a.d.cts": pool("cjs") },
  ),
  ...installed("old", {}, { "index.d.ts": `${pool("named")} export default class Queue { kind: "default" }` }),
};

function project(files: Files, manifest: object = {}) {
  const dependencies = { db: "1", old: "1", dep: "1" };
  const own = { name: "pkg", type: "module", exports: "./index.js", dependencies, ...manifest };
  return folder({ "package.json": own, ...DEPENDENCIES, ...files });
}

async function after(cwd: string, files: Files) {
  await update({ cwd });
  return check({ cwd: write(cwd, files), witnesses: false });
}

describe("two routes to one declaration", () => {
  const uses = (specifier: string, name = "Pool") => ({
    "index.d.ts": `export type T = import("${specifier}").${name};`,
  });
  const FILES = {
    "web.d.ts": `${pool("web")} export { Pool as WebPool };`,
    "other.d.ts": `${pool("other")} export { WebPool } from "./web.js";`,
    "same.d.ts": 'export * from "./web.js";',
    "inner.d.ts": 'export * from "#pool";',
    "outer.d.ts": 'export * from "core";',
    "core.d.ts": 'export * from "core/web";',
  };
  const under = (condition: string, target: string | null = "./other.js") => ({
    [condition]: target,
    default: "./web.js",
  });
  const dep = (main: unknown, web: unknown = "./web.js") => ({
    ...installed(
      "dep",
      { type: "module", exports: { ".": main, "./web": web }, imports: { "#pool": under("node") } },
      FILES,
    ),
    ...installed("core", { type: "module", exports: { ".": under("node"), "./web": "./web.js" } }, FILES),
  });
  const COMMONJS = { type: "commonjs" };

  test.each([
    ["node", dep(under("node")), {}, false],
    ["a custom condition", dep(under("worker")), {}, false],
    ["a condition that closes one", dep("./web.js", under("browser", null)), {}, false],
    ["a condition in imports", dep("./inner.js"), {}, false],
    ["a condition in a third package", dep("./outer.js", "./core.js"), {}, false],
    ["require", dep(under("require")), COMMONJS, false],
    ["require, which an ES module never uses", dep(under("require")), {}, true],
    ["a condition with the same declaration", dep(under("node", "./same.js")), {}, true],
  ])("under %s", async (_, files, manifest, ok) => {
    expect((await after(project({ ...files, ...uses("dep") }, manifest), uses("dep/web"))).ok).toBe(ok);
  });

  test("through two names of one module", async () => {
    expect((await after(project({ ...dep(under("node")), ...uses("dep") }), uses("dep", "WebPool"))).ok).toBe(false);
  });
});

const VIA_CJS = 'export * from "./inner.cjs";';
const value = (from: string, type: string) => `${from} export declare const value: ${type};`;
const IMPORTS_POOL = value('import { Pool } from "db";', "Pool");
const READS = 'import { value } from "pkg"; const kind = value.kind;';
const CONSTRUCTS = 'import { Pool } from "pkg"; const kind = new Pool().kind;';

test.each([
  ["import = require", value('import db = require("db");', "db.Pool"), "", READS, "cjs"],
  ["an import in a .cts file", VIA_CJS, IMPORTS_POOL, READS, "cjs"],
  ["an import type in a .cts file", VIA_CJS, value("", 'import("db").Pool'), READS, "cjs"],
  ["a re-export in a .cts file", VIA_CJS, 'export { Pool } from "db";', CONSTRUCTS, "cjs"],
  ["a star in a .cts file", VIA_CJS, 'export * from "db";', CONSTRUCTS, "cjs"],
  ["a default import in a .cts file", VIA_CJS, value('import Queue from "old";', "Queue"), READS, "default"],
  ["a default re-export in a .cts file", VIA_CJS, 'export { default as Pool } from "old";', CONSTRUCTS, "default"],
  ["the default of a whole module", value('import old from "old";', "old.default"), "", READS, "default"],
  ["a member of a whole module", value('import { default as old } from "old";', "old.Pool"), "", READS, "named"],
  [
    "a whole own file",
    value('import own from "./inner.cjs";', "own.default"),
    'export default class A { kind: "own" }',
    READS,
    "own",
  ],
])("%s means the same in an ES module", async (_, index, inner, consumer, kind) => {
  const cwd = project({ "index.d.ts": index, "inner.d.cts": inner });
  const flattened = flattenPackage(cwd);
  expect(flattened.again()).toEqual(flattened.texts);
  await bundle({ cwd, outDir: "out" });
  for (const files of [flattened.texts, readTree(`${cwd}/out`)]) {
    const pkg = { ...files, "package.json": '{"name":"pkg","type":"module","exports":"./index.js"}' };
    const code = `${consumer} expectTrue<Equal<typeof kind, "${kind}">>();`;
    expect(compileErrors(cwd, pkg, code, { module: ModuleKind.NodeNext })).toEqual([]);
  }
});

test.each([
  ["an import in an ES module", IMPORTS_POOL, "esm"],
  ["the default of a whole module", value('import old from "old";', "old.default"), "default"],
])("%s means the same in CommonJS", async (_, inner, kind) => {
  const index = 'export type { value } from "./inner.mjs" with { "resolution-mode": "import" };';
  const cwd = project({ "index.d.cts": index, "inner.d.mts": inner }, { exports: "./index.cjs" });
  await bundle({ cwd, outDir: "out" });
  const pkg = { ...readTree(`${cwd}/out`), "package.json": '{"name":"pkg","exports":"./index.cjs"}' };
  const code = `import type { value } from "pkg"; expectTrue<Equal<typeof value.kind, "${kind}">>();`;
  expect(compileErrors(cwd, pkg, code, { module: ModuleKind.NodeNext })).toEqual([]);
});

test("a bundle keeps an import type of a default export", async () => {
  const cwd = project({ "index.d.ts": value("", 'import("old").default') });
  await bundle({ cwd, outDir: "out" });
  const pkg = { ...readTree(`${cwd}/out`), "package.json": '{"name":"pkg","type":"module","exports":"./index.js"}' };
  expect(compileErrors(cwd, pkg, READS, { module: ModuleKind.NodeNext })).toEqual([]);
});

test("moving a declaration to a .cts file is a break only where the dependency has other types there", async () => {
  const moved = (text: string) =>
    after(project({ "index.d.ts": text }), { "index.d.ts": VIA_CJS, "inner.d.cts": text });
  expect(await moved(IMPORTS_POOL)).toMatchObject({ ok: false, bump: "major" });
  expect((await moved('export * from "db";')).ok).toBe(false);
  expect((await moved(value('import { Pool } from "old";', "Pool"))).ok).toBe(true);
});

test("a CommonJS entry needs no special spelling, until a declaration moves to an ES module", async () => {
  const cwd = project({ "index.d.cts": IMPORTS_POOL }, { exports: "./index.cjs" });
  expect(flattenPackage(cwd).texts["index.d.ts"]).toContain('import { Pool } from "db";');
  expect((await after(cwd, { "index.d.cts": 'export * from "./inner.mjs";', "inner.d.mts": IMPORTS_POOL })).ok).toBe(
    false,
  );
});
