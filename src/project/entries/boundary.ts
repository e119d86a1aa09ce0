/** Where a package ends: which files and imports are its own, and which belong to other packages. */
import path from "node:path";
import type { Inlines } from "../../model/api.js";
import { memoize } from "../../util/collections.js";
import { isDeclarationFile, isJavaScript, isTypeScriptSource, stemOf } from "../../util/extensions.js";
import { ancestors, isFile, isInside } from "../../util/files.js";
import { fillPattern } from "../../util/star-patterns.js";
import { customConditionsOf, importOf, targetsOf } from "../package/exports-map.js";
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
import type { PackageContext } from "../package/select.js";
import type { Project, Projects } from "../tsconfig/projects.js";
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

export interface Boundary {
  /** The specifier by which consumers reach the file in another package. Undefined if the file is the package's own. */
  externalSpecifier(specifier: string, resolved: Resolved | undefined, importer: Importer): string | undefined;
}

export interface PackageBoundary extends Boundary {
  /** The source of the built file that a declaration file imports. */
  sourceBehind(projects: Projects, importer: string, specifier: string): string | undefined;
  builtBeside(projects: Projects, project: Project): string[];
}

export function siblingsOf({ pkg, workspace }: PackageContext): Package[] {
  return workspace?.members.filter(({ dir, name }) => dir !== pkg.dir && name !== pkg.name) ?? [];
}

/** Returns a test of whether a file is the package's own, and not a sibling's or an installed package's. */
export function ownership(packageContext: PackageContext): (file: string) => boolean {
  const { dir } = packageContext.pkg;
  const others = siblingsOf(packageContext).filter((sibling) => !isInside(sibling.dir, dir));
  return (file) => {
    const below = file.startsWith(`${dir}/`) ? file.slice(dir.length) : file;
    return !below.includes("/node_modules/") && !others.some((sibling) => file.startsWith(`${sibling.dir}/`));
  };
}

/** Consumers cannot install a private member that the package does not depend on, so the build copies its types in. */
function inlinedSiblings(packageContext: PackageContext): Set<string> {
  const { pkg } = packageContext;
  const installed = installedWith(pkg);
  const inlined = siblingsOf(packageContext).filter((one) => isPrivate(one) && !Object.hasOwn(installed, one.name));
  return new Set(isPrivate(pkg) ? [] : inlined.map(({ name }) => name));
}

/** Whether the file has types to copy. The compiler emits no declarations for source under `node_modules`. */
function canBeInlined({ file, isInstalled }: Resolved): boolean {
  // JavaScript has types only as a sibling's source, to which `paths` lead.
  const isSource = isTypeScriptSource(file) || (isJavaScript(file) && !isInstalled);
  return isDeclarationFile(file) || file.endsWith(".json") || (isSource && !file.includes("/node_modules/"));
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
function withImportsResolved(specifier: string, importer: Importer, pkg?: Package): string {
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
      const specifier = installedPackageAt(importer.file) ? withImportsResolved(written, importer) : written;
      // Goldens cannot emit declarations, so a sibling that is there only as source stays an import.
      const isSource = [isTypeScriptSource, isJavaScript].some((test) => test(resolved?.file ?? ""));
      const isOwn = !isSource && isInlined(inlines, specifier, resolved, importer);
      return specifier.startsWith(".") || isOwn ? undefined : specifier;
    },
  };
}

export function boundaryOf(packageContext: PackageContext, inlines: Inlines, entries: EntryFile[]): PackageBoundary {
  const { pkg, settings } = packageContext;
  const inlined = inlinedSiblings(packageContext);
  const locatorOf = memoize((projects: Projects) => new SourceLocator(pkg, projects));
  const siblings = new Set(siblingsOf(packageContext).map(({ name }) => name));
  const entrySources = new Map(
    entries.flatMap(({ file, builtFiles = [] }) => builtFiles.map((built) => [built, file] as const)),
  );
  const dependencies = dependenciesOf(pkg);
  return {
    externalSpecifier(written, resolved, importer) {
      const specifier = withImportsResolved(written, importer, pkg);
      if (specifier.startsWith(".") || specifier.startsWith("/")) return undefined;
      const name = packageNameOf(specifier);
      if (isInlined(inlines, specifier, resolved, importer)) return undefined;
      if (specifier !== written) return specifier;
      if (resolved !== undefined && inlined.has(name)) return undefined;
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
      readsSource(pkg, settings.from) ? locatorOf(projects).findImported(importer, specifier, entrySources) : undefined,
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
