/** Recognises common patterns that show how consumers use a declaration. */
import { type ApiSymbol, Meaning, symbolOf } from "../../model/api.js";
import type { MappedNode, Member, TypeNode } from "../../model/nodes.js";
import { armsOf, contains, namedSymbol, primitiveOf, typesOfDeclaration } from "../../model/type-queries.js";
import { closure, unique } from "../../util/collections.js";
import type { DeclarationIndex } from "../match/declaration-index.js";

export function aliasedBy(symbol: ApiSymbol | undefined, declarations: DeclarationIndex): TypeNode[] {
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
 * The `?` or `-?` of an alias such as `DeepPartial`, which applies itself to each member, directly or through
 * helper aliases. Returns "" for any other declaration.
 */
export function deepModifierOf(symbol: ApiSymbol, declarations: DeclarationIndex): MappedNode["optional"] {
  const namedBy = (alias: ApiSymbol): ApiSymbol[] =>
    declarations
      .partsOfKind(alias, "type")
      .flatMap((part) => part.references.flatMap(({ target }) => symbolOf(target) ?? []));
  const bodies = [...closure([symbol], namedBy)].flatMap((one) => aliasedBy(one, declarations));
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

export function isConcreteClass(symbol: ApiSymbol, declarations: DeclarationIndex): boolean {
  return declarations.partsOfKind(symbol, "class").some(({ declaration }) => !declaration.isAbstract);
}

/**
 * Whether the type is an object with behaviour, such as a client or a builder, and not data, options or a callback.
 * That is a concrete class with a method, or another object type that has at least as many required methods as other
 * writable members.
 */
export function hasBehaviour(symbol: ApiSymbol, declarations: DeclarationIndex): boolean {
  const isClass = declarations.kindOf(symbol, Meaning.Type) === "class";
  if (isClass && !isConcreteClass(symbol, declarations)) return false;
  const partsOf = (one: ApiSymbol): TypeNode[] =>
    declarations.partsOfKind(one, "class", "interface", "type").flatMap(({ declaration }): TypeNode[] => {
      if (declaration.kind !== "type")
        return [...declaration.extends, { kind: "object", members: declaration.members }];
      return declaration.type.kind === "intersection" ? declaration.type.types : [declaration.type];
    });
  const members = [...closure([symbol], (one) => partsOf(one).flatMap((part) => namedSymbol(part) ?? []))]
    .flatMap(partsOf)
    .flatMap((part) => (part.kind === "object" ? part.members : []))
    .filter(({ key, kind, modifiers }) => key !== "" && kind !== "constructor" && !modifiers.includes("static"));
  const isMethod = (member: Member): boolean =>
    !member.optional &&
    !(typeof member.key === "string" && /^on[A-Z]/.test(member.key)) &&
    (member.kind === "property" ? isCallable(member.type, declarations) : member.kind === "method");
  const count = (test: (member: Member) => boolean): number =>
    unique(members.filter(test).map(({ key }) => key)).length;
  const methods = count(isMethod);
  const others = count((one) => !isMethod(one) && one.kind !== "get" && !one.modifiers.includes("readonly"));
  return methods > 0 && (isClass || methods >= others);
}

export function isCallable(type: TypeNode, declarations: DeclarationIndex): boolean {
  const symbol = namedSymbol(type);
  const bodies = symbol
    ? declarations
        .partsOfKind(symbol, "interface", "type")
        .flatMap(({ declaration }) => typesOfDeclaration(declaration))
    : [type];
  return bodies.some(
    (body) => body.kind === "function" || (body.kind === "object" && body.members.some(({ kind }) => kind === "call")),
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
