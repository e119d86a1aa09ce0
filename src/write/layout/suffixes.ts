/**
 * Chooses suffixes for declarations that want the same name in one golden.
 *
 * A counter or a file name would change with an unrelated edit or a moved file, and show as a diff. So a suffix comes
 * from the shortest path by which consumers reach the declaration. All that want a name get a suffix, and each takes
 * the first of these that is unique:
 *
 * 1. The public name at which the path starts.
 * 2. That name, and the member or parameter through which the path leaves it.
 * 3. The last declaration on the path, which uses this one.
 * 4. That declaration, and its member or parameter.
 * 5. The namespace or entry that exports the start, and the start.
 * 6. The first again, with a number. They are numbered by path, else by their text, else by their users' text.
 *
 * Say that two files each declare a non-exported `Options`. Used by `connect` and by `listen`, they become
 * `Options_connect` and `Options_listen`. Used by `copy(from, to)`, they become `Options_copy_from` and
 * `Options_copy_to`.
 */
import { type ApiSymbol, EXPORT_EQUALS, membersOf } from "../../model/api.js";
import type { Reach } from "../../model/reach.js";
import { append, closure, compareText, groupBy, memoize, sortedByName } from "../../util/collections.js";
import { camelCase } from "../../util/identifiers.js";
import { shortHash } from "../../util/text.js";
import type { Containment } from "./containment.js";

/** What tells apart the items that want one name. */
export interface Tiebreak<T> {
  /** The suffixes to try, from the most readable to the most distinctive. */
  suffixes: readonly ((item: T) => string)[];
  /** The keys by which to sort the items that no suffix tells apart, the most significant first. */
  order: readonly ((item: T) => string)[];
}

/** Prints a symbol's declarations without suffixes, and with a mark in place of each reference to `marked`. */
export type PrintSymbol = (symbol: ApiSymbol, marked?: ApiSymbol) => string;

type NameOf = (symbol: ApiSymbol) => string;

/** A chain of references from a public name to a declaration. */
interface PathSummary {
  /** The public name at which the path starts. */
  start: string;
  /** The namespace or entry that exports `start`. */
  exporter: string;
  /** The member or parameter of `start` through which it leaves. */
  enclosingName: string;
  /** The last declaration before the end, and its member or parameter that leads there. */
  last: [user: string, enclosingName: string];
  /** The whole path as text, for ordering. */
  key: string;
}

/** No result ends like a bundler's suffix, which flattening the golden again would drop: `step_2` becomes `step2`. */
function withSuffix(name: string, suffix: string): string {
  return `${name}_${suffix}`.replace(/(?:[$_]+\d+)+$/, (numbers) => numbers.replace(/[$_]/g, ""));
}

/** Gives each item the first name that is free and that no other item wants. */
export function assignNames<T>(
  items: readonly T[],
  preferredName: (item: T) => string,
  tiebreak: Tiebreak<T> | "numbers",
  taken: Set<string>,
): Map<T, string> {
  if (tiebreak === "numbers") return numberNamesakes(items, preferredName, taken);
  const { suffixes, order } = tiebreak;
  const names = new Map<T, string>();
  const give = (item: T, name: string): void => {
    names.set(item, name);
    taken.add(name);
  };
  const proposalsFor = (suffix: ((item: T) => string) | undefined): Map<string, T[]> =>
    groupBy(
      items.filter((item) => !names.has(item)),
      (item) => (suffix ? withSuffix(preferredName(item), suffix(item)) : preferredName(item)),
    );
  for (const suffix of [undefined, ...suffixes]) {
    for (const [name, [item, other]] of proposalsFor(suffix))
      if (other === undefined && !taken.has(name)) give(item!, name);
  }
  const compare = (a: T, b: T): number => order.reduce((sign, key) => sign || compareText(key(a), key(b)), 0);
  for (const [baseName, namesakes] of sortedByName(proposalsFor(suffixes[0]), ([name]) => name)) {
    let count = 1;
    for (const item of namesakes.sort(compare)) {
      while (taken.has(numbered(baseName, count))) count++;
      give(item, numbered(baseName, count));
    }
  }
  return names;
}

/** The first to want a name gets it, and the others `Name$1`, `Name$2` and so on. */
function numberNamesakes<T>(
  items: readonly T[],
  preferredName: (item: T) => string,
  taken: Set<string>,
): Map<T, string> {
  const names = new Map<T, string>();
  const wanted = groupBy(items, preferredName);
  for (const [baseName, namesakes] of wanted) {
    let [name, count] = [baseName, 0];
    for (const item of namesakes) {
      while (taken.has(name) || (count > 0 && wanted.has(name))) name = `${baseName}$${++count}`;
      names.set(item, name);
      taken.add(name);
    }
  }
  return names;
}

function numbered(baseName: string, count: number): string {
  return `${baseName.replace(/[$_]+$/, "")}${count}`;
}

export function word(text: string): string {
  return camelCase(text) || "main";
}

