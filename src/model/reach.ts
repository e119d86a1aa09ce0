/** What consumers can reach, and in which meaning: naming a type does not reach the constant of the same name. */
import { ApiGuardError } from "../errors.js";
import { compareText } from "../util/collections.js";
import {
  type ExportBinding,
  type AmbientBlock,
  type ApiSymbol,
  symbolOf,
  Meaning,
  type Meanings,
  meaningsOfDeclaration,
  membersOf,
  type Module,
  type DeclarationPart,
  type Target,
} from "./api.js";

export interface Reached {
  /** Includes `Meaning.Namespace` only when the symbol is exported as a whole. */
  meanings: Meanings;
  parts: DeclarationPart[];
  members: Map<string, ExportBinding>;
}

export interface Reach {
  symbols: Map<ApiSymbol, Reached>;
  exports: Map<Module, Map<string, ExportBinding>>;
  ambientBlocks: AmbientBlock[];
}

/** Whether an export exists. A name that only an augmentation declares needs that augmentation to be loaded. */
export function exists({ target }: ExportBinding, isLoaded: (ambientBlock: AmbientBlock) => boolean): boolean {
  const symbol = symbolOf(target);
  if (symbol === undefined || symbol.namespace || symbol.parts.length === 0) return true;
  return symbol.parts.some(({ addedBy }) => addedBy === undefined || isLoaded(addedBy));
}

function isValue({ target, isTypeOnly }: ExportBinding): boolean {
  const symbol = symbolOf(target);
  return !isTypeOnly && (symbol === undefined || symbol.alias !== undefined || (symbol.meanings & Meaning.Value) !== 0);
}

/**
 * A namespace's members, with those that `export *` brings. A golden has to list them, as a namespace cannot have a
 * star.
 */
export function allMembersOf(symbol: ApiSymbol): ReadonlyMap<string, ExportBinding> {
  if (!symbol.namespace?.stars.length) return membersOf(symbol);
  const members = new Map(symbol.namespace.members);
  for (const star of symbol.namespace.stars.toSorted((a, b) => compareText(a.module.specifier, b.module.specifier))) {
    const starred = star.members();
    if (starred === undefined) {
      const message = `A namespace re-exports everything from "${star.module.specifier}", which is not installed. Install it.`;
      throw new ApiGuardError("unresolved", message, { file: symbol.namespace.origin.file });
    }
    for (const [name, binding] of starred) if (!members.has(name)) members.set(name, binding);
  }
  return members;
}

function partsIn(symbol: ApiSymbol, meanings: Meanings, loaded: Set<AmbientBlock>): DeclarationPart[] {
  const hasClass = symbol.parts.some(({ declaration }) => declaration.kind === "class");
  const wanted = hasClass ? Meaning.All : meanings;
  return symbol.parts.filter(
    ({ declaration, addedBy }) => meaningsOfDeclaration(declaration) & wanted && (!addedBy || loaded.has(addedBy)),
  );
}

/** Finds all that the modules reach. `ownGoldens` are modules that have a golden of their own, and are not entered. */
export function reach(modules: readonly Module[], ownGoldens: ReadonlySet<ApiSymbol> = new Set()): Reach {
  const loaded = new Set(modules.flatMap(({ ambientBlocks }) => ambientBlocks));
  const symbols = new Map<ApiSymbol, Reached>();
  const queue: [ApiSymbol, Meanings][] = [];

  function visit(target: Target, meanings: Meanings): void {
    if (target.kind !== "symbol" || ownGoldens.has(target.symbol)) return;
    const known = symbols.get(target.symbol);
    if (known && (known.meanings & meanings) === meanings) return;
    const reached = known ?? { meanings: 0, parts: [], members: new Map() };
    reached.meanings |= meanings;
    symbols.set(target.symbol, reached);
    queue.push([target.symbol, meanings]);
  }

  // What one entry's augmentation adds to another entry counts as an export of that other one.
  const isLoaded = (ambientBlock: AmbientBlock): boolean => loaded.has(ambientBlock);
  const exports = new Map<Module, Map<string, ExportBinding>>();
  for (const module of modules) {
    const bindings = new Map([...membersOf(module.symbol)].filter(([, binding]) => exists(binding, isLoaded)));
    exports.set(module, bindings);
    for (const { target } of bindings.values()) visit(target, Meaning.All);
  }
  for (const ambientBlock of loaded) {
    if ("scope" in ambientBlock) visit({ kind: "symbol", symbol: ambientBlock.scope, path: [] }, Meaning.All);
  }

  for (const [symbol, meanings] of queue) {
    const reached = symbols.get(symbol)!;
    reached.parts = partsIn(symbol, reached.meanings, loaded);
    for (const { references } of reached.parts) for (const { target, meaning } of references) visit(target, meaning);
    if (symbol.alias) visit(symbol.alias, Meaning.All);
    if (meanings === Meaning.Type) continue;
    for (const [name, binding] of allMembersOf(symbol)) {
      if (!exists(binding, isLoaded) || (meanings !== Meaning.All && !isValue(binding))) continue;
      reached.members.set(name, binding);
      visit(binding.target, meanings);
    }
  }
  return { symbols, exports, ambientBlocks: [...loaded] };
}

/** Every target that a reached symbol names. */
export function targetsOf(symbol: ApiSymbol, { parts, members }: Reached): Target[] {
  const targets: Target[] = symbol.alias ? [symbol.alias] : [];
  for (const { references } of parts) for (const { target } of references) targets.push(target);
  for (const { target } of members.values()) targets.push(target);
  return targets;
}
