/** Results for a terminal or a CI log. */
import type { Change, FileDiff, Violation } from "../results.js";
import { groupBy } from "../util/collections.js";
import { logSafe } from "./log-safe.js";
import { type Conclusion, entryLabel, headlineOf, type Kind, kindOf, oldAndNew, placeText } from "./report.js";
import { type Report, shownDiffs, versionsOf, wayIn } from "./report.js";
import { noticeLine, type Palette } from "./text-style.js";

const KIND_COLOURS: Record<Kind, keyof Palette> = {
  breaking: "red",
  "may break": "yellow",
  minor: "green",
  patch: "cyan",
  accepted: "dim",
};
const LABEL_WIDTH = "may break".length;

function diffText({ diff }: FileDiff, palette: Palette): string {
  const colours: Partial<Record<string, Palette["red"]>> = { "@": palette.cyan, "+": palette.green, "-": palette.red };
  const paint = (line: string, index: number): string =>
    index < 2 ? palette.bold(line) : (colours[line.charAt(0)]?.(line) ?? line);
  return diff.slice(0, -1).split("\n").map(logSafe).map(paint).join("\n");
}

function changeText(change: Change, palette: Palette): string {
  const kind = kindOf(change);
  const [before, after] = oldAndNew(change);
  const details: [text: string | undefined | false, paint: Palette["red"]][] = [
    [change.message, String],
    [change.accepted !== undefined && `Accepted although ${change.bump}: ${change.accepted}`, String],
    [change.via.length > 0 && `Reached through ${wayIn(change)}`, String],
    [before && `- ${before}`, palette.red],
    [after && `+ ${after}`, palette.green],
  ];
  const source = logSafe(`[${change.rule}] ${placeText(change)}`.trimEnd());
  return [
    `  ${palette[KIND_COLOURS[kind]](kind.padEnd(LABEL_WIDTH))} ${palette.bold(logSafe(change.path))} ${palette.dim(source)}`,
    ...details.flatMap(([text, paint]) => (text ? " ".repeat(LABEL_WIDTH + 3) + paint(logSafe(text)) : [])),
  ].join("\n");
}

/** An entry comes up once for what breaks and once for the rest, so that every break is above every addition. */
function changeSections(changes: Change[], palette: Palette): string[] {
  const isMajor = (change: Change): boolean => change.bump === "major" && change.accepted === undefined;
  const isOneEntry = new Set(changes.map(entryLabel)).size === 1;
  const groups = groupBy(changes, (change) => (isOneEntry ? "" : `${isMajor(change)} ${entryLabel(change)}`));
  return Array.from(groups.values(), (group) =>
    [palette.bold(logSafe(entryLabel(group[0]!))), ...group.map((change) => changeText(change, palette))].join("\n"),
  );
}

function packageLines({ packages }: Report): string {
  return packages
    .filter((one) => packages.length > 1 || versionsOf(one) !== "")
    .map((one) => {
      const versions = versionsOf(one);
      return logSafe(`${one.bump.padEnd(5)}  ${one.package}${versions && ` (${versions})`}`);
    })
    .join("\n");
}

function fileLines({ files }: Report, palette: Palette): string {
  const paint = { added: palette.green, removed: palette.red, changed: palette.yellow, unchanged: palette.dim };
  return files
    .map(({ status, golden, source }) => {
      const from = source === undefined ? "" : palette.dim(` from ${logSafe(source)}`);
      return `${paint[status](status.padEnd(9))} ${logSafe(golden)}${from}`;
    })
    .join("\n");
}

function violationLine(violation: Violation, palette: Palette): string {
  const notice = { ...violation, package: "", message: `${violation.message} [${violation.rule}]` };
  return noticeLine(violation.severity === "error" ? "error" : "warning", notice, palette);
}

function conclusionText({ ok, text, command }: Conclusion, palette: Palette): string {
  if (command === undefined) return (ok ? palette.green : palette.red)(logSafe(text));
  return `${logSafe(text)}\n\n  ${palette.bold(logSafe(command))}`;
}

export function asText(report: Report, palette: Palette): string {
  const hasVerdict = report.diffs.length + report.packages.length > 0;
  const sections = [
    hasVerdict ? palette.bold(headlineOf(report)) : "",
    packageLines(report),
    ...changeSections(report.changes, palette),
    fileLines(report, palette),
    ...shownDiffs(report).map((diff) => diffText(diff, palette)),
    report.violations.map((violation) => violationLine(violation, palette)).join("\n"),
    ...report.conclusions.map((conclusion) => conclusionText(conclusion, palette)),
  ];
  return sections.flatMap((section) => (section === "" ? [] : `${section}\n`)).join("\n");
}
