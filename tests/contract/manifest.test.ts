import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { folder, read, ROOT, typesPackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";

const BASE = { name: "@acme/pkg", version: "1.0.0", types: "index.d.ts" };
const TYPES = "export declare function f(): void;";
const peer = (range, optional = false) => ({
  peerDependencies: { mast: range },
  peerDependenciesMeta: { mast: { optional } },
});

async function checkAfter(oldFields, newFields) {
  const cwd = typesPackage({ "index.d.ts": TYPES, "package.json": { ...BASE, ...oldFields } });
  await update({ cwd });
  return check({ cwd: write(cwd, { "package.json": { ...BASE, ...newFields } }) });
}

test.each([
  [{ bin: "a.js" }, {}, "major callers bin-removed bin.pkg"],
  [{ bin: { a: "a.js" } }, { bin: { a: "a.js", b: "b.js" } }, "minor bin-added bin.b"],
  [{}, { engines: { node: ">=20" } }, "major setups engines-narrowed engines.node"],
  [{ engines: { node: "^18 || >=20" } }, { engines: { node: ">=18.1" } }, "major setups engines-narrowed engines.node"],
  [{ engines: { node: ">=20" } }, {}, "minor engines-widened engines.node"],
  [{}, { publishConfig: { engines: { node: ">=20" } } }, "major setups engines-narrowed engines.node"],
  [peer("^4 || ^5"), peer("^5 || ^6"), "major setups peer-narrowed peerDependencies.mast"],
  [peer("^4", true), peer("^4"), "major setups peer-narrowed peerDependencies.mast"],
  [peer("^4"), peer("next"), "major setups peer-narrowed peerDependencies.mast"],
  [{}, peer("*"), "major setups peer-narrowed peerDependencies.mast"],
  [{}, peer("^4", true), "minor peer-added peerDependencies.mast"],
  [peer("^4"), peer("^4", true), "minor peer-widened peerDependencies.mast"],
  [peer("^4"), {}, "minor peer-widened peerDependencies.mast"],
])("from %j to %j is %s", async (oldFields, newFields, expected) => {
  const { ok, changes } = await checkAfter(oldFields, newFields);
  expect(ok).toBe(false);
  expect(changes.map(({ bump, breaks, rule, path }) => [bump, breaks, rule, path].filter(Boolean).join(" "))).toEqual([
    expected,
  ]);
});

test.each([
  [{ bin: "a.js" }, { bin: { pkg: "./bin/b.js" }, version: "2.0.0", description: "new" }],
  [{ engines: { node: ">=20" } }, { engines: { node: ">= 20.0.0", npm: "*" } }],
  [peer("^4 || ^5"), peer(">=4 <6")],
  [peer("^4"), peer("npm:other@^4")],
])("from %j to %j passes", async (oldFields, newFields) => {
  expect(await checkAfter(oldFields, newFields)).toMatchObject({ ok: true, bump: "none" });
});

test("a finding names its line, the consumers that it hits and the way to keep them, and can be accepted", async () => {
  const accept = [{ rule: "engines-narrowed", path: "engines.node", reason: "Node 18 is past its end" }];
  const result = await checkAfter(
    { engines: { node: ">=18" } },
    { engines: { node: ">=20" }, "api-guard": { accept } },
  );
  expect(result).toMatchObject({
    bump: "none",
    changes: [{ file: "package.json", line: 6, accepted: accept[0].reason }],
  });
  expect(result.changes[0].message).toMatch(
    /loses >=18 <20\), which breaks projects on those versions of node\. To keep/,
  );
});

test("odd names stay inside their comment line, and read back", async () => {
  const odd = { bin: { 'a b\n"c\u2028': "a.js" }, peerDependencies: { mast: "github:a/b#c\nexport {}" } };
  const cwd = typesPackage({ "index.d.ts": TYPES, "package.json": { ...BASE, ...odd } });
  await update({ cwd });
  const golden = read(cwd, "golden/index.d.ts");
  expect(golden.split(/[\n\u2028]/).filter((line) => line && !line.startsWith("//"))).toEqual([TYPES]);
  // A formatter's rewrite makes `check` parse the facts.
  write(cwd, { "golden/index.d.ts": golden.replace("f()", "f( )").replaceAll("\n", "\r") });
  expect(await check({ cwd })).toMatchObject({ ok: true });
});

test("a peer's range is looked up in the workspace's catalog", async () => {
  const catalog = (range) => ({ "pnpm-workspace.yaml": `packages: [a]\ncatalogs:\n  peers:\n    mast: "${range}"\n` });
  const cwd = folder({
    ...catalog("^4"),
    "a/index.d.ts": TYPES,
    "a/package.json": { ...BASE, ...peer("catalog:peers") },
  });
  await update({ cwd });
  const { changes } = await check({ cwd: write(cwd, catalog("^5")) });
  expect(changes).toMatchObject([{ rule: "peer-narrowed", old: "^4.0.0", new: "^5.0.0" }]);
});

describeWith(["git"], () => {
  test("`changeset version` for a major leaves check passing", async () => {
    const member = (name, fields) => ({
      [`packages/${name}/package.json`]: { name, version: "1.0.0", types: "index.d.ts", ...fields },
      [`packages/${name}/index.d.ts`]: name === "core" ? "export interface Core { a: 1 }" : 'export * from "core";',
    });
    const cwd = folder({
      "package.json": { name: "root", private: true, workspaces: ["packages/*"] },
      ...member("core", {}),
      ...member("client", { dependencies: { core: "^1.0.0" } }),
      ...member("plugin", { peerDependencies: { core: "^1.0.0" } }),
      ".changeset/config.json": { changelog: false, prettier: false },
      ".changeset/next.md": '---\n"core": major\n---\n\nA new major.\n',
    });
    await update({ cwd });
    execFileSync("git", ["init", "--quiet"], { cwd });
    execFileSync(process.execPath, [path.join(ROOT, "node_modules/@changesets/cli/bin.js"), "version"], { cwd });

    expect(JSON.parse(read(cwd, "packages/client/package.json")).dependencies).toEqual({ core: "^2.0.0" });
    expect(JSON.parse(read(cwd, "packages/plugin/package.json")).peerDependencies).toEqual({ core: "^2.0.0" });
    expect(await check({ cwd })).toMatchObject({ ok: true, bump: "none", errors: [] });
  });
});
