/** Resolves the members of `typeof x`, where `x` is a class, function, enum or namespace. */
import { type ExportBinding, type ApiSymbol, symbolOf, Meaning } from "../../model/api.js";
import { parameterOf, propertyMember, signatureMember } from "../../model/member-builders.js";
import type { Member, ReferenceNode, TypeNode } from "../../model/nodes.js";
import { bind, substituteSignature } from "../../model/substitute.js";
import { globalType, referenceTo, unionOf, whole } from "../../model/type-queries.js";
import { inherit, type ResolvedObjectType, objectTypeFrom } from "./object-type.js";
import { CONSTRUCT, type ResolvedMember } from "./resolved-member.js";
import type { TypeResolver } from "./type-resolver.js";

/**
 * A namespace member as a property. Compilers emit `f.size = 1` as a property, or as a `var` or an alias in a
 * namespace, and all three must give the same writable property.
 */
function memberOfNamespace(
  { declarations }: TypeResolver,
  owner: ApiSymbol,
  name: string,
  { target, tags, origin }: ExportBinding,
): Member {
  const symbol = symbolOf(target);
  const variable = symbol && declarations.partsOfKind(symbol, "variable")[0]?.declaration;
  if (variable && variable.keyword !== "const") return propertyMember(name, variable.type, { tags, origin });
  const isAssigned = symbol?.parent !== owner && declarations.kindOf(owner, Meaning.Value) === "function";
  return propertyMember(name, referenceTo(target, Meaning.Value), {
    tags,
    origin,
    modifiers: isAssigned ? [] : ["readonly"],
  });
}

export function valueObjectType(
  resolver: TypeResolver,
  symbol: ApiSymbol,
  withNamespace: boolean,
): ResolvedObjectType | undefined {
  const kind = resolver.declarations.kindOf(symbol, Meaning.Value);
  if (kind === "variable" || (kind === undefined && symbol.namespace === undefined)) return undefined;
  const calls = resolver.declarations
    .partsOfKind(symbol, "function")
    .map(({ declaration, tags, origin }) => signatureMember("call", declaration.signature, { tags, origin }));
  const constants = resolver.declarations.enumMembersOf(symbol).map(({ name, tags, origin }) => {
    const type = referenceTo({ kind: "symbol", symbol, path: [name] }, Meaning.Type);
    return propertyMember(name, type, { tags, origin, modifiers: ["readonly"] });
  });
  const values = [...(withNamespace ? resolver.declarations.membersOf(symbol) : [])]
    .filter(([, { target, isTypeOnly }]) => !isTypeOnly && (symbolOf(target)?.meanings ?? Meaning.All) & Meaning.Value)
    .map(([name, binding]) => memberOfNamespace(resolver, symbol, name, binding));
  const objectType = objectTypeFrom(resolver.resolveMembers([...calls, ...constants, ...values], symbol));
  return kind === "class" ? inherit(objectType, [staticObjectType(resolver, symbol)]) : objectType;
}

/** A class's constructors and static members, inherited ones included. */
function staticObjectType(resolver: TypeResolver, symbol: ApiSymbol): ResolvedObjectType {
  const { declaration, origin } = resolver.declarations.partsOfKind(symbol, "class")[0]!;
  const { typeParameters, members } = declaration;
  const base = declaration.extends.find((one): one is ReferenceNode => one.kind === "query");
  const inherited = base && resolver.objectTypeOf({ ...base, typeArguments: [] });

  let constructors = members.filter((member) => member.kind === "constructor") as ResolvedMember["overloads"];
  if (constructors.length === 0) {
    const baseParameters =
      base && !inherited ? [parameterOf("args", globalType("ConstructorParameters", base), true)] : [];
    const implicit = signatureMember(
      "construct",
      { typeParameters: [], parameters: baseParameters, returns: unionOf([]) },
      { origin },
    );
    constructors = (inherited?.membersById.get(CONSTRUCT)?.overloads ?? [implicit]).map((one) => {
      const given = bind(one.signature.typeParameters, base?.typeArguments ?? []);
      return { ...one, signature: substituteSignature({ ...one.signature, typeParameters: [] }, given) };
    });
  }
  const names = typeParameters.map(({ name }): TypeNode => ({ kind: "variable", name }));
  const returns = referenceTo(whole(symbol), Meaning.Type, names);
  const signatures = constructors.map((one) => ({
    ...one,
    modifiers: [
      ...one.modifiers.filter((word) => word !== "abstract"),
      ...(declaration.isAbstract ? ["abstract"] : []),
    ],
    signature: { typeParameters, parameters: one.signature.parameters, returns },
  }));
  const statics = members.filter(({ modifiers }) => modifiers.includes("static"));
  const own = objectTypeFrom(resolver.resolveMembers([...signatures, ...statics], symbol, true));
  const constructorOwner =
    !members.some(({ kind }) => kind === "constructor") && inherited?.membersById.get(CONSTRUCT)?.owner;
  if (constructorOwner)
    own.membersById.set(CONSTRUCT, own.membersById.get(CONSTRUCT)!.with({ owner: constructorOwner }));
  // Every class has a `prototype` of its own, whether or not its base declares one.
  const fromBase = [...(inherited?.membersById.values() ?? [])].filter(({ key }) => key !== "prototype");
  return inherit(own, [objectTypeFrom(fromBase, inherited?.unresolvedBases)]);
}
