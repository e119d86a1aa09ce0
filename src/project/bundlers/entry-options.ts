/** The ways in which bundlers' options name their entries: paths, globs, lists and objects. */
import path from "node:path";
import { formatLetterOf, isDeclarationFile, stemOf } from "../../util/extensions.js";
import { commonFolder, isFile, listFiles, relativePath, resolvePath } from "../../util/files.js";
import { isGlob, matcherOf } from "../../util/patterns.js";
import { isObject, type JsonObject } from "../package/json.js";
import type { BundlerOutput } from "./bundler.js";

type NamedSource = [name: string, source: string];

const SOURCE_ENDINGS = [
  "",
  ".ts",
  ".tsx",
  ".mts",
  ".cts",
  ".js",
  ".jsx",
  ".mjs",
  ".cjs",
  "/index.ts",
  "/index.tsx",
  "/index.js",
];

export function strings(value: unknown): string[] {
  return [value].flat().filter((one) => typeof one === "string");
}

function sourcesAt(dir: string, written: string): string[] {
  const file = resolvePath(dir, written);
  const found = SOURCE_ENDINGS.map((ending) => file + ending).find(isFile);
  if (found !== undefined || !isGlob(written)) return found ? [found] : [];
  const segments = relativePath(dir, file).split("/");
  const matches = matcherOf(segments.join("/"));
  const base = resolvePath(dir, ...segments.slice(0, segments.findIndex(isGlob)));
  return listFiles(base).filter((one) => matches(relativePath(dir, one)));
}

/** Paths and globs, of which those with `!` exclude. */
function sourcesOf(dir: string, patterns: string[]): string[] {
  const excluded = new Set(patterns.flatMap((one) => (one.startsWith("!") ? sourcesAt(dir, one.slice(1)) : [])));
  return patterns
    .flatMap((one) => (one.startsWith("!") ? [] : sourcesAt(dir, one)))
    .filter((one) => !excluded.has(one));
}

/** `{ name: path }`. A `*` in the name stands for the path below the start of the glob. */
export function aliased(dir: string, entry: JsonObject): NamedSource[] {
  return Object.entries(entry).flatMap(([name, value]) => {
    const base = resolvePath(dir, (strings(value)[0] ?? "").replace(/[^/]*[*?{].*/, ""));
    return sourcesOf(dir, strings(value)).map((source): NamedSource => [
      name.replace("*", () => stemOf(relativePath(base, source))),
      source,
    ]);
  });
}

/** Entries without a name keep their path below `root`, which defaults to the folder that they have in common. */
export function belowRoot(dir: string, entry: unknown, root?: unknown): NamedSource[] {
  const items = [entry].flat();
  const isKnown = items.every((item) => typeof item === "string" || isObject(item));
  const sources = sourcesOf(dir, strings(items));
  const base =
    typeof root === "string" ? resolvePath(dir, root) : isKnown && root === undefined && commonFolder(sources);
  const listed = base ? sources.map((source): NamedSource => [stemOf(relativePath(base, source)), source]) : [];
  return [...listed, ...items.filter(isObject).flatMap((item) => aliased(dir, item))];
}

export function byFileName(dir: string, entry: unknown): NamedSource[] {
  if (isObject(entry)) return aliased(dir, entry);
  return sourcesOf(dir, strings(entry)).map((source) => [stemOf(path.basename(source)), source]);
}

export function outputsIn(
  dir: string,
  outDir: unknown,
  sources: NamedSource[],
  hasTypes: boolean,
  format?: unknown,
): BundlerOutput[] {
  if (typeof outDir !== "string") return [];
  const formats = strings(format).flatMap((one) => one.split(","));
  return sources.map(([name, source]) => ({ stem: resolvePath(dir, outDir, name), source, hasTypes, formats }));
}

/** Every file below a folder, named by its path there. */
export function allBelow(dir: string, folder: string): NamedSource[] {
  const root = resolvePath(dir, folder);
  return listFiles(root).map((source) => [stemOf(relativePath(root, source)), source]);
}

/** On a command line, `name=path` is an entry with a name. Undefined without any entry. */
export function entryFromFlags(...values: unknown[]): JsonObject | undefined {
  const inputs = strings(values.flat());
  if (inputs.length === 0) return undefined;
  return Object.fromEntries(
    inputs.map((one) => (one.includes("=") ? one.split("=") : [stemOf(path.basename(one)), one])),
  );
}

export function outputAt(file: string, source: string, format: unknown): BundlerOutput {
  const implied = { m: ["esm"], c: ["cjs"] }[formatLetterOf(file)];
  return { stem: stemOf(file), source, hasTypes: isDeclarationFile(file), formats: implied ?? strings(format) };
}
