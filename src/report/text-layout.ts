/** How text is set for its reader: colours, wrapping, and the lines for warnings and errors. */
import type { Notice } from "../results.js";
import { logSafe } from "./log-safe.js";
import { placeText } from "./report.js";

export type Palette = Record<
  "bold" | "inverse" | "dim" | "red" | "green" | "yellow" | "cyan",
  (text: string) => string
>;

export const NO_COLOURS: Palette = {
  bold: String,
  inverse: String,
  dim: String,
  red: String,
  green: String,
  yellow: String,
  cyan: String,
};

export interface Layout {
  palette: Palette;
  /** Set when a person watches a terminal. A pipe or a log has none. */
  screen?: { columns: number; widthOf: (text: string) => number };
}

/** What stays on one line: quoted code, JSON, a command to run up to the end of its clause, and any other word. */
const UNBROKEN =
  /(?:`[^`]*`|"[^"]*"(?:: )?|\{ .*\}|\b[Rr]un (?:api-guard|git|npm|npx|pnpm|yarn) .*?(?=[.,;](?: |$)| (?:to|and|or) |$)|[^ ])+ */g;

/**
 * Breaks a sentence at words to fit the screen. `start` stands before the first line, and the other lines are indented
 * by `indent`. The text is already safe for a log, and may be coloured.
 */
export function wrapped(text: string, { screen }: Layout, start: string = "", indent: number = 0): string[] {
  if (!screen) return [start + text];
  const lines: string[] = [];
  let line = start;
  for (const { 0: word, index } of text.matchAll(UNBROKEN)) {
    // A line that starts with `::` would be a command to a CI runner.
    const mayBreak = line !== start && !/^\s*::/.test(text.slice(index));
    if (mayBreak && screen.widthOf(line + word.trimEnd()) > screen.columns) {
      lines.push(line.trimEnd());
      line = " ".repeat(indent);
    }
    line += word;
  }
  return [...lines, line];
}

/** It starts with a fixed word, so that no text of the package can start a line. */
export function noticeText(kind: "warning" | "error", notice: Notice, layout: Layout): string {
  const label = (kind === "error" ? layout.palette.red : layout.palette.yellow)(`${kind}:`);
  const pieces = [kind === "error" ? notice.package : "", placeText(notice), notice.message];
  return wrapped(logSafe(pieces.filter((piece) => piece !== "").join(": ")), layout, `${label} `, 2).join("\n");
}

export function noticeTexts(warnings: Notice[], errors: Notice[], layout: Layout): string[] {
  return [
    ...warnings.map((warning) => noticeText("warning", warning, layout)),
    ...errors.map((error) => noticeText("error", error, layout)),
  ];
}
