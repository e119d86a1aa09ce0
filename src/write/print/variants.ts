/** Gives conditions with the same API one golden, and renders the entries that remain. */
import { type ApiSymbol, type Entry, membersOf, ofKind } from "../../model/api.js";
import { canBeCopied, isNominal } from "../../model/identity.js";
import { exists, type Reach, reach } from "../../model/reach.js";
import { append, closure, getOrCreate, groupBy, unique } from "../../util/collections.js";
import { Copies } from "./copies.js";
import { render, renderAlone, type Rendered } from "./render.js";

/** Some of the symbols that an entry reaches. */
type SymbolsOf = (entry: Entry) => Set<ApiSymbol>;

/** Like `memoize`, for all the entries that lead to one file. */
function perModule<T>(compute: (entry: Entry) => T): (entry: Entry) => T {
  const results = new Map<ApiSymbol, T>();
  return (entry) => getOrCreate(results, entry.symbol, () => compute(entry));
}

/** Entries that export different names cannot print alike, so this test spares printing all that they reach. */
function exportSameNames(a: Entry, b: Entry): boolean {
  const isWithin = (one: Entry, other: Entry): boolean =>
    [...membersOf(one.symbol)].every(
      ([name, binding]) =>
        membersOf(other.symbol).has(name) || !exists(binding, (block) => one.ambientBlocks.includes(block)),
    );
  return isWithin(a, b) && isWithin(b, a);
}

export function renderGoldens(entries: readonly Entry[], extraTags: readonly string[]): Rendered[] {
  const defaults = entries.filter(({ conditions }) => conditions.length === 0);
  let rendered: Rendered[] | undefined;
  const renderDefaults = (): Rendered[] => (rendered ??= render(defaults, extraTags));
  if (defaults.length === entries.length) return renderDefaults();

  const variants = groupBy(
    entries.filter(({ conditions }) => conditions.length > 0),
    ({ conditions }) => conditions.join(),
  );
  const bySubpath = groupBy(defaults, ({ subpath }) => subpath);
  const alone = perModule((entry) => renderAlone(entry, extraTags));
  const symbolsOf = perModule((entry) => [...reach([entry]).symbols.keys()]);
  const nominalsOf = perModule((entry) => new Set(symbolsOf(entry).filter(isNominal)));
  const uncopiableOf = perModule((entry) => new Set(symbolsOf(entry).filter((symbol) => !canBeCopied(symbol))));
  // A golden may not show an enum's own name, which decides whether one build's enum passes for the other's.
  const enumNamesOf = perModule((entry) =>
    symbolsOf(entry)
      .flatMap(({ name, parts }) => (ofKind(parts, "enum").length > 0 ? name : []))
      .sort()
      .join(),
  );
  const common = reach(defaults).symbols;
  const kept: Entry[] = [];
  for (const group of [...variants.values()].sort((a, b) => a[0]!.conditions.length - b[0]!.conditions.length)) {
    const copies = new Copies();
    let likeDefault: Set<string> | undefined;
    const regrouped = new Set<Entry>();
    const sharesAlike = (variant: Entry): boolean => {
      const others = group.filter(
        (one) => one !== variant && !sharesAsFallbacks(variant, one, bySubpath, uncopiableOf),
      );
      for (const one of others) regrouped.add(one);
      return others.length === 0;
    };
    const isSame = (variant: Entry, other: Entry): boolean =>
      variant.symbol === other.symbol ||
      copies.areCopies(variant, other) ||
      (enumNamesOf(variant) === enumNamesOf(other) && printsAlike(variant, other));
    const printsAlike = (variant: Entry, other: Entry): boolean =>
      (other.conditions.length === 0 &&
        defaults.length > 1 &&
        (likeDefault ??= sameAsDefault(group, defaults, renderDefaults(), extraTags)).has(variant.subpath)) ||
      (exportSameNames(variant, other) && alone(variant) === alone(other) && sharesAlike(variant));
    const nominals = group.length === 1 ? nominalsOf(group[0]!) : reach(group).symbols.keys();
    const borrowed = [...nominals].filter((symbol) => common.has(symbol) && isNominal(symbol));
    // A build that uses another subpath's classes is not its fallback, which has copies of them.
    const borrows = (variant: Entry, other: Entry): boolean =>
      variant.symbol !== other.symbol &&
      borrowed.some((symbol) => nominalsOf(variant).has(symbol) && !nominalsOf(other).has(symbol));
    const differing = group.filter((variant) => {
      const fallbacks = fallbacksOf(variant, bySubpath.get(variant.subpath) ?? []);
      return fallbacks.length === 0 || !fallbacks.every((other) => !borrows(variant, other) && isSame(variant, other));
    });
    for (const variant of withSharedIdentity(unique([...differing, ...regrouped]), group, common, nominalsOf)) {
      kept.push(variant);
      append(bySubpath, variant.subpath, variant);
    }
  }
  return kept.length === 0 ? renderDefaults() : render([...defaults, ...kept], extraTags);
}

