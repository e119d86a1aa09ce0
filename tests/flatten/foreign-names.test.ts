/** Each declaration of another package has one name. The cases `dependency-*` and `inferred-*` have more. */
import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { compileErrors, packageOfGoldens } from "../support/consumer.js";
import { flattenPackage } from "../support/flattening.js";
import { type Files, folder, read, write } from "../support/project.js";

/** An installed ES module. Each key of `files` that is `.` or starts with `./` is a subpath. */
function installed(name: string, files: Record<string, string>, manifest: object = {}): Files {
  const fileOf = (key: string) => (key === "." ? "index.d.ts" : key.startsWith("./") ? `${key.slice(2)}.d.ts` : key);
  const subpaths = Object.keys(files).filter((key) => key.startsWith("."));
  const exports = Object.fromEntries(subpaths.map((key) => [key, `./${fileOf(key)}`]));
  return {
    [`node_modules/${name}/package.json`]: { name, version: "1.0.0", type: "module", exports, ...manifest },
    ...Object.fromEntries(Object.entries(files).map(([key, text]) => [`node_modules/${name}/${fileOf(key)}`, text])),
  };
}

function project(text: string, files: Files, manifest: object = { dependencies: { dep: "1" } }) {
  const own = { name: "pkg", version: "1.0.0", type: "module", types: "index.d.ts", ...manifest };
  return folder({ "package.json": own, "index.d.ts": text, ...files });
}

/** The golden on one line. It must compile, and be its own golden. */
function golden(...args: Parameters<typeof project>) {
  const flattened = flattenPackage(project(...args));
  expect(flattened.again()).toEqual(flattened.texts);
  expect(compileErrors(flattened.dir, packageOfGoldens(flattened), 'import "pkg";')).toEqual([]);
  return flattened.texts["index.d.ts"]
    .replace(/^\/\/ .*/gm, "")
    .replace(/\s+/g, " ")
    .trim();
}

const POT = "export declare class Pot { private glaze; }";
const potFrom = (specifier: string, path = "Pot") => `export type T = import("${specifier}").${path};`;
const importsPot = (specifier: string) => `import { Pot } from "${specifier}"; export type T = Pot;`;
const STAR = 'export * from "./pot.js";';

describe("the module", () => {
  test("is the main entry, though no file imports it", () => {
    expect(golden(potFrom("dep/pot"), installed("dep", { ".": STAR, "./pot": POT }))).toBe(importsPot("dep"));
  });

  test.each(["dep/b", "dep/pot", "dep/a/deep"])("is the shallowest subpath, then the first by name: %s", (written) => {
    const dep = installed("dep", {
      ".": "export {};",
      "./pot": POT,
      "./b": STAR,
      "./a/deep": 'export * from "../pot.js";',
    });
    expect(golden(potFrom(written), dep)).toBe(importsPot("dep/b"));
  });

  test("is never one that exports something else under the name", () => {
    expect(golden(potFrom("dep/pot"), installed("dep", { ".": POT, "./pot": POT }))).toBe(importsPot("dep/pot"));
  });

  test.each([
    ["loses a global", { ".": STAR, "./more": `${STAR} \ndeclare global { var kiln: 1 }` }],
    ["adds a global", { ".": `${STAR} \ndeclare global { var kiln: 1 }`, "./more": STAR }],
    [
      "loses an augmentation",
      { ".": STAR, "./more": `${STAR} \ndeclare module "./pot.js" { interface Pot { lid: 1 } }` },
    ],
  ])("stays if the other one %s", (_, files) => {
    expect(golden(potFrom("dep/more"), installed("dep", { ...files, "pot.d.ts": POT }))).toBe(importsPot("dep/more"));
  });

  test("stays for a peer that consumers may have in another major, and only the name is chosen", () => {
    const dep = installed("dep", { ".": STAR, "./pot": `${POT} export { Pot as Jar };` });
    expect(golden(potFrom("dep/pot", "Jar"), dep, { peerDependencies: { dep: "0.9 || 1" } })).toBe(
      importsPot("dep/pot"),
    );
  });

  test("is the one that the package augments", () => {
    const text = `${potFrom("dep")} declare module "dep/pot" { interface Pot { twin: Pot } }`;
    expect(golden(text, installed("dep", { ".": STAR, "./pot": POT }))).toContain(importsPot("dep/pot"));
  });

  test.each(["dep/lib", "dep/lib/index", "dep/lib/index.js"])("is a path with an extension: %s", (written) => {
    const dep = installed("dep", { "index.d.ts": "export {};", "lib/index.d.ts": POT }, { exports: undefined });
    expect(golden(potFrom(written), dep)).toBe(importsPot("dep/lib/index.js"));
  });

  test("is the same in a build for require, which resolves to other files", () => {
    const dual = (name: string) => ({ import: `./${name}.d.ts`, require: `./${name}.d.cts` });
    const files = {
      "index.d.ts": STAR,
      "pot.d.ts": POT,
      "index.d.cts": 'export * from "./pot.cjs";',
      "pot.d.cts": POT,
    };
    const dep = installed("dep", files, { exports: { ".": dual("index"), "./pot": dual("pot") } });
    const text = potFrom("dep/pot");
    const dir = project(text, { ...dep, "index.d.cts": text }, { exports: dual("index") });
    expect(flattenPackage(dir).texts).toEqual({ "index.d.ts": expect.stringContaining('from "dep";') });
  });
});

