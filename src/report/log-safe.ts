/** Text that neither a terminal nor a CI runner acts on. The escapes mean the same in a TypeScript or JSON string. */
import { escapeInvisible } from "../util/text.js";

/** For text that never starts a line. Runners obey `##[name]` and `##vso[name]` anywhere. */
export function inlineSafe(text: string): string {
  return escapeInvisible(text).replace(/(?<=#)#(?=(?:vso|teamcity)?\[)/gi, String.raw`\u0023`);
}

/** For one line. GitHub's runner obeys `::name::` at its start. */
export function logSafe(line: string): string {
  return inlineSafe(line).replace(/^(\s*):(?=:)/, String.raw`$1\u003a`);
}

export function asJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2).split("\n").map(logSafe).join("\n")}\n`;
}
