/** Joins a name's imported half to its local half, so that it reads as if one file had declared both. */
import { type ApiSymbol, symbolOf, membersOf, type DeclarationPart } from "../model/api.js";

/** An imported half that is also exported by itself stays apart: joining would give that export new meanings. */
export function mergeImportsWithLocals(
  symbols: ApiSymbol[],
  entryModules: Set<ApiSymbol>,
  parts: DeclarationPart[],
): void {
  const split = symbols.filter(({ alias }) => alias !== undefined);
  if (split.length === 0) return;
  const exported = new Set(
    symbols.flatMap((one) => [...membersOf(one).values()].map(({ target }) => symbolOf(target))),
  );
  const mergedInto = new Map<ApiSymbol, ApiSymbol>();
  for (const symbol of split) {
    const imported = symbolOf(symbol.alias!);
    if (
      !imported ||
      entryModules.has(imported) ||
      imported.alias ||
      imported.parent ||
      imported.meanings & symbol.meanings
    )
      continue;
    if (
      exported.has(imported) ||
      split.some((other) => other !== symbol && other.alias && symbolOf(other.alias) === imported)
    ) {
      continue;
    }
    symbol.parts.push(...imported.parts);
    symbol.meanings |= imported.meanings;
    symbol.namespace ??= imported.namespace;
    symbol.alias = undefined;
    mergedInto.set(imported, symbol);
  }
  for (const symbol of symbols) symbol.parent &&= mergedInto.get(symbol.parent) ?? symbol.parent;
  for (const { target } of parts.flatMap(({ references }) => references)) {
    if (target.kind === "symbol") target.symbol = mergedInto.get(target.symbol) ?? target.symbol;
  }
}
