/** The names that consumers can import, down through namespaces, and the doc tags that apply to each. */
import { type ExportBinding, type ApiSymbol, symbolOf, EXPORT_EQUALS, membersOf } from "../model/api.js";
import type { Tagged } from "../model/nodes.js";
import { sortedByName } from "../util/collections.js";

export interface Export {
  name: string;
  /** As in `utils.parse`. */
  path: string;
  binding: ExportBinding;
  /** Absent for what another package declares. */
  symbol: ApiSymbol | undefined;
  /** The module or namespace that lists it. */
  container: ApiSymbol;
}

/** Breadth-first, so a declaration is first met under its shortest path. What `admits` refuses is not entered. */
export function exportsOf(containers: ApiSymbol[], admits: (one: Export) => boolean = () => true): Export[] {
  const found: Export[] = [];
  const prefixes = new Map(containers.map((symbol) => [symbol, ""]));
  for (const [container, prefix] of prefixes) {
    for (const [name, binding] of sortedByName(membersOf(container), ([key]) => key)) {
      const symbol = symbolOf(binding.target);
      const path = prefix + ((name === EXPORT_EQUALS && symbol?.name) || name);
      const one = { name, path, binding, symbol, container };
      if (!admits(one)) continue;
      found.push(one);
      if (symbol?.namespace && !prefixes.has(symbol)) prefixes.set(symbol, `${path}.`);
    }
  }
  return found;
}

export function hasTag({ tags }: Tagged, wanted: readonly string[]): boolean {
  return tags.some((tag) => wanted.includes(tag));
}

/** The places where a tag for the whole export can be written. */
export function taggablesOf({ binding, symbol }: Export): Tagged[] {
  return [binding, ...(symbol?.parts ?? []), ...(symbol?.namespace ? [symbol.namespace] : [])];
}

/** One tagged overload, or the tagged type of a type and a value, does not speak for the rest. */
export function isTaggedExport({ binding, symbol }: Export, wanted: readonly string[]): boolean {
  return hasTag(binding, wanted) || (symbol !== undefined && isTaggedWhole(symbol, wanted));
}

export function isTaggedWhole(symbol: ApiSymbol, wanted: readonly string[]): boolean {
  if (symbol.alias) return false;
  const { parts, namespace } = symbol;
  // The properties that are assigned to a function make a namespace that has no comment of its own.
  const isFunction = parts.some(({ declaration }) => declaration.kind === "function");
  const declarations = namespace && !isFunction ? [...parts, namespace] : parts;
  return declarations.length > 0 && declarations.every((declaration) => hasTag(declaration, wanted));
}
