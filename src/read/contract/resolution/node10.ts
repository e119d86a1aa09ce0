/** The `node10` resolver, which the pinned compiler no longer has. It ignores `exports`. Paths are relative to the package. */
import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import { isObject, type JsonObject } from "../../../project/package/json.js";
import { objectField, stringField } from "../../../project/package/manifest.js";
import { declarationFileOf, formatLetterOf, isCode, isJavaScript, stemOf } from "../../../util/extensions.js";
import { fillPattern } from "../../../util/star-patterns.js";

/** The last release that has `node10` without deprecating it. */
export const NODE10_COMPILER = "5.9.3";

export interface PackageFiles {
  has(file: string): boolean;
  manifestIn(folder: string): JsonObject | undefined;
}

export function joinPath(...segments: string[]): string {
  return path.posix.join(...segments.map((segment) => segment.replaceAll("\\", "/"))).replace(/\/$/, "");
}

/** The files with types that may stand for a path, in the order in which they are tried. */
export function typedFilesAt(file: string): string[] {
  if (!isCode(file)) return [`${file}.ts`, `${file}.tsx`, `${file}.d.ts`];
  const letter = formatLetterOf(file);
  const beside = [`${stemOf(file)}.${letter}ts`, ...(letter ? [] : [`${stemOf(file)}.tsx`]), declarationFileOf(file)];
  return isJavaScript(file) ? [...beside, `${file}.d.ts`] : [file, ...beside];
}

/** Where `typesVersions` sends a name. Returns undefined if no key matches it. */
function mappedPaths(manifest: JsonObject, name: string, compilerVersion: string): string[] | undefined {
  const ranges = Object.entries(objectField(manifest, "typesVersions"));
  const mappings = ranges.find(([range]) => satisfies(compilerVersion, range))?.[1];
  if (!isObject(mappings)) return undefined;
  const matches = Object.keys(mappings).flatMap((key) => {
    const [start = "", end] = key.split("*");
    if (end === undefined) return key === name ? [{ key, match: "", rank: name.length + 1 }] : [];
    const fits = name.length >= start.length + end.length && name.startsWith(start) && name.endsWith(end);
    return fits ? [{ key, match: name.slice(start.length, name.length - end.length), rank: start.length }] : [];
  });
  const [best] = matches.sort((a, b) => b.rank - a.rank);
  const targets = best && mappings[best.key];
  return Array.isArray(targets) ? targets.map((target) => fillPattern(String(target), best!.match)) : undefined;
}

function firstOf(items: string[], find: (item: string) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The file with the types of a subpath. Every resolver goes this way in a package without `exports`. */
export function resolveNode10(files: PackageFiles, subpath: string, compilerVersion: string): string | undefined {
  const asFile = (file: string): string | undefined => typedFilesAt(file).find((one) => files.has(one));
  const asFileOrIndex = (file: string): string | undefined => asFile(file) ?? asFile(joinPath(file, "index"));
  const asFolder = (folder: string): string | undefined => {
    const manifest = files.manifestIn(folder) ?? {};
    const field = stringField(manifest, "typings") ?? stringField(manifest, "types") ?? stringField(manifest, "main");
    const mapped = mappedPaths(manifest, joinPath(field ?? "index"), compilerVersion);
    if (mapped) return firstOf(mapped, (target) => asFileOrIndex(joinPath(folder, target)));
    return (field && asFileOrIndex(joinPath(folder, field))) ?? asFile(joinPath(folder, "index"));
  };
  if (subpath === ".") return asFolder(".");
  const name = joinPath(subpath);
  const asFileOrFolder = (target: string): string | undefined => asFile(joinPath(target)) ?? asFolder(joinPath(target));
  // A folder with a package.json of its own comes before `typesVersions`.
  const mapped = files.manifestIn(name) ? undefined : mappedPaths(files.manifestIn(".")!, name, compilerVersion);
  return firstOf(mapped ?? [name], asFileOrFolder);
}
