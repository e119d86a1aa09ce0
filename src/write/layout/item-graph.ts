/** Which top-level declarations and ambient blocks name which, and so which entries reach each. */
import type { AmbientBlock, ApiSymbol, Entry, DeclarationPart, Target } from "../../model/api.js";
import { type Reach, targetsOf } from "../../model/reach.js";
import { getOrCreate } from "../../util/collections.js";
import type { Containment } from "./containment.js";

/** What is assigned to a file: a top-level declaration or an ambient block. */
export type Item = ApiSymbol | AmbientBlock;
type Edges = Map<Item, Set<ApiSymbol>>;

/** The ambient block that each symbol is the inside of. */
export function blocksByScope({ ambientBlocks }: Reach): Map<ApiSymbol, AmbientBlock> {
  return new Map(ambientBlocks.flatMap((block) => ("scope" in block ? [[block.scope, block]] : [])));
}

/** The top-level declarations that each item names. A part for which `isApart` holds counts for the block that adds it. */
export function edgesOf(reach: Reach, { rootOf }: Containment, isApart: (part: DeclarationPart) => boolean): Edges {
  const edges: Edges = new Map();
  const link = (from: Item, target: Target): void => {
    if (target.kind !== "symbol" || !reach.symbols.has(target.symbol)) return;
    getOrCreate(edges, from, () => new Set()).add(rootOf(target.symbol));
  };
  const scopes = blocksByScope(reach);
  for (const [symbol, reached] of reach.symbols) {
    const root = rootOf(symbol);
    const parts = reached.parts.filter((part) => !isApart(part));
    for (const target of targetsOf(symbol, { ...reached, parts })) {
      if (target.kind !== "symbol" || rootOf(target.symbol) !== root) link(scopes.get(root) ?? root, target);
    }
    for (const { addedBy, references } of reached.parts.filter(isApart)) {
      link(addedBy!, { kind: "symbol", symbol, path: [] });
      for (const { target } of references) link(addedBy!, target);
    }
  }
  return edges;
}

/** Spreads values along the edges until nothing changes. */
export function propagate<V>(
  values: Map<Item, V>,
  edges: Edges,
  join: (to: ApiSymbol, known: V | undefined, from: V) => V,
): void {
  const queue = new Set(values.keys());
  for (const item of queue) {
    queue.delete(item);
    for (const next of edges.get(item) ?? []) {
      const joined = join(next, values.get(next), values.get(item)!);
      if (joined === values.get(next)) continue;
      values.set(next, joined);
      queue.add(next);
    }
  }
}

/**
 * Finds the groups of entries that reach each item, as one bit per group. The entries of a group load the same blocks.
 */
export function reachingEntryGroups(
  entryGroups: Entry[][],
  reach: Reach,
  containment: Containment,
  edges: Edges,
): Map<Item, bigint> {
  const bits = new Map<Item, bigint>();
  entryGroups.forEach((entries, index) => {
    const add = (item: Item): unknown => bits.set(item, (bits.get(item) ?? 0n) | (1n << BigInt(index)));
    for (const entry of entries) {
      entry.ambientBlocks.forEach(add);
      exportedRoots(entry, reach, containment).forEach(add);
    }
  });
  propagate(bits, edges, (_, known = 0n, from) => known | from);
  return bits;
}

export function exportedRoots(entry: Entry, reach: Reach, { rootOf }: Containment): ApiSymbol[] {
  return [...reach.exports.get(entry)!.values()].flatMap(({ target }) =>
    target.kind === "symbol" && reach.symbols.has(target.symbol) ? [rootOf(target.symbol)] : [],
  );
}

/** The parts that cannot be merged into their declaration, because some entry reaches it without their augmentation. */
export function findOptionalParts(
  entryGroups: Entry[][],
  reach: Reach,
  containment: Containment,
): Map<DeclarationPart, ApiSymbol> {
  const optional = new Map<DeclarationPart, ApiSymbol>();
  if (entryGroups.length < 2 || !reach.ambientBlocks.some(({ kind }) => kind === "own-augmentation")) return optional;
  const edges = edgesOf(reach, containment, ({ addedBy }) => addedBy !== undefined);
  const bits = reachingEntryGroups(entryGroups, reach, containment, edges);
  for (const [symbol, { parts }] of reach.symbols) {
    const groupBits = bits.get(containment.rootOf(symbol)) ?? 0n;
    for (const part of parts) if (part.addedBy && groupBits & ~bits.get(part.addedBy)!) optional.set(part, symbol);
  }
  return optional;
}
