/**
 * Finds the imports that would change their meaning if they were copied into the file of their entry.
 *
 * An import goes by the format of its file. `import { Pool } from "db"` in a `.cts` file gives the class of db's
 * CommonJS build, and the same line in an ES module gives another.
 */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type ImportStep, resolutionModeOf } from "../../compiler/aliases.js";
import { type EntryFile, rootOf } from "../../project/entries/entries.js";
import { subpathsOf } from "../../project/package/exports-map.js";
import type { Package } from "../../project/package/manifest.js";
import { builtFormatsOf, type Format, formatOnDisk, type Mode } from "../../project/package/module-format.js";
import { groupBy, memoize } from "../../util/collections.js";
import { formatLetterOf } from "../../util/extensions.js";
import { bestPattern } from "../../util/star-patterns.js";
import type { Declarations } from "../declarations/declarations.js";
import type { FileGraph, OwnFile } from "../declarations/file-graph.js";
import type { CompilerSymbol } from "./compiler-symbols.js";

export interface Formats {
  /** The formats in which a root is published. */
  ofRoot(file: string): Format[];
  /** Whether the build decides the file's format, as it does for a `.ts` file. */
  followsBuild(file: string): boolean;
}

/** A golden keeps no format, so each import that depends on one says so itself. */
export const GOLDEN_FORMATS: Formats = { ofRoot: () => ["module"], followsBuild: () => true };

export function formatsOf(pkg: Package, entries: readonly EntryFile[], { emitted }: Declarations): Formats {
  const valueOf = memoize((subpath: string) => {
    const values = subpathsOf(pkg.published.exports, pkg.file);
    return values.get(subpath) ?? values.get(bestPattern(values.keys(), subpath) ?? "");
  });
  const byRoot = groupBy(entries, rootOf);
  const followsBuild = (file: string): boolean => emitted.has(file) && !formatLetterOf(file);
  const ofRoot = (file: string): Format[] =>
    followsBuild(file)
      ? byRoot.get(file)!.flatMap(({ subpath }) => builtFormatsOf(pkg, valueOf(subpath)))
      : [formatOnDisk(file)];
  return { ofRoot: memoize(ofRoot), followsBuild };
}

export class ImportModes {
  constructor(
    private readonly graph: FileGraph,
    private readonly formats: Formats,
    private readonly rootsLoading: (file: OwnFile) => OwnFile[],
    readonly differsByMode: (specifier: string) => boolean,
    private readonly isForBundle: boolean,
  ) {}

  private readonly formatOf = memoize(formatOnDisk);

  /** The formats of the entries that load the file. */
  private readonly entryFormats = memoize(({ path }: ast.SourceFile): Set<Format> => {
    const file = this.graph.files.get(path);
    return new Set(file ? this.rootsLoading(file).flatMap(({ name }) => this.formats.ofRoot(name)) : []);
  });

  /** The mode of the import, if the same import in one of its entries would have another. */
  modeToKeep({ specifier, attributes }: Pick<ImportStep, "specifier" | "attributes">): Mode | undefined {
    if (resolutionModeOf(attributes)) return undefined;
    const file = specifier.getSourceFile();
    const isRequired = specifier.parent.kind === SyntaxKind.ExternalModuleReference;
    if (!isRequired && this.formats.followsBuild(file.fileName)) return undefined;
    const entries = this.entryFormats(file);
    if (isRequired) return entries.has("module") || entries.has("unstated") ? "require" : undefined;
    const format = this.formatOf(file.fileName);
    if (format !== "module")
      return entries.has("module") || (format === "commonjs" && entries.has("unstated")) ? "require" : undefined;
    // A golden that an ES module shares is read as one.
    return (this.isForBundle ? this.reachesCommonJs(specifier) : !entries.has("module")) ? "import" : undefined;
  }

  /** Whether the import is copied into a CommonJS file of a bundle, or may stand in a CommonJS golden alone. */
  reachesCommonJs(specifier: ast.Node): boolean {
    const entries = this.entryFormats(specifier.getSourceFile());
    return this.isForBundle ? entries.has("commonjs") || entries.has("unstated") : !entries.has("module");
  }

  /** `import("a").default` is the default export in any file, and a bundle would write it as a default import. */
  isImportTypeForEsModule(specifier: ast.Node): boolean {
    const isImportType = specifier.parent.kind === SyntaxKind.LiteralType;
    return this.isForBundle && isImportType && this.entryFormats(specifier.getSourceFile()).has("module");
  }

  isCommonJs(module: CompilerSymbol): boolean {
    const file = module.declarations.find(({ kind }) => kind === SyntaxKind.SourceFile)?.path;
    return file !== undefined && this.formatOf(file) !== "module";
  }

  /** Under Node, an ES module's default import of CommonJS is the whole module. */
  isDefaultWhole(specifier: ast.Node, module: CompilerSymbol): boolean {
    const { kind } = specifier.parent;
    const isStatement = kind === SyntaxKind.ImportDeclaration || kind === SyntaxKind.ExportDeclaration;
    return isStatement && this.formatOf(specifier.getSourceFile().fileName) === "module" && this.isCommonJs(module);
  }
}
