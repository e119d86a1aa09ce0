import type { Notice } from "../results.js";
import { escapeInvisible } from "../util/text.js";

export type Palette = Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", (text: string) => string>;

export async function paletteFor(usesColour: boolean): Promise<Palette> {
  if (usesColour) return new (await import("chalk")).Chalk({ level: 1 });
  return { bold: String, dim: String, red: String, green: String, yellow: String, cyan: String };
}

export function placeText({ file, line }: { file?: string; line?: number }): string {
  return file === undefined ? "" : line === undefined ? file : `${file}:${line}`;
}

/** A line that starts with a fixed word, so that no text of the package can start one. */
export function noticeLines(
  kind: "warning" | "error",
  notices: Notice[],
  namesPackage: boolean,
  palette: Palette,
): string {
  const label = (kind === "error" ? palette.red : palette.yellow)(`${kind}:`);
  return notices
    .map((notice) => {
      const pieces = [namesPackage ? notice.package : "", placeText(notice), notice.message];
      return `${label} ${escapeInvisible(pieces.filter((piece) => piece !== "").join(": "))}\n`;
    })
    .join("");
}
