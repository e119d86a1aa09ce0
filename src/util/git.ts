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

function outputOf(dir: string, words: string[]): string {
  const { args, env } = gitCommand(words);
  return execFileSync("git", args, { cwd: dir, env, stdio: "pipe", encoding: "utf8", maxBuffer: Infinity });
}

/** When any of the files was last committed, or `Infinity` if one has changed since. Undefined if git cannot tell. */
export function committedAt(dir: string, files: string[]): number | undefined {
  noteInput("unknown", dir);
  const ask = (...words: string[]): string =>
    outputOf(dir, ["--literal-pathspecs", "--no-optional-locks", ...words, "--", ...files]);
  try {
    const seconds = ask("log", "-1", "--no-show-signature", "--format=%ct");
    if (ask("status", "--porcelain", "--untracked-files=all") !== "") return Infinity;
    return seconds === "" ? undefined : Number(seconds) * 1000;
  } catch {
    return undefined;
  }
}

/** Throws if git cannot tell, as outside a repository. */
export function listTrackedFiles(dir: string): string[] {
  noteInput("tracked", dir);
  return outputOf(dir, ["ls-files", "-z"]).split("\0").filter(Boolean);
}

/** Outside a repository, and in one that holds nothing yet, there are none. */
export function trackedFiles(dir: string): Set<string> {
  try {
    return new Set(listTrackedFiles(dir));
  } catch {
    return new Set();
  }
}

/** Outside a repository, nothing is. */
export function isIgnored(dir: string, file: string): boolean {
  noteInput("unknown", dir);
  try {
    return outputOf(dir, ["check-ignore", "--", file]) !== "";
  } catch {
    return false;
  }
}
