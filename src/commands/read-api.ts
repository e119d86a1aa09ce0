/** Reads a package's API: entry points, then declarations, then the graph. */
import { Audit, type Place } from "../compiler/audit.js";
import { loadDeclarations } from "../compiler/declarations.js";
import { Projects } from "../compiler/projects.js";
import type { Compiler } from "../compiler/session.js";
import { reach } from "../layout/reach.js";
import { boundaryOf, ownership, ownPaths, type Paths, siblingPaths } from "../package/boundary.js";
import { type EntryFile, findEntries } from "../package/entries.js";
import type { Package } from "../package/manifest.js";
import { type Subject, subjectOf } from "../package/select.js";
import { repositoryRootOf } from "../package/workspace.js";
import type { Notice } from "../results.js";
import { discover } from "../surface/discover.js";
import type { Entry } from "../surface/model.js";
import type { Origin } from "../surface/nodes.js";
import { getOrCreate, unique } from "../util/collections.js";
import { declarationFileOf, isDeclarationFile } from "../util/extensions.js";

/** One version of a package's API. It needs the compiler until it is disposed of. */
export interface Api {
  entries: Entry[];
  /** The folder from which its imports of other packages resolve. */
  dir: string;
  /** How bare names resolve in the package. */
  paths: Paths;
  placeOf(origin: Origin): Place;
  dispose(): void;
}

export interface PackageApi extends Api {
  files: EntryFile[];
  /** Costs a look at the default libs, so a passing check does not ask. */
  warnings(): Notice[];
}

export interface ReadOptions {
  /** Chooses among the entries, or replaces them. */
  pick?(find: () => EntryFile[]): EntryFile[];
}

const knownSiblings = new WeakMap<Package, Paths>();

function projectsOf(compiler: Compiler, { pkg, workspace, settings }: Subject): Projects {
  return new Projects(compiler, pkg, workspace?.root ?? repositoryRootOf(pkg.dir), settings.tsconfig);
}

function pathsOfSibling(compiler: Compiler, pkg: Package, { workspace, settings }: Subject): Paths {
  const sibling = subjectOf(pkg, workspace, {
    configFile: undefined,
    overrides: { from: settings.from === "types" ? "types" : undefined },
  });
  const projects = projectsOf(compiler, sibling);
  const { entries } = findEntries(pkg, sibling.settings, projects);
  const source = entries.find(({ file }) => !isDeclarationFile(file));
  return { ...(source && projects.projectFor(source.file).options.paths), ...ownPaths(pkg, entries, projects) };
}

export function readApi(compiler: Compiler, subject: Subject, options: ReadOptions = {}): PackageApi {
  const { pkg, settings } = subject;
  const projects = projectsOf(compiler, subject);
  let found: ReturnType<typeof findEntries> = { entries: [], warnings: [] };
  const find = (): EntryFile[] => (found = findEntries(pkg, settings, projects)).entries;
  const files = options.pick ? options.pick(find) : find();

  const source = files.find(({ file }) => !isDeclarationFile(file));
  const aliases = (source && projects.projectFor(source.file).options.paths) ?? {};
  const ofSiblings = siblingPaths(subject, (sibling) =>
    getOrCreate(knownSiblings, sibling, () => pathsOfSibling(compiler, sibling, subject)),
  );
  const paths = {
    ...Object.fromEntries(Object.entries(ofSiblings).filter(([key]) => !Object.hasOwn(aliases, key))),
    ...ownPaths(pkg, found.entries, projects),
  };
  const declarations = loadDeclarations(compiler, {
    dir: pkg.dir,
    entries: unique(files.map(({ file }) => file)),
    projects,
    paths,
    goldenDir: settings.goldenDir,
    keepsComments: false,
    isOwn: ownership(subject),
    boundary: boundaryOf(subject),
  });
  const modules = discover(declarations.loaded, declarations.graph);
  const entries = files.map(({ file, ...id }) => ({ ...id, ...modules.get(declarationFileOf(file))! }));

  const audit = new Audit(compiler, pkg, declarations);
  const reached = (): ReturnType<typeof reach> => {
    const bodies = entries.flatMap(({ effects }) =>
      effects.flatMap((effect) => ("body" in effect && effect.body) || []),
    );
    return reach([...entries, ...unique(bodies)], new Set(entries.map(({ entity }) => entity)));
  };
  if (declarations.emitted.size > 0) audit.refuseUnresolved(reached());
  return {
    entries,
    files,
    dir: pkg.dir,
    paths,
    placeOf: (origin) => audit.placeOf(origin),
    warnings: () => [...found.warnings, ...audit.warnings(reached())],
    dispose: () => declarations.dispose(),
  };
}
