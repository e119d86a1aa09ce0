/** The packages whose types count as the package's own, because its build copies them in. */
import { isBuiltin } from "node:module";
import type { Inlines } from "../../model/api.js";
import { installedWith, isOptionalDependency, type Package, typesPackageOf } from "./manifest.js";

export const INLINES_NOTHING: Inlines = () => false;

/** Whether the name stands for Node's types, which the consumer's own settings load. */
export function isNodeTypes(name: string): boolean {
  return name === "node" || name === "@types/node" || name.startsWith("node:") || isBuiltin(name);
}

/** Whether consumers have the package or its `@types`, or are asked to bring it. */
export function consumersGet(pkg: Package, name: string): boolean {
  const installed = installedWith(pkg);
  return [name, typesPackageOf(name)].some((one) => Object.hasOwn(installed, one) || isOptionalDependency(pkg, one));
}

/** Matches a package by its name or by that of its `@types`. A `*` stands for any text, but not for Node's types. */
export function inlinesOf(patterns: readonly string[]): Inlines {
  const expressions = patterns.map(
    (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`),
  );
  // A package may have the name of a built-in module, as `events` has.
  return (name) =>
    isNodeTypes(name)
      ? isBuiltin(name) && patterns.includes(name)
      : expressions.some((one) => one.test(name) || one.test(typesPackageOf(name)));
}
