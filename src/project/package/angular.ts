/** An Angular library's entries are not in its package.json until ng-packagr has built it. */
import path from "node:path";
import { unique } from "../../util/collections.js";
import { isFile, listFiles, relativePath, resolvePath } from "../../util/files.js";
import { isObject, readJsonObject } from "./json.js";
import { objectField, type Package, readablePackage, stringField } from "./manifest.js";
import { wordsOfBuild } from "./scripts.js";

const CONFIG = "ng-package.json";
const DEFAULT_ENTRY_FILE = "src/public_api.ts";

/** Whether ng-packagr writes the package.json that is published, so that this one does not say who resolves it. */
export function isAngularSource(pkg: Package): boolean {
  return isFile(mainConfigOf(pkg));
}

function configsNamedBy(pkg: Package): string[] {
  return unique(wordsOfBuild(pkg).flatMap((word) => (word.endsWith(CONFIG) ? resolvePath(pkg.dir, word) : [])));
}

/** ng-packagr builds the package whose package.json stands beside its config. */
function isOtherPackage(dir: string, config: string): boolean {
  return config !== `${dir}/${CONFIG}` && isFile(config) && isFile(resolvePath(config, "../package.json"));
}

function mainConfigOf(pkg: Package): string {
  const named = configsNamedBy(pkg);
  // A script that builds several libraries says nothing of this package.
  return named.length === 1 && !isOtherPackage(pkg.dir, named[0]!) ? named[0]! : `${pkg.dir}/${CONFIG}`;
}

/** The folders below an Angular workspace that hold a library, by its angular.json and its build scripts. */
export function angularLibrariesIn(dir: string): string[] {
  const root = readablePackage(dir);
  // In a library, the other folders with a config are its subpaths.
  if (root === undefined || isFile(`${dir}/${CONFIG}`)) return [];
  const projects = isFile(`${dir}/angular.json`) ? readJsonObject(`${dir}/angular.json`, "package").projects : {};
  const listed = Object.values(isObject(projects) ? projects : {})
    .filter(isObject)
    .map((project) => resolvePath(dir, stringField(project, "root") ?? ".", CONFIG));
  return unique([...listed, ...configsNamedBy(root)])
    .filter((config) => config.startsWith(`${dir}/`) && isOtherPackage(dir, config))
    .map((config) => relativePath(dir, path.dirname(config)));
}

/** Each folder with a config is a subpath. Gives its source, in the form that `exports` has. */
export function angularSubpaths(pkg: Package): Map<string, string> {
  const main = mainConfigOf(pkg);
  const root = resolvePath(main, "..");
  const configs = isFile(main) ? listFiles(root).filter((file) => path.basename(file) === CONFIG) : [];
  return new Map(
    configs.map((config) => {
      const folder = resolvePath(config, "..");
      const entryFile = stringField(objectField(readJsonObject(config, "package"), "lib"), "entryFile");
      const source = resolvePath(folder, entryFile ?? DEFAULT_ENTRY_FILE);
      return [folder === root ? "." : `./${relativePath(root, folder)}`, `./${relativePath(pkg.dir, source)}`];
    }),
  );
}
