/** The tree of declarations as a file will hold them. */
import {
  type ExportBinding,
  type ApiSymbol,
  symbolOf,
  Meaning,
  type Meanings,
  type DeclarationPart,
  type Target,
} from "../../model/api.js";
import type { DocComment } from "../../model/nodes.js";
import type { Reach } from "../../model/reach.js";
import { groupBy } from "../../util/collections.js";
import type { Containment } from "./containment.js";

export interface Declared {
  symbol: ApiSymbol;
  name: string;
  parts: DeclarationPart[];
  alias: Target | undefined;
  namespace: DeclaredNamespace | undefined;
}

export interface DeclaredNamespace {
  tags: readonly string[];
  blockDocs?: DocComment[] | undefined;
  /** It must have a value meaning even if no member does. */
  mustBeValue: boolean;
  inner: Declared[];
  /** The members that are declared elsewhere. */
  exports: [string, ExportBinding][];
  /** Further names that a reference from inside would find. */
  foreignNames: ReadonlyMap<string, Meanings> | undefined;
}

export type Declare = (symbol: ApiSymbol, name: string) => Declared;

export function declarer(
  reach: Reach,
  { containers }: Containment,
  isLeftOut: (part: DeclarationPart) => boolean,
): Declare {
  const children = groupBy(containers, ([, { container }]) => container);
  return function declare(symbol, name): Declared {
    const reached = reach.symbols.get(symbol);
    const parts = reached?.parts.filter((part) => !isLeftOut(part)) ?? [];
    const inner = (children.get(symbol) ?? []).map(([child, nested]) => declare(child, nested.name));
    const exports = [...(reached?.members ?? [])].filter(([memberName, { target }]) => {
      const member = symbolOf(target);
      const nested = member && containers.get(member);
      return nested?.container !== symbol || nested.name !== memberName;
    });
    const meanings = reached?.meanings ?? 0;
    const { namespace } = symbol;
    const isNeeded = inner.length + exports.length > 0 || meanings & Meaning.Namespace || !reached?.parts.length;
    return {
      symbol,
      name,
      parts,
      alias: symbol.alias,
      namespace:
        namespace && isNeeded
          ? {
              tags: namespace.tags,
              blockDocs: namespace.blockDocs,
              mustBeValue: namespace.isValue && (meanings & Meaning.Value) !== 0,
              inner,
              exports,
              foreignNames: namespace.foreignNames,
            }
          : undefined,
    };
  };
}

/** Merges the blocks that several files add to the global scope, or to one other module. */
export function mergeDeclared(blocks: Declared[]): Declared {
  const namespaces = blocks.flatMap(({ namespace }) => namespace ?? []);
  const inner = groupBy(
    namespaces.flatMap((namespace) => namespace.inner),
    ({ name }) => name,
  );
  return {
    ...blocks[0]!,
    parts: blocks.flatMap(({ parts }) => parts),
    namespace: namespaces[0] && {
      ...namespaces[0],
      tags: namespaces.flatMap(({ tags }) => tags),
      blockDocs: namespaces.flatMap(({ blockDocs = [] }) => blockDocs),
      inner: Array.from(inner.values(), mergeDeclared),
      exports: [...new Map(namespaces.flatMap(({ exports }) => exports))],
    },
  };
}
