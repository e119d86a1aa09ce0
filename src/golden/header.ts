/** The first line of a golden. It marks the file as api-guard's own, and says which entry it holds. */
import { ApiGuardError } from "../errors.js";
import type { EntryId } from "../model/api.js";
import { quote } from "../util/text.js";

const FORMAT_VERSION = 1;

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const MARK = /^\/\/ api-guard golden v(\d+): (.*)$/m;
const ENTRY = new RegExp(`^entry (${STRING})(?: when (${STRING}(?:, ${STRING})*))?(?:, (import|require) only)?\\.`);

export function printHeader(entry: EntryId | undefined): string {
  const when = entry?.conditions.length ? ` when ${entry.conditions.map(quote).join(", ")}` : "";
  const subject = entry
    ? `entry ${quote(entry.subpath)}${when}${entry.only ? `, ${entry.only} only` : ""}`
    : "shared by entries";
  return `// api-guard golden v${FORMAT_VERSION}: ${subject}. Update with \`api-guard update\`.`;
}

/** Returns undefined for a file that is no golden. A merge marker or a licence banner may stand above the header. */
export function parseHeader(text: string, file: string): { entry: EntryId | undefined } | undefined {
  const match = MARK.exec(text.slice(0, 4096));
  if (match === null) return undefined;
  if (Number(match[1]) > FORMAT_VERSION) {
    const message = `This golden has format ${match[1]}, and this release reads up to ${FORMAT_VERSION}. Upgrade api-guard.`;
    throw new ApiGuardError("golden", message, { file, line: 1 });
  }
  const [, subpath, conditions = "", only] = ENTRY.exec(match[2]!) ?? [];
  try {
    const id = { subpath: JSON.parse(subpath!) as string, conditions: JSON.parse(`[${conditions}]`) as string[] };
    return { entry: only === "import" || only === "require" ? { ...id, only } : id };
  } catch {
    return { entry: undefined };
  }
}
