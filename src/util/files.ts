/** Paths, and every look at the disk that a check makes outside the compiler. */
import path from "node:path";
import { ApiGuardError, messageOf, systemCodeOf } from "../errors.js";
import { LIMITS } from "../limits.js";
import { type DiskPath, type Entry, onDisk, type Stats } from "./disk.js";
import { noteInput } from "./inputs.js";
import { decodeText } from "./text.js";

/** Paths are held with forward slashes on every system, as the compiler holds them. */
export function slashed(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function resolvePath(...segments: string[]): string {
  return slashed(path.resolve(...segments));
}

export function relativePath(from: string, to: string): string {
  return slashed(path.relative(from, to));
}

export function isInside(folder: string, file: string): boolean {
  const relative = relativePath(folder, file);
  return relative !== ".." && !relative.startsWith("../") && !path.isAbsolute(relative);
}

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = resolvePath(folder, "..");
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** A path that cannot be looked at counts as absent. */
export function statOf(place: DiskPath): Stats | undefined {
  try {
    return place.stat();
  } catch {
    return undefined;
  }
}

function stat(file: string): Stats | undefined {
  noteInput("type", file);
  return statOf(onDisk(file));
}

export function exists(file: string): boolean {
  return stat(file) !== undefined;
}

export function isFile(file: string): boolean {
  return stat(file)?.isFile() ?? false;
}

export function isFolder(file: string): boolean {
  return stat(file)?.isDirectory() ?? false;
}

/** In milliseconds, and 0 for a file that is absent. The cache is not told of the time, which every checkout changes. */
export function modifiedAt(file: string): number {
  return stat(file)?.mtimeMs ?? 0;
}

/** Follows links as far as the path exists. */
export function realPath(file: string): string {
  const existing = ancestors(resolvePath(file)).find((candidate) => stat(candidate));
  if (existing) noteInput("real path", existing);
  return existing ? resolvePath(onDisk(existing).realPath(), relativePath(existing, file)) : resolvePath(file);
}

export function checkFileSize(file: string): void {
  const size = stat(file)?.size ?? 0;
  if (size <= LIMITS.fileBytes) return;
  const [actual, limit] = [size, LIMITS.fileBytes].map((bytes) => Math.ceil(bytes / 2 ** 20));
  throw new ApiGuardError("limit", `The file has ${actual} MiB, past the limit of ${limit} MiB. Split it.`, { file });
}

export function readText(file: string): string {
  noteInput("bytes", file);
  checkFileSize(file);
  try {
    return decodeText(onDisk(file).read());
  } catch (error) {
    const message = `The file cannot be read (${messageOf(error)}). Check that it exists and its permissions.`;
    throw new ApiGuardError("package", message, { file, cause: error });
  }
}

/** For a file that was listed a moment ago, and that another process may have deleted since. */
export function readTextIfPresent(file: string): string | undefined {
  try {
    return readText(file);
  } catch (error) {
    if (error instanceof ApiGuardError && systemCodeOf(error.cause) === "ENOENT") return undefined;
    throw error;
  }
}

/** The names in a folder, in composed form. A folder that is not there has none. */
export function namesIn(folder: string): string[] {
  return isFolder(folder) ? entriesOf(folder).map(({ name }) => name.normalize()) : [];
}

function entriesOf(folder: string): Entry[] {
  noteInput("listing", folder);
  try {
    return onDisk(folder).entries();
  } catch (error) {
    // Another process deleted it after its parent was listed.
    if (systemCodeOf(error) === "ENOENT") return [];
    const message = `The folder cannot be read (${messageOf(error)}). Check its permissions.`;
    throw new ApiGuardError("package", message, { file: folder, cause: error });
  }
}

/**
 * Every file below a folder, sorted. `node_modules` and `.git` are passed over. A link to a folder is followed only
 * on request, and never back into a folder on the way to it.
 */
export function listFiles(folder: string, { followsLinks = false }: { followsLinks?: boolean } = {}): string[] {
  const walk = (dir: string, above: string[]): string[] =>
    entriesOf(dir).flatMap((entry) => {
      const file = `${dir}/${entry.name}`;
      if (entry.name === "node_modules" || entry.name === ".git") return [];
      if (entry.isDirectory()) return walk(file, above);
      if (entry.isFile() || isFile(file)) return [file];
      if (!followsLinks || !isFolder(file)) return [];
      const [target, trail] = [realPath(file), [...above, realPath(dir)]];
      return trail.some((one) => isInside(target, one)) ? [] : walk(file, trail);
    });
  return isFolder(folder) ? walk(folder, []).sort() : [];
}

/** The nearest folder, from this place upwards, that has a package.json. */
export function packageDirOf(place: string): string | undefined {
  return ancestors(place).find((dir) => isFile(`${dir}/package.json`));
}

/** The deepest folder that holds all the files. */
export function commonFolder(files: readonly string[]): string | undefined {
  let folder = files[0] && slashed(path.dirname(files[0]));
  for (const file of files)
    while (folder && !file.startsWith(`${folder}/`)) folder = folder.slice(0, Math.max(folder.lastIndexOf("/"), 0));
  return folder || undefined;
}
