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
import type { AmbientBlock, ApiSymbol, Entry, DeclarationPart } from "../../model/api.js";
import { type Reach, targetsOf } from "../../model/reach.js";
import { closure, getOrCreate, groupBy, memoize } from "../../util/collections.js";
import { type BundleLayout, mayNeedName, possibleImporters } from "./bundle-files.js";
import type { Containment } from "./containment.js";
import { claimExports, ownershipTest } from "./export-owners.js";
import { edgesOf, exportedRoots, findOptionalParts, type Item, propagate, reachingEntryGroups } from "./item-graph.js";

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

/** The file whose declarations name an item. */
type User = OutputFile | "several";
/**
 * Whether a block can stand in a script. A script cannot import, so its globals may name nothing but other globals.
 * If another package declares one of those, a single file must become a module to import it. A golden stays a script.
 */
function canStandInScript(ambientBlock: AmbientBlock, reach: Reach, isSingleFile: boolean): boolean {
  if (ambientBlock.kind !== "global") return ambientBlock.kind === "ambient-module";
  let namesOnlyGlobals = true;
  closure([ambientBlock.scope], (symbol) =>
    targetsOf(symbol, reach.symbols.get(symbol)!).flatMap((target) => {
      if (target.kind === "symbol" && target.symbol.parent === symbol) return [target.symbol];
      namesOnlyGlobals &&= target.kind === "global" && !(isSingleFile && target.loadedBy);
      return [];
    }),
  );
  return namesOnlyGlobals;
}

/** An earlier entry wins where several could hold an item. With `isSingleFile`, the one entry holds everything. */
export function assignFiles(
  entries: readonly Entry[],
  reach: Reach,
  containment: Containment,
  { isSingleFile, bundle }: { isSingleFile: boolean; bundle?: Omit<BundleLayout, "pathOf"> },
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
        !isSingleFile || loadedAmbients.every((ambientBlock) => canStandInScript(ambientBlock, reach, isSingleFile));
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
    if (ambientBlock.kind === "ambient-module") return output.isScript || isSingleFile;
    return !output.isScript || output.loadedAmbients.every((other) => canStandInScript(other, reach, isSingleFile));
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
  // A support file exports what it holds, so there a consumer that emits declarations can name a type.
  const mustBeNamed = (symbol: ApiSymbol, user: User): boolean =>
    user !== "several" && Boolean(user.entry && bundle?.hasOpenFolder?.(user.entry)) && mayNeedName(symbol);
  const addUser = (to: ApiSymbol, known: User | undefined, user: User): User =>
    fixed.has(to) ? known! : (!known || known === user) && !mustBeNamed(to, user) ? user : "several";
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
