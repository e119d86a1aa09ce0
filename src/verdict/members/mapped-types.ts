/** Resolves the members of a mapped type whose keys are known. Returns undefined where the checker is needed. */
import { parameterOf, propertyMember, signatureMember } from "../../model/member-builders.js";
import { isKeyword, type MappedNode, type Member, type ReferenceNode, type TypeNode } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { globalName, unionOf } from "../../model/type-queries.js";
import { standardGeneric } from "../standard-generics.js";
import { type ResolvedObjectType, objectTypeFrom } from "./object-type.js";
import { propertyId } from "./resolved-member.js";
import type { TypeResolver } from "./type-resolver.js";

/** The members of `Record`, `Partial`, `Required`, `Readonly`, `Pick` or `Omit`. */
export function standardObjectType(resolver: TypeResolver, type: ReferenceNode): ResolvedObjectType | undefined {
  const { modifiers, keeps } = standardGeneric(type);
  const [first, second] = type.typeArguments;
  if (globalName(type) === "Record" && first && second) return record(resolver, first, () => second);
  if (!first || !(modifiers || keeps)) return undefined;
  const keys = second ? resolver.literalKeys(second) : [];
  const members = resolver.namedMembers(first);
  if (!keys || !members) return undefined;
  const { optional, readonly } = modifiers ?? {};
  const ids = new Set(keys.map(propertyId));
  return objectTypeFrom(
    members
      .filter(({ id }) => ids.has(id) === (keeps === "named"))
      .map((member) =>
        member.with(
          {
            isOfClass: false,
            isOptional: optional ? optional === "?" : member.isOptional,
            isReadonly: readonly === "readonly" || member.isReadonly,
          },
          optional === "-?" && member.isOptional ? { type: withoutUndefined(resolver, member.type) } : undefined,
        ),
      ),
  );
}

function withoutUndefined(resolver: TypeResolver, type: TypeNode): TypeNode {
  const arms = resolver.armsOf(type);
  const defined = arms.filter((arm) => !isKeyword(arm, "undefined"));
  return defined.length === arms.length ? type : unionOf(defined);
}

function record(
  resolver: TypeResolver,
  keys: TypeNode,
  valueOf: (key: TypeNode) => TypeNode,
): ResolvedObjectType | undefined {
  const members = resolver.armsOf(keys).map((key) => {
    if (key.kind === "literal" && typeof key.value !== "bigint") return propertyMember(key.value, valueOf(key));
    if (!["string", "number", "symbol"].some((text) => isKeyword(key, text))) return undefined;
    const parameters = [parameterOf("key", key)];
    return signatureMember("index", { typeParameters: [], parameters, returns: valueOf(key) });
  });
  return members.includes(undefined) ? undefined : objectTypeFrom(resolver.resolveMembers(members as Member[]));
}

export function mappedObjectType(resolver: TypeResolver, type: MappedNode): ResolvedObjectType | undefined {
  if (type.rename) return undefined;
  const objectType = record(resolver, type.constraint, (key) => substitute(type.type, new Map([[type.key, key]])));
  // Over `keyof`, a mapped type copies the modifiers.
  const source = type.constraint.kind === "keyof" ? resolver.objectTypeOf(type.constraint.type) : undefined;
  const members = Array.from(objectType?.membersById.values() ?? [], (member) => {
    const { isOptional = false, isReadonly = false, tags = [] } = source?.membersById.get(member.id) ?? {};
    return member.with({
      tags,
      isOptional: type.optional === "" ? isOptional : type.optional === "?",
      isReadonly: type.readonly === "" ? isReadonly : type.readonly === "readonly",
    });
  });
  // `-?` also removes `undefined` from the member types, so leave that to the checker.
  return objectType && type.optional !== "-?" ? objectTypeFrom(members) : undefined;
}
