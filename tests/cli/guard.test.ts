import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { modulesLoadedBy } from "../support/loaded.js";
import { cli, folder, read, readTree, sourcePackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { commit, ONE, shipped, TWO, under } from "../support/versions.js";

const BEFORE = "export interface Options {\n  retries: number;\n}\nexport function run(options: Options): void {}\n";
const AFTER = `export const added = true;\n${BEFORE.replace("number", "string")}`;

async function drifted() {
  const cwd = sourcePackage({ "src/index.ts": BEFORE });
  await update({ cwd });
  return write(cwd, { "src/index.ts": AFTER });
}

test("a failing check leads with the verdict, and ends with a command that accepts the change", async () => {
  const cwd = sourcePackage({ "src/index.ts": BEFORE });
  const flags = ["--golden-dir", "api", "--strict"];
  expect(cli(cwd, ["check", ...flags])).toMatchObject({ status: 1, stdout: expect.stringContaining("added     api/") });
  expect(cli(cwd, ["update", ...flags])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("api/index.d.ts from src/index.ts"),
    stderr: "",
  });
  const before = readTree(write(cwd, { "src/index.ts": AFTER }));
  const { status, stdout, stderr } = cli(cwd, ["check", ...flags]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout).toMatch(/^API bump: major \(1 breaking for callers, 1 minor\), \d of 1 break proved\n/);
  expect(stdout).toMatch(/breaking +Options.retries .*src\/index.ts:3\n.*minor +added.*\n-  retries: number;\n/s);
  expect(stdout).toMatch(/\n {2}api-guard update --golden-dir api\n$/);
  expect(readTree(cwd)).toEqual(before);

  const accept = stdout.trim().split("\n").at(-1).trim().split(" ").slice(1);
  expect(cli(cwd, accept)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^API bump: major/) });
  const passing = modulesLoadedBy(cwd, ["check", ...flags]);
  expect(passing).toMatchObject({ status: 0, stdout: "The API matches the goldens (1 entry).\n", stderr: "" });
  expect(passing.modules).toContain("/build/commands/guard/guard.js");
  expect(passing.modules).not.toMatch(/build\/(?:verdict|witness|baseline)\/|node_modules\/(?:diff|tar|chalk)\//);
});

test("update lists the files that it wrote, and counts the entries that it left", async () => {
  const uses = (name) => `export declare function ${name}(options: import("./options.js").Options): void;`;
  const cwd = folder({
    "package.json": { name: "pkg", type: "module", exports: { ".": "./index.d.ts", "./b": "./b.d.ts" } },
    "index.d.ts": uses("a"),
    "b.d.ts": uses("b"),
    "options.d.ts": "export interface Options { one?: 1 }",
  });
  await update({ cwd });
  const listed = () => cli(cwd, ["update"]).stdout.match(/^(?:\w+ +golden\/|Updated|The API).*/gm);
  expect(listed()).toEqual(["The API matches the goldens (2 entries)."]);

  write(cwd, { "options.d.ts": "export interface Options { one?: 1; two?: 2 }" });
  expect(listed()).toEqual(["changed   golden/_shared.d.ts", "Updated 1 golden (2 entries, 2 left as they were)."]);

  const reformat = () => write(cwd, { "golden/b.d.ts": read(cwd, "golden/b.d.ts").replaceAll(";\n", "\n") });
  expect(await check({ cwd: reformat() })).not.toHaveProperty("rewritten");
  expect(listed()).toEqual([
    "rewritten golden/b.d.ts from b.d.ts",
    "Updated 1 golden with no change to the API (2 entries, 1 left as it was).",
  ]);

  write(reformat(), { "index.d.ts": `${uses("a")} export type Added = 1;` });
  expect(listed()).toEqual([
    "changed   golden/index.d.ts from index.d.ts",
    "rewritten golden/b.d.ts from b.d.ts",
    "Updated 2 goldens, 1 of them with no change to the API (2 entries).",
  ]);
  const rewritten = [{ golden: "golden/b.d.ts", status: "changed" }];
  expect(await update({ cwd: reformat() })).toMatchObject({ bump: "none", diffs: [], rewritten });
});

