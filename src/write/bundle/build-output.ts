/** Tells which files a build has written. A bundle may replace those, and no others. */
import type { Package } from "../../project/package/manifest.js";
import { publishDirectoryOf } from "../../project/package/packing.js";
import type { Projects } from "../../project/tsconfig/projects.js";
import type { Declarations } from "../../read/declarations/declarations.js";
import { mayDeclareGlobals } from "../../read/declarations/global-files.js";
import { unique } from "../../util/collections.js";
import { declarationFileOf, isSharedFile } from "../../util/extensions.js";
import { isInside, relativePath, resolvePath } from "../../util/files.js";
import { isIgnored } from "./git-status.js";

/** Not `lib` or `types`, where people write declarations by hand too. */
const BUILD_FOLDERS = ["dist", "build", "out"];

/** The declaration files that `tsc` writes for the source. */
function writtenByTsc(projects: Projects, source: string): string[] {
  return projects.all().flatMap(({ options, outputDirs, rootDirs, fileNames }) => {
    if (!fileNames.has(source)) return [];
    const mirrored = outputDirs.flatMap((dir) => rootDirs.map((root) => resolvePath(dir, relativePath(root, source))));
    const isBeside = outputDirs.length === 0 && !options.noEmit && (options.declaration || options.composite);
    return (isBeside ? [source] : mirrored).map(declarationFileOf);
  });
}

export type FileRole = "source" | "output" | "unknown";

/** The test is for a file that exists, and that git does not track. */
export function standingTest(
  pkg: Package,
  projects: Projects,
  { graph, emitted }: Declarations,
): (file: string) => FileRole {
  const outputs = [...emitted.values()];
  const loadedBySource = new Set(unique(outputs.map(({ loaded }) => loaded)).flatMap(({ fileNames }) => fileNames));
  const read = new Set(Array.from(graph.files.values(), ({ name }) => name).filter((name) => !emitted.has(name)));
  const sources = outputs.map(({ source }) => source);
  const sourceByOutput = new Map(
    sources.flatMap((source) => writtenByTsc(projects, source).map((file) => [file, source])),
  );
  const all = projects.all();
  const folders = [
    ...BUILD_FOLDERS.map((name) => `${pkg.dir}/${name}`),
    ...[publishDirectoryOf(pkg) ?? []].flat(),
    ...all.flatMap(({ outputDirs }) => outputDirs),
  ].filter((folder) => !sources.some((source) => isInside(folder, source)));
  return (file) => {
    const isIncluded = all.some(({ fileNames }) => fileNames.has(file));
    const source = sourceByOutput.get(file);
    // A hand-written entry may import what `tsc` wrote, and a tsconfig may include it, with the globals of its source.
    const addsGlobals = isIncluded && mayDeclareGlobals(file) && !(source && mayDeclareGlobals(source));
    if (loadedBySource.has(file) || addsGlobals) return "source";
    if (source !== undefined) return "output";
    if (read.has(file)) return "source";
    if (isSharedFile(file) || folders.some((folder) => isInside(folder, file))) return "output";
    return !isIncluded && isIgnored(file) ? "output" : "unknown";
  };
}
