/** Two versions of an enum. */
import type { EnumMember } from "../../model/nodes.js";
import { mapPair, unique } from "../../util/collections.js";
import type { SymbolPair } from "../match/match.js";
import { Direction } from "../variance/direction.js";
import { type Cursor, stepInto, withDirection } from "./cursor.js";
import { excerptOfEnumMember } from "./excerpts.js";
import { createFinding, type Finding } from "./finding.js";
import { compareTags, underTags } from "./tags.js";

function compareMember(
  name: string,
  oldMember: EnumMember | undefined,
  newMember: EnumMember | undefined,
  outer: Cursor,
): Finding[] {
  const excerpts = { old: excerptOfEnumMember(oldMember), new: excerptOfEnumMember(newMember) };
  const cursor = underTags(
    stepInto(outer, { kind: "enum-member", name, member: (oldMember ?? newMember)! }, `.${name}`, excerpts),
    oldMember?.tags ?? [],
  );
  if (!oldMember || !newMember) return [createFinding(oldMember ? "member-removed" : "enum-member-added", cursor)];
  const tags = compareTags(oldMember.tags, newMember.tags, cursor);
  return Object.is(oldMember.value, newMember.value) ? tags : [...tags, createFinding("enum-value-changed", cursor)];
}

export function compareEnums(pair: SymbolPair, cursor: Cursor): Finding[] {
  const { declarations } = cursor.context;
  const [oldMembers, newMembers] = mapPair(
    pair,
    (symbol) => new Map(declarations.enumMembersOf(symbol).map((one) => [one.name, one])),
  );
  const names = unique([...oldMembers.keys(), ...newMembers.keys()]);
  const values = new Set(Array.from(oldMembers.values(), ({ value }) => value).filter((value) => value !== undefined));
  const findings = names.flatMap((name) => {
    const [oldMember, newMember] = [oldMembers.get(name), newMembers.get(name)];
    // A second name for an old value breaks no exhaustive `switch`, which already has a case for that value.
    return compareMember(
      name,
      oldMember,
      newMember,
      !oldMember && values.has(newMember!.value!) ? withDirection(cursor, Direction.Keys) : cursor,
    );
  });
  const [wasConst, isConst] = mapPair(
    pair,
    (symbol) => declarations.partsOfKind(symbol, "enum")[0]!.declaration.isConst,
  );
  if (wasConst !== isConst) findings.push(createFinding(isConst ? "enum-made-const" : "enum-made-regular", cursor));
  return findings;
}