test("the accept command quotes its words, and names the launcher only where the tool is installed", async () => {
  const cwd = await drifted();
  const lastLine = (args, agent) =>
    cli(cwd, ["check", ...args], { npm_config_user_agent: agent })
      .stdout.trimEnd()
      .split("\n")
      .at(-1);
  const quoted = process.platform === "win32" ? `"it's here"` : `'it'\\''s here'`;
  expect(lastLine([".", "--golden-dir", "it's here"], "npm/11")).toBe(`  api-guard update . --golden-dir ${quoted}`);
  write(cwd, { "node_modules/.bin/api-guard": "" });
  expect(lastLine([], "npm/11")).toBe("  npx --no-install api-guard update");
  expect(lastLine([], "pnpm/10")).toBe("  pnpm exec api-guard update");
});

test("when judging fails, check and update still report the drift, and diff fails", async () => {
  const cwd = await drifted();
  expect(modulesLoadedBy(cwd, ["check"], "verdict.js")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^API bump: unknown.*\n\+ {2}retries: string;/s),
    stderr: expect.stringMatching(/^warning: The bump is not known.*out of order/),
  });
  expect(modulesLoadedBy(cwd, ["diff", "golden"], "verdict.js").status).toBe(2);
  expect(modulesLoadedBy(cwd, ["update"], "verdict.js").status).toBe(0);
  expect(read(cwd, "golden/index.d.ts")).toContain("retries: string");
});

test("a golden with conflict markers fails check with no bump", async () => {
  const cwd = await drifted();
  write(cwd, { "golden/index.d.ts": `${read(cwd, "golden/index.d.ts")}<<<<<<< a\n=======\n>>>>>>> b\n` });
  const result = await check({ cwd });
  expect(result).toMatchObject({
    ok: false,
    changes: [],
    warnings: [{ message: expect.stringContaining("conflict") }],
  });
  expect(result).not.toHaveProperty("bump");
  expect(cli(cwd, ["check", "--format", "github"]).stdout).toMatch(/^::error file=golden\/index.d.ts,/);
});

describeWith(["git"], () => {
  test("annotations have paths from the repository's root, and the golden's line for a removal", async () => {
    const root = folder(under("packages/a", shipped("a", "1.0.0", ONE)));
    const cwd = `${root}/packages/a`;
    await update({ cwd });
    write(commit(root), { "packages/a/index.d.ts": `\n${TWO}` });
    const expected =
      /^::error file=packages\/a\/golden\/index.d.ts,line=5,.*\n::notice title=api-guard::API bump.*\n::notice file=packages\/a\/index.d.ts,line=2,/;
    expect(cli(cwd, ["check", "--format", "github"])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(expected),
    });
    await update({ cwd });
    expect(cli(cwd, ["diff", "git:main", "--format", "github"]).stdout).toMatch(expected);
    expect(cli(cwd, ["diff", "git:main", "--format", "markdown"]).stdout).toMatch(
      /^## API bump: major \(1 breaking for callers, 1 m/,
    );
  });
});

test("bad input is exit 2 and one line with its place, and no golden is touched", async () => {
  const cwd = await drifted();
  const before = readTree(write(cwd, { "src/index.ts": "\nexport const = ;" }));
  expect(cli(cwd, ["update"])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^error: src\/index.ts:2: .*\n$/),
  });
  expect(readTree(cwd)).toEqual(before);
});

test("one broken package of a workspace is exit 2, beside the others' results", () => {
  const cwd = folder({
    "package.json": { private: true, workspaces: ["*"] },
    ...under("a", shipped("a", "1.0.0", "export {")),
    ...under("b", shipped("b", "1.0.0", ONE)),
  });
  expect(cli(cwd, ["update"])).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("b/golden/index.d.ts"),
    stderr: expect.stringMatching(/^error: a: a\/index.d.ts:1: /),
  });
});
