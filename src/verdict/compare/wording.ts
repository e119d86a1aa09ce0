/** How the detail of a finding quotes types. */
import type { TypeNode } from "../../model/nodes.js";
import { mapPair } from "../../util/collections.js";
import { shortened } from "../../util/text.js";
import { onOneLine } from "../../write/print/text.js";
import { printType } from "../../write/print/types.js";
import type { Cursor } from "./cursor.js";
import { styleInside } from "./excerpts.js";

const MAX_LENGTH = 60;

function lineOf(type: TypeNode, { owner, context }: Cursor): string {
  return onOneLine(printType(type, styleInside(owner, context)));
}

function quoted(text: string): string {
  const short = shortened(text, MAX_LENGTH);
  return short.includes("`") ? short : `\`${short}\``;
}

/** Types as a message quotes them: on one line, cut short, and between backticks. */
export function brief(types: readonly TypeNode[], cursor: Cursor): string {
  const arms = types.slice(0, 20).map((type) => {
    const line = lineOf(type, cursor);
    return types.length > 1 && (type.kind === "function" || type.kind === "conditional") ? `(${line})` : line;
  });
  return quoted(arms.join(" | "));
}

/** A long start that both types share is left out, so that they are not cut before they differ. */
export function fromTo(oldType: TypeNode, newType: TypeNode, cursor: Cursor): () => string {
  return () => {
    const [oldText, newText] = mapPair(cursor.written ?? [oldType, newType], (type) => lineOf(type, cursor));
    if (oldText === newText) return "";
    let shared = 0;
    while (oldText[shared] === newText[shared]) shared++;
    const isCut = Math.max(oldText.length, newText.length) > MAX_LENGTH && shared > MAX_LENGTH / 2;
    const start = isCut ? oldText.lastIndexOf(" ", shared - MAX_LENGTH / 4) + 1 : 0;
    const [from, to] = mapPair([oldText, newText], (text) => quoted(start > 0 ? `…${text.slice(start)}` : text));
    return `from ${from} to ${to}`;
  };
}
