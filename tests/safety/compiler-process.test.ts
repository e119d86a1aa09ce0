import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import { update } from "../../src/index.js";
import { BIN, folder, plainEnv, readTree, sourcePackage, tmpEnv } from "../support/project.js";
import { describeWith } from "../support/requirements.js";
import { startCompilerForEachCall } from "../support/reused-compiler.js";

startCompilerForEachCall();

/** The compiler processes that were started in a folder. */
function compilersIn(dir: string) {
  const lines = spawnSync("ps", ["-Aww", "-o", "pid=,args="], { encoding: "utf8" }).stdout.split("\n");
  return lines.filter((line) => line.includes(`--cwd ${dir}`)).map((line) => Number.parseInt(line));
}

async function until(isDone: () => boolean) {
  for (let tries = 0; tries < 600 && !isDone(); tries++) await setTimeout(50);
}

const LONG_JOB = {
  "src/index.ts": Array.from({ length: 30_000 }, (_, i) => `export const v${i} = { a: ${i} };`).join("\n"),
};

/** A stopped compiler heeds no signal but SIGKILL, like one in the middle of a long request. */
async function stuck(dir: string) {
  const command = spawn(process.execPath, [BIN, "update"], { cwd: dir, env: plainEnv(), detached: true });
  let stderr = "";
  command.stderr.on("data", (chunk) => (stderr += chunk));
  const ended = once(command, "close").then(([status]) => ({ status, stderr }));
  await until(() => compilersIn(dir).length > 0);
  const [compiler] = compilersIn(dir);
  process.kill(compiler!, "SIGSTOP");
  const watches = () =>
    spawnSync("ps", ["-Aww", "-o", "args="], { encoding: "utf8" }).stdout.includes(`watchdog ${compiler}`);
  await until(watches);
  return { pid: command.pid!, compiler: compiler!, ended };
}

describeWith(["POSIX signals (not on Windows)", "ps"], () => {
  test.each([
    ["Ctrl-C", "SIGINT", -1],
    ["SIGKILL", "SIGKILL", 1],
  ])("does not outlive the command after %s", async (_, signal, sign) => {
    const dir = sourcePackage(LONG_JOB);
    const { pid, compiler } = await stuck(dir);
    process.kill(sign * pid, signal);
    await until(() => compilersIn(dir).length === 0);
    const survivors = compilersIn(dir);
    if (survivors.includes(compiler)) process.kill(compiler, "SIGKILL");
    expect(survivors).toEqual([]);
  });

  test.each(["SIGINT", "SIGTERM"] as const)(
    "%s ends a diff that waits for it, and no folder is left",
    async (signal) => {
      const [dir, tmp] = [sourcePackage(LONG_JOB), folder()];
      for (const args of ["init", "add .", "-c user.name=a -c user.email=a@example.com commit -m a"])
        spawnSync("git", args.split(" "), { cwd: dir, env: plainEnv() });
      const command = spawn(process.execPath, [BIN, "diff", "git:HEAD"], {
        cwd: dir,
        env: { ...plainEnv(), ...tmpEnv(tmp) },
      });
      const ended = once(command, "close");
      const ours = () => fs.readdirSync(tmp).filter((name) => name.startsWith("api-guard"));
      await until(() => ours().length > 0 && compilersIn(dir).length > 0);
      process.kill(compilersIn(dir)[0]!, "SIGSTOP");
      await setTimeout(1000);
      expect(ours()).toHaveLength(1);
      command.kill(signal);
      expect(await ended).toEqual([null, signal]);
      await until(() => compilersIn(dir).length === 0);
      expect([ours(), compilersIn(dir)]).toEqual([[], []]);
    },
  );

  test("is gone after a library call, whether it passes or throws", async () => {
    const [good, bad] = [sourcePackage({ "src/index.ts": "export {};" }), sourcePackage({ "src/index.ts": "const =" })];
    await update({ cwd: good });
    await expect(update({ cwd: bad })).rejects.toThrow("Fix the syntax");
    await until(() => [good, bad].flatMap(compilersIn).length === 0);
    expect([good, bad].flatMap(compilersIn)).toEqual([]);
  });

  test("may die: that package fails with exit 2, and the next is still guarded", async () => {
    const dir = folder({
      "package.json": { private: true, workspaces: ["*"] },
      "a/package.json": { name: "a" },
      "a/src/index.ts": LONG_JOB["src/index.ts"],
      "b/package.json": { name: "b" },
      "b/src/index.ts": "export const b = 1;",
    });
    const { compiler, ended } = await stuck(dir);
    process.kill(compiler, "SIGKILL");
    const { status, stderr } = await ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: [^\n]*The compiler process failed[^\n]*\n$/)]);
    expect(Object.keys(readTree(dir)).filter((name) => name.includes("golden"))).toEqual(["b/golden/index.d.ts"]);
  });
});
