/** Drops the findings at types that only pass on a change which has a finding of its own. */
import type { Origin } from "../model/nodes.js";
import { append, groupBy, memoize, unique } from "../util/collections.js";
import { detailText, isBreaking } from "./compare/finding.js";
import type { EntryFinding } from "./judge.js";
import { rank } from "./severity.js";
import { stepsOf } from "./variance/steps.js";

const keyOf = (origin: Origin | undefined): string | undefined => origin && JSON.stringify(origin);
const readsAsBefore = ({ cursor }: EntryFinding): boolean => cursor.old?.text() === cursor.new?.text();

/** A finding only gives way to one that is at least as severe. */
export function withoutRepeats(findings: EntryFinding[]): EntryFinding[] {
  const byOrigin = groupBy(findings, ({ cursor }) => keyOf(cursor.new?.origin));
  const words = memoize(detailText);
  // When `Verb` gains an arm, `type Method = Lowercase<Verb>` gets the same finding although its text is unchanged. The
  // finding at `Verb` is the source, and the one at `Method` passes it on. Sources are indexed by the name of their
  // declaration and of the export that leads to it, since the other type may name either.
  const sources = new Map<string, EntryFinding[]>();
  const keyFor = (finding: EntryFinding, by: "owner" | "export", name: string | undefined): string =>
    JSON.stringify([finding.rule, words(finding), by, name]);
  const passingOn = new Set(findings.filter((finding) => words(finding) && readsAsBefore(finding)));
  for (const source of passingOn.size > 0 ? findings : []) {
    if (!words(source) || passingOn.has(source)) continue;
    append(sources, keyFor(source, "owner", source.cursor.owner?.name), source);
    append(sources, keyFor(source, "export", stepsOf(source.cursor.via)[0]?.name), source);
  }

  /** Whether the finding only passes on a source with the same rule and detail. */
  const repeatsWords = (finding: EntryFinding): boolean => {
    if (!passingOn.has(finding)) return false;
    const names = unique(finding.cursor.new?.text().match(/[\p{ID_Continue}$]+/gu) ?? []);
    const keys = [
      keyFor(finding, "export", finding.cursor.path),
      ...names.map((name) => keyFor(finding, "owner", name)),
    ];
    return keys.some((key) => sources.get(key)?.some((source) => rank(source) <= rank(finding)));
  };

  /**
   * An exported type is read in its new version on both sides, so a user that gives it other type arguments compares
   * one member with itself. Where that stays undecided, it adds nothing to a certain break of that member.
   */
  const repeatsMember = (finding: EntryFinding): boolean => {
    const origin = keyOf(finding.cursor.new?.origin);
    if (finding.isCertain || origin === undefined || origin !== keyOf(finding.cursor.old?.origin)) return false;
    return byOrigin
      .get(origin)!
      .some(
        (source) =>
          source.isCertain &&
          isBreaking(source) &&
          rank(source) <= rank(finding) &&
          keyOf(source.cursor.old?.origin) !== origin,
      );
  };
  return findings.filter((finding) => !repeatsMember(finding) && !repeatsWords(finding));
}
