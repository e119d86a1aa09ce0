import { expect, test } from "@jest/globals";
import { update } from "../../src/index.js";
import { refusal } from "../support/outcomes.js";
import { MANIFEST, read, sourcePackage, TSCONFIG } from "../support/project.js";

const CODE = 'import { parse } from "plain";\nexport const value = parse("").first;';
const LENIENT = { "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, strict: false } } };
const PLAIN = { "node_modules/plain/index.js": "", "node_modules/plain/package.json": {}, "src/index.ts": CODE };

test.each([
  ["noImplicitAny is off", LENIENT],
  ["the error is silenced", { "src/index.ts": `// @ts-expect-error\n${CODE}` }],
])("JavaScript without types is any, with a warning, where %s", async (_, more) => {
  const cwd = sourcePackage({ ...PLAIN, ...more });
  const { warnings } = await update({ cwd });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('"plain", which has no types')]);
  expect(read(cwd, "golden/index.d.ts")).toContain("value: any;");
});

test.each([
  ["the project's compiler refuses it", {}],
  ["it is not installed", { ...LENIENT, "node_modules/plain": null }],
  [
    "its types are not installed",
    { ...LENIENT, "package.json": { ...MANIFEST, devDependencies: { "@types/plain": "1" } } },
  ],
])("it is refused where %s", async (_, more) => {
  expect(await refusal(sourcePackage({ ...PLAIN, ...more }))).toMatch(
    /^unresolved src\/index.ts:1 The import of "plain"/,
  );
});
