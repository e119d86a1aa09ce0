/** Measures the nesting of a text without parsing it: open brackets, namespaces, and the parts of a dotted name. */
import { LIMITS } from "../limits.js";

export function occursMoreThan(limit: number, text: string, part: string): boolean {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) if (++count > limit) return true;
  return false;
}

/** The smallest text that can pass a limit is a namespace named `a.a.a…`. */
export const MIN_DEEP_LENGTH = 2 * LIMITS.costlyNesting;

const NAMESPACE = /(?:namespace|module)\s+[\w$]+(?:\s*\.\s*[\w$]+)*\s*\{/g;

function namespacesIn(text: string): number {
  return (text.match(NAMESPACE) ?? []).reduce((sum, head) => sum + head.split(".").length, 0);
}

/** Fast path. Hardly any file has enough brackets, dots or namespaces to pass a limit. */
export function mayNestDeeply(text: string): boolean {
  if (text.length <= MIN_DEEP_LENGTH) return false;
  if (namespacesIn(text) > LIMITS.costlyNesting) return true;
  return (
    text.length > LIMITS.fileNesting &&
    ["{", "[", "(", "."].some((one) => occursMoreThan(LIMITS.fileNesting, text, one))
  );
}

/** The position after the next match of `end` that no backslash escapes. `end` must match an escape too. */
function skipTo(text: string, start: number, end: RegExp): number {
  end.lastIndex = start;
  for (let match = end.exec(text); match; match = end.exec(text)) if (match[0][0] !== "\\") return end.lastIndex;
  return text.length;
}

const PUNCTUATION = /[{}[\]().`"']|\/[/*]?/;
const STRING_ENDS: Record<string, RegExp> = { '"': /\\[^]|["\n]/g, "'": /\\[^]|['\n]/g };
const TEMPLATE_TEXT_END = /\\[^]|`|\$\{/g;
/** What can stand between the dots of one name. */
const NAME_PART = /^\s*[\w$\\\u0080-\uffff]+\s*$/;
/** A regular expression is told from a division by the operator before it. */
const REGEXP = /(?<=[(,=:[!&|?{;] ?|return )\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.){0,500}\]){1,500}\//y;

export interface DeepNesting {
  position: number;
  limit: number;
}

/** Where the text first passes a limit. Strings and comments do not count, except JSDoc that holds types. */
export function findDeepNesting(text: string, readsJsDoc: boolean): DeepNesting | undefined {
  const tokens = new RegExp(`${PUNCTUATION.source}|${NAMESPACE.source}`, "g");
  /** Each open bracket, with the number of namespaces around its content. */
  const open: { token: string; namespaces: number }[] = [];
  let [dots, afterDot] = [0, 0];
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: token, index } = match;
    const next = tokens.lastIndex;
    const namespaces = open.at(-1)?.namespaces ?? 0;
    if (token === "//" || token === "/*") {
      const end = text.indexOf(token === "//" ? "\n" : "*/", next);
      tokens.lastIndex = end < 0 ? text.length : end + token.lastIndexOf("*") + 1;
      const comment = text.slice(next, tokens.lastIndex);
      const hasTypes = readsJsDoc && comment.startsWith("*") && comment.includes("@");
      const inner = hasTypes ? findDeepNesting(comment, false) : undefined;
      if (inner) return { ...inner, position: next + inner.position };
    } else if (token === "/") {
      REGEXP.lastIndex = index;
      if (REGEXP.test(text)) tokens.lastIndex = REGEXP.lastIndex;
    } else if (token === '"' || token === "'") {
      tokens.lastIndex = skipTo(text, next, STRING_ENDS[token]!);
    } else if (token === ".") {
      dots = NAME_PART.test(text.slice(afterDot, index)) ? dots + 1 : 1;
      afterDot = next;
    } else if ("{[(".includes(token)) {
      open.push({ token, namespaces });
    } else if (token.endsWith("{")) {
      open.push({ token, namespaces: namespaces + token.split(".").length });
      if (open.at(-1)!.namespaces > LIMITS.costlyNesting) return { position: index, limit: LIMITS.costlyNesting };
    } else if (token === "`" || open.pop()?.token === "${") {
      tokens.lastIndex = skipTo(text, next, TEMPLATE_TEXT_END);
      if (text[tokens.lastIndex - 1] === "{") open.push({ token: "${", namespaces });
    }
    if (Math.max(open.length, dots) > LIMITS.fileNesting) return { position: index, limit: LIMITS.fileNesting };
  }
  return undefined;
}