/** The goldens that a consumer with the variant's conditions would get if the variant had none. */
function fallbacksOf(variant: Entry, others: Entry[]): Entry[] {
  const covers = (a: Entry, b: Entry): boolean => b.conditions.every((condition) => a.conditions.includes(condition));
  const matching = others.filter((other) => covers(variant, other));
  return matching.filter((one) => !matching.some((other) => other !== one && covers(other, one)));
}

/**
 * The subpaths whose variant prints like the default. All variants of the group replace their defaults in one
 * rendering, because an entry's text depends on the names that the other entries export.
 */
function sameAsDefault(
  group: Entry[],
  defaults: Entry[],
  expected: Rendered[],
  extraTags: readonly string[],
): Set<string> {
  const replacements = new Map(group.map((variant) => [variant.subpath, { ...variant, conditions: [] }]));
  const files = render(
    defaults.map((entry) => replacements.get(entry.subpath) ?? entry),
    extraTags,
  );
  const bodies = new Map(expected.map(({ path, body }) => [path, body]));
  const importers = new Map<string, string[]>();
  for (const { path, imports } of files) for (const imported of imports) append(importers, imported, path);
  const changed = files.filter(({ path, body }) => bodies.get(path) !== body).map(({ path }) => path);
  const affected = closure(changed, (path) => importers.get(path) ?? []);
  return new Set(files.flatMap(({ path, entry }) => (entry && !affected.has(path) ? [entry.subpath] : [])));
}

/**
 * Whether two variants have as many of these symbols in common as their fallbacks. A build that gives each entry its own
 * copy of a class prints like one that shares it, but one entry then refuses the other's instances.
 */
function sharesAsFallbacks(a: Entry, b: Entry, bySubpath: Map<string, Entry[]>, symbolsOf: SymbolsOf): boolean {
  const [first, second] = [a, b].map((variant) => fallbacksOf(variant, bySubpath.get(variant.subpath) ?? [])[0]);
  const countShared = (one: Entry, other: Entry): number =>
    [...symbolsOf(one)].filter((symbol) => symbolsOf(other).has(symbol)).length;
  return !first || !second || countShared(a, b) === countShared(first, second);
}

/**
 * Adds to the differing variants those that share a nominal type with them. Otherwise they would fall back to the
 * default goldens, and consumers would get two incompatible copies of that type.
 */
function withSharedIdentity(
  differing: Entry[],
  group: Entry[],
  common: Reach["symbols"],
  nominalsOf: SymbolsOf,
): Iterable<Entry> {
  if (differing.length === 0 || differing.length === group.length) return differing;
  return closure(differing, (variant) => {
    const own = [...nominalsOf(variant)].filter((symbol) => !common.has(symbol));
    return own.length === 0 ? [] : group.filter((other) => own.some((symbol) => nominalsOf(other).has(symbol)));
  });
}
