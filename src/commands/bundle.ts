/** `bundle`: writes the declaration files that a package ships. */
import { NothingToWriteError, placeFiles } from "../bundle/placement.js";
import { promisedFiles } from "../bundle/promised-files.js";
import { renderBundle } from "../bundle/render.js";
import { leftOutOfArchive, mistakenForSource } from "../bundle/warnings.js";
import { writeBundle } from "../bundle/write.js";
import { UntypedPackageError } from "../entries/entries.js";
import { ApiGuardError } from "../errors.js";
import type { BundleOptions } from "../options.js";
import type { Schema } from "../package/schema.js";
import { type PackageContext, selectPackages } from "../package/select.js";
import type { BundleResult, Notice } from "../results.js";
import { realPath, resolvePath } from "../util/files.js";
import { quote } from "../util/text.js";
import { type CommandContext, forEachPackage, runCommand } from "./context.js";
import { noticeOf, shownNotice } from "./notices.js";
import { WORKSPACE_OPTIONS } from "./option-schemas.js";
import { type ApiReader, withReader } from "./reader.js";

const { goldenDir: _goldenDir, ignore: _ignore, strict: _strict, witnesses: _witnesses, ...SHARED } = WORKSPACE_OPTIONS;

const BUNDLE_OPTIONS: Record<keyof BundleOptions, Schema> = {
  ...SHARED,
  dirs: { type: "array", items: { type: "string" } },
  outDir: { type: "string", pattern: "\\S" },
};

type PackageBundle = Pick<BundleResult, "entries" | "files" | "warnings">;

/** The whole pipeline for one package. */
function bundlePackage(
  command: CommandContext,
  reader: ApiReader,
  packageContext: PackageContext,
  outDir: string | undefined,
): PackageBundle {
  const { pkg } = packageContext;
  const api = reader.readForBundle(packageContext);
  reader.policy?.refuseTrimmedUses(api);
  const { projects } = api;
  const placement = placeFiles(
    pkg,
    projects,
    promisedFiles(packageContext, projects, api.files),
    api.declarations,
    outDir,
  );
  const { files, destination, warnings } = placement;
  const entries = new Map(api.files.map((file, index) => [file, api.entries[index]!]));
  const rendered = renderBundle(files, ({ source }) => entries.get(source)!, reader.policy?.copiedTags ?? []);
  warnings.push(...droppedEntries(packageContext), ...api.quickWarnings());
  writeBundle(rendered, destination);
  if (outDir === undefined)
    warnings.push(...mistakenForSource(pkg, projects, placement), ...leftOutOfArchive(pkg, rendered));
  const shown = (path: string): string => command.shown(`${destination.dir}/${path}`);
  return {
    entries: files
      .filter(({ isEntry }) => isEntry)
      .map(({ subpath, conditions, path }) => ({ package: pkg.name, subpath, conditions, file: shown(path) })),
    files: rendered.map(({ path }) => shown(path)).sort(),
    warnings: warnings.map((warning) => shownNotice(command, warning)),
  };
}

function droppedEntries({ pkg, settings }: PackageContext): Notice[] {
  return Object.entries(settings.entries).flatMap(([subpath, file]) =>
    file === null
      ? { package: pkg.name, message: `The setting "entries" drops ${quote(subpath)}, so it is not bundled.` }
      : [],
  );
}

/** Each package would overwrite the other's files. */
function claimOutDir(owners: Map<string, string>, { pkg }: PackageContext, outDir: string): void {
  const dir = realPath(resolvePath(pkg.dir, outDir));
  const message = `${quote(owners.get(dir) ?? "")} is written here too. Give --out-dir a path inside each package.`;
  if (owners.has(dir)) throw new ApiGuardError("config", message, { file: dir });
  owners.set(dir, pkg.name);
}

export function bundle(options: BundleOptions): Promise<BundleResult> {
  return runCommand(
    options,
    BUNDLE_OPTIONS,
    async (command) => {
      const dirs = (options.dirs?.length ? options.dirs : ["."]).map((dir) => resolvePath(command.cwd, dir));
      const { packages, passedOver } = await selectPackages({ ...command.selection, dirs });
      const owners = new Map<string, string>();
      const { results, errors } = await forEachPackage(command, packages, options.onProgress, async (selected) => {
        const loaded = selected.load();
        // What `ignore` names is not guarded, but consumers can still import it.
        const packageContext = { ...loaded, settings: { ...loaded.settings, ignore: undefined } };
        if (options.outDir !== undefined) claimOutDir(owners, packageContext, options.outDir);
        command.compiler.sharedFiles.isWorthHolding = selected !== packages.at(-1);
        try {
          return await withReader(command.compiler, packageContext, (reader) =>
            bundlePackage(command, reader, packageContext, options.outDir),
          );
        } catch (error) {
          if (!selected.isMember || !(error instanceof UntypedPackageError || error instanceof NothingToWriteError))
            throw error;
          return { entries: [], files: [], warnings: [noticeOf(command, selected.name, error)] };
        }
      });
      // A workspace may have dozens of private examples. Nobody expects a bundle of them.
      const skipped = passedOver
        .filter(({ reason }) => reason !== "is private")
        .map(({ name, reason }) => ({
          package: name,
          message: `${name} ${reason}, so it is not bundled.`,
        }));
      return {
        ok: errors.length === 0,
        entries: results.flatMap(({ entries }) => entries),
        files: results.flatMap(({ files }) => files),
        warnings: [...results.flatMap(({ warnings }) => warnings), ...skipped],
        errors,
      };
    },
    { isForBundle: true },
  );
}
