import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { diff, flatten, update } from "../../src/index.js";
import { folder, sourcePackage, write } from "../support/project.js";
import { archive, ONE, shipped, TWO, under } from "../support/versions.js";

const bumps = ({ packages }) => packages.map((one) => `${one.package} ${one.status} ${one.bump}`);

test("two package folders are paired whatever their names", async () => {
  const cwd = folder({
    ...under("old", shipped("a", "1.0.0", ONE + TWO)),
    ...under("new", shipped("b", "1.1.0", ONE)),
  });
  const result = await diff({ cwd, old: "old", new: "new" });
  expect(result).toMatchObject({ ok: true, bump: "major", warnings: [], errors: [] });
  expect(result.packages).toEqual([
    { package: "b", status: "changed", bump: "major", oldVersion: "1.0.0", newVersion: "1.1.0" },
  ]);
  expect(result.changes).toMatchObject([{ path: "two", file: "old/index.d.ts", line: 2 }]);
  expect(result.diffs[0].diff).toContain("\n-export declare function two(): void;\n");
  expect(await diff({ cwd, old: "old", new: "old" })).toMatchObject({ bump: "none", changes: [], diffs: [] });
});

test("a package equals itself, although both sides then share their files in the compiler", async () => {
  const cwd = folder(shipped("a", "1.0.0", 'export type Mark = "\\uFEFF";'));
  expect(await diff({ cwd, old: "." })).toMatchObject({ bump: "none", diffs: [] });
});

test("an entry that the config now drops is no removal, and one that exports loses is", async () => {
  const version = (exports, more = {}) => ({
    "package.json": { name: "a", exports },
    "index.d.ts": ONE,
    "x.d.ts": TWO,
    ...more,
  });
  const both = { ".": "./index.d.ts", "./x": "./x.d.ts" };
  const cwd = folder({
    ...under("old", version(both)),
    ...under("dropped", version(both, { "api-guard.json": { entries: { "./x": null } } })),
    ...under("lost", version({ ".": "./index.d.ts" })),
  });
  expect((await diff({ cwd, old: "old", new: "dropped" })).bump).toBe("none");
  expect((await diff({ cwd, old: "old", new: "lost" })).bump).toBe("major");
});

test("strict counts a returned type as accepted too", async () => {
  const types = (members) => `export interface Info { ${members} }\nexport declare function info(): Info;`;
  const cwd = folder({
    ...under("old", shipped("a", "1.0.0", types("a: string"))),
    ...under("new", shipped("a", "1.0.0", types("a: string; b: string"))),
  });
  expect((await diff({ cwd, old: "old", new: "new" })).bump).toBe("minor");
  expect((await diff({ cwd, old: "old", new: "new", strict: true })).bump).toBe("major");
});

test("a golden folder stands for all entries, and a file for one", async () => {
  const cwd = folder({
    "package.json": { name: "pkg", version: "1.0.0", exports: { ".": "./index.d.ts", "./a/b": "./b.d.ts" } },
    "index.d.ts": `export interface Shared { a: string }\n${ONE}`,
    "b.d.ts": 'import type { Shared } from "./index.js";\nexport declare function use(shared: Shared): void;',
  });
  const { entries } = await update({ cwd });
  const nested = entries.find(({ subpath }) => subpath === "./a/b").golden;
  write(cwd, { "printed.d.ts": (await flatten({ cwd })).text });
  for (const old of ["golden", nested, "printed.d.ts"]) expect((await diff({ cwd, old })).bump).toBe("none");

  write(cwd, { "index.d.ts": "export interface Shared { a: string }" });
  expect(bumps(await diff({ cwd, old: "golden" }))).toEqual(["pkg changed major"]);
  expect(bumps(await diff({ cwd, old: ".", new: "golden" }))).toEqual(["pkg changed minor"]);
  expect((await diff({ cwd, old: "printed.d.ts" })).bump).toBe("major");
  expect((await diff({ cwd, old: nested })).bump).toBe("none");

  write(cwd, { "index.d.ts": "export interface Shared { a: number }" });
  expect((await diff({ cwd, old: nested })).changes).toMatchObject([{ entry: "./a/b", bump: "major" }]);
  await expect(diff({ cwd, old: "golden", checkVersion: true })).rejects.toThrow("needs two versions");
});

