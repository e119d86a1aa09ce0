/** Results for a pull-request comment or a job summary. */
import type { Change, FileDiff, Notice, PackageDiff } from "../results.js";
import { groupBy } from "../util/collections.js";
import { plural } from "../util/text.js";
import { code, codeBlock, htmlCode, prose } from "./markdown-text.js";
import { type Conclusion, entryLabel, headlineOf, type Kind, kindOf, oldAndNew, placeText } from "./report.js";
import { type Report, shortened, shownDiffs, versionsOf, wayIn } from "./report.js";

/** The most that GitHub takes in a comment, less some room for a marker or a link that a workflow adds. */
const MAX_LENGTH = 65_536 - 500;
/** More than this never fit. */
const MAX_ITEMS = 8000;
const MAX_DIFF_LENGTH = 20_000;

const HEADINGS: Record<Kind, string> = {
  breaking: "Breaking",
  "may break": "May break",
  minor: "Minor",
  patch: "Patch",
  accepted: "Accepted",
};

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

const name = (text: string): string => code(shortened(text, 300));
const sentence = (text: string): string => prose(shortened(text, 1000));

function changeItem(change: Change): string {
  const [before, after] = oldAndNew(change);
  const place = placeText(change);
  const lines = [
    `- **${name(change.path)}**: ${sentence(change.message)}`,
    change.accepted !== undefined && `Accepted although ${change.bump}: ${sentence(change.accepted)}`,
    before && `Was ${code(before)}`,
    after && `Now ${code(after)}`,
    change.via.length > 0 && `Reached through ${name(wayIn(change))}`,
    `<sub>Rule ${name(change.rule)}${place && ` at ${name(place)}`}</sub>`,
  ];
  return lines.filter(Boolean).join("\\\n  ");
}

function changeSections(changes: Change[]): string[] {
  return [...groupBy(changes, kindOf)].flatMap(([kind, ofKind]) => [
    `### ${HEADINGS[kind]}`,
    ...[...groupBy(ofKind, entryLabel)].flatMap(([entry, group]) => [
      `#### ${name(entry)}`,
      group.map(changeItem).join("\n"),
    ]),
  ]);
}

function noticeItem(label: string, notice: Notice): string {
  const place = [notice.package, placeText(notice)].filter((part) => part !== "").map(name);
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

function render(whole: Report, counts: Record<List, number>): string {
  const first = <K extends List>(list: K): Report[K] => whole[list].slice(0, counts[list]) as Report[K];
  const omitted = (Object.keys(LISTS) as List[]).flatMap((list) =>
    counts[list] < whole[list].length ? plural(whole[list].length - counts[list], LISTS[list]) : [],
  );
  const notices = (items: string[], heading: string): string[] => (items.length > 0 ? [heading, items.join("\n")] : []);
  const blocks = [
    `## ${headlineOf(whole)}`,
    first("packages").map(packageItem).join("\n"),
    ...first("conclusions").map(conclusionBlock),
    ...notices(
      first("errors").map((error) => noticeItem("Error", error)),
      "### Errors",
    ),
    ...changeSections(first("changes")),
    ...notices(
      first("violations").map((one) =>
        noticeItem(`${one.severity === "error" ? "Error" : "Warning"} ${name(one.rule)}`, one),
      ),
      "### Policies",
    ),
    ...notices(
      first("warnings").map((warning) => noticeItem("Warning", warning)),
      "### Warnings",
    ),
    counts.diffs > 0 ? "### Diffs" : "",
    ...first("diffs").map(foldedDiff),
    omitted.length > 0 ? `Left out to fit a comment: ${omitted.join(", ")}. For all of it, use \`--format text\`.` : "",
  ];
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}

export function asMarkdown(report: Report): string {
  const packages = report.packages.filter((one) => report.packages.length > 1 || versionsOf(one) !== "");
  const whole = { ...report, packages, diffs: shownDiffs(report) };
  const lists = Object.keys(LISTS) as List[];
  const counts = Object.fromEntries(lists.map((list) => [list, 0])) as Record<List, number>;
  for (const list of lists) {
    // Bytes are counted, so that the text also fits where the limit is not in characters.
    const fits = (count: number): boolean =>
      Buffer.byteLength(render(whole, { ...counts, [list]: count })) <= MAX_LENGTH;
    let most = Math.min(whole[list].length, MAX_ITEMS);
    if (fits(most)) counts[list] = most;
    while (counts[list] < most) {
      const middle = Math.ceil((counts[list] + most) / 2);
      if (fits(middle)) counts[list] = middle;
      else most = middle - 1;
    }
  }
  return render(whole, counts);
}
