import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { folder, read, write } from "../support/project.js";

const TYPES = "export declare function f(): void;";
const SOURCE = "export function f(): void {}";
const SHIPPED = Object.fromEntries(
  ["a.d.ts", "a.d.cts", "a.d.mts", "types/b.d.ts", "types/c.d.ts", "types/d.d.ts", "out/a.js"].map((file) => [
    file,
    TYPES,
  ]),
);
const A = { types: "./a.d.ts", default: "./a.js" };
const B = { types: "./types/b.d.ts", default: "./b.js" };
const EACH = { "./*": { types: "./types/*.d.ts", default: "./out/*.js" } };
const manifest = (fields) => ({ "package.json": { name: "pkg", version: "1.0.0", ...fields } });
const linesOf = ({ changes }) =>
  changes.map(({ bump, breaks, rule, path }) => [bump, breaks, rule, path].filter(Boolean).join(" "));
const factsOf = (cwd, golden = "index") =>
  read(cwd, `golden/${golden}.d.ts`).match(/(?<=^\/\/ )(?:resolves|deep imports): .*/gm);

async function checkAfter(oldFields, newFields, newFiles = {}, oldFiles = {}) {
  const cwd = folder({ ...SHIPPED, ...oldFiles, ...manifest(oldFields) });
  await update({ cwd });
  return check({ cwd: write(cwd, { ...newFiles, ...manifest(newFields) }) });
}

const LOST = "major callers resolution-lost .";
const BECAME_ESM = "major callers module-format-changed .";
const CLOSED = "major callers deep-imports-closed exports";

test.each([
  ["exports hides types", { types: "a.d.ts", exports: A }, { types: "a.d.ts", exports: "./out/a.js" }, LOST],
  ["a target lacks ./", { exports: A }, { exports: { types: "./a.d.ts", default: "a.js" } }, LOST],
  ["a target leaves the package", { exports: A }, { exports: { ...A, default: "./../a.js" } }, LOST],
  ["the only target moves under node", { exports: A }, { exports: { node: A } }, LOST],
  ["browser is null", { exports: A }, { exports: { browser: null, ...A } }, LOST],
  ["browser is null below types", { exports: A }, { exports: { types: A.types, browser: null, ...A } }, LOST],
  ["default is lost", { exports: A }, { exports: { types: A.types, import: "./a.mjs" } }, LOST],
  ["a custom condition is lost", { exports: { node: A, deno: A } }, { exports: { node: A } }, LOST],
  ["top-level types go", { types: "a.d.ts", exports: A }, { exports: A }, "major setups resolution-lost ."],
  [
    "top-level types go, and node10 is not supported",
    { types: "a.d.ts", exports: A },
    { exports: A, "api-guard": { consumers: { node10: false } } },
    "minor resolution-lost .",
  ],
  [
    "typesVersions goes",
    { exports: EACH, typesVersions: { "*": { "*": ["types/*"] } } },
    { exports: EACH },
    "major setups resolution-lost ./b",
  ],
  ["top-level types come", { exports: A }, { types: "a.d.ts", exports: A }, "minor resolution-added ."],
  ["browser is no longer null", { exports: { browser: null, ...A } }, { exports: A }, "minor resolution-added ."],
  [
    "require and types go",
    { types: "a.d.ts", exports: { import: A, require: A } },
    { exports: { import: A } },
    "major condition-removed .",
  ],
  [
    "a subpath is null",
    { exports: { ".": A, "./b": B } },
    { exports: { ".": A, "./b": null } },
    "major entry-removed ./b",
  ],
  ["type becomes module", { exports: A }, { type: "module", exports: A }, BECAME_ESM],
  [
    "require loses its own JavaScript",
    { type: "module", exports: { types: A.types, require: "./a.cjs", default: "./a.js" } },
    { type: "module", exports: A },
    BECAME_ESM,
  ],
  ["type becomes commonjs", { type: "module", exports: A }, { exports: A }, "minor module-format-switched ."],
  [
    "import gets an ES module",
    { exports: A },
    { exports: { import: "./a.mjs", ...A } },
    "minor module-format-switched .",
  ],
  ["a first exports map", { main: "a.js", types: "a.d.ts" }, { types: "a.d.ts", exports: A }, CLOSED],
  ["./* goes", { exports: { ".": A, "./*": "./*" } }, { exports: A }, CLOSED],
  [
    "a folder is null",
    { exports: { ".": A, "./*": "./*" } },
    { exports: { ".": A, "./*": "./*", "./x/*": null } },
    CLOSED,
  ],
  ["./* comes", { exports: A }, { exports: { ".": A, "./*": "./*" } }, "minor deep-imports-opened exports"],
  ["publishConfig hides a resolver", { exports: A }, { exports: A, publishConfig: { exports: { node: A } } }, LOST],
])("%s", async (_, oldFields, newFields, expected) => {
  const result = await checkAfter(oldFields, newFields);
  expect(result.ok).toBe(false);
  expect(linesOf(result).map((line) => line.replace(/ callers(?= (?:entry|condition)-)/, ""))).toEqual([expected]);
});

