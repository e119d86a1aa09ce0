import { spawnSync } from "node:child_process";
import { afterEach, expect, jest, test } from "@jest/globals";
import { pendingRelease } from "../../src/policy/release/changesets.js";
import { readPackage } from "../../src/project/package/manifest.js";
import { findWorkspace } from "../../src/project/package/workspace.js";
import { BIN, cli, folder, plainEnv } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { ONE, shipped, TWO, under } from "../support/versions.js";

afterEach(() => void jest.restoreAllMocks());

const changeset = (lines) => `---\n${lines}\n---\nText\n`;
const member = (name, version, more) => under(`packages/${name}`, shipped(name, version, ONE, more));
const root = (more) => ({ "package.json": { private: true, workspaces: ["packages/*"], ...more } });
const pnpm = (versioning) => ({ "pnpm-workspace.yaml": JSON.stringify({ packages: ["packages/*"], versioning }) });
const PEER = member("b", "2.0.0", { peerDependencies: { a: "^1.0.0" } });
const PRERELEASE = member("a", "2.0.0-next.0");
const MAJOR = changeset("a: major");
const LEDGER = "a@1.0.0:\n  dir: packages/a\n  intents: [x]\n";

/** The next versions of a, at 1.0.0, and of b, at 2.0.0. */
async function planned(changesets, files = {}) {
  const members = { ...member("a", "1.0.0"), ...member("b", "2.0.0") };
  const dir = folder({ ...root(), ...members, ...under(".changeset", changesets), ...files });
  const [a, b] = ["a", "b"].map((name) => readPackage(`${dir}/packages/${name}`));
  const workspace = await findWorkspace(a.dir, new Map());
  const releases = await Promise.all([a, b].map((pkg) => pendingRelease({ pkg, workspace })));
  return releases.map((release) => release?.version ?? "-").join(" ");
}

// prettier-ignore
test.each([
  ["the largest bump counts", "1.1.0 -", { "README.md": "# Hi", "e.md": "---\n---\n", "x.md": "\ufeff---\r\n'a': patch\r\n---\r\n\r\n---\r\nb: major\r\n", "y.md": changeset("a: minor\ngone: major") }],
  ["metadata is no package", "1.1.0 -", { "x.md": changeset("a: minor\n_:\n  pr: 12") }],
  ["a fixed group moves from its highest version", "2.1.0 2.1.0", { "config.json": { fixed: [["*"]] }, "x.md": changeset("a: minor") }],
  ["a group leaves out what it negates", "1.1.0 -", { "config.json": { fixed: [["*", "!b"]] }, "x.md": changeset("a: minor") }],
  ["a linked group shares its bump", "2.1.0 2.1.0", { "config.json": { linked: [["a", "b"]] }, "x.md": changeset("a: minor\nb: patch") }],
  ["a linked package without a changeset stays", "3.0.0 -", { "config.json": { linked: [["a", "b"]] }, "x.md": MAJOR }],
  ["an ignored package stays", "- -", { "config.json": { ignore: ["a"], fixed: [["a", "b"]] }, "x.md": MAJOR }],
  ["a dependent gets a patch", "2.0.0 2.0.1", { "x.md": MAJOR }, member("b", "2.0.0", { dependencies: { a: "workspace:^" } })],
  ["a range that the sibling does not meet is not followed", "2.0.0 -", { "x.md": MAJOR }, member("b", "2.0.0", { dependencies: { a: "^0.1.0" } })],
  ["a peer is major in Changesets 2", "2.0.0 3.0.0", { "x.md": MAJOR }, { ...PEER, ...root({ devDependencies: { "@changesets/cli": "^2.29.0" } }) }],
  ["a peer is a patch in Changesets 3", "2.0.0 2.0.1", { "x.md": MAJOR }, { ...PEER, ...root({ devDependencies: { "@changesets/cli": "^3.0.0" } }) }],
  ["prerelease mode gives a prerelease", "2.0.0-next.0 -", { "pre.json": { mode: "pre", tag: "next" }, "x.md": MAJOR }],
  ["what went into a prerelease is used up", "- -", { "pre.json": { mode: "pre", tag: "next", changesets: ["x"] }, "x.md": MAJOR, "pre/y.md": MAJOR }, PRERELEASE],
  ["leaving prerelease mode gives the release", "2.0.0 2.1.0", { "pre.json": { mode: "exit", tag: "next", changesets: ["x"] }, "x.md": MAJOR, "pre/y.md": changeset("b: minor") }, PRERELEASE],
  ["pnpm's ledger is kept for each package", "- 2.1.0", { "ledger.yaml": LEDGER, "x.md": changeset("a: major\nb: minor") }],
  ["a ledger entry may be a list", "- -", { "ledger.yaml": "a@1.0.0: [x]", "x.md": MAJOR }],
  ["a ledger entry outlasts a new name", "- -", { "ledger.yaml": LEDGER.replace("a@", "old@"), "x.md": MAJOR }],
  ["pnpm has fixed groups, and takes folders", "2.1.0 2.1.0", { "x.md": changeset("./packages/a: minor") }, pnpm({ fixed: [["a", "./packages/b"]] })],
  ["a lane gives a prerelease", "2.0.0-beta.0 -", { "x.md": MAJOR }, pnpm({ lanes: { a: "beta" } })],
  ["a lane uses changesets up", "- -", { "ledger.yaml": "a@2.0.0-next.0: [x]", "x.md": MAJOR }, { ...PRERELEASE, ...pnpm({ lanes: { a: "next" } }) }],
  ["leaving a lane gives the release", "2.0.0 -", { "ledger.yaml": "a@2.0.0-next.0: [x]", "x.md": MAJOR }, PRERELEASE],
].map(([title, versions, changesets, files]) => ({ title, versions, changesets, files })))("$title", async ({ versions, changesets, files }) => {
  const complaints = jest.spyOn(console, "error");
  expect(await planned(changesets, files)).toBe(versions);
  expect(complaints).not.toHaveBeenCalled();
});

