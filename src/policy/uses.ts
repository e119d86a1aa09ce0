/** Follows the names in public signatures. */
import { type ApiSymbol, Meaning, type Meanings, type Reference } from "../model/api.js";
import type { Tagged } from "../model/nodes.js";
import type { PolicyContext } from "./context.js";
import { type Export, exportsOf } from "./exports.js";
import { type TaggableNode, taggableNodesIn } from "./taggable-nodes.js";

export interface SignatureUse {
  taggable: TaggableNode;
  reference: Reference;
  /** The export that reaches the node, unless the node is in an export itself. */
  from: string | undefined;
}

export interface Walk {
  /** Whether an export statement, a declaration, a member or a parameter counts as public. */
  admits(tagged: Tagged): boolean;
  /** Whether to look at what an export declares in this meaning. */
  starts(symbol: ApiSymbol, meaning: Meanings): boolean;
  /** Whether to go on into a declaration that a signature names. */
  enters(symbol: ApiSymbol, meaning: Meanings): boolean;
}

interface Stop {
  symbol: ApiSymbol;
  meaning: Meanings;
  from: string;
  isExport: boolean;
}

export function usesOf(context: PolicyContext, walk: Walk): SignatureUse[] {
  const membersIn = (containers: ApiSymbol[]): Export[] => exportsOf(containers, ({ binding }) => walk.admits(binding));
  const queue = membersIn([...context.roots, ...context.scopes]).flatMap(({ symbol, path }) =>
    [Meaning.Type, Meaning.Value].flatMap((meaning): Stop[] =>
      symbol && walk.starts(symbol, meaning) ? [{ symbol, meaning, from: path, isExport: true }] : [],
    ),
  );
  const uses: SignatureUse[] = [];
  const seen = new Set<TaggableNode | ApiSymbol>();
  const isFirst = (item: TaggableNode | ApiSymbol): boolean => !seen.has(item) && Boolean(seen.add(item));
  for (const { symbol, meaning, from, isExport } of queue) {
    const follow = (next: ApiSymbol | undefined, meanings: Meanings): void => {
      if (next && walk.enters(next, meanings)) queue.push({ symbol: next, meaning: meanings, from, isExport: false });
    };
    const declarations = context.taggableNodesOf(symbol, meaning).filter(isFirst);
    for (const taggable of declarations.flatMap((one) => taggableNodesIn(one, (inner) => walk.admits(inner)))) {
      for (const reference of taggable.references) {
        uses.push({ taggable, reference, from: isExport ? undefined : from });
        follow(namedBy(reference), reference.meaning);
      }
    }
    // `typeof` a namespace shows the values in it.
    if (!isExport && meaning & Meaning.Value && isFirst(symbol))
      for (const member of membersIn([symbol])) follow(member.symbol, Meaning.Value);
  }
  return uses;
}

export function namedBy({ target }: Reference): ApiSymbol | undefined {
  return target.kind === "symbol" ? target.symbol : undefined;
}

/** The subject of a sentence about a use. */
export function userOf({ taggable, from }: SignatureUse): string {
  return from === undefined ? taggable.path : `${taggable.path}, which ${from} reaches,`;
}
