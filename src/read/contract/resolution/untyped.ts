/** The subpaths at which a package ships JavaScript and no declarations. */
import { stringsIn } from "../../../project/package/json.js";
import { type Package, stringField } from "../../../project/package/manifest.js";
import { shippedDirOf } from "../../../project/package/packing.js";
import { declarationFileOf, isDeclarationFile, isJavaScript } from "../../../util/extensions.js";
import { isFile, resolvePath } from "../../../util/files.js";
import { exportsLookup, hasExports } from "./targets.js";

function targetsFor(pkg: Package, subpath: string): string[] {
  if (hasExports(pkg)) return stringsIn(exportsLookup(pkg)(subpath));
  const path = subpath === "." ? (stringField(pkg.published, "main") ?? "index") : subpath;
  return [path, `${path}.js`, `${path}/index.js`];
}

export function isUntypedAt(pkg: Package, subpath: string): boolean {
  const files = targetsFor(pkg, subpath)
    .map((target) => resolvePath(shippedDirOf(pkg), target))
    .filter((file) => isFile(file));
  const isTyped = (file: string): boolean =>
    isDeclarationFile(file) || (isJavaScript(file) && isFile(declarationFileOf(file)));
  return files.some(isJavaScript) && !files.some(isTyped);
}
