/** Works out the needs of each entry from the declaration files that it loads. */
import path from "node:path";
import intersects from "semver/ranges/intersects.js";
import validRange from "semver/ranges/valid.js";
import { SyntaxKind } from "typescript/ast";
import type { Compiler } from "../compiler/session.js";
import { nameOf } from "../compiler/syntax.js";
import { DeclarationLocator } from "../declarations/declaration-locator.js";
import { declarationOptions, type Declarations, loadDeclarationFiles } from "../declarations/declarations.js";
import type { OwnFile } from "../declarations/file-graph.js";
import { Places } from "../declarations/places.js";
import type { EntryFile } from "../entries/entries.js";
import { ApiGuardError } from "../errors.js";
import { entryKey, type Paths, type Place } from "../model/api.js";
import { COMPILERS, type CompilerNeed, isOlder, type Need, type Needs, ofNeedKind } from "../model/needs.js";
import { objectField, type Package, placeOfField, stringField } from "../package/manifest.js";
import type { PackageContext } from "../package/select.js";
import { type CompilerVersion, declaredCompiler } from "../tsconfig/legacy-options.js";
import { closure, groupBy, memoize } from "../util/collections.js";
import { declarationFileOf } from "../util/extensions.js";
import { isFile, relativePath } from "../util/files.js";
import { lineAt } from "../util/text.js";
import { fallbackOf } from "./fallbacks.js";
import { libsIn } from "./libs.js";
import { type ScanContext, scanFile, type Use } from "./scan.js";
import { TS_EXTENSION } from "./syntax.js";

/** What @types/node declares for compilers and libs that lack it, and its releases that may not. */
const NODE_GLOBALS = ["Symbol.dispose", "Symbol.asyncDispose", "Disposable", "AsyncDisposable"];
const NODE_TYPES_WITHOUT_THEM = "<20.5.0";

class NeedsReader {
  private readonly context: ScanContext;
  private readonly places: Places;
  private readonly locator = new DeclarationLocator();

  constructor(
    compiler: Compiler,
    private readonly declarations: Declarations,
    private readonly dir: string,
    /** The compiler that builds the project. */
    private readonly ownCompiler?: CompilerVersion,
  ) {
    const { loaded, graph } = declarations;
    this.context = { checker: loaded.checker, graph, libs: libsIn(compiler.libs.dir) };
    this.places = new Places(declarations);
  }

  /** Leaves out the globals that one of the loaded files declares, or brings in with `/// <reference lib>`. */
  needsOf(entryFile: string): Need[] {
    const root = this.declarations.graph.roots.get(declarationFileOf(entryFile));
    const files = [...closure(root ? [root] : [], ({ loads }) => loads)].map(this.read);
    const declared = new Set(files.flatMap((file) => file.declared));
    const libs = [...new Set(files.flatMap((file) => file.libs))];
    const isSupplied = ({ kind, global }: Use): boolean =>
      global !== undefined &&
      (declared.has(global) || (kind === "lib" && libs.some((lib) => this.context.libs.supplies(lib, global))));
    return files.flatMap(({ needs }) => needs.flatMap(({ use, need }) => (isSupplied(use) ? [] : need)));
  }

  private readonly read = memoize((file: OwnFile) => {
    const scanned = scanFile(this.context, file.syntax);
    const uses = scanned.uses.filter((use) => this.isPublished(file, use) !== false);
    return { ...scanned, needs: uses.map((use) => ({ use, need: this.needOf(file, use) })) };
  });

  /** The uses in the source of an emitted file. */
  private readonly sourceOf = memoize((file: OwnFile) => {
    const { loaded, source } = this.declarations.emitted.get(file.name)!;
    const syntax = loaded.program.getSourceFile(source)!;
    return { text: syntax.text, uses: scanFile({ ...this.context, checker: loaded.checker }, syntax).uses };
  });

