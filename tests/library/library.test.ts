import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "@jest/globals";
import * as library from "../../src/index.js";
import { cli, folder, ROOT, tmpEnv, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { commit, ONE, shipped, TWO } from "../support/versions.js";

const { ApiGuardError, check, diff, flatten, textReport, update } = library;

test("the library is six commands, their text report and an error", () => {
  const names = "ApiGuardError bundle check diff flatten textReport update verify";
  expect(Object.keys(library).sort().join(" ")).toBe(names);
});

test("textReport gives what the command prints into a pipe, and the warnings and errors", async () => {
  const cwd = folder(shipped("pkg", "1.0.0", ONE));
  await update({ cwd });
  write(cwd, { "index.d.ts": TWO });
  const result = await check({ cwd });
  expect(textReport(result)).toBe(cli(cwd, ["check"]).stdout);
  expect(textReport(await diff({ cwd, old: "golden" }))).toBe(cli(cwd, ["diff", "golden"]).stdout);
  const errors = [{ package: "other", code: "syntax", message: "It is broken." }];
  expect(textReport({ ...result, errors })).toContain("error: other: It is broken.");
  expect(textReport({ ok: true, packages: ["pkg"], changes: [], warnings: [], errors: [] })).toContain("files match");
});

test("each function returns what its command prints as JSON", async () => {
  const cwd = folder(shipped("pkg", "1.0.0", ONE));
  await update({ cwd });
  write(cwd, { "index.d.ts": TWO });
  const printed = (...args) => JSON.parse(cli(cwd, [...args, "--format", "json"]).stdout);
  expect(await check({ cwd })).toEqual(printed("check"));
  expect(await diff({ cwd, old: "golden" })).toEqual(printed("diff", "golden"));
  expect(await flatten({ cwd })).toEqual(printed("print"));
  expect(await update({ cwd })).toMatchObject({ ok: true, bump: "major", changes: [{ path: "one" }, { path: "two" }] });
});

describeWith(["git"], () => {
  test("calls overlap without mixing, and one that fails stops no other", async () => {
    const dirs = ["a", "b"].map((name) => commit(folder(shipped(name, "1.0.0", ONE))));
    write(dirs[0], { "index.d.ts": TWO });
    const results = await Promise.allSettled([
      diff({ cwd: dirs[0], old: "git:main" }),
      check({ cwd: folder() }),
      diff({ cwd: dirs[1], old: "git:main" }),
      flatten({ cwd: dirs[0] }),
    ]);
    expect(results).toMatchObject([
      { value: { bump: "major" } },
      { reason: { code: "package" } },
      { value: { bump: "none" } },
      { value: { text: expect.stringContaining("two") } },
    ]);
  });
});

test.each([
  ["an unknown option", () => check({ goldendir: "x" }), "usage"],
  ["a wrong type", () => update({ dirs: "." }), "usage"],
  ["no options", () => diff(), "usage"],
  ["no old side", () => diff({}), "usage"],
  ["a signal that is none", () => diff({ old: ".", signal: {} }), "usage"],
  ["a missing folder", () => flatten({ cwd: `${folder()}/missing` }), "usage"],
  [
    "an abort",
    () => diff({ cwd: folder(shipped("a", "1.0.0", ONE)), old: ".", signal: AbortSignal.abort() }),
    "aborted",
  ],
])("%s rejects with the one error class", async (_name, call, code) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ApiGuardError);
  expect(error.code).toBe(code);
});

describeWith(["git"], () => {
  test("it prints nothing, sets no exit code, and leaves no process, signal handler or folder", () => {
    const cwd = write(commit(folder(shipped("pkg", "1.0.0", ONE))), { "index.d.ts": TWO });
    const program = `
    import { subscribe } from "node:diagnostics_channel";
    import { check, diff } from ${JSON.stringify(pathToFileURL(`${ROOT}/dist/index.js`).href)};
    const children = [];
    subscribe("child_process", ({ process }) => children.push(process));
    const results = await Promise.allSettled([check(), diff({ old: "git:main" }), diff({ old: "git:none" })]);
    const running = () => children.filter((child) => child.exitCode === null && child.signalCode === null).length;
    for (let tries = 0; running() > 0 && tries < 400; tries++) await new Promise((done) => setTimeout(done, 50));
    const statuses = results.map(({ status }) => status);
    console.log(JSON.stringify([statuses, children.length > 3, running(), process.listenerCount("SIGINT")]));`;
    const tmp = folder();
    const env = { ...process.env, ...tmpEnv(tmp) };
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", program], { cwd, env, encoding: "utf8" });
    expect(run).toMatchObject({ status: 0, stdout: '[["fulfilled","fulfilled","rejected"],true,0,0]\n', stderr: "" });
    expect(fs.readdirSync(tmp)).toEqual([]);
  });
});
