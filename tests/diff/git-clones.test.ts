import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "@jest/globals";
import { diff, update } from "../../src/index.js";
import { cli, folder, read, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { commit, git, ONE, shipped, TWO, under } from "../support/versions.js";

const ROOT = { "package.json": { private: true, workspaces: ["packages/*"] } };
const member = (name, types = ONE + TWO) => under(`packages/${name}`, shipped(name, "1.0.0", types));

async function outcome(cwd, old, more = {}) {
  const { packages, errors } = await diff({ cwd, old, witnesses: false, ...more });
  return [...packages.map((one) => `${one.package} ${one.status} ${one.bump}`), ...errors.map((one) => one.message)];
}

function clone(origin, ...options) {
  const cwd = folder();
  git(origin, "config", "uploadpack.allowFilter", "true");
  git(cwd, "clone", "--quiet", ...options, pathToFileURL(origin).href, ".");
  return cwd;
}

/** The last commit takes an export from `b`, which is a submodule. */
function withSubmodule() {
  const cwd = commit(folder({ ...ROOT, ...member("a") }));
  const origin = commit(folder(shipped("b", "1.0.0", ONE + TWO)));
  git(cwd, "-c", "protocol.file.allow=always", "submodule", "add", origin, "packages/b");
  commit(cwd);
  commit(`${cwd}/packages/b`, { "index.d.ts": ONE });
  return commit(cwd);
}

describeWith(["git"], () => {
  test("a member in a submodule is compared, whether or not it is checked out", async () => {
    const cwd = withSubmodule();
    expect(await outcome(cwd, "git:HEAD~1")).toEqual(["a unchanged none", "b changed major"]);
    git(cwd, "submodule", "deinit", "--force", "packages/b");
    expect(await outcome(cwd, "git:HEAD~1")).toEqual(["a unchanged none", "b changed major"]);
  });

  test("a submodule that the clone lacks is an error if it has changed, and else a warning", async () => {
    const cwd = clone(withSubmodule());
    expect(await outcome(cwd, "git:HEAD~1")).toEqual(["a unchanged none", expect.stringContaining("submodule update")]);
    expect(await outcome(cwd, "git:HEAD~1", { filter: ["a"] })).toEqual(["a unchanged none"]);
    const { ok, warnings } = await diff({ cwd, old: "git:HEAD" });
    expect([ok, warnings[0].message]).toEqual([true, expect.stringContaining("packages/b is a submodule")]);
  });

  test("a submodule that cannot hold a member need not be there", async () => {
    const cwd = commit(folder({ ...ROOT, ...member("a") }));
    git(cwd, "update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},vendor/spec`);
    git(cwd, "commit", "--message=submodule");
    expect(await diff({ cwd, old: "git:HEAD" })).toMatchObject({ ok: true, warnings: [] });
  });

  test("a member outside a sparse checkout is read from HEAD", async () => {
    const cwd = commit(folder({ ...ROOT, ...member("a"), ...member("b"), ...member("c") }));
    git(commit(cwd, member("c", ONE)), "sparse-checkout", "set", "packages/a");
    expect(await outcome(cwd, "git:HEAD~1")).toEqual(["a unchanged none", "b unchanged none", "c changed major"]);
  });

  test.each(["blob:none", "tree:0"])("a clone with --filter=%s fetches in bulk", (filter) => {
    const files = (text) => Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`t/${at}/a.ts`, text + at]));
    const origin = commit(folder({ ...shipped("pkg", "1.0.0", ONE), ...files("// old") }));
    commit(origin, files("// new"));
    const [cwd, trace] = [clone(origin, `--filter=${filter}`, "--no-checkout"), `${folder()}/trace`];
    write(cwd, shipped("pkg", "1.0.0", ONE));
    expect(cli(cwd, ["diff", "git:HEAD~1"], { GIT_NO_LAZY_FETCH: "1" }).status).toBe(2);
    expect(cli(cwd, ["diff", "git:HEAD~1"], { GIT_TRACE: trace, GIT_NO_LAZY_FETCH: "0" }).status).toBe(0);
    expect(fs.readFileSync(trace, "utf8").match(/built-in: git fetch/g).length).toBeLessThan(3);
  });

  test("a clone of another branch is told a fetch command that works", async () => {
    const origin = commit(commit(folder(shipped("pkg", "1.0.0", ONE))), { "README.md": "" });
    git(origin, "branch", "1.x");
    git(origin, "checkout", "-b", "topic");
    commit(origin, { "index.d.ts": ONE + TWO });
    git(origin, "checkout", "main");
    commit(commit(origin, { "README.md": "a" }), { "README.md": "b" });
    const short = git(origin, "rev-parse", "--short", "main").trim();
    for (const ref of ["origin/main", "origin/main~1", "refs/remotes/origin/main", "origin/HEAD", "1.x", short]) {
      const cwd = clone(origin, "--depth=1", "--branch=topic");
      const { message } = await diff({ cwd, old: `git:${ref}` }).catch((error) => error);
      git(cwd, ...message.split(": git ")[1].replace(/['"]/g, "").split(" "));
      expect((await diff({ cwd, old: `git:${ref}` })).bump).toBe("minor");
    }
  });

  test("stale goldens hide no break, on either side", async () => {
    const cwd = folder(shipped("pkg", "1.0.0", ONE));
    await update({ cwd });
    write(commit(cwd, { "index.d.ts": ONE + TWO }), { "index.d.ts": ONE });
    const { changes, warnings } = await diff({ cwd, old: "git:HEAD" });
    expect(changes).toMatchObject([{ path: "two", bump: "major" }]);
    expect(warnings).toMatchObject([{ message: expect.stringContaining("differ from its source") }]);
    commit(commit(cwd), { "index.d.ts": "export {};" });
    expect(await outcome(cwd, "git:HEAD~1", { new: "git:HEAD" })).toEqual(["pkg changed major"]);
  });

  test("goldens whose source cannot be read are used, with a warning", async () => {
    const files = { ".gitignore": "made.d.ts", "made.d.ts": ONE };
    const cwd = folder({ ...shipped("pkg", "1.0.0", 'export * from "./made.js";'), ...files });
    await update({ cwd });
    const { bump, warnings } = await diff({ cwd: commit(cwd), old: "git:HEAD" });
    expect([bump, warnings[0].message]).toEqual(["none", expect.stringContaining("taken on trust")]);
  });

  test("a root that is published with a plain main is found in the commit", async () => {
    const manifest = { name: "lib", version: "1.0.0", main: "index.js", workspaces: ["examples/*"] };
    const cwd = commit(folder({ "package.json": manifest, "index.ts": "export const a = 1, b = 2;" }));
    write(cwd, { "index.ts": "export const a = 1;" });
    expect(await outcome(cwd, "git:HEAD")).toEqual(["lib changed major"]);
  });

  test("a member whose manifest is a package.yaml on one side is neither new nor gone", async () => {
    const cwd = commit(folder({ "pnpm-workspace.yaml": "packages: [packages/*]", ...member("a"), ...member("b") }));
    write(cwd, { "packages/b/package.json": null, "packages/b/package.yaml": "name: b" });
    const expected = ["a unchanged none", expect.stringContaining("package.json")];
    expect(await outcome(cwd, "git:HEAD")).toEqual(expected);
    write(commit(cwd), member("b"));
    expect(await outcome(cwd, "git:HEAD")).toEqual(expected);
  });

  test("the variables that a hook sets do not change which file is an entry", async () => {
    const cwd = folder({
      ...ROOT,
      "packages/a/package.json": { name: "a", main: "dist/index.js", types: "types/index.d.ts" },
      "packages/a/types/index.d.ts": ONE,
      "packages/a/src/index.ts": "export const other = 1;",
    });
    await update({ cwd: commit(cwd) });
    expect(read(cwd, "packages/a/golden/index.d.ts")).not.toContain("other");
    expect(cli(cwd, ["check"], { GIT_DIR: `${cwd}/.git`, GIT_INDEX_FILE: ".git/index" }).status).toBe(0);
  });

  describeWith(["links in commits (not on Windows)"], () => {
    test("odd names and links elsewhere in the commit do no harm", async () => {
      const cwd = folder({ ...shipped("pkg", "1.0.0", ONE), "c:a.ts": "", "t/..\\b.ts": "", "t/new\nline.ts": "" });
      for (const [name, target] of Object.entries({ loop: "loop", out: "../none", "up.ts": ".", gone: "t/none" }))
        fs.symlinkSync(target, `${cwd}/t/${name}`);
      expect(await outcome(commit(cwd), "git:HEAD")).toEqual(["pkg unchanged none"]);
    });

    test("without the privilege to link files, they are copied", () => {
      const cwd = folder({ ...shipped("pkg", "1.0.0", 'export * from "./v1.0/a.js";'), "real/c.d.ts": ONE });
      fs.symlinkSync("real", `${cwd}/v1.0`);
      fs.symlinkSync("b.d.ts", `${cwd}/real/a.d.ts`);
      fs.symlinkSync("c.d.ts", `${cwd}/real/b.d.ts`);
      const preload = folder({
        "deny.cjs": `const fs = require("fs"), real = fs.symlinkSync;
          fs.symlinkSync = (to, at, type) => { if (type !== "junction") throw new Error("EPERM"); real(to, at, type); };`,
      });
      const env = { NODE_OPTIONS: `--require "${preload}/deny.cjs"` };
      expect(cli(commit(cwd), ["diff", "git:HEAD", "--fail-on", "patch"], env).status).toBe(0);
    });

    test("a member that is a link out of the repository is an error, and not new", async () => {
      const cwd = folder({ ...ROOT, ...member("a") });
      fs.symlinkSync(folder(shipped("b", "1.0.0", ONE)), `${cwd}/packages/b`);
      const results = await outcome(commit(cwd), "git:HEAD");
      expect(results).toContainEqual(expect.stringContaining("link out of the repository"));
      expect(results.join()).not.toContain("added");
    });
  });
});
