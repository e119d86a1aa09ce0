import { describe, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { withAttempts } from "../support/attempts.js";
import { modulesLoadedBy } from "../support/loaded.js";
import { cli, readTree, sourcePackage, write } from "../support/project.js";

const BOTH = {
  "src/index.ts": 'export const kept = 1;\nexport { gone } from "./gone.js";',
  "src/gone.ts": "export const gone = 1;",
};
const ONE = { "src/index.ts": "export const kept = 1;" };
const PROVED = {
  path: "gone",
  witness: { code: expect.stringContaining('from "pkg"'), error: expect.stringMatching(/^TS2305: Module '"pkg"'/) },
};

async function changed(before = BOTH, after = ONE) {
  const cwd = sourcePackage(before);
  await update({ cwd });
  return write(cwd, after);
}

test("check proves a break from goldens to source, and writes nothing", async () => {
  const cwd = await changed();
  const before = readTree(cwd);
  const { result, attempts } = await withAttempts(() => check({ cwd }));
  expect(result).toMatchObject({ changes: [PROVED], warnings: [] });
  expect(attempts[0].outcome).toMatch(/^proves it/);
  expect(readTree(cwd)).toEqual(before);
});

test("the old goldens do not see the new source, and the new goldens do not see the old", async () => {
  const cwd = await changed(ONE, BOTH);
  expect((await diff({ cwd, old: ".", new: "./golden" })).changes).toMatchObject([PROVED]);
});

test("an export that is only ignored is still there for consumers", async () => {
  const files = {
    "api-guard.json": { ignore: ["@internal"] },
    "src/index.ts": "export const a = 1;\nexport const b = 1;",
  };
  const cwd = await changed(files, { "src/index.ts": "export const a = 1;\n/** @internal */\nexport const b = 1;" });
  const unproved = [{ rule: "export-removed", bump: "major", unproved: "not-found" }];
  expect((await update({ cwd })).changes).toMatchObject(unproved);
  const { changes } = await diff({ cwd: write(cwd, files), old: ".", new: "./golden" });
  expect(changes).toMatchObject([{ rule: "export-removed", unproved: "not-tried" }]);
});

test("--no-witnesses leaves the verdict, and says nothing of proofs", async () => {
  const cwd = await changed();
  expect(cli(cwd, ["check"]).stdout).toMatch(/^API bump: major \(1 breaking for callers\), 1 of 1 break proved\n/);
  const { stdout } = cli(cwd, ["check", "--no-witnesses"]);
  expect(stdout).toMatch(/^API bump: major \(1 breaking for callers\)\n/);
  expect(stdout).not.toMatch(/proved|compiles/);
});

describe("the code that finds witnesses", () => {
  test("is not loaded by a passing check", async () => {
    const { status, modules } = modulesLoadedBy(await changed(BOTH, {}), ["check"]);
    expect(status).toBe(0);
    expect(modules).not.toContain("/witness/");
  });

  test("can fail without losing the verdict", async () => {
    const { status, stdout, stderr } = modulesLoadedBy(await changed(), ["check"], "/witness/");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^API bump: major/);
    expect(stderr).toContain("The search for witnesses failed");
  });

  test("leaves no verdict below major when it fails", async () => {
    const { stdout, stderr } = modulesLoadedBy(await changed(ONE, BOTH), ["check", "--no-witnesses"], "/witness/");
    expect(stdout).toMatch(/^API bump: major/);
    expect(stdout).toContain("could not be compiled");
    expect(stderr).toContain("The cross-examination failed");
  });
});
