/** The releases of its dependencies that `diff` installs for a published version or a commit. */
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { update } from "../../src/index.js";
import { folder, readTree, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { commit, ONE, registry, shipped, start, TWO, under } from "../support/versions.js";

const THREE = "export declare function three(): void;\n";
const facade = (name, version, target, range, types = `export * from "${target}";`) =>
  shipped(name, version, types, { dependencies: { [target]: range } });
const installed = (name, version, types) => under(`node_modules/${name}`, shipped(name, version, types));
const IN_NAMESPACE = 'import * as all from "./all.js";\nexport { all };';
const namespaced = {
  ...facade("spaced", "1.0.0", "rope", "^1.0.0", IN_NAMESPACE),
  "all.d.ts": 'export * from "rope";',
};

let npm;
beforeAll(async () => {
  npm = await registry(
    shipped("rope", "1.0.1", ONE),
    shipped("rope", "1.1.0", ONE + TWO),
    shipped("rope", "1.2.0", ONE + TWO + THREE),
    shipped("@acme/mast", "1.0.0", ONE + TWO),
    facade("middle", "1.0.0", "rope", "^1.0.0"),
    facade("middle", "1.1.0", "rope", "^1.1.0"),
    facade("pkg", "1.0.0", "middle", "^1.0.0"),
    facade("pkg", "1.1.0", "middle", "^1.1.0"),
    namespaced,
  );
});
afterAll(() => npm.close());

async function run(cwd, ...args) {
  const { tmp, finished } = start(cwd, ["diff", ...args, "--format", "json"], npm.url);
  const { stdout } = await finished;
  expect(stdout).not.toContain(tmp);
  const result = JSON.parse(stdout);
  expect(result.errors).toEqual([]);
  return result;
}

describeWith(["npm"], () => {
  test("a published side has the lowest release of each range that differs, however deep", async () => {
    const { changes } = await run(folder(), "npm:pkg@1.0.0", "npm:pkg@1.1.0");
    expect(changes).toMatchObject([{ rule: "export-added", path: "two", revision: "npm:rope@1.1.0", line: 2 }]);
  }, 120_000);

  test.each([
    ["1.1.0", ONE + TWO],
    ["1.9.0", ONE + TWO + THREE],
  ])(
    "with the same range, a published side has the installed version (%s) if the registry does",
    async (version, types) => {
      const cwd = folder({ ...namespaced, ...installed("rope", version, types) });
      expect(await run(cwd, "npm:1.0.0")).toMatchObject({ changes: [], warnings: [] });
    },
    120_000,
  );

  test("a workspace member is followed against a published side", async () => {
    const cwd = folder({
      "package.json": { private: true, workspaces: ["*"] },
      ...under("rope", shipped("rope", "2.0.0", ONE)),
      ...under("middle", facade("middle", "1.2.0", "rope", "workspace:^")),
    });
    const { changes } = await run(cwd, "npm:latest", "--filter", "middle");
    expect(changes).toMatchObject([{ rule: "export-removed", path: "two", revision: "npm:rope@1.1.0" }]);
  }, 120_000);

  async function upgraded(name, hasGoldens) {
    const cwd = folder({
      ".gitignore": "node_modules",
      ...facade("pkg", "1.0.0", name, "^1.0.0"),
      ...installed(name, "1.0.0", ONE + TWO),
    });
    if (hasGoldens) await update({ cwd });
    commit(cwd);
    write(cwd, { ...facade("pkg", "1.0.0", name, "^2.0.0"), ...installed(name, "2.0.0", ONE) });
    return cwd;
  }

  test.each([true, false])(
    "a commit gets its own release, outside the project (goldens: %s)",
    async (hasGoldens) => {
      const cwd = await upgraded("@acme/mast", hasGoldens);
      const before = readTree(`${cwd}/node_modules`);
      expect((await run(cwd, "git:HEAD")).changes).toMatchObject([
        { rule: "export-removed", path: "two", revision: "npm:@acme/mast@1.0.0" },
        { rule: "dependency-updated" },
      ]);
      expect(readTree(`${cwd}/node_modules`)).toEqual(before);
    },
    120_000,
  );

  test.each([
    ["unpublished", "the old side lacks unpublished@^1.0.0"],
    ["forbidden", "npm could not list the releases of forbidden"],
  ])(
    "a commit's dependency that is %s may break",
    async (name, reason) => {
      expect(await run(await upgraded(name, true), "git:HEAD")).toMatchObject({
        changes: [{ rule: "dependency-changed", certain: false }],
        warnings: [{ message: expect.stringContaining(reason) }],
      });
    },
    120_000,
  );
});
