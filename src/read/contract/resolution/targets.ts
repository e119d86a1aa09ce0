/** What `exports` holds for one subpath. */
import { subpathsOf } from "../../../project/package/exports-map.js";
import { isObject } from "../../../project/package/json.js";
import type { Package } from "../../../project/package/manifest.js";
import { isDeclarationFile } from "../../../util/extensions.js";
import { bestPattern, fillPattern, matchPattern } from "../../../util/star-patterns.js";

export function hasExports({ published }: Package): boolean {
  return published.exports !== undefined && published.exports !== null;
}

/** Gives a function from a subpath to its value in `exports`, with every `*` filled in. */
export function exportsLookup({ published, file }: Package): (subpath: string) => unknown {
  const values = subpathsOf(published.exports, file);
  const patterns = [...values.keys()].filter((key) => key.includes("*"));
  return (subpath) => {
    const key = values.has(subpath) ? undefined : bestPattern(patterns, subpath);
    return key === undefined ? values.get(subpath) : filled(values.get(key), matchPattern(key, subpath)!);
  };
}

function filled(value: unknown, match: string): unknown {
  if (typeof value === "string") return fillPattern(value, match);
  if (Array.isArray(value)) return value.map((item) => filled(item, match));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, next]) => [key, filled(next, match)]));
}

/** Node refuses a target that does not start with `./`, or that could lead out of the package. */
export function isValidTarget(target: string): boolean {
  return target.startsWith("./") && !/(?:^|[\\/])(?:\.\.?|node_modules)(?:[\\/]|$)/i.test(target.slice(2));
}

/** The file that Node or a bundler loads. Unlike the compiler, they skip `types` and stop at the first match. */
export function codeTargetOf(value: unknown, conditions: readonly string[]): string | undefined {
  const find = (inner: unknown): string | null | undefined => {
    if (typeof inner === "string") return isValidTarget(inner) && !isDeclarationFile(inner) ? inner : null;
    if (Array.isArray(inner)) {
      const found = inner.map(find);
      return found.find(Boolean) ?? (found.length === 0 || found.includes(null) ? null : undefined);
    }
    if (!isObject(inner)) return null;
    const active = Object.keys(inner).filter((key) => key === "default" || conditions.includes(key));
    return active.map((key) => find(inner[key])).find((target) => target !== undefined);
  };
  return find(value) ?? undefined;
}
