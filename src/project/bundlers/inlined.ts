/** Which packages the build copies the types of. Where its config leaves a doubt, the import stays and gets a warning. */
import type { Inlines } from "../../model/api.js";
import { isFile } from "../../util/files.js";
import { consumersGet, INLINES_NOTHING, inlinesOf, isNodeTypes } from "../package/inline.js";
import { dependenciesOf, packageNameOf, readPackage, stringField } from "../package/manifest.js";
import { publishedRange } from "../package/ranges.js";
import { wordsOfBuild } from "../package/scripts.js";
import type { PackageContext } from "../package/select.js";
import type { Projects } from "../tsconfig/projects.js";
import { bundledPackagesOf } from "./api-extractor.js";
import { buildsOf } from "./builds.js";
import { merged } from "./config-values.js";
import { strings } from "./entry-options.js";

/**
 * The setting, or else what the build is known to inline. That default is for source alone: an import that is still
 * there in built declarations was not inlined.
 */
export function inlinesFor(packageContext: PackageContext, projects: Projects, isSource: boolean): Inlines {
  const { pkg, settings } = packageContext;
  if (settings.inline) return inlinesOf(settings.inline);
  if (!isSource) return INLINES_NOTHING;
  let isBundled: ((name: string) => boolean) | undefined;
  return (name, isTypeReference) => {
    // Bundlers leave a `/// <reference types>` as it is.
    if (isTypeReference || name === pkg.name || isNodeTypes(name) || consumersGet(pkg, name)) return false;
    isBundled ??= inlinedByBundlers(packageContext, projects) ?? inlinesOf(bundledPackagesOf(pkg));
    return isBundled(name);
  };
}

/** A package is inlined if some build of declarations copies it in, and none keeps it. Undefined if none copies any. */
function inlinedByBundlers(packageContext: PackageContext, projects: Projects): Inlines | undefined {
  // The compiler then writes the declarations, file by file.
  if (wordsOfBuild(packageContext.pkg).includes("--emitDeclarationOnly")) return undefined;
  const all = buildsOf(projects).flatMap((build) => {
    const { bundler, isCalled, possibleOptions, options } = build;
    const isAtLeast = (version: string): boolean => isDeclaredAtLeast(packageContext, bundler.command, version);
    return (
      (isCalled && bundler.inliningOf?.({ ...build, options: merged([possibleOptions, options]) }, isAtLeast)) || []
    );
  });
  const external = all
    .flatMap((one) => one.external ?? [])
    .flat()
    .filter(Boolean);
  const names = strings(external).flatMap((one) => one.split(","));
  const isPlain = (one: unknown): boolean => typeof one === "string" && !/\*|^\//.test(one);
  if (!external.every(isPlain) || !all.some(({ inlined }) => inlined)) return undefined;
  const kept = new Set(names.map(packageNameOf));
  const isListed = inlinesOf(all.flatMap(({ inlined }) => strings(inlined)));
  return (name) => !kept.has(name) && (isListed(name) || all.some(({ inlined }) => inlined === true));
}

/** Goes by the declared range, so that goldens do not depend on what is installed. One without a number is the latest. */
function isDeclaredAtLeast({ pkg, workspace }: PackageContext, command: string, version: string): boolean {
  const root = workspace && isFile(`${workspace.root}/package.json`) ? readPackage(workspace.root) : pkg;
  const written = stringField({ ...dependenciesOf(root), ...dependenciesOf(pkg) }, command) ?? "*";
  const lowest = /\d+(?:\.\d+)*/.exec(publishedRange(command, written, workspace) ?? "")?.[0];
  return lowest === undefined || lowest.localeCompare(version, "en", { numeric: true }) >= 0;
}
