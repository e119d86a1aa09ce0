/** Picks one of the spellings that the compiler reads alike, so that rewriting one as the other changes no golden. */
import { hasKeptTag, isKeyword, type Member, type ReferenceNode, type TypeNode } from "./nodes.js";

export const ARRAY_NAMES: readonly string[] = ["Array", "ReadonlyArray"];

/** Turns `Array<T>` into `T[]` in place, since only the resolved name tells whether it is the global one. */
export function respellArray(node: ReferenceNode): boolean {
  const { target } = node.reference;
  if (target.kind !== "global" || target.path.length !== 1) return false;
  const array: TypeNode = { kind: "array", element: node.typeArguments[0]! };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, target.path[0] === "Array" ? array : { kind: "readonly", type: array });
  return true;
}

/** An optional parameter takes `undefined` whether or not its type says so. */
export function withoutUndefined(type: TypeNode): TypeNode {
  if (type.kind !== "union") return type;
  const types = type.types.filter((arm) => !isKeyword(arm, "undefined"));
  return types.length > 1 ? { kind: "union", types } : (types[0] ?? type.types[0]!);
}

/** A class without a base has `constructor()` whether or not it says so. */
export function dropImplicitConstructor(members: Member[]): void {
  const [only, overload] = members.filter(({ kind }) => kind === "constructor");
  if (only?.kind !== "constructor" || overload) return;
  const isPlain = only.signature.parameters.length + only.modifiers.length === 0 && !hasKeptTag(only);
  if (isPlain) members.splice(members.indexOf(only), 1);
}
