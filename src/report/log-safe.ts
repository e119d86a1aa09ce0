import { escapeInvisible } from "../util/text.js";

/**
 * One line that neither a terminal nor a CI runner acts on. Runners obey `::name::` at the start of a line, and
 * `##[name]` or `##vso[name]` anywhere in it. The escapes mean the same inside a TypeScript or JSON string.
 */
export function logSafe(line: string): string {
  return escapeInvisible(line)
    .replace(/#(?=(?:vso|teamcity)?\[)(?<=##)/gi, String.raw`\u0023`)
    .replace(/^([\s\u0085]*):(?=:)/, String.raw`$1\u003a`);
}

export function asJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2).split("\n").map(logSafe).join("\n")}\n`;
}
