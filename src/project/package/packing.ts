/** What package.json says about the folder and the files that are published. */
import path from "node:path";
import { isFolder, isInside, resolvePath } from "../../util/files.js";
import { listMatcherOf } from "../../util/patterns.js";
import { stringsIn } from "./json.js";
import { ENTRY_FIELDS, objectField, type Package, stringField } from "./manifest.js";

/** Whether a relative path leads into a folder that holds none of the package's own files. */
export function isInForeignFolder(file: string): boolean {
  return /(?:^|\/)(?:node_modules|\.git)(?:\/|$)/i.test(file);
}

export function namesPublishDirectory({ manifest }: Package): boolean {
  return stringField(objectField(manifest, "publishConfig"), "directory") !== undefined;
}

/** `publishConfig.directory`, unless the targets already lead into it, as they do when the build rewrites them. */
export function publishDirectoryOf({ dir, manifest, published }: Package): string | undefined {
  const written = stringField(objectField(manifest, "publishConfig"), "directory");
  if (written === undefined) return undefined;
  const folder = resolvePath(dir, written);
  const targets = ENTRY_FIELDS.flatMap((field) => stringsIn(published[field]));
  return targets.some((target) => isInside(folder, resolvePath(dir, target))) ? undefined : folder;
}

/** The folder in which targets are looked up. Some tools fill the publish directory only while they publish. */
export function shippedDirOf(pkg: Package): string {
  const folder = publishDirectoryOf(pkg);
  return folder !== undefined && isFolder(folder) ? folder : pkg.dir;
}

/** Whether `files` lets a target into the archive. As in npm, a line that names the file itself beats every other. */
export function packedBy({ published, packed }: Package): (target: string) => boolean {
  if (packed) return (target) => packed.has(path.posix.normalize(target));
  if (!Array.isArray(published.files)) return () => true;
  const lines = stringsIn(published.files).filter((line) => line !== "");
  const named = new Set(lines.map((line) => line.replace(/^(!?)\.?\//, "$1")));
  const isListed = listMatcherOf(lines.map((line) => (/^\.?\/?$/.test(line) ? "*" : line)));
  return (target) => {
    const file = path.posix.normalize(target);
    return !named.has(`!${file}`) && (named.has(file) || isListed(file));
  };
}
