/** An Angular library's entries are not in its package.json until ng-packagr has built it. */
import path from "node:path";
import { isFile, listFiles, relativePath, resolvePath } from "../util/files.js";
import { readJsonObject } from "./json.js";
import { objectField, stringField } from "./manifest.js";

const CONFIG = "ng-package.json";
const DEFAULT_ENTRY_FILE = "src/public_api.ts";

/** Each folder with a config is a subpath. Gives its source, in the form that `exports` has. */
export function angularSubpaths(dir: string): Map<string, string> {
  const configs = isFile(`${dir}/${CONFIG}`) ? listFiles(dir).filter((file) => path.basename(file) === CONFIG) : [];
  return new Map(
    configs.map((config) => {
      const folder = resolvePath(config, "..");
      const entryFile = stringField(objectField(readJsonObject(config, "package"), "lib"), "entryFile");
      const source = resolvePath(folder, entryFile ?? DEFAULT_ENTRY_FILE);
      return [folder === dir ? "." : `./${relativePath(dir, folder)}`, `./${relativePath(dir, source)}`];
    }),
  );
}
