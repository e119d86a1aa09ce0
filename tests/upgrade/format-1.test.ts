/** Each file in format-1/ is a package with the goldens that the first release wrote for it. Never rewrite them. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { folder, read, readTree, ROOT, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";

const DIR = path.join(ROOT, "tests/upgrade/format-1");

function stored(name) {
  const files = read(DIR, name).matchAll(/^-- (.+) --\n([^]*?)(?=^-- |(?![^]))/gm);
  return folder(Object.fromEntries(Array.from(files, ([, file, text]) => [file, text])));
}

function withFields(cwd, fields) {
  return write(cwd, { "package.json": { ...JSON.parse(read(cwd, "package.json")), ...fields } });
}

describe.each(fs.readdirSync(DIR))("%s", (name) => {
  test("check passes, and says in one line that update would guard more", async () => {
    const warnings = [{ message: expect.stringMatching(/format 1\. Run api-guard update/) }];
    expect(await check({ cwd: stored(name) })).toMatchObject({ ok: true, bump: "none", warnings });
  });

  test("check still sees a change of type, and no fact that was not recorded", async () => {
    const cwd = withFields(stored(name), { engines: { node: ">=99" } });
    const file = fs.existsSync(`${cwd}/options.d.ts`) ? "options.d.ts" : "index.d.ts";
    const { ok, changes } = await check({
      cwd: write(cwd, { [file]: read(cwd, file).replace("retries?", "retries") }),
    });
    expect([ok, ...changes.map(({ rule }) => rule)]).toEqual([false, "member-made-required"]);
  });

  test("update migrates with no bump, to the goldens that a first update writes", async () => {
    const [cwd, fresh] = [stored(name), write(stored(name), { golden: null })];
    expect(await update({ cwd })).toMatchObject({ ok: true, bump: "none", changes: [] });
    await update({ cwd: fresh });
    expect(readTree(`${cwd}/golden`)).toEqual(readTree(`${fresh}/golden`));
    expect(await check({ cwd })).toMatchObject({ ok: true, warnings: [] });
  });

  test("a golden folder of either format equals one of the other", async () => {
    const [first, second] = [stored(name), stored(name)];
    await update({ cwd: second });
    expect(await diff({ old: `${first}/golden`, new: `${second}/golden` })).toMatchObject({ bump: "none", diffs: [] });
    expect(await diff({ old: `${second}/golden`, new: `${first}/golden` })).toMatchObject({ bump: "none", diffs: [] });
  });
});

describeWith(["git"], () => {
  test("a commit's facts come from its package.json", async () => {
    const cwd = stored("single.txt");
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], { cwd });
    git("init", "--quiet");
    git("add", ".");
    git("commit", "--quiet", "--message", "first");
    expect(await diff({ cwd, old: "git:HEAD" })).toMatchObject({ bump: "none" });
    const { changes } = await diff({ cwd: withFields(cwd, { engines: { node: ">=22" } }), old: "git:HEAD" });
    expect(changes).toMatchObject([{ rule: "engines-narrowed", old: ">=20", new: ">=22" }]);
  });
});

test("goldens of a source that was guessed wrong pass with a warning, until update guards the right one", async () => {
  const cwd = folder({
    "package.json": { name: "pkg", type: "module", exports: "./dist/index.js", scripts: { build: "tsdown" } },
    "tsdown.config.ts": 'export default { entry: { index: "src/node.ts" } };',
    "src/index.ts": "export const common = 1;",
    "src/node.ts": 'export * from "./index.js"; export const disk = 1;',
    "golden/index.d.ts":
      '// api-guard golden v1: entry ".". Update with `api-guard update`.\n\nexport declare const common = 1;\n',
  });
  expect(await check({ cwd })).toMatchObject({
    ok: true,
    warnings: [{ message: expect.stringContaining("other files") }, {}],
  });
  expect((await check({ cwd: write(cwd, { "src/index.ts": "export const common = 2;" }) })).ok).toBe(false);
  expect((await update({ cwd: write(cwd, { "src/index.ts": "export const common = 1;" }) })).bump).toBe("none");
  expect(read(cwd, "golden/index.d.ts")).toContain("disk");
});
