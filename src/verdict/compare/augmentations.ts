/** What consumers of an entry lose because only an augmentation that the entry does not load still declares it. */
import { type ApiSymbol, type DeclarationPart, type Entry, symbolOf } from "../../model/api.js";
import type { Member } from "../../model/nodes.js";
import { mapPair } from "../../util/collections.js";
import { printKey } from "../../write/print/types.js";
import { type ExportPair, variantFor } from "../match/exports.js";
import { type ComparisonContext, type Cursor, stepInto } from "./cursor.js";
import { createFinding, type Finding } from "./finding.js";
import { underTags } from "./tags.js";

const detail = "only an augmentation in another entry still declares it";

function membersIn(parts: DeclarationPart[]): Member[] {
  return parts.flatMap(({ declaration }) => ("extends" in declaration ? declaration.members : []));
}

/** `all` if the new entry sees no part of the declaration, and otherwise the members that it no longer sees. */
export function lostToAugmentations(
  oldSymbol: ApiSymbol,
  entries: readonly [Entry, Entry],
  { declarations, match, style }: ComparisonContext,
): "all" | Member[] {
  const newSymbol = match.current(oldSymbol);
  const seenBy = ({ ambientBlocks }: Entry, symbol: ApiSymbol): DeclarationPart[] =>
    declarations.partsOf(symbol).filter(({ addedBy }) => !addedBy || ambientBlocks.includes(addedBy));
  const [oldParts, newParts] = [seenBy(entries[0], oldSymbol), seenBy(entries[1], newSymbol)];
  const allParts = declarations.partsOf(newSymbol);
  if (newParts.length === allParts.length || oldParts.length === 0) return [];
  if (newParts.length === 0) return "all";
  const [seen, declared] = mapPair(
    [newParts, allParts],
    (parts) => new Set(membersIn(parts).map((one) => printKey(one, style))),
  );
  return membersIn(oldParts).filter((one) => declared.has(printKey(one, style)) && !seen.has(printKey(one, style)));
}

export function movedToAugmentation(
  { entry, old: oldBinding, new: newBinding }: ExportPair,
  cursor: Cursor,
): Finding[] {
  const { declarations, style } = cursor.context;
  const [oldSymbol, newSymbol] = mapPair([oldBinding, newBinding], (binding) => binding && symbolOf(binding.target));
  if (!oldSymbol || !newSymbol?.parts.some(({ addedBy }) => addedBy)) return [];
  // What this entry's own augmentation added is reported with the entry.
  const entries = mapPair([declarations.oldEntries, declarations.newEntries], (all) =>
    variantFor(
      all.filter(({ subpath }) => subpath === entry.subpath),
      entry.conditions,
    )!,
  );
  if (declarations.augmentedBy(entries[0]).includes(oldSymbol)) return [];
  const lost = lostToAugmentations(oldSymbol, entries, cursor.context);
  if (lost === "all") return [createFinding("export-removed", cursor, { detail })];
  return lost.map((member) => {
    const name = printKey(member, style);
    const inner = stepInto({ ...cursor, owner: oldSymbol }, { kind: "member", name, members: [member] }, `.${name}`);
    return createFinding("member-removed", underTags(inner, member.tags), { detail });
  });
}
