/** Lines up the entries of two versions, and then their exports by name. */
import {
  type ExportBinding,
  type ApiSymbol,
  symbolOf,
  type Entry,
  EXPORT_EQUALS,
  Meaning,
  membersOf,
  type Module,
} from "../../model/api.js";
import { isUnstable } from "../../model/nodes.js";
import { compareNames, firstMeetings, groupBy, memoize, unique } from "../../util/collections.js";
import { ambientModulesOf, type DeclarationIndex } from "./declaration-index.js";

/** An entry that is missing on one side was added or removed. */
export interface EntryPair {
  /** The one that findings name. */
  entry: Entry;
  old: Entry | undefined;
  new: Entry | undefined;
}

export interface ExportPair {
  entry: Entry;
  path: string;
  old: ExportBinding | undefined;
  new: ExportBinding | undefined;
  /** It, or a namespace around it, was tagged unstable. */
  isUnstable: boolean;
  /** It is declared globally or in another package's module. */
  isAugmentation: boolean;
  /** The old and new namespace that it is a member of. */
  container: [ApiSymbol, ApiSymbol] | undefined;
}

/** The golden that a consumer with these conditions gets. */
function resolved(variants: Entry[], conditions: string[]): Entry | undefined {
  return variants
    .filter((variant) => variant.conditions.every((condition) => conditions.includes(condition)))
    .sort((a, b) => b.conditions.length - a.conditions.length)[0];
}

export function matchEntries({ oldEntries, newEntries }: DeclarationIndex): EntryPair[] {
  const [olds, news] = [oldEntries, newEntries].map((entries) => groupBy(entries, ({ subpath }) => subpath));
  return unique([...olds!.keys(), ...news!.keys()])
    .sort(compareNames)
    .flatMap((subpath) => {
      const [oldEntries, newEntries] = [olds!.get(subpath) ?? [], news!.get(subpath) ?? []];
      const variants = groupBy([...newEntries, ...oldEntries], ({ conditions }) => conditions.join());
      const pairs = Array.from(variants.values(), ([entry]) => ({
        entry: entry!,
        old: resolved(oldEntries, entry!.conditions),
        new: resolved(newEntries, entry!.conditions),
      })).sort((a, b) => a.entry.conditions.length - b.entry.conditions.length);
      return oldEntries.length === 0 || newEntries.length === 0 ? pairs.slice(0, 1) : pairs;
    });
}

type Names = ReadonlyMap<string, ExportBinding>;

/** What `export *` from another package brings. It is only looked at when the two sides could differ in it. */
function starred({ symbol }: Module): Names {
  return new Map(symbol.namespace?.stars.flatMap((star) => [...(star.members() ?? [])]));
}

function starsOf({ symbol }: Module): string[] {
  return (symbol.namespace?.stars ?? []).map((star) => `${star.isTypeOnly}${star.module.specifier}`).sort();
}

function namesOf(declarations: DeclarationIndex, oldModule: Module, newModule: Module): [Names, Names] {
  let [before, after] = [declarations.exportsOf(oldModule), declarations.exportsOf(newModule)];
  const isSameList = before.size === after.size && [...before.keys()].every((name) => after.has(name));
  if (!isSameList || starsOf(oldModule).join() !== starsOf(newModule).join()) {
    [before, after] = [new Map([...starred(oldModule), ...before]), new Map([...starred(newModule), ...after])];
  }
  // Named and default imports also work against `export =`, and `require("pkg").default` does not.
  const assigned = after.get(EXPORT_EQUALS);
  const symbol = assigned && !before.has(EXPORT_EQUALS) && symbolOf(assigned.target);
  if (!symbol) return [before, after];
  after = new Map([...declarations.membersOf(symbol), ...after]);
  if (membersOf(oldModule.symbol).has(EXPORT_EQUALS)) after = new Map([["default", assigned], ...after]);
  return [before, after];
}

/** The declarations behind an export that itself says nothing of them, and offers the same meanings as before. */
function plainPair(
  oldBinding: ExportBinding | undefined,
  newBinding: ExportBinding | undefined,
): [ApiSymbol, ApiSymbol] | undefined {
  if (
    !oldBinding ||
    !newBinding ||
    oldBinding.isTypeOnly !== newBinding.isTypeOnly ||
    oldBinding.tags.length + newBinding.tags.length > 0
  )
    return undefined;
  const [oldSymbol, newSymbol] = [symbolOf(oldBinding.target), symbolOf(newBinding.target)];
  if (!oldSymbol || !newSymbol || oldSymbol.alias || newSymbol.alias || oldSymbol.meanings !== newSymbol.meanings)
    return undefined;
  return [oldSymbol, newSymbol];
}

