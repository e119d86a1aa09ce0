/** What the formats say about a result, before any of them decides how. */
import { BREAKS, whomItBreaks } from "../release/bumps.js";
import type { Breaks, Bump, Change, DiffResult, EntryResult, Failure, FileDiff, GuardResult } from "../results.js";
import type { Notice, PackageDiff, Violation } from "../results.js";
import { groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";

export interface Conclusion {
  ok: boolean;
  text: string;
  /** A command to run. */
  command?: string;
}

export interface ListedFile extends Pick<EntryResult, "golden" | "source" | "isGuessed"> {
  status: FileDiff["status"] | "rewritten";
}

export interface Report {
  /** Absent when the differences could not be judged. */
  bump: Bump | undefined;
  changes: Change[];
  /** The packages of a `diff`. */
  packages: PackageDiff[];
  /** The goldens to list by name. */
  files: ListedFile[];
  diffs: FileDiff[];
  violations: Violation[];
  warnings: Notice[];
  errors: Failure[];
  conclusions: Conclusion[];
}

export type Kind = "breaking" | "may break" | "minor" | "patch" | "accepted";

const KINDS: readonly Kind[] = ["breaking", "may break", "minor", "patch", "accepted"];

export function kindOf({ bump, certain, accepted }: Change): Kind {
  if (accepted !== undefined) return "accepted";
  return bump !== "major" ? bump : certain ? "breaking" : "may break";
}

/** A change, with the others that have the same cause. */
export interface Cause extends Change {
  others: Change[];
}

/** A group is split where its changes differ in kind, as when one is accepted. */
export function causesOf(changes: Change[]): Cause[] {
  const groups = groupBy(changes, (change) =>
    change.group === undefined
      ? change
      : JSON.stringify([change.package, change.group, kindOf(change), change.accepted]),
  );
  return Array.from(groups.values(), (group) => {
    // A group that is named after a rule has that rule's change as its cause.
    const lead = group.find(({ rule }) => rule === group[0]!.group) ?? group[0]!;
    return { ...lead, others: group.filter((change) => change !== lead) };
  });
}

/** As in `2 breaking and 1 may break for callers, 1 breaking for setups, 3 minor`. */
function countsOf(changes: Change[]): string {
  const causes = causesOf(changes);
  const countsFor = (whom: Breaks | undefined): string[] => {
    const kinds = causes.filter((cause) => whomItBreaks(cause) === whom).map(kindOf);
    return KINDS.flatMap((kind) =>
      kinds.includes(kind) ? `${kinds.filter((one) => one === kind).length} ${kind}` : [],
    );
  };
  const majors = BREAKS.flatMap((whom) => {
    const counts = countsFor(whom).join(" and ");
    return counts === "" ? [] : `${counts} for ${whom}`;
  });
  return [...majors, ...countsFor(undefined)].join(", ");
}

/** A group is proved by any of its changes. Only a change that counts as major needs a proof. */
export function proofOf(cause: Cause): Pick<Change, "witness" | "unproved"> {
  if (!whomItBreaks(cause)) return {};
  const all = [cause, ...cause.others];
  return all.find(({ witness }) => witness) ?? all.find(({ unproved }) => unproved) ?? {};
}

/** As in `, 2 of 5 breaks proved, 1 not tried`. It counts the breaks that a compile could show. */
function proofCounts(changes: Change[]): string {
  const proofs = causesOf(changes)
    .map(proofOf)
    .filter(({ witness, unproved }) => witness ?? unproved);
  if (proofs.length === 0) return "";
  const proved = proofs.filter(({ witness }) => witness).length;
  const untried = proofs.filter(({ unproved }) => unproved === "not-tried").length;
  return `, ${proved} of ${plural(proofs.length, "break")} proved${untried > 0 ? `, ${untried} not tried` : ""}`;
}

export function headlineOf({ bump, changes, errors }: Report): string {
  const unread = errors.length === 0 ? "" : `${plural(errors.length, "package")} not read`;
  const details = [countsOf(changes), unread].filter((part) => part !== "").join(", ");
  const fallback = bump === undefined ? "the differences could not be judged" : "no changes";
  return `API bump: ${bump ?? "unknown"} (${details || fallback})${proofCounts(changes)}`;
}

/** The entry as consumers import it. */
export function entryLabel({ package: name, entry, conditions }: Change): string {
  return name + entry.slice(1) + (conditions.length > 0 ? ` (${conditions.join(", ")})` : "");
}

export function placeText({ file, line, revision }: Omit<Notice, "package" | "message">): string {
  if (file === undefined) return "";
  return `${file}${line === undefined ? "" : `:${line}`}${revision === undefined ? "" : ` in ${revision}`}`;
}

export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** A new or deleted golden's diff is the whole file, which tells a reviewer nothing more. */
export function shownDiffs({ diffs }: Report): FileDiff[] {
  return diffs.filter(({ status }) => status === "changed");
}

function unread(errors: Failure[]): Conclusion[] {
  return errors.length === 0 ? [] : [{ ok: false, text: `${plural(errors.length, "package")} could not be read.` }];
}

/** One line for each reason. */
function skippedLines({ skipped = [] }: GuardResult): Conclusion[] {
  return Array.from(
    groupBy(skipped, ({ reason }) => reason),
    ([reason, group]) => ({
      ok: true,
      text: `Not guarded, as ${group.length > 1 ? "each" : "it"} ${reason}: ${group.map((one) => one.package).join(", ")}.`,
    }),
  );
}

function scopeOf({ entries }: GuardResult): string {
  const packages = unique(entries.map((entry) => entry.package)).length;
  const live = entries.filter(({ status }) => status !== "removed");
  return plural(live.length, "entry", "entries") + (packages > 1 ? ` in ${packages} packages` : "");
}

/** Every file that `update` wrote or deleted. */
function updatedFiles({ entries, diffs, rewritten = [] }: GuardResult): ListedFile[] {
  const sources = new Map(entries.map(({ golden, source, isGuessed }) => [golden, { source, isGuessed }]));
  const files: ListedFile[] = [
    ...diffs,
    ...rewritten.map((file) => (file.status === "changed" ? { ...file, status: "rewritten" as const } : file)),
  ];
  return files.map(({ status, golden }) => ({ status, golden, ...sources.get(golden) }));
}

/** As in `Updated 3 goldens, 1 of them with no change to the API (5 entries, 2 left as they were).` */
function updateSummary(result: GuardResult, files: ListedFile[]): string {
  const updated = new Set(files.map(({ golden }) => golden));
  const left = result.entries.filter(({ golden }) => !updated.has(golden)).length;
  const same = files.length - result.diffs.length;
  const sameApi = same === 0 ? "" : `${same < files.length ? `, ${same} of them` : ""} with no change to the API`;
  const rest = left === 0 ? "" : `, ${left} left as ${left === 1 ? "it was" : "they were"}`;
  return `Updated ${plural(files.length, "golden")}${sameApi} (${scopeOf(result)}${rest}).`;
}

/** `accept` is the command that accepts the change. An update has none. */
export function guardReport(result: GuardResult, accept: string | undefined): Report {
  const { entries, diffs, errors, violations } = result;
  const isUpdate = accept === undefined;
  const files = isUpdate ? updatedFiles(result) : diffs;
  const conclusions = [...skippedLines(result), ...unread(errors)];
  const violated = violations.filter(({ severity }) => severity === "error").length;
  if (violated > 0) conclusions.push({ ok: false, text: `The API has ${plural(violated, "policy error")}.` });
  if (isUpdate && files.length > 0) conclusions.push({ ok: true, text: updateSummary(result, files) });
  else if (diffs.length === 0) {
    if (entries.length > 0) conclusions.push({ ok: true, text: `The API matches the goldens (${scopeOf(result)}).` });
  } else
    conclusions.push({
      ok: result.ok,
      text: result.ok
        ? "The API differs from the goldens, by less than --fail-on. To record the change, run:"
        : "The API differs from the goldens. To accept the change, run:",
      command: accept,
    });
  return { ...result, bump: result.bump, packages: [], files, conclusions };
}

function versionConclusion({ package: name, bump, oldVersion, versionCheck }: PackageDiff): Conclusion[] {
  if (versionCheck === undefined || bump === "none") return [];
  const { ok, declared, required, changesets } = versionCheck;
  const version = changesets === undefined ? declared : `${declared} (with a pending ${changesets} changeset)`;
  const verdict = `${name} ${version} is ${ok ? "enough" : "too small"} for a ${bump} change since ${oldVersion}.`;
  return [{ ok, text: ok ? verdict : `${verdict} Release it as ${required} or later.` }];
}

/** `failOn` is given when that gate tripped. */
export function diffReport(result: DiffResult, failOn: Bump | undefined): Report {
  const gate = { ok: false, text: `The bump is ${result.bump}, and --fail-on ${failOn} does not allow it.` };
  const conclusions = [
    ...unread(result.errors),
    ...result.packages.flatMap(versionConclusion),
    ...(failOn ? [gate] : []),
  ];
  return { violations: [], ...result, files: result.diffs, conclusions };
}

/** A command that could not be done at all. */
export function failureReport(failure: Failure): Report {
  const lists = { changes: [], packages: [], files: [], diffs: [], violations: [], warnings: [], conclusions: [] };
  return { ...lists, bump: undefined, errors: [failure] };
}

/** As in `1.2.0 -> 1.3.0`. */
export function versionsOf({ status, oldVersion, newVersion }: PackageDiff): string {
  if (status === "added") return "new";
  if (status === "removed") return "removed";
  return oldVersion === undefined || newVersion === undefined ? "" : unique([oldVersion, newVersion]).join(" -> ");
}
