/** The last line of each file of a bundle, by which later runs know it. An edited file no longer fits its hash. */
import { shortHash } from "./text.js";

const START = "// Written by api-guard bundle: ";

export function withBundleMark(text: string): string {
  // git may change the line endings of a bundle that is committed.
  return `${text}${START}${shortHash(text.replaceAll("\r\n", "\n"), 12)}\n`;
}

export function hasBundleMark(text: string): boolean {
  const start = text.lastIndexOf(START);
  return start !== -1 && withBundleMark(text.slice(0, start)).trimEnd() === text.trimEnd();
}
