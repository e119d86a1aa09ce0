/** The entries that package.json declares and that no consumer can import. */
import { ApiGuardError } from "../../../errors.js";
import type { Contract } from "../../../model/contract.js";
import { resolvesForNobody } from "../../../model/resolution.js";
import { placeOfKey } from "../../../project/package/manifest-lines.js";
import type { PackageContext } from "../../../project/package/select.js";
import { quote } from "../../../util/text.js";
import { isConfigured } from "./read.js";
import { exportsLookup } from "./targets.js";

/** An entry that only the config names is guarded on request, whether or not it can be imported. */
export function unresolvableEntries(packageContext: PackageContext, { resolutions }: Contract): ApiGuardError[] {
  const { pkg } = packageContext;
  return [...(resolutions ?? [])].flatMap(([subpath, resolution]) => {
    if (!resolvesForNobody(resolution)) return [];
    const isExported = Boolean(exportsLookup(pkg)(subpath));
    if (!isExported && isConfigured(packageContext, subpath)) return [];
    const advice = isExported
      ? 'Start each of its targets in "exports" with "./", keep ".." and "node_modules" out of them, and let one lead to its declarations.'
      : 'Let "types" and "typesVersions" lead to its declarations.';
    const message = `No resolver finds the types of the entry ${quote(subpath)}, so nobody can import it. ${advice}`;
    return new ApiGuardError("entry", message, placeOfKey(pkg, subpath));
  });
}
