import { createHash } from "node:crypto";

/** Decodes UTF-8 or UTF-16 as its byte-order mark says, and drops the mark. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le", 2);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return Buffer.from(bytes.subarray(2, bytes.length - (bytes.length % 2)))
      .swap16()
      .toString("utf16le");
  }
  return bytes.toString("utf8", bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

// Control, line-separator and direction characters would hide text from a reviewer or steer a terminal.
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;

export function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A double-quoted string literal that is valid in both TypeScript and JSON. */
export function quote(text: string): string {
  return escapeInvisible(JSON.stringify(text));
}

export function shortHash(text: string, length: number = 6): string {
  return createHash("sha256").update(text).digest("hex").slice(0, length);
}

export function plural(count: number, noun: string, nouns: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** Cuts a longer text to this length, with `…` at its end and no half of a surrogate pair before that. */
export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
