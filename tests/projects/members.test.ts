import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { cli, folder, MANIFEST, read, write } from "../support/project.js";
import { ONE, shipped, under } from "../support/versions.js";

const member = (dir, more = {}) => under(dir, shipped(dir.split("/").at(-1), "1.0.0", ONE, more));
const root = (workspaces, more = {}) => ({ "package.json": { private: true, workspaces, ...more } });
const YARN = { packageManager: "yarn@4.1.0" };
const NESTED = { ...member("p/group", { private: true, workspaces: ["in/*"] }), ...member("p/group/in/c") };
const LIBRARY = {
  ...root(["p/a"], { name: "lib", type: "module", exports: "./dist/index.js" }),
  "src/index.ts": "export const brew = 1;",
};

async function guarded(cwd) {
  const { entries, errors } = await update({ cwd });
  return [...entries, ...errors].map((one) => one.package).join(" ");
}

test.each([
  ["backslashes", root(["p\\a", ".\\p\\b\\"]), "a b"],
  ["a backslash before a star, and in an exclusion", root(["p\\*", "!p\\b"]), "a"],
  ["a leading slash", root(["/p/a"]), "a"],
  ["a double negation", root(["p/a", "!!p/b"]), "a b"],
  ["an exclusion that npm drops", root(["p/*", "!p/b", "p/b"]), "a b"],
  ["an exclusion that Yarn keeps", root(["p/*", "!./p/b", "p/b"], YARN), "a"],
  ["an exclusion that pnpm keeps", { "pnpm-workspace.yaml": "packages: ['!p/b', 'p/*', 'p/b']" }, "a"],
  ["bower_components in pnpm", { "pnpm-workspace.yaml": "packages: ['**']", ...member("bower_components/c") }, "a b"],
  ["members of members in Yarn", { ...root(["p/*"], YARN), ...NESTED }, "a b c"],
  ["Yarn by its settings file", { ...root(["p/*"]), ".yarnrc.yml": "", ...NESTED }, "a b c"],
  ["no members of members in npm", { ...root(["p/*"]), ...NESTED }, "a b"],
  ["a private root whose exports lead to source", LIBRARY, "lib a"],
])("members: %s", async (_, files, expected) => {
  expect(await guarded(folder({ ...member("p/a"), ...member("p/b"), ...files }))).toBe(expected);
});

test("a nested workspace gives the same goldens from each folder", async () => {
  const cwd = folder({
    ...root(["p/*"], YARN),
    ...NESTED,
    "p/a/package.json": { ...MANIFEST, name: "a" },
    "p/a/src/index.ts": "export const id = String();",
    "p/group/api-guard.json": { goldenDir: "api" },
    "p/group/in/c/package.json": { ...MANIFEST, name: "c", dependencies: { a: "workspace:*" } },
    "p/group/in/c/src/index.ts": 'import { id } from "a";\nexport const next = id;',
  });
  await update({ cwd });
  expect(read(cwd, "p/group/in/c/api/index.d.ts")).toContain("next: string");
  for (const dir of ["p/group", "p/group/in/c"])
    expect(await check({ cwd: `${cwd}/${dir}` })).toMatchObject({ ok: true, entries: [{ package: "c" }] });
});

test("what is passed over gets a line that says why", async () => {
  const cwd = folder({
    "package.json": { name: "site", private: true, main: "server.js" },
    "pnpm-workspace.yaml": "packages: [p/*]",
    ...member("p/a"),
    ...member("p/app", { private: true }),
    ...member("p/bare", { name: undefined }),
    "p/five/package.json5": "{ name: 'five' }",
    "p/yaml/package.yaml": "name: yaml",
  });
  const { status, stdout, stderr } = cli(cwd, ["update"]);
  expect(status).toBe(0);
  expect(stdout).toContain('as it is private and has no "exports" that lead to source: site.');
  expect(stdout).toContain("as it is private: app.");
  expect(stdout).toContain("as it has no name: p/bare.");
  expect(stdout + stderr).toMatch(/p\/five has a package.json5[^]*p\/yaml has a package.yaml/);
  await expect(check({ cwd, filter: ["p/yaml"] })).rejects.toThrow("Convert it");
});

test.each(["workspace:@org/core@*", "workspace:../core", "workspace:p/core", "file:../core", "link:../core"])(
  "a sibling under the alias %s is read from source, and imported by the alias",
  async (range) => {
    const cwd = folder({
      ...root(["p/*"]),
      "p/core/package.json": { ...MANIFEST, name: "@org/core" },
      "p/core/src/index.ts": "export class Box { size = 1 }\nexport const box = new Box();",
      "p/app/package.json": { ...MANIFEST, name: "app", dependencies: { base: range } },
      "p/app/src/index.ts": 'import { box } from "base";\nexport const made = box, size = box.size;',
    });
    expect((await update({ cwd })).errors).toEqual([]);
    expect(read(cwd, "p/app/golden/index.d.ts")).toMatch(/"base"[^]*size: number/);
  },
);

test.each([
  ["a private root", LIBRARY, "golden"],
  ["a member behind a backslash", { ...root(["p/a", "p\\b"]), ...member("p/b") }, "p/b/golden"],
  ["a member of a member", { ...root(["p/*"], YARN), ...NESTED }, "p/group/in/c/golden"],
])("%s without goldens fails check only once update has been run", async (_, files, golden) => {
  const header = '// api-guard golden v1: entry ".". Update with `api-guard update`.';
  const cwd = folder({ ...files, ...member("p/a"), "p/a/golden/index.d.ts": `${header}\n\n${ONE}\nexport {};\n` });
  const { ok, warnings } = await check({ cwd });
  expect([ok, warnings.at(-1).message]).toEqual([true, expect.stringContaining("has no goldens yet")]);
  expect((await update({ cwd })).bump).toBe("none");
  expect(await check({ cwd })).toMatchObject({ ok: true, warnings: [] });
  write(cwd, { [golden]: null });
  expect((await check({ cwd })).ok).toBe(false);
});

test("a member whose golden is empty gets a warning, from a passing check too", async () => {
  const cwd = folder({ ...root(["p/*"]), ...member("p/a"), ...member("p/b"), "p/b/index.d.ts": "export {};" });
  await update({ cwd });
  const warnings = [{ package: "b", message: expect.stringContaining("golden is empty") }];
  expect(await check({ cwd })).toMatchObject({ ok: true, warnings });
});
