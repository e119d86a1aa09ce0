/** The requirements of a package's entries, given its fallbacks and dependencies, and the requirements of flattened text. */
import path from "node:path";
import intersects from "semver/ranges/intersects.js";
import validRange from "semver/ranges/valid.js";
import { versionMajorMinor } from "typescript";
import { SyntaxKind } from "typescript/ast";
import type { Compiler } from "../../compiler/session.js";
import { ApiGuardError } from "../../errors.js";
import { entryKey, type ImportEnvironment } from "../../model/api.js";
import {
  type CompilerRequirement,
  COMPILERS,
  type Requirement,
  type Requirements,
  ofRequirementKind,
} from "../../model/requirements.js";
import { type EntryFile, rootOf } from "../../project/entries/entries.js";
import { objectField, type Package, stringField } from "../../project/package/manifest.js";
import { placeOfField } from "../../project/package/manifest-lines.js";
import type { PackageContext } from "../../project/package/select.js";
import { declaredCompiler } from "../../project/tsconfig/compiler-version.js";
import { groupBy, memoize } from "../../util/collections.js";
import { declarationFileOf } from "../../util/extensions.js";
import { isFile } from "../../util/files.js";
import { declarationOptions, type Declarations, loadDeclarationFiles } from "../declarations/declarations.js";
import { fallbacksFor } from "./fallbacks.js";
import { NODE_GLOBALS } from "./lib-history.js";
import { RequirementsReader } from "./reader.js";

/** The releases of @types/node that may not declare `NODE_GLOBALS`. */
const NODE_TYPES_WITHOUT_THEM = "<20.5.0";

/** Loads declaration files that are no part of a loaded API. `texts` are those that exist only in memory. */
function withFiles<T>(
  compiler: Compiler,
  { dir, paths, overrides }: ImportEnvironment,
  roots: string[],
  texts: Map<string, string>,
  work: (reader: RequirementsReader, declarations: Declarations) => T,
): T {
  const boundary = { externalSpecifier: (specifier: string) => (specifier.startsWith(".") ? undefined : specifier) };
  const options = declarationOptions(dir, { paths });
  const [loaded, graph] = loadDeclarationFiles(
    compiler,
    roots,
    options,
    { files: texts, hidden: [], overrides },
    boundary,
  );
  try {
    const declarations = { loaded, graph, emitted: new Map(), dispose: () => loaded.dispose() };
    return work(new RequirementsReader(compiler, declarations, dir), declarations);
  } finally {
    loaded.dispose();
  }
}

/** The requirements of flattened text. `entries` name their files in `texts`. */
export function readFlattenedRequirements(
  compiler: Compiler,
  environment: ImportEnvironment,
  entries: EntryFile[],
  texts: Map<string, string>,
): Requirements {
  const roots = entries.map(({ file }) => file);
  return withFiles(compiler, environment, roots, texts, (reader) => {
    return new Map(entries.map((entry) => [entryKey(entry), reader.requirementsOf(rootOf(entry))]));
  });
}

const DECLARES_NOTHING = [SyntaxKind.ExportDeclaration, SyntaxKind.ExpressionStatement, SyntaxKind.EmptyStatement];

/** A fallback that declares nothing, or that does not parse, only tells a compiler that it is too old. */
function fallbackRequirements(compiler: Compiler, pkg: Package, file: string): CompilerRequirement[] {
  const field = pkg.published.typesVersions ? "typesVersions" : "exports";
  const stub: CompilerRequirement = {
    kind: "typescript",
    what: `a fallback without exports, ${path.basename(file)}`,
    path: field,
    place: () => placeOfField(pkg.file, [field]),
    isHiddenBySkipLibCheck: false,
    // `readRequirements` fills in the first compiler that no longer gets this file.
    version: "",
    failing: [...COMPILERS],
  };
  try {
    return withFiles(compiler, { dir: pkg.dir, paths: {}, overrides: [] }, [file], new Map(), (reader, { graph }) => {
      const root = graph.roots.get(file);
      const declares = root?.syntax.statements.some(({ kind }) => !DECLARES_NOTHING.includes(kind));
      return declares || root?.loads.length || root?.syntax.imports.length
        ? ofRequirementKind(reader.requirementsOf(declarationFileOf(file)), "typescript")
        : [stub];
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

/** Its consumers then use a resolver that reads `exports`, with which a default import needs no `esModuleInterop`. */
function resolvesOnlyByExports({ published, dir }: Package): boolean {
  const hasOther = ["main", "types", "typings", "typesVersions"].some((field) => published[field] !== undefined);
  return published.exports !== undefined && !hasOther && !isFile(`${dir}/index.d.ts`);
}

export function readRequirements(
  compiler: Compiler,
  { pkg, workspace }: PackageContext,
  entries: EntryFile[],
  declarations: Declarations,
): Requirements {
  const ownCompiler = declarations.emitted.size > 0 ? declaredCompiler(pkg.dir, workspace?.root ?? pkg.dir) : undefined;
  const reader = new RequirementsReader(compiler, declarations, pkg.dir, ownCompiler);
  const [hasNodeGlobals, hasInterop] = [bringsNodeGlobals(pkg), resolvesOnlyByExports(pkg)];
  const isMet = ({ what }: Requirement): boolean => hasNodeGlobals && NODE_GLOBALS.includes(what);
  // From source, a fallback that is not built yet is assumed to suit its compilers.
  const requirementsOfFallback = memoize((file: string) =>
    isFile(file) ? fallbackRequirements(compiler, pkg, file) : [],
  );
  const fallbacks = memoize((version: string) => fallbacksFor(pkg, version));
  const hasFallbacks = pkg.published.typesVersions || JSON.stringify(pkg.published.exports ?? "").includes("types@");

  function requirementsOfEntry(entry: EntryFile): Requirement[] {
    const own = reader
      .requirementsOf(rootOf(entry))
      .flatMap((requirement) =>
        isMet(requirement)
          ? []
          : requirement.kind === "interop" && hasInterop
            ? { ...requirement, isUnsure: true }
            : requirement,
      );
    if (!hasFallbacks) return own;
    const isSource = declarations.emitted.has(rootOf(entry));
    const compilersByFile = groupBy(COMPILERS, (version) => {
      const file = fallbacks(version)(entry);
      return file !== undefined && (isSource || isFile(file)) ? file : undefined;
    });
    const compilerRequirements = [...compilersByFile].flatMap(([file, compilers]) =>
      (file === undefined ? ofRequirementKind(own, "typescript") : requirementsOfFallback(file)).map((requirement) => ({
        ...requirement,
        version: requirement.version || (COMPILERS[COMPILERS.indexOf(compilers.at(-1)!) + 1] ?? versionMajorMinor),
        failing: requirement.failing.filter((version) => compilers.includes(version)),
      })),
    );
    return [...own.filter(({ kind }) => kind !== "typescript"), ...compilerRequirements];
  }
  return new Map(entries.map((entry) => [entryKey(entry), requirementsOfEntry(entry)]));
}
