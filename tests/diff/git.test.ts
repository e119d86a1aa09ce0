import fs from "node:fs";
import os from "node:os";
import { pathToFileURL } from "node:url";
import { expect, test } from "@jest/globals";
import { diff, update } from "../../src/index.js";
import { cli, folder, MANIFEST, readTree, sourcePackage, tmpEnv, TSCONFIG, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { commit, git, ONE, shipped, TWO, under } from "../support/versions.js";

describeWith(["git"], () => {
  test("a commit's goldens are read, and the repository is left as it was", async () => {
    const cwd = folder({ ...shipped("pkg", "1.0.0", ONE + TWO), ".gitattributes": "golden export-ignore\n" });
    await update({ cwd });
    // The commit's source disagrees with its goldens, which tells which of them was read.
    commit(cwd, { "index.d.ts": ONE });
    write(cwd, { "staged.txt": "" });
    git(cwd, "add", "staged.txt");
    const [before, tmp] = [readTree(cwd), folder()];
    const { status, stdout } = cli(cwd, ["diff", "git:main", "--format", "json"], tmpEnv(tmp));
    expect(status).toBe(0);
    expect(JSON.parse(stdout).changes).toMatchObject([
      { path: "two", revision: "git:main", file: "golden/index.d.ts" },
    ]);
    expect(stdout).not.toContain(tmp);
    expect(fs.readdirSync(tmp)).toEqual([]);
    expect(readTree(cwd)).toEqual(before);
  });

  test("a commit without goldens is read from source, with today's dependencies and a tsconfig of its own", async () => {
    const cwd = sourcePackage({
      ".gitignore": "node_modules",
      ...under("node_modules/dep", shipped("dep", "1.0.0", "export declare const count: number;")),
      "other.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "~": ["./src/é x.ts"] } } },
      "src/é x.ts": "export const text = String();",
      "src/index.ts": 'import { count } from "dep";\nimport { text } from "~";\nexport const a = count, b = text;',
    });
    commit(cwd);
    const run = (more) => diff({ cwd, old: "git:HEAD", tsconfig: "other.json", ...more });
    expect((await run({})).bump).toBe("none");
    write(cwd, { "src/é x.ts": "export const text = Boolean();" });
    expect((await run({})).changes).toMatchObject([{ path: "b", bump: "major", file: "src/index.ts", line: 3 }]);
    commit(cwd);
    const between = await run({ old: "git:HEAD~1", new: "git:HEAD" });
    expect(between.changes).toMatchObject([{ path: "b", revision: "git:HEAD", file: "src/index.ts" }]);
    expect(between.diffs[0].golden).toBe("golden/index.d.ts");
    expect(JSON.stringify(between)).not.toContain(os.tmpdir());
  });

  test("a commit has the commands in directories.bin, whatever their extensions", async () => {
    const cwd = folder({
      "package.json": { name: "pkg", version: "1.0.0", types: "index.d.ts", directories: { bin: "bin" } },
      "index.d.ts": ONE,
      "bin/plain": "#!/bin/sh",
      "bin/script.sh": "#!/bin/sh",
      "bin/code.js": "",
    });
    fs.rmSync(`${commit(cwd)}/bin/plain`);
    expect((await diff({ cwd, old: "git:HEAD" })).changes).toMatchObject([{ path: "bin.plain", bump: "major" }]);
  });

  test("a commit's tsconfig may extend a generated file that git ignores", async () => {
    const cwd = sourcePackage({
      ".gitignore": ".generated",
      "tsconfig.json": { ...TSCONFIG, extends: "./.generated/tsconfig.json" },
      "src/index.ts": "export const a = 1, b = 2;",
    });
    write(commit(cwd), { "src/index.ts": "export const a = 1;" });
    expect((await diff({ cwd, old: "git:HEAD" })).changes).toMatchObject([{ path: "b", bump: "major" }]);
  });

  describeWith(["links in commits (not on Windows)"], () => {
    test("a declaration file written by hand, or a link, means the same in a commit", async () => {
      const cwd = folder({
        ...shipped("pkg", "1.0.0", 'export * from "./link/a.js";'),
        "real/a.d.ts": ONE,
        "src/index.ts": "",
      });
      fs.symlinkSync("real", `${cwd}/link`);
      expect((await diff({ cwd: commit(cwd), old: "git:HEAD" })).bump).toBe("none");
    });
  });

  test("a workspace is compared from its root or from a member, which may be new or have moved", async () => {
    const member = (name, source, more = {}) => ({
      "package.json": { ...MANIFEST, name, ...more },
      "tsconfig.json": TSCONFIG,
      "src/index.ts": source,
    });
    const root = commit(
      folder({
        "package.json": { private: true, workspaces: ["packages/*"] },
        ...under("packages/a", member("a", "export const a = String();")),
        ...under(
          "packages/b",
          member("b", 'import { a } from "a";\nexport const b = a;', { dependencies: { a: "*" } }),
        ),
      }),
    );
    fs.renameSync(`${root}/packages/b`, `${root}/packages/moved`);
    write(root, {
      "packages/a/src/index.ts": "export const a = Number();",
      ...under("packages/c", member("c", "export {};")),
    });
    const run = async (cwd, more = {}) =>
      (await diff({ cwd, old: "git:main", ...more })).packages.map((one) => `${one.package} ${one.status}`);
    expect(await run(root)).toEqual(["a changed", "c added", "b changed"]);
    expect(await run(`${root}/packages/moved`)).toEqual(["b changed"]);
    expect(await run(root, { new: "packages/c" })).toEqual(["c added"]);
    write(root, { "packages/c": null, "packages/moved": null });
    expect(await run(root)).toEqual(["a changed", "b removed"]);
  });

  test("a package that became a workspace is still paired by name", async () => {
    const cwd = commit(folder(shipped("pkg", "1.0.0", ONE)));
    write(cwd, { "package.json": { private: true, workspaces: ["a"] }, ...under("a", shipped("other", "1.0.0", ONE)) });
    const { packages } = await diff({ cwd, old: "git:main" });
    expect(packages.map((one) => `${one.package} ${one.status}`)).toEqual(["other added", "pkg removed"]);
  });

  test("a shallow clone is told a fetch command that works", async () => {
    const origin = commit(folder(shipped("pkg", "1.0.0", ONE)));
    git(origin, "tag", "v1.0.0");
    git(origin, "branch", "base");
    commit(origin, { "index.d.ts": ONE + TWO });
    for (const ref of ["origin/base", "base", "v1.0.0", "HEAD~1", git(origin, "rev-parse", "base").trim()]) {
      const cwd = folder();
      git(cwd, "clone", "--quiet", "--depth=1", pathToFileURL(origin).href, ".");
      const { message } = await diff({ cwd, old: `git:${ref}` }).catch((error) => error);
      expect(message).toContain("shallow");
      git(cwd, ...message.split(": git ")[1].split(" "));
      expect((await diff({ cwd, old: `git:${ref}` })).bump).toBe("minor");
    }
  });

  test("faults name the commit, and a ref is never more than a ref", async () => {
    const cwd = folder(shipped("pkg", "1.0.0", "export {"));
    await expect(diff({ cwd, old: "git:main" })).rejects.toThrow("needs a repository");
    write(commit(cwd), { "index.d.ts": ONE });
    await expect(diff({ cwd, old: "git:main" })).rejects.toThrow(/^In git:main, at index.d.ts:1: /);
    await expect(diff({ cwd, old: "git:$(touch ran)" })).rejects.toMatchObject({ code: "baseline" });
    expect(fs.existsSync(`${cwd}/ran`)).toBe(false);
  });

  test("inside a hook, git's variables do not lead to the user's index", () => {
    const cwd = commit(folder(shipped("pkg", "1.0.0", ONE)));
    const before = readTree(cwd);
    const env = { GIT_DIR: `${cwd}/.git`, GIT_INDEX_FILE: `${cwd}/.git/index` };
    expect(cli(cwd, ["diff", "git:HEAD"], env).status).toBe(0);
    expect(readTree(cwd)).toEqual(before);
  });

  test.each([
    ["lerna.json", { packages: ["a"] }],
    ["rush.json", { projects: [{ projectFolder: "a" }] }],
  ])("the members that a commit's %s lists are found", async (file, content) => {
    const root = { "package.json": { private: true }, [file]: content };
    const cwd = commit(folder({ ...root, ...under("a", shipped("a", "1.0.0", ONE)) }));
    const { packages } = await diff({ cwd, old: "git:main" });
    expect(packages.map((one) => `${one.package} ${one.status}`)).toEqual(["a unchanged"]);
  });
});
