/** Reads and writes the golden folder. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../../errors.js";
import { ancestors, isInside, listFiles, readTextIfPresent, relativePath } from "../../util/files.js";
import { removeLeftovers, replaceFiles } from "../../util/temporary.js";
import { type Header, parseHeader } from "./header.js";

export interface Golden extends Header {
  /** Relative to the golden folder. */
  path: string;
  text: string;
}

/** Returns undefined for a file without the header, or one that another run has just deleted. */
function readGolden(dir: string, file: string): Golden | undefined {
  const text = readTextIfPresent(file) ?? "";
  const header = parseHeader(text, file);
  return header && { ...header, path: relativePath(dir, file), text: text.replace(/\r\n?/g, "\n") };
}

export function readGoldens(dir: string): Golden[] {
  const all = listFiles(dir);
  // The goldens of a package further down, such as a fixture, are not ours to call stale.
  const packages = all.filter((file) => file.endsWith("/package.json")).map((file) => path.dirname(file));
  const isOthers = (file: string): boolean => packages.some((one) => one !== dir && file.startsWith(`${one}/`));
  const files = all.filter((file) => file.endsWith(".d.ts") && !isOthers(file));
  return files.flatMap((file) => readGolden(dir, file) ?? []);
}

export function hasConflictMarkers({ text }: Golden): boolean {
  return /^<{7}(?: |$)/m.test(text) && /^>{7}(?: |$)/m.test(text);
}

function refuse(file: string, cause: string): never {
  throw new ApiGuardError("golden", `${cause} Move it away, or choose another folder with --golden-dir.`, { file });
}

function isOthersFile(file: string): boolean {
  const text = readTextIfPresent(file);
  return text !== undefined && parseHeader(text, file) === undefined;
}

function checkWritable(dir: string, file: string): void {
  for (const place of ancestors(file)
    .filter((one) => isInside(dir, one))
    .toReversed()) {
    const stats = fs.lstatSync(place, { throwIfNoEntry: false });
    if (stats === undefined) return;
    if (stats.isSymbolicLink()) refuse(place, "This is a symbolic link, and api-guard does not write through one.");
    if (place !== file && !stats.isDirectory()) refuse(place, "This file stands where a folder of goldens belongs.");
    if (place === file && (!stats.isFile() || isOthersFile(file))) {
      refuse(place, "This stands where a golden belongs, and api-guard did not write it.");
    }
  }
}

function foldersOf(dir: string, golden: Golden): string[] {
  return ancestors(`${dir}/${golden.path}`)
    .slice(1)
    .filter((folder) => folder !== dir && isInside(dir, folder));
}

function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // It holds something else, or another run has removed it.
  }
}

/** A folder that a new golden needs stays, since another run may be about to rename its own copy into it. */
function removeStale(dir: string, stale: Golden[], written: Golden[]): void {
  const needed = new Set(stale.length === 0 ? [] : written.flatMap((golden) => foldersOf(dir, golden)));
  for (const golden of stale) {
    fs.rmSync(`${dir}/${golden.path}`, { force: true });
    for (const folder of foldersOf(dir, golden)) if (!needed.has(folder)) removeIfEmpty(folder);
  }
}

export function writeGoldens(dir: string, written: Golden[], stale: Golden[]): void {
  const files = written.map((golden) => ({ path: `${dir}/${golden.path}`, text: golden.text }));
  try {
    for (const file of files) checkWritable(dir, file.path);
    removeLeftovers(listFiles(dir));
    // On a disk that ignores case, a stale name and a new one can be the same file, so the stale ones go first.
    replaceFiles(
      files,
      () => dir,
      () => removeStale(dir, stale, written),
    );
  } catch (error) {
    if (error instanceof ApiGuardError) throw error;
    const message = `The goldens cannot be written (${messageOf(error)}). Check the permissions and free space, then run update again.`;
    throw new ApiGuardError("golden", message, { file: dir, cause: error });
  }
}
