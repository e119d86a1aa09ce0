/** Turns `rewritten` into `respelled` where the two versions are proved to mean the same. */
import type { ApiSymbol } from "../model/api.js";
import { firstMeetings } from "../util/collections.js";
import type { ComparisonContext } from "./compare/cursor.js";
import { createFinding } from "./compare/finding.js";
import { areSameDeclarations, areSameMembers } from "./compare/same-meaning.js";
import type { EntryFinding } from "./judge.js";
import { type ExportPair, symbolsOf } from "./match/exports.js";
import { startAtExport } from "./tasks.js";

function withProof(finding: EntryFinding): EntryFinding {
  const { spellings, cursor } = finding;
  if (!spellings) return finding;
  const isSame =
    "members" in spellings
      ? areSameMembers(spellings.members, cursor)
      : areSameDeclarations(spellings.declarations, cursor);
  return isSame ? { ...finding, rule: "respelled", exception: undefined } : finding;
}

/** The comparison can pass over a change without any finding, as in an alias that it has written out. */
function unprovedExports(context: ComparisonContext, exports: readonly ExportPair[]): EntryFinding[] {
  const isFirst = firstMeetings<ApiSymbol, ApiSymbol>();
  const tasks = exports.flatMap((pair) => {
    const declarations = symbolsOf(pair);
    if (!declarations || !context.fingerprints.isAffected(declarations[0]) || !isFirst(...declarations)) return [];
    const cursor = { ...startAtExport(context, pair), owner: declarations[0] };
    const finding = { ...createFinding("rewritten", cursor, { spellings: { declarations } }), entry: pair.entry };
    return () => withProof(finding);
  });
  return context.assignability.runUntilAnswered(tasks).filter(({ rule }) => rule === "rewritten");
}

/** Findings that are all `respelled` say that the whole API is the same, so every changed export then needs a proof. */
export function withProvedSpellings(
  context: ComparisonContext,
  exports: readonly ExportPair[],
  findings: EntryFinding[],
): EntryFinding[] {
  const settled = context.assignability.runUntilAnswered(findings.map((finding) => () => withProof(finding)));
  return settled.every(({ rule }) => rule === "respelled")
    ? [...settled, ...unprovedExports(context, exports)]
    : settled;
}
