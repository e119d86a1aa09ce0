/** Drops the findings at types that only pass on a change which has a finding of its own. */
import type { Origin } from "../model/nodes.js";
import { groupBy } from "../util/collections.js";
import { stepsOf } from "./variance/steps.js";
import { isBreaking } from "./compare/finding.js";
import type { EntryFinding } from "./judge.js";

const keyOf = (origin: Origin | undefined): string | undefined => origin && JSON.stringify(origin);
const wordsOf = ({ detail }: EntryFinding): string | undefined => (typeof detail === "function" ? detail() : detail);
const readsAsBefore = ({ cursor }: EntryFinding): boolean => cursor.old?.text() === cursor.new?.text();

/** Whether the finding's declaration leads to that of `source`: it names it, or is the way in to it. */
function leadsTo({ cursor }: EntryFinding, source: EntryFinding): boolean {
  const { owner, via } = source.cursor;
  const names = cursor.new?.text().match(/[\p{ID_Continue}$]+/gu);
  return stepsOf(via)[0]?.name === cursor.path || (owner !== undefined && names?.includes(owner.name) === true);
}

/** A finding only gives way to one that is at least as severe, which is one with no higher `rankOf`. */
export function withoutRepeats(findings: EntryFinding[], rankOf: (finding: EntryFinding) => number): EntryFinding[] {
  const byOrigin = groupBy(findings, ({ cursor }) => keyOf(cursor.new?.origin));
  const byWords = groupBy(findings, (finding) => `${finding.rule} ${wordsOf(finding)}`);

  /** `type Method = Lowercase<Verb>` gains the arm that `Verb` gains. */
  const repeatsWords = (finding: EntryFinding): boolean =>
    Boolean(wordsOf(finding)) &&
    readsAsBefore(finding) &&
    byWords
      .get(`${finding.rule} ${wordsOf(finding)}`)!
      .some((source) => rankOf(source) <= rankOf(finding) && !readsAsBefore(source) && leadsTo(finding, source));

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
          rankOf(source) <= rankOf(finding) &&
          keyOf(source.cursor.old?.origin) !== origin,
      );
  };
  return findings.filter((finding) => !repeatsMember(finding) && !repeatsWords(finding));
}
