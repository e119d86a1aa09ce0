/** Skips the tests that this machine cannot run, and says in their names what they need. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, test } from "@jest/globals";

const isWindows = process.platform === "win32";

function outputOf(command: string) {
  // On Windows npm is a batch file, which only a shell can start.
  const { status, stdout } = spawnSync(command, { shell: true, encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Windows allows symbolic links only in developer mode or to administrators. Junctions need no right. */
function canLink() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "api-guard-test-"));
  try {
    fs.symlinkSync("target", path.join(dir, "link"));
    return true;
  } catch {
    return false;
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

const REQUIREMENTS = {
  git: () => outputOf("git --version") !== undefined,
  npm: () => outputOf("npm --version") !== undefined,
  ps: () => outputOf("ps -Aww -o pid=") !== undefined,
  // The `script` of macOS takes other arguments.
  "script from util-linux": () => outputOf("script --version")?.includes("util-linux") === true,
  "symbolic links": canLink,
  "POSIX signals, which Windows lacks": () => !isWindows,
  "git to commit links, which is off on Windows": () => !isWindows,
};

type Requirement = keyof typeof REQUIREMENTS;

function skipping<T extends typeof test | typeof describe>({ skip }: T, missing: Requirement): T {
  const noted = (name: string) => `${name} (skipped: needs ${missing})`;
  const each =
    (table) =>
    (name, ...rest) =>
      skip.each(table)(noted(name), ...rest);
  return Object.assign((name, ...rest) => skip(noted(name), ...rest), { each }) as T;
}

/** Jest's `test` and `describe`, or skipping ones if something is missing: `needs("git").test(name, …)`. */
export function needs(...requirements: Requirement[]) {
  const missing = requirements.find((requirement) => !REQUIREMENTS[requirement]());
  return missing ? { test: skipping(test, missing), describe: skipping(describe, missing) } : { test, describe };
}
