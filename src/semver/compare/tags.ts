/** Deprecation and stability tags. */
import { isUnstable } from "../../model/nodes.js";
import { type Finding, createFinding, type Cursor } from "./cursor.js";

export function compareTags(old: readonly string[], now: readonly string[], cursor: Cursor): Finding[] {
  const gains = (tag: string): boolean => now.includes(tag) && !old.includes(tag);
  const loses = (tag: string): boolean => old.includes(tag) && !now.includes(tag);
  const findings = gains("deprecated") ? [createFinding("deprecated", cursor)] : [];
  if ((isUnstable(now) && !isUnstable(old)) || gains("sealed"))
    findings.push(createFinding("stability-reduced", cursor));
  else if ((isUnstable(old) && !isUnstable(now)) || loses("sealed"))
    findings.push(createFinding("stability-increased", cursor));
  return findings;
}

export function underTags(cursor: Cursor, tags: readonly string[]): Cursor {
  return !cursor.isUnstable && isUnstable(tags) ? { ...cursor, isUnstable: true } : cursor;
}
