/** Works out who resolves each entry: the compiler is asked about a copy of the published package in memory. */
import { version as compilerVersion } from "typescript";
import { type ImportRequest, resolveInMemory } from "../../compiler/resolve-in-memory.js";
import type { Compiler } from "../../compiler/session.js";
import { type EntryFile, readsSource } from "../../entries/entries.js";
import { isAngularSource } from "../../entries/ng-packagr.js";
import type { Contract } from "../../model/contract.js";
import { type ModuleFormat, type Resolution, type Resolved, resolvedUnder } from "../../model/resolution.js";
import { customConditionsOf, matchPattern, targetsOf } from "../../package/exports-map.js";
import { type Package, stringField } from "../../package/manifest.js";
import type { PackageContext } from "../../package/select.js";
import type { Projects } from "../../tsconfig/projects.js";
import { groupBy } from "../../util/collections.js";
import { formatLetterOf, isCode, isDeclarationFile, isTypeScriptSource } from "../../util/extensions.js";
import { joinPath, NODE10_COMPILER, resolveNode10, typedFilesAt } from "./node10.js";
import { PublishedFiles } from "./published-files.js";
import { allTargetsOf, codeTargetOf, exportsLookup, hasExports } from "./targets.js";

export function isConfigured({ settings }: PackageContext, subpath: string): boolean {
  return Object.keys(settings.entries).some((key) => key === subpath || matchPattern(key, subpath) !== undefined);
}

export function readResolutions(
  compiler: Compiler,
  packageContext: PackageContext,
  projects: Projects,
  entryFiles: readonly EntryFile[],
): Pick<Contract, "resolutions"> {
  const { pkg, settings } = packageContext;
  if (entryFiles.length === 0 || isAngularSource(pkg)) return {};
  const valueOf = exportsLookup(pkg);
  const isSource = ({ file, subpath }: EntryFile): boolean =>
    readsSource(pkg, settings.from) &&
    (!isDeclarationFile(file) || file.startsWith(`${pkg.dir}/src/`) || isConfigured(packageContext, subpath));
  const entries = Array.from(
    groupBy(entryFiles, ({ subpath }) => subpath),
    ([subpath, variants]) => ({ subpath, value: valueOf(subpath), isFromSource: variants.some(isSource) }),
  );
  const files = new PublishedFiles(pkg, projects, entries);

  const candidates = entries.flatMap(({ subpath, value }) => candidatesFor(pkg, files, subpath, value));
  const requests = entries.flatMap(({ subpath, value }) => requestsFor(subpath, value));
  const found = resolveInMemory(compiler, inMemory(files, candidates), requests);

  const resolutions = new Map<string, Resolution>();
  for (const { subpath } of entries) {
    const hasNode10 = resolveNode10(files, subpath, NODE10_COMPILER) !== undefined;
    resolutions.set(subpath, { resolvers: hasNode10 ? { node10: {} } : {}, conditions: [] });
  }
  for (const [index, request] of requests.entries()) {
    const { subpath, resolution: kind, mode, conditions } = request;
    const [resolution, file] = [resolutions.get(subpath)!, found[index]];
    const resolved = file === undefined ? undefined : describe(pkg, files, request, valueOf(subpath), file);
    if (conditions.length === 0) {
      const resolver = kind === "bundler" ? kind : mode === "import" ? "node16 from ESM" : "node16 from CommonJS";
      if (resolved) resolution.resolvers[resolver] = resolved;
      continue;
    }
    const otherwise = resolvedUnder(resolution, conditions);
    if (!resolved !== !otherwise || resolved?.isTypesOnly !== otherwise?.isTypesOnly)
      resolution.conditions.push({ names: conditions, resolved });
  }
  return { resolutions };
}

/** The files with types that a resolver could arrive at. No others need to be in memory. */
function candidatesFor(pkg: Package, files: PublishedFiles, subpath: string, value: unknown): string[] {
  if (!hasExports(pkg)) return [resolveNode10(files, subpath, compilerVersion) ?? []].flat();
  return allTargetsOf(value)
    .filter(isCode)
    .flatMap((target) => typedFilesAt(joinPath(target)).find((file) => files.has(file)) ?? []);
}

function inMemory(files: PublishedFiles, candidates: string[]): Map<string, string> {
  const manifests = Array.from(
    files.manifests,
    ([folder, { type, exports, main, types, typings, typesVersions }]): [string, string] => [
      joinPath(folder, "package.json"),
      JSON.stringify({ type, exports, main, types, typings, typesVersions }),
    ],
  );
  return new Map([...manifests, ...candidates.map((file): [string, string] => [file, ""])]);
}

/** `node` is the condition of `node16`. The other custom conditions are a bundler's, the fewest first. */
function requestsFor(subpath: string, value: unknown): ImportRequest[] {
  const leadsToSource = (conditions: string[]): boolean =>
    isTypeScriptSource(targetsOf(value, [...conditions, "import"])[0] ?? "");
  // A condition that alone leads to source serves the workspace's own tools, and its files are seldom published.
  const customs = customConditionsOf(value).filter(
    (conditions) => conditions.join() !== "node" && (!leadsToSource(conditions) || leadsToSource([])),
  );
  return [
    { subpath, resolution: "node16", mode: "import", conditions: [] },
    { subpath, resolution: "node16", mode: "require", conditions: [] },
    ...[[], ...customs].map((conditions) => ({ subpath, resolution: "bundler", mode: "import", conditions }) as const),
  ];
}

function formatOf(files: PublishedFiles, file: string): ModuleFormat {
  const letter = formatLetterOf(file);
  const isModule = letter ? letter === "m" : files.manifestIn(files.scopeOf(file))!.type === "module";
  return isModule ? "ES module" : "CommonJS";
}

/** Adds what is loaded at run time to the file with types that the compiler found. */
function describe(pkg: Package, files: PublishedFiles, request: ImportRequest, value: unknown, file: string): Resolved {
  const { subpath, resolution, mode, conditions } = request;
  const isNode = resolution === "node16";
  const main = stringField(pkg.published, "main") ?? (files.hasIndexScript() ? "index.js" : undefined);
  const legacyCode = subpath === "." ? main : main && file;
  const code = hasExports(pkg) ? codeTargetOf(value, [mode, ...(isNode ? ["node"] : conditions)]) : legacyCode;
  const resolved: Resolved = code === undefined ? { isTypesOnly: true } : {};
  if (!isNode) return resolved;
  const format = formatOf(files, file);
  if (mode === "import") return { ...resolved, format, isAssumed: files.isFormatAssumed(file) };
  const codeFormat = code === undefined ? format : formatOf(files, joinPath(code));
  return { ...resolved, format, ...(codeFormat !== format && { codeFormat }) };
}
