/** Reads a package's API: entry points, then declarations, then the graph. */
import { Audit } from "../audit/audit.js";
import { refuseComponents } from "../audit/components.js";
import { guessWarnings, knownNamesOf } from "../audit/guesses.js";
import {
  refuseAbsentInlined,
  undeclaredImportWarnings,
  unrecordedImportWarnings,
} from "../audit/undeclared-imports.js";
import { strippedTargets } from "../audit/uses.js";
import { warningsOf } from "../audit/warnings.js";
import type { Compiler } from "../compiler/session.js";
import { readExposed } from "../contract/dependencies.js";
import { readStatedContract } from "../contract/read.js";
import { brokenImportWarnings, markBrokenImports } from "../contract/resolution/broken-imports.js";
import { OwnImports } from "../contract/resolution/own-imports.js";
import { readResolutions } from "../contract/resolution/read.js";
import { markSharedDeclarations } from "../contract/resolution/shared.js";
import { unresolvableEntries } from "../contract/resolution/unresolvable.js";
import { isUntypedAt } from "../contract/resolution/untyped.js";
import { type Declarations, loadDeclarations } from "../declarations/declarations.js";
import { mergePaths } from "../declarations/emit.js";
import { hasInlined } from "../declarations/file-graph.js";
import { Places } from "../declarations/places.js";
import { boundaryOf, ownership } from "../entries/boundary.js";
import { type EntryFile, findEntries } from "../entries/entries.js";
import { aliasesToOthers, formatOverrides, ownPaths } from "../entries/own-paths.js";
import { projectsOf, readSiblings, resolutionWith, type Sibling } from "../entries/siblings.js";
import { ApiGuardError } from "../errors.js";
import { type Api, type Entry, type Target, withAmbientBodies } from "../model/api.js";
import { reach, type Reach } from "../model/reach.js";
import { inlinesFor } from "../package/inline.js";
import { isBuiltByBundle } from "../package/scripts.js";
import type { PackageContext } from "../package/select.js";
import type { Notice } from "../results.js";
import { DependencyNames } from "../surface/dependency-names.js";
import { discover } from "../surface/discover.js";
import { formatsOf } from "../surface/import-modes.js";
import type { Project, Projects } from "../tsconfig/projects.js";
import { unique } from "../util/collections.js";
import { declarationFileOf, isDeclarationFile } from "../util/extensions.js";

export interface PackageApi extends Api {
  files: EntryFile[];
  packageContext: PackageContext;
  projects: Projects;
  declarations: Declarations;
  /** Finding them needs the default libs, so a passing check does not ask for them. */
  warnings(): Notice[];
  /** The warnings about flaws that change no golden, which a passing check must give too. */
  unrecordedWarnings(): Notice[];
  /** The names in the API whose declarations `stripInternal` removed. */
  stripped(): Set<Target>;
}

export interface ReadApiOptions {
  /** Chooses among the entries, or replaces them. */
  pick?(find: () => EntryFile[]): EntryFile[];
  /** Dependencies to read as part of the API, besides those that the package bundles. */
  followed?: readonly string[];
  /** The folder of the version that this one is compared with. Both name other packages' types by its dependencies. */
  namesFrom?: string;
  /** Emits doc comments whatever the project's `removeComments` says. */
  keepsComments?: boolean;
  /** Also reads what only editors show. */
  isForBundle?: boolean;
  /** Changes the entries in place. It runs before the audit, so that an export which it drops raises no error. */
  prepare?(entries: Entry[]): void;
}

export function readApi(compiler: Compiler, packageContext: PackageContext, options: ReadApiOptions = {}): PackageApi {
  const siblings = readSiblings(compiler, packageContext);
  const siblingGlobalProjects: Project[] = [];
  for (;;) {
    try {
      return readWith(compiler, packageContext, options, siblings, siblingGlobalProjects);
    } catch (error) {
      // A sibling's globals could change what this package infers, so they are loaded only when its source needs them.
      const file = error instanceof ApiGuardError && error.code === "unresolved" ? error.file : undefined;
      const owningSibling = siblings.find(
        ({ project }) => file && project?.fileNames.has(file) && !siblingGlobalProjects.includes(project),
      );
      if (!owningSibling?.project || ownership(packageContext)(file!)) throw error;
      siblingGlobalProjects.push(owningSibling.project);
    }
  }
}

