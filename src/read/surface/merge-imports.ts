/**
 * Merges an import with a local declaration of the same name, as if one file had declared both. For example, `import {
 * A } from "./a"; export const A: 1` exports the imported type and the local value as one `A`.
 */
import { type ApiSymbol, symbolOf, membersOf, type DeclarationPart } from "../../model/api.js";

/**
 * An imported symbol that is also exported by itself stays apart, since merging would give that export new meanings.
 */
export function mergeImportsWithLocals(
  symbols: ApiSymbol[],
  entryModules: Set<ApiSymbol>,
  parts: DeclarationPart[],
): void {
  const withImport = symbols.filter(({ alias }) => alias !== undefined);
  if (withImport.length === 0) return;
  const exported = new Set(
    symbols.flatMap((one) => [...membersOf(one).values()].map(({ target }) => symbolOf(target))),
  );
  const mergedInto = new Map<ApiSymbol, ApiSymbol>();
  for (const symbol of withImport) {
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
      withImport.some((other) => other !== symbol && other.alias && symbolOf(other.alias) === imported)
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
