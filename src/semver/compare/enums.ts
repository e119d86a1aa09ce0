/** Two versions of an enum. */
import { printLiteral } from "../../print/types.js";
import type { EnumMember } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import { compareTags, underTags } from "./tags.js";
import { Direction } from "../variance/direction.js";
import type { SymbolPair } from "../match/match.js";
import { type Finding, withDirection, createFinding, type Excerpt, type Cursor, stepInto } from "./cursor.js";

function excerptOf(member: EnumMember | undefined): Excerpt | undefined {
  if (!member) return undefined;
  const { name, value, origin } = member;
  return { text: () => (value === undefined ? name : `${name} = ${printLiteral(value)}`), origin };
}

function compareMember(
  name: string,
  oldMember: EnumMember | undefined,
  newMember: EnumMember | undefined,
  outer: Cursor,
): Finding[] {
  const excerpts = { old: excerptOf(oldMember), now: excerptOf(newMember) };
  const cursor = underTags(stepInto(outer, { kind: "member", name }, `.${name}`, excerpts), oldMember?.tags ?? []);
  if (!oldMember || !newMember) return [createFinding(oldMember ? "member-removed" : "enum-member-added", cursor)];
  const tags = compareTags(oldMember.tags, newMember.tags, cursor);
  return Object.is(oldMember.value, newMember.value) ? tags : [...tags, createFinding("enum-value-changed", cursor)];
}

export function compareEnums(pair: SymbolPair, cursor: Cursor): Finding[] {
  const { declarations } = cursor.context;
  const [olds, news] = pair.map((symbol) => new Map(declarations.enumMembersOf(symbol).map((one) => [one.name, one])));
  const names = unique([...olds!.keys(), ...news!.keys()]);
  const values = new Set(Array.from(olds!.values(), ({ value }) => value).filter((value) => value !== undefined));
  const findings = names.flatMap((name) => {
    const [oldMember, newMember] = [olds!.get(name), news!.get(name)];
    // A second name for an old value needs no case of its own.
    return compareMember(
      name,
      oldMember,
      newMember,
      !oldMember && values.has(newMember!.value!) ? withDirection(cursor, Direction.Keys) : cursor,
    );
  });
  const [wasConst, isConst] = pair.map((symbol) => declarations.partsOfKind(symbol, "enum")[0]!.declaration.isConst);
  if (wasConst !== isConst) findings.push(createFinding(isConst ? "enum-made-const" : "enum-made-regular", cursor));
  return findings;
}