describe("the package", () => {
  const reExports = (name: string, from: string) =>
    installed(name, { ".": `export { Pot } from "${from}";` }, { dependencies: { [from]: "1" } });
  const files = { ...installed("clay", { ".": POT }), ...reExports("kiln", "clay"), ...reExports("atelier", "kiln") };

  test.each([
    ["declares the type", { dependencies: { clay: "1", kiln: "1", atelier: "1" } }, "clay"],
    ["is the nearest to it", { dependencies: { atelier: "1" }, peerDependencies: { kiln: "1" } }, "kiln"],
    ["is no devDependency", { dependencies: { atelier: "1" }, devDependencies: { clay: "1" } }, "atelier"],
  ])("is the dependency that %s", (_, manifest, expected) => {
    for (const written of ["clay", "kiln", "atelier"])
      expect(golden(potFrom(written), files, manifest)).toBe(importsPot(expected));
  });

  test.each(["clay", "kiln"])("is not exchanged with an optional one: %s", (written) => {
    const manifest = { dependencies: { kiln: "1" }, optionalDependencies: { clay: "1" } };
    expect(golden(potFrom(written), files, manifest)).toBe(importsPot(written));
  });

  test.each([
    ["1.0.0", "clay"],
    ["2.0.0", "kiln"],
  ])("depends on whether a nested copy has the same version: %s", (version, expected) => {
    const nested = installed("kiln/node_modules/clay", { ".": POT }, { name: "clay", version });
    const manifest = { dependencies: { clay: "1", kiln: "1" } };
    expect(golden(potFrom("kiln"), { ...files, ...nested }, manifest)).toBe(importsPot(expected));
  });

  test("hides no import that consumers lack from a passing check", async () => {
    const cwd = project(potFrom("kiln"), files, { dependencies: { kiln: "1" } });
    await update({ cwd });
    expect(await check({ cwd })).toMatchObject({ ok: true, warnings: [] });
    write(cwd, { "index.d.ts": potFrom("clay") });
    const message = expect.stringContaining('imports "clay", which consumers do not get');
    expect(await check({ cwd })).toMatchObject({ ok: true, warnings: [{ message }] });
  });
});

describe("the name", () => {
  test.each(["Pot", "Jar", "default", "all.Pot"])("is the declaration's own, and the shortest: %s", (written) => {
    const index = `export { Pot, Pot as Jar, Pot as default } from "./pot.js"; export * as all from "./pot.js";`;
    expect(golden(potFrom("dep", written), installed("dep", { ".": index, "pot.d.ts": POT }))).toBe(importsPot("dep"));
  });

  test("leads through a namespace that a bundler wrote, and keeps an enum's member", () => {
    const index = "declare enum E { A } declare namespace all { export { E } } export { all, E };";
    expect(golden(potFrom("dep", "all.E.A"), installed("dep", { ".": index }))).toContain("T = E.A;");
  });

  test("may be a member of a namespace of the main entry", () => {
    const dep = installed("dep", { ".": 'export * as core from "./pot.js";', "./pot": POT });
    expect(golden(potFrom("dep/pot"), dep)).toBe('import { core } from "dep"; export type T = core.Pot;');
  });

  test("is not the default of a CommonJS module, which depends on the consumer's settings", () => {
    const dep = installed(
      "dep",
      { ".": 'export { Pot as default } from "./pot.js";', "./pot": POT },
      { type: "commonjs" },
    );
    expect(golden(potFrom("dep/pot"), dep)).toBe(importsPot("dep/pot"));
  });

  test("of a base class does not pass through a type-only member", () => {
    const files = {
      ".": 'export * as all from "./types.js";',
      "types.d.ts": 'export type { Pot } from "./pot.js";',
      "./pot": POT,
    };
    const text = 'import { Pot } from "dep/pot"; export declare class Jar extends Pot {}';
    expect(golden(text, installed("dep", files))).toBe(text);
  });
});

