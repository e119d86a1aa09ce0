/**
 * Chooses suffixes for declarations that want the same name in one golden.
 *
 * A counter or a file name would change with an unrelated edit or a moved file, and show as a diff. So a suffix comes
 * from the shortest route by which consumers reach the declaration. All that want a name get a suffix, and each takes
 * the first of these that is unique:
 *
 * 1. The public name at which the route starts.
 * 2. That name, and the member or parameter through which the route leaves it.
 * 3. That name, and a hash: of the route, else also of the declaration's text, else also of its users' text.
 *
 * Say that two files each declare a non-exported `Options`. Used by `connect` and by `listen`, they become
 * `Options_connect` and `Options_listen`. Used by `copy(from, to)`, they become `Options_copy_from` and
 * `Options_copy_to`.
 */
import { type ApiSymbol, membersOf } from "../model/api.js";
import { append, closure, compareText, groupBy, memoize } from "../util/collections.js";
import { camelCase } from "../util/identifiers.js";
import { shortHash } from "../util/text.js";
import type { Containment } from "./containment.js";
import type { Reach } from "../model/reach.js";

/** The suffixes to try for an item, from the most readable to the most distinctive. */
export type Suffixes<T> = readonly ((item: T) => string)[];

/** Prints a symbol's declarations without suffixes, and with a mark in place of each reference to `marked`. */
export type PrintSymbol = (symbol: ApiSymbol, marked?: ApiSymbol) => string;

/** A chain of references from a public name to a declaration. */
interface Route {
  /** The public name at which the route starts. */
  start: string;
  /** The member or parameter of `start` through which it leaves. */
  enclosingName: string;
  /** The whole route as text, for ordering and hashing. */
  key: string;
}

/** Gives each item the first name that is free and that no other item wants. */
export function assignNames<T>(
  items: readonly T[],
  preferredName: (item: T) => string,
  suffixes: Suffixes<T>,
  taken: Set<string>,
): Map<T, string> {
  const names = new Map<T, string>();
  let waiting = items;
  for (const suffix of [undefined, ...suffixes]) {
    const proposals = groupBy(waiting, (item) =>
      suffix ? `${preferredName(item)}_${suffix(item)}` : preferredName(item),
    );
    for (const [name, [item, other]] of proposals) {
      if (other !== undefined || taken.has(name)) continue;
      names.set(item!, name);
      taken.add(name);
    }
    waiting = waiting.filter((item) => !names.has(item));
  }
  // Number the rest. Nothing that a consumer can see tells them apart, so their order does not matter.
  for (const item of waiting) {
    const stem = `${preferredName(item)}_${suffixes.at(-1)!(item)}`;
    let count = 1;
    while (taken.has(`${stem}_${count}`)) count++;
    names.set(item, `${stem}_${count}`);
    taken.add(`${stem}_${count}`);
  }
  return names;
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

/** The shortest route from a public name to each symbol. Among equally short ones, the first by `key` wins. */
function findRoutes(reach: Reach, containment: Containment): Map<ApiSymbol, Route> {
  const routes = new Map<ApiSymbol, Route>();
  for (const [symbol, { name, exporter, key }] of containment.publicNames) {
    const start = name === "default" || name === "export=" ? exporter : name;
    routes.set(symbol, { start, enclosingName: "", key: `${name} ${key}` });
  }
  for (const ambientBlock of reach.ambientBlocks) {
    for (const [name, { target }] of "scope" in ambientBlock ? membersOf(ambientBlock.scope) : []) {
      if (target.kind === "symbol") routes.set(target.symbol, { start: name, enclosingName: "", key: name });
    }
  }
  for (const bindings of reach.exports.values()) {
    for (const [name, { target }] of bindings) {
      if (target.kind === "symbol" && !routes.has(target.symbol))
        routes.set(target.symbol, { start: name, enclosingName: "", key: name });
    }
  }
  for (let layer = new Map(routes), isFirst = true; layer.size > 0; isFirst = false) {
    const next = new Map<ApiSymbol, Route>();
    for (const [from, route] of layer) {
      const prefix = route.key.length > 200 ? `${route.start} ${shortHash(route.key)}` : route.key;
      for (const [enclosingName, symbol] of stepsFrom(from, reach, containment)) {
        if (routes.has(symbol)) continue;
        const key = `${prefix} ${enclosingName}`;
        const known = next.get(symbol);
        if (!known || compareText(key, known.key) < 0)
          next.set(symbol, { start: route.start, enclosingName: isFirst ? enclosingName : route.enclosingName, key });
      }
    }
    for (const [symbol, route] of next) routes.set(symbol, route);
    layer = next;
  }
  return routes;
}

export function nonExportedSuffixes(
  reach: Reach,
  containment: Containment,
  printSymbol: PrintSymbol,
): Suffixes<ApiSymbol> {
  let routes: Map<ApiSymbol, Route> | undefined;
  const routeTo = (symbol: ApiSymbol): Route =>
    (routes ??= findRoutes(reach, containment)).get(symbol) ?? { start: "", enclosingName: "", key: "" };
  const nonExportedNeighbours = memoize((symbol: ApiSymbol): ApiSymbol[] =>
    stepsFrom(symbol, reach, containment).flatMap(([, next]) => (containment.publicNames.has(next) ? [] : [next])),
  );
  const textOf = memoize((symbol: ApiSymbol) => printSymbol(symbol));
  const contentHash = memoize((symbol: ApiSymbol): string => {
    const [own, ...reached] = Array.from(closure([symbol], nonExportedNeighbours), textOf);
    return shortHash([routeTo(symbol).key, own, ...reached.sort()].join("\n"));
  });
  let users: Map<ApiSymbol, ApiSymbol[]> | undefined;
  const usersHash = (symbol: ApiSymbol): string => {
    if (users === undefined) {
      users = new Map();
      for (const user of reach.symbols.keys()) {
        for (const used of new Set(stepsFrom(user, reach, containment).map(([, next]) => next)))
          append(users, used, user);
      }
    }
    const marked = (users.get(symbol) ?? []).map((user) => `${contentHash(user)} ${printSymbol(user, symbol)}`);
    return shortHash([contentHash(symbol), ...marked.sort()].join("\n"));
  };
  const start = (symbol: ApiSymbol): string => word(routeTo(symbol).start);
  return [
    start,
    (symbol) => [start(symbol), camelCase(routeTo(symbol).enclosingName)].filter(Boolean).join("_"),
    (symbol) => `${start(symbol)}_${shortHash(routeTo(symbol).key)}`,
    (symbol) => `${start(symbol)}_${contentHash(symbol)}`,
    (symbol) => `${start(symbol)}_${usersHash(symbol)}`,
  ];
}
