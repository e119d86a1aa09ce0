/** The files that package.json gives to older compilers, through `types@` conditions and `typesVersions`. */
import satisfies from "semver/functions/satisfies.js";
import type { EntryId } from "../../model/api.js";
import { isOlder } from "../../model/requirements.js";
import { legacySubpaths } from "../../project/entries/legacy-fields.js";
import { subpathsOf, targetsOf } from "../../project/package/exports-map.js";
import { isObject } from "../../project/package/json.js";
import { objectField, type Package } from "../../project/package/manifest.js";
import { declarationFileOf } from "../../util/extensions.js";
import { resolvePath } from "../../util/files.js";
import { bestPattern, fillPattern, matchPattern } from "../../util/star-patterns.js";

/** The first compiler that reads `exports`. */
const READS_EXPORTS = "4.7";

function targetIn(subpaths: Map<string, unknown>, { subpath, conditions, only }: EntryId): string | undefined {
  const key = subpaths.has(subpath) ? subpath : bestPattern(subpaths.keys(), subpath);
  if (key === undefined) return undefined;
  const mode = conditions.includes("require") ? "require" : (only ?? "import");
  const [target] = targetsOf(subpaths.get(key), [...conditions, mode]);
  return target && fillPattern(target, matchPattern(key, subpath) ?? "*");
}

/** Rewrites `exports` so that the `types@` conditions which hold for this compiler hold for any. */
function exportsFor(value: unknown, suits: (range: string) => boolean): unknown {
  if (Array.isArray(value)) return value.map((item) => exportsFor(item, suits));
  if (!isObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, inner], index) => {
    if (!key.startsWith("types@")) return [[key, exportsFor(inner, suits)]];
    // Every compiler meets this range. The index only keeps the keys apart.
    return suits(key.slice("types@".length)) ? [[`types@>=0.0.${index}`, exportsFor(inner, suits)]] : [];
  });
  return Object.fromEntries(entries);
}

/** Finds the declaration file that this compiler gets in place of an entry's own. It may not be built. */
export function fallbacksFor(
  { dir, file, published }: Package,
  compiler: string,
): (entry: EntryId) => string | undefined {
  const suits = (range: string): boolean => satisfies(`${compiler}.0`, range);
  let ours: Map<string, unknown>;
  let theirs: Map<string, unknown>;
  if (published.exports && !isOlder(compiler, READS_EXPORTS)) {
    [ours, theirs] = [subpathsOf(published.exports, file), subpathsOf(exportsFor(published.exports, suits), file)];
  } else {
    const mappings = Object.entries(objectField(published, "typesVersions")).find(([range]) => suits(range))?.[1];
    ours = legacySubpaths(dir, published);
    theirs = legacySubpaths(dir, { ...published, typesVersions: { "*": mappings } });
  }
  return (entry) => {
    const target = targetIn(theirs, entry);
    return target && target !== targetIn(ours, entry) ? declarationFileOf(resolvePath(dir, target)) : undefined;
  };
}
