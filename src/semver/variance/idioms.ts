/** Recognises common patterns that show how consumers use a declaration. */
import { type ApiSymbol, symbolOf } from "../../model/api.js";
import type { MappedNode, Member, TypeNode } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import { armsOf, contains, namedSymbol, primitiveOf, typesOfDeclaration } from "../../model/type-queries.js";

function aliasedBy(symbol: ApiSymbol | undefined, declarations: DeclarationIndex): TypeNode[] {
  return symbol ? declarations.partsOfKind(symbol, "type").map(({ declaration }) => declaration.type) : [];
}

/** The names of the members that a type declares although one of its bases has them too. */
export function overriddenKeysOf(symbol: ApiSymbol, declarations: DeclarationIndex): string[] {
  const keysOf = (one: ApiSymbol): string[] =>
    declarations
      .partsOfKind(one, "class", "interface", "type")
      .flatMap(({ declaration }) => typesOfDeclaration(declaration))
      .flatMap((type) => (type.kind === "object" ? type.members : []))
      .flatMap(({ key }) => (typeof key === "object" || key === "" ? [] : String(key)));
  const inherited = new Set(declarations.ancestorsOf(symbol).flatMap(keysOf));
  return inherited.size === 0 ? [] : unique(keysOf(symbol)).filter((key) => inherited.has(key));
}

/**
 * The `?` or `-?` of an alias such as `DeepPartial`, which applies itself to each member, directly or through one
 * helper alias. Returns "" for any other declaration.
 */
export function deepModifierOf(symbol: ApiSymbol, declarations: DeclarationIndex): MappedNode["optional"] {
  const references = declarations.partsOfKind(symbol, "type").flatMap((part) => part.references);
  const bodies = unique([symbol, ...references.map(({ target }) => symbolOf(target))]).flatMap((one) =>
    aliasedBy(one, declarations),
  );
  const recursWith = (optional: MappedNode["optional"], type: TypeNode): boolean =>
    type.kind === "mapped" &&
    type.optional === optional &&
    type.constraint.kind === "keyof" &&
    contains(type.type, (inner) => namedSymbol(inner) === symbol);
  return (
    (["?", "-?"] as const).find((optional) =>
      bodies.some((body) => contains(body, (type) => recursWith(optional, type))),
    ) ?? ""
  );
}

/** Whether it is a property such as `onmessage`, which stays empty until a consumer assigns a callback to it. */
export function isHandlerProperty(member: Member, declarations: DeclarationIndex): boolean {
  if (member.kind !== "property" || member.modifiers.includes("readonly")) return false;
  if (typeof member.key !== "string" || !/^on(?!ce$)./.test(member.key)) return false;
  const arms = armsOf(member.type);
  const nonPrimitive = arms.filter((arm) => primitiveOf(arm) === undefined);
  const isFunction = (arm: TypeNode): boolean =>
    (aliasedBy(namedSymbol(arm), declarations)[0] ?? arm).kind === "function";
  return (
    (member.optional || nonPrimitive.length < arms.length) && nonPrimitive.length > 0 && nonPrimitive.every(isFunction)
  );
}
