import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { folder, MANIFEST, read, sourcePackage, TSCONFIG, typesPackage, write } from "../support/project.js";

const RETRY = "export interface Options { tries?: number }";
const SEND = 'import type { Options } from "retry";\nexport function send(options: Options): void {}';
const SHIPPED = 'import type { Options } from "retry";\nexport declare function send(options: Options): void;';
const TSDOWN = { scripts: { build: "tsdown" } };

const installed = (name, types, fields = {}, dir = `node_modules/${name}`) => ({
  [`${dir}/package.json`]: { name, version: "1.0.0", types: "index.d.ts", ...fields },
  [`${dir}/index.d.ts`]: types,
});
const manifest = (fields) => ({ ...MANIFEST, devDependencies: { retry: "^1.0.0" }, ...fields });
const project = (fields, files = {}) =>
  sourcePackage({ "package.json": manifest(fields), "src/index.ts": SEND, ...installed("retry", RETRY), ...files });
const inline = (...names) => ({ "api-guard": { inline: names } });
const build = (script, devDependencies = {}) => ({ scripts: { build: script }, devDependencies });

async function flattened(cwd) {
  const { warnings } = await update({ cwd });
  const golden = read(cwd, "golden/index.d.ts");
  return { body: golden.replace(/^\/\/ .*\n/gm, ""), warnings };
}

describe("the default", () => {
  const extractor = (...bundledPackages) => ({ bundledPackages });
  const config = (tool, value) => ({ [`${tool}.config.ts`]: `export default ${value}` });
  const [KEEPS, RSLIB] = ['{ external: ["retry"] }', build("rslib build", { retry: "1" })];
  const declared = { devDependencies: { retry: "1" } };
  test.each([
    [true, build("tsdown"), {}],
    [true, build("tsdown", { tsdown: "^0.21.0" }), {}],
    [false, build("tsdown", { tsdown: "^0.9.0" }), {}],
    [true, build("tsdown", { tsdown: "^0.9.0" }), { "tsdown.config.ts": "export default { dts: { resolve: true } }" }],
    [false, build("tsdown"), { "tsdown.config.ts": 'export default { external: ["retry"] }' }],
    [true, build("tsdown"), { "tsdown.config.ts": 'export default { external: ["other"] } // external: [/x/]' }],
    [false, build("tsdown"), { "tsdown.config.ts": "export default { external: [/^re/] }" }],
    [false, build("tsdown"), { "tsdown.config.ts": "export default { external, dts: true }" }],
    [false, build("tsdown && tsc --emitDeclarationOnly"), {}],
    [false, build("tsdown --external retry"), {}],
    [true, build("rm -rf dist && unbuild"), {}],
    [false, build("unbuild"), { "build.config.ts": 'export default { entries: [{ builder: "mkdist" }] }' }],
    [true, build("obuild", { obuild: "^0.4.27" }), {}],
    [true, build("pkgroll"), {}],
    [false, build("tsup --dts"), {}],
    [true, build("tsup --dts-resolve"), {}],
    [false, build("bunchee"), {}],
    [true, build("bunchee --dts-bundle"), {}],
    [false, build("rollup -c"), {}],
    [true, { scripts: { build: "npm run dist", dist: "tsdown" } }, {}],
    [true, { scripts: { build: "run-s dist:*", "dist:js": 'concurrently "tsdown" "echo"' } }, {}],
    [false, build("tsdown -c lib.ts"), { "lib.ts": 'export default { deps: { neverBundle: ["retry"] } }' }],
    [true, build("tsdown -c lib.ts"), { "lib.ts": "export default {}", ...config("tsdown", KEEPS) }],
    [true, build("tsdown"), config("tsdown", '[{ dts: false, external: ["retry"] }, { dts: true }]')],
    [false, build("tsdown"), config("tsdown", `importedHelper(${KEEPS})`)],
    [false, build("tsdown"), config("tsdown", `{ ...(process.env.CI ? ${KEEPS} : {}) }`)],
    [true, build("tsup"), config("tsup", '{ dts: { resolve: ["retry"] } }')],
    [false, build("tsup"), config("tsup", '{ dts: { resolve: ["other"] } }')],
    [true, build("tsup"), config("tsup", "({ watch }) => ({ dts: !watch && { resolve: true } })")],
    [true, RSLIB, config("rslib", "{ lib: [{ dts: { bundle: true } }] }")],
    [false, RSLIB, config("rslib", "{ lib: [{ dts: true }] }")],
    [false, RSLIB, config("rslib", "{ lib: [{ dts: { bundle: { bundledPackages: [] } } }] }")],
    [false, RSLIB, config("rslib", '{ lib: [{ dts: { bundle: true } }], output: { externals: { retry: "R" } } }')],
    [false, { ...TSDOWN, ...inline() }, {}],
    [true, declared, { "api-extractor.json": extractor("retry") }],
    [true, declared, { "config/api-extractor.json": extractor("re{try,do}") }],
    [false, build("tsc"), { "api-extractor.json": extractor("re*") }],
    [true, declared, { "api-extractor.json": { extends: "./base.json" }, "base.json": extractor("retry") }],
    [true, declared, { "api-extractor.json": { extends: "rig/a.json" }, "node_modules/rig/a.json": extractor("re*") }],
    [false, declared, { "api-extractor.json": { extends: "./b.json", ...extractor() }, "b.json": extractor("retry") }],
    [false, declared, { "api-extractor.json": { extends: "./api-extractor.json" } }],
  ])("inlines: %s, with %j and %j", async (isInlined, fields, files) => {
    const { body, warnings } = await flattened(project(fields, files));
    expect(body).toContain(isInlined ? "tries?: number" : 'from "retry"');
    expect(warnings).toHaveLength(isInlined ? 0 : 1);
  });

  test.each(["dependencies", "peerDependencies", "optionalDependencies"])("leaves %s alone", async (field) => {
    const { body, warnings } = await flattened(project({ ...TSDOWN, [field]: { retry: "1" } }));
    expect(body).toContain('from "retry"');
    expect(warnings).toEqual([]);
  });

  test("does not apply to built declarations", async () => {
    const cwd = write(project(TSDOWN), { src: null, "dist/index.d.ts": SHIPPED });
    const { body, warnings } = await flattened(cwd);
    expect(body).toContain('from "retry"');
    expect(warnings).toHaveLength(1);
  });

  test("gives the golden of the bundle", async () => {
    const bundle =
      "interface Options { tries?: number }\ndeclare function send(options: Options): void;\nexport { send };";
    const built = await flattened(typesPackage({ "index.d.ts": bundle }));
    expect((await flattened(project(TSDOWN))).body).toBe(built.body);
  });
});

