/** Shortens printed declarations so that they stay TypeScript and keep what differs. */
import { createRequire } from "node:module";
import type * as Diff from "diff";
import { indentOf } from "./text.js";

const require = createRequire(import.meta.url);

export const OMISSION = "/* … */";

/** Comparing gives up on texts that differ in more places than this, and takes all of them as changed. */
const MAX_EDITS = 400;

/** For each item of the two lists, whether the other list lacks it. */
export function changedItems(oldItems: string[], newItems: string[]): [old: boolean[], new: boolean[]] {
  // Loaded here, so that a check that passes does not pay for it.
  const { diffArrays } = require("diff") as typeof Diff;
  const runs = diffArrays(oldItems, newItems, { maxEditLength: MAX_EDITS });
  if (!runs) return [oldItems.map(() => true), newItems.map(() => true)];
  return [
    runs.flatMap(({ added, removed, value }) => (added ? [] : value.map(() => removed))),
    runs.flatMap(({ added, removed, value }) => (removed ? [] : value.map(() => added))),
  ];
}

const isComment = (line: string): boolean => /^\s*\/(?:\/|\*\*)/.test(line);

/** The index after the member, parameter or union arm that starts at `start`, with its doc comment. */
function endOfItem(lines: string[], start: number): number {
  const indent = indentOf(lines[start]!);
  const isInside = (line: string): boolean =>
    indentOf(line) > indent || (indentOf(line) === indent && /^\s*[)\]}>]/.test(line));
  let end = start + 1;
  while (end < lines.length && (isComment(lines[end - 1]!) || isInside(lines[end]!))) end++;
  return end;
}

/** Whether the code around the item is still whole without it. A union needs its first arm, and the `;` of its last. */
function isOptional(item: string[], previous: string): boolean {
  const [first, last] = [item[0]!, item.at(-1)!];
  if (first.trim() === OMISSION) return true;
  if (/^\s*\|/.test(first)) return !/[;,]$/.test(last) && indentOf(previous) >= indentOf(first);
  return indentOf(first) > 0 && !/^\s*[?:&)\]}>]/.test(first) && /[;,]$/.test(last);
}

/** Leaves out the items that have no change, and every item once `limit` lines are kept. */
function withoutItems(lines: string[], changed: boolean[], limit: number): string {
  const kept: string[] = [];
  for (let index = 0; index < lines.length;) {
    const end = endOfItem(lines, index);
    const isWanted = kept.length < limit && changed.slice(index, end).includes(true);
    if (isWanted || !isOptional(lines.slice(index, end), lines[index - 1] ?? "")) {
      kept.push(lines[index++]!);
      continue;
    }
    const omission = " ".repeat(indentOf(lines[index]!)) + OMISSION;
    if (kept.at(-1) !== omission) kept.push(omission);
    index = end;
  }
  return kept.join("\n");
}

type Texts = [old: string | undefined, new: string | undefined];

/**
 * Texts of up to `limit` lines stay whole. Longer ones lose the members, parameters and union arms that both have,
 * and then the last of the others. A comment stands where they were. The printer's indentation tells where an item ends.
 */
export function abridge([oldText, newText]: Texts, limit: number): Texts {
  const [oldLines, newLines] = [oldText?.split("\n") ?? [], newText?.split("\n") ?? []];
  if (oldLines.length <= limit && newLines.length <= limit) return [oldText, newText];
  const [oldChanged, newChanged] = changedItems(oldLines, oldText === newText ? [] : newLines);
  const oldShort = oldText && withoutItems(oldLines, oldChanged, limit);
  return [oldShort, oldText === newText ? oldShort : newText && withoutItems(newLines, newChanged, limit)];
}
