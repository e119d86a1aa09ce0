/** Writes a bundle. It refuses to overwrite source, a golden or a file that git tracks. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../errors.js";
import { parseHeader } from "../golden/header.js";
import { memoize, unique } from "../util/collections.js";
import { isSharedFile } from "../util/extensions.js";
import { ancestors, isFile, isFolder, isInside, namesIn, readText, realPath } from "../util/files.js";
import { removeLeftovers, replaceFiles } from "../util/temporary.js";
import type { BundleFile } from "./render.js";
import { trackingTest } from "./tracked.js";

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

export function writeBundle(files: BundleFile[], destination: Destination): void {
  try {
    const { changed, stale } = planWrites(files, destination);
    replaceFiles(changed, (file) => path.dirname(file));
    for (const file of stale) fs.rmSync(file, { force: true });
  } catch (error) {
    if (error instanceof ApiGuardError) throw error;
    const message = `The bundle cannot be written (${messageOf(error)}). Check the permissions and free space, then run bundle again.`;
    throw new ApiGuardError("package", message, { file: destination.dir, cause: error });
  }
}
