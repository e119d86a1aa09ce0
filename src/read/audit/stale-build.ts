/** Under `--from types`, finds source that was edited after the build. `check` would pass on the old declarations. */
import { ApiGuardError } from "../../errors.js";
import { HandWritten, NOT_BUILT } from "../../project/entries/hand-written.js";
import { TEST_FILE } from "../../project/entries/wildcards.js";
import type { Projects } from "../../project/tsconfig/projects.js";
import type { Notice } from "../../results.js";
import { isCode, isDeclarationFile, isTypeScriptSource } from "../../util/extensions.js";
import { isFolder, listFiles, modifiedAt, namesIn, relativePath } from "../../util/files.js";
import { committedAt, trackedFiles } from "../../util/git.js";
import { noteInput } from "../../util/inputs.js";
import { quote } from "../../util/text.js";
import type { ReadPackage } from "../contract/read.js";
import { COMPONENT_FILE } from "./trace.js";

/** Copying a folder gives its files times that are a little apart. */
const COPY_MS = 2000;
/** More paths may not fit on git's command line. */
const ASKED_FILES = 50;

export function staleBuildWarnings(api: Pick<ReadPackage, "packageContext" | "projects" | "declarations">): Notice[] {
  const { pkg, settings } = api.packageContext;
  if (settings.from !== "types" || settings.isPublished || pkg.dir.includes("/node_modules/")) return [];
  try {
    const stale = findStale(api);
    if (stale === undefined) return [];
    const message = `This source is newer than ${quote(relativePath(pkg.dir, stale.built))}, which is read in its place. Build the package again.`;
    return [{ package: pkg.name, message, file: stale.source }];
  } catch (error) {
    // Shipped declarations are read without a tsconfig, so a broken one must not stop the run.
    if (error instanceof ApiGuardError) return [];
    throw error;
  }
}

function findStale({
  projects,
  declarations,
}: Pick<ReadPackage, "projects" | "declarations">): { source: string; built: string } | undefined {
  const { pkg } = projects;
  const read = Array.from(declarations.graph.files.values(), ({ name }) => name).filter(
    (file) => file.startsWith(`${pkg.dir}/`) && !declarations.emitted.has(file),
  );
  if (read.length === 0) return undefined;
  const sources = sourcesOf(projects);
  // The cache must notice an edit, although the API is not read from these files.
  for (const source of sources) noteInput("bytes", source);
  const newerThan = (time: number): string[] => sources.filter((source) => modifiedAt(source) > time);
  // Most runs end here, without asking git.
  if (newerThan(read.reduce((time, file) => Math.min(time, modifiedAt(file)), Infinity)).length === 0) return undefined;

  const handWritten = new HandWritten(pkg, projects);
  const generated = read.filter((file) => isDeclarationFile(file) && !handWritten.has(file));
  const [built] = generated;
  if (built === undefined) return undefined;
  const builtAt = [...generated, ...buildInfoFilesOf(projects)].reduce(
    (time, file) => Math.max(time, modifiedAt(file)),
    0,
  );
  const newer = newerThan(builtAt).sort((a, b) => modifiedAt(b) - modifiedAt(a));
  const [source] = newer;
  if (source === undefined) return undefined;

  // A checkout gives every file a new time, so git has the last word on when the source changed.
  const changedAt = committedAt(
    pkg.dir,
    newer.slice(0, ASKED_FILES).map((file) => relativePath(pkg.dir, file)),
  );
  if (changedAt === undefined) return modifiedAt(source) > builtAt + COPY_MS ? { source, built } : undefined;
  const isCheckedOut = changedAt !== Infinity && trackedFiles(pkg.dir).has(relativePath(pkg.dir, built));
  return changedAt > builtAt && !isCheckedOut ? { source, built } : undefined;
}

/** The code in the source folder, or without one, the TypeScript that the tsconfig includes. Tests are left out. */
function sourcesOf(projects: Projects): string[] {
  const { dir } = projects.pkg;
  const folder = [`${dir}/src`, `${dir}/source`].find(isFolder);
  const files = folder
    ? listFiles(folder).filter((file) => isCode(file) || COMPONENT_FILE.test(file))
    : [...(projects.all()[0]?.fileNames ?? [])].filter(
        (file) => file.startsWith(`${dir}/`) && isTypeScriptSource(file) && !NOT_BUILT.test(relativePath(dir, file)),
      );
  return files.filter((file) => !isDeclarationFile(file) && !TEST_FILE.test(file.slice(dir.length)));
}

/** An incremental build leaves a declaration file alone while its text is the same, and writes one of these. */
function buildInfoFilesOf(projects: Projects): string[] {
  return projects.all().flatMap(({ options, outputDirs }) => {
    const usual = [projects.pkg.dir, ...outputDirs, ...outputDirs.map((dir) => `${dir}/..`)].flatMap((dir) =>
      namesIn(dir).flatMap((name) => (name.endsWith(".tsbuildinfo") ? `${dir}/${name}` : [])),
    );
    const isIncremental = (options.incremental || options.composite) && !options.noEmit;
    return isIncremental ? [options.tsBuildInfoFile ?? [], usual].flat() : [];
  });
}
