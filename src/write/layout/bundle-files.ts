/** What limits the files of a bundle, and not goldens: their module formats, and the paths that package.json promises. */
import path from "node:path";
import { type ApiSymbol, type DeclarationPart, type Entry, Meaning } from "../../model/api.js";
import type { Reach } from "../../model/reach.js";
import { formatLetterOf, sharedFileName } from "../../util/extensions.js";
import { shortHash } from "../../util/text.js";
import type { OutputFile } from "./file-assignment.js";

export interface BundleLayout {
  pathOf(entry: Entry): string;
  isEsModule(entry: Entry): boolean;
  /** Whether consumers can import a shared file that stands beside the entry. */
  hasOpenFolder?(entry: Entry): boolean;
}

/** Whether a consumer's own declarations may have to name it. The compiler writes out the type of a plain value. */
export function mayNeedName({ meanings, parts }: ApiSymbol): boolean {
  const isUniqueSymbol = ({ declaration }: DeclarationPart): boolean =>
    declaration.kind === "variable" &&
    declaration.type?.kind === "keyword" &&
    declaration.type.text === "unique symbol";
  return (meanings & (Meaning.Type | Meaning.Namespace)) !== 0 || parts.some(isUniqueSymbol);
}

/** What importing the entry's own file brings or demands, apart from the declarations that it reaches. */
function demandsOf(entry: Entry, reach: Reach, { isEsModule }: Pick<BundleLayout, "isEsModule">): unknown[] {
  const reExported = Array.from(reach.exports.get(entry)!.values(), ({ target }) => {
    if (target.kind === "external") return target.module;
    return target.kind === "symbol" && !reach.symbols.has(target.symbol) ? target.symbol : undefined;
  });
  return [
    isEsModule(entry),
    ...(entry.umdName === undefined ? [] : [`umd ${entry.umdName}`]),
    ...entry.directives.map((directive) => JSON.stringify(directive)),
    ...(entry.symbol.namespace?.stars ?? []).map(({ module }) => module),
    ...reExported.filter((one) => one !== undefined),
  ];
}

/**
 * For each entry, the entries that may import from its file, as one bit each. They have its format, and load all that
 * it loads anyway. `readersOfItems` gives the bits of each declaration and ambient block that the entry has.
 */
export function possibleImporters(
  entries: readonly Entry[],
  reach: Reach,
  layout: Pick<BundleLayout, "isEsModule">,
  readersOfItems: (entry: Entry) => bigint[],
): bigint[] {
  const demands = entries.map((entry) => demandsOf(entry, reach, layout));
  const having = new Map<unknown, bigint>();
  demands.forEach((own, index) => {
    for (const demand of own) having.set(demand, (having.get(demand) ?? 0n) | (1n << BigInt(index)));
  });
  return entries.map((entry, index) =>
    [...demands[index]!.map((demand) => having.get(demand)!), ...readersOfItems(entry)].reduce((a, b) => a & b),
  );
}

/** An ES module can import CommonJS, and not the other way round. So a file that both load is CommonJS. */
export function hostOf({ entry, readers }: OutputFile, layout: BundleLayout): Entry {
  return entry ?? readers!.find((one) => !layout.isEsModule(one)) ?? readers![0]!;
}

/** A support file stands beside one of its entries, so that it has that entry's format and is published with it. */
export function nameBundleFiles(outputs: readonly OutputFile[], layout: BundleLayout): Map<OutputFile, string> {
  return new Map(
    outputs.map((output) => {
      const beside = layout.pathOf(hostOf(output, layout));
      if (output.entry) return [output, beside];
      const id = JSON.stringify([output.isScript, output.readers!.map((entry) => layout.pathOf(entry))]);
      return [output, path.posix.join(beside, "..", sharedFileName(shortHash(id, 12), formatLetterOf(beside)))];
    }),
  );
}
