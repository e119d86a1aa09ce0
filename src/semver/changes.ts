/** From findings to the changes that results list: one for each cause, worded, and the breaking ones first. */
import type { Place } from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import type { Change } from "../results.js";
import { compareNames, groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";
import { type Excerpt, stepsOf } from "./compare/cursor.js";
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
  const { change, breaks }: Rule = RULES[rule];
  const words = typeof detail === "function" ? detail() : detail;
  const start = words ? `${change} (${words})` : change;
  if (!breaks || !isBreaking(finding)) return `${start}, which breaks no one.`;
  if (cursor.isUnstable) return `${start}, which affects only code that uses an unstable API.`;
  return `${start}, which ${isCertain ? "breaks" : "may break"} ${breaks[1]}.`;
}

function textOf(excerpt: Excerpt): string {
  const lines = excerpt.text().split("\n");
  return lines.length > EXCERPT_LINES ? [...lines.slice(0, EXCERPT_LINES - 1), "…"].join("\n") : lines.join("\n");
}

function causeOf({ rule, cursor, entry, cause }: EntryFinding): string {
  // A new required member is also seen as an optional one through `Partial`. Both findings have one cause.
  const kind = rule === "required-member-added" ? "member-added" : rule;
  const overload = rule.startsWith("overload-") ? (cursor.old ?? cursor.new)?.text() : "";
  return JSON.stringify([kind, cause ?? [cursor.path, overload, PER_ENTRY.has(rule) ? entry.subpath : ""]]);
}

function worstBy(findings: EntryFinding[], keyOf: (finding: EntryFinding) => unknown): EntryFinding[] {
  return Array.from(groupBy(findings, keyOf).values(), (group) => group.reduce((a, b) => (rank(b) < rank(a) ? b : a)));
}

/** Same-named declarations are different causes, unless they print the same, as the copies in a second build do. */
function distinct(findings: EntryFinding[]): EntryFinding[] {
  if (findings.length === 1) return findings;
  const [worst, ...others] = worstBy(findings, ({ cursor }) => cursor.owner && cursor.context.match.idOf(cursor.owner));
  if (others.length > 0)
    return worstBy([worst!, ...others], ({ cursor }) => JSON.stringify([cursor.old?.text(), cursor.new?.text()]));
  if (worst!.cause === undefined) return [worst!];
  const places = unique(findings.map(({ entry, cursor }) => `${entry.subpath} ${cursor.path}`)).length - 1;
  return [
    places === 0
      ? worst!
      : { ...worst!, detail: `in ${plural(places, "more entry or namespace", "more entries or namespaces")} too` },
  ];
}

function rank(finding: EntryFinding): number {
  return SEVERITIES.indexOf(bumpOf(finding)) * 2 + (finding.isCertain ? 0 : 1);
}

export function changesOf(
  name: string,
  findings: EntryFinding[],
  placeOf: (origin: Origin, isOld: boolean) => Place,
): Change[] {
  let oldFiles: Set<string> | undefined;
  // Builds for different conditions repeat an export at the same path. Keep its worst finding only.
  const ofOneBuild = worstBy(findings, (finding) =>
    finding.cause ? `${finding.rule} ${finding.entry.subpath} ${finding.cursor.path}` : finding,
  );
  // A member can be the same through `Partial` and changed for another use. It is then not also `respelled`.
  const changed = new Set(findings.flatMap(({ rule, cursor }) => (rule === "respelled" ? [] : cursor.path)));
  const telling = ofOneBuild.filter(({ rule, cursor }) => rule !== "respelled" || !changed.has(cursor.path));
  return [...groupBy(telling, causeOf).values()]
    .flatMap(distinct)
    .sort(
      (a, b) =>
        rank(a) - rank(b) ||
        compareNames(a.entry.subpath, b.entry.subpath) ||
        compareNames(a.cursor.path, b.cursor.path),
    )
    .map((finding) => {
      const { entry, rule, cursor, isCertain } = finding;
      const origin = cursor.new?.origin ?? cursor.old?.origin;
      return {
        package: name,
        entry: entry.subpath,
        conditions: entry.conditions,
        path: cursor.path,
        rule,
        bump: bumpOf(finding),
        certain: isCertain || !isBreaking(finding),
        message: messageOf(finding),
        ...(cursor.old && { old: textOf(cursor.old) }),
        ...(cursor.new && { new: textOf(cursor.new) }),
        via: stepsOf(cursor.via),
        ...(origin &&
          placeOf(
            origin,
            !cursor.new?.origin && (oldFiles ??= cursor.context.declarations.oldFiles()).has(origin.file),
          )),
      };
    });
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
