/** `print`: one entry or file as one self-contained declaration file. */
import { ApiGuardError } from "../errors.js";
import type { FlattenOptions } from "../options.js";
import { unusedGoldenDir } from "../package/config.js";
import type { EntryFile } from "../entries/entries.js";
import { loosePackage, readPackage } from "../package/manifest.js";
import { isLibrary, type Subject, subjectOf } from "../package/select.js";
import { findWorkspace } from "../package/workspace.js";
import { renderAlone } from "../print/render.js";
import type { FlattenResult } from "../results.js";
import { unique } from "../util/collections.js";
import { isCode } from "../util/extensions.js";
import { isFile, isInside, packageDirOf, realPath, resolvePath } from "../util/files.js";
import { suggest } from "../util/suggest.js";
import { quote } from "../util/text.js";
import { READ_OPTIONS, runJob, shownNotice } from "./context.js";
import { withPolicy } from "./policy.js";
import { readApi } from "./read-api.js";

export function flatten(options: FlattenOptions): Promise<FlattenResult> {
  return runJob(options, { ...READ_OPTIONS, entry: { type: "string" } }, async (job) => {
    const { entry = "." } = options;
    const named = realPath(resolvePath(job.cwd, entry));
    const file = isFile(named) && isCode(named) ? named : undefined;
    const dir = file === undefined ? job.cwd : packageDirOf(resolvePath(file, ".."));
    const pkg = dir === undefined ? loosePackage(file!, resolvePath(file!, "..")) : readPackage(dir);
    const subject = await withPolicy(subjectOf(pkg, await findWorkspace(pkg.dir, new Map()), job.selection));
    // The golden folder is hidden from the compiler, unless a golden is the very file to print.
    if (file !== undefined && isInside(subject.settings.goldenDir, file))
      subject.settings.goldenDir = unusedGoldenDir(pkg.dir);
    const api = readApi(job.compiler, subject, { pick: (find) => [pickEntry(find, entry, file, subject)] });
    const warnings = api.warnings().map((notice) => shownNotice(job, notice));
    return { package: pkg.name, text: `${renderAlone(api.entries[0]!, subject.policy?.copiedTags ?? [])}\n`, warnings };
  });
}

function atWorkspaceRoot(): ApiGuardError {
  const message = "This is the root of a workspace. Run print in one package's folder, or name a source file.";
  return new ApiGuardError("usage", message);
}

/** A subpath wins over a file of the same name. */
function pickEntry(
  find: () => EntryFile[],
  entry: string,
  file: string | undefined,
  { pkg, workspace }: Subject,
): EntryFile {
  let entries: EntryFile[] = [];
  try {
    entries = find().filter(({ conditions }) => conditions.length === 0);
  } catch (error) {
    if (!(error instanceof ApiGuardError) || error.code !== "entry") throw error;
    if (file === undefined) throw workspace?.root === pkg.dir && !isLibrary(pkg) ? atWorkspaceRoot() : error;
  }
  const found = entries.find(({ subpath }) => subpath === entry || (file === undefined && subpath === `./${entry}`));
  if (found) return found;
  if (file !== undefined) return { subpath: ".", conditions: [], file };
  const subpaths = unique(entries.map(({ subpath }) => subpath));
  throw new ApiGuardError(
    "usage",
    `${quote(entry)} is neither a subpath of the package nor a source file. ${suggest(entry, subpaths)}`,
  );
}
