/** Builds a package with the compiler's own command, so that none of our code has a say in the result. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import module from "node:module";
import path from "node:path";
import url from "node:url";
import getExePath from "../../node_modules/typescript/lib/getExePath.js";
import { readTree } from "./project.js";

/** The binary that the `tsc` script starts. */
const TSC = getExePath({ fs, module, path, url });

/** The files that a package ships, without its dependencies. One with a `src` folder is built first, in place. */
export function builtFiles(dir: string) {
  if (fs.existsSync(`${dir}/src`)) {
    // Only the declarations matter here, so the exit code is ignored. If nothing is emitted, the consumer's imports fail.
    const args = ["--declaration", "--noCheck", "--skipLibCheck", "--noEmit", "false"];
    const { error } = spawnSync(TSC, args, { cwd: dir });
    if (error) throw error;
  }
  return Object.fromEntries(Object.entries(readTree(dir)).filter(([name]) => !name.startsWith("node_modules/")));
}