test.each([
  ["types is implied by main", { main: "a.js", types: "a.d.ts" }, { main: "./a", type: "commonjs" }],
  ["default is spelled out", { exports: A }, { exports: { ".": { import: A, require: [A] } } }],
  ["a condition gets its own JavaScript", { exports: A }, { exports: { types: A.types, browser: "./web.mjs", ...A } }],
  [
    "a first map opens every file",
    { types: "a.d.ts" },
    { types: "a.d.ts", exports: { ".": "./a.d.ts", "./*": "./*" } },
  ],
  ["type changes above .cts and .mts", { exports: "./a.cjs" }, { type: "module", exports: "./a.cjs" }],
])("passes when %s", async (_, oldFields, newFields) => {
  expect(await checkAfter(oldFields, newFields)).toMatchObject({ ok: true, changes: [] });
});

test("a nested package.json decides the format", async () => {
  const fields = { type: "module", exports: { types: B.types } };
  const nested = "types/package.json";
  const result = await checkAfter(fields, fields, { [nested]: null }, { [nested]: { type: "commonjs" } });
  expect(linesOf(result)).toEqual([BECAME_ESM]);
});

test("a stub folder serves node10", async () => {
  const fields = { exports: { "./b": B } };
  const result = await checkAfter(fields, fields, { b: null }, { "b/package.json": { types: "../types/b.d.ts" } });
  expect(linesOf(result)).toEqual(["major setups resolution-lost ./b"]);
});

test("entries that look alike are still told apart", async () => {
  const either = (first, second) => ({ types: `./${first}`, default: `./${second}` });
  const exports = {
    "./first": either("a.d.mts", "a.cjs"),
    "./second": either("missing.d.mts", "a.cjs"),
    "./nested": either("cjs/a.d.ts", "cjs/a.js"),
    "./plain": either("a.d.ts", "a.js"),
  };
  const nested = { "cjs/a.d.ts": TYPES, "cjs/package.json": { type: "commonjs" } };
  const cwd = folder({ ...SHIPPED, ...nested, ...manifest({ type: "module", exports }) });
  await update({ cwd });
  const formatOf = (name) => /from ESM \((.*?)\)/.exec(factsOf(cwd, name)[0])[1];
  expect(["first", "second", "nested", "plain"].map(formatOf)).toEqual([
    "ES module",
    "CommonJS",
    "CommonJS",
    "ES module",
  ]);
});

test("the same loss in many entries is one finding, at the line of their key", async () => {
  const { changes } = await checkAfter({ exports: EACH }, { exports: { "./*": { node: EACH["./*"] } } });
  expect(changes).toMatchObject([{ rule: "resolution-lost", file: "package.json", line: 5 }]);
  expect(changes[0].message).toMatch(/\(bundler, in 3 entries\), which breaks .* To keep it working/);
});

test("the facts read back from a golden that a formatter rewrote", async () => {
  const exports = { ".": { types: A.types, "odd when, name": null, require: "./a.mjs" }, "./dist/*": "./dist/*" };
  const cwd = folder({
    ...SHIPPED,
    ...manifest({ exports: { ...exports, ".": { ...exports["."], default: "./a.js" } } }),
  });
  await update({ cwd });
  expect(factsOf(cwd)).toEqual([
    "resolves: bundler, node16 from ESM (CommonJS), node16 from CommonJS (CommonJS; ES module at run time)",
    'resolves: bundler (types only) when "odd when, name"',
    "deep imports: open for ./dist/*",
  ]);
  write(cwd, { "golden/index.d.ts": read(cwd, "golden/index.d.ts").replace("f()", "f( )") });
  expect(await check({ cwd })).toMatchObject({ ok: true });
});