  /**
   * Our compiler infers types such as `Uint8Array<ArrayBuffer>`, which an older one would not write. Returns undefined
   * where the project leaves open whether its own is that old.
   */
  private isPublished(file: OwnFile, use: Use): boolean | undefined {
    if (use.kind !== "typescript" || !this.declarations.emitted.has(file.name)) return true;
    const { major = 0, minor } = this.ownCompiler ?? {};
    if (!isOlder(`${major}.${minor ?? 0}`, use.version)) return true;
    if (this.sourceOf(file).uses.some(({ what }) => what === use.what)) return true;
    return this.ownCompiler && isOlder(`${major}.${minor ?? 9}`, use.version) ? false : undefined;
  }

  private needOf(file: OwnFile, use: Use): Need {
    const names = this.locator
      .declarationsAt(file.syntax, use.position + 1)
      .flatMap((node) => (node.kind === SyntaxKind.Parameter ? [] : nameOf(node) || []));
    const common = {
      what: use.what,
      path: names.join(".") || relativePath(this.dir, this.declarations.emitted.get(file.name)?.source ?? file.name),
      place: () => this.placeOf(file, use),
      isHiddenBySkipLibCheck: !use.isSyntaxError,
      isUnsure: this.isPublished(file, use) === undefined,
    };
    if (use.kind === "lib") return { ...common, kind: "lib", lib: use.lib };
    if (use.kind === "interop") return { ...common, kind: "interop", isUnsure: use.isUnsure };
    const failing = COMPILERS.filter((compiler) => isOlder(compiler, use.version));
    return { ...common, kind: "typescript", version: use.version, failing, isLostInBundle: use.what === TS_EXTENSION };
  }

  /** In source: the same use within the declaration, or else the declaration, whose type is then inferred. */
  private placeOf(file: OwnFile, { what, position }: Use): Place {
    if (!this.declarations.emitted.has(file.name)) return { file: file.name, line: lineAt(file.syntax.text, position) };
    const origin = { file: file.name, position: position + 1 };
    const [place, around] = [this.places.placeOf(origin), this.places.sourceDeclarationsAt(origin).source.at(-1)];
    const { text, uses } = this.sourceOf(file);
    const isWithin = (use: Use): boolean => !around || (around.pos <= use.position && use.position < around.end);
    const spelled = uses.find((use) => use.what === what && isWithin(use));
    return spelled ? { ...place, line: lineAt(text, spelled.position) } : place;
  }
}

/** Loads declaration files that are no part of a loaded API. `texts` are those that exist only in memory. */
function withFiles<T>(
  compiler: Compiler,
  { dir, paths }: { dir: string; paths: Paths },
  roots: string[],
  texts: Map<string, string>,
  work: (reader: NeedsReader, declarations: Declarations) => T,
): T {
  const boundary = { externalSpecifier: (specifier: string) => (specifier.startsWith(".") ? undefined : specifier) };
  const options = declarationOptions(dir, { paths });
  const [loaded, graph] = loadDeclarationFiles(compiler, roots, options, { files: texts, hidden: [] }, boundary);
  try {
    const declarations = { loaded, graph, emitted: new Map(), dispose: () => loaded.dispose() };
    return work(new NeedsReader(compiler, declarations, dir), declarations);
  } finally {
    loaded.dispose();
  }
}

/** The needs of flattened text. `entries` name their files in `texts`. */
export function readFlattenedNeeds(
  compiler: Compiler,
  environment: { dir: string; paths: Paths },
  entries: EntryFile[],
  texts: Map<string, string>,
): Needs {
  const roots = entries.map(({ file }) => file);
  return withFiles(compiler, environment, roots, texts, (reader) => {
    return new Map(entries.map((entry) => [entryKey(entry), reader.needsOf(entry.file)]));
  });
}

