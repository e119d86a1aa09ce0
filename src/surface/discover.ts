/** Entry files in, the API's graph out. */
import type { Loaded } from "../compiler/session.js";
import { append, closure, getOrCreate, unique } from "../util/collections.js";
import { absorbAliases } from "./merge-imports.js";
import { Effects } from "./ambient-reader.js";
import { Entities } from "./symbol-reader.js";
import type { FileGraph, OwnFile } from "../declarations/file-graph.js";
import { ForeignScopes } from "./foreign-scopes.js";
import { GlobalSources } from "./global-sources.js";
import { createEntity, type Directive, type Effect, Meaning, type Module } from "../model/api.js";
import { Resolver } from "./resolver.js";
import { Symbols } from "./compiler-symbols.js";

/** Gives a module for each root of the graph, by the root's name. */
export function discover(loaded: Loaded, graph: FileGraph): Map<string, Module> {
  const symbols = new Symbols(loaded, graph);
  const foreign = new ForeignScopes(symbols);
  const globalSources = new GlobalSources(graph);
  const resolver = new Resolver(symbols, foreign, (file) => globalSources.specifierFor(file));
  const entities = new Entities(symbols, resolver, foreign);
  const effects = new Effects(symbols, resolver, foreign, entities);

  const files = inProgramOrder(loaded, graph);
  for (const file of files) effects.noteOwnAugmentations(file);
  symbols.prefetchAliases(files.flatMap(({ module }) => (module ? [...symbols.exportsOf(module).values()] : [])));

  const modules = new Map<OwnFile, Module>();
  for (const file of unique(graph.roots.values())) {
    const entity = file.module ? entities.entityFor(file.module) : createEntity("", Meaning.Namespace);
    modules.set(file, {
      entity,
      isScript: !file.module,
      umdName: effects.umdNameOf(file),
      effects: [],
      directives: [],
    });
  }

  const effectSources = new Map<Effect, OwnFile[]>();
  const directiveSources = new Map<Directive, OwnFile[]>();
  const directives = new Map<string, Directive>();
  for (const file of files) {
    for (const effect of effects.effectsOf(file, modules.has(file))) append(effectSources, effect, file);
    for (const directive of effects.directivesOf(file)) {
      append(
        directiveSources,
        getOrCreate(directives, JSON.stringify(directive), () => directive),
        file,
      );
    }
  }
  const loadersOf = reverseSearch(files, modules);
  for (const [effect, sources] of effectSources) for (const module of loadersOf(sources)) module.effects.push(effect);
  for (const [directive, sources] of directiveSources) {
    for (const module of loadersOf(sources)) module.directives.push(directive);
  }

  entities.complete();
  for (const [specifier, importers] of globalSources.given()) {
    for (const module of loadersOf(importers)) (module.globalSources ??= []).push(specifier);
  }
  const entryEntities = new Set([...modules.values()].map(({ entity }) => entity));
  absorbAliases(entities.all(), entryEntities, entities.parts);
  return new Map(Array.from(graph.roots, ([name, file]) => [name, modules.get(file)!]));
}

/** The order in which globals merge. It only matters when several files declare some. */
function inProgramOrder({ program }: Loaded, graph: FileGraph): OwnFile[] {
  const files = [...graph.files.values()];
  if (files.filter(({ module, syntax }) => !module || syntax.moduleAugmentations.length > 0).length < 2) return files;
  const order = new Map<string, number>(program.getSourceFileNames().map((name, index) => [name, index]));
  return files.sort((a, b) => (order.get(a.name) ?? 0) - (order.get(b.name) ?? 0));
}

/** Searching back from the few files with effects is linear, where searching from each entry is not. */
function reverseSearch(files: OwnFile[], modules: Map<OwnFile, Module>): (sources: OwnFile[]) => Module[] {
  const importers = new Map<OwnFile, OwnFile[]>();
  for (const file of files) for (const loaded of file.loads) append(importers, loaded, file);
  return (sources) =>
    [...closure(sources, (file) => importers.get(file) ?? [])].flatMap((file) => modules.get(file) ?? []);
}
