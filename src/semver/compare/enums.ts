/** Two versions of an enum. */
import { printLiteral } from "../../print/types.js";
import type { EnumMember } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import { compareTags, underTags } from "./tags.js";
import { Flow } from "../variance/direction.js";
import type { Pair } from "../match/match.js";
import { type Finding, flowing, found, type Quote, type Site, stepInto } from "./cursor.js";

function quoteOf(member: EnumMember | undefined): Quote | undefined {
  if (!member) return undefined;
  const { name, value, origin } = member;
  return { text: () => (value === undefined ? name : `${name} = ${printLiteral(value)}`), origin };
}

function compareMember(name: string, old: EnumMember | undefined, now: EnumMember | undefined, outer: Site): Finding[] {
  const quotes = { old: quoteOf(old), now: quoteOf(now) };
  const site = underTags(stepInto(outer, { kind: "member", name }, `.${name}`, quotes), old?.tags ?? []);
  if (!old || !now) return [found(old ? "member-removed" : "enum-member-added", site)];
  const tags = compareTags(old.tags, now.tags, site);
  return Object.is(old.value, now.value) ? tags : [...tags, found("enum-value-changed", site)];
}

export function compareEnums(pair: Pair, site: Site): Finding[] {
  const { catalog } = site.world;
  const [olds, news] = pair.map((entity) => new Map(catalog.enumMembersOf(entity).map((one) => [one.name, one])));
  const names = unique([...olds!.keys(), ...news!.keys()]);
  const values = new Set(Array.from(olds!.values(), ({ value }) => value).filter((value) => value !== undefined));
  const findings = names.flatMap((name) => {
    const [old, now] = [olds!.get(name), news!.get(name)];
    // A second name for an old value needs no case of its own.
    return compareMember(name, old, now, !old && values.has(now!.value!) ? flowing(site, Flow.Keys) : site);
  });
  const [wasConst, isConst] = pair.map((entity) => catalog.partsOfKind(entity, "enum")[0]!.declaration.isConst);
  if (wasConst !== isConst) findings.push(found(isConst ? "enum-made-const" : "enum-made-regular", site));
  return findings;
}
