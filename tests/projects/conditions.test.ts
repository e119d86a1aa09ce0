import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { goldenText, sources } from "../support/outcomes.js";
import { MANIFEST, sourcePackage } from "../support/project.js";

const PLATFORMS = { "src/node.ts": "export const kind = 1;", "src/web.ts": "export const kind = 2;" };

test("without a default, Node's build stands for one in whichever order the conditions are", async () => {
  const exports = { browser: "./dist/web.js", node: "./dist/node.js" };
  const dir = sourcePackage({ "package.json": { ...MANIFEST, exports }, ...PLATFORMS });
  expect(await sources(dir)).toEqual({ ".": "src/node.ts", ". browser": "src/web.ts" });
});

test("the order of subpaths does not decide the order in which globals merge", async () => {
  const overload = (type: string) => `declare global { interface Api { run(a: ${type}): void } }`;
  const flatten = (names: string[]) =>
    goldenText(
      sourcePackage({
        "package.json": {
          ...MANIFEST,
          exports: Object.fromEntries(names.map((one) => [`./${one}`, `./dist/${one}.js`])),
        },
        "src/a.ts": 'import "./x.js"; import "./y.js"; export const a = 1;',
        "src/b.ts": 'import "./y.js"; import "./x.js"; export const b = 1;',
        "src/x.ts": overload("string"),
        "src/y.ts": overload("number"),
      }),
    );
  expect(await flatten(["b", "a"])).toBe(await flatten(["a", "b"]));
});

test("an import that another condition leads elsewhere gets a warning, unless that is its source", async () => {
  const imports = {
    "#platform": { node: "./dist/node.js", default: "./dist/web.js" },
    "#web": { source: "./src/web.ts", default: "./dist/web.js" },
  };
  const cwd = sourcePackage({
    "package.json": { ...MANIFEST, imports },
    "src/index.ts": 'export * from "#platform"; export * as web from "#web";',
    ...PLATFORMS,
  });
  const { warnings } = await update({ cwd });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/"#platform", whose module for "node"/),
  ]);
});

test.each([
  ["the source field", { source: "src/index.ts", exports: { import: "./dist/index.js", require: "./dist/index.cjs" } }],
  [
    "one source condition",
    { exports: { source: "./src/index.ts", import: "./dist/index.js", require: "./dist/index.cjs" } },
  ],
  [
    "a source condition for each format",
    {
      exports: {
        import: { source: "./src/index.ts", default: "./dist/a.js" },
        require: { source: "./src/index.cts", default: "./dist/b.cjs" },
      },
    },
  ],
])("the require build is read from a source of its own, beside %s", async (_, manifest) => {
  const files = { "package.json": { ...MANIFEST, ...manifest }, "src/index.ts": "export const kind = 1;" };
  expect(await sources(sourcePackage({ ...files, "src/index.cts": "export const kind = 2;" }))).toEqual({
    ".": "src/index.ts",
    ". require": "src/index.cts",
  });
});

test.each([
  [1, { browser: "./dist/index.browser.js", default: "./dist/index.js" }],
  [1, { import: "./dist-web/index.js", require: "./dist-node/index.cjs" }],
  [0, { import: "./dist/esm/index.js", require: "./dist/cjs/pkg.production.min.cjs" }],
  [0, { types: "./dist/index.d.ts", browser: "./dist/browser.js", default: "./dist/index.js" }],
  [0, { browser: { source: "./src/index.ts", default: "./dist/browser.js" }, default: "./dist/index.js" }],
])("a passing check has %i warnings of one source for %j", async (count, exports) => {
  const cwd = sourcePackage({ "package.json": { ...MANIFEST, exports }, "src/index.ts": "export const a = 1;" });
  await update({ cwd });
  const warning = { message: expect.stringContaining('both are read from "src/index.ts" by a guess') };
  expect(await check({ cwd })).toMatchObject({ ok: true, warnings: Array(count).fill(warning) });
});

test("a source condition below another condition speaks for that one alone", async () => {
  const exports = { browser: { source: "./src/web.ts", default: "./dist/a.js" }, default: "./dist/node.js" };
  const dir = sourcePackage({ "package.json": { ...MANIFEST, exports }, ...PLATFORMS });
  expect(await sources(dir)).toEqual({ ".": "src/node.ts", ". browser": "src/web.ts" });
});
