/**
 * Decides which golden holds each top-level declaration and each ambient block. Each is written once, and the other
 * goldens import it, so that a class stays one class across entries.
 *
 * Importing a file also loads its ambient blocks (`declare global` and `declare module`). A declaration may therefore
 * only stand in a file whose blocks are loaded anyway by every entry that reaches the declaration. Otherwise an entry
 * would gain globals that it does not have in the package. Within that rule:
 *
 * 1. An ambient block goes to the first entry that can hold it.
 * 2. An exported declaration goes to the first entry that exports it, and from which the others can import it.
 * 3. A non-exported declaration goes to the file of its users, if they are all in one.
 * 4. What is left goes to a support file, such as `_shared.d.ts`. Each set of loaded blocks has its own.
 *
 * For example, "." exports `Client`, and "./extra" exports `Client` and `Plugin`. Both classes use the non-exported
 * `Options`, and only `Plugin` uses `State`:
 *
 *     index.d.ts    Client
 *     extra.d.ts    Plugin, State, and a re-export of Client
 *     _shared.d.ts  Options
 *
 * If "." alone also had a `declare global` block, importing from `index.d.ts` would give "./extra" that global. So
 * `Client` would move to `extra.d.ts`, and `Options` would follow, as both its users are then in that file.
 *
 * A bundle is stricter, since consumers compile it: an entry loads no declaration that it does not reach. So two
 * declarations share a file only if the same entries reach them.
 */
import {
  type ExportBinding,
  type AmbientBlock,
  type ApiSymbol,
  symbolOf,
  type Entry,
  EXPORT_EQUALS,
  membersOf,
  type DeclarationPart,
  type Target,
} from "../model/api.js";
import { isKeptTag } from "../model/nodes.js";
import { append, closure, getOrCreate, groupBy, memoize } from "../util/collections.js";
import { type BundleLayout, possibleImporters } from "./bundle-files.js";
import { canExportInline, type Containment, primaryExports } from "./containment.js";
import { type Reach, targetsOf } from "../model/reach.js";

/** One output file. */
export interface OutputFile {
  /** Absent for a support file. */
  entry: Entry | undefined;
  isScript: boolean;
  /** The ambient blocks that are loaded by importing this file. */
  loadedAmbients: AmbientBlock[];
  /** For a support file of a bundle, the entries that load it. */
  readers?: Entry[];
  /** The top-level declarations that it holds. */
  roots: ApiSymbol[];
  ambientBlocks: AmbientBlock[];
}

export interface FileAssignment {
  outputs: OutputFile[];
  outputFileOf: Map<ApiSymbol | AmbientBlock, OutputFile>;
  /** The parts that an augmentation adds for some entries only. They stay in an augmentation, and are not merged. */
  optionalParts: Map<DeclarationPart, ApiSymbol>;
}

type Item = ApiSymbol | AmbientBlock;
type User = OutputFile | "several";
type Edges = Map<Item, Set<ApiSymbol>>;

/** The top-level declarations that each item names. A part that `isApart` counts for the block that adds it. */
function edgesOf(reach: Reach, { rootOf }: Containment, isApart: (part: DeclarationPart) => boolean): Edges {
  const edges: Edges = new Map();
  const link = (from: Item, target: Target): void => {
    if (target.kind !== "symbol" || !reach.symbols.has(target.symbol)) return;
    getOrCreate(edges, from, () => new Set()).add(rootOf(target.symbol));
  };
  const scopes = new Map(
    reach.ambientBlocks.flatMap((ambientBlock) =>
      "scope" in ambientBlock ? [[ambientBlock.scope, ambientBlock]] : [],
    ),
  );
  for (const [symbol, reached] of reach.symbols) {
    const root = rootOf(symbol);
    const parts = reached.parts.filter((part) => !isApart(part));
    for (const target of targetsOf(symbol, { ...reached, parts })) {
      if (target.kind !== "symbol" || rootOf(target.symbol) !== root) link(scopes.get(root) ?? root, target);
    }
    for (const { addedBy, references } of reached.parts.filter(isApart)) {
      link(addedBy!, { kind: "symbol", symbol, path: [] });
      for (const { target } of references) link(addedBy!, target);
    }
  }
  return edges;
}

