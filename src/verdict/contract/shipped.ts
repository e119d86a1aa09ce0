/** Findings about the files that are published: what a build lacks, and what a release has lost. */
import type { Compiler } from "../../compiler/session.js";
import { type Api, type Entry, membersOf } from "../../model/api.js";
import type { Declarations } from "../../read/declarations/declarations.js";
import { declaredValues, mayImport, variantFor } from "../../read/shipped/declared-values.js";
import { type Loader, loadersFor } from "../../read/shipped/loaders.js";
import { type MissingFile, missingFiles } from "../../read/shipped/missing-files.js";
import type { LoadedModule, ShippedModules } from "../../read/shipped/modules.js";
import { subpathsToLoad } from "../../read/shipped/promised-files.js";
import { groupBy } from "../../util/collections.js";
import { isDeclarationFile } from "../../util/extensions.js";
import { quote } from "../../util/text.js";
import type { ContractFinding } from "./finding.js";

/** One version, with the files that it ships. */
export interface ShippedVersion {
  api: Api & { declarations?: Declarations };
  modules: ShippedModules;
}

function subpathsOf({ api, modules }: ShippedVersion): string[] {
  return subpathsToLoad(
    modules,
    api.entries.map(({ subpath }) => subpath),
  );
}

function fileFinding({ files }: ShippedModules, missing: MissingFile): ContractFinding {
  const { file, subpath, cause, lacksExtension, isConditional } = missing;
  const isLeftOut = files.isOnDisk(file);
  const advice = lacksExtension
    ? 'Node finds it only by its full name, so add the ".js".'
    : isLeftOut
      ? 'It is built, but npm leaves it out. Add it to "files" in package.json.'
      : "Let the build write it, or correct the path.";
  return {
    rule: "file-missing",
    path: file,
    entry: { subpath, conditions: [] },
    detail: cause,
    place: missing.place(),
    impact: { breaks: "callers", advice, isUncertain: isConditional && !isLeftOut },
  };
}

interface Absence {
  name: string;
  variant: Entry;
  loader: Loader;
  loaded: LoadedModule;
}

/** One finding for each name of a subpath, however many builds lack it. */
function valueFindings({ api, modules }: ShippedVersion, absences: Absence[]): ContractFinding[] {
  const groups = groupBy(absences, ({ name, variant }) => `${variant.subpath} ${name}`);
  return Array.from(groups.values(), (group) => {
    const isSure = ({ loaded, loader }: Absence): boolean =>
      loaded.isModule || (loader.isNode && loader.mode === "import");
    const absence = group.find(isSure) ?? group[0]!;
    const { name, variant, loader, loaded } = absence;
    const origin = membersOf(variant.symbol).get(name)?.origin;
    return {
      rule: "value-missing",
      path: name,
      entry: { subpath: variant.subpath, conditions: [] },
      detail: `${quote(loaded.file)}, which ${loader.label} loads`,
      place: origin ? api.placeOf(origin) : { file: `${modules.pkg.dir}/${loaded.file}`, line: 1 },
      impact: { breaks: "callers", advice: "Export it from that file too.", isUncertain: !isSure(absence) },
    };
  });
}

/** For `verify`. `goldens` tell which consumers must be served. */
export function flawsOfBuild(compiler: Compiler, build: ShippedVersion, goldens: Api): ContractFinding[] {
  const { api, modules } = build;
  const servesNode = (subpath: string): boolean => {
    const resolved = goldens.contract.resolutions?.get(subpath)?.resolvers["node16 from ESM"];
    return resolved !== undefined && !resolved.hasBrokenImports;
  };
  const missing = missingFiles(compiler, modules, subpathsOf(build), api.declarations).filter(
    ({ file, subpath, lacksExtension, isConditional }) =>
      lacksExtension ? servesNode(subpath) && !isConditional : !isConditional || modules.files.isOnDisk(file),
  );
  const absences = [...groupBy(api.entries, ({ subpath }) => subpath)].flatMap(([subpath, variants]) =>
    loadersFor(modules.resolver.valueOf(subpath)).flatMap((loader) => {
      const variant = variantFor(variants, loader);
      const file = modules.resolver.entry(subpath, loader);
      // Most of the names that the lexer does not find in CommonJS are there all the same.
      const loaded = variant && file && modules.isModule(file) ? modules.load(subpath, loader) : undefined;
      if (!variant || !loaded?.isComplete) return [];
      return declaredValues(variant).flatMap((name) =>
        loaded.names.has(name) ? [] : { name, variant, loader, loaded },
      );
    }),
  );
  return [...missing.map((one) => fileFinding(modules, one)), ...valueFindings(build, absences)];
}

