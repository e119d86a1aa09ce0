/** Pairs the entries of two versions, and then their exports by name. */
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
  /** The names that lead to it from the entry. An augmentation or ambient module starts with the name of its scope. */
  names: readonly string[];
  old: ExportBinding | undefined;
  new: ExportBinding | undefined;
  /** It, or a namespace around it, was tagged unstable. */
  isUnstable: boolean;
  /** It is declared globally or in another package's module. */
  isAugmentation: boolean;
  /** The old and new namespace that it is a member of. */
  container: [ApiSymbol, ApiSymbol] | undefined;
}

/** The declaration behind an export in each version, if both have one. */
export function symbolsOf(pair: ExportPair): [ApiSymbol, ApiSymbol] | undefined {
  const [oldSymbol, newSymbol] = [pair.old, pair.new].map((binding) => binding && symbolOf(binding.target));
  return oldSymbol && newSymbol && [oldSymbol, newSymbol];
}

/** The variant of an entry that a consumer with these conditions gets: the most specific one that applies. */
export function variantFor(variants: Entry[], conditions: string[]): Entry | undefined {
  return variants
    .filter((variant) => variant.conditions.every((condition) => conditions.includes(condition)))
    .sort((a, b) => b.conditions.length - a.conditions.length)[0];
}

export function matchEntries({ oldEntries, newEntries }: DeclarationIndex): EntryPair[] {
  const [oldBySubpath, newBySubpath] = [oldEntries, newEntries].map((entries) =>
    groupBy(entries, ({ subpath }) => subpath),
  );
  return unique([...oldBySubpath!.keys(), ...newBySubpath!.keys()])
    .sort(compareNames)
    .flatMap((subpath) => {
      const [oldVariants, newVariants] = [oldBySubpath!.get(subpath) ?? [], newBySubpath!.get(subpath) ?? []];
      const variants = groupBy([...newVariants, ...oldVariants], ({ conditions }) => conditions.join());
      const pairs = Array.from(variants.values(), ([entry]) => ({
        entry: entry!,
        old: variantFor(oldVariants, entry!.conditions),
        new: variantFor(newVariants, entry!.conditions),
      })).sort((a, b) => a.entry.conditions.length - b.entry.conditions.length);
      return oldVariants.length === 0 || newVariants.length === 0 ? pairs.slice(0, 1) : pairs;
    });
}

/**
 * Pairs the modules that the API names as a whole, as in `typeof import("./index.js")`. These are the entries, the
 * `declare module` blocks, and the plain namespaces that they export with `export =`.
 */
export function matchModules(declarations: DeclarationIndex): [ApiSymbol, ApiSymbol][] {
  const modules = matchEntries(declarations).flatMap(({ old: oldEntry, new: newEntry }): [Module, Module][] => {
    if (!oldEntry || !newEntry) return [];
    const newBodies = ambientModulesOf(newEntry);
    const bodies = [...ambientModulesOf(oldEntry)].flatMap(([name, oldBody]): [Module, Module][] => {
      const newBody = newBodies.get(name);
      return oldBody && newBody ? [[oldBody, newBody]] : [];
    });
    return [[oldEntry, newEntry], ...bodies];
  });
  const wholeOf = (module: Module): ApiSymbol => declarations.assignedNamespaceOf(module) ?? module.symbol;
  return modules
    .map(([oldModule, newModule]): [ApiSymbol, ApiSymbol] => [wholeOf(oldModule), wholeOf(newModule)])
    .filter(
      ([oldSymbol, newSymbol]) => declarations.oldSymbols.has(oldSymbol) && declarations.newSymbols.has(newSymbol),
    );
}

type Names = ReadonlyMap<string, ExportBinding>;

/** The names that `export *` brings from other packages. */
function starredNames({ symbol }: Module): Names {
  return new Map(symbol.namespace?.stars.flatMap((star) => [...(star.members() ?? [])]));
}

function starsOf({ symbol }: Module): string[] {
  return (symbol.namespace?.stars ?? []).map((star) => `${star.isTypeOnly}${star.module.specifier}`).sort();
}

