/** Which of a package's files can be imported by their path, and the `deep imports:` line that says so. */
import type { Contract } from "../../model/contract.js";
import type { DeepImports } from "../../model/resolution.js";
import { isAngularSource } from "../../project/package/angular.js";
import { type Fact, parseWords, printWord, valuesOf } from "../../project/golden/header.js";
import { isObject, stringsIn } from "../../project/package/json.js";
import type { Package } from "../../project/package/manifest.js";
import { unique } from "../../util/collections.js";
import { stemOf } from "../../util/extensions.js";
import { hasExports } from "./resolution/targets.js";

const KEY = "deep imports";
const EVERY_FILE = "./*";

/** Whether a pattern that ends in `*` takes in all of a path or of another pattern. */
export function covers(pattern: string, other: string): boolean {
  return pattern === other || (pattern.endsWith("*") && other.startsWith(pattern.slice(0, -1)));
}

function outermost(patterns: string[]): string[] {
  return unique(patterns)
    .filter((pattern) => !patterns.some((other) => other !== pattern && covers(other, pattern)))
    .sort();
}

export function readDeepImports(pkg: Package): Pick<Contract, "deepImports"> {
  if (isAngularSource(pkg)) return {};
  if (!hasExports(pkg)) return { deepImports: { open: [EVERY_FILE], except: [] } };
  const subpaths = isObject(pkg.published.exports) ? Object.entries(pkg.published.exports) : [];
  // A pattern opens a folder if it maps it onto itself, with or without an extension.
  const open = subpaths.flatMap(([key, value]) => {
    const stem = stemOf(key);
    return stem.endsWith("*") && stringsIn(value).some((target) => stemOf(target) === stem) ? stem : [];
  });
  const except = subpaths.flatMap(([key, value]) =>
    value === null && open.some((pattern) => covers(pattern, key)) ? stemOf(key) : [],
  );
  return { deepImports: { open: outermost(open), except: outermost(except) } };
}

export function printDeepImports({ open, except }: DeepImports): string {
  if (open.length === 0) return "closed";
  const folders = open.includes(EVERY_FILE) ? [] : ["for", ...open];
  return ["open", ...folders, ...(except.length > 0 ? ["except", ...except] : [])].map(printWord).join(" ");
}

export function printDeepImportFacts({ deepImports }: Contract): Fact[] {
  return deepImports ? [[KEY, printDeepImports(deepImports)]] : [];
}

export function parseDeepImportFacts(facts: readonly Fact[]): Pick<Contract, "deepImports"> {
  const [value] = valuesOf(facts, KEY);
  if (value === undefined) return {};
  const words = parseWords(value);
  const end = words.includes("except") ? words.indexOf("except") : words.length;
  const open = words[0] !== "open" ? [] : words[1] === "for" ? words.slice(2, end) : [EVERY_FILE];
  return { deepImports: { open, except: words.slice(end + 1) } };
}
