/** Writes a bundle. It refuses to overwrite source, a golden or a file that git tracks. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../errors.js";
import { parseHeader } from "../golden/header.js";
import { memoize, unique } from "../util/collections.js";
import { isSharedFile } from "../util/extensions.js";
import { ancestors, isFile, isFolder, isInside, namesIn, readText, realPath, relativePath } from "../util/files.js";
import { gitCommand } from "../util/git.js";
import { rename } from "../util/rename.js";
import { removeLeftovers, temporaryFileIn } from "../util/temporary.js";
import type { BundleFile } from "./render.js";

export interface Destination {
  /** The folder that the paths are relative to. */
  dir: string;
  /** The package or the named folder, which nothing may leave. */
  limit: string;
  isSource: (file: string) => boolean;
}

function refuse(file: string, cause: string): never {
  throw new ApiGuardError("config", `${cause} Nothing was written. Choose another folder with --out-dir.`, { file });
}

/** The files that git tracks in a repository or submodule. They are in lower case, as a disk may ignore case. */
function trackedFilesIn(repository: string): Set<string> {
  const { args, env } = gitCommand(["ls-files", "-z"]);
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    cwd: repository,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === 0) return new Set(stdout.toLowerCase().split("\0"));
  const cause = error?.message ?? stderr.trim().split("\n")[0];
  const message = `git cannot say which files it tracks (${cause}), so none is overwritten. Delete the earlier output, and run bundle again.`;
  throw new ApiGuardError("config", message, { file: repository });
}

function trackingTest(): (file: string) => boolean {
  const repositoryOf = memoize((dir: string) => ancestors(dir).find((one) => fs.existsSync(`${one}/.git`)));
  const trackedIn = memoize(trackedFilesIn);
  return (file) => {
    const repository = repositoryOf(path.dirname(file));
    return repository !== undefined && trackedIn(repository).has(relativePath(repository, file).toLowerCase());
  };
}

/** Returns the files whose text is new, and the shared files of an earlier bundle that this one lacks. */
function planWrites(
  files: BundleFile[],
  { dir, limit, isSource }: Destination,
): { changed: BundleFile[]; stale: string[] } {
  const isTracked = trackingTest();
  const realFolderOf = memoize(realPath);
  const placed = files.map(({ path: name, text }) => ({
    path: `${realFolderOf(path.dirname(`${dir}/${name}`))}/${path.basename(name)}`,
    text,
  }));
  const changed = placed.filter(({ path: file, text }) => {
    if (!isInside(realFolderOf(limit), file)) refuse(file, "A symbolic link on the way leads out of the package.");
    const existing = ancestors(path.dirname(file)).find((one) => fs.existsSync(one))!;
    if (!isFolder(existing)) refuse(existing, "This file stands where a folder of the bundle belongs.");
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (stats === undefined) return true;
    if (!stats.isFile())
      refuse(file, "This is a folder or a symbolic link, and stands where a file of the bundle belongs.");
    const old = readText(file);
    if (old === text) return false;
    if (isSource(file) || parseHeader(old, file))
      refuse(file, "The bundle would overwrite this, which is source or a golden.");
    if (isTracked(file)) refuse(file, "The bundle would overwrite this file, which git tracks.");
    return true;
  });
  const wanted = new Set(placed.map((file) => file.path));
  const beside = unique(placed.map((file) => path.dirname(file.path))).flatMap((folder) =>
    namesIn(folder).map((name) => `${folder}/${name}`),
  );
  removeLeftovers(beside);
  const isStale = (file: string): boolean =>
    isSharedFile(file) && !wanted.has(file) && isFile(file) && !isSource(file) && !isTracked(file);
  return { changed, stale: beside.filter(isStale) };
}

/** Every new text is on disk before the first file is replaced, and each is replaced by one rename. */
export function writeBundle(files: BundleFile[], destination: Destination): void {
  const staged: [temporary: string, file: string][] = [];
  try {
    const { changed, stale } = planWrites(files, destination);
    for (const { path: file, text } of changed) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      staged.push([temporaryFileIn(path.dirname(file)), file]);
      fs.writeFileSync(staged.at(-1)![0], text, { flag: "wx" });
    }
    for (const [temporary, file] of staged) rename(temporary, file);
    for (const file of stale) fs.rmSync(file, { force: true });
  } catch (error) {
    for (const [temporary] of staged) fs.rmSync(temporary, { force: true });
    if (error instanceof ApiGuardError) throw error;
    const message = `The bundle cannot be written (${messageOf(error)}). Check the permissions and free space, then run bundle again.`;
    throw new ApiGuardError("package", message, { file: destination.dir, cause: error });
  }
}
