/** Results for a pull-request comment or a job summary. */
import type { FileDiff, Notice, PackageDiff } from "../results.js";
import { plural, shortened } from "../util/text.js";
import { type Cause, causesOf } from "./causes.js";
import { acceptAdvice } from "./details.js";
import { headlineOf } from "./headline.js";
import { changeSections } from "./markdown-changes.js";
import { codeBlock, htmlCode, location, type MarkdownOptions, name, sentence } from "./markdown-text.js";
import { type Conclusion, type Report, shownDiffs, shownPackages, versionsOf } from "./report.js";

/** The most that GitHub takes in a comment, less some room for a marker or a link that a workflow adds. */
const MAX_LENGTH = 65_536 - 500;
/** No list with more items than this fits in a comment. */
const MAX_ITEMS = 8000;
const MAX_DIFF_LENGTH = 20_000;

/** The lists of a report with their nouns, in the order in which they get room. */
const LISTS = {
  conclusions: "result",
  errors: "error",
  violations: "violation",
  changes: "change",
  packages: "package",
  warnings: "warning",
  diffs: "diff",
} as const;

type List = keyof typeof LISTS;

/** A report whose changes are grouped by cause. */
type Grouped = Omit<Report, "changes"> & { changes: Cause[] };

function noticeItem(label: string, notice: Notice, options: MarkdownOptions): string {
  const place = [notice.package && name(notice.package), location(notice, options)].filter((part) => part !== "");
  return `- **${label}**${place.length > 0 ? ` in ${place.join(" at ")}` : ""}: ${sentence(notice.message)}`;
}

function packageItem(one: PackageDiff): string {
  const versions = versionsOf(one);
  return `- ${name(one.package)}${versions && ` (${name(versions)})`}: ${one.bump}`;
}

function conclusionBlock({ ok, text, command }: Conclusion): string {
  const line = `**${ok ? "Passed" : "Failed"}.** ${sentence(text)}`;
  return command === undefined ? line : `${line}\n\n${codeBlock("sh", [command])}`;
}

function foldedDiff({ golden, diff }: FileDiff): string {
  const lines = diff.slice(0, -1).split("\n").slice(2);
  const count = (sign: string): number => lines.filter((line) => line.startsWith(sign)).length;
  let length = 0;
  const kept = lines.filter((line) => (length += line.length + 1) <= MAX_DIFF_LENGTH);
  return [
    `<details><summary>${htmlCode(shortened(golden, 300))} (+${count("+")} −${count("-")})</summary>`,
    codeBlock("diff", kept),
    ...(kept.length < lines.length
      ? [`Left out: ${plural(lines.length - kept.length, "more line")} of this diff.`]
      : []),
    "</details>",
  ].join("\n\n");
}

function render(report: Report, whole: Grouped, counts: Record<List, number>, options: MarkdownOptions): string {
  const first = <K extends List>(list: K): Grouped[K] => whole[list].slice(0, counts[list]) as Grouped[K];
  const omitted = (Object.keys(LISTS) as List[]).flatMap((list) =>
    counts[list] < whole[list].length ? plural(whole[list].length - counts[list], LISTS[list]) : [],
  );
  const notices = (items: string[], heading: string): string[] => (items.length > 0 ? [heading, items.join("\n")] : []);
  const advice = acceptAdvice(report);
  const blocks = [
    `## ${headlineOf(report)}`,
    first("packages").map(packageItem).join("\n"),
    ...first("conclusions").map(conclusionBlock),
    ...notices(
      first("errors").map((error) => noticeItem("Error", error, options)),
      "### Errors",
    ),
    ...changeSections(first("changes"), options),
    ...notices(
      first("violations").map((one) =>
        noticeItem(`${one.severity === "error" ? "Error" : "Warning"} ${name(one.rule)}`, one, options),
      ),
      "### Policies",
    ),
    ...notices(
      first("warnings").map((warning) => noticeItem("Warning", warning, options)),
      "### Warnings",
    ),
    counts.diffs > 0 ? "### Diffs" : "",
    ...first("diffs").map(foldedDiff),
    omitted.length > 0
      ? `Left out to fit a comment: ${omitted.join(", ")}. For all of it, use \`--format text --all\`.`
      : "",
    ...(advice ? [sentence(advice.sentence), codeBlock("json", [advice.json])] : []),
  ];
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}

/** Each list in turn gets as many of its items as still fit, which a binary search finds. */
export function asMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const packages = shownPackages(report);
  const whole = { ...report, packages, changes: causesOf(report.changes), diffs: shownDiffs(report) };
  const lists = Object.keys(LISTS) as List[];
  const counts = Object.fromEntries(lists.map((list) => [list, 0])) as Record<List, number>;
  for (const list of lists) {
    // Bytes are counted, so that the text also fits where the limit is not in characters.
    const fits = (count: number): boolean =>
      Buffer.byteLength(render(report, whole, { ...counts, [list]: count }, options)) <= MAX_LENGTH;
    let most = Math.min(whole[list].length, MAX_ITEMS);
    if (fits(most)) counts[list] = most;
    while (counts[list] < most) {
      const middle = Math.ceil((counts[list] + most) / 2);
      if (fits(middle)) counts[list] = middle;
      else most = middle - 1;
    }
  }
  return render(report, whole, counts, options);
}
