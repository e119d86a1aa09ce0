/** Where a consumer should look for the difference between the old type and the new one. */
import type { TypeNode } from "../../model/nodes.js";
import { namedSymbol } from "../../model/type-queries.js";
import { typeNodeOf } from "../../verdict/members/object-type.js";
import type { ResolvedMember } from "../../verdict/members/resolved-member.js";
import type { Draft } from "./draft.js";
import { isNamedMember, isNullish, membersIn } from "./shapes.js";

/** How many members, calls or containers deep a consumer goes into a type. */
export const MAX_DEPTH = 3;
/** How many members or arms of one type are tried. */
export const MAX_OPTIONS = 4;
/** The type without the name of the finding's own declaration, which would mean the new type in the new version. */
export function spelledOut({ resolver, finding, context }: Draft, type: TypeNode): TypeNode {
  const symbol = namedSymbol(type);
  if (type.kind === "query" && symbol && finding.cursor.accessPath.step.kind === "export") {
    const objectType = resolver.objectTypeOf(type);
    return resolver.unfold(type) ?? (objectType ? typeNodeOf(objectType) : type);
  }
  const isOwner = symbol && finding.cursor.owner && context.match.areSame(symbol, finding.cursor.owner);
  if (!isOwner || finding.cursor.accessPath.step.kind !== (context.match.isExported(symbol) ? "export" : "type"))
    return type;
  return resolver.unfold(type) ?? type;
}

/** The members that the new type lacks or has with another type, each with that type. */
export function changedMembers(
  draft: Draft,
  oldType: TypeNode,
  newType: TypeNode | undefined,
): [ResolvedMember, TypeNode | undefined][] {
  const { fingerprints } = draft.context;
  const present = (newType ? draft.versions.new.armsOf(newType) : []).filter((arm) => !isNullish(arm));
  const arms = present.map((arm) => new Map(membersIn(draft.versions.new, arm).map((one) => [one.id, one])));
  return membersIn(draft.resolver, oldType)
    .filter((member) => isNamedMember(member) && member.visibility === "public" && typeof member.key !== "object")
    .flatMap((member): [ResolvedMember, TypeNode | undefined][] => {
      const others = arms.map((members) => members.get(member.id));
      if (others.length === 0 || others.includes(undefined)) return [[member, undefined]];
      const other = others.find(
        (one) => one!.isOptional !== member.isOptional || !fingerprints.isSame(member.type, one!.type),
      );
      return other ? [[member, other.type]] : [];
    })
    .sort(([, a], [, b]) => Number(a !== undefined) - Number(b !== undefined))
    .slice(0, MAX_OPTIONS);
}
