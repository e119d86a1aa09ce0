/** Reads the entry files into the model of the API. */
import type { LoadedProgram } from "../../compiler/programs.js";
import {
  createSymbol,
  type Directive,
  type AmbientBlock,
  type ExportBinding,
  Meaning,
  type Module,
  type Target,
} from "../../model/api.js";
import { append, closure, getOrCreate, unique } from "../../util/collections.js";
import type { FileGraph, OwnFile } from "../declarations/file-graph.js";
import { AmbientReader } from "./ambient-reader.js";
import { CompilerSymbols } from "./compiler-symbols.js";
import type { DependencyNames } from "./dependency-names.js";
import { ForeignScopes } from "./foreign-scopes.js";
import { ForeignTargets } from "./foreign-targets.js";
import { GlobalSources } from "./global-sources.js";
import { type Formats, ImportModes } from "./import-modes.js";
import { mergeImportsWithLocals } from "./merge-imports.js";
import { DocReader } from "./read-docs.js";
import { refuseUnknownStatements } from "./refuse-syntax.js";
import { Resolver } from "./resolver.js";
import { SymbolReader } from "./symbol-reader.js";

/** A bundle must suit every version of a dependency that the source suits, so it keeps the source's imports. */
const AS_WRITTEN = { ofReference: (target: Target) => target, ofBinding: (binding: ExportBinding) => binding };

/** Returns a module for each root of the graph, by the root's name. */
export function discover(
  loaded: LoadedProgram,
  graph: FileGraph,
  names: DependencyNames,
  formats: Formats,
  isForBundle: boolean = false,
): Map<string, Module> {
  const compilerSymbols = new CompilerSymbols(loaded, graph);
  const foreign = new ForeignScopes(compilerSymbols);
  const globalSources = new GlobalSources(graph);
  const files = inProgramOrder(loaded, graph);
  const rootsLoading = reverseSearch(files, new Set(graph.roots.values()));
  const modes = new ImportModes(graph, formats, (file) => rootsLoading([file]), names.differsByMode, isForBundle);
  const resolver = new Resolver(compilerSymbols, foreign, (file) => globalSources.specifierFor(file), modes);
  const docReader = isForBundle ? new DocReader() : undefined;
  const foreignTargets = isForBundle ? AS_WRITTEN : new ForeignTargets(names, resolver);
  const symbolReader = new SymbolReader(compilerSymbols, resolver, foreign, foreignTargets, docReader);
  const ambientReader = new AmbientReader(compilerSymbols, resolver, foreign, symbolReader);

  for (const { syntax } of files) refuseUnknownStatements(syntax);
  for (const file of files) ambientReader.noteOwnAugmentations(file);
  compilerSymbols.prefetchAliases(
    files.flatMap(({ module }) => (module ? [...compilerSymbols.exportsOf(module).values()] : [])),
  );

  const modules = new Map<OwnFile, Module>();
  for (const file of unique(graph.roots.values())) {
    const symbol = file.module ? symbolReader.symbolFor(file.module) : createSymbol("", Meaning.Namespace);
    modules.set(file, {
      symbol,
      isScript: !file.module,
      umdName: ambientReader.umdNameOf(file),
      ambientBlocks: [],
      directives: [],
    });
  }

  const ambientBlockSources = new Map<AmbientBlock, OwnFile[]>();
  const directiveSources = new Map<Directive, OwnFile[]>();
  const directives = new Map<string, Directive>();
  for (const file of files) {
    for (const ambientBlock of ambientReader.ambientBlocksOf(file, modules.has(file)))
      append(ambientBlockSources, ambientBlock, file);
    for (const directive of ambientReader.directivesOf(file)) {
      append(
        directiveSources,
        getOrCreate(directives, JSON.stringify(directive), () => directive),
        file,
      );
    }
  }
  const loadersOf = (sources: OwnFile[]): Module[] => rootsLoading(sources).map((root) => modules.get(root)!);
  for (const [ambientBlock, sources] of ambientBlockSources)
    for (const module of loadersOf(sources)) module.ambientBlocks.push(ambientBlock);
  for (const [directive, sources] of directiveSources) {
    for (const module of loadersOf(sources)) module.directives.push(directive);
  }

  symbolReader.complete();
  docReader?.resolveLinks(loaded, (head, path) => symbolReader.knownTarget(head, path));
  for (const [specifier, importers] of globalSources.given()) {
    for (const module of loadersOf(importers)) (module.globalSources ??= []).push(specifier);
  }
  const entrySymbols = new Set([...modules.values()].map(({ symbol }) => symbol));
  mergeImportsWithLocals(symbolReader.all(), entrySymbols, symbolReader.parts);
  return new Map(Array.from(graph.roots, ([name, file]) => [name, modules.get(file)!]));
}

/** The files in the order in which the compiler merges globals. It only matters when several files declare some. */
function inProgramOrder({ fileNames }: LoadedProgram, graph: FileGraph): OwnFile[] {
  const files = [...graph.files.values()];
  if (files.filter(({ module, syntax }) => !module || syntax.moduleAugmentations.length > 0).length < 2) return files;
  const order = new Map<string, number>(fileNames.map((name, index) => [name, index]));
  return files.sort((a, b) => (order.get(a.name) ?? 0) - (order.get(b.name) ?? 0));
}

/**
 * Returns a function that finds the entries which load any of the given files. It follows imports backwards, because
 * few files have ambient blocks and there may be many entries.
 */
function reverseSearch(files: OwnFile[], roots: Set<OwnFile>): (sources: OwnFile[]) => OwnFile[] {
  const importers = new Map<OwnFile, OwnFile[]>();
  for (const file of files) for (const loaded of file.loads) append(importers, loaded, file);
  return (sources) => [...closure(sources, (file) => importers.get(file) ?? [])].filter((file) => roots.has(file));
}
