/** Results for a terminal or a CI log. */
import { whomItBreaks } from "../../policy/release/bumps.js";
import type { Change, FileDiff, Violation } from "../../results.js";
import { groupBy } from "../../util/collections.js";
import { type Cause, causesOf, type Kind, kindOf } from "./causes.js";
import { acceptAdvice, type Detail, detailsOf, moreOf, WHO } from "./details.js";
import { type ExcerptLine, plainLines } from "./excerpt.js";
import { headlineOf } from "./headline.js";
import { logSafe } from "./log-safe.js";
import {
  type Conclusion,
  entryLabel,
  placeText,
  type Report,
  shownDiffs,
  shownPackages,
  versionsOf,
} from "./report.js";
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

function excerptLines(excerpt: ExcerptLine[], palette: Palette): string[] {
  if (palette.inverse === String) return plainLines(excerpt);
  const colours = { "-": palette.red, "+": palette.green, " ": palette.dim };
  return excerpt.map(({ sign, pieces }) => {
    const code = pieces.map(({ text, isChanged }) => (isChanged ? palette.inverse(text) : text));
    return colours[sign](`${sign} ${code.join("")}`);
  });
}

function detailLines(detail: Detail, palette: Palette): string[] {
  if ("excerpt" in detail) return excerptLines(detail.excerpt, palette);
  if ("code" in detail) return detail.code.map((line) => `  ${palette.cyan(logSafe(line))}`);
  return [logSafe("sentence" in detail ? detail.sentence : `${detail.label} ${detail.names.join(", ")}`)];
}

function causeText(cause: Cause, palette: Palette): string {
  const kind = kindOf(cause);
  const title = palette.bold(logSafe(cause.path)) + moreOf(cause);
  const source = logSafe(`[${cause.rule}] ${placeText(cause)}`.trimEnd());
  const details = detailsOf(cause).flatMap((detail) => detailLines(detail, palette));
  return [
    `  ${palette[KIND_COLOURS[kind]](kind.padEnd(LABEL_WIDTH))} ${title} ${palette.dim(source)}`,
    ...details.map((line) => " ".repeat(LABEL_WIDTH + 3) + line),
  ].join("\n");
}

/** An entry comes up once for each kind of consumer that it breaks, and once for the rest. */
function changeSections(changes: Change[], palette: Palette): string[] {
  const groups = groupBy(causesOf(changes), (cause) => `${whomItBreaks(cause)} ${entryLabel(cause)}`);
  return Array.from(groups.values(), (group) => {
    const whom = whomItBreaks(group[0]!);
    const entry = logSafe(entryLabel(group[0]!));
    const heading = whom ? `${palette.bold(`${entry}: breaks ${whom}`)} (${WHO[whom]})` : palette.bold(entry);
    return [heading, ...group.map((cause) => causeText(cause, palette))].join("\n");
  });
}

function packageLines(report: Report): string {
  return shownPackages(report)
    .map((one) => {
      const versions = versionsOf(one);
      return logSafe(`${one.bump.padEnd(5)}  ${one.package}${versions && ` (${versions})`}`);
    })
    .join("\n");
}

function fileLines({ files }: Report, palette: Palette): string {
  const paint = { added: palette.green, removed: palette.red, changed: palette.yellow, rewritten: palette.dim };
  return files
    .map(({ status, golden, source, isGuessed }) => {
      const from = source === undefined ? "" : palette.dim(` from ${logSafe(source)}${isGuessed ? " (a guess)" : ""}`);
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
  const hasVerdict = report.diffs.length + report.packages.length + report.changes.length > 0;
  const advice = acceptAdvice(report);
  const sections = [
    hasVerdict ? palette.bold(headlineOf(report)) : "",
    packageLines(report),
    ...changeSections(report.changes, palette),
    fileLines(report, palette),
    ...shownDiffs(report).map((diff) => diffText(diff, palette)),
    report.violations.map((violation) => violationLine(violation, palette)).join("\n"),
    ...report.conclusions.filter(({ command }) => !command).map((one) => conclusionText(one, palette)),
    advice ? `${advice.sentence}\n  ${logSafe(advice.json)}` : "",
    // The command is what makes a failed check pass, so it is the last line.
    ...report.conclusions.filter(({ command }) => command).map((one) => conclusionText(one, palette)),
  ];
  return sections.flatMap((section) => (section === "" ? [] : `${section}\n`)).join("\n");
}
