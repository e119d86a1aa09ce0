/** From findings to the changes that results list: one for each cause, worded, and the breaking ones first. */
import { abridge } from "../util/abridge.js";
import { withoutRepeats } from "./repeats.js";
import { EXPORT_EQUALS, type Place, symbolOf } from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import type { Change } from "../results.js";
import { compareNames, groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";
import { impactFields } from "./impact.js";
import { stepsOf } from "./variance/steps.js";
import type { EntryFinding } from "./judge.js";
import { type Rule, type RuleId, RULES } from "./rules.js";
import { isBreaking } from "./compare/finding.js";

const SEVERITIES: Change["bump"][] = ["major", "minor", "patch"];

/** How many lines of a declaration a finding quotes. The diff of the golden has the rest. */
const EXCERPT_LINES = 20;

/** The rules for one entry's own list of names. The same change in two entries is two causes. */
const PER_ENTRY: ReadonlySet<RuleId> = new Set(["export-added", "export-removed", "meaning-added", "meaning-removed"]);

function bumpOf(finding: EntryFinding): Change["bump"] {
  const { rule, cursor } = finding;
  const { otherwise }: Rule = RULES[rule];
  return !isBreaking(finding) ? (otherwise ?? "minor") : cursor.isUnstable ? "minor" : "major";
}

function messageOf(finding: EntryFinding): string {
  const { rule, isCertain, cursor, detail } = finding;
  const { change: usual, breaks }: Rule = RULES[rule];
  const change =
    finding.change ??
    (cursor.path.endsWith("()") ? usual.replace(/^The type\b(?! parameter)/, "The return type") : usual);
  const words = [typeof detail === "function" ? detail() : detail, !isCertain && finding.doubt]
    .filter(Boolean)
    .join("; ");
  const start = words ? `${change} (${words})` : change;
  if (!breaks || !isBreaking(finding)) return `${start}, which breaks no one.`;
  if (cursor.isUnstable) return `${start}, which affects only code that uses an unstable API.`;
  return `${start}, which ${isCertain ? "breaks" : "may break"} ${finding.impact?.whom ?? breaks[1]}.`;
}

/** The name of the entry's `export =` or default export, if it has one. */
function mainNameOf({ entry, cursor }: EntryFinding, key: string): string | undefined {
  const binding = cursor.context.declarations.exportsOf(entry).get(key);
  return (binding && symbolOf(binding.target)?.name) || undefined;
}

/**
 * A path or an excerpt as both the `import` and the `require` declarations would have it. `Settings` and `default()` of
 * the one are `kettle.Settings` and `kettle()` of the other, if that has `export = kettle`.
 */
function inEitherFormat(text: string | undefined, finding: EntryFinding): string | undefined {
  const assigned = mainNameOf(finding, EXPORT_EQUALS);
  if (assigned === undefined) return text?.replace(/^default\b/, () => mainNameOf(finding, "default") ?? "default");
  return text?.replace(/(?<![.\p{ID_Continue}$])([\p{ID_Continue}$]+)\./gu, (all, name) =>
    name === assigned ? "" : all,
  );
}

function pathOf(finding: EntryFinding): string {
  return inEitherFormat(finding.cursor.path, finding)!;
}

function causeOf(finding: EntryFinding): string {
  const { rule, cursor, entry, cause } = finding;
  // A new required member is also seen as an optional one through `Partial`. Both findings have one cause.
  const kind = rule === "required-member-added" ? "member-added" : rule;
  const overload = rule.startsWith("overload-") ? inEitherFormat((cursor.old ?? cursor.new)?.text(), finding) : "";
  return JSON.stringify([kind, cause ?? [pathOf(finding), overload, PER_ENTRY.has(rule) ? entry.subpath : ""]]);
}

function worstBy(findings: EntryFinding[], keyOf: (finding: EntryFinding) => unknown): EntryFinding[] {
  return Array.from(groupBy(findings, keyOf).values(), (group) => group.reduce((a, b) => (rank(b) < rank(a) ? b : a)));
}

/** Same-named declarations are different causes, unless they print the same, as the copies in a second build do. */
function distinct(findings: EntryFinding[]): EntryFinding[] {
  if (findings.length === 1) return findings;
  const [worst, ...others] = worstBy(findings, ({ cursor }) => cursor.owner && cursor.context.match.idOf(cursor.owner));
  if (others.length > 0)
    return worstBy([worst!, ...others], (one) =>
      JSON.stringify([one.cursor.old, one.cursor.new].map((excerpt) => inEitherFormat(excerpt?.text(), one))),
    );
  if (worst!.cause === undefined) return [worst!];
  const places = unique(findings.map(({ entry, cursor }) => `${entry.subpath} ${cursor.path}`)).length - 1;
  return [
    places === 0
      ? worst!
      : { ...worst!, detail: `in ${plural(places, "more entry or namespace", "more entries or namespaces")} too` },
  ];
}

function rank(finding: EntryFinding): number {
  return (
    SEVERITIES.indexOf(bumpOf(finding)) * 4 +
    (finding.impact?.breaks === "implementers" ? 2 : 0) +
    (finding.isCertain ? 0 : 1)
  );
}

function bySeverity(a: EntryFinding, b: EntryFinding): number {
  return (
    rank(a) - rank(b) || compareNames(a.entry.subpath, b.entry.subpath) || compareNames(a.cursor.path, b.cursor.path)
  );
}

export type Proof = Pick<Change, "witness" | "unproved">;
export type Prove = (findings: EntryFinding[]) => Map<EntryFinding, Proof>;

/** A witness settles what the comparison could not decide. */
function withProof(
  finding: EntryFinding,
  change: Change,
  proof: Proof = {},
): { finding: EntryFinding; change: Change } {
  if (!proof.witness || finding.isCertain) return { finding, change: { ...change, ...proof } };
  const certain = { ...finding, isCertain: true };
  return { finding: certain, change: { ...change, ...proof, certain: true, message: messageOf(certain) } };
}

export function changesOf(
  name: string,
  findings: EntryFinding[],
  placeOf: (origin: Origin, isOld: boolean) => Place,
  prove?: Prove,
): Change[] {
  let oldFiles: Set<string> | undefined;
  // Builds for different conditions repeat an export at the same path. Keep its worst finding only.
  const ofOneBuild = worstBy(findings, (finding) =>
    finding.cause ? `${finding.rule} ${finding.entry.subpath} ${pathOf(finding)}` : finding,
  );
  // A member can be the same through `Partial` and changed for another use. It is then not also `respelled`.
  const changed = new Set(findings.flatMap(({ rule, cursor }) => (rule === "respelled" ? [] : cursor.path)));
  const telling = ofOneBuild.filter(({ rule, cursor }) => rule !== "respelled" || !changed.has(cursor.path));
  const reported = withoutRepeats([...groupBy(telling, causeOf).values()].flatMap(distinct), rank).sort(bySeverity);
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
  return reported
    .map((finding, index) => withProof(finding, changes[index]!, proofs?.get(finding)))
    .sort((a, b) => bySeverity(a.finding, b.finding))
    .map(({ change }) => change);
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
