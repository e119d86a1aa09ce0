import { afterAll, expect, test } from "@jest/globals";
import { cli, folder, MANIFEST, read, sourcePackage, typesPackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { commit, ONE, registry, start, TWO } from "../support/versions.js";

const SOURCE = { "src/index.ts": "export function one(): void {}" };

test("a first update says what it wrote", () => {
  expect(cli(sourcePackage(SOURCE), ["update"]).stdout).toMatch(
    /^added +golden\/index\.d\.ts.*\n\nWrote 1 golden \(1 entry\)\.\n$/,
  );
});

test("it keeps its flags in a new config, prints steps for the tools that it finds, and overwrites nothing", () => {
  const tools = { "pnpm-lock.yaml": "", ".github/CODEOWNERS": "", ".changeset/config.json": {} };
  const cwd = sourcePackage({ ...SOURCE, ...tools, "package.json": { ...MANIFEST, private: true } });
  const first = cli(cwd, ["init", "--golden-dir", "api"]);
  expect(first.stdout).toMatch(
    /Wrote api-guard\.json.*private and not built.*- run: pnpm exec api-guard check.*changesets/s,
  );
  expect(cli(cwd, ["check"]).status).toBe(0);
  const [config, golden] = [read(cwd, "api-guard.json"), read(cwd, "api/index.d.ts")];
  const second = cli(write(cwd, { "src/index.ts": "export {};" }), ["init", "--trim", "public"]);
  expect(second).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Kept the existing goldens.*config was left/s),
  });
  expect([read(cwd, "api-guard.json"), read(cwd, "api/index.d.ts")]).toEqual([config, golden]);
});

test("a package that cannot be read gets its error, and no config", () => {
  const cwd = folder({ "package.json": { name: "pkg" } });
  expect(cli(cwd, ["init", "--trim", "public"])).toMatchObject({ status: 2, stdout: "" });
  expect(() => read(cwd, "api-guard.json")).toThrow("ENOENT");
});

test("a root that is imported file by file gets its line of config", () => {
  const cwd = folder({
    "package.json": { name: "pkg", workspaces: ["site"] },
    "site/package.json": { name: "site", main: "index.js" },
    "site/index.js": "",
  });
  expect(cli(cwd, ["init"]).stdout).toMatch(/pkg: package\.json names no entry point.*"\.\/\*\.js": "\*\.ts"/s);
});

describeWith(["git"], () => {
  test("it says when git ignores the goldens", () => {
    const cwd = sourcePackage({ ...SOURCE, "package.json": { ...MANIFEST, private: true } });
    commit(cwd, { ".gitignore": "*.d.ts" });
    expect(cli(cwd, ["init"]).stdout).toContain('Add "!golden/**" to .gitignore');
  });
});

describeWith(["npm"], () => {
  const exports = { ...MANIFEST.exports, "./types": "./dist/types.d.ts" };
  const BUILD = { "dist/index.d.ts": ONE + TWO, "dist/index.js": "export function one() {}\nexport function two() {}" };
  let npm;
  afterAll(() => npm?.close());

  test("it names the exports that only the build has", () => {
    const { stdout } = cli(sourcePackage({ ...SOURCE, ...BUILD }), ["init"]);
    expect(stdout).toMatch(/the build has more.*1 export of "\.": two\n.*"from": "types"/s);
    expect(cli(typesPackage({ "index.d.ts": ONE }), ["init"]).stdout).toContain("have every entry and export");
  });

  test("without a build it goes by the latest release, and offline it says so", async () => {
    npm = await registry({ "package.json": { ...MANIFEST, exports }, ...BUILD, "dist/types.d.ts": "export {};" });
    const run = () => start(sourcePackage({ ...SOURCE, "src/types.ts": "export {};" }), ["init"], npm.url).finished;
    expect((await run()).stdout).toMatch(
      /release 1\.0\.0 has more.*"entries": \{ "\.\/types": "src\/types\.ts" \}.*: two\n/s,
    );
    npm.close();
    expect(await run()).toMatchObject({ status: 0, stdout: expect.stringContaining("could not be read") });
  });
});