/** Spreads values along the edges until nothing changes. */
function propagate<V>(
  values: Map<Item, V>,
  edges: Edges,
  join: (to: ApiSymbol, known: V | undefined, from: V) => V,
): void {
  const queue = new Set(values.keys());
  for (const item of queue) {
    queue.delete(item);
    for (const next of edges.get(item) ?? []) {
      const joined = join(next, values.get(next), values.get(item)!);
      if (joined === values.get(next)) continue;
      values.set(next, joined);
      queue.add(next);
    }
  }
}

/**
 * Finds the groups of entries that reach each item, as one bit per group. The entries of a group load the same blocks.
 */
function reachingEntryGroups(
  entryGroups: Entry[][],
  reach: Reach,
  containment: Containment,
  edges: Edges,
): Map<Item, bigint> {
  const bits = new Map<Item, bigint>();
  entryGroups.forEach((entries, index) => {
    const add = (item: Item): unknown => bits.set(item, (bits.get(item) ?? 0n) | (1n << BigInt(index)));
    for (const entry of entries) {
      entry.ambientBlocks.forEach(add);
      exportedRoots(entry, reach, containment).forEach(add);
    }
  });
  propagate(bits, edges, (_, known = 0n, from) => known | from);
  return bits;
}

function exportedRoots(entry: Entry, reach: Reach, { rootOf }: Containment): ApiSymbol[] {
  return [...reach.exports.get(entry)!.values()].flatMap(({ target }) =>
    target.kind === "symbol" && reach.symbols.has(target.symbol) ? [rootOf(target.symbol)] : [],
  );
}

/**
 * Whether a block can stand in a script. A script cannot import, so its globals may name nothing but other globals.
 * With `isSolo` the file becomes a module to import the package that declares such a global. A golden stays a script.
 */
function canStandInScript(ambientBlock: AmbientBlock, reach: Reach, isSolo: boolean): boolean {
  if (ambientBlock.kind !== "global") return ambientBlock.kind === "ambient-module";
  let namesOnlyGlobals = true;
  closure([ambientBlock.scope], (symbol) =>
    targetsOf(symbol, reach.symbols.get(symbol)!).flatMap((target) => {
      if (target.kind === "symbol" && target.symbol.parent === symbol) return [target.symbol];
      namesOnlyGlobals &&= target.kind === "global" && !(isSolo && target.loadedBy);
      return [];
    }),
  );
  return namesOnlyGlobals;
}

