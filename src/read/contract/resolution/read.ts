/** Works out who resolves each entry: the compiler is asked about a copy of the published package in memory. */
import type { Importer } from "../../../compiler/resolve-in-memory.js";
import type { Compiler } from "../../../compiler/session.js";
import type { Contract } from "../../../model/contract.js";
import { type ModuleFormat, type Resolution, type Resolved, resolvedUnder } from "../../../model/resolution.js";
import { type EntryFile, readsSource } from "../../../project/entries/entries.js";
import { isAngularSource } from "../../../project/package/angular.js";
import { type Package, stringField } from "../../../project/package/manifest.js";
import type { PackageContext } from "../../../project/package/select.js";
import type { Projects } from "../../../project/tsconfig/projects.js";
import { groupBy } from "../../../util/collections.js";
import { formatLetterOf, isDeclarationFile } from "../../../util/extensions.js";
import { matchPattern } from "../../../util/star-patterns.js";
import { joinPath, NODE10_COMPILER, resolveNode10 } from "./node10.js";
import { type DeclaredEntry, PublishedFiles } from "./published-files.js";
import { codeTargetOf, exportsLookup, hasExports } from "./targets.js";
import { findTypedFiles, type Found } from "./typed-files.js";

export function isConfigured({ settings }: PackageContext, subpath: string): boolean {
  return Object.keys(settings.entries).some((key) => key === subpath || matchPattern(key, subpath) !== undefined);
}

export function declaredEntries(packageContext: PackageContext, entryFiles: readonly EntryFile[]): DeclaredEntry[] {
  const { pkg, settings } = packageContext;
  const valueOf = exportsLookup(pkg);
  const isSource = ({ file, subpath }: EntryFile): boolean =>
    readsSource(pkg, settings.from) &&
    (!isDeclarationFile(file) || file.startsWith(`${pkg.dir}/src/`) || isConfigured(packageContext, subpath));
  return Array.from(
    groupBy(entryFiles, ({ subpath }) => subpath),
    ([subpath, variants]) => ({ subpath, value: valueOf(subpath), isFromSource: variants.some(isSource) }),
  );
}

export function readResolutions(
  compiler: Compiler,
  packageContext: PackageContext,
  projects: Projects,
  entryFiles: readonly EntryFile[],
): Pick<Contract, "resolutions"> {
  const { pkg } = packageContext;
  if (entryFiles.length === 0 || isAngularSource(pkg)) return {};
  const entries = declaredEntries(packageContext, entryFiles);
  const files = new PublishedFiles(pkg, projects, entries);

  const found = findTypedFiles(compiler, pkg, files, entries);
  const resolutions = entries.map(
    (entry) => [entry.subpath, resolutionOf(pkg, files, entry, found.get(entry.subpath)!)] as const,
  );
  return { resolutions: new Map(resolutions) };
}

function resolutionOf(pkg: Package, files: PublishedFiles, entry: DeclaredEntry, found: Found[]): Resolution {
  const hasNode10 = resolveNode10(files, entry.subpath, NODE10_COMPILER) !== undefined;
  const resolution: Resolution = { resolvers: hasNode10 ? { node10: {} } : {}, conditions: [] };
  for (const { importer, file } of found) {
    const { resolution: kind, mode, conditions } = importer;
    const resolved = file === undefined ? undefined : describe(pkg, files, entry, importer, file);
    if (conditions.length === 0) {
      const resolver = kind === "bundler" ? kind : mode === "import" ? "node16 from ESM" : "node16 from CommonJS";
      if (resolved) resolution.resolvers[resolver] = resolved;
      continue;
    }
    const otherwise = resolvedUnder(resolution, conditions);
    if (!resolved !== !otherwise || resolved?.isTypesOnly !== otherwise?.isTypesOnly)
      resolution.conditions.push({ names: conditions, resolved });
  }
  return resolution;
}

export function formatOf(files: PublishedFiles, file: string): ModuleFormat {
  const letter = formatLetterOf(file);
  const isModule = letter ? letter === "m" : files.manifestIn(files.scopeOf(file))!.type === "module";
  return isModule ? "ES module" : "CommonJS";
}

/** Adds what is loaded at run time to the file with types that the compiler found. */
function describe(
  pkg: Package,
  files: PublishedFiles,
  { subpath, value }: DeclaredEntry,
  importer: Importer,
  file: string,
): Resolved {
  const { resolution, mode, conditions } = importer;
  const isNode = resolution === "node16";
  const main = stringField(pkg.published, "main") ?? (files.hasIndexScript() ? "index.js" : undefined);
  const legacyCode = subpath === "." ? main : main && file;
  const active = [mode, ...(isNode ? ["node"] : conditions)];
  // Only newer versions of Node know `module-sync`, so it counts where nothing else serves them.
  const exported =
    codeTargetOf(value, active) ?? (isNode ? codeTargetOf(value, [...active, "module-sync"]) : undefined);
  const code = hasExports(pkg) ? exported : legacyCode;
  const resolved: Resolved = code === undefined ? { isTypesOnly: true } : {};
  if (!isNode) return resolved;
  const format = formatOf(files, file);
  if (mode === "import") return { ...resolved, format, isAssumed: files.isFormatAssumed(file) };
  const codeFormat = code === undefined ? format : formatOf(files, joinPath(code));
  return { ...resolved, format, ...(codeFormat !== format && { codeFormat }) };
}
