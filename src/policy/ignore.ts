/** Leaves exports out of an API. Their declarations stay in the graph, so what a kept export reaches is still found. */
import picomatch from "picomatch";
import { type ApiSymbol, EXPORT_EQUALS, Meaning, type Module } from "../model/api.js";
import { reach } from "../model/reach.js";
import { groupBy } from "../util/collections.js";
import { type Export, exportsOf, hasTag, isTaggedExport, taggablesOf } from "./exports.js";

interface Patterns {
  matchesName(name: string): boolean;
  tags: string[];
}

export interface IgnoreList {
  dropped: Patterns;
  kept: Patterns;
}

function patternsOf(written: string[]): Patterns {
  const globs = written.filter((pattern) => !pattern.startsWith("@"));
  const isMatch = picomatch(globs, { bash: true, dot: true, nonegate: true, windows: false });
  const tags = written.flatMap((pattern) => (pattern.startsWith("@") ? pattern.slice(1) : []));
  return { matchesName: (name) => isMatch(name), tags };
}

export function parseIgnoreList(written: string[]): IgnoreList {
  return {
    dropped: patternsOf(written.filter((pattern) => !pattern.startsWith("!"))),
    kept: patternsOf(written.flatMap((pattern) => (pattern.startsWith("!") ? pattern.slice(1) : []))),
  };
}

function remove({ container, name }: Export): void {
  container.namespace!.members.delete(name);
}

function restore({ container, name, binding }: Export): void {
  container.namespace!.members.set(name, binding);
}

/** What the modules' declarations name as a value, such as `typeof utils`, which shows all that a namespace holds. */
function valuesNamedIn(modules: Module[]): ApiSymbol[] {
  const parts = [...reach(modules).symbols.values()].flatMap((reached) => reached.parts);
  return parts.flatMap(({ references }) =>
    references.flatMap(({ target, meaning }) =>
      target.kind === "symbol" && meaning & Meaning.Value && target.symbol.namespace ? target.symbol : [],
    ),
  );
}

/** Changes the modules in place, and gives every export that they had before. */
export function leaveOut(modules: Module[], { dropped, kept }: IgnoreList): Export[] {
  const roots = modules.map(({ symbol }) => symbol);
  const all = exportsOf(roots);
  const isKept = (one: Export): boolean =>
    kept.matchesName(one.name) || taggablesOf(one).some((tagged) => hasTag(tagged, kept.tags));
  const spared = new Set(all.filter(isKept).map(({ binding }) => binding));
  const sparedWhole = all.flatMap(({ binding, symbol }) => (spared.has(binding) && symbol) || []);
  for (const { binding } of exportsOf(sparedWhole)) spared.add(binding);

  const removed = all.filter(
    (one) =>
      one.name !== EXPORT_EQUALS &&
      !spared.has(one.binding) &&
      (dropped.matchesName(one.name) || isTaggedExport(one, dropped.tags)),
  );
  removed.forEach(remove);
  for (const symbol of new Set([...roots, ...all.flatMap((one) => one.symbol ?? [])]))
    filterStars(symbol, (name) => kept.matchesName(name) || !dropped.matchesName(name));
  restoreShownValues(modules, removed);
  return all;
}

/** Puts back the values of each namespace that consumers still see whole through `typeof`. */
function restoreShownValues(modules: Module[], removed: Export[]): void {
  const values = removed.filter(
    ({ binding, symbol }) => !binding.isTypeOnly && (symbol?.meanings ?? Meaning.All) & Meaning.Value,
  );
  const waiting = groupBy(values, ({ container }) => container);
  while (waiting.size > 0) {
    const named = valuesNamedIn(modules);
    const shown = new Set([...named, ...exportsOf(named).flatMap(({ symbol }) => symbol ?? [])]);
    const due = [...waiting.keys()].filter((container) => shown.has(container));
    if (due.length === 0) return;
    for (const container of due) {
      waiting.get(container)!.forEach(restore);
      waiting.delete(container);
    }
  }
}

/** The names that `export *` brings from another package. */
function filterStars({ namespace }: ApiSymbol, isKept: (name: string) => boolean): void {
  for (const star of namespace?.stars ?? []) {
    const { members } = star;
    star.members = () => {
      const all = members();
      return all && new Map([...all].filter(([name]) => isKept(name)));
    };
  }
}
