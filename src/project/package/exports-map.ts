/** The rules by which Node and TypeScript read `exports` and `imports`. */
import satisfies from "semver/functions/satisfies.js";
import { version as compilerVersion } from "typescript";
import { ApiGuardError } from "../../errors.js";
import { unique } from "../../util/collections.js";
import { bestPattern, matchPattern } from "../../util/star-patterns.js";
import { isObject, type JsonObject } from "./json.js";

const STANDARD_CONDITIONS = new Set(["types", "import", "require", "default"]);

export function suitsCompiler(range: string): boolean {
  return satisfies(compilerVersion, range);
}

export function subpathsOf(exports: unknown, file: string): Map<string, unknown> {
  if (exports === undefined || exports === null) return new Map();
  const keys = isObject(exports) ? Object.keys(exports) : [];
  if (!isObject(exports) || !keys.some((key) => key.startsWith("."))) return new Map([[".", exports]]);
  const stray = keys.find((key) => key !== "." && !key.startsWith("./"));
  if (stray === undefined) return new Map(Object.entries(exports));
  const message = `"exports" mixes subpaths with the key ${JSON.stringify(stray)}. Start it with "./", or move it under ".".`;
  throw new ApiGuardError("package", message, { file });
}

function isActive(condition: string, conditions: readonly string[]): boolean {
  if (condition.startsWith("types@")) return suitsCompiler(condition.slice("types@".length));
  return condition === "types" || condition === "default" || conditions.includes(condition);
}

/** The targets in the order in which they are tried. A `null` ends the search. */
export function targetsOf(value: unknown, conditions: readonly string[]): string[] {
  const all = (inner: unknown): (string | null)[] => {
    if (inner === null || typeof inner === "string") return [inner];
    if (Array.isArray(inner)) return inner.flatMap(all).filter((target) => target !== null);
    return isObject(inner)
      ? Object.entries(inner).flatMap(([key, next]) => (isActive(key, conditions) ? all(next) : []))
      : [];
  };
  const targets = all(value);
  return targets.slice(0, targets.includes(null) ? targets.indexOf(null) : undefined) as string[];
}

/** Each combination of custom conditions, such as `browser` or `node`, that leads to a target. */
export function customConditionsOf(value: unknown): string[][] {
  const walk = (inner: unknown, path: string[]): string[][] => {
    if (Array.isArray(inner)) return inner.flatMap((item) => walk(item, path));
    if (!isObject(inner)) return path.length > 0 ? [path] : [];
    return Object.entries(inner).flatMap(([key, next]) => {
      if (key.startsWith("types@")) return isActive(key, []) ? walk(next, path) : [];
      return walk(next, STANDARD_CONDITIONS.has(key) ? path : [...path, key]);
    });
  };
  const combinations = unique(walk(value, []).map((path) => JSON.stringify(path.toSorted()))).sort();
  // A subpath without `default` gets the first of these as its main golden. Reordering its keys must not change which.
  const rank = (conditions: string[]): number => conditions.length * 2 - Number(conditions.includes("node"));
  return combinations.map((text) => JSON.parse(text) as string[]).sort((a, b) => rank(a) - rank(b));
}

/** What `imports` says for a `#specifier`, and what its `*` stands for. */
export function importOf(imports: JsonObject, specifier: string): { value: unknown; match: string } | undefined {
  const key = Object.hasOwn(imports, specifier) ? specifier : bestPattern(Object.keys(imports), specifier);
  return key === undefined ? undefined : { value: imports[key], match: matchPattern(key, specifier) ?? "" };
}
