import { expect, test } from "@jest/globals";
import { bundle, check, update } from "../../src/index.js";
import { sources } from "../support/outcomes.js";
import { MANIFEST, read, readTree, sourcePackage, write } from "../support/project.js";

const HOME = "export function home(): void {}";
const BOTH = `${HOME}\nexport function temp(): void {}`;

function tshy(files: object, browser = "esm/browser") {
  const targetsOf = (name: string) => ({
    import: { browser: `./dist/${browser}/${name}.js`, default: `./dist/esm/${name}.js` },
    require: `./dist/commonjs/${name}.js`,
  });
  const exports = { ".": targetsOf("index"), "./env": targetsOf("env") };
  return sourcePackage({
    "package.json": { ...MANIFEST, exports, scripts: { prepare: "tshy" }, tshy: { esmDialects: ["browser"] } },
    "src/index.ts": 'export * from "./env.js";',
    "src/env.ts": BOTH,
    ...files,
  });
}

test("a dialect with the same API adds nothing to the goldens, and its break is seen", async () => {
  const [plain, cwd] = [tshy({}), tshy({ "src/env-cjs.cts": BOTH })];
  for (const dir of [plain, cwd]) expect((await update({ cwd: dir })).warnings).toEqual([]);
  expect(readTree(`${cwd}/golden`)).toEqual(readTree(`${plain}/golden`));
  const { bump, changes } = await check({ cwd: write(cwd, { "src/env-cjs.cts": HOME }) });
  expect(bump).toBe("major");
  expect(changes.filter(({ conditions }) => !conditions.includes("require"))).toEqual([]);
});

test.each([
  ["esm/browser", "src/env-browser.ts"],
  ["browser", "src/env-browser.mts"],
])("the dialect in dist/%s is read and bundled from %s, also through the package's own name", async (folder, file) => {
  const cwd = tshy({ [file]: HOME, "src/index.ts": 'export * from "pkg/env";' }, folder);
  expect(await sources(cwd)).toMatchObject({ "./env": "src/env.ts", "./env browser": file });
  await bundle({ cwd });
  expect(read(cwd, "dist/esm/index.d.ts")).toContain("temp");
  expect(read(cwd, `dist/${folder}/index.d.ts`)).toContain("home");
  expect(read(cwd, `dist/${folder}/index.d.ts`)).not.toContain("temp");
});
