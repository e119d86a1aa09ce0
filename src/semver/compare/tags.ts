/** Deprecation and stability tags. */
import { isUnstable } from "../../model/nodes.js";
import { type Finding, found, type Site } from "./cursor.js";

export function compareTags(old: readonly string[], now: readonly string[], site: Site): Finding[] {
  const gains = (tag: string): boolean => now.includes(tag) && !old.includes(tag);
  const loses = (tag: string): boolean => old.includes(tag) && !now.includes(tag);
  const findings = gains("deprecated") ? [found("deprecated", site)] : [];
  if ((isUnstable(now) && !isUnstable(old)) || gains("sealed")) findings.push(found("stability-reduced", site));
  else if ((isUnstable(old) && !isUnstable(now)) || loses("sealed")) findings.push(found("stability-increased", site));
  return findings;
}

export function underTags(site: Site, tags: readonly string[]): Site {
  return !site.isUnstable && isUnstable(tags) ? { ...site, isUnstable: true } : site;
}