/** A fallback that declares nothing, or that does not parse, only tells a compiler that it is too old. */
function fallbackNeeds(compiler: Compiler, pkg: Package, file: string): CompilerNeed[] {
  const field = pkg.published.typesVersions ? "typesVersions" : "exports";
  const stub: CompilerNeed = {
    kind: "typescript",
    what: `a fallback without exports, ${path.basename(file)}`,
    path: field,
    place: () => placeOfField(pkg.file, [field]),
    isHiddenBySkipLibCheck: false,
    version: "",
    failing: [...COMPILERS],
  };
  try {
    return withFiles(compiler, { dir: pkg.dir, paths: {} }, [file], new Map(), (reader, { graph }) => {
      const root = graph.roots.get(file);
      const isEmpty = root?.module ? root.module.getExports().size === 0 : root?.syntax.statements.length === 0;
      return isEmpty && root?.loads.length === 0 ? [stub] : ofNeedKind(reader.needsOf(file), "typescript");
    });
  } catch (error) {
    if (error instanceof ApiGuardError && error.code === "syntax") return [stub];
    throw error;
  }
}

/** Whether each version of @types/node that the package lets consumers have declares `NODE_GLOBALS`. */
function bringsNodeGlobals({ manifest }: Package): boolean {
  const isOptional = objectField(objectField(manifest, "peerDependenciesMeta"), "@types/node").optional === true;
  const range =
    stringField(objectField(manifest, "dependencies"), "@types/node") ??
    (isOptional ? undefined : stringField(objectField(manifest, "peerDependencies"), "@types/node"));
  return range !== undefined && validRange(range) !== null && !intersects(range, NODE_TYPES_WITHOUT_THEM);
}

/** Every resolver that reads `exports` allows such default imports by default. */
function resolvesOnlyByExports({ published, dir }: Package): boolean {
  const hasOther = ["main", "types", "typings", "typesVersions"].some((field) => published[field] !== undefined);
  return published.exports !== undefined && !hasOther && !isFile(`${dir}/index.d.ts`);
}

export function readNeeds(
  compiler: Compiler,
  { pkg, workspace }: PackageContext,
  entries: EntryFile[],
  declarations: Declarations,
): Needs {
  const ownCompiler = declarations.emitted.size > 0 ? declaredCompiler(pkg.dir, workspace?.root ?? pkg.dir) : undefined;
  const reader = new NeedsReader(compiler, declarations, pkg.dir, ownCompiler);
  const [hasNodeGlobals, hasInterop] = [bringsNodeGlobals(pkg), resolvesOnlyByExports(pkg)];
  const isMet = ({ kind, what }: Need): boolean =>
    kind === "interop" ? hasInterop : hasNodeGlobals && NODE_GLOBALS.includes(what);
  // From source, a fallback that is not built yet is taken at its word.
  const needsOfFallback = memoize((file: string) => (isFile(file) ? fallbackNeeds(compiler, pkg, file) : []));
  const hasFallbacks = pkg.published.typesVersions || JSON.stringify(pkg.published.exports ?? "").includes("types@");

  function needsOfEntry(entry: EntryFile): Need[] {
    const own = reader.needsOf(entry.file).filter((need) => !isMet(need));
    if (!hasFallbacks) return own;
    const isSource = declarations.emitted.has(declarationFileOf(entry.file));
    const compilersByFile = groupBy(COMPILERS, (version) => {
      const file = fallbackOf(pkg, entry, version);
      return file !== undefined && (isSource || isFile(file)) ? file : undefined;
    });
    const compilerNeeds = [...compilersByFile].flatMap(([file, compilers]) =>
      (file === undefined ? ofNeedKind(own, "typescript") : needsOfFallback(file)).map((need) => ({
        ...need,
        version: need.version || (COMPILERS[COMPILERS.indexOf(compilers.at(-1)!) + 1] ?? "7.0"),
        failing: need.failing.filter((version) => compilers.includes(version)),
      })),
    );
    return [...own.filter(({ kind }) => kind !== "typescript"), ...compilerNeeds];
  }
  return new Map(entries.map((entry) => [entryKey(entry), needsOfEntry(entry)]));
}