describe("a re-export", () => {
  test.each([
    [STAR, "dep"],
    ['export type * from "./pot.js";', "dep/pot"],
    ['export type { Pot } from "./pot.js";', "dep/pot"],
    ['export * as all from "./pot.js";', "dep/pot"],
  ])("moves only to a module that exports the value too: %s", (index, expected) => {
    const dep = installed("dep", { ".": index, "./pot": POT });
    expect(golden('export { Pot } from "dep/pot";', dep)).toBe(`export { Pot } from "${expected}";`);
  });

  test("gains no value", () => {
    const dep = installed("dep", { ".": STAR, "pot.d.ts": POT, "./types": 'export type { Pot } from "./pot.js";' });
    expect(golden('export { Pot } from "dep/types";', dep)).toBe('export { Pot } from "dep/types";');
  });

  test("through a star in a namespace is named like any other", () => {
    const files = { ...installed("dep", { ".": STAR, "./pot": POT }), "inner.d.ts": 'export * from "dep/pot";' };
    expect(golden('export * as inner from "./inner.js";', files)).toContain('from "dep";');
  });
});

describe("a UMD global", () => {
  const types = "export = Ui;\nexport as namespace Ui;\ndeclare namespace Ui { interface Node {} function h(): Node }";
  const files = {
    "node_modules/@types/ui/package.json": { name: "@types/ui" },
    "node_modules/@types/ui/index.d.ts": types,
  };
  const manifest = { peerDependencies: { ui: "1" } };

  test.each(["", 'import "ui";', 'import Ui from "ui";', 'import * as Ui from "ui";'])(
    "is an import after `%s`",
    (line) => {
      expect(golden(`${line} export type T = Ui.Node;`, files, manifest)).toBe(
        'import { Node } from "ui"; export type T = Node;',
      );
    },
  );

  test("as a whole is its module", () => {
    const text = (type: string) => `import "ui"; export type T = typeof ${type};`;
    expect(golden(text("Ui"), files, manifest)).toBe(golden(text('import("ui")'), files, manifest));
  });
});

test.each([
  ["is not installed", {}],
  ["has a copy with other exports", installed("dep", { ".": "export {};", "./pot": POT })],
])("diff finds nothing when one side's dependency %s", async (_, files) => {
  const one = project(potFrom("dep/pot"), installed("dep", { ".": STAR, "./pot": POT }));
  const other = project(potFrom("dep/pot"), files);
  expect(await diff({ old: one, new: other })).toMatchObject({ bump: "none" });
  expect(await diff({ old: other, new: one })).toMatchObject({ bump: "none" });
});

describe("stored goldens", () => {
  test("pass after an update that exports the type from the main entry too", async () => {
    const cwd = project(potFrom("dep/pot"), installed("dep", { ".": "export {};", "./pot": POT }));
    await update({ cwd });
    write(cwd, installed("dep", { ".": STAR, "./pot": POT }));
    expect(await check({ cwd })).toMatchObject({ ok: true });
    expect(await update({ cwd })).toMatchObject({ bump: "none" });
    expect(read(cwd, "golden/index.d.ts")).toContain('from "dep";');
  });

  test("pass after an update that re-exports the type of another package", async () => {
    const dep = (index: string) => installed("dep", { ".": index }, { dependencies: { clay: "1" } });
    const cwd = project(potFrom("clay"), { ...installed("clay", { ".": POT }), ...dep("export {};") });
    await update({ cwd });
    write(cwd, dep('export * from "clay";'));
    expect(await check({ cwd })).toMatchObject({ ok: true });
  });

  test("fail when the package of their old spelling gets another major", async () => {
    const dep = installed("dep", { ".": 'export * from "clay";' }, { dependencies: { clay: "1" } });
    const cwd = project(potFrom("dep"), { ...installed("clay", { ".": POT }), ...dep });
    await update({ cwd });
    const withDependencies = (dependencies: object) =>
      write(cwd, { "package.json": { ...JSON.parse(read(cwd, "package.json")), dependencies } });
    withDependencies({ dep: "1", clay: "1" });
    expect(await check({ cwd })).toMatchObject({ ok: true });
    withDependencies({ dep: "2", clay: "1" });
    expect(await check({ cwd })).toMatchObject({ ok: false });
  });

  test("of format 1 pass with the spelling of the source, and still show an edit", async () => {
    const text = 'import { all } from "dep";\n\nexport type T = all.Pot;\n';
    const cwd = project(text, {
      ...installed("dep", {
        ".": `${STAR} export * as all from "./pot.js";`,
        "pot.d.ts": `${POT} export class Jar {}`,
      }),
      "golden/index.d.ts": `// api-guard golden v1: entry ".". Update with \`api-guard update\`.\n\n${text}`,
    });
    expect(await check({ cwd })).toMatchObject({ ok: true });
    write(cwd, { "index.d.ts": text.replace("Pot", "Jar") });
    expect(await check({ cwd })).toMatchObject({ ok: false });
  });
});
