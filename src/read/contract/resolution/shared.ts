/** Finds the entries whose `import` and `require` builds share declarations, as an ES module that wraps CommonJS does. */
import type { ApiSymbol, Entry } from "../../../model/api.js";
import type { Contract } from "../../../model/contract.js";
import { canBeCopied } from "../../../model/identity.js";
import { reach } from "../../../model/reach.js";
import { groupBy } from "../../../util/collections.js";
import { formatLetterOf } from "../../../util/extensions.js";

/** Two builds that print alike have one golden, so only this fact tells a shared class from two copies of it. */
export function markSharedDeclarations(
  { resolutions }: Contract,
  entries: readonly Entry[],
  emitted: ReadonlyMap<string, unknown>,
): void {
  const pairs = [...groupBy(entries, ({ subpath }) => subpath)].flatMap(([subpath, variants]) => {
    const resolvers = resolutions?.get(subpath)?.resolvers ?? {};
    const resolved = resolvers["node16 from ESM"];
    if (resolved?.format !== "ES module" || resolvers["node16 from CommonJS"]?.format !== "CommonJS") return [];
    const firstOf = (...keys: string[]): Entry | undefined =>
      keys.map((key) => variants.find(({ conditions }) => conditions.join() === key)).find(Boolean);
    const [imported, required] = [firstOf("node", ""), firstOf("node,require", "require", "node", "")];
    if (!imported || !required) return [];
    resolved.sharesWithRequire = false;
    return imported.symbol === required.symbol ? [] : [{ resolved, imported, required }];
  });

  // A build may write one source twice, unless its extension ties it to one format.
  const isWrittenOnce = ({ parts }: ApiSymbol): boolean =>
    parts.some(({ origin: { file } }) => !emitted.has(file) || formatLetterOf(file));
  const ofRequire = reach(pairs.map(({ required }) => required)).symbols;
  const isShared = (symbol: ApiSymbol): boolean => ofRequire.has(symbol) && isWrittenOnce(symbol);
  if (![...reach(pairs.map(({ imported }) => imported)).symbols.keys()].some(isShared)) return;
  for (const { resolved, imported } of pairs) {
    const unique = [...reach([imported]).symbols.keys()].filter((symbol) => !canBeCopied(symbol));
    resolved.sharesWithRequire = unique.length > 0 ? unique.some(isShared) : undefined;
  }
}
