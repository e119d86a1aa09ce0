/** Declarations that share a name, which bundlers and goldens tell apart by a suffix. */
import { printParts } from "../../print/declaration-parts.js";
import { labelTarget } from "../../print/render.js";
import type { Style } from "../../print/types.js";
import type { ApiSymbol } from "../../model/api.js";
import { groupBy, memoize } from "../../util/collections.js";
import type { DeclarationIndex } from "./declaration-index.js";

/** Without a bundler's number, as in `Options$1` or `Options_2`, and empty for a golden's stand-in for no name. */
function plainName({ name }: ApiSymbol): string {
  // The constant behind `extends mixin()` is named after its class, which a golden may know by another name.
  if (/._base(_\d+)?$/.test(name)) return "_base";
  return /^_(default|module)(_|$)/.test(name) ? "" : name.replace(/[$_]\d+$/, "");
}

/** Gives a declaration's name without its suffix: `Options_connect` is `Options` if the other version only has that. */
export function stemsOf({ oldSymbols, newSymbols }: DeclarationIndex): (symbol: ApiSymbol) => string {
  const [oldNames, newNames] = [oldSymbols, newSymbols].map((symbols) => new Set(Array.from(symbols, plainName)));
  return memoize((symbol: ApiSymbol) => {
    const others = oldSymbols.has(symbol) ? newNames! : oldNames!;
    const name = plainName(symbol);
    for (let end = name.length; end > 0; end = name.lastIndexOf("_", end - 1)) {
      if (others.has(name.slice(0, end))) return name.slice(0, end);
    }
    return name;
  });
}

/** The name without a golden's suffix, and with a bundler's. One golden can stand for the copies in several builds. */
export function declaredName(symbol: ApiSymbol, stem: string): string {
  return stem === plainName(symbol) ? symbol.name : stem;
}

/** The partner of each old namesake among as many new ones: one that reads the same, or else the next that is left. */
export function partnersOf(
  oldSymbols: ApiSymbol[],
  newSymbols: ApiSymbol[],
  declarations: DeclarationIndex,
  stemOf: (symbol: ApiSymbol) => string,
): ApiSymbol[] {
  if (oldSymbols.length < 2) return newSymbols;
  const style: Style = { nameOf: ({ target }) => labelTarget(target, stemOf), tags: [] };
  const textOf = (symbol: ApiSymbol): string =>
    printParts("_", declarations.partsOf(symbol), { isExported: false, needsDeclare: false }, style).join("\n");
  const waiting = groupBy(newSymbols, textOf);
  const twins = oldSymbols.map((oldSymbol) => waiting.get(textOf(oldSymbol))?.shift());
  const taken = new Set(twins);
  const rest = newSymbols.filter((newSymbol) => !taken.has(newSymbol));
  return twins.map((twin) => twin ?? rest.shift()!);
}
