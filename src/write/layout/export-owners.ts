/** Decides which entry's file holds an exported declaration. The other entries re-export it from there. */
import {
  type ExportBinding,
  type AmbientBlock,
  type ApiSymbol,
  symbolOf,
  EXPORT_EQUALS,
  membersOf,
  type DeclarationPart,
} from "../../model/api.js";
import { isKeptTag } from "../../model/nodes.js";
import type { Reach } from "../../model/reach.js";
import { append } from "../../util/collections.js";
import { canExportInline, type Containment, primaryExports } from "./containment.js";
import type { OutputFile } from "./file-assignment.js";
import type { Item } from "./item-graph.js";

type CanOwn = (output: OutputFile, symbol: ApiSymbol, name: string, binding: ExportBinding) => boolean;

/**
 * Returns a test of whether an entry's golden may hold a declaration. It must load exactly the blocks that all entries
 * reaching the declaration load. An augmentation has to name its target, so an augmented declaration must also be
 * exported where it is declared.
 */
export function ownershipTest(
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
export function claimExports(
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
