/** The packages whose types count as the package's own, because its build copies them in. */
import type { Inlines } from "../model/api.js";
import { memoize } from "../util/collections.js";
import { typesPackageOf } from "./manifest.js";

export const INLINES_NOTHING: Inlines = () => false;

/** The consumer's own settings load Node's types, so they are never copied. */
export function isNodeTypes(name: string): boolean {
  return name === "node" || name === "@types/node" || name.startsWith("node:");
}

/** Matches a package by its name or by that of its `@types`. A `*` stands for any text. */
export function inlinesOf(patterns: readonly string[]): Inlines {
  const expressions = patterns.map(
    (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`),
  );
  return memoize(
    (name: string) => !isNodeTypes(name) && expressions.some((one) => one.test(name) || one.test(typesPackageOf(name))),
  );
}
