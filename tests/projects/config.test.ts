import { expect, test } from "@jest/globals";
import { FULL_SCHEMA } from "../../src/policy/schema.js";
import { CONFIG_SCHEMA } from "../../src/project/package/schema.js";
import { goldenText, refusal, sources } from "../support/outcomes.js";
import { MANIFEST, read, readTree, ROOT, sourcePackage } from "../support/project.js";

const SOURCES = {
  "src/index.ts": "export const main = 1;",
  "src/other.ts": "export const other = 1;",
  "src/plugins/a.ts": "export const a = 1;",
  "src/plugins/b.ts": "export const b = 1;",
};

test("the shipped schema is the one that the code validates with (npm run schema rewrites it)", () => {
  expect(JSON.parse(read(ROOT, "schema.json"))).toEqual(FULL_SCHEMA);
  const { files, exports } = JSON.parse(read(ROOT, "package.json"));
  expect(files).toContain("schema.json");
  expect(exports["./schema.json"]).toBe("./schema.json");
});

test("every setting is documented", () => {
  const page = read(ROOT, "docs/reference/configuration.md");
  const keys = Object.keys(CONFIG_SCHEMA.properties!).filter((key) => key !== "$schema");
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});

test("entries are added, remapped and dropped", async () => {
  const exports = { ...MANIFEST.exports, "./internal/one": "./dist/gone.js", "./internal/two": "./dist/gone.js" };
  const entries = {
    ".": "src\\other.ts",
    "./internal/*": null,
    "./plugins/*": "src/plugins/*.ts",
    "./plugins/b": null,
  };
  const dir = sourcePackage({ ...SOURCES, "package.json": { ...MANIFEST, exports }, "api-guard.json": { entries } });
  expect(await sources(dir)).toEqual({ ".": "src/other.ts", "./plugins/a": "src/plugins/a.ts" });
});

test("package.json holds settings too, and options win over them", async () => {
  const settings = { goldenDir: "api", entries: { ".": "src/other.ts", "./a": "src/plugins/a.ts" } };
  const dir = sourcePackage({ ...SOURCES, "package.json": { ...MANIFEST, "api-guard": settings } });
  expect(await sources(dir, { entries: { ".": "src/index.ts" } })).toEqual({
    ".": "src/index.ts",
    "./a": "src/plugins/a.ts",
  });
  expect(Object.keys(readTree(`${dir}/api`))).toEqual(["a.d.ts", "index.d.ts"]);
});

test("a named config replaces the usual one, may have comments, and its tsconfig is relative to it", async () => {
  const dir = sourcePackage({
    "src/index.ts": "export let maybe = Math.random() > 0.5 ? 1 : null;",
    "api-guard.json": { entries: { ".": "nowhere.ts" } },
    "ci/guard.json": '// For CI\n{ "$schema": "x", "tsconfig": "loose.json", }',
    "ci/loose.json": { compilerOptions: { strict: false }, include: ["../src"] },
  });
  expect(await goldenText(dir, { config: "ci/guard.json" })).toContain("maybe: number;");
});

test.each([
  ['{\n"goldenDri": "a"}', /^config api-guard.json:2 "goldenDri" is not a setting. Did you mean "goldenDir"\?/],
  ['{\n\n"from": "sorce"}', /^config api-guard.json:3 .*Did you mean "source"\?/],
  ['{"goldenDir": 1}', /^config api-guard.json:1 "goldenDir" must be of type string, and is number/],
  ['{"goldenDir": ""}', /text that is not empty/],
  ['{"goldenDir": ".."}', /cannot hold the package itself/],
  ['{"goldenDir": "src"}', /^config src\/index.ts This entry point is inside the golden folder/],
  ['{"entries": {\n"utils": "a.ts"}}', /^config api-guard.json:2 "utils" is not allowed .*starts with "\.\/"/],
  ['{"entries": {".": "src/none.ts"}}', /^entry .*"src\/none.ts", which is no source or declaration file/],
  ['{"tsconfig": "none.json"}', /^config none.json There is no such tsconfig/],
  ['{\n"from" "types"}', /^config api-guard.json:2 This is not valid JSON \(colon expected\)/],
  ["[]", /must hold a JSON object/],
])("the config %j is refused", async (config, expected) => {
  expect(await refusal(sourcePackage({ ...SOURCES, "api-guard.json": config }))).toMatch(expected);
});

test("settings in two places, or a named config that is missing, are refused", async () => {
  const dir = sourcePackage({ "package.json": { ...MANIFEST, "api-guard": {} }, "api-guard.json": {} });
  expect(await refusal(dir)).toMatch(/Keep the settings in one of the two/);
  expect(await refusal(dir, { config: "none.json" })).toMatch(/^config none.json There is no such config file/);
});
