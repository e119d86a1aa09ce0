/** From findings to the changes that results list: one for each cause, worded, and the breaking ones first. */
import type { Place } from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import type { Change } from "../results.js";
import { abridge } from "../util/abridge.js";
import { onePerCause } from "./causes.js";
import { detailText, isBreaking, rareBreakOf } from "./compare/finding.js";
import { onePerEdit, type Reported } from "./edits.js";
import { impactFields } from "./impact.js";
import type { EntryFinding } from "./judge.js";
import { ruleOf, RULES, whomItBreaks } from "./rules.js";
import { bumpOf, bySeverity } from "./severity.js";
import { stepsOf } from "./variance/steps.js";

/** How many lines of a declaration a finding quotes. The diff of the golden has the rest. */
const EXCERPT_LINES = 20;

function messageOf(finding: EntryFinding): string {
  const { rule, isCertain, cursor } = finding;
  const { change: usual, breaks } = ruleOf(rule);
  const change =
    finding.change ??
    (cursor.path.endsWith("()") ? usual.replace(/^The type\b(?! parameter)/, "The return type") : usual);
  const words = [detailText(finding), !isCertain && finding.doubt].filter(Boolean).join("; ");
  const start = words ? `${change} (${words})` : change;
  const rare = rareBreakOf(finding);
  if (rare && !cursor.isUnstable) return `${start}, which in rare cases can break ${rare}.`;
  if (!breaks || !isBreaking(finding)) return `${start}, which breaks no one.`;
  if (cursor.isUnstable) return `${start}, which affects only code that uses an unstable API.`;
  return `${start}, which ${isCertain ? "breaks" : "may break"} ${finding.impact?.whom ?? whomItBreaks(rule, finding.exception)}.`;
}

export type Proof = Pick<Change, "witness" | "unproved">;
export type Prove = (findings: EntryFinding[]) => Map<EntryFinding, Proof>;

/** A witness settles what the comparison could not decide. */
function withProof(finding: EntryFinding, change: Change, proof: Proof = {}): Reported {
  if (!proof.witness || finding.isCertain) return { finding, change: { ...change, ...proof } };
  const certain = { ...finding, isCertain: true };
  return { finding, change: { ...change, ...proof, certain: true, message: messageOf(certain) } };
}

export function changesOf(
  name: string,
  findings: EntryFinding[],
  placeOf: (origin: Origin, isOld: boolean) => Place,
  prove?: Prove,
): Change[] {
  let oldFiles: Set<string> | undefined;
  const reported = onePerCause(findings).sort(bySeverity);
  const changes = reported.map((finding): Change => {
    const { entry, rule, cursor, isCertain } = finding;
    const [oldText, newText] = abridge([cursor.old?.text(), cursor.new?.text()], EXCERPT_LINES);
    const origin = cursor.new?.origin ?? cursor.old?.origin;
    return {
      package: name,
      entry: entry.subpath,
      conditions: entry.conditions,
      path: cursor.path,
      rule,
      bump: bumpOf(finding),
      ...impactFields(finding.impact),
      ...(finding.unlikely !== undefined && { unlikely: finding.unlikely }),
      certain: isCertain || !isBreaking(finding),
      message: messageOf(finding),
      ...(oldText !== undefined && { old: oldText }),
      ...(newText !== undefined && { new: newText }),
      ...(finding.group !== undefined && { group: `${finding.group} in ${entry.subpath}` }),
      via: stepsOf(cursor.via),
      ...(origin &&
        placeOf(origin, !cursor.new?.origin && (oldFiles ??= cursor.context.declarations.oldFiles()).has(origin.file))),
    };
  });
  // The changes are complete before this, since a proof that goes wrong may take the compiler with it.
  const proofs = prove?.(reported.filter((finding) => bumpOf(finding) === "major"));
  const proved = reported.map((finding, index) => withProof(finding, changes[index]!, proofs?.get(finding)));
  return onePerEdit(proved);
}

/** For goldens that differ where no declaration does, as when a non-exported type is renamed. */
export function respelledEntry(name: string, entry: string): Change {
  const message = `${RULES.respelled.change}, which breaks no one.`;
  return {
    package: name,
    entry,
    conditions: [],
    path: entry,
    rule: "respelled",
    bump: "patch",
    certain: true,
    message,
    via: [],
  };
}
