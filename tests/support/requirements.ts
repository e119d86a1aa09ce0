/** Skips the tests that this machine cannot run, and says in their group's name what they need. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe } from "@jest/globals";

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
  "POSIX signals (not on Windows)": () => !isWindows,
  "links in commits (not on Windows)": () => !isWindows,
};

type Requirement = keyof typeof REQUIREMENTS;

/** Groups tests under what they need. Where something is missing they are skipped, as "skipped: needs git". */
export function describeWith(requirements: Requirement[], tests: () => void) {
  const missing = requirements.filter((requirement) => !REQUIREMENTS[requirement]());
  const name = missing.length > 0 ? `skipped: needs ${missing.join(" and ")}` : `with ${requirements.join(" and ")}`;
  (missing.length > 0 ? describe.skip : describe)(name, tests);
}
