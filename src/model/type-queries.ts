/** Builds and inspects type nodes, for the comparison. */
import { type ApiSymbol, Meaning, type Meanings, type Reference, symbolOf, type Target } from "./api.js";
import {
  childrenOf,
  type Declaration,
  isKeyword,
  keyword,
  type MemberKey,
  type ReferenceNode,
  type TypeNode,
} from "./nodes.js";

export const ANY = keyword("any");
const NEVER = keyword("never");
const UNDEFINED = keyword("undefined");
export const UNKNOWN = keyword("unknown");

/**
 * The wildcard stands for a type parameter that only one version has. That has its own finding, so the wildcard matches
 * any type, and the places that use the parameter are not reported again. It is compared by identity.
 */
export const WILDCARD = keyword("any");

export function variable(name: string): TypeNode {
  return { kind: "variable", name };
}

export function literalType(value: string | number): TypeNode {
  return { kind: "literal", value };
}

export function tupleOf(...types: TypeNode[]): TypeNode {
  return { kind: "tuple", elements: types.map((type) => ({ name: undefined, optional: false, rest: false, type })) };
}

export function referenceTo(target: Target, meaning: Meanings, typeArguments: TypeNode[] = []): ReferenceNode {
  const reference = { target, meaning, locals: undefined, enclosingName: "" };
  return { kind: meaning === Meaning.Value ? "query" : "reference", reference, typeArguments };
}

export function whole(symbol: ApiSymbol): Target {
  return { kind: "symbol", symbol, path: [] };
}

export function globalType(name: string, ...typeArguments: TypeNode[]): TypeNode {
  return referenceTo({ kind: "global", path: [name] }, Meaning.Type, typeArguments);
}

export function isReference(type: TypeNode): type is ReferenceNode {
  return type.kind === "reference" || type.kind === "query";
}

/** The declaration that a reference names as a whole. */
export function namedSymbol(type: TypeNode): ApiSymbol | undefined {
  return isReference(type) ? symbolOf(type.reference.target) : undefined;
}

export function globalName(type: TypeNode): string | undefined {
  return type.kind === "reference" && type.reference.target.kind === "global"
    ? type.reference.target.path.join(".")
    : undefined;
}

/** The arms of a union are the types that `|` joins. `never` has none, and any other type is its own only arm. */
export function armsOf(type: TypeNode): TypeNode[] {
  return type.kind === "union" ? type.types.flatMap(armsOf) : isKeyword(type, "never") ? [] : [type];
}

export function unionOf(types: TypeNode[]): TypeNode {
  const arms = types.flatMap(armsOf);
  return arms.length > 1 ? { kind: "union", types: arms } : (arms[0] ?? NEVER);
}

export function intersectionOf(types: TypeNode[]): TypeNode {
  return types.length > 1 ? { kind: "intersection", types } : (types[0] ?? UNKNOWN);
}

export function isTop(type: TypeNode): boolean {
  return isKeyword(type, "any") || isKeyword(type, "unknown");
}

/** Whether it is a type parameter or `this`, either of which stands for a type that is not known yet. */
export function isTypeVariable(type: TypeNode): boolean {
  return type.kind === "variable" || isKeyword(type, "this");
}

export function withUndefined(type: TypeNode): TypeNode {
  return isTop(type) || armsOf(type).some((arm) => isKeyword(arm, "undefined")) ? type : unionOf([type, UNDEFINED]);
}

const PRIMITIVES = new Set(["string", "number", "bigint", "boolean", "symbol", "null", "undefined"]);

/** `string` for both `string` and `"a"`. Returns undefined unless the type is a primitive keyword or a literal. */
export function primitiveOf(type: TypeNode): string | undefined {
  if (type.kind === "literal") return typeof type.value;
  if (type.kind !== "keyword") return undefined;
  if (type.text === "unique symbol") return "symbol";
  return type.text === "true" || type.text === "false" ? "boolean" : PRIMITIVES.has(type.text) ? type.text : undefined;
}

export function isEmptyObject(type: TypeNode): boolean {
  return type.kind === "object" && type.members.length === 0;
}

export function isLiteral(type: TypeNode): boolean {
  return type.kind === "literal" || isKeyword(type, "true") || isKeyword(type, "false");
}

/** What the compiler's grammar calls a literal type, which includes `null`. */
export function isLiteralSyntax(type: TypeNode): boolean {
  return isLiteral(type) || isKeyword(type, "null");
}

/** The same type, without the special meaning that its syntax has in some places. */
export function orNever(type: TypeNode): TypeNode {
  return { kind: "union", types: [type, NEVER] };
}

export function typesOfDeclaration(declaration: Declaration): TypeNode[] {
  if ("type" in declaration) return [declaration.type];
  if (declaration.kind === "function") return [{ kind: "function", prefix: "", signature: declaration.signature }];
  return declaration.kind === "enum" ? [] : [{ kind: "object", members: declaration.members }];
}

/** The declarations that share a union with another declaration, anywhere in the type. */
export function namedArmsIn(type: TypeNode): ApiSymbol[] {
  const arms = type.kind === "union" ? type.types.flatMap((arm) => namedSymbol(arm) ?? []) : [];
  return [...(arms.length > 1 ? arms : []), ...childrenOf(type).flatMap(namedArmsIn)];
}

export function computedKeysIn(type: TypeNode): Reference[] {
  const own = type.kind === "object" ? type.members.flatMap(({ key }) => (typeof key === "object" ? key : [])) : [];
  return [...own, ...childrenOf(type).flatMap(computedKeysIn)];
}

export function contains(type: TypeNode, test: (type: TypeNode) => boolean): boolean {
  return test(type) || childrenOf(type).some((child) => contains(child, test));
}

export function hasWildcard(type: TypeNode): boolean {
  return contains(type, (inner) => inner === WILDCARD);
}

/** Whether the types together have more than `limit` nodes. It stops counting there. */
export function areLargerThan(types: readonly TypeNode[], limit: number): boolean {
  let count = 0;
  return types.some((type) => contains(type, () => ++count > limit));
}

export function mentions(type: TypeNode, name: string): boolean {
  return contains(type, (inner) => inner.kind === "variable" && inner.name === name);
}

/** The `infer` declarations that belong to one `extends` clause, in order. */
export function inferredIn(type: TypeNode): (TypeNode & { kind: "infer" })[] {
  if (type.kind === "infer") return [type];
  return (type.kind === "conditional" ? [type.check, type.whenTrue, type.whenFalse] : childrenOf(type)).flatMap(
    inferredIn,
  );
}

/** The members that a type looks up by name: `T["key"]`, and `T extends { key: infer U }`. */
export function keysReadBy(type: TypeNode): MemberKey[] {
  const inner = childrenOf(type).flatMap(keysReadBy);
  if (type.kind === "indexed" && type.index.kind === "literal") return [String(type.index.value), ...inner];
  const pattern = type.kind === "conditional" && type.against.kind === "object" ? type.against.members : [];
  return [...pattern.map(({ key }) => key), ...inner];
}
