/** A finding about the package's contract, and how it is worded as a change. */
import type { EntryId, Place } from "../../model/api.js";
import { type EntryFields, placeOfEntry, placeOfField } from "../../project/package/manifest-lines.js";
import type { Breaks, Change } from "../../results.js";
import { type RuleId, ruleOf, withoutBreak } from "../rules.js";

export interface ContractFinding {
  rule: RuleId;
  /** What it is about, as in `engines.node`. `accept` names a finding by this. */
  path: string;
  /** The default is the main entry. */
  entry?: EntryId;
  /** Stands in parentheses after what the rule says. */
  detail?: string;
  old?: string;
  new?: string;
  /** The keys that lead to its field in package.json, the fields that may declare an entry, or a line of source. */
  place: readonly string[] | EntryFields | Place;
  /** Needed for a rule that breaks. */
  impact?: ContractImpact;
}

export interface ContractImpact {
  breaks: Breaks;
  /** The consumers that it hits, where that can be said more exactly than the rule does. */
  whom?: string;
  /** A sentence on how to keep them. */
  advice: string;
  isUncertain?: boolean;
  /** Why those consumers are not supported, as in `"consumers.node10" is false`. The change is then minor. */
  unsupported?: string;
}

function judged({ rule, detail, impact }: ContractFinding): Pick<Change, "bump" | "breaks" | "certain" | "message"> {
  const { change, breaks, otherwise } = ruleOf(rule);
  const start = detail ? `${change} (${detail})` : change;
  if (!breaks || !impact) return { bump: otherwise ?? "minor", certain: true, message: withoutBreak(rule, start) };
  const whom = impact.whom ?? breaks[1];
  if (impact.unsupported !== undefined) {
    const message = `${start}, which affects only ${whom}. They are not supported, as ${impact.unsupported}.`;
    return { bump: "minor", certain: true, message };
  }
  const message = `${start}, which ${impact.isUncertain ? "may break" : "breaks"} ${whom}. ${impact.advice}`;
  return { bump: "major", breaks: impact.breaks, certain: !impact.isUncertain, message };
}

export function changeOf(name: string, finding: ContractFinding, manifestFile: string | undefined): Change {
  const { rule, path, entry, place } = finding;
  return {
    package: name,
    entry: entry?.subpath ?? ".",
    conditions: entry?.conditions ?? [],
    path,
    rule,
    ...judged(finding),
    ...(finding.old !== undefined && { old: finding.old }),
    ...(finding.new !== undefined && { new: finding.new }),
    via: [],
    ...("file" in place
      ? place
      : manifestFile !== undefined &&
        ("subpath" in place ? placeOfEntry(manifestFile, place) : placeOfField(manifestFile, place))),
  };
}