function stepsFrom(
  symbol: ApiSymbol,
  reach: Reach,
  containment: Containment,
): [enclosingName: string, next: ApiSymbol][] {
  const reached = reach.symbols.get(symbol);
  const container = containment.containers.get(symbol)?.container;
  const steps = [
    ...(reached?.parts.flatMap(({ references }) => references) ?? []),
    ...Array.from(reached?.members ?? [], ([enclosingName, { target }]) => ({ enclosingName, target })),
    ...(symbol.alias ? [{ enclosingName: "", target: symbol.alias }] : []),
  ].flatMap(({ enclosingName, target }): [string, ApiSymbol][] =>
    target.kind === "symbol" ? [[enclosingName, target.symbol]] : [],
  );
  return container ? [...steps, ["", container]] : steps;
}

function pathFrom(start: string, exporter: string = "", key: string = start): PathSummary {
  return { start, exporter, enclosingName: "", last: [start, ""], key };
}

/** The shortest path from a public name to each symbol. Among equally short ones, the first by `key` wins. */
function findPaths(reach: Reach, containment: Containment, nameOf: NameOf): Map<ApiSymbol, PathSummary> {
  const paths = new Map<ApiSymbol, PathSummary>();
  for (const [symbol, { name, exporter, key }] of containment.publicNames) {
    const start = name === "default" || name === EXPORT_EQUALS ? exporter : name;
    paths.set(symbol, pathFrom(start, exporter, `${name} ${key}`));
  }
  for (const ambientBlock of reach.ambientBlocks) {
    for (const [name, { target }] of "scope" in ambientBlock ? membersOf(ambientBlock.scope) : []) {
      if (target.kind === "symbol") paths.set(target.symbol, pathFrom(name));
    }
  }
  for (const bindings of reach.exports.values()) {
    for (const [name, { target }] of bindings) {
      if (target.kind === "symbol" && !paths.has(target.symbol)) paths.set(target.symbol, pathFrom(name));
    }
  }
  for (let layer = new Map(paths), isFirst = true; layer.size > 0; isFirst = false) {
    const next = new Map<ApiSymbol, PathSummary>();
    for (const [from, path] of layer) {
      const prefix = path.key.length > 200 ? `${path.start} ${shortHash(path.key)}` : path.key;
      for (const [enclosingName, symbol] of stepsFrom(from, reach, containment)) {
        if (paths.has(symbol)) continue;
        const key = `${prefix} ${enclosingName}`;
        const known = next.get(symbol);
        const last: PathSummary["last"] = [isFirst ? path.start : nameOf(from), enclosingName];
        if (!known || (compareText(key, known.key) || compareText(last[0], known.last[0])) < 0)
          next.set(symbol, { ...path, enclosingName: isFirst ? enclosingName : path.enclosingName, last, key });
      }
    }
    for (const [symbol, path] of next) paths.set(symbol, path);
    layer = next;
  }
  return paths;
}

export function nonExportedTiebreak(
  reach: Reach,
  containment: Containment,
  nameOf: NameOf,
  printSymbol: PrintSymbol,
): Tiebreak<ApiSymbol> {
  let paths: Map<ApiSymbol, PathSummary> | undefined;
  const pathTo = (symbol: ApiSymbol): PathSummary =>
    (paths ??= findPaths(reach, containment, nameOf)).get(symbol) ?? pathFrom("");
  const nonExportedNeighbours = memoize((symbol: ApiSymbol): ApiSymbol[] =>
    stepsFrom(symbol, reach, containment).flatMap(([, next]) => (containment.publicNames.has(next) ? [] : [next])),
  );
  const textOf = memoize((symbol: ApiSymbol) => printSymbol(symbol));
  const contentHash = memoize((symbol: ApiSymbol): string => {
    const [own, ...reached] = Array.from(closure([symbol], nonExportedNeighbours), textOf);
    return shortHash([pathTo(symbol).key, own, ...reached.sort()].join("\n"));
  });
  let users: Map<ApiSymbol, ApiSymbol[]> | undefined;
  const usersHash = memoize((symbol: ApiSymbol): string => {
    if (users === undefined) {
      users = new Map();
      for (const user of reach.symbols.keys()) {
        for (const used of new Set(stepsFrom(user, reach, containment).map(([, next]) => next)))
          append(users, used, user);
      }
    }
    const marked = (users.get(symbol) ?? []).map((user) => `${contentHash(user)} ${printSymbol(user, symbol)}`);
    return shortHash([contentHash(symbol), ...marked.sort()].join("\n"));
  });
  // The declaration's own name tells nothing, as when a namespace exports an alias of it.
  const suffixOf =
    (wordsOf: (path: PathSummary) => string[]) =>
    (symbol: ApiSymbol): string => {
      const path = pathTo(symbol);
      const words = wordsOf(path).map(camelCase);
      const telling = words.filter((one) => one !== "" && one !== nameOf(symbol));
      return telling.join("_") || camelCase(path.exporter) || (words[0] ? "local" : "main");
    };
  return {
    suffixes: [
      suffixOf(({ start }) => [start]),
      suffixOf(({ start, enclosingName }) => [word(start), enclosingName]),
      suffixOf(({ last: [user] }) => [user]),
      suffixOf(({ last }) => last),
      suffixOf(({ exporter, start }) => [exporter, start]),
    ],
    order: [(symbol) => pathTo(symbol).key, textOf, contentHash, usersHash],
  };
}
