/** Builds the one program of declaration files from which a package's API is read. */
import { type CompilerOptions, ModuleKind } from "typescript/sync";
import type { PathsOverride } from "../compiler/paths-overrides.js";
import { type Compiler, type LoadedProgram, loadProgram, type Overlay, syntaxErrorsIn } from "../compiler/session.js";
import { textOf } from "../compiler/syntax.js";
import type { Boundary, PackageBoundary } from "../entries/boundary.js";
import { ApiGuardError } from "../errors.js";
import type { Projects } from "../tsconfig/projects.js";
import { groupBy, unique } from "../util/collections.js";
import { declarationFileOf, isDeclarationFile, isTypeScriptSource } from "../util/extensions.js";
import { checkFileSize } from "../util/files.js";
import { type EmitRequest, type Emitted, Emitter, mergePaths } from "./emit.js";
import { refuseMisreadText } from "./encoding.js";
import { type FileGraph, loadFileGraph } from "./file-graph.js";
import { redirectToSource } from "./wrappers.js";

export interface Declarations {
  loaded: LoadedProgram;
  graph: FileGraph;
  emitted: Map<string, Emitted>;
  dispose(): void;
}

export interface DeclarationsRequest extends Omit<EmitRequest, "project" | "stale"> {
  dir: string;
  projects: Projects;
  boundary: PackageBoundary;
  /** Scopes slow loading down, so these apply only once a file is seen to import one of their names. */
  formatOverrides?: PathsOverride[];
}

/** Names that no loaded file declares are globals whatever they are, so the default libs need not be loaded. */
export function declarationOptions(dir: string, more: CompilerOptions = {}): CompilerOptions {
  const configFilePath = `${dir}/tsconfig.json` as CompilerOptions["configFilePath"];
  return {
    module: ModuleKind.Preserve,
    strict: true,
    types: [],
    noLib: true,
    noEmit: true,
    resolveJsonModule: true,
    configFilePath,
    ...more,
  };
}

export function loadDeclarationFiles(
  compiler: Compiler,
  roots: string[],
  options: CompilerOptions,
  overlay: Overlay,
  boundary: Boundary,
): [LoadedProgram, FileGraph] {
  const loaded = loadProgram(compiler, roots, options, overlay);
  for (const file of loaded.program.getSourceFileNames()) if (!overlay.files.has(file)) checkFileSize(file);
  const graph = loadFileGraph(loaded, roots, boundary);
  // The type of a JSON file needs `Array`.
  if (options.noLib && [...graph.files.keys()].some((file) => file.endsWith(".json"))) {
    loaded.dispose();
    return loadDeclarationFiles(
      compiler,
      roots,
      { ...options, noLib: false, lib: ["lib.es5.d.ts"] },
      overlay,
      boundary,
    );
  }
  const written = [...graph.files.values()].map(({ name }) => name);
  const [error] = syntaxErrorsIn(loaded, written).values();
  if (error) throw error;
  return [loaded, graph];
}

function importsAliasOf({ specifiers }: FileGraph, overrides: PathsOverride[]): boolean {
  const maps = unique(overrides.map(({ paths }) => paths));
  return maps.some((paths) => [...specifiers.keys()].some((node) => Object.hasOwn(paths, textOf(node))));
}

export function loadDeclarations(compiler: Compiler, request: DeclarationsRequest): Declarations {
  const { entries, projects, goldenDir } = request;
  entries.forEach(checkFileSize);
  const groups = groupBy(
    entries.filter((file) => !isDeclarationFile(file)),
    (file) => projects.projectFor(file).file,
  );
  const emitters: Emitter[] = [];
  const emitted = new Map<string, Emitted>();
  let options: CompilerOptions = { paths: request.paths };
  const emit = (sources: string[]): void => {
    const project = projects.projectFor(sources[0]!);
    const stale = request.boundary.builtBeside(projects, project);
    const emitter = new Emitter(compiler, { ...request, project, stale, entries: sources });
    emitters.push(emitter);
    const wanted = [...new Set([...sources, ...emitter.ownSources()])];
    for (const [file, output] of emitter.emit(wanted.filter((one) => !emitted.has(declarationFileOf(one)))))
      emitted.set(file, output);
    const unemitted = sources.find((source) => !emitted.has(declarationFileOf(source)));
    if (unemitted) {
      const message =
        "The compiler emits no declarations for this file, as happens under node_modules. Move the package, or use --from types.";
      throw new ApiGuardError("entry", message, { file: unemitted });
    }
    const { paths, rootDirs, customConditions, moduleSuffixes, allowArbitraryExtensions, resolvePackageJsonExports } =
      project.options;
    options = {
      rootDirs,
      customConditions,
      moduleSuffixes,
      allowArbitraryExtensions,
      resolvePackageJsonExports,
      ...options,
      paths: mergePaths(paths, options.paths!),
    };
  };
  for (const sources of groups.values()) emit(sources);

  let { overrides = [], formatOverrides = [] } = request;
  const wrappers = new Map<string, string>();
  for (;;) {
    const overlay = {
      files: new Map([...wrappers, ...Array.from(emitted, ([file, { text }]) => [file, text] as const)]),
      hidden: [goldenDir, ...Array.from(emitted.values(), ({ source }) => source)],
      overrides,
    };
    const paths = Object.entries(options.paths!).map(
      ([key, targets]) =>
        [
          key,
          targets.flatMap((one) =>
            isTypeScriptSource(one) || one.endsWith(".js") ? [declarationFileOf(one), one] : one,
          ),
        ] as const,
    );
    const programOptions = declarationOptions(request.dir, { ...options, paths: Object.fromEntries(paths) });
    const [loaded, graph] = loadDeclarationFiles(
      compiler,
      entries.map(declarationFileOf),
      programOptions,
      overlay,
      request.boundary,
    );
    if (importsAliasOf(graph, formatOverrides)) {
      loaded.dispose();
      [overrides, formatOverrides] = [[...overrides, ...formatOverrides], []];
      continue;
    }
    const redirected = [...graph.files.values()].flatMap(({ name, syntax }) =>
      emitted.has(name) || wrappers.has(name)
        ? []
        : (redirectToSource(syntax, (specifier) => request.boundary.sourceBehind(projects, name, specifier)) ?? []),
    );
    if (redirected.length > 0) {
      loaded.dispose();
      for (const { file, text } of redirected) wrappers.set(file, text);
      const wanted = redirected
        .flatMap(({ sources }) => sources)
        .filter((one) => !isDeclarationFile(one) && !emitted.has(declarationFileOf(one)));
      if (wanted.length > 0) emit(unique(wanted));
      continue;
    }
    const names = Array.from(graph.files.values(), ({ name }) => name);
    // A declaration file, or a relative path out of the package, can lead to more source.
    const sources = names.filter(isTypeScriptSource);
    if (sources.length > 0) {
      loaded.dispose();
      emit(sources);
      continue;
    }
    for (const { name, syntax } of graph.files.values()) {
      const { fault: error, source = name } = emitted.get(name) ?? {};
      if (error) throw error;
      refuseMisreadText(syntax, source);
    }
    const dispose = (): void => [loaded, ...emitters.map((emitter) => emitter.loaded)].forEach((one) => one.dispose());
    return { loaded, graph, emitted, dispose };
  }
}
