/** The diff of one golden, with the declaration that each hunk is in as its heading. */
import { structuredPatch, type StructuredPatchHunk } from "diff";
import { indentOf } from "../../util/text.js";

/** Past this the search for the shortest diff takes minutes, and nobody reads the result line by line. */
const MAX_EDITS = 4000;

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

/** A lower bound on the edits: a line that one side has more often than the other must be added or removed. */
function fewestEdits(before: string[], after: string[]): number {
  const surplus = new Map<string, number>();
  for (const line of before) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of after) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  return [...surplus.values()].reduce((sum, count) => sum + Math.abs(count), 0);
}

function replacement(before: string[], after: string[]): StructuredPatchHunk {
  const lines = [...before.map((line) => `-${line}`), ...after.map((line) => `+${line}`)];
  return { oldStart: 1, oldLines: before.length, newStart: 1, newLines: after.length, lines };
}

/** The declarations around the line at `index`, outermost first. Goldens are indented, so the margin tells. */
function enclosing(lines: string[], index: number): string {
  const opens = (line: string): boolean => /^[\w$]/.test(line.trimStart());
  const heads: string[] = [];
  let indent = indentOf(lines[index] ?? "") + (opens(lines[index] ?? "") && indentOf(lines[index]!) > 0 ? 0 : 1);
  for (let at = index; at >= 0 && indent > 0; at--) {
    const line = lines[at] ?? "";
    if (!opens(line) || indentOf(line) >= indent) continue;
    indent = indentOf(line);
    heads.unshift(
      line
        .trim()
        .split(/[<({;]|\??:| = | =$| extends | implements /)[0]!
        .trim(),
    );
  }
  return heads.slice(0, 2).join(" > ");
}

export function unifiedDiff(name: string, before: string | undefined, after: string | undefined): string {
  const [oldLines, newLines] = [linesOf(before ?? ""), linesOf(after ?? "")];
  const patch =
    before && after && fewestEdits(oldLines, newLines) <= MAX_EDITS
      ? structuredPatch(name, name, before, after, "", "", { context: 3, maxEditLength: MAX_EDITS })
      : undefined;
  const hunks = (patch?.hunks ?? [replacement(oldLines, newLines)]).map((hunk) => {
    const offset = hunk.lines.findIndex((line) => !line.startsWith(" "));
    const [lines, start] = hunk.lines[offset]?.startsWith("-") ? [oldLines, hunk.oldStart] : [newLines, hunk.newStart];
    let index = start - 1 + offset;
    while (index < lines.length && /^$|^\s*\/\*\*/.test(lines[index]!)) index++;
    const range = (first: number, count: number): string => `${count === 0 ? first - 1 : first},${count}`;
    const heading = `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@ ${patch ? enclosing(lines, index) : ""}`;
    return `${heading.trimEnd()}\n${hunk.lines.join("\n")}\n`;
  });
  return `--- ${before === undefined ? "/dev/null" : `a/${name}`}\n+++ ${after === undefined ? "/dev/null" : `b/${name}`}\n${hunks.join("")}`;
}