/** The exports of both modules. Names from other packages' stars are only read when the two could differ in them. */
function namesOf(declarations: DeclarationIndex, oldModule: Module, newModule: Module): [Names, Names] {
  let [oldNames, newNames] = [declarations.exportsOf(oldModule), declarations.exportsOf(newModule)];
  const isSameList = oldNames.size === newNames.size && [...oldNames.keys()].every((name) => newNames.has(name));
  if (!isSameList || starsOf(oldModule).join() !== starsOf(newModule).join()) {
    [oldNames, newNames] = [
      new Map([...starredNames(oldModule), ...oldNames]),
      new Map([...starredNames(newModule), ...newNames]),
    ];
  }
  // Named and default imports also work against `export =`, and `require("pkg").default` does not.
  const assigned = newNames.get(EXPORT_EQUALS);
  const symbol = assigned && !oldNames.has(EXPORT_EQUALS) && symbolOf(assigned.target);
  if (!symbol) return [oldNames, newNames];
  newNames = new Map([...declarations.membersOf(symbol), ...newNames]);
  if (membersOf(oldModule.symbol).has(EXPORT_EQUALS)) newNames = new Map([["default", assigned], ...newNames]);
  return [oldNames, newNames];
}

/**
 * The symbols behind an export that has no tags and no alias, and has the same meanings in both versions. Returns
 * undefined for any other export.
 */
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

/**
 * Pairs the exports and namespace members by name. Breadth-first, so that a declaration is first met under its shortest
 * public name.
 */
export function matchExports(declarations: DeclarationIndex, entries: EntryPair[]): ExportPair[] {
  const pairs: ExportPair[] = [];
  type Outer = Omit<ExportPair, "old" | "new">;
  // Many entries may export the same symbols under the same name. Only the first needs comparing.
  const isFirstUnder = memoize((_export: string) => firstMeetings<ApiSymbol, ApiSymbol>());
  function isRepeated(
    name: string,
    oldBinding: ExportBinding | undefined,
    newBinding: ExportBinding | undefined,
  ): boolean {
    const pair = plainPair(oldBinding, newBinding);
    return pair !== undefined && !isFirstUnder(oldBinding!.isTypeOnly ? `type ${name}` : name)(...pair);
  }

  function addNames(outer: Outer, oldNames: Names, newNames: Names): void {
    const names = unique([...oldNames.keys(), ...newNames.keys()]).filter(
      (name) => outer.path !== "" || !isRepeated(name, oldNames.get(name), newNames.get(name)),
    );
    // A finding is reported under the first name of its declaration. `default` says the least, so it comes last.
    const order = (a: string, b: string): number =>
      Number(a === "default") - Number(b === "default") || compareNames(a, b);
    for (const name of names.sort(order)) {
      const [oldBinding, newBinding] = [oldNames.get(name), newNames.get(name)];
      const symbol = symbolOf((oldBinding ?? newBinding)!.target);
      // Label `export =` with the new version's declared name. The old version is often a golden, which does not keep
      // it.
      const label = (name === EXPORT_EQUALS && symbolOf((newBinding ?? oldBinding)!.target)?.name) || name;
      const isTagged =
        oldBinding !== undefined &&
        (isUnstable(oldBinding.tags) ||
          (symbol !== undefined && declarations.unstableMeaningsOf(symbol) === Meaning.All));
      const path = outer.path === "" ? label : `${outer.path}.${label}`;
      pairs.push({
        ...outer,
        path,
        names: [...outer.names, name],
        old: oldBinding,
        new: newBinding,
        isUnstable: outer.isUnstable || isTagged,
      });
    }
  }

  const isFirst = firstMeetings<ApiSymbol | undefined, ApiSymbol | undefined>();
  function addModule(entry: Entry, path: string, oldModule: Module, newModule: Module): void {
    const outer = {
      entry,
      path,
      names: path === "" ? [] : [path],
      isUnstable: false,
      isAugmentation: false,
      container: undefined,
    };
    addNames(outer, ...namesOf(declarations, oldModule, newModule));
    const [oldScopes, newScopes] = [declarations.scopesOf(oldModule), declarations.scopesOf(newModule)];
    for (const name of unique([...oldScopes.keys(), ...newScopes.keys()])) {
      const scopes = [oldScopes.get(name), newScopes.get(name)] as const;
      const [oldNames, newNames] = scopes.map((scope): Names => (scope ? declarations.membersOf(scope) : new Map()));
      if (isFirst(...scopes))
        addNames({ ...outer, path: name, names: [name], isAugmentation: true }, oldNames!, newNames!);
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
