/** The top of a golden: a line that marks the file as api-guard's own and names its entry, then one line for each fact. */
import { ApiGuardError } from "../../errors.js";
import type { EntryId } from "../../model/api.js";
import { quote } from "../../util/text.js";

export const FORMAT = 2;

/** One line of the package's contract, as in `// engines: node >=20`. */
export type Fact = [key: string, value: string];

export interface Header {
  format: number;
  /** Absent for a support file. */
  entry: EntryId | undefined;
}

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const MARK = /^\/\/ api-guard golden v(\d+): (.*)$/m;
const ENTRY = new RegExp(`^entry (${STRING})(?: when (${STRING}(?:, ${STRING})*))?(?:, (import|require) only)?\\.`);
const FACT = /^\/\/ ([a-z][a-z ]*): (.*?)\s*$/;
const WORD = new RegExp(`${STRING}|\\S+`, "g");

export function printHeader(entry: EntryId | undefined, facts: readonly Fact[] = [], format: number = FORMAT): string {
  const when = entry?.conditions.length ? ` when ${entry.conditions.map(quote).join(", ")}` : "";
  const subject = entry
    ? `entry ${quote(entry.subpath)}${when}${entry.only ? `, ${entry.only} only` : ""}`
    : "shared by entries";
  const mark = `// api-guard golden v${format}: ${subject}. Update with \`api-guard update\`.`;
  return [mark, ...facts.map(([key, value]) => `// ${key}: ${value}`)].join("\n");
}

/** Returns undefined for a file that is no golden. A merge marker or a licence banner may stand above the header. */
export function parseHeader(text: string, file: string): Header | undefined {
  const match = MARK.exec(text.slice(0, 4096));
  if (match === null) return undefined;
  const format = Number(match[1]);
  if (format > FORMAT) {
    const message = `This golden has format ${format}, and this release reads up to ${FORMAT}. Upgrade api-guard.`;
    throw new ApiGuardError("golden", message, { file, line: 1 });
  }
  const [, subpath, conditions = "", only] = ENTRY.exec(match[2]!) ?? [];
  try {
    const id = { subpath: JSON.parse(subpath!) as string, conditions: JSON.parse(`[${conditions}]`) as string[] };
    return { format, entry: only === "import" || only === "require" ? { ...id, only } : id };
  } catch {
    return { format, entry: undefined };
  }
}

/** The facts between the header and the first declaration. */
export function parseFacts(text: string): Fact[] {
  const [, ...lines] = /^(?:\/\/.*\n?|\s*\n)*/.exec(text.slice(text.search(MARK)))![0].split("\n");
  return lines.flatMap((line): Fact[] => {
    const [, key, value] = FACT.exec(line) ?? [];
    return key === undefined ? [] : [[key, value!]];
  });
}

export function valuesOf(facts: readonly Fact[], key: string): string[] {
  return facts.flatMap((fact) => (fact[0] === key ? fact[1] : []));
}

/** A name from package.json as one word of a fact. It is quoted if it could end the word or the line. */
export function printWord(text: string): string {
  return /^[\w@./*~+^<>=|:#$-]+$/.test(text) ? text : quote(text);
}

export function parseWords(value: string): string[] {
  return Array.from(value.matchAll(WORD), ([word]) => {
    try {
      return word.startsWith('"') ? (JSON.parse(word) as string) : word;
    } catch {
      return word;
    }
  });
}
