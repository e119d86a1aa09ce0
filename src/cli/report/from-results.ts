/** Turns a command's result into a report, with the sentences that say why it passed or failed. */
import type { Bump, DiffResult, Failure, GuardResult, PackageDiff, VerifyResult } from "../../results.js";
import { groupBy, unique } from "../../util/collections.js";
import { plural } from "../../util/text.js";
import { causesOf } from "./causes.js";
import type { Conclusion, ListedFile, Report } from "./report.js";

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
  if (left === 0 && files.every(({ status }) => status === "added"))
    return `Wrote ${plural(files.length, "golden")} (${scopeOf(result)}).`;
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
  // The list of files says all about a package's first goldens.
  const isFirst = (name: string): boolean =>
    isUpdate && result.changes.some((one) => one.package === name && one.rule === "package-added");
  const [changes, shownDiffs] = [
    result.changes.filter((one) => !isFirst(one.package)),
    diffs.filter((one) => !isFirst(one.package)),
  ];
  return { ...result, bump: result.bump, changes, diffs: shownDiffs, packages: [], files, conclusions };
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

export function verifyReport({ ok, packages, changes, warnings, errors }: VerifyResult): Report {
  const open = changes.filter(({ accepted }) => accepted === undefined);
  const count = causesOf(open).length;
  const scope = packages.length === 1 ? packages[0] : plural(packages.length, "package");
  const headline = `Packed files: ${count > 0 ? `${plural(count, "difference")} (- goldens, + packed files)` : "no differences"}`;
  const advice = open.every(({ rule }) => rule === "file-missing" || rule === "value-missing")
    ? "The package would be published incomplete."
    : 'The packed files differ from the goldens. Build again. If they still differ, mend the build, or set "from": "types" in api-guard.json and run api-guard update.';
  const verdict = count > 0 ? advice : `The packed files match the goldens (${scope}).`;
  const conclusions = [...unread(errors), ...(ok || count > 0 ? [{ ok, text: verdict }] : [])];
  return {
    headline,
    bump: undefined,
    changes,
    packages: [],
    files: [],
    diffs: [],
    violations: [],
    warnings,
    errors,
    conclusions,
  };
}

/** A command that could not be done at all. */
export function failureReport(failure: Failure): Report {
  const lists = { changes: [], packages: [], files: [], diffs: [], violations: [], warnings: [], conclusions: [] };
  return { ...lists, bump: undefined, errors: [failure] };
}
