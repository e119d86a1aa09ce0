/** An earlier api-guard to compare with, built once from this repository's history. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { INSTALL_FLAGS, madeOnce, run } from "./install.js";

export const BASELINE = "8bfe9f9";

const REPOSITORY = fileURLToPath(new URL("..", import.meta.url));

function build(dir) {
  fs.mkdirSync(dir, { recursive: true });
  const input = execFileSync("git", ["archive", BASELINE], { cwd: REPOSITORY, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-xf", "-"], { cwd: dir, input });
  run(dir, "npm", "ci", ...INSTALL_FLAGS);
  run(dir, "npm", "run", "--silent", "build");
}

export function baseline(cwd, ...args) {
  const bin = path.join(madeOnce(`api-guard-${BASELINE}`, build), "bin/api-guard.js");
  return { cwd, argv: [process.execPath, bin, ...args] };
}