/** An earlier entry wins where several could hold an item. With `isSolo`, the one entry holds everything. */
export function assignFiles(
  entries: readonly Entry[],
  reach: Reach,
  containment: Containment,
  { isSolo, bundle }: { isSolo: boolean; bundle?: Pick<BundleLayout, "isEsModule"> },
): FileAssignment {
  const ambientBlockIds = new Map(reach.ambientBlocks.map((ambientBlock, index) => [ambientBlock, index]));
  const keyOf = (ambientBlocks: AmbientBlock[]): string =>
    ambientBlocks.map((ambientBlock) => ambientBlockIds.get(ambientBlock)).join();
  const entryGroups = bundle
    ? entries.map((entry) => [entry])
    : [...groupBy(entries, ({ ambientBlocks }) => keyOf(ambientBlocks)).values()];

  const optionalParts = findOptionalParts(entryGroups, reach, containment);
  const augmenting = new Set([...optionalParts.keys()].map(({ addedBy }) => addedBy));
  const ambientBlocks = reach.ambientBlocks.filter(
    (ambientBlock) => ambientBlock.kind !== "own-augmentation" || augmenting.has(ambientBlock),
  );
  const edges = edgesOf(reach, containment, (part) => optionalParts.has(part));
  const bits = reachingEntryGroups(entryGroups, reach, containment, edges);

  const loadedAmbientLists = new Map<string, AmbientBlock[]>();
  // The blocks that all of these groups load. Items that may share a file get the same array, to compare with `===`.
  const loadedAmbientsOf = memoize((groupBits: bigint): AmbientBlock[] => {
    const common = ambientBlocks.filter((ambientBlock) => (bits.get(ambientBlock)! & groupBits) === groupBits);
    return bundle ? common : getOrCreate(loadedAmbientLists, keyOf(common), () => common);
  });
  const loadedAmbientsOfItem = (item: Item): AmbientBlock[] => loadedAmbientsOf(bits.get(item) ?? 0n);

  const itemsOf = (entry: Entry): Item[] => [...entry.ambientBlocks, ...exportedRoots(entry, reach, containment)];
  const importers =
    bundle && possibleImporters(entries, reach, bundle, (entry) => itemsOf(entry).map((item) => bits.get(item)!));
  const outputs = new Map<Entry, OutputFile>();
  entryGroups.forEach((entryGroup, index) => {
    const loadedAmbients = loadedAmbientsOf(importers?.[index] ?? 1n << BigInt(index));
    for (const entry of entryGroup) {
      const canBeScript =
        !isSolo || loadedAmbients.every((ambientBlock) => canStandInScript(ambientBlock, reach, isSolo));
      const isScript = entry.isScript && canBeScript && entry.directives.every(({ kind }) => kind !== "import");
      outputs.set(entry, { entry, isScript, loadedAmbients, roots: [], ambientBlocks: [] });
    }
  });
  const supports: OutputFile[] = [];
  const supportFor = (item: Item, isScript: boolean = false): OutputFile => {
    const loadedAmbients = loadedAmbientsOfItem(item);
    const known = supports.find((output) => output.loadedAmbients === loadedAmbients && output.isScript === isScript);
    if (known) return known;
    const readers = bundle && entries.filter((_, index) => (bits.get(item)! >> BigInt(index)) & 1n);
    supports.push({ entry: undefined, isScript, loadedAmbients, readers, roots: [], ambientBlocks: [] });
    return supports.at(-1)!;
  };

  const outputFileOf = new Map<Item, OutputFile>();
  const entryOutputs = entries.map((entry) => outputs.get(entry)!);
  const canHost = (output: OutputFile, ambientBlock: AmbientBlock): boolean => {
    if (ambientBlock.kind === "ambient-module") return output.isScript || isSolo;
    return !output.isScript || output.loadedAmbients.every((other) => canStandInScript(other, reach, isSolo));
  };
  for (const ambientBlock of ambientBlocks) {
    const host = entryOutputs.find(
      (output) => output.loadedAmbients === loadedAmbientsOfItem(ambientBlock) && canHost(output, ambientBlock),
    );
    outputFileOf.set(ambientBlock, host ?? supportFor(ambientBlock, ambientBlock.kind === "ambient-module"));
  }
  const canOwn = ownershipTest(optionalParts, containment, loadedAmbientsOfItem);
  claimExports(entryOutputs, reach, containment, outputFileOf, canOwn, supportFor);

  // What is left is not exported. It goes to the file of its users, or to a support file if they are in several.
  const fixed = new Set(outputFileOf.keys());
  const users = new Map<Item, User>(outputFileOf);
  const addUser = (to: ApiSymbol, known: User | undefined, user: User): User =>
    fixed.has(to) ? known! : !known || known === user ? user : "several";
  for (const output of entryOutputs) {
    for (const root of exportedRoots(output.entry!, reach, containment))
      users.set(root, addUser(root, users.get(root), output));
  }
  propagate(users, edges, addUser);
  for (const [item, user] of users) outputFileOf.set(item, user === "several" ? supportFor(item) : user);

  for (const [item, output] of outputFileOf) {
    if ("kind" in item) output.ambientBlocks.push(item);
    else output.roots.push(item);
  }
  return { outputs: [...entryOutputs, ...supports], outputFileOf, optionalParts };
}

/** The parts that cannot be merged into their declaration, because some entry reaches it without their augmentation. */
function findOptionalParts(
  entryGroups: Entry[][],
  reach: Reach,
  containment: Containment,
): Map<DeclarationPart, ApiSymbol> {
  const optional = new Map<DeclarationPart, ApiSymbol>();
  if (entryGroups.length < 2 || !reach.ambientBlocks.some(({ kind }) => kind === "own-augmentation")) return optional;
  const edges = edgesOf(reach, containment, ({ addedBy }) => addedBy !== undefined);
  const bits = reachingEntryGroups(entryGroups, reach, containment, edges);
  for (const [symbol, { parts }] of reach.symbols) {
    const groupBits = bits.get(containment.rootOf(symbol)) ?? 0n;
    for (const part of parts) if (part.addedBy && groupBits & ~bits.get(part.addedBy)!) optional.set(part, symbol);
  }
  return optional;
}

