/** The old and new code of a change as the lines of a small diff, with the words that differ marked. */
import type { Change } from "../results.js";
import { abridge, changedItems, OMISSION } from "../util/abridge.js";
import { shortened } from "../util/text.js";
import { onOneLine } from "../write/print/text.js";
import { inlineSafe, logSafe } from "./log-safe.js";

export interface Piece {
  /** Already safe for a log. */
  text: string;
  isChanged: boolean;
}

export interface ExcerptLine {
  sign: "-" | "+" | " ";
  pieces: Piece[];
}

/** Code of up to this width is shown on one line. */
const WIDTH = 110;
const MAX_LINES = 6;
/** A line this long is cut. The printer breaks what it can, so such a line holds a long literal or is no code. */
const MAX_WIDTH = 200;

/** The start of a declaration. */
export function firstLineOf(code: string): string {
  return shortened(onOneLine(code), WIDTH);
}

function linesOf([oldText, newText]: [string | undefined, string | undefined]): [string[], string[]] {
  const fits = (text = ""): boolean => !/[;}]\n(?![\s)\]}>])/.test(text) && onOneLine(text).length <= WIDTH;
  const isShort = fits(oldText) && fits(newText);
  // What is removed or added whole has no part that differs, so its start is enough.
  const [before, after] =
    isShort || oldText === undefined || newText === undefined
      ? [oldText && firstLineOf(oldText), newText && firstLineOf(newText)]
      : abridge([oldText, newText], MAX_LINES);
  return [before ? before.split("\n").map(inlineSafe) : [], after ? after.split("\n").map(inlineSafe) : []];
}

const wordsOf = (line: string): string[] => line.match(/"(?:[^"\\]|\\.)*"|[\p{L}\p{N}_$]+|=>|\s+|./gu) ?? [];
/** Commas come and go with line breaks, so they count as blank. */
const isBlank = (word: string): boolean => word === "," || word.trim() === "";

/** `changed` has an item for each word of the lines that is not blank. */
function piecesOf(lines: string[], changed: boolean[]): Piece[][] {
  let next = 0;
  return lines.map((line) => {
    const pieces: Piece[] = [];
    for (const word of wordsOf(line)) {
      const last = pieces.at(-1);
      const isChanged = isBlank(word) ? last?.isChanged === true && changed[next] === true : changed[next++]!;
      if (last?.isChanged === isChanged) last.text += word;
      else pieces.push({ text: word, isChanged });
    }
    return line.length > MAX_WIDTH ? pieces.map((piece) => cut(piece, MAX_WIDTH / Math.min(pieces.length, 3))) : pieces;
  });
}

function cut({ text, isChanged }: Piece, width: number): Piece {
  const [characters, half] = [Array.from(text), Math.floor(width / 2)];
  if (characters.length <= width) return { text, isChanged };
  return { text: [...characters.slice(0, half), "…", ...characters.slice(-half)].join(""), isChanged };
}

/** Marks the words that differ between lines and the lines that replace them. Where none stays, none is marked. */
function hunk(oldLines: string[], newLines: string[]): ExcerptLine[] {
  const words = (lines: string[]): string[] => lines.flatMap(wordsOf).filter((word) => !isBlank(word));
  const oldWords = words(oldLines);
  const [oldChanged, newChanged] = changedItems(oldWords, words(newLines));
  const isRelated = oldWords.some((word, index) => !oldChanged[index] && /[\p{L}\p{N}]/u.test(word));
  const side = (sign: "-" | "+", lines: string[], changed: boolean[]): ExcerptLine[] =>
    piecesOf(lines, isRelated ? changed : changed.map(() => false)).map((pieces) => ({ sign, pieces }));
  return [...side("-", oldLines, oldChanged), ...side("+", newLines, newChanged)];
}

export function excerptOf(change: Change): ExcerptLine[] {
  if (change.old === change.new && change.bump === "patch") return [];
  const [oldLines, newLines] = linesOf([change.old, change.new]);
  const [oldChanged, newChanged] = changedItems(oldLines, newLines);
  const lines: ExcerptLine[] = [];
  for (let oldIndex = 0, newIndex = 0; oldIndex < oldLines.length || newIndex < newLines.length;) {
    const [oldStart, newStart] = [oldIndex, newIndex];
    while (oldChanged[oldIndex]) oldIndex++;
    while (newChanged[newIndex]) newIndex++;
    lines.push(...hunk(oldLines.slice(oldStart, oldIndex), newLines.slice(newStart, newIndex)));
    const shared = oldLines[oldIndex];
    if (shared !== undefined) lines.push({ sign: " ", pieces: [cut({ text: shared, isChanged: false }, MAX_WIDTH)] });
    oldIndex++;
    newIndex++;
  }
  if (oldLines.length === 0 || newLines.length === 0) return lines;
  // What is left out was neither added nor removed.
  return lines.map((line) => {
    const text = line.pieces.map((piece) => piece.text).join("");
    return text.trim() === OMISSION ? { sign: " ", pieces: [{ text, isChanged: false }] } : line;
  });
}

/** Without colour, a line of `^` stands under the words that differ. */
export function plainLines(excerpt: ExcerptLine[]): string[] {
  return excerpt.flatMap(({ sign, pieces }) => {
    const code = pieces.map(({ text }) => text).join("");
    const marks = pieces.map(({ text, isChanged }) => (isChanged ? "^" : " ").repeat(Array.from(text).length)).join("");
    const line = logSafe(`${sign} ${code}`);
    return marks.includes("^") ? [line, `  ${marks.trimEnd()}`] : line;
  });
}
