/** An Angular library's entries are not in its package.json until ng-packagr has built it. */
import path from "node:path";
import { unique } from "../../util/collections.js";
import { isFile, listFiles, relativePath, resolvePath } from "../../util/files.js";
import { readJsonObject } from "../package/json.js";
import { objectField, type Package, stringField } from "../package/manifest.js";
import { buildScriptsOf } from "../package/scripts.js";

const CONFIG = "ng-package.json";
const DEFAULT_ENTRY_FILE = "src/public_api.ts";

/** Whether ng-packagr writes the package.json that is published, so that this one does not say who resolves it. */
export function isAngularSource(pkg: Package): boolean {
  return isFile(mainConfigOf(pkg));
}

function mainConfigOf(pkg: Package): string {
  const named = buildScriptsOf(pkg).flatMap((script) =>
    script.split(/[\s"'=]+/).filter((word) => word.endsWith(CONFIG)),
  );
  // A script that builds several libraries says nothing of this package.
  return resolvePath(pkg.dir, unique(named).length === 1 ? named[0]! : CONFIG);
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