/** For `diff`. A file counts only if `isWhole`, since a folder may not be built yet. */
export function lossesOfRelease(
  compiler: Compiler,
  before: ShippedVersion,
  after: ShippedVersion,
  isWhole: boolean,
): ContractFinding[] {
  const files = isWhole ? lostFiles(compiler, before, after) : [];
  return [...files.map((one) => fileFinding(after.modules, one)), ...valueFindings(after, lostValues(before, after))];
}

function lostFiles(compiler: Compiler, before: ShippedVersion, after: ShippedVersion): MissingFile[] {
  const oldSubpaths = new Set(subpathsOf(before));
  const subpaths = subpathsOf(after).filter((subpath) => oldSubpaths.has(subpath));
  const missing = missingFiles(compiler, after.modules, subpaths, after.api.declarations);
  if (missing.length === 0) return [];
  const earlier = missingFiles(compiler, before.modules, subpaths, before.api.declarations);
  const typed = new Set(after.api.entries.map(({ subpath }) => subpath));
  return missing.filter(
    (one) =>
      !earlier.some(({ file }) => file === one.file) &&
      // An entry without any declarations has a finding of its own.
      (typed.has(one.subpath) || !isDeclarationFile(one.file)) &&
      (!one.isConditional || before.modules.resolver.withExtension(one.file) !== undefined) &&
      !(one.lacksExtension && earlier.some(({ subpath }) => subpath === one.subpath)),
  );
}

/** The names that the old JavaScript had, that the new declarations still offer, and that the new JavaScript lacks. */
function lostValues(before: ShippedVersion, after: ShippedVersion): Absence[] {
  const oldVariants = groupBy(before.api.entries, ({ subpath }) => subpath);
  return [...groupBy(after.api.entries, ({ subpath }) => subpath)].flatMap(([subpath, variants]) =>
    loadersFor(...[before, after].map(({ modules }) => modules.resolver.valueOf(subpath))).flatMap((loader) => {
      const [oldVariant, variant] = [variantFor(oldVariants.get(subpath) ?? [], loader), variantFor(variants, loader)];
      const [was, loaded] =
        oldVariant && variant ? [before, after].map((one) => one.modules.load(subpath, loader)) : [];
      if (!variant || !was || !loaded?.isComplete) return [];
      const declared = [...was.names].filter((name) => mayImport(variant, name));
      const lost = declared.filter((name) => !loaded.names.has(name) && (name !== "default" || loaded.isModule));
      // CommonJS that shows none of its names is written in a way that the lexer cannot follow. Only Node's import minds.
      const isHidden = !loaded.isModule && lost.length === declared.filter((name) => name !== "default").length;
      if (isHidden && !(loader.isNode && loader.mode === "import")) return [];
      if (losesDefault(was, loaded, loader) && !mayImport(oldVariant!, "default")) lost.push("default");
      return lost.map((name) => ({ name, variant, loader, loaded }));
    }),
  );
}

/** A default import of CommonJS gives the whole module. A bundler makes an exception for a compiled ES module. */
function losesDefault(was: LoadedModule, loaded: LoadedModule, { mode, isNode }: Loader): boolean {
  const had = mode === "import" && !was.isModule && (isNode || !was.names.has("__esModule"));
  return had && loaded.isModule && !loaded.names.has("default");
}