test("workspaces are paired by name, and a broken package hides no other", async () => {
  const root = { "package.json": { private: true, workspaces: ["*"] } };
  const cwd = folder({
    ...under("old", {
      ...root,
      ...under("before-the-move", shipped("kept", "1.0.0", ONE)),
      ...under("gone", shipped("gone", "1.0.0", ONE)),
      ...under("broken", shipped("broken", "1.0.0", ONE)),
    }),
    ...under("new", {
      ...root,
      ...under("after-the-move", shipped("kept", "1.0.0", ONE + TWO)),
      ...under("fresh", shipped("fresh", "1.0.0", ONE)),
      ...under("broken", shipped("broken", "1.0.0", "export declare function (")),
      ...under("hidden", shipped("hidden", "1.0.0", ONE, { private: true })),
      "styles/package.json": { name: "styles", exports: "./index.css" },
    }),
  });
  const run = (more) => diff({ cwd, old: "old", new: "new", ...more });
  const result = await run({});
  expect(bumps(result)).toEqual(["kept changed minor", "fresh added minor", "gone removed major"]);
  expect(result.changes[0]).toMatchObject({ package: "gone", rule: "package-removed" });
  expect(result.changes.at(-1)).toMatchObject({ package: "fresh", rule: "package-added" });
  expect(result).toMatchObject({ ok: false, errors: [{ package: "broken", file: "new/broken/index.d.ts" }] });
  expect(result.warnings).toMatchObject([{ package: "styles" }]);

  expect(bumps(await run({ filter: ["fresh", "gone"] }))).toEqual(["fresh added minor", "gone removed major"]);
  expect(bumps(await run({ filter: ["after-*"] }))).toEqual(["kept changed minor"]);
  expect(bumps(await run({ filter: ["before-*"] }))).toEqual(["kept changed minor"]);
  expect(bumps(await run({ filter: ["!gone", "!broken", "!fresh"] }))).toEqual(["kept changed minor"]);
  await expect(run({ filter: ["frehs"] })).rejects.toThrow('Did you mean "fresh"?');
  expect(bumps(await run({ old: "old/before-the-move" }))).toEqual(["kept changed minor"]);
  await expect(run({ old: "old/gone" })).rejects.toThrow('no published package "gone"');
  await expect(run({ old: "old/gone", filter: ["gone"] })).rejects.toThrow('no published package "gone"');
  await expect(run({ old: "old/gone/index.d.ts" })).rejects.toThrow("Pick one with --filter");
});

test("a package that loses its types breaks, and one that never had any is an error", async () => {
  const cwd = folder({
    ...under("typed", shipped("a", "1.0.0", ONE)),
    ...under("plain", { "package.json": { name: "a", main: "main.js" }, "main.js": "" }),
  });
  expect((await diff({ cwd, old: "typed", new: "plain" })).bump).toBe("major");
  expect((await diff({ cwd, old: "plain", new: "typed" })).bump).toBe("minor");
  await expect(diff({ cwd, old: "plain", new: "plain" })).rejects.toMatchObject({ code: "entry" });
});

test("an archive is read from its declarations, under the settings of the working tree", async () => {
  const manifest = { name: "pkg", version: "1.0.0", exports: { ".": "./dist/index.js", "./x": "./dist/x.js" } };
  const built = { "package.json": manifest, "dist/index.d.ts": ONE + TWO, "dist/x.d.ts": ONE, "src/index.ts": "" };
  const cwd = sourcePackage({
    "package.json": manifest,
    "api-guard.json": { entries: { ".": "src/main.ts", "./x": null } },
    "src/main.ts": "export function one(): void {}",
    "old.tgz": archive(under("package", built)),
  });
  const { changes } = await diff({ cwd, old: "old.tgz" });
  expect(changes).toMatchObject([{ path: "two", revision: "old.tgz", file: "dist/index.d.ts", line: 2 }]);
});

