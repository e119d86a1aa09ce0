/** Resolves the members of a mapped type whose keys are known. Returns undefined where the checker is needed. */
import { parameterOf, propertyMember, signatureMember } from "../../model/member-builders.js";
import { isKeyword, type MappedNode, type Member, type ReferenceNode, type TypeNode } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { contains, globalName, mentions, unionOf } from "../../model/type-queries.js";
import { standardGeneric } from "../standard-generics.js";
import { type ResolvedObjectType, objectTypeFrom } from "./object-type.js";
import { memberNodesOf, propertyId, type ResolvedMember } from "./resolved-member.js";
import type { TypeResolver } from "./type-resolver.js";

type Modifiers = Partial<Pick<MappedNode, "optional" | "readonly">>;

/** The member that a mapped type makes of `source`. An accessor becomes a property of its getter's type. */
function mapped(
  resolver: TypeResolver,
  source: ResolvedMember,
  { optional, readonly }: Modifiers,
  type?: TypeNode,
): ResolvedMember {
  const isOptional = optional ? optional === "?" : source.isOptional;
  const head = { isOfClass: false, isOptional, isReadonly: readonly ? readonly === "readonly" : source.isReadonly };
  const arms = source.isOptional && !isOptional ? resolver.armsOf(type ?? source.type) : [];
  if (arms.some((arm) => isKeyword(arm, "undefined")))
    type = unionOf(arms.filter((arm) => !isKeyword(arm, "undefined")));
  if (!type && source.form !== "accessor") return source.with(head);
  const member = source.with(
    { ...head, form: "property" },
    { type: type ?? source.type, setterType: undefined, overloads: [] },
  );
  return member.with({}, { members: memberNodesOf(member).map((node) => ({ ...node, origin: source.origin })) });
}

/** The members of `Record`, `Partial`, `Required`, `Readonly`, `Pick` or `Omit`. */
export function standardObjectType(resolver: TypeResolver, type: ReferenceNode): ResolvedObjectType | undefined {
  const { modifiers, keeps } = standardGeneric(type);
  const [first, second] = type.typeArguments;
  if (globalName(type) === "Record" && first && second) return record(resolver, first, () => second, {});
  if (!first || !(modifiers || keeps)) return undefined;
  const ids = second ? resolver.literalKeys(second)?.map(propertyId) : [];
  const kept = ids && resolver.namedMembers(first)?.filter(({ id }) => ids.includes(id) === (keeps === "named"));
  return kept && objectTypeFrom(kept.map((member) => mapped(resolver, member, modifiers ?? {})));
}

function record(
  resolver: TypeResolver,
  keys: TypeNode,
  valueOf: (key: TypeNode) => TypeNode,
  modifiers: Modifiers,
): ResolvedObjectType | undefined {
  const members = resolver.armsOf(keys).map((key) => {
    if (key.kind === "literal" && typeof key.value !== "bigint") return propertyMember(key.value, valueOf(key));
    if (!["string", "number", "symbol"].some((text) => isKeyword(key, text))) return undefined;
    return signatureMember("index", {
      typeParameters: [],
      parameters: [parameterOf("key", key)],
      returns: valueOf(key),
    });
  });
  if (members.includes(undefined)) return undefined;
  return objectTypeFrom(resolver.resolveMembers(members as Member[]).map((one) => mapped(resolver, one, modifiers)));
}

export function mappedObjectType(resolver: TypeResolver, type: MappedNode): ResolvedObjectType | undefined {
  const valueOf = (key: TypeNode): TypeNode => substitute(type.type, new Map([[type.key, key]]));
  if (type.rename) return undefined;
  if (type.constraint.kind === "keyof") {
    const members = resolver.namedMembers(type.constraint.type);
    const valueFor = ({ key }: ResolvedMember): TypeNode => valueOf({ kind: "literal", value: key as string | number });
    return (
      members &&
      objectTypeFrom(members.map((one) => mapped(resolver, one.with({ owner: undefined }), type, valueFor(one))))
    );
  }
  // `{ [P in K]: T[P] }` copies the modifiers of `T` if `K` was a type parameter, which no longer shows here.
  const isPlain = (object: TypeNode): boolean | undefined =>
    resolver.namedMembers(object)?.every((one) => !one.isOptional && !one.isReadonly);
  const mayCopy = (part: TypeNode): boolean =>
    part.kind === "indexed" && mentions(part.index, type.key) && !isPlain(part.object);
  return contains(type.type, mayCopy) ? undefined : record(resolver, type.constraint, valueOf, type);
}
