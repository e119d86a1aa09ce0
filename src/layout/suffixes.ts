/** Tells namesakes apart by how they are reached, so that neither a file path nor an unrelated edit shows in a name. */
import { type ApiSymbol, membersOf } from "../model/api.js";
import { append, closure, compareText, groupBy, memoize } from "../util/collections.js";
import { camelCase } from "../util/identifiers.js";
import { shortHash } from "../util/text.js";
import type { Containment } from "./containment.js";
import type { Reach } from "../model/reach.js";

/** Proposes suffixes for an item, from the most readable to the most telling. */
export type Suffixes<T> = readonly ((item: T) => string)[];

/** An entity's text with the declared names in it, and a mark on each reference to `marked`. */
export type Sketch = (symbol: ApiSymbol, marked?: ApiSymbol) => string;

interface Way {
  /** The public name at which the way starts, and the member or parameter through which it leaves. */
  start: string;
  enclosingName: string;
  key: string;
}

/** Gives each item the first name that is free and that no other item wants. */
export function assignNames<T>(
  items: readonly T[],
  wish: (item: T) => string,
  suffixes: Suffixes<T>,
  taken: Set<string>,
): Map<T, string> {
  const names = new Map<T, string>();
  let waiting = items;
  for (const suffix of [undefined, ...suffixes]) {
    const proposals = groupBy(waiting, (item) => (suffix ? `${wish(item)}_${suffix(item)}` : wish(item)));
    for (const [name, [item, rival]] of proposals) {
      if (rival !== undefined || taken.has(name)) continue;
      names.set(item!, name);
      taken.add(name);
    }
    waiting = waiting.filter((item) => !names.has(item));
  }
  // Nothing that a consumer can see tells these apart, so their order cannot show.
  for (const item of waiting) {
    const stem = `${wish(item)}_${suffixes.at(-1)!(item)}`;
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

/** The shortest way from a public name to each entity, and the first in order among equally short ones. */
function findWays(reach: Reach, containment: Containment): Map<ApiSymbol, Way> {
  const ways = new Map<ApiSymbol, Way>();
  for (const [symbol, { name, exporter, key }] of containment.publicNames) {
    const start = name === "default" || name === "export=" ? exporter : name;
    ways.set(symbol, { start, enclosingName: "", key: `${name} ${key}` });
  }
  for (const ambientBlock of reach.ambientBlocks) {
    for (const [name, { target }] of "scope" in ambientBlock ? membersOf(ambientBlock.scope) : []) {
      if (target.kind === "symbol") ways.set(target.symbol, { start: name, enclosingName: "", key: name });
    }
  }
  for (const bindings of reach.exports.values()) {
    for (const [name, { target }] of bindings) {
      if (target.kind === "symbol" && !ways.has(target.symbol))
        ways.set(target.symbol, { start: name, enclosingName: "", key: name });
    }
  }
  for (let layer = new Map(ways), isFirst = true; layer.size > 0; isFirst = false) {
    const next = new Map<ApiSymbol, Way>();
    for (const [from, way] of layer) {
      const prefix = way.key.length > 200 ? `${way.start} ${shortHash(way.key)}` : way.key;
      for (const [enclosingName, symbol] of stepsFrom(from, reach, containment)) {
        if (ways.has(symbol)) continue;
        const key = `${prefix} ${enclosingName}`;
        const known = next.get(symbol);
        if (!known || compareText(key, known.key) < 0)
          next.set(symbol, { start: way.start, enclosingName: isFirst ? enclosingName : way.enclosingName, key });
      }
    }
    for (const [symbol, way] of next) ways.set(symbol, way);
    layer = next;
  }
  return ways;
}

export function nonExportedSuffixes(reach: Reach, containment: Containment, sketch: Sketch): Suffixes<ApiSymbol> {
  let ways: Map<ApiSymbol, Way> | undefined;
  const wayTo = (symbol: ApiSymbol): Way =>
    (ways ??= findWays(reach, containment)).get(symbol) ?? { start: "", enclosingName: "", key: "" };
  const nonExportedNeighbours = memoize((symbol: ApiSymbol): ApiSymbol[] =>
    stepsFrom(symbol, reach, containment).flatMap(([, next]) => (containment.publicNames.has(next) ? [] : [next])),
  );
  const sketchOf = memoize((symbol: ApiSymbol) => sketch(symbol));
  const content = memoize((symbol: ApiSymbol): string => {
    const [own, ...reached] = Array.from(closure([symbol], nonExportedNeighbours), sketchOf);
    return shortHash([wayTo(symbol).key, own, ...reached.sort()].join("\n"));
  });
  let users: Map<ApiSymbol, ApiSymbol[]> | undefined;
  const uses = (symbol: ApiSymbol): string => {
    if (users === undefined) {
      users = new Map();
      for (const user of reach.symbols.keys()) {
        for (const used of new Set(stepsFrom(user, reach, containment).map(([, next]) => next)))
          append(users, used, user);
      }
    }
    const marked = (users.get(symbol) ?? []).map((user) => `${content(user)} ${sketch(user, symbol)}`);
    return shortHash([content(symbol), ...marked.sort()].join("\n"));
  };
  const start = (symbol: ApiSymbol): string => word(wayTo(symbol).start);
  return [
    start,
    (symbol) => [start(symbol), camelCase(wayTo(symbol).enclosingName)].filter(Boolean).join("_"),
    (symbol) => `${start(symbol)}_${shortHash(wayTo(symbol).key)}`,
    (symbol) => `${start(symbol)}_${content(symbol)}`,
    (symbol) => `${start(symbol)}_${uses(symbol)}`,
  ];
}
