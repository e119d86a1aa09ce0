/**
 * Merges the breaks that one edit causes at several places. The worst stands for the others, and lists them. Breaks that
 * belong together and may still be separate edits stay apart, in one group.
 */
import { Meaning } from "../model/api.js";
import type { Change, Occurrence } from "../results.js";
import { groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";
import { detailText } from "./compare/finding.js";
import type { EntryFinding } from "./judge.js";
import { needsCustomCondition } from "./match/entry-roles.js";
import { rank } from "./severity.js";
import { accessStepsOf } from "./variance/steps.js";

export interface Reported {
  finding: EntryFinding;
  change: Change;
}

/** How many places of one rule a message names. An entry that loses more names than this loses them as a group. */
const MAX_NAMED = 4;

/** Equal for the findings of one edit. Undefined where nothing is known of the edit. */
type EditKey = (finding: EntryFinding) => unknown[] | undefined;

/** Tells apart the declarations that have one name. */
function declarationOf({ entry, cursor: { owner, context } }: EntryFinding): unknown[] {
  return [entry.subpath, owner && context.match.idOf(owner)];
}

/** Findings with one rule and path in one entry are about different declarations, so they are numbered. */
function inCopies(): EditKey {
  const counts = new Map<string, number>();
  return ({ entry, rule, cursor: { path, context } }) => {
    const own = JSON.stringify([entry.subpath, rule, path]);
    counts.set(own, (counts.get(own) ?? 0) + 1);
    return [context.roles.originalOf(entry.subpath), rule, path, counts.get(own)];
  };
}

function isOfCondition({ entry, cursor }: EntryFinding): boolean {
  return cursor.context.roles.hasOwnTypesOnce(entry);
}

/** Under a condition such as `require`, each break hits ordinary callers. Those only share a group. */
const underCondition: EditKey = (finding) =>
  isOfCondition(finding) && needsCustomCondition(finding.entry) ? finding.entry.conditions : undefined;

const ofNamedType: EditKey = (finding) => {
  const { edit, path, context } = finding.cursor;
  if (edit?.kind !== "named-type") return undefined;
  return [context.match.idOf(edit.symbol), finding.rule, path.slice(edit.path.length), detailText(finding)];
};

const ofTypeArguments: EditKey = (finding) => {
  const { edit } = finding.cursor;
  return edit?.kind === "type-arguments" && edit.isAlone ? [...declarationOf(finding), edit.path] : undefined;
};

const ofParameter: EditKey = (finding) => {
  const { accessPath, path } = finding.cursor;
  const isAtParameter = accessPath.step.kind === "parameter" && finding.rule !== "parameters-moved";
  return isAtParameter ? [...declarationOf(finding), path] : undefined;
};

/** The condition, list of exports, signature or use of a generic that the finding is about. */
function groupOf(finding: EntryFinding): string | undefined {
  if (isOfCondition(finding)) return `condition ${finding.entry.conditions.join()}`;
  if (finding.rule === "export-removed") return `names of ${finding.entry.subpath}`;
  const { accessPath, path, edit } = finding.cursor;
  const place = edit?.kind === "type-arguments" ? edit.path : path;
  const { kind } = accessStepsOf(accessPath).findLast((step) => step.kind !== "type-argument")!;
  if (place === path && kind !== "parameter" && kind !== "return" && kind !== "type-parameter") return undefined;
  return JSON.stringify([...declarationOf(finding), place.replace(/\([^()]*\)$|<[^<>]*>$/, "")]);
}

/** A removed name says most about an edit: the default export, or else a value. */
function weightOf({ finding: { rule, cursor } }: Reported): number {
  const { step } = cursor.accessPath;
  if (rule !== "export-removed" || step.kind !== "export") return 0;
  return step.name === "default" ? 3 : step.symbol && step.symbol.meanings & Meaning.Value ? 2 : 1;
}

function merge(all: Reported[]): Reported {
  const [lead, ...others] = all.toSorted((a, b) => rank(a.finding) - rank(b.finding) || weightOf(b) - weightOf(a)) as [
    Reported,
    ...Reported[],
  ];
  if (others.length === 0) return lead;
  const also = [lead, ...others].flatMap(({ change: { entry, rule, path, also = [] } }, index): Occurrence[] =>
    index === 0 ? also : [{ entry, rule, path }, ...also],
  );
  const { unproved, ...change } = lead.change;
  // The proof of another place would not settle a doubt about this one.
  const witness = (change.certain ? [lead, ...others] : []).find((one) => one.change.witness)?.change.witness;
  return { ...lead, change: { ...change, also, ...(witness ? { witness } : unproved && { unproved }) } };
}

/** Only likely breaks merge with likely ones, so that no setting lowers one along with another. */
function mergeBy(all: Reported[], keyOf: EditKey): Reported[] {
  const groups = groupBy(all, (one) => {
    const key = one.change.bump === "major" && keyOf(one.finding);
    return key ? JSON.stringify([key, one.change.unlikely === undefined]) : one;
  });
  return Array.from(groups.values(), merge);
}

function messageOf({ finding, change: { message, also = [], rule, path, conditions } }: Reported): string {
  const elsewhere = also.filter((one) => one.rule !== rule || one.path !== path);
  const lists = Array.from(
    groupBy(elsewhere, (one) => one.rule),
    ([id, same]) => {
      const paths = unique(same.map((one) => `\`${one.path}\``));
      if (same.every((one) => one.path === path)) return id;
      const more = paths.length > MAX_NAMED ? ` and ${paths.length - MAX_NAMED} more` : "";
      return `${id} at ${paths.slice(0, MAX_NAMED).join(", ")}${more}`;
    },
  );
  const copies = also.length - elsewhere.length;
  return [
    isOfCondition(finding) && `The condition \`${conditions.join("` with `")}\` now leads to other types.`,
    message,
    lists.length > 0 && `The same edit also gives ${lists.join("; ")}.`,
    copies > 0 && `It is the same in ${plural(copies, "more place")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function onePerEdit(reported: Reported[]): Change[] {
  const merged = [inCopies(), underCondition, ofTypeArguments, ofNamedType, ofParameter].reduce(mergeBy, reported);
  const groups = groupBy(merged, (one) => (one.change.bump === "major" && groupOf(one.finding)) || one);
  const isGroup = (all: Reported[]): boolean =>
    all.length > (all[0]!.finding.rule === "export-removed" && !isOfCondition(all[0]!.finding) ? MAX_NAMED : 1);
  const groupOfChange = new Map(
    [...groups].flatMap(([key, all]) => (isGroup(all) ? all.map((one) => [one, key as string] as const) : [])),
  );
  return merged.map((one) => {
    if (one.change.bump !== "major") return one.change;
    const group = one.change.group ?? groupOfChange.get(one);
    return { ...one.change, message: messageOf(one), ...(group !== undefined && { group }) };
  });
}
