/** Ways of declaring that tell how consumers use a declaration. */
import { type Entity, entityOf } from "../../model/api.js";
import type { MappedNode, Member, TypeNode } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import type { Catalog } from "../match/declaration-index.js";
import { armsOf, contains, namedEntity, primitiveOf, typesOfDeclaration } from "../../model/type-queries.js";

function aliasedBy(entity: Entity | undefined, catalog: Catalog): TypeNode[] {
  return entity ? catalog.partsOfKind(entity, "type").map(({ declaration }) => declaration.type) : [];
}

/** The members that an interface lists although a base has them too. */
export function overriddenKeysOf(entity: Entity, catalog: Catalog): string[] {
  const keysOf = (one: Entity): string[] =>
    catalog
      .partsOfKind(one, "class", "interface", "type")
      .flatMap(({ declaration }) => typesOfDeclaration(declaration))
      .flatMap((type) => (type.kind === "object" ? type.members : []))
      .flatMap(({ key }) => (typeof key === "object" || key === "" ? [] : String(key)));
  const inherited = new Set(catalog.ancestorsOf(entity).flatMap(keysOf));
  return inherited.size === 0 ? [] : unique(keysOf(entity)).filter((key) => inherited.has(key));
}

/** The modifier of an alias such as `DeepPartial`, which applies itself to each member, directly or through one helper. */
export function deepModifierOf(entity: Entity, catalog: Catalog): MappedNode["optional"] {
  const references = catalog.partsOfKind(entity, "type").flatMap((part) => part.references);
  const bodies = unique([entity, ...references.map(({ target }) => entityOf(target))]).flatMap((one) =>
    aliasedBy(one, catalog),
  );
  const recursWith = (optional: MappedNode["optional"], type: TypeNode): boolean =>
    type.kind === "mapped" &&
    type.optional === optional &&
    type.constraint.kind === "keyof" &&
    contains(type.type, (inner) => namedEntity(inner) === entity);
  return (
    (["?", "-?"] as const).find((optional) =>
      bodies.some((body) => contains(body, (type) => recursWith(optional, type))),
    ) ?? ""
  );
}

/** A property such as `onmessage`, which stays empty until a consumer assigns a callback to it. */
export function isHandlerSlot(member: Member, catalog: Catalog): boolean {
  if (member.kind !== "property" || member.modifiers.includes("readonly")) return false;
  if (typeof member.key !== "string" || !/^on(?!ce$)./.test(member.key)) return false;
  const arms = armsOf(member.type);
  const held = arms.filter((arm) => primitiveOf(arm) === undefined);
  const isFunction = (arm: TypeNode): boolean => (aliasedBy(namedEntity(arm), catalog)[0] ?? arm).kind === "function";
  return (member.optional || held.length < arms.length) && held.length > 0 && held.every(isFunction);
}
