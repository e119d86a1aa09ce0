/** Decides which declarations are written inside a namespace, and by which public name each is known. */
import {
  type ExportBinding,
  type ApiSymbol,
  createSymbol,
  symbolOf,
  type Entry,
  EXPORT_EQUALS,
  Meaning,
} from "../../model/api.js";
import { hasKeptTag } from "../../model/nodes.js";
import type { Reach } from "../../model/reach.js";
import { append, sortedByName } from "../../util/collections.js";
import { stemOf } from "../../util/extensions.js";
import { camelCase, isDeclarable } from "../../util/identifiers.js";

export interface PublicName {
  name: string;
  /** The entry's subpath or the namespace's name. */
  exporter: string;
  /** The full path from an entry, which is unique. */
  key: string;
  /** Absent for a member of a namespace. */
  entry?: Entry;
}

export interface Containment {
  containers: Map<ApiSymbol, { container: ApiSymbol; name: string }>;
  publicNames: Map<ApiSymbol, PublicName>;
  /** The top-level declaration that contains a symbol, or the symbol itself. */
  rootOf: (symbol: ApiSymbol) => ApiSymbol;
}

export function canDeclare(symbol: ApiSymbol, name: string): boolean {
  return isDeclarable(name, (symbol.meanings & Meaning.Type) !== 0 || symbol.alias !== undefined);
}

/** Whether `export` on the declaration itself says all that the binding does. */
export function canExportInline(symbol: ApiSymbol, name: string, binding: ExportBinding): boolean {
  return (
    !binding.isTypeOnly &&
    !hasKeptTag(binding) &&
    !binding.doc &&
    symbol.alias === undefined &&
    canDeclare(symbol, name)
  );
}

/** The best export of each symbol, in order of name. Best is one that can be written as `export` on the declaration. */
export function primaryExports(bindings: ReadonlyMap<string, ExportBinding>): Map<ApiSymbol, [string, ExportBinding]> {
  const primary = new Map<ApiSymbol, [string, ExportBinding]>();
  const rank = (symbol: ApiSymbol, [name, binding]: [string, ExportBinding]): number =>
    (binding.isTypeOnly ? 4 : 0) + (canDeclare(symbol, name) ? 0 : 2) + (hasKeptTag(binding) ? 1 : 0);
  for (const candidate of sortedByName(bindings, ([name]) => name)) {
    const symbol = symbolOf(candidate[1].target);
    const known = symbol && primary.get(symbol);
    if (symbol && (!known || rank(symbol, candidate) < rank(symbol, known))) primary.set(symbol, candidate);
  }
  return primary;
}

function namespaceFor({ name, parts }: ApiSymbol): ApiSymbol {
  const namespace = { members: new Map(), stars: [], isValue: false, tags: [], origin: parts[0]!.origin };
  return { ...createSymbol(name, Meaning.Namespace), namespace };
}

/**
 * Finds the public name and the container of each symbol. An earlier entry wins where several export a symbol. Those in
 * `keepName` stand in a namespace, where no other name gets in the way of their own.
 */
export function findContainment(
  entries: readonly Entry[],
  { symbols, exports }: Reach,
  keepName: readonly ApiSymbol[],
): Containment {
  const publicNames = new Map<ApiSymbol, PublicName>();
  for (const entry of entries) {
    for (const [symbol, [name]] of primaryExports(exports.get(entry)!)) {
      if (publicNames.has(symbol) || !symbols.has(symbol)) continue;
      const exporter = [entry.subpath, ...entry.conditions].join(" ");
      publicNames.set(symbol, { name, exporter, key: `${exporter} ${name}`, entry });
    }
  }

  const containers: Containment["containers"] = new Map();
  for (const symbol of keepName)
    containers.set(symbol, { container: symbol.parent ?? namespaceFor(symbol), name: symbol.name });
  const present = new Set([...symbols.keys(), ...keepName.flatMap(({ parent }) => parent ?? [])]);
  for (const symbol of present) {
    const { parent } = symbol;
    if (parent === undefined) continue;
    // An exported member moves to the top level if consumers cannot reach its namespace as a whole.
    const isParentReached = (symbols.get(parent)?.meanings ?? 0) & (Meaning.Value | Meaning.Namespace);
    if (publicNames.has(symbol) && !isParentReached) continue;
    containers.set(symbol, { container: parent, name: symbol.name });
    present.add(parent);
  }

  // Breadth-first, so a member of `export * as ns` moves into the namespace that is nearest to an entry.
  for (const [container, outer] of publicNames) {
    const { key } = outer;
    const exporter = outer.name === "default" || outer.name === EXPORT_EQUALS ? outer.exporter : outer.name;
    for (const [symbol, [name, binding]] of primaryExports(symbols.get(container)!.members)) {
      if (publicNames.has(symbol) || !symbols.has(symbol)) continue;
      publicNames.set(symbol, { name, exporter, key: `${key}.${name}` });
      const isInside = (one: ApiSymbol | undefined): boolean =>
        one !== undefined && (one === symbol || isInside(containers.get(one)?.container));
      if (containers.has(symbol) || !canExportInline(symbol, name, binding) || isInside(container)) continue;
      containers.set(symbol, { container, name });
    }
  }

  // A declaration that is reached only as a member of one non-exported namespace moves into it, under that name.
  const named = new Set<ApiSymbol>();
  for (const { parts } of symbols.values()) {
    for (const { references } of parts)
      for (const { target } of references) if ("symbol" in target) named.add(target.symbol);
  }
  const memberships = new Map<ApiSymbol, { container: ApiSymbol; name: string; binding: ExportBinding }[]>();
  for (const [container, { members }] of symbols) {
    for (const [symbol, [name, binding]] of primaryExports(members)) {
      if (!publicNames.has(symbol) && !containers.has(symbol) && !symbol.namespace && symbols.has(symbol)) {
        append(memberships, symbol, { container, name, binding });
      }
    }
  }
  for (const [symbol, [membership, other]] of memberships) {
    const { container, name, binding } = membership!;
    if (!other && !named.has(symbol) && !container.namespace?.foreignNames && canExportInline(symbol, name, binding))
      containers.set(symbol, { container, name });
  }

  function rootOf(symbol: ApiSymbol): ApiSymbol {
    let root = symbol;
    for (let outer = containers.get(root); outer; outer = containers.get(root)) root = outer.container;
    return root;
  }
  return { containers, publicNames, rootOf };
}

/** The name that one would give to an import of the whole module: `myTool` for `./tools/my-tool.js`. */
export function nameAfterModule(specifier: string): string {
  return camelCase(stemOf(specifier).split(/[/:]/).at(-1)!);
}

/** The name of a declaration that consumers know as `name`. A subpath lends its own to an export that has none. */
export function localNameFor(name: string, entry: Entry | undefined): string {
  if (name !== "default" && name !== EXPORT_EQUALS) return name;
  if (name === EXPORT_EQUALS && entry?.umdName !== undefined) return entry.umdName;
  return (entry && nameAfterModule(entry.subpath)) || (name === "default" ? "_default" : "_exports");
}