type CanOwn = (output: OutputFile, symbol: ApiSymbol, name: string, binding: ExportBinding) => boolean;

/**
 * Returns a test of whether an entry's golden may hold a declaration. It must load exactly the blocks that all entries
 * reaching the declaration load. An augmentation has to name its target, so an augmented declaration must also be
 * exported where it is declared.
 */
function ownershipTest(
  optionalParts: Map<DeclarationPart, ApiSymbol>,
  { rootOf }: Containment,
  loadedAmbientsOf: (item: Item) => AmbientBlock[],
): CanOwn {
  const augmented = new Set(optionalParts.values());
  const augmentedRoots = new Set(Array.from(augmented, rootOf));
  return (output, symbol, name, binding) => {
    if (output.loadedAmbients !== loadedAmbientsOf(symbol)) return false;
    if (name === EXPORT_EQUALS) return !augmented.has(symbol);
    return !augmentedRoots.has(symbol) || canExportInline(symbol, name, binding);
  };
}

/** Assigns each exported declaration to the first entry that may hold it, or else to a support file. */
function claimExports(
  outputs: OutputFile[],
  reach: Reach,
  containment: Containment,
  outputFileOf: Map<Item, OutputFile>,
  canOwn: CanOwn,
  supportFor: (item: Item) => OutputFile,
): void {
  const claims = new Map<ApiSymbol, { output: OutputFile; name: string; binding: ExportBinding }[]>();
  const exportsByRoot = new Map<ApiSymbol, ExportBinding[]>();
  const note = (binding: ExportBinding, holder?: ApiSymbol): void => {
    const root = binding.target.kind === "symbol" ? containment.rootOf(binding.target.symbol) : undefined;
    if (root && root !== holder) append(exportsByRoot, root, binding);
  };
  for (const output of outputs) {
    const exports = reach.exports.get(output.entry!)!;
    for (const binding of exports.values()) note(binding);
    for (const [symbol, [name, binding]] of primaryExports(exports)) {
      if (reach.symbols.has(symbol) && !containment.containers.has(symbol))
        append(claims, symbol, { output, name, binding });
    }
  }
  for (const [symbol, { members }] of reach.symbols) {
    for (const binding of members.values()) note(binding, containment.rootOf(symbol));
  }
  for (const [symbol, claimants] of claims) {
    const owner = claimants.find(
      ({ output, name, binding }) =>
        canOwn(output, symbol, name, binding) &&
        (outputs.length === 1 ||
          (isImportable(output, name) && canBeReExportedAs(binding, exportsByRoot.get(symbol)!))),
    );
    outputFileOf.set(symbol, owner?.output ?? supportFor(symbol));
  }
}

/**
 * Whether other goldens can import this export. Beside `export =`, an import finds no value, and finds a type only
 * through what is assigned, which may be circular.
 */
function isImportable({ entry }: OutputFile, name: string): boolean {
  return name === EXPORT_EQUALS || !membersOf(entry!.symbol).has(EXPORT_EQUALS);
}

/**
 * Whether the other exports of a declaration can be re-exports of this one. A re-export inherits `type` and the tags,
 * so this one must have none that they lack.
 */
function canBeReExportedAs(owner: ExportBinding, others: ExportBinding[]): boolean {
  const tags = owner.tags.filter(isKeptTag);
  if (!owner.isTypeOnly && tags.length === 0) return true;
  return others.every((other) => {
    const isWhole = symbolOf(other.target) === symbolOf(owner.target);
    // A member is re-exported through `import a = b.c`, which cannot pass a type-only export.
    const losesValue = owner.isTypeOnly && !(other.isTypeOnly && isWhole);
    return !losesValue && (!isWhole || tags.every((tag) => other.tags.includes(tag)));
  });
}