describe("an entry that resolves for nobody", () => {
  const broken = manifest({ exports: { types: "a.d.ts", default: "a.js" } });

  test("cannot be recorded", async () => {
    const run = update({ cwd: folder({ ...SHIPPED, ...broken }) });
    const { errors } = await run.catch((error) => ({ errors: [error] }));
    expect(errors[0].message).toMatch(/nobody can import it\. Start each of its targets/);
  });

  test("is guarded if only the config names it, and losing its key in exports shows", async () => {
    const config = { "api-guard": { entries: { "./b": "types/b.d.ts" } } };
    const cwd = folder({ ...SHIPPED, ...manifest({ exports: { ".": A, "./b": B }, ...config }) });
    await update({ cwd });
    write(cwd, manifest({ exports: A, ...config }));
    expect(linesOf(await check({ cwd }))).toEqual(["major callers resolution-lost ./b"]);
    await update({ cwd });
    expect(await check({ cwd })).toMatchObject({ ok: true, errors: [] });
  });
});

describe("from source", () => {
  const dual = { import: "./dist/esm/index.js", require: "./dist/cjs/index.js" };
  const dualBuild = { "dist/esm/index.d.ts": TYPES, "dist/cjs/index.d.ts": TYPES };

  test.each([
    ["main alone", { main: "dist/index.js" }, { "dist/index.d.ts": TYPES }],
    [
      "a build for each format",
      { type: "module", main: dual.require, exports: dual },
      { ...dualBuild, "dist/cjs/package.json": { type: "commonjs" } },
    ],
    ["an ES module build without a package.json of its own", { exports: dual }, dualBuild],
    [
      "a script that writes a package.json",
      {
        type: "module",
        exports: { types: "./dist/types/index.d.ts" },
        scripts: { build: `tsc && echo '{"type":"commonjs"}' > dist/types/package.json` },
      },
      { "dist/types/index.d.ts": TYPES, "dist/types/package.json": { type: "commonjs" } },
    ],
    [
      "declarations that exports hides",
      { types: "dist/types/index.d.ts", exports: "./dist/index.js" },
      { "dist/types/index.d.ts": TYPES, "dist/index.js": "" },
    ],
  ])("%s has the same facts unbuilt, built and published", async (_, fields, build) => {
    const cwd = folder({ "src/index.ts": SOURCE, ...manifest(fields) });
    await update({ cwd });
    const published = folder({ ...build, ...manifest(fields) });
    expect(await diff({ cwd, old: published })).toMatchObject({ changes: [], diffs: [] });
    expect(await check({ cwd: write(cwd, build) })).toMatchObject({ ok: true });
  });

  test("a stale build does not hide a loss", async () => {
    const types = "dist/types/index.d.ts";
    const stale = { "src/index.ts": SOURCE, "dist/index.d.ts": TYPES };
    const old = { types, exports: { types: `./${types}`, default: "./dist/index.js" } };
    expect(linesOf(await checkAfter(old, { types, exports: "./dist/index.js" }, {}, stale))).toEqual([LOST]);
  });

  test("tsc alone writes no package.json", async () => {
    const fields = { exports: dual, scripts: { build: "tsc && tsc -p tsconfig.cjs.json" } };
    const result = await checkAfter(fields, { ...fields, type: "module" }, {}, { "src/index.ts": SOURCE });
    expect(linesOf(result)).toEqual([BECAME_ESM]);
  });
});

test("goldens of format 1 say nothing of resolution, so nothing is compared", async () => {
  const cwd = folder({ ...SHIPPED, ...manifest({ types: "a.d.ts" }) });
  await update({ cwd });
  const text = read(cwd, "golden/index.d.ts")
    .replace("v2", "v1")
    .replace(/^\/\/ [a-z ]+: (?!entry).*\n/gm, "");
  fs.writeFileSync(`${cwd}/golden/index.d.ts`, text);
  expect(await check({ cwd })).toMatchObject({ ok: true, changes: [] });
});
