/**
 * Finds a declaration that stays after trimming, and names one that went. The compiler cannot find this, since the
 * second would be printed after all, as a non-exported declaration.
 */
import {
  type ApiSymbol,
  type DeclarationPart,
  EXPORT_EQUALS,
  Meaning,
  type Module,
  type Reference,
} from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import { reach } from "../model/reach.js";
import { taggableNodeOf, taggableNodesIn } from "./taggable-nodes.js";
import type { Removal, Removals } from "./trim.js";

export interface TrimmedUse {
  /** As in `Client.send`. */
  user: string;
  used: string;
  tag: string;
  origin: Origin;
}

type Found = Pick<TrimmedUse, "used" | "tag">;

function namedBy({ target, meaning }: Pick<Reference, "target" | "meaning">, removals: Removals): Found | undefined {
  if (target.kind !== "symbol") return undefined;
  // An export stays while any of its meanings does.
  const isNamed = ({ meanings }: Removal): boolean =>
    meaning === Meaning.All ? meanings === Meaning.All : (meanings & meaning) !== 0;
  const removal = removals.get(target.symbol)?.find(isNamed);
  return removal && { used: target.symbol.name || "default", tag: removal.tag };
}

function useIn(symbol: ApiSymbol, part: DeclarationPart, removals: Removals): TrimmedUse | undefined {
  for (const { path, origin, references } of taggableNodesIn(taggableNodeOf(part, symbol.name || "default"))) {
    const [found] = references.flatMap((reference) => namedBy(reference, removals) ?? []);
    if (found) return { ...found, user: path, origin };
  }
  return undefined;
}

/** Breadth-first from the exports, so the use is one of a declaration that does stay. */
export function findTrimmedUse(modules: readonly Module[], removals: Removals): TrimmedUse | undefined {
  if (removals.size === 0) return undefined;
  const { symbols, exports } = reach(modules);
  const lists = [...exports.values(), ...Array.from(symbols.values(), ({ members }) => members)];
  for (const [symbol, { parts }] of symbols) {
    for (const part of parts) {
      const use = useIn(symbol, part, removals);
      if (use) return use;
    }
  }
  // An export of a member of an enum that went, or of what stands in a namespace that went.
  for (const [user, { target, origin }] of lists.flatMap((bindings) => [...bindings])) {
    const found = namedBy({ target, meaning: Meaning.All }, removals);
    if (found && user !== EXPORT_EQUALS) return { ...found, user, origin };
  }
  return undefined;
}