function readWith(
  compiler: Compiler,
  packageContext: PackageContext,
  options: ReadApiOptions,
  siblings: Sibling[],
  siblingGlobalProjects: Project[],
): PackageApi {
  const { pkg, settings } = packageContext;
  const projects = projectsOf(compiler, packageContext);
  let found: ReturnType<typeof findEntries> = { entries: [], warnings: [] };
  const find = (): EntryFile[] => (found = findEntries(pkg, settings, projects)).entries;
  const files = options.pick ? options.pick(find) : find();

  const source = files.find(({ file }) => !isDeclarationFile(file));
  const aliases = (source && projects.projectFor(source.file).options.paths) ?? {};
  const own = ownPaths(pkg, found.entries, projects);
  const { paths, overrides } = resolutionWith(siblings, aliases, own);
  const bundles = inlinesFor(packageContext, source !== undefined);
  const inlines = (name: string): boolean => bundles(name) || (options.followed?.includes(name) ?? false);
  const declarations = loadDeclarations(compiler, {
    dir: pkg.dir,
    entries: unique(files.map(({ file }) => file)),
    projects,
    paths,
    overrides,
    siblingGlobalProjects,
    formatOverrides: formatOverrides(pkg, found.entries),
    goldenDir: settings.goldenDir,
    keepsComments: Boolean(options.keepsComments || options.isForBundle) || isBuiltByBundle(pkg),
    isOwn: ownership(packageContext),
    boundary: boundaryOf(packageContext, inlines),
  });
  const places = new Places(declarations);
  const names = new DependencyNames(
    compiler,
    declarations.loaded,
    declarations.graph,
    options.namesFrom ?? pkg.dir,
    inlines,
  );
  let modules: ReturnType<typeof discover>;
  try {
    const formats = formatsOf(pkg, files, declarations);
    modules = discover(declarations.loaded, declarations.graph, names, formats, options.isForBundle);
  } catch (error) {
    throw places.atSource(error);
  }
  const entries = files.map(({ file, ...id }) => {
    delete id.guessedFor;
    const declarationFile = declarationFileOf(file);
    return { ...id, ...modules.get(declarationFile)!, declarationFile };
  });
  // The policy may drop exports, which the build still has.
  const exported = entries.map(({ symbol }, index) =>
    files[index]!.guessedFor ? knownNamesOf(symbol.namespace) : undefined,
  );
  const wrongGuesses = (): Notice[] => guessWarnings(compiler, pkg, files, (index) => exported[index]?.());
  options.prepare?.(entries);

  const resolutions = options.pick ? {} : readResolutions(compiler, packageContext, projects, files);
  const brokenImports =
    "resolutions" in resolutions && !options.isForBundle
      ? new OwnImports(packageContext, declarations, projects, inlines).brokenIn(files, resolutions)
      : [];
  markBrokenImports(resolutions, brokenImports);
  markSharedDeclarations(resolutions, entries, declarations.emitted);
  const unresolvable = (): Notice[] =>
    unresolvableEntries(packageContext, resolutions).map(({ message, file, line }) => ({
      package: pkg.name,
      message,
      file,
      line,
    }));
  let known: Reach | undefined;
  const reached = (): Reach =>
    (known ??= reach(withAmbientBodies(entries), new Set(entries.map(({ symbol }) => symbol))));
  const compiled = { compiler, pkg, declarations, places };
  const audit = new Audit(compiled);
  // Nobody can install more for a published release, so there the import stays and gets a warning.
  if (settings.inline && !settings.isPublished) refuseAbsentInlined(compiled, reached(), inlines);
  refuseComponents(compiled, reached);
  if (declarations.emitted.size > 0) audit.refuseUnresolved(reached());
  return {
    entries,
    files,
    packageContext,
    projects,
    declarations,
    contract: { ...readStatedContract(packageContext), ...resolutions, exposes: readExposed(packageContext, entries) },
    manifestFile: pkg.file,
    isUntypedAt: (subpath) => isUntypedAt(pkg, subpath),
    dir: pkg.dir,
    // Stored goldens and the verdict must find the siblings that only the tsconfig leads to.
    paths: mergePaths(aliasesToOthers(packageContext, aliases), paths),
    overrides,
    inlines,
    hasInlined: hasInlined(declarations.graph, inlines),
    inputs: declarations.loaded.inputs,
    placeOf: (origin) => places.placeOf(origin),
    warnings: () => [
      ...found.warnings,
      ...wrongGuesses(),
      ...unresolvable(),
      ...brokenImportWarnings(pkg.name, places, brokenImports),
      ...warningsOf(compiled, reached(), audit.untyped),
      ...undeclaredImportWarnings(compiled, reached(), inlines),
    ],
    unrecordedWarnings: () => [
      ...wrongGuesses(),
      ...brokenImportWarnings(pkg.name, places, brokenImports),
      ...(names.hasChangedPackage ? unrecordedImportWarnings(compiled, reached(), inlines) : []),
    ],
    stripped: () => strippedTargets(compiled, reached()),
    dispose: () => [names, declarations].forEach((one) => one.dispose()),
  };
}
