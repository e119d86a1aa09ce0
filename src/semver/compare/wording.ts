/** How the detail of a finding quotes types. */
import type { TypeNode } from "../../model/nodes.js";
import { printType } from "../../print/types.js";
import type { Cursor } from "./cursor.js";
import { mapPair } from "../../util/collections.js";

/** Types as a message quotes them: on one line, cut short, and between backticks. */
export function brief(types: readonly TypeNode[], { context }: Cursor): string {
  const text = types
    .slice(0, 20)
    .map((type) => printType(type, context.style))
    .join(" | ")
    .replace(/([([<])\n\s*(?:\| )?|,?\n\s*(?=[)\]>])|^\| /g, "$1")
    .replace(/\n\s*/g, " ");
  const short = text.length > 60 ? `${text.slice(0, 59).replace(/\p{Surrogate}$/u, "")}…` : text;
  return short.includes("`") ? short : `\`${short}\``;
}

export function fromTo(oldType: TypeNode, newType: TypeNode, cursor: Cursor): () => string {
  return () => {
    const [oldText, newText] = mapPair(cursor.written ?? [oldType, newType], (type) => brief([type], cursor));
    return oldText === newText ? "" : `from ${oldText} to ${newText}`;
  };
}
