/** Finds the installed copy of a dependency. */
import { ApiGuardError } from "../errors.js";
import { isDeclarationFile } from "../util/extensions.js";
import { ancestors, isFile, listFiles } from "../util/files.js";
import { type Package, readPackage, stringField } from "./manifest.js";

/** The package that `name` leads to from `dir`. Returns undefined if there is none that can be read. */
export function installedPackage(dir: string, name: string): Package | undefined {
  const found = ancestors(dir)
    .map((one) => `${one}/node_modules/${name}`)
    .find((one) => isFile(`${one}/package.json`));
  try {
    return found === undefined ? undefined : readPackage(found);
  } catch (error) {
    if (error instanceof ApiGuardError) return undefined;
    throw error;
  }
}

export function shipsTypes({ dir, manifest }: Package): boolean {
  return stringField(manifest, "types") !== undefined || listFiles(dir).some(isDeclarationFile);
}
