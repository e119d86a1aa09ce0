/** The verdict's pipeline: match the two versions, compare the exports, then the changed types that they reach. */
import type { ApiSymbol, Entry } from "../model/api.js";
import { KEPT_TAGS } from "../model/nodes.js";
import { getOrCreate, groupBy } from "../util/collections.js";
import { labelTarget } from "../write/print/render.js";
import { AssignabilityChecker, type ProbeEnvironment } from "./checker/assignability.js";
import { lostLinesFinder, type OldEnvironment } from "./checker/loaded-globals.js";
import type { ComparisonContext } from "./compare/cursor.js";
import { breaks, type Finding, isFinding, type PendingComparison, rareBreakOf } from "./compare/finding.js";
import { withInstantiations } from "./compare/instantiations.js";
import { type Impact, impactOf } from "./impact.js";
import { DeclarationIndex } from "./match/declaration-index.js";
import { EntryRoles } from "./match/entry-roles.js";
import { type ExportPair, matchEntries, matchExports } from "./match/exports.js";
import { Fingerprints } from "./match/fingerprints.js";
import { Match } from "./match/match.js";
import { TypeResolver } from "./members/type-resolver.js";
import { withProvedSpellings } from "./spellings.js";
import { compareNonExported, type ComparisonTask, entryTasks, exportTasks, wholeTypeTasks } from "./tasks.js";
import { type ReleaseFacts, UnlikelyBreaks } from "./unlikely/findings.js";
import { bitsOf } from "./variance/direction.js";
import { Usage } from "./variance/usage.js";

export type EntryFinding = Finding & { entry: Entry; impact?: Impact | undefined; unlikely?: string | undefined };

export interface Judgement {
  findings: EntryFinding[];
  context: ComparisonContext;
  exports: readonly ExportPair[];
  unlikely: UnlikelyBreaks;
}

export function judge(
  oldEntries: readonly Entry[],
  newEntries: readonly Entry[],
  oldProbe: OldEnvironment,
  probe: ProbeEnvironment,
  isStrict: boolean,
  release: ReleaseFacts = {},
): Judgement {
  const declarations = new DeclarationIndex(oldEntries, newEntries);
  const roles = new EntryRoles(declarations);
  const entries = matchEntries(declarations).sort((a, b) => roles.rankOf(a.entry) - roles.rankOf(b.entry));
  const exports = matchExports(declarations, entries);
  const match = new Match(declarations, exports);
  const fingerprints = new Fingerprints(declarations, match);
  const assignability = new AssignabilityChecker(probe, declarations, match, fingerprints);
  const versions = { declarations, match, fingerprints, assignability };
  const context: ComparisonContext = {
    ...versions,
    isStrict,
    roles,
    resolver: new TypeResolver(declarations, match, fingerprints),
    usage: new Usage(versions, exports, isStrict, "old"),
    newUsage: new Usage(versions, exports, isStrict, "new"),
    style: {
      nameOf: ({ target }) => labelTarget(target, (symbol) => symbol.name || match.labelOf(symbol)),
      tags: KEPT_TAGS,
    },
  };
  const lostLinesOf = lostLinesFinder(oldProbe, probe);
  try {
    const findings = runTasks(context, [
      ...entryTasks(context, entries, lostLinesOf),
      ...exportTasks(context, exports),
    ]);
    const unlikely = new UnlikelyBreaks(context, exports, release);
    // An unlikely break must not hide a likely one of the same type.
    const broken = new Set(
      assignability
        .runUntilAnswered(
          findings.map((one) => () => (breaks([one]) && !unlikely.reasonFor(one) && [one.cursor.owner]) || []),
        )
        .flat(),
    );
    findings.push(...runTasks(context, wholeTypeTasks(context, exports, broken)));
    const callers = context.usage.ofCallers();
    const settled = withProvedSpellings(context, exports, withInstantiations(findings, assignability));
    const judged = assignability.runUntilAnswered(
      settled.map((finding) => () => ({
        ...finding,
        // A rare break depends on more than its rule knows, so only a witness makes it certain.
        isCertain: finding.isCertain && !(isStrict && rareBreakOf(finding)),
        impact: impactOf(finding, finding.entry, callers),
        unlikely: unlikely.reasonFor(finding),
        entry: (finding.cursor.owner && roles.publicEntryFor(finding.cursor.owner, finding.entry)) ?? finding.entry,
      })),
    );
    return { findings: judged, context, exports, unlikely };
  } finally {
    assignability.dispose();
  }
}

/**
 * Runs the tasks and the comparisons that they queue. Breadth-first, so that each finding shows a shortest path from
 * an export. The entries that people import are done before the others start, so that a finding stands at one of them.
 */
function runTasks({ assignability, roles }: ComparisonContext, first: ComparisonTask[]): EntryFinding[] {
  const findings: EntryFinding[] = [];
  const compared = new Map<ApiSymbol, Map<ApiSymbol, Set<string>>>();
  function isNew({ pair: [oldSymbol, newSymbol], meaning, cursor }: PendingComparison): boolean {
    const seen = getOrCreate(
      getOrCreate(compared, oldSymbol, () => new Map()),
      newSymbol,
      () => new Set<string>(),
    );
    const keys = bitsOf(cursor.direction).map((bit) => `${meaning} ${bit} ${cursor.isUnstable}`);
    const count = seen.size;
    for (const key of keys) seen.add(key);
    return oldSymbol !== newSymbol && seen.size > count;
  }
  const byRank = [...groupBy(first, ({ entry }) => roles.rankOf(entry))].sort(([a], [b]) => a - b);
  for (const [, start] of byRank) {
    for (let tasks = start; tasks.length > 0;) {
      const results = assignability.runUntilAnswered(tasks.map(({ run }) => run));
      tasks = tasks.flatMap(({ entry }, index) =>
        results[index]!.flatMap((outcome): ComparisonTask[] => {
          if (isFinding(outcome)) findings.push({ ...outcome, entry });
          else if (isNew(outcome)) return [{ entry, run: () => compareNonExported(outcome) }];
          return [];
        }),
      );
    }
  }
  return findings;
}
