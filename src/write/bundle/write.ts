/** Writes a bundle. It replaces only what an earlier run or the build has written. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../../errors.js";
import { parseHeader } from "../../project/golden/header.js";
import { hasBundleMark } from "../../util/bundle-mark.js";
import { memoize, unique } from "../../util/collections.js";
import { isSharedFile } from "../../util/extensions.js";
import { ancestors, isFile, isFolder, isInside, namesIn, readText, realPath } from "../../util/files.js";
import { removeLeftovers, replaceFiles } from "../../util/temporary.js";
import type { FileRole } from "./build-output.js";
import { trackingTest } from "./git-status.js";
import type { BundleFile } from "./render.js";

export interface Destination {
  /** The folder that the paths are relative to. */
  dir: string;
  /** The package or the named folder, which nothing may leave. */
  limit: string;
  roleOf: (file: string) => FileRole;
}

export interface Writes {
  dir: string;
  changed: { path: string; text: string }[];
  /** The shared files of an earlier bundle that this one lacks. */
  stale: string[];
}

function refuse(file: string, cause: string): never {
  throw new ApiGuardError("config", `${cause} Nothing was written. Choose another folder with --out-dir.`, { file });
}

function plan(files: BundleFile[], { dir, limit, roleOf }: Destination): Writes {
  const isTracked = trackingTest();
  const whyKept = (file: string, text: string): string | undefined => {
    if (hasBundleMark(text)) return undefined;
    const role = parseHeader(text, file) ? "source" : roleOf(file);
    if (role === "source") return "which is source or a golden.";
    if (isTracked(file)) return "which git tracks.";
    return role === "output" ? undefined : "which may be source. If a build wrote it, delete it or let git ignore it.";
  };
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
    const reason = whyKept(file, old);
    if (reason) refuse(file, `The bundle would overwrite this file, ${reason}`);
    return true;
  });
  const wanted = new Set(placed.map((file) => file.path));
  const beside = unique(placed.map((file) => path.dirname(file.path))).flatMap((folder) =>
    namesIn(folder).map((name) => `${folder}/${name}`),
  );
  removeLeftovers(beside);
  const isStale = (file: string): boolean =>
    isSharedFile(file) && !wanted.has(file) && isFile(file) && !whyKept(file, readText(file));
  return { dir, changed, stale: beside.filter(isStale) };
}

function onDisk<T>(dir: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ApiGuardError) throw error;
    const message = `The bundle cannot be written (${messageOf(error)}). Check the permissions and free space, then run bundle again.`;
    throw new ApiGuardError("package", message, { file: dir, cause: error });
  }
}

/** Throws if a file is in the way. */
export function planWrites(files: BundleFile[], destination: Destination): Writes {
  return onDisk(destination.dir, () => plan(files, destination));
}

export function write({ dir, changed, stale }: Writes): void {
  onDisk(dir, () => {
    replaceFiles(changed, (file) => path.dirname(file));
    for (const file of stale) fs.rmSync(file, { force: true });
  });
}
