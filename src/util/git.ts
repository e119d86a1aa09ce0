/** How git is started, wherever it is. */
import { execFileSync } from "node:child_process";
import { noteInput } from "./inputs.js";

/**
 * The variables of `git rev-parse --local-env-vars` that say where a repository is. A hook sets them for its own, often
 * as relative paths, and `GIT_DIR` makes any folder the top of the working tree.
 */
const LOCATIONS =
  /^GIT_(?:DIR|COMMON_DIR|(?:IMPLICIT_)?WORK_TREE|(?:INDEX|GRAFT|SHALLOW)_FILE|(?:INTERNAL_SUPER_)?PREFIX|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/i;

/** No hook, file watcher or clean-up starts. */
const SETTINGS = ["core.hooksPath=/dev/null", "core.fsmonitor=false", "maintenance.auto=false", "gc.auto=0"];

/** With these, git finds the repository from its working folder, inside a hook as outside. */
export function gitCommand(args: string[]): { args: string[]; env: NodeJS.ProcessEnv } {
  return {
    args: [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args],
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !LOCATIONS.test(name))),
  };
}

/** Throws if git cannot tell, as outside a repository. */
export function listTrackedFiles(dir: string): string[] {
  noteInput("tracked", dir);
  const { args, env } = gitCommand(["ls-files", "-z"]);
  const listed = execFileSync("git", args, { cwd: dir, env, stdio: "pipe", encoding: "utf8", maxBuffer: Infinity });
  return listed.split("\0").filter(Boolean);
}

/** Outside a repository, and in one that holds nothing yet, there are none. */
export function trackedFiles(dir: string): Set<string> {
  try {
    return new Set(listTrackedFiles(dir));
  } catch {
    return new Set();
  }
}