test("an archive has the commands in directories.bin, whatever their extensions", async () => {
  const files = {
    "package.json": { name: "pkg", version: "1.0.0", types: "index.d.ts", directories: { bin: "./bin" } },
    "index.d.ts": ONE,
    "bin/script.sh": "#!/bin/sh",
  };
  const cwd = folder({ ...files, "old.tgz": archive(under("package", { ...files, "bin/plain": "#!/bin/sh" })) });
  expect((await diff({ cwd, old: "old.tgz" })).changes).toMatchObject([{ path: "bin.plain", bump: "major" }]);
});

test("bad archives are refused, and links in one are not followed", async () => {
  const files = under("package", shipped("pkg", "1.0.0", ONE));
  const cwd = folder(shipped("pkg", "1.0.0", ONE));
  const run = (bytes) => diff({ cwd: write(cwd, { "old.tgz": bytes }), old: "old.tgz" });
  await expect(run(archive({ ...files, "package/../../out.d.ts": "" }))).rejects.toThrow("leads out of the package");
  await expect(run(archive({ ...files, [`${cwd}/out.d.ts`]: "" }))).rejects.toThrow("leads out of the package");
  const huge = archive({ ...files, "package/huge.js": "" }, { "package/huge.js": { size: 2 ** 31 } });
  await expect(run(huge)).rejects.toMatchObject({ code: "limit", file: `${cwd}/old.tgz` });
  await expect(run(Buffer.from("no archive ".repeat(100)))).rejects.toThrow("cannot be unpacked");
  await expect(run(archive(files).subarray(0, 150))).rejects.toThrow("cannot be unpacked");
  await expect(run(archive({ "package/index.d.ts": ONE }))).rejects.toThrow("no package.json");
  await expect(run(archive({ ...files, "package/index.d.ts": "\nexport {" }))).rejects.toMatchObject({
    message: expect.stringMatching(/^In old.tgz, at index.d.ts:2: /),
    file: undefined,
  });

  const link = { "package/link": { type: "SymbolicLink", linkpath: cwd } };
  expect((await run(archive({ ...files, "package/link": "", "package/link/out.d.ts": "" }, link))).bump).toBe("none");
  expect(fs.existsSync(`${cwd}/out.d.ts`)).toBe(false);
});

test.each([
  ["missing", "is no file or folder"],
  ["", "is no file or folder"],
  ["empty", "neither a package.json nor goldens"],
  ["empty/notes.txt", "no golden, declaration file or .tgz"],
  ["git:", "names no commit"],
  ["git:--output=x", "names no commit"],
  ["npm:", "names no published version"],
  ["npm:--global@1", "names no published version"],
  ["npm:pkg@file:../x", "names no published version"],
  ["npm:pkg@x.tgz", "names no published version"],
  ["npm:pkg@.", "names no published version"],
  ["npm:user/repo@1", "names no published version"],
])("the side %j is refused", async (old, message) => {
  const cwd = folder({ ...shipped("pkg", "1.0.0", ONE), "empty/notes.txt": "" });
  await expect(diff({ cwd, old })).rejects.toThrow(message);
});

test("two members of one name are each compared, with the one in the same folder", async () => {
  const workspace = (members) => ({
    "package.json": { private: true },
    "pnpm-workspace.yaml": "packages: [packages/*]",
    ...Object.assign(
      {},
      ...Object.entries(members).map(([dir, text]) => under(`packages/${dir}`, shipped("a", "1.0.0", text))),
    ),
  });
  const cwd = folder({
    ...under("old", workspace({ v1: ONE, v2: ONE + TWO })),
    ...under("new", workspace({ v0: TWO, v1: ONE, v2: ONE })),
  });
  const result = await diff({ cwd, old: "old", new: "new" });
  expect(bumps(result)).toEqual(["a added minor", "a unchanged none", "a changed major"]);
});
