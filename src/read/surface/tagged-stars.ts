/** Finds what a module exports only through `export *` statements that have a tag. */
import type * as ast from "typescript/ast";
import { tagsOf } from "../../compiler/syntax.js";
import type { Starred } from "../../model/api.js";
import { closure } from "../../util/collections.js";
import type { CompilerSymbol, CompilerSymbols } from "./compiler-symbols.js";

function starredBy(symbols: CompilerSymbols, root: CompilerSymbol, follows: (star: ast.Node) => boolean): Starred {
  const specifiers: string[] = [];
  const modules = closure([root], (module) =>
    symbols.starsOf(module).flatMap((star) => {
      const resolution = follows(star) ? symbols.graph.specifiers.get(star.moduleSpecifier!) : undefined;
      if (resolution?.kind === "external") specifiers.push(resolution.specifier);
      return resolution?.kind === "own" && resolution.module ? [symbols.merged(resolution.module)] : [];
    }),
  );
  const namesOf = (module: CompilerSymbol): string[] => [...symbols.exportsOf(module).keys()];
  return { names: [...modules].flatMap(namesOf), specifiers };
}

export function onlyThroughTaggedStars(symbols: CompilerSymbols, root: CompilerSymbol, tags: string[]): Starred {
  const all = starredBy(symbols, root, () => true);
  const kept = starredBy(symbols, root, (star) => !tagsOf(star).some((tag) => tags.includes(tag)));
  const keptNames = new Set(kept.names);
  return {
    names: all.names.filter((name) => !keptNames.has(name)),
    specifiers: all.specifiers.filter((specifier) => !kept.specifiers.includes(specifier)),
  };
}
