/** Puts any text into Markdown so that it stays text. */
import { shortened } from "../util/text.js";
import { inlineSafe, logSafe } from "./log-safe.js";
import { type Place, placeText } from "./report.js";

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return "`".repeat(Math.max(least, longest + 1));
}

function code(text: string): string {
  const line = inlineSafe(text) || " ";
  const fence = fenceFor(line, 1);
  const padding = /^[` ]|[` ]$/.test(line) && line.trim() !== "" ? " " : "";
  return fence + padding + line + padding + fence;
}

export function codeBlock(language: string, lines: string[]): string {
  const body = lines.map(logSafe).join("\n");
  const fence = fenceFor(body, 3);
  return `${fence}${language}\n${body}\n${fence}`;
}

/** For the inside of an HTML block, where Markdown's own code spans do not apply. */
export function htmlCode(text: string): string {
  return `<code>${inlineSafe(text).replace(/[^\p{L}\p{N} ./-]/gu, (character) => `&#${character.codePointAt(0)};`)}</code>`;
}

const PLAIN_WORD = /^(?!GH-\d)(?:[\p{L}\p{N}'",;()-]*|\d+(?:\.\d+)+)$/iu;

/**
 * A sentence that may hold names from the API. An escape is not enough, because GitHub finds mentions, references and
 * emoji after it has rendered the text. So each word that is more than a word is set as code. Not for a line's start.
 */
export function prose(text: string): string {
  const word = /(?<![^ ])(\(?)`([^`]+)`(?=(?:'s)?[).,:;]*(?: |$))|[^ ]+?(?=[.,:;]?(?: |$))/g;
  return inlineSafe(text).replace(word, (match: string, open: string, quoted: string | undefined) => {
    if (quoted !== undefined) return open + code(quoted);
    return PLAIN_WORD.test(match) || /^[).,:;]+$/.test(match) ? match : code(match);
  });
}

export const name = (text: string): string => code(shortened(text, 300));
export const sentence = (text: string): string => prose(shortened(text, 1000));

/** The address of a place, or undefined if it has none. */
export type LinkTo = (place: Place) => string | undefined;

export interface MarkdownOptions {
  linkTo?: LinkTo;
  /** Shows every finding in full. */
  all?: boolean;
}

/** Empty for no place. */
export function location(place: Place, { linkTo }: MarkdownOptions): string {
  if (place.file === undefined) return "";
  const [text, address] = [name(placeText(place)), linkTo?.(place)];
  return address === undefined ? text : `[${text}](<${address}>)`;
}
