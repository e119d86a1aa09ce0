/** The members of a class, function, enum or namespace as a value. */
import { type Binding, type Entity, entityOf, Meaning } from "../../model/api.js";
import type { Member, ReferenceNode, TypeNode } from "../../model/nodes.js";
import { globalType, referenceTo, unionOf, whole } from "../../model/type-queries.js";
import { inherit, type Shape, shapeFrom } from "./object-type.js";
import type { Shapes } from "./type-resolver.js";
import { CONSTRUCT, parameterOf, propertyMember, signatureMember, type Slot } from "./resolved-member.js";
import { bind, substituteSignature } from "../../model/substitute.js";

/** One compiler emits `f.size = 1` as a property, and another as a `var` or an alias in a namespace. */
function memberOfNamespace(
  { catalog }: Shapes,
  owner: Entity,
  name: string,
  { target, tags, origin }: Binding,
): Member {
  const entity = entityOf(target);
  const variable = entity && catalog.partsOfKind(entity, "variable")[0]?.declaration;
  if (variable && variable.keyword !== "const") return propertyMember(name, variable.type, { tags, origin });
  const isAssigned = entity?.parent !== owner && catalog.kindOf(owner, Meaning.Value) === "function";
  return propertyMember(name, referenceTo(target, Meaning.Value), {
    tags,
    origin,
    modifiers: isAssigned ? [] : ["readonly"],
  });
}

export function valueShape(shapes: Shapes, entity: Entity, withNamespace: boolean): Shape | undefined {
  const kind = shapes.catalog.kindOf(entity, Meaning.Value);
  if (kind === "variable" || (kind === undefined && entity.namespace === undefined)) return undefined;
  const calls = shapes.catalog
    .partsOfKind(entity, "function")
    .map(({ declaration, tags, origin }) => signatureMember("call", declaration.signature, { tags, origin }));
  const constants = shapes.catalog.enumMembersOf(entity).map(({ name, tags, origin }) => {
    const type = referenceTo({ kind: "entity", entity, path: [name] }, Meaning.Type);
    return propertyMember(name, type, { tags, origin, modifiers: ["readonly"] });
  });
  const values = [...(withNamespace ? shapes.catalog.membersOf(entity) : [])]
    .filter(([, { target, isTypeOnly }]) => !isTypeOnly && (entityOf(target)?.meanings ?? Meaning.All) & Meaning.Value)
    .map(([name, binding]) => memberOfNamespace(shapes, entity, name, binding));
  const shape = shapeFrom(shapes.slots([...calls, ...constants, ...values], entity));
  return kind === "class" ? inherit(shape, [staticShape(shapes, entity)]) : shape;
}

function staticShape(shapes: Shapes, entity: Entity): Shape {
  const { declaration, origin } = shapes.catalog.partsOfKind(entity, "class")[0]!;
  const { typeParameters, members } = declaration;
  const base = declaration.extends.find((one): one is ReferenceNode => one.kind === "query");
  const inherited = base && shapes.shapeOf({ ...base, typeArguments: [] });

  let constructors = members.filter((member) => member.kind === "constructor") as Slot["overloads"];
  if (constructors.length === 0) {
    const unknown = base && !inherited ? [parameterOf("args", globalType("ConstructorParameters", base), true)] : [];
    const implicit = signatureMember(
      "construct",
      { typeParameters: [], parameters: unknown, returns: unionOf([]) },
      { origin },
    );
    constructors = (inherited?.slots.get(CONSTRUCT)?.overloads ?? [implicit]).map((one) => {
      const given = bind(one.signature.typeParameters, base?.typeArguments ?? []);
      return { ...one, signature: substituteSignature({ ...one.signature, typeParameters: [] }, given) };
    });
  }
  const names = typeParameters.map(({ name }): TypeNode => ({ kind: "variable", name }));
  const returns = referenceTo(whole(entity), Meaning.Type, names);
  const signatures = constructors.map((one) => ({
    ...one,
    modifiers: [
      ...one.modifiers.filter((word) => word !== "abstract"),
      ...(declaration.isAbstract ? ["abstract"] : []),
    ],
    signature: { typeParameters, parameters: one.signature.parameters, returns },
  }));
  const statics = members.filter(({ modifiers }) => modifiers.includes("static"));
  const own = shapeFrom(shapes.slots([...signatures, ...statics], entity, true));
  const lender = !members.some(({ kind }) => kind === "constructor") && inherited?.slots.get(CONSTRUCT)?.owner;
  if (lender) own.slots.get(CONSTRUCT)!.owner = lender;
  return inherit(own, inherited ? [{ ...inherited, brands: [] }] : []);
}
