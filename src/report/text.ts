/** Results for a terminal or a CI log. */
import type { EntryResult, FileDiff, GuardResult } from "../results.js";
import { unique } from "../util/collections.js";
import { escapeInvisible, plural } from "../util/text.js";
import type { Palette } from "./text-style.js";

export function diffText({ diff }: FileDiff, palette: Palette): string {
  const paint = (line: string, index: number): string => {
    if (index < 2) return palette.bold(line);
    const colours: Partial<Record<string, Palette["red"]>> = {
      "@": palette.cyan,
      "+": palette.green,
      "-": palette.red,
    };
    return colours[line.charAt(0)]?.(line) ?? line;
  };
  return diff.slice(0, -1).split("\n").map(escapeInvisible).map(paint).join("\n");
}

function fileLines(result: GuardResult, showsAll: boolean, palette: Palette): string {
  const listed = new Set(result.entries.map(({ golden }) => golden));
  const differing = new Set(result.diffs.map(({ golden }) => golden));
  const rows: Pick<EntryResult, "status" | "golden" | "source">[] = [
    ...result.entries.filter(({ golden }) => showsAll || differing.has(golden)),
    ...result.diffs.filter(({ golden }) => !listed.has(golden)),
  ];
  const paint = { added: palette.green, removed: palette.red, changed: palette.yellow, unchanged: palette.dim };
  return rows
    .map(({ status, golden, source }) => {
      const from = showsAll && source !== undefined ? palette.dim(` from ${escapeInvisible(source)}`) : "";
      return `${paint[status](status.padEnd(9))} ${escapeInvisible(golden)}${from}`;
    })
    .join("\n");
}

function scope({ entries }: GuardResult): string {
  const packages = unique(entries.map((entry) => entry.package)).length;
  const live = entries.filter(({ status }) => status !== "removed");
  return plural(live.length, "entry", "entries") + (packages > 1 ? ` in ${packages} packages` : "");
}

/** `accept` is the command that accepts the change. An update has none. */
export function guardText(result: GuardResult, accept: string | undefined, palette: Palette): string {
  const { diffs, errors } = result;
  // A new golden's diff is the whole file, which the pull request shows anyway.
  const shownDiffs = diffs.filter(({ status }) => status === "changed").map((diff) => diffText(diff, palette));
  const sections = [fileLines(result, accept === undefined, palette), ...shownDiffs];
  if (errors.length > 0) sections.push(palette.red(`${plural(errors.length, "package")} could not be read.`));
  if (diffs.length === 0)
    sections.push(result.entries.length > 0 ? palette.green(`The API matches the goldens (${scope(result)}).`) : "");
  else if (accept === undefined) sections.push(`Updated ${plural(diffs.length, "golden")} (${scope(result)}).`);
  else
    sections.push(
      `The API differs from the goldens. To accept the change, run:\n\n  ${palette.bold(escapeInvisible(accept))}`,
    );
  return `${sections.filter((section) => section !== "").join("\n\n")}\n`;
}
