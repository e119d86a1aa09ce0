/** The dependencies that the API exposes, in goldens and between two folders. */
import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { majorsOf } from "../../src/read/contract/ranges.js";
import { folder, read, write } from "../support/project.js";
import { ONE, shipped, TWO, under } from "../support/versions.js";

const KNOT = "export interface Knot { tight: boolean }\n";
const USES_KNOT = 'import type { Knot } from "rope";\nexport declare function tie(knot: Knot): void;\n';
const FACADE = 'export * from "rope";\n';

const installed = (name, version, types, more = {}) =>
  under(`node_modules/${name}`, shipped(name, version, types, more));
const pkg = (fields, types = USES_KNOT) => shipped("pkg", "1.0.0", types, fields);
const needs = (rope) => ({ dependencies: { rope } });
const ROPE = installed("rope", "1.2.0", KNOT);
const UNTYPED_ROPE = {
  "node_modules/rope/package.json": { name: "rope", version: "1.2.0" },
  "node_modules/rope/index.js": "",
  ...installed("@types/rope", "1.0.0", KNOT),
};
const summary = ({ changes }) =>
  changes.map(({ rule, path, bump, certain }) => `${rule} ${path} ${bump}${certain ? "" : "?"}`);

async function checkAfter(files, edit) {
  const cwd = folder(files);
  await update({ cwd });
  write(cwd, edit);
  const result = await check({ cwd });
  expect(result.errors).toEqual([]);
  return result;
}

async function between(oldFiles, newFiles) {
  const cwd = folder({ ...under("old", oldFiles), ...under("new", newFiles) });
  const result = await diff({ cwd, old: "old", new: "new" });
  expect(result.errors).toEqual([]);
  return result;
}

test.each([
  ["^1.2.0", "1"],
  ["10.0.0", "10"],
  ["~0.3.1", "0.3"],
  ["^0.10.0", "0.10"],
  ["0.0.4", "0.0"],
  ["^2.0.0-rc.1", "2"],
  ["2.0.0-rc.1", "2"],
  ["^1.5 || ~2.1", "1 || 2"],
  [">=2.1", ">=2"],
  ["*", "*"],
  ["next", undefined],
])("the majors of %s are %s", (range, majors) => expect(majorsOf(range)).toBe(majors));

describe("check", () => {
  test("the golden lists what the API imports, and how consumers get it", async () => {
    const types = ["rope", "mast", "@acme/flag/sub", "node:fs"].map((name) => `export * from "${name}";`).join("\n");
    const dependencies = { rope: "^0.3.1", "@types/rope": "^1.1.0", "@types/node": "^20.1.0", unused: "1" };
    const cwd = folder(pkg({ dependencies, peerDependencies: { mast: "4" } }, types));
    await update({ cwd });
    expect(
      read(cwd, "golden/index.d.ts")
        .match(/(?<=exposes: ).*/g)
        .sort(),
    ).toEqual(["@acme/flag (not a dependency)", "@types/node 20", "@types/rope 1", "mast (peer)", "rope 0.3"]);
  });

  test.each([
    ["an update within the major", { dependencies: { rope: "1.9.0", other: "1" } }],
    ["a major of a dependency that is not exposed", { dependencies: { rope: "^1.2.0", other: "2" } }],
    ["typings for the package's own tests", { ...needs("^1.2.0"), devDependencies: { "@types/rope": "1" } }],
  ])("%s passes", async (_, fields) => {
    const files = { ...ROPE, ...pkg({ dependencies: { rope: "^1.2.0", other: "1" } }) };
    expect((await checkAfter(files, pkg(fields))).ok).toBe(true);
  });

  test("a major release of a workspace member passes", async () => {
    const release = (version) => ({
      ...under("rope", shipped("rope", version, KNOT)),
      ...under("pkg", pkg(needs(`^${version}`))),
    });
    const files = { "package.json": { private: true, workspaces: ["*"] }, ...release("1.0.0") };
    expect((await checkAfter(files, release("2.0.0"))).ok).toBe(true);
  });

  const optionalPeer = { peerDependencies: { rope: "1" }, peerDependenciesMeta: { rope: { optional: true } } };
  const peer = (rope) => ({ peerDependencies: { rope } });
  test.each([
    [needs("^1.2.0"), needs("^2.0.0"), "dependency-changed dependencies.rope major?"],
    [needs("^0.3.0"), needs("^0.4.0"), "dependency-changed dependencies.rope major?"],
    [needs("1"), needs("github:acme/rope"), "dependency-changed dependencies.rope major?"],
    [needs("1"), { devDependencies: { rope: "1" } }, "dependency-dropped dependencies.rope major"],
    [needs("1"), optionalPeer, "dependency-dropped dependencies.rope major"],
    [peer("1"), {}, "dependency-dropped dependencies.rope major"],
    [{}, needs("1"), "dependency-added dependencies.rope minor"],
    [needs("1"), peer("1"), "peer-narrowed peerDependencies.rope major"],
    [peer("1"), peer("2"), "peer-narrowed peerDependencies.rope major"],
    [peer("1"), optionalPeer, "peer-widened peerDependencies.rope minor"],
    [peer("^1.2.0"), needs("^1.3.0"), "peer-widened peerDependencies.rope minor"],
    [peer("1"), needs("2"), "dependency-changed dependencies.rope major?"],
  ])("%j to %j is one finding", async (oldFields, newFields, finding) => {
    const result = await checkAfter({ ...ROPE, ...pkg(oldFields) }, pkg(newFields));
    expect(summary(result)).toEqual([finding]);
    expect(result.changes[0].file).toBe("package.json");
  });

  test("a dependency that goes together with its use is not dropped", async () => {
    const files = { ...ROPE, ...pkg(needs("1"), USES_KNOT + ONE) };
    expect(summary(await checkAfter(files, pkg({}, ONE)))).toEqual(["export-removed tie major"]);
  });

  const both = { dependencies: { rope: "1", "@types/rope": "1" } };
  test.each([
    ["has none", UNTYPED_ROPE, "dependency-dropped dependencies.@types/rope major"],
    ["ships its own", ROPE, "dependency-updated dependencies.@types/rope patch"],
  ])("losing the typings of a package that %s", async (_, modules, finding) => {
    expect(summary(await checkAfter({ ...modules, ...pkg(both) }, pkg(needs("1"))))).toEqual([finding]);
  });

  test("Node's typings are dropped only while the API needs them", async () => {
    const types = 'export { Readable } from "stream";\n';
    const files = pkg({ dependencies: { "@types/node": "20" } }, types + ONE);
    expect(summary(await checkAfter(files, pkg({}, types + ONE)))).toEqual([
      "dependency-dropped dependencies.@types/node major",
    ]);
    expect(summary(await checkAfter(files, pkg({}, ONE)))).toEqual(["export-removed Readable major"]);
  });
});

