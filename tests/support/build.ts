/** Builds a package with the compiler's own command, so that none of our code has a say in the result. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { readTree, ROOT } from "./project.js";

const TSC = path.join(ROOT, "node_modules/typescript/bin/tsc");

/** The files that a package ships, without its dependencies. One with a `src` folder is built first, in place. */
export function builtFiles(dir: string) {
  if (fs.existsSync(`${dir}/src`)) {
    // Only the declarations matter here, so the exit code is ignored. If nothing is emitted, the consumer's imports fail.
    const args = [TSC, "--declaration", "--noCheck", "--skipLibCheck", "--noEmit", "false"];
    const { error } = spawnSync(process.execPath, args, { cwd: dir });
    if (error) throw error;
  }
  return Object.fromEntries(Object.entries(readTree(dir)).filter(([name]) => !name.startsWith("node_modules/")));
}
