import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { beforeAll, expect, test } from "@jest/globals";
import { update } from "../../src/index.js";
import { BIN, cli, folder, plainEnv, write } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { ONE, shipped, TWO } from "../support/versions.js";

const GREEN = "\u001b[32m+export declare function two";
const cwd = folder(shipped("pkg", "1.0.0", ONE));
beforeAll(async () => {
  await update({ cwd });
  write(cwd, { "index.d.ts": ONE + TWO });
});

test("a pipe gets no colour and no progress, unless colour is forced", () => {
  expect(cli(cwd, ["check"])).toMatchObject({ stdout: expect.not.stringContaining("\u001b"), stderr: "" });
  expect(cli(cwd, ["check"], { FORCE_COLOR: "1" }).stdout).toContain(GREEN);
  expect(cli(cwd, ["check", "--format", "markdown"], { FORCE_COLOR: "1" }).stdout).not.toContain("\u001b");
});

// `script` gives the command a terminal.
describeWith(["script from util-linux"], () => {
  test("a terminal gets colour and progress, unless NO_COLOR or CI is set", () => {
    const onTerminal = (more) => {
      const env = plainEnv({ TERM: "xterm", NODE: process.execPath, BIN, ...more });
      return spawnSync("script", ["-qec", '"$NODE" "$BIN" check', "/dev/null"], { cwd, env, encoding: "utf8" });
    };
    const { status, stdout } = onTerminal({});
    expect(status).toBe(1);
    expect(stdout).toContain("Reading pkg…\r\u001b[K");
    expect(stdout).toContain(GREEN);
    expect(stdout).toMatch(/function two.*API bump: minor.*api-guard update/s);
    const plain = onTerminal({ NO_COLOR: "1", CI: "true" }).stdout;
    expect(plain).toMatch(/^API bump: minor/);
    expect(plain).not.toContain("\u001b");
  });
});

test("help keeps an option's type apart from its description", () => {
  expect(cli(cwd, ["verify", "--help"]).stdout).toMatch(/is the main entry\s+\[array\]/);
});

test("an addition is one line, and --all shows a long diff", async () => {
  const dir = folder(shipped("pkg", "1.0.0", ONE));
  await update({ cwd: dir });
  write(dir, { "index.d.ts": ONE + Array.from({ length: 99 }, (_, index) => `export type T${index} = 1;`).join("") });
  expect(cli(dir, ["check"]).stdout).toMatch(/^ {2}minor {5}T0 {2}\+ type T0 = 1;$.*diff of the goldens has/ms);
  expect(cli(dir, ["check", "--all"]).stdout).toContain("\n+export type T98 = 1;");
});

test("long output is complete in a pipe, and a reader that leaves early changes no exit code", async () => {
  const types = Array.from({ length: 1000 }, (_, index) => `export type T${index} = "${"x".repeat(500)}";\n`);
  const big = folder(shipped("pkg", "1.0.0", types.join("")));
  expect(cli(big, ["print"]).stdout.match(/^export type/gm)).toHaveLength(1000);

  const child = spawn(process.execPath, [BIN, "check", "--format", "json"], { cwd: big, env: plainEnv() });
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  child.stdout.once("data", () => child.stdout.destroy());
  const [status] = await once(child, "close");
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
});
