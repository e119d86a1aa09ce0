/** Where a package ends, and where the names that point back into it or at its siblings lead. */
import path from "node:path";
import type { PathsOverride } from "../compiler/paths-overrides.js";
import type { Inlines, Paths } from "../model/api.js";
import { customConditionsOf, fillPattern, importOf, targetsOf } from "../package/exports-map.js";
import type { JsonObject } from "../package/json.js";
import {
  dependenciesOf,
  installedPackageAt,
  installedWith,
  isPrivate,
  objectField,
  type Package,
  packageNameOf,
  readPackage,
} from "../package/manifest.js";
import { linkedMembers } from "../package/member-links.js";
import type { PackageContext } from "../package/select.js";
import type { Project, Projects } from "../tsconfig/projects.js";
import { closure, memoize, unique } from "../util/collections.js";
import { isCode, isDeclarationFile, isTypeScriptSource, javaScriptFileOf, stemOf } from "../util/extensions.js";
import { ancestors, isFile, isInside } from "../util/files.js";
import { type EntryFile, readsSource } from "./entries.js";
import { SourceLocator } from "./source-locator.js";

interface Resolved {
  file: string;
  isInstalled: boolean;
}

interface Importer {
  file: string;
  /** The specifier stands in a `/// <reference types>`. */
  isTypeReference?: boolean;
}

/** Decides where the package ends. */
export interface Boundary {
  /** The specifier by which consumers reach the file in another package. Undefined if the file is the package's own. */
  externalSpecifier(specifier: string, resolved: Resolved | undefined, importer: Importer): string | undefined;
}

export interface PackageBoundary extends Boundary {
  /** The source of the built file that a declaration file imports. */
  sourceBehind(projects: Projects, importer: string, specifier: string): string | undefined;
  builtBeside(projects: Projects, project: Project): string[];
}

function siblingsOf({ pkg, workspace }: PackageContext): Package[] {
  return workspace?.members.filter(({ dir, name }) => dir !== pkg.dir && name !== pkg.name) ?? [];
}

/** The package's own files, short of a sibling's folder or an installed package. */
export function ownership(packageContext: PackageContext): (file: string) => boolean {
  const { dir } = packageContext.pkg;
  const others = siblingsOf(packageContext).filter((sibling) => !isInside(sibling.dir, dir));
  return (file) => {
    const below = file.startsWith(`${dir}/`) ? file.slice(dir.length) : file;
    return !below.includes("/node_modules/") && !others.some((sibling) => file.startsWith(`${sibling.dir}/`));
  };
}

/** Consumers cannot install a private member that the package does not depend on, so the build copies its types in. */
function bundledSiblings(packageContext: PackageContext): Set<string> {
  const { pkg } = packageContext;
  const installed = installedWith(pkg);
  const bundled = siblingsOf(packageContext).filter((one) => isPrivate(one) && !Object.hasOwn(installed, one.name));
  return new Set(isPrivate(pkg) ? [] : bundled.map(({ name }) => name));
}

/** Whether the file has types to copy. The compiler emits no declarations for source under `node_modules`. */
function canBeInlined({ file }: Resolved): boolean {
  return (
    isDeclarationFile(file) || file.endsWith(".json") || (isTypeScriptSource(file) && !file.includes("/node_modules/"))
  );
}

function isInlined(inlines: Inlines, specifier: string, resolved: Resolved | undefined, importer: Importer): boolean {
  return (
    resolved !== undefined && canBeInlined(resolved) && inlines(packageNameOf(specifier), importer.isTypeReference)
  );
}

/** The package that a `#specifier` leads to by the `imports` of the importer's package, or else a relative path. */
function behindImports(imports: JsonObject, specifier: string): string | undefined {
  const { value, match = "" } = importOf(imports, specifier) ?? {};
  const [target] = targetsOf(value, ["import"]);
  return target && fillPattern(target, match);
}

/** What a specifier stands for. A `#specifier` in an inlined package goes by that package's own `imports`. */
function meaningOf(specifier: string, importer: Importer, pkg?: Package): string {
  if (!specifier.startsWith("#")) return specifier;
  const dir = packageDirsOf(importer.file).find((one) => one === pkg?.dir || readPackage(one).manifest.imports);
  const owner = dir === undefined || dir === pkg?.dir ? pkg : readPackage(dir);
  const target = owner && behindImports(objectField(owner.published, "imports"), specifier);
  return target === undefined || (owner === pkg && target.startsWith(".")) ? specifier : target;
}

function packageDirsOf(file: string): string[] {
  return ancestors(path.dirname(file)).filter((dir) => isFile(`${dir}/package.json`));
}

/** Goldens import each other by relative paths, and other packages by name. */
export function goldenBoundary(inlines: Inlines): Boundary {
  return {
    externalSpecifier(written, resolved, importer) {
      const specifier = installedPackageAt(importer.file) ? meaningOf(written, importer) : written;
      // Goldens cannot emit declarations, so a sibling that is there only as source stays an import.
      const isOwn = !isTypeScriptSource(resolved?.file ?? "") && isInlined(inlines, specifier, resolved, importer);
      return specifier.startsWith(".") || isOwn ? undefined : specifier;
    },
  };
}