test("a changeset or ledger that cannot be read is an error", async () => {
  await expect(planned({ "x.md": changeset("a: huge") })).rejects.toThrow("This changeset cannot be read");
  await expect(planned({ "x.md": MAJOR, "ledger.yaml": "- x" })).rejects.toThrow("not a valid YAML mapping");
});

const GATE = `node "${BIN}" diff ../old --check-version`;
function project(scripts) {
  const files = { ...shipped("a", "1.0.1", ONE, { scripts }), ".changeset/x.md": MAJOR };
  return `${folder({ ...under("old", shipped("a", "1.0.0", ONE + TWO)), ...under("new", files) })}/new`;
}

test.each([
  [{ npm_command: "run", npm_lifecycle_event: "api" }, 0],
  [{ npm_command: "pack", npm_lifecycle_event: "prepack" }, 0],
  [{ npm_command: "publish", npm_lifecycle_event: "prepack" }, 1],
  [{ npm_lifecycle_event: "prepublishOnly" }, 1],
  [{ npm_lifecycle_event: "prepublish" }, 1],
])("a pending changeset under %j gives exit %i", (variables, status) => {
  const env = { ...plainEnv(), npm_command: undefined, ...variables };
  const args = [BIN, "diff", "../old", "--check-version"];
  expect(spawnSync(process.execPath, args, { cwd: project({}), env }).status).toBe(status);
});

describeWith(["npm", "POSIX signals (not on Windows)"], () => {
  test("a publish hook is seen through npm run", () => {
    const cwd = project({ prepublishOnly: "npm run api", api: GATE });
    expect(cli(cwd, ["diff", "../old", "--check-version"]).status).toBe(0);
    const args = ["publish", "--dry-run", "--offline", "--update-notifier=false"];
    const { stdout } = spawnSync("npm", args, { cwd, env: plainEnv(), encoding: "utf8" });
    expect(stdout).toContain("a 1.0.1 is too small");
  });
});