describe("diff", () => {
  const withRope = (version, rope, types, more = {}) => ({
    ...pkg(needs(`^${version}`), types),
    ...installed("rope", version, rope, more),
  });

  test("a major that leaves the used types alone is a patch", async () => {
    const result = await between(withRope("1.0.0", KNOT + ONE, USES_KNOT), withRope("2.0.0", KNOT, USES_KNOT));
    expect(summary(result)).toEqual(["dependency-updated dependencies.rope patch"]);
  });

  test("a change to a used type is found in the dependency's file, although the goldens are equal", async () => {
    const stricter = "export interface Knot { tight: boolean; loops: number }";
    const result = await between(withRope("1.0.0", KNOT, USES_KNOT), withRope("1.1.0", stricter, USES_KNOT));
    expect(result.changes).toMatchObject([{ bump: "major", file: "new/node_modules/rope/index.d.ts", line: 1 }]);
  });

  test("what is installed does not count where the ranges are the same", async () => {
    const newFiles = { ...withRope("1.0.0", ONE, FACADE), ...installed("rope", "1.5.0", TWO) };
    expect(await between(withRope("1.0.0", ONE, FACADE), newFiles)).toMatchObject({ changes: [], warnings: [] });
  });

  test("a facade is followed through the facades behind it", async () => {
    const side = (version, types) => ({
      ...withRope(version, 'export * from "fibre";', FACADE, { dependencies: { fibre: version } }),
      ...installed("fibre", version, types),
    });
    expect(summary(await between(side("1.0.0", ONE + TWO), side("1.1.0", ONE)))).toEqual(["export-removed two major"]);
  });

  test("goldens alone have no copy of their own, so a major may break", async () => {
    const cwd = folder({
      ...under("old", withRope("1.0.0", KNOT, USES_KNOT)),
      ...under("new", withRope("2.0.0", KNOT, USES_KNOT)),
    });
    await update({ cwd: `${cwd}/old` });
    expect(summary(await diff({ cwd, old: "old/golden", new: "new" }))).toEqual([
      "dependency-changed dependencies.rope major?",
    ]);
  });

  test("a package that is read from source follows its dependency too", async () => {
    const side = (version, types) => ({
      "package.json": { name: "pkg", type: "module", types: "dist/index.d.ts", ...needs(version) },
      "src/index.ts": 'import { make } from "rope";\nexport const knot = make();',
      ...installed("rope", version, `${types}export declare function make(): Knot;`),
    });
    const result = await between(side("1.0.0", KNOT), side("1.1.0", "export interface Knot { loops: number }\n"));
    expect(summary(result)).toContain("member-removed Knot.tight major");
  });

  test("typings are followed too", async () => {
    const side = (version, types) => ({
      ...pkg({ dependencies: { "@types/rope": version } }, FACADE),
      ...installed("@types/rope", version, types),
    });
    expect(summary(await between(side("1.0.0", ONE), side("1.1.0", ONE + TWO)))).toEqual(["export-added two minor"]);
  });

  test.each([
    ["is not the version asked for", installed("rope", "1.0.0", KNOT), "the new side lacks rope@^2.0.0"],
    ["has a syntax error", installed("rope", "2.0.0", `${KNOT}\nexport interface {`), "they cannot be read"],
    [
      "is an ambient module",
      installed("rope", "2.0.0", 'declare module "rope" { interface Knot {} }'),
      "that are modules",
    ],
  ])("a dependency that %s may break, and the others are still compared", async (_, rope, reason) => {
    const side = (version, mast) => ({
      ...pkg({ dependencies: { rope: `^${version}`, mast: version } }, `${USES_KNOT}export * from "mast";`),
      ...installed("rope", version, KNOT),
      ...installed("mast", version, mast),
    });
    const result = await between(side("1.0.0", ONE + TWO), { ...side("2.0.0", ONE), ...rope });
    expect(summary(result).sort()).toEqual([
      "dependency-changed dependencies.rope major?",
      "dependency-updated dependencies.mast patch",
      "export-removed two major",
    ]);
    expect(result.warnings.map(({ message }) => message).join()).toContain(reason);
  });
});
