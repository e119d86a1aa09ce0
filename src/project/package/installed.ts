/** Finds the installed copy of a dependency. */
import { isDeclarationFile } from "../../util/extensions.js";
import { ancestors, isFile, isFolder, listFiles } from "../../util/files.js";
import { DENO_ADVICE, type Package, readablePackage, stringField } from "./manifest.js";

/** The package that `name` leads to from `dir`. Returns undefined if there is none that can be read. */
export function installedPackage(dir: string, name: string): Package | undefined {
  const found = ancestors(dir)
    .map((one) => `${one}/node_modules/${name}`)
    .find((one) => isFile(`${one}/package.json`));
  return found === undefined ? undefined : readablePackage(found);
}

/** What to do when a dependency is not found from `file`, if a plain install would not help. */
export function installAdvice(file: string, specifier = ""): string | undefined {
  if (/^(?:jsr|npm|https?):/.test(specifier)) return DENO_ADVICE;
  const hasAny = (...names: string[]): boolean =>
    ancestors(file).some((dir) => names.some((name) => isFile(`${dir}/${name}`)));
  if (hasAny(".pnp.js"))
    return `The project is installed with the Plug'n'Play of Yarn 1 or 2, which cannot be read. Upgrade Yarn, or install into node_modules.`;
  const isDeno = hasAny("deno.json", "deno.jsonc") && !ancestors(file).some((dir) => isFolder(`${dir}/node_modules`));
  return isDeno ? `Install the dependencies into node_modules. ${DENO_ADVICE}` : undefined;
}

export function shipsTypes({ dir, manifest }: Package): boolean {
  return stringField(manifest, "types") !== undefined || listFiles(dir).some(isDeclarationFile);
}
