/** What each bundler's options and flags say about the files that it writes. */
import path from "node:path";
import { formatLetterOf, isDeclarationFile, stemOf } from "../../util/extensions.js";
import { commonFolder, isFile, listFiles, relativePath, resolvePath } from "../../util/files.js";
import { isGlob, matcherOf } from "../../util/patterns.js";
import { isObject, type JsonObject } from "../package/json.js";
import { objectField, type Package } from "../package/manifest.js";
import type { Flags } from "../package/scripts.js";
import { resultOf } from "./config-values.js";

export interface BundlerOutput {
  /** The file that is written, without its extension. */
  stem: string;
  source: string;
  /** The bundler writes the declarations too, and not only the JavaScript. */
  hasTypes: boolean;
  /** As the config spells them. */
  formats: string[];
}

export interface Bundler {
  /** The name of its config file, without the extension. */
  config: string;
  /** The flags that take no value, and may therefore stand before an entry. */
  switches?: string[];
  outputsOf(pkg: Package, options: JsonObject, flags: Flags): BundlerOutput[];
}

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

function strings(value: unknown): string[] {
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
function aliased(dir: string, entry: JsonObject): NamedSource[] {
  return Object.entries(entry).flatMap(([name, value]) => {
    const base = resolvePath(dir, (strings(value)[0] ?? "").replace(/[^/]*[*?{].*/, ""));
    return sourcesOf(dir, strings(value)).map((source): NamedSource => [
      name.replace("*", () => stemOf(relativePath(base, source))),
      source,
    ]);
  });
}

/** Entries without a name keep their path below `root`, which defaults to the folder that they have in common. */
function belowRoot(dir: string, entry: unknown, root?: unknown): NamedSource[] {
  const items = [entry].flat();
  const isKnown = items.every((item) => typeof item === "string" || isObject(item));
  const sources = sourcesOf(dir, strings(items));
  const base =
    typeof root === "string" ? resolvePath(dir, root) : isKnown && root === undefined && commonFolder(sources);
  const listed = base ? sources.map((source): NamedSource => [stemOf(relativePath(base, source)), source]) : [];
  return [...listed, ...items.filter(isObject).flatMap((item) => aliased(dir, item))];
}

function byFileName(dir: string, entry: unknown): NamedSource[] {
  if (isObject(entry)) return aliased(dir, entry);
  return sourcesOf(dir, strings(entry)).map((source) => [stemOf(path.basename(source)), source]);
}

function outputsIn(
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

function entryOf(options: JsonObject, flags: Flags): unknown {
  return flags.entry ?? (flags._.length > 0 ? flags._ : (options.entry ?? options.entryPoints));
}

function tsup({ dir }: Package, options: JsonObject, flags: Flags): BundlerOutput[] {
  const { outDir = "dist", format, dts = options.experimentalDts } = { ...options, ...flags } as JsonObject;
  const typesEntry = isObject(dts) ? dts.entry : typeof dts === "string" ? dts : undefined;
  const folder = flags.d ?? outDir;
  return [
    ...outputsIn(dir, folder, belowRoot(dir, entryOf(options, flags)), Boolean(dts) && !typesEntry, format),
    ...outputsIn(dir, folder, belowRoot(dir, typesEntry), true, format),
  ];
}

function tsdown({ dir }: Package, options: JsonObject, flags: Flags): BundlerOutput[] {
  const { outDir = "dist", format, dts, root } = { ...options, ...flags } as JsonObject;
  return outputsIn(
    dir,
    flags.d ?? outDir,
    belowRoot(dir, entryOf(options, flags), root),
    dts !== false,
    flags.f ?? format,
  );
}

function unbuild({ dir }: Package, options: JsonObject): BundlerOutput[] {
  return [options.entries].flat().flatMap((written) => {
    const entry = isObject(written) ? written : { input: written };
    const { input, name, builder, outDir = options.outDir ?? "dist", declaration = options.declaration } = entry;
    if (typeof input !== "string") return [];
    if (builder === "mkdist" || (builder === undefined && input.endsWith("/")))
      return outputsIn(dir, outDir, belowRoot(dir, `${input}/**`, input), declaration !== false);
    const usual = stemOf(relativePath(dir, resolvePath(dir, input)).replace(/^src\//, ""));
    const sources = strings(name ?? usual).flatMap((one) => aliased(dir, { [one]: input }));
    // Rollup's entries all go to the one folder, whatever their own `outDir` says.
    return outputsIn(dir, options.outDir ?? "dist", sources, declaration !== false);
  });
}

function outputAt(file: string, source: string, format: unknown): BundlerOutput {
  const implied = { m: ["esm"], c: ["cjs"] }[formatLetterOf(file)];
  return { stem: stemOf(file), source, hasTypes: isDeclarationFile(file), formats: implied ?? strings(format) };
}

/** One `output` of Rollup. `usualName` gives the file's name where the output has no pattern for it. */
function rollupOutput(
  dir: string,
  input: unknown,
  output: JsonObject,
  usualName: (name: string) => unknown,
): BundlerOutput[] {
  const { file, format, entryFileNames, preserveModules, preserveModulesRoot } = output;
  // The root of preserved modules otherwise depends on all that they import.
  if (preserveModules && preserveModulesRoot === undefined) return [];
  const sources =
    preserveModules && !isObject(input) ? belowRoot(dir, input, preserveModulesRoot) : byFileName(dir, input);
  return sources.flatMap(([name, source]) => {
    if (file !== undefined) return strings(file).map((one) => outputAt(resolvePath(dir, one), source, format));
    const pattern = resultOf(entryFileNames, { name }) ?? usualName(name);
    if (typeof pattern !== "string" || typeof output.dir !== "string") return [];
    const written = pattern.replaceAll("[name]", () => name).replaceAll("[format]", () => strings(format)[0] ?? "es");
    return outputAt(resolvePath(dir, output.dir, written), source, format);
  });
}

/** `name=path` on the command line is an entry with a name. */
function rollupInputOf(flags: Flags): unknown {
  const inputs = strings([flags._, flags.input, flags.i].flat());
  if (inputs.length === 0) return undefined;
  return Object.fromEntries(
    inputs.map((one) => (one.includes("=") ? one.split("=") : [stemOf(path.basename(one)), one])),
  );
}

function rollup({ dir }: Package, options: JsonObject, flags: Flags): BundlerOutput[] {
  const stated = { file: flags.file ?? flags.o, dir: flags.dir ?? flags.d, format: flags.format ?? flags.f };
  const overrides = Object.fromEntries(Object.entries(stated).filter(([, value]) => value !== undefined));
  const input = rollupInputOf(flags) ?? options.input;
  const outputs = [options.output ?? {}].flat().filter(isObject);
  return outputs.flatMap((output) => rollupOutput(dir, input, { ...output, ...overrides }, (name) => `${name}.js`));
}

function vite(pkg: Package, options: JsonObject, flags: Flags): BundlerOutput[] {
  const build = objectField(options, "build");
  const { lib, outDir = "dist" } = build;
  const inner = { ...objectField(build, "rollupOptions"), ...objectField(build, "rolldownOptions") };
  const root = options.root ?? ".";
  if (!isObject(lib) || typeof root !== "string") return [];
  const usualName = (name: string, format: string): unknown => {
    if (typeof lib.fileName === "function") return resultOf(lib.fileName, format, name);
    const stem = lib.fileName ?? (typeof lib.entry === "string" ? pkg.name.replace(/^@.*\//, "") : name);
    return typeof stem === "string"
      ? `${stem}${format === "es" || format === "cjs" ? "" : `.${format}`}.js`
      : undefined;
  };
  const outputs = Array.isArray(inner.output)
    ? inner.output.filter(isObject)
    : strings(lib.formats ?? ["es", "umd", "cjs"]).map((format) => ({ format, ...objectField(inner, "output") }));
  return outputs.flatMap((output) =>
    rollupOutput(
      resolvePath(pkg.dir, root),
      inner.input ?? lib.entry,
      { dir: flags.outDir ?? outDir, ...output },
      (name) => usualName(name, strings(output.format)[0] ?? "es"),
    ),
  );
}

const SWITCHES = ["clean", "minify", "shims", "splitting", "silent"];

/** By command. */
export const BUNDLERS: Record<string, Bundler> = {
  tsdown: {
    config: "tsdown.config",
    switches: [...SWITCHES, "dts", "sourcemap", "unbundle", "treeshake"],
    outputsOf: tsdown,
  },
  tsup: { config: "tsup.config", switches: SWITCHES, outputsOf: tsup },
  unbuild: { config: "build.config", outputsOf: unbuild },
  vite: { config: "vite.config", outputsOf: vite },
  rollup: { config: "rollup.config", outputsOf: rollup },
};
