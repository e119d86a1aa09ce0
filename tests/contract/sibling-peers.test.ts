import { expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { folder, read, write } from "../support/project.js";
import { commit, ONE, shipped, under } from "../support/versions.js";

/** `state` is the plugin's peer range, then `@` and the version of core. */
function workspace(state) {
  const [range, version] = state.split(" @ ");
  return {
    "package.json": { private: true, workspaces: ["core", "plugin"] },
    ...under("core", shipped("core", version, ONE)),
    ...under("plugin", shipped("plugin", "1.0.0", ONE, { peerDependencies: { core: range } })),
  };
}

const rulesOf = ({ changes }) => changes.map(({ rule }) => rule).join();

test.each([
  ["^1.0.0 || ^2.0.0 @ 2.3.0", "^2.0.0 @ 2.3.0", "peer-narrowed", "peer-narrowed"],
  [">=1 @ 2.3.0", "^2.3.0 @ 2.3.0", "peer-narrowed", "peer-narrowed"],
  ["workspace:^1 || ^2 @ 2.3.0", "workspace:^ @ 2.3.0", "peer-narrowed", "peer-narrowed"],
  ["^2.0.0 @ 2.3.0", "^1.0.0 || ^2.0.0 @ 2.3.0", "peer-widened", "peer-widened"],
  ["^1.0.0 @ 1.0.0", "^2.0.0 @ 2.0.0", "", "peer-narrowed"],
  ["1.0.0 @ 1.0.0", "1.0.1 @ 1.0.1", "", ""],
  ["^1.0.0 @ 1.0.0", "^1.0.0 @ 1.1.0", "", ""],
  ["workspace:^ @ 1.0.0", "workspace:^ @ 2.0.0", "", ""],
])("from %s to %s, check finds %j and diff %j", async (before, after, inCheck, inDiff) => {
  const cwd = folder(workspace(before));
  await update({ cwd });
  const checked = await check({ cwd: write(cwd, workspace(after)) });
  expect([checked.ok, rulesOf(checked)]).toEqual([!inCheck, inCheck]);
  expect(rulesOf(await diff({ cwd, old: folder(workspace(before)) }))).toBe(inDiff);
});

test("a golden without the range passes, its commit's package.json fills the gap, and update records it", async () => {
  const cwd = folder(workspace("workspace:^ @ 2.3.0"));
  await update({ cwd });
  commit(cwd, workspace(">=1 @ 2.3.0"));
  expect((await check({ cwd })).ok).toBe(true);
  write(cwd, workspace(">=2 @ 2.3.0"));
  expect(rulesOf(await diff({ cwd, old: "git:HEAD" }))).toBe("peer-narrowed");
  await update({ cwd });
  expect(read(cwd, "plugin/golden/index.d.ts")).toContain("// peer: core >=2\n");
});
