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
      const [before, after] = [olds!.get(subpath) ?? [], news!.get(subpath) ?? []];
      const variants = groupBy([...after, ...before], ({ conditions }) => conditions.join());
      const pairs = Array.from(variants.values(), ([entry]) => ({
        entry: entry!,
        old: resolved(before, entry!.conditions),
        new: resolved(after, entry!.conditions),
      })).sort((a, b) => a.entry.conditions.length - b.entry.conditions.length);
      return before.length === 0 || after.length === 0 ? pairs.slice(0, 1) : pairs;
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

function namesOf(declarations: DeclarationIndex, old: Module, now: Module): [Names, Names] {
  let [before, after] = [declarations.exportsOf(old), declarations.exportsOf(now)];
  const isSameList = before.size === after.size && [...before.keys()].every((name) => after.has(name));
  if (!isSameList || starsOf(old).join() !== starsOf(now).join()) {
    [before, after] = [new Map([...starred(old), ...before]), new Map([...starred(now), ...after])];
  }
  // Named and default imports also work against `export =`, and `require("pkg").default` does not.
  const assigned = after.get(EXPORT_EQUALS);
  const symbol = assigned && !before.has(EXPORT_EQUALS) && symbolOf(assigned.target);
  if (!symbol) return [before, after];
  after = new Map([...declarations.membersOf(symbol), ...after]);
  if (membersOf(old.symbol).has(EXPORT_EQUALS)) after = new Map([["default", assigned], ...after]);
  return [before, after];
}

/** The declarations behind an export that itself says nothing of them, and offers the same meanings as before. */
function plainPair(old: ExportBinding | undefined, now: ExportBinding | undefined): [ApiSymbol, ApiSymbol] | undefined {
  if (!old || !now || old.isTypeOnly !== now.isTypeOnly || old.tags.length + now.tags.length > 0) return undefined;
  const [before, after] = [symbolOf(old.target), symbolOf(now.target)];
  if (!before || !after || before.alias || after.alias || before.meanings !== after.meanings) return undefined;
  return [before, after];
}

/** Breadth-first, so that a declaration is first met under its shortest public name. */
export function matchExports(declarations: DeclarationIndex, entries: EntryPair[]): ExportPair[] {
  const pairs: ExportPair[] = [];
  type Outer = Omit<ExportPair, "old" | "new">;
  // A thousand entries may each export the same thousand names, and one look at each name tells all.
  const meetingsAs = memoize((_export: string) => firstMeetings<ApiSymbol, ApiSymbol>());
  function isRepeated(name: string, old: ExportBinding | undefined, now: ExportBinding | undefined): boolean {
    const pair = plainPair(old, now);
    return pair !== undefined && !meetingsAs(old!.isTypeOnly ? `type ${name}` : name)(...pair);
  }

  function addNames(outer: Outer, before: Names, after: Names): void {
    const names = unique([...before.keys(), ...after.keys()]).filter(
      (name) => outer.path !== "" || !isRepeated(name, before.get(name), after.get(name)),
    );
    // A finding goes by the first name of its declaration, and `default` says the least.
    const order = (a: string, b: string): number =>
      Number(a === "default") - Number(b === "default") || compareNames(a, b);
    for (const name of names.sort(order)) {
      const [old, now] = [before.get(name), after.get(name)];
      const symbol = symbolOf((old ?? now)!.target);
      // A golden does not keep the name behind `export =`, and the new version is seldom a golden.
      const label = (name === EXPORT_EQUALS && symbolOf((now ?? old)!.target)?.name) || name;
      const isTagged =
        old !== undefined &&
        (isUnstable(old.tags) || (symbol !== undefined && declarations.unstableMeaningsOf(symbol) === Meaning.All));
      const path = outer.path === "" ? label : `${outer.path}.${label}`;
      pairs.push({ ...outer, path, old, new: now, isUnstable: outer.isUnstable || isTagged });
    }
  }

  const isFirst = firstMeetings<ApiSymbol | undefined, ApiSymbol | undefined>();
  function addModule(entry: Entry, path: string, old: Module, now: Module): void {
    const outer = { entry, path, isUnstable: false, isAugmentation: false, container: undefined };
    addNames(outer, ...namesOf(declarations, old, now));
    const [before, after] = [declarations.scopesOf(old), declarations.scopesOf(now)];
    for (const name of unique([...before.keys(), ...after.keys()])) {
      const scopes = [before.get(name), after.get(name)] as const;
      const [olds, news] = scopes.map((scope): Names => (scope ? declarations.membersOf(scope) : new Map()));
      if (isFirst(...scopes)) addNames({ ...outer, path: name, isAugmentation: true }, olds!, news!);
    }
    const ambient = ambientModulesOf(now);
    for (const [name, body] of ambientModulesOf(old)) {
      const other = ambient.get(name);
      if (body && other && isFirst(body.symbol, other.symbol)) addModule(entry, name, body, other);
    }
  }

  for (const { entry, old, new: now } of entries) if (old && now) addModule(entry, "", old, now);
  for (const pair of pairs) {
    const [old, now] = [pair.old && symbolOf(pair.old.target), pair.new && symbolOf(pair.new.target)];
    if (old && now && (old.namespace || now.namespace) && isFirst(old, now)) {
      const isTagged = isUnstable(old.namespace?.tags ?? []);
      const outer: Outer = { ...pair, isUnstable: pair.isUnstable || isTagged, container: [old, now] };
      addNames(outer, declarations.membersOf(old), declarations.membersOf(now));
    }
  }
  return pairs;
}
