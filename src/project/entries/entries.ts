/** A package's entry points, each with the file that its API is read from. */
import { ApiGuardError } from "../../errors.js";
import { compareEntries, type EntryId } from "../../model/api.js";
import type { Notice } from "../../results.js";
import { unique } from "../../util/collections.js";
import { declarationFileOf, isDeclarationFile } from "../../util/extensions.js";
import { isInside, relativePath } from "../../util/files.js";
import { quote } from "../../util/text.js";
import type { Dialect } from "../bundlers/bundler.js";
import { DENO_ADVICE, hasDenoConfig, type Package } from "../package/manifest.js";
import type { Projects } from "../tsconfig/projects.js";
import { configHint, type EntryOptions } from "./search.js";
import { SourceLocator } from "./source-locator.js";
import { SubpathLister } from "./subpaths.js";
import { EntryTracer } from "./tracer.js";

export interface EntryFile extends EntryId {
  file: string;
  /** Set when the file is a guess: where the build writes the declarations that it is taken to be the source of. */
  guessedFor?: string;
  /** Where the build writes the declarations that the file stands in for. */
  builtFiles?: string[];
  dialect?: Dialect;
}

/** The declaration file that the entry is read from, which may exist only in memory. */
export function rootOf({ file, dialect }: Pick<EntryFile, "file" | "dialect">): string {
  return declarationFileOf(dialect ? inDialect(dialect, file) : file);
}

/** Where a file of the source folder stands in the dialect's folder. Any other file stays. */
export function inDialect({ sourceDir, dir }: Dialect, file: string): string {
  return file.startsWith(`${sourceDir}/`) ? dir + file.slice(sourceDir.length) : file;
}

export interface FoundEntries {
  entries: EntryFile[];
  warnings: Notice[];
  /** Warnings of what may go unguarded, which a passing `check` shows too. */
  doubts: Notice[];
}

/** No entry of the package has types. In a workspace that is no reason to fail. */
export class UntypedPackageError extends ApiGuardError {
  constructor({ dir, file }: Package) {
    const advice = hasDenoConfig(dir) ? DENO_ADVICE : `Set "types" or "exports" here, or ${configHint(".")}`;
    super("entry", `No entry point has types. ${advice}`, { file });
  }
}

/** An installed package ships its source for source maps, and the compiler emits nothing from there. */
export function readsSource({ dir }: Package, from: EntryOptions["from"]): boolean {
  return from === "source" || (from === "auto" && !dir.includes("/node_modules/"));
}

export function findEntries(pkg: Package, options: EntryOptions, projects: Projects): FoundEntries {
  const warnings: Notice[] = [];
  const warn = (message: string): void => void warnings.push({ package: pkg.name, message, file: pkg.file });
  const locator = readsSource(pkg, options.from) ? new SourceLocator(pkg, projects) : undefined;
  const search = { pkg, options, projects, locator, warn };
  const tracer = new EntryTracer(search);
  // The order in which entries are loaded is the order in which their augmentations merge.
  const entries = new SubpathLister(search)
    .subpaths()
    .flatMap((subpath) => tracer.variantsOf(subpath))
    .sort(compareEntries);
  // What is published cannot be built any more, so it has no types.
  if (entries.length === 0) throw (!options.isPublished && tracer.unbuilt) || new UntypedPackageError(pkg);
  const inGolden = entries.find(({ file }) => isInside(options.goldenDir, file));
  if (inGolden) {
    const message =
      "This entry point is inside the golden folder. Give the goldens a folder of their own with --golden-dir.";
    throw new ApiGuardError("config", message, { file: inGolden.file });
  }
  const sources = entries.filter(({ file }) => !isDeclarationFile(file));
  for (const base of unique(sources.flatMap(({ file }) => projects.projectFor(file).missingBase ?? []))) {
    warn(
      `The tsconfig extends ${quote(relativePath(pkg.dir, base))}, which is not generated yet, so usual options stand in for it. Generate it if it sets options that your API depends on.`,
    );
  }
  return {
    entries,
    warnings,
    doubts: tracer.doubts.map((message) => ({ package: pkg.name, message, file: pkg.file })),
  };
}