describe("an inlined package", () => {
  test("fails check when its types change", async () => {
    const cwd = project(inline("re*"));
    await update({ cwd });
    const result = await check({ cwd: write(cwd, installed("retry", "export interface Options { tries: number }")) });
    expect(result).toMatchObject({ ok: false, bump: "major" });
  });

  test.each([
    ["export *", { "src/index.ts": 'export * from "retry";' }],
    ["export * as", { "src/index.ts": 'export * as retry from "retry";' }],
    [
      "an inferred type",
      {
        "src/index.ts": 'import { make } from "retry";\nexport const made = make();',
        ...installed("retry", `${RETRY}\nexport function make(): Options;`),
      },
    ],
    [
      "export =",
      installed(
        "retry",
        "declare function r(): void;\ndeclare namespace r { interface Options { tries?: number } }\nexport = r;",
      ),
    ],
    ["a subpath", { "src/index.ts": SEND.replace('"retry"', '"retry/sub.js"'), "node_modules/retry/sub.d.ts": RETRY }],
    [
      "@types",
      { "node_modules/retry/index.d.ts": null, "node_modules/retry/index.js": "", ...installed("@types/retry", RETRY) },
    ],
    [
      "its own #imports",
      {
        ...installed("retry", 'export * from "#o";', { imports: { "#o": "./o.js" } }),
        "node_modules/retry/o.d.ts": RETRY,
      },
    ],
    [
      "its globals",
      installed(
        "retry",
        "declare global { interface Tries { tries?: number } }\nexport interface Options extends Tries {}",
      ),
    ],
    [
      "an augmentation of it",
      {
        "src/index.ts": `${SEND}\ndeclare module "retry" { interface Options { tries?: number } }`,
        ...installed("retry", "export interface Options {}"),
      },
    ],
  ])("is followed through %s", async (_, files) => {
    const cwd = project(inline("retry"), files);
    const { body, warnings } = await flattened(cwd);
    expect(body).toContain("tries?: number");
    expect(body).not.toMatch(/"retry|#o/);
    expect(warnings).toEqual([]);
    expect((await check({ cwd })).ok).toBe(true);
  });

  test("is followed through a #name that stands for it", async () => {
    const files = { "src/index.ts": SEND.replace('"retry"', '"#retry"') };
    const { body } = await flattened(project({ ...inline("retry"), imports: { "#retry": "retry" } }, files));
    expect(body).toContain("tries?: number");
  });

  const WAITS = 'import type { Delay } from "delay";\nexport interface Options { delay: Delay }';
  const DELAY = "export interface Delay { ms: number }";
  test("keeps its import of a third package, with a warning, unless the bundler inlines that too", async () => {
    const files = { ...installed("retry", WAITS), ...installed("delay", DELAY) };
    const listed = await flattened(project(inline("retry"), files));
    expect(listed.body).toContain('from "delay"');
    expect(listed.warnings).toMatchObject([{ message: expect.stringContaining('"delay", which consumers'), line: 1 }]);
    expect((await flattened(project(TSDOWN, files))).body).toContain("ms: number");
    expect((await flattened(project({ ...TSDOWN, dependencies: { delay: "1" } }, files))).body).toContain('"delay"');
  });

  test("gives the same golden in pnpm's layout", async () => {
    const flat = await flattened(project(TSDOWN, { ...installed("retry", WAITS), ...installed("delay", DELAY) }));
    const store = (name) => `node_modules/.pnpm/${name}@1.0.0/node_modules`;
    const cwd = write(project(TSDOWN), {
      "node_modules/retry": null,
      ...installed("retry", WAITS, {}, `${store("retry")}/retry`),
      ...installed("delay", DELAY, {}, `${store("delay")}/delay`),
    });
    fs.symlinkSync(`${cwd}/${store("retry")}/retry`, `${cwd}/node_modules/retry`, "junction");
    fs.symlinkSync(`${cwd}/${store("delay")}/delay`, `${cwd}/${store("retry")}/delay`, "junction");
    expect(await flattened(cwd)).toEqual(flat);
  });

  test.each([{}, { src: null, "dist/index.d.ts": SHIPPED }])("must be installed (%j)", async (files) => {
    const cwd = write(project(inline("retry")), { "node_modules/retry": null, ...files });
    await expect(update({ cwd })).rejects.toMatchObject({ message: expect.stringContaining("to be inlined"), line: 1 });
  });

  test("is compared by diff in each folder's own version", async () => {
    const old = project(TSDOWN);
    const cwd = project(TSDOWN, installed("retry", "export interface Options { tries: number }"));
    expect((await diff({ cwd, old })).bump).toBe("major");
  });
});

describe("goldens that still import it", () => {
  const toFormat1 = (cwd) => {
    const golden = read(cwd, "golden/index.d.ts").replace("golden v2", "golden v1");
    write(cwd, { "golden/index.d.ts": golden.replace(/^(.*\n)(?:\/\/ .*\n)*/, "$1") });
  };
  async function expectMigration(cwd) {
    toFormat1(cwd);
    write(cwd, { "package.json": manifest(TSDOWN) });
    expect((await check({ cwd })).ok).toBe(true);
    expect((await update({ cwd })).bump).toBe("none");
    expect(read(cwd, "golden/index.d.ts")).toContain("tries?: number");
  }

  test("pass in format 1, and are rewritten with no bump", async () => {
    const cwd = project({});
    await update({ cwd });
    await expectMigration(cwd);
  });

  test("pass in format 1 when it is a sibling that is not built", async () => {
    const root = folder({
      "package.json": { private: true, workspaces: ["pkg", "retry"] },
      "pkg/package.json": manifest({}),
      "pkg/tsconfig.json": TSCONFIG,
      "pkg/src/index.ts": SEND,
      "retry/package.json": { ...MANIFEST, name: "retry" },
      "retry/tsconfig.json": TSCONFIG,
      "retry/src/index.ts": RETRY,
    });
    await update({ cwd: `${root}/pkg` });
    await expectMigration(`${root}/pkg`);
  });

  test("still show a change in format 1", async () => {
    const cwd = project({});
    await update({ cwd });
    toFormat1(cwd);
    write(cwd, { "package.json": manifest(TSDOWN), "src/index.ts": SEND.replace("Options)", "Options, n: 1)") });
    expect(await check({ cwd })).toMatchObject({ ok: false, changes: [{ bump: "major" }] });
  });

  test("fail in format 2, since they would never guard its types", async () => {
    const cwd = project({});
    await update({ cwd });
    const result = await check({ cwd: write(cwd, { "package.json": manifest(inline("retry")) }) });
    expect(result.ok).toBe(false);
    expect(result.bump).toMatch(/none|patch/);
  });
});

describe("an import that consumers do not get", () => {
  test("is a warning at its source line, in every update", async () => {
    const cwd = project({}, { "src/index.ts": `const unused = 1;\n\n${SEND}` });
    await update({ cwd });
    const message = expect.stringMatching(/"retry", which consumers do not get.*"inline"/);
    expect((await update({ cwd })).warnings).toMatchObject([{ message, file: "src/index.ts", line: 3 }]);
  });

  test("may be the @types of a dependency, but not those of a peer", async () => {
    const files = { "node_modules/retry/index.d.ts": null, ...installed("@types/retry", RETRY) };
    const { warnings } = await flattened(project({ dependencies: { retry: "1" } }, files));
    expect(warnings).toMatchObject([{ message: expect.stringContaining('"@types/retry"') }]);
    expect((await flattened(project({ peerDependencies: { retry: "1" } }, files))).warnings).toEqual([]);
  });

  test.each([
    ["an optional peer", { peerDependenciesMeta: { retry: { optional: true } } }, {}],
    ["an import outside the API", {}, { "src/index.ts": `${SEND.replace("export ", "")}\nexport const a = 1;` }],
    [
      "declared @types",
      { dependencies: { "@types/retry": "1" } },
      { "node_modules/retry/index.d.ts": null, ...installed("@types/retry", RETRY) },
    ],
    ["a built-in module", {}, { "src/index.ts": SEND.replace('"retry"', '"events"'), ...installed("events", RETRY) }],
  ])("is not %s", async (_, fields, files) => {
    expect((await flattened(project(fields, files))).warnings).toEqual([]);
  });

  test("is not a module that the package declares", async () => {
    const index = `/// <reference path="./retry.d.ts" />\n${SHIPPED}`;
    const cwd = typesPackage({ "index.d.ts": index, "retry.d.ts": `declare module "retry" { ${RETRY} }` });
    expect((await flattened(cwd)).warnings).toEqual([]);
  });
});
