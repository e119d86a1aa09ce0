/** The colours of terminal output, and its lines for warnings and errors. */
import type { Notice } from "../results.js";
import { logSafe } from "./log-safe.js";
import { placeText } from "./report.js";

export type Palette = Record<
  "bold" | "inverse" | "dim" | "red" | "green" | "yellow" | "cyan",
  (text: string) => string
>;

export async function paletteFor(usesColour: boolean): Promise<Palette> {
  if (usesColour) return new (await import("chalk")).Chalk({ level: 1 });
  return { bold: String, inverse: String, dim: String, red: String, green: String, yellow: String, cyan: String };
}

/** A line that starts with a fixed word, so that no text of the package can start one. */
export function noticeLine(kind: "warning" | "error", notice: Notice, palette: Palette): string {
  const label = (kind === "error" ? palette.red : palette.yellow)(`${kind}:`);
  const pieces = [kind === "error" ? notice.package : "", placeText(notice), notice.message];
  return `${label} ${logSafe(pieces.filter((piece) => piece !== "").join(": "))}`;
}
