/**
 * Line breaking. Whether a list breaks depends on its own width and never on how deep it stands, so moving a type
 * reflows nothing inside it. Literals are escaped, so every newline in a printed text is one of these breaks.
 */
export const LIST_WIDTH = 80;
export const LINE_WIDTH = 110;

export function isMultiline(text: string): boolean {
  return text.includes("\n");
}

/** Indents every line but the first. */
export function hang(text: string): string {
  return isMultiline(text) ? text.replaceAll("\n", "\n  ").replaceAll("\n  \n", "\n\n") : text;
}

export function isBrokenUnion(text: string): boolean {
  return text.startsWith("| ");
}

/** Joins `name:` or `type A =` to a type. A broken union starts on a line of its own. */
export function attach(head: string, type: string): string {
  return isBrokenUnion(type) ? `${head}\n  ${hang(type)}` : `${head} ${type}`;
}

export function enclose(open: string, body: string, close: string): string {
  return `${open}\n  ${hang(body)}\n${close}`;
}

export function block(lines: readonly string[], separator: string = "\n"): string {
  return lines.length === 0 ? "{}" : enclose("{", lines.join(separator), "}");
}

/** Whether the items can share a line. One of them may be a block that opens and closes, as `{ … }` does. */
export function fits(items: readonly string[], width: number): boolean {
  let used = 0;
  let blocks = 0;
  for (const item of items) {
    const firstBreak = item.indexOf("\n");
    if (firstBreak === -1) used += item.length + 2;
    else {
      const lastBreak = item.lastIndexOf("\n");
      if (++blocks > 1 || isBrokenUnion(item) || item[firstBreak - 1] !== "{" || item[lastBreak + 1] !== "}")
        return false;
      used += firstBreak + item.length - lastBreak;
    }
    if (used > width) return false;
  }
  return true;
}

export function list(
  open: string,
  items: readonly string[],
  close: string,
  width: number = LIST_WIDTH,
  comma: string = ",",
): string {
  if (items.length === 0 || fits(items, width)) return `${open}${items.join(", ")}${close}`;
  return enclose(open, `${items.join(",\n")}${comma}`, close);
}

/** Undoes the line breaks, with the trailing commas, leading bars and `@ts-ignore` lines that go with them. */
export function onOneLine(text: string): string {
  return text
    .replaceAll("// @ts-ignore\n", "")
    .replace(/^\| |(?<=[(<[])\n *(?:\| )?|,?\n *(?=[)>\]])/g, "")
    .replace(/(?<=[=:,?]|=>| extends| is)\n *\|/g, "")
    .replace(/\n\s*/g, " ");
}