/** Breadth-first, so that a declaration is first met under its shortest public name. */
export function matchExports(declarations: DeclarationIndex, entries: EntryPair[]): ExportPair[] {
  const pairs: ExportPair[] = [];
  type Outer = Omit<ExportPair, "old" | "new">;
  // A thousand entries may each export the same thousand names, and one look at each name tells all.
  const meetingsAs = memoize((_export: string) => firstMeetings<ApiSymbol, ApiSymbol>());
  function isRepeated(
    name: string,
    oldBinding: ExportBinding | undefined,
    newBinding: ExportBinding | undefined,
  ): boolean {
    const pair = plainPair(oldBinding, newBinding);
    return pair !== undefined && !meetingsAs(oldBinding!.isTypeOnly ? `type ${name}` : name)(...pair);
  }

  function addNames(outer: Outer, oldNames: Names, newNames: Names): void {
    const names = unique([...oldNames.keys(), ...newNames.keys()]).filter(
      (name) => outer.path !== "" || !isRepeated(name, oldNames.get(name), newNames.get(name)),
    );
    // A finding goes by the first name of its declaration, and `default` says the least.
    const order = (a: string, b: string): number =>
      Number(a === "default") - Number(b === "default") || compareNames(a, b);
    for (const name of names.sort(order)) {
      const [oldBinding, newBinding] = [oldNames.get(name), newNames.get(name)];
      const symbol = symbolOf((oldBinding ?? newBinding)!.target);
      // A golden does not keep the name behind `export =`, and the new version is seldom a golden.
      const label = (name === EXPORT_EQUALS && symbolOf((newBinding ?? oldBinding)!.target)?.name) || name;
      const isTagged =
        oldBinding !== undefined &&
        (isUnstable(oldBinding.tags) ||
          (symbol !== undefined && declarations.unstableMeaningsOf(symbol) === Meaning.All));
      const path = outer.path === "" ? label : `${outer.path}.${label}`;
      pairs.push({ ...outer, path, old: oldBinding, new: newBinding, isUnstable: outer.isUnstable || isTagged });
    }
  }

  const isFirst = firstMeetings<ApiSymbol | undefined, ApiSymbol | undefined>();
  function addModule(entry: Entry, path: string, oldModule: Module, newModule: Module): void {
    const outer = { entry, path, isUnstable: false, isAugmentation: false, container: undefined };
    addNames(outer, ...namesOf(declarations, oldModule, newModule));
    const [before, after] = [declarations.scopesOf(oldModule), declarations.scopesOf(newModule)];
    for (const name of unique([...before.keys(), ...after.keys()])) {
      const scopes = [before.get(name), after.get(name)] as const;
      const [oldNames, newNames] = scopes.map((scope): Names => (scope ? declarations.membersOf(scope) : new Map()));
      if (isFirst(...scopes)) addNames({ ...outer, path: name, isAugmentation: true }, oldNames!, newNames!);
    }
    const ambient = ambientModulesOf(newModule);
    for (const [name, body] of ambientModulesOf(oldModule)) {
      const other = ambient.get(name);
      if (body && other && isFirst(body.symbol, other.symbol)) addModule(entry, name, body, other);
    }
  }

  for (const { entry, old: oldEntry, new: newEntry } of entries)
    if (oldEntry && newEntry) addModule(entry, "", oldEntry, newEntry);
  for (const pair of pairs) {
    const [oldSymbol, newSymbol] = [pair.old && symbolOf(pair.old.target), pair.new && symbolOf(pair.new.target)];
    if (oldSymbol && newSymbol && (oldSymbol.namespace || newSymbol.namespace) && isFirst(oldSymbol, newSymbol)) {
      const isTagged = isUnstable(oldSymbol.namespace?.tags ?? []);
      const outer: Outer = { ...pair, isUnstable: pair.isUnstable || isTagged, container: [oldSymbol, newSymbol] };
      addNames(outer, declarations.membersOf(oldSymbol), declarations.membersOf(newSymbol));
    }
  }
  return pairs;
}
