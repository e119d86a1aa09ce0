/** Tells whether git tracks or ignores a file, in whichever repository or submodule holds it. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../../errors.js";
import { memoize } from "../../util/collections.js";
import { ancestors, relativePath } from "../../util/files.js";
import { gitCommand, listTrackedFiles } from "../../util/git.js";

/** The files that git tracks in a repository or submodule. They are in lower case, as a disk may ignore case. */
function trackedFilesIn(repository: string): Set<string> {
  try {
    return new Set(listTrackedFiles(repository).map((file) => file.toLowerCase()));
  } catch (error) {
    const cause = (error as { stderr?: string }).stderr?.trim().split("\n")[0] || messageOf(error);
    const message = `git cannot say which files it tracks (${cause}), so none is overwritten. Delete the earlier output, and run bundle again.`;
    throw new ApiGuardError("config", message, { file: repository, cause: error });
  }
}

/** False if git cannot tell. */
export function isIgnored(file: string): boolean {
  const { args, env } = gitCommand(["check-ignore", "--quiet", "--", `./${path.basename(file)}`]);
  return spawnSync("git", args, { cwd: path.dirname(file), env, stdio: "ignore" }).status === 0;
}

export function trackingTest(): (file: string) => boolean {
  const repositoryOf = memoize((dir: string) => ancestors(dir).find((one) => fs.existsSync(`${one}/.git`)));
  const trackedIn = memoize(trackedFilesIn);
  return (file) => {
    const repository = repositoryOf(path.dirname(file));
    return repository !== undefined && trackedIn(repository).has(relativePath(repository, file).toLowerCase());
  };
}
