/** Deprecation and stability tags. */
import { isUnstable } from "../../model/nodes.js";
import type { Cursor } from "./cursor.js";
import { type Finding, createFinding } from "./finding.js";

export function compareTags(oldTags: readonly string[], newTags: readonly string[], cursor: Cursor): Finding[] {
  const gains = (tag: string): boolean => newTags.includes(tag) && !oldTags.includes(tag);
  const loses = (tag: string): boolean => oldTags.includes(tag) && !newTags.includes(tag);
  const findings = gains("deprecated") ? [createFinding("deprecated", cursor)] : [];
  if ((isUnstable(newTags) && !isUnstable(oldTags)) || gains("sealed"))
    findings.push(createFinding("stability-reduced", cursor));
  else if ((isUnstable(oldTags) && !isUnstable(newTags)) || loses("sealed"))
    findings.push(createFinding("stability-increased", cursor));
  return findings;
}

export function underTags(cursor: Cursor, tags: readonly string[]): Cursor {
  return !cursor.isUnstable && isUnstable(tags) ? { ...cursor, isUnstable: true } : cursor;
}
