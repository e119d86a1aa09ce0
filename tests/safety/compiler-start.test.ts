import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { BIN, folder, plainEnv, read, ROOT, typesPackage, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";

const NATIVE = `node_modules/@typescript/typescript-${process.platform}-${process.arch}`;
const OWN = JSON.parse(read(ROOT, "package.json"));
const TYPES = { "index.d.ts": "export declare function a(): void;" };

function run(cwd, ...args) {
  return spawnSync(process.execPath, args, { cwd, env: plainEnv(), encoding: "utf8", timeout: 60_000 });
}

/** Runs a copy of api-guard that has only these files beside it. */
function installedWith(files, prepare = (_dir) => {}) {
  const dir = typesPackage({ ...TYPES, ...files });
  for (const name of ["bin", "dist", "package.json"])
    fs.cpSync(`${ROOT}/${name}`, `${dir}/node_modules/ts-api-guard/${name}`, { recursive: true });
  prepare(dir);
  return (command) => run(dir, "node_modules/ts-api-guard/bin/api-guard.js", command);
}

test("package.json asks for the native packages of the pinned compiler, and not for typescript", () => {
  const { optionalDependencies } = JSON.parse(read(ROOT, "node_modules/typescript/package.json"));
  expect(OWN.optionalDependencies).toEqual(optionalDependencies);
  expect(OWN.dependencies).not.toHaveProperty("typescript");
});

test("the project's typescript is not used, and help needs no ES module from outside", () => {
  const guard = installedWith({ "node_modules/typescript/package.json": { version: "5.9.3" } }, (dir) => {
    for (const name of ["@typescript", ...Object.keys(OWN.dependencies)])
      fs.symlinkSync(`${ROOT}/node_modules/${name}`, `${dir}/node_modules/${name}`, "junction");
  });
  expect(guard("update")).toMatchObject({ status: 0 });
  expect(guard("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("api-guard <command>") });
});

const native = (version) => ({ [`${NATIVE}/package.json`]: { version } });

test.each([
  [{}, "is not installed. Reinstall with optional dependencies"],
  [native("7.0.1"), "is at 7.0.1"],
  [native(OWN.devDependencies.typescript), "lacks its program"],
])("the native package %j is refused", (files, cause) => {
  expect(installedWith(files)("update")).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

describeWith(["POSIX signals (not on Windows)"], () => {
  test("a compiler that cannot be run is one error", () => {
    const guard = installedWith({ ...native(OWN.devDependencies.typescript), [`${NATIVE}/lib/tsc`]: "" });
    expect(guard("update")).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: .*did not start.*\n$/) });
  });

  test("under Bun, whose pipes have no _handle, the command ends and names the way out", () => {
    const preload = write(folder(), {
      "bun.cjs": `const children = require("child_process"), { spawn } = children;
        process.versions.bun = "1.0.0";
        children.spawn = (...args) => {
          const child = spawn(...args);
          child.stdout = new Proxy(child.stdout, { get: (own, key) => (key === "_handle" ? undefined : own[key]) });
          return child;
        };`,
    });
    const result = run(typesPackage(TYPES), "--require", `${preload}/bun.cjs`, BIN, "update");
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("without --bun") });
  });
});