export function boundaryOf(packageContext: PackageContext, inlines: Inlines): PackageBoundary {
  const { pkg, settings } = packageContext;
  const bundled = bundledSiblings(packageContext);
  const locatorOf = memoize((projects: Projects) => new SourceLocator(pkg, projects));
  const siblings = new Set(siblingsOf(packageContext).map(({ name }) => name));
  const dependencies = dependenciesOf(pkg);
  return {
    externalSpecifier(written, resolved, importer) {
      const specifier = meaningOf(written, importer, pkg);
      if (specifier.startsWith(".") || specifier.startsWith("/")) return undefined;
      const name = packageNameOf(specifier);
      if (isInlined(inlines, specifier, resolved, importer)) return undefined;
      if (specifier !== written) return specifier;
      if (resolved !== undefined && bundled.has(name)) return undefined;
      if (resolved === undefined || siblings.has(name)) return specifier;
      const isHere =
        isInside(pkg.dir, resolved.file) && !resolved.file.slice(pkg.dir.length).includes("/node_modules/");
      if (isHere && (name === pkg.name || !Object.hasOwn(dependencies, name))) return undefined;
      // What is left is a `paths` alias into a shared folder, which consumers cannot import by that name.
      return resolved.isInstalled || resolved.file.includes("/node_modules/") || Object.hasOwn(dependencies, name)
        ? specifier
        : undefined;
    },
    sourceBehind: (projects, importer, specifier) =>
      readsSource(pkg, settings.from) ? locatorOf(projects).findImported(importer, specifier) : undefined,
    builtBeside: (projects, project) => locatorOf(projects).builtBeside(project),
  };
}

/** The conditions under which a `#specifier` leads to another module than the one that is read. */
export function unreadConditions({ published }: Package, specifier: string): string[] {
  const { value } = importOf(objectField(published, "imports"), specifier) ?? {};
  const nameUnder = (conditions: string[]): string => {
    const [target = ""] = targetsOf(value, [...conditions, "import"]);
    // The first folder tells the build from its source.
    return stemOf(target).replace(/^\.\/[^/]+\//, "");
  };
  return customConditionsOf(value)
    .filter((one) => nameUnder(one) !== nameUnder([]))
    .map((one) => one.join(" "));
}

/** A stale build must not stand in for source, so the package's own name and its `#imports` lead to the source. */
export function ownPaths(pkg: Package, entries: EntryFile[], projects: Projects): Paths {
  const paths: Paths = {};
  const hasExports = pkg.published.exports !== undefined && pkg.published.exports === pkg.manifest.exports;
  const sources = entries.filter(({ file }) => !isDeclarationFile(file));
  for (const { subpath, conditions, file } of hasExports ? sources : entries) {
    if (conditions.length === 0) paths[pkg.name + subpath.slice(1)] = [file];
  }
  // A build may put `src/utils.ts` behind a folder `utils` with a package.json of its own.
  if (!hasExports) paths[`${pkg.name}/*`] = [`${pkg.dir}/*`, ...(sources.length > 0 ? [`${pkg.dir}/src/*`] : [])];
  if (sources.length === 0) return paths;
  const locator = new SourceLocator(pkg, projects);
  const conditions = ["import", ...(projects.projectFor(sources[0]!.file).options.customConditions ?? [])];
  for (const [key, value] of Object.entries(objectField(pkg.manifest, "imports"))) {
    const [target] = targetsOf(value, conditions);
    if (!target?.startsWith(".") || !(isCode(target) || target.endsWith("*"))) continue;
    const extension = isCode(target) ? javaScriptFileOf(target).slice(stemOf(target).length) : "";
    paths[key] = Array.from(locator.stemsFor(target, undefined), (stem) => stem + extension);
  }
  return paths;
}

/** In a package that ships a folder for each module format, its own name means the build that the importer is in. */
export function formatOverrides(pkg: Package, entries: EntryFile[]): PathsOverride[] {
  const [defaults, required] = ["", "require"].map((conditions) => {
    const shipped = entries.filter((entry) => entry.conditions.join() === conditions && isDeclarationFile(entry.file));
    const paths = Object.fromEntries(shipped.map(({ subpath, file }) => [pkg.name + subpath.slice(1), [file]]));
    return unique(shipped.map(({ file }) => path.dirname(file))).map((dir) => ({ dir, paths }));
  });
  const taken = new Set(defaults!.map(({ dir }) => dir));
  const apart = required!.filter(({ dir }) => !taken.has(dir));
  return apart.length > 0 ? [...defaults!, ...apart] : [];
}

/** The siblings that the package depends on, and those that they depend on. */
export function neededSiblings(packageContext: PackageContext): Package[] {
  const siblings = new Set(siblingsOf(packageContext));
  const [, ...needed] = closure([packageContext.pkg], (pkg) =>
    linkedMembers(pkg, packageContext.workspace).flatMap(({ member }) => (siblings.has(member) ? member : [])),
  );
  return needed;
}
