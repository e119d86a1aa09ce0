/** A finding's bump, and the order of findings from the worst to the mildest. */
import type { Breaks, Change } from "../results.js";
import { compareNames } from "../util/collections.js";
import { isBreaking } from "./compare/finding.js";
import type { EntryFinding } from "./judge.js";
import { ruleOf } from "./rules.js";

const SEVERITIES: Change["bump"][] = ["major", "minor", "patch"];
const BREAKS: Breaks[] = ["callers", "setups", "implementers"];

export function bumpOf(finding: EntryFinding): Change["bump"] {
  const { rule, cursor } = finding;
  const { otherwise } = ruleOf(rule);
  return !isBreaking(finding) ? (otherwise ?? "minor") : cursor.isUnstable ? "minor" : "major";
}

/** Lower is worse: by bump, then likely before unlikely, then by whom it breaks, then certain before uncertain. */
export function rank(finding: EntryFinding): number {
  return (
    SEVERITIES.indexOf(bumpOf(finding)) * 12 +
    (finding.unlikely === undefined ? 0 : 6) +
    BREAKS.indexOf(finding.impact?.breaks ?? "callers") * 2 +
    (finding.isCertain ? 0 : 1)
  );
}

export function bySeverity(a: EntryFinding, b: EntryFinding): number {
  const { roles } = a.cursor.context;
  return (
    rank(a) - rank(b) ||
    roles.rankOf(a.entry) - roles.rankOf(b.entry) ||
    compareNames(a.entry.subpath, b.entry.subpath) ||
    compareNames(a.cursor.path, b.cursor.path)
  );
}
