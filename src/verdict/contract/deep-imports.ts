/** Compares which files of two versions can be imported by their path. */
import type { Api } from "../../model/api.js";
import type { DeepImports } from "../../model/resolution.js";
import { covers, printDeepImports } from "../../read/contract/deep-imports.js";
import type { ContractFinding } from "./finding.js";

/** The patterns that are open in `one` and not in `other`. */
function openOnlyIn(one: DeepImports, other: DeepImports): string[] {
  const isIn = (patterns: string[], path: string): boolean => patterns.some((pattern) => covers(pattern, path));
  return [
    ...one.open.filter((pattern) => !isIn(other.open, pattern)),
    ...other.except.filter((pattern) => isIn(one.open, pattern) && !isIn(one.except, pattern)),
  ];
}

/** Leaves out the patterns whose entries are gone with them, since `entry-removed` and `entry-added` tell of those. */
function unreported(patterns: string[], api: Api, otherApi: Api): string[] {
  const kept = new Set(otherApi.entries.map(({ subpath }) => subpath));
  const gone = api.entries.filter(({ subpath }) => !kept.has(subpath));
  return patterns.filter((pattern) => !gone.some(({ subpath }) => covers(pattern, subpath) && pattern !== "./*"));
}

export function closedPatterns(oldApi: Api, newApi: Api): string[] {
  const [oldImports, newImports] = [oldApi.contract.deepImports, newApi.contract.deepImports];
  return oldImports && newImports ? unreported(openOnlyIn(oldImports, newImports), oldApi, newApi) : [];
}

export function compareDeepImports(oldApi: Api, newApi: Api): ContractFinding[] {
  const [oldImports, newImports] = [oldApi.contract.deepImports, newApi.contract.deepImports];
  if (!oldImports || !newImports) return [];
  const texts = { old: printDeepImports(oldImports), new: printDeepImports(newImports) };
  const where = { path: "exports", place: ["exports"], ...texts };
  const closed = closedPatterns(oldApi, newApi);
  if (closed.length > 0) {
    const mappings = closed.map((pattern) => `"${pattern}": "${pattern}"`).join(", ");
    const advice = `To keep it working, list those files in "exports", or open them all with ${mappings}.`;
    // The folders that stay open may hold all that is published.
    const isUncertain = newImports.open.some((kept) => closed.some((pattern) => covers(pattern, kept)));
    const impact = { breaks: "callers", advice, isUncertain } as const;
    return [{ rule: "deep-imports-closed", ...where, detail: closed.join(", "), impact }];
  }
  const opened = unreported(openOnlyIn(newImports, oldImports), newApi, oldApi);
  return opened.length > 0 ? [{ rule: "deep-imports-opened", ...where, detail: opened.join(", ") }] : [];
}
