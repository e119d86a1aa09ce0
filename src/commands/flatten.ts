/** `print`: one entry or file as one self-contained declaration file. */
import { withReader } from "../drift/reader.js";
import { ApiGuardError } from "../errors.js";
import type { FlattenOptions } from "../options.js";
import type { EntryFile } from "../project/entries/entries.js";
import { unusedGoldenDir } from "../project/package/config.js";
import { loosePackage, readPackage } from "../project/package/manifest.js";
import { isLibrary, type PackageContext, packageContextOf } from "../project/package/select.js";
import { findWorkspace } from "../project/package/workspace.js";
import type { FlattenResult } from "../results.js";
import { unique } from "../util/collections.js";
import { isCode } from "../util/extensions.js";
import { isFile, isInside, packageDirOf, realPath, resolvePath } from "../util/files.js";
import { suggest } from "../util/suggest.js";
import { quote } from "../util/text.js";
import { renderAlone } from "../write/print/render.js";
import { runCommand } from "./run/context.js";
import { shownNotice } from "./run/notices.js";
import { READ_OPTIONS } from "./run/option-schemas.js";

export function flatten(options: FlattenOptions): Promise<FlattenResult> {
  return runCommand(options, { ...READ_OPTIONS, entry: { type: "string" } }, async (command) => {
    const { entry = "." } = options;
    const named = realPath(resolvePath(command.cwd, entry));
    const file = isFile(named) && isCode(named) ? named : undefined;
    const dir = file === undefined ? command.cwd : packageDirOf(resolvePath(file, ".."));
    const pkg = dir === undefined ? loosePackage(file!, resolvePath(file!, "..")) : readPackage(dir);
    const packageContext = packageContextOf(pkg, await findWorkspace(pkg.dir, new Map()), command.selection);
    // The golden folder is hidden from the compiler, unless a golden is the very file to print.
    if (file !== undefined && isInside(packageContext.settings.goldenDir, file))
      packageContext.settings.goldenDir = unusedGoldenDir(pkg.dir);
    return withReader(command.compiler, packageContext, async (reader) => {
      const api = reader.readPackage(packageContext, (find) => [pickEntry(find, entry, file, packageContext)]);
      await reader.refuseBrokenTrim(api);
      const warnings = api.warnings().map((notice) => shownNotice(command, notice));
      const text = `${renderAlone(api.entries[0]!, reader.policy?.copiedTags ?? [])}\n`;
      return { package: pkg.name, text, warnings };
    });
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
  { pkg, workspace }: PackageContext,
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
