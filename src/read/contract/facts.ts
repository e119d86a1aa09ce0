/** From a contract to the lines that goldens record, and back. Each kind of fact has a file of its own. */
import { compareEntries, type EntryId } from "../../model/api.js";
import type { Contract } from "../../model/contract.js";
import { type Fact, parseFacts } from "../../project/golden/header.js";
import type { Golden } from "../../project/golden/store.js";
import { parseDeepImportFacts, printDeepImportFacts } from "./deep-imports.js";
import { parseDependencyFacts, printDependencyFacts } from "./dependencies.js";
import { parseManifestFacts, printManifestFacts } from "./manifest.js";
import { withMissingRanges } from "./peers.js";
import { parseResolutions, printResolutionFacts, withMissingResolutions } from "./resolution/facts.js";

/** The entry whose golden holds the facts of the whole package. */
export function mainEntryOf<T extends EntryId>(entries: readonly T[]): T | undefined {
  return entries.toSorted(compareEntries)[0];
}

/** The lines under the header of one entry's golden. */
export function printFacts(contract: Contract, entry: EntryId, main: EntryId): Fact[] {
  const packageFacts = (): Fact[] => [
    ...printDeepImportFacts(contract),
    ...printDependencyFacts(contract),
    ...printManifestFacts(contract),
  ];
  return [...printResolutionFacts(contract, entry), ...(entry === main ? packageFacts() : [])];
}

/** What stored goldens record. */
export function parseContract(goldens: readonly Golden[]): Contract {
  const entries = goldens.flatMap(({ entry, format, text }) =>
    entry ? [{ ...entry, facts: format > 1 ? parseFacts(text) : undefined }] : [],
  );
  const packageFacts = mainEntryOf(entries)?.facts;
  return {
    ...parseResolutions(entries),
    ...(packageFacts && parseDeepImportFacts(packageFacts)),
    ...(packageFacts && parseManifestFacts(packageFacts)),
    ...(packageFacts && parseDependencyFacts(packageFacts)),
  };
}

/** Takes the facts that `contract` does not know from `other`, so that they do not count as a difference. */
export function withMissingFacts(contract: Contract, other: Contract): Contract {
  return { ...other, ...contract, ...withMissingResolutions(contract, other), ...withMissingRanges(contract, other) };
}
