import { once } from "node:events";
import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { folder } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { ONE, registry, shipped, start, TWO, under } from "../support/versions.js";

const marks = folder();
const script = `node -e "require('fs').writeFileSync('${marks}/ran', '')"`;
const scripts = { preinstall: script, postinstall: script, prepack: script, prepare: script };
const USES_DEP = 'import type { Id } from "dep";\nimport "unpublished";\nexport declare const id: Id;\n';
const dependencies = { dep: "^1.0.0", unpublished: "1.0.0", "runtime-only": "1.0.0" };

let npm, scoped;
beforeAll(async () => {
  npm = await registry(
    shipped("dep", "1.0.0", "export type Id = string;", { scripts }),
    shipped("needy", "1.0.0", USES_DEP, { dependencies, scripts }),
    shipped("pkg", "1.0.0", ONE + TWO),
    shipped("pkg", "1.1.0", ONE),
  );
  scoped = await registry(shipped("@acme/a", "0.3.0", ONE + TWO), shipped("elsewhere", "1.0.0", ONE));
});
afterAll(() => [npm, scoped].forEach((one) => one.close()));

async function run(cwd, ...args) {
  const { tmp, finished } = start(cwd, ["diff", ...args, "--format", "json"], npm.url);
  const { status, stdout, stderr } = await finished;
  expect(stdout + stderr).not.toContain(tmp);
  expect(fs.readdirSync(tmp).filter((name) => name.startsWith("api-guard"))).toEqual([]);
  return { status, ...JSON.parse(stdout) };
}

describeWith(["npm"], () => {
  test("two releases are compared from any folder", async () => {
    const result = await run(folder(), "npm:pkg@1.0.0", "npm:latest", "--check-version");
    expect(result.status).toBe(1);
    expect(result.packages).toMatchObject([{ newVersion: "1.1.0", versionCheck: { ok: false, required: "2.0.0" } }]);
    expect(result.changes).toMatchObject([{ path: "two", revision: "npm:pkg@1.0.0", file: "index.d.ts", line: 2 }]);
  });

  test("only the dependencies that the types need are installed, outside the project and without scripts", async () => {
    const cwd = folder(shipped("needy", "1.0.1", "export declare const id: string;"));
    const result = await run(cwd, "npm:1.0.0");
    expect(result.status).toBe(0);
    expect(result.warnings.map(({ message }) => message).join()).not.toContain('"dep"');
    expect(npm.requests).toContain("/archives/0.tgz");
    expect(npm.requests).not.toContain("/runtime-only");
    expect(fs.readdirSync(marks)).toEqual([]);
    expect(fs.readdirSync(cwd).sort()).toEqual(["index.d.ts", "package.json"]);
  });

  test("a workspace uses its own .npmrc and publishConfig, and an unpublished package is new", async () => {
    const cwd = folder({
      "package.json": { private: true, workspaces: ["*"] },
      ".npmrc": `@acme:registry=${scoped.url}\n`,
      ...under("a", shipped("@acme/a", "0.4.0", ONE)),
      ...under("b", shipped("@acme/b", "0.0.1", ONE)),
      ...under("c", shipped("elsewhere", "1.0.0", ONE, { publishConfig: { registry: scoped.url } })),
    });
    expect(await run(cwd, "npm:latest", "--check-version")).toMatchObject({
      status: 0,
      packages: [
        { package: "@acme/a", bump: "major", versionCheck: { ok: true } },
        { package: "@acme/b", status: "added" },
        { package: "elsewhere", status: "unchanged" },
      ],
      warnings: [{ package: "@acme/b" }],
    });
  });

  test.each([
    ["npm:9.9.9", 'pkg has no version or tag "9.9.9"'],
    ["npm:pgk@1.0.0", "The registry has no package pgk"],
    ["npm:forbidden@1.0.0", "npm could not fetch forbidden@1.0.0 (403"],
  ])("%s is an error, not a new package", async (old, message) => {
    const { status, errors } = await run(folder(shipped("pkg", "1.0.0", ONE)), old);
    expect(status).toBe(2);
    expect(errors).toMatchObject([{ code: "baseline", message: expect.stringContaining(message) }]);
  });

  describeWith(["POSIX signals (not on Windows)"], () => {
    test("Ctrl-C stops npm and removes the temporary folder", async () => {
      const { child, tmp, finished } = start(folder(shipped("stalls", "1.0.0", ONE)), ["diff", "npm:latest"], npm.url);
      const ours = () => fs.readdirSync(tmp).filter((name) => name.startsWith("api-guard"));
      await once(npm.server, "stalled");
      expect(ours()).toHaveLength(1);
      child.kill("SIGINT");
      expect(await finished).toMatchObject({ signal: "SIGINT", stdout: "", stderr: "" });
      expect(ours()).toEqual([]);
    });
  });
});
