/** The other modules that an API names. */
import { type Entry, type ExternalModule, type Target, withAmbientBodies } from "./api.js";
import { reach, targetsOf } from "./reach.js";

/** The specifiers that the API imports, re-exports, augments or references. `asWritten` asks for those of its files. */
export function specifiersOf(entries: readonly Entry[], asWritten: boolean = false): Set<string> {
  const modules = withAmbientBodies(entries);
  const { symbols, exports, ambientBlocks } = reach(modules, new Set(entries.map(({ symbol }) => symbol)));
  const loaded = new Set(entries.flatMap(({ globalSources = [] }) => globalSources));
  const specifiers = new Set<string>();
  const add = (target: Target): void => {
    if (target.kind === "external") specifiers.add((asWritten && target.importedFrom) || target.module.specifier);
    else if (target.kind === "global" && target.loadedBy && loaded.has(target.loadedBy))
      specifiers.add(target.loadedBy);
  };
  for (const [symbol, reached] of symbols) targetsOf(symbol, reached).forEach(add);
  for (const bindings of exports.values()) for (const { target } of bindings.values()) add(target);
  for (const block of ambientBlocks) if (block.kind === "augmentation") specifiers.add(block.module.specifier);
  for (const { symbol, directives } of modules) {
    for (const { module } of symbol.namespace?.stars ?? []) specifiers.add(module.specifier);
    for (const { kind, name } of directives) if (kind !== "lib") specifiers.add(name);
  }
  return specifiers;
}

/** The other modules whose names the API uses or re-exports. */
export function externalModulesOf(entries: readonly Entry[]): Set<ExternalModule> {
  const { symbols, exports } = reach(withAmbientBodies(entries), new Set(entries.map(({ symbol }) => symbol)));
  const targets = [
    ...[...symbols].flatMap(([symbol, reached]) => targetsOf(symbol, reached)),
    ...[...exports.values()].flatMap((bindings) => Array.from(bindings.values(), ({ target }) => target)),
  ];
  return new Set([
    ...targets.flatMap((target) => (target.kind === "external" ? target.module : [])),
    ...entries.flatMap(({ symbol }) => symbol.namespace?.stars.map(({ module }) => module) ?? []),
  ]);
}
