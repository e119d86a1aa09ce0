/** Which declarations the member in `Type["name"]` may belong to. */
import type { ApiSymbol } from "../../model/api.js";
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { closure } from "../../util/collections.js";

function namedBy(type: TypeNode, owner: ApiSymbol): ApiSymbol[] {
  if (isKeyword(type, "this")) return [owner];
  if (type.kind === "union" || type.kind === "intersection") return type.types.flatMap((one) => namedBy(one, owner));
  if (!("reference" in type)) return [];
  const { target } = type.reference;
  if (target.kind === "symbol") return [target.symbol];
  if (target.kind === "parameter") return target.path[0] === "this" ? [owner] : [];
  // `InstanceType<typeof Class>` and `NonNullable<Class>` keep the private members.
  return target.kind === "global" ? type.typeArguments.flatMap((one) => namedBy(one, owner)) : [];
}

/** The symbols whose members a symbol takes over: its bases, the target of a type alias, or the type of a variable. */
function baseAndAliasTargets(symbol: ApiSymbol): ApiSymbol[] {
  return symbol.parts
    .flatMap(({ declaration }) =>
      "extends" in declaration ? declaration.extends : "type" in declaration ? declaration.type : [],
    )
    .flatMap((type) => namedBy(type, symbol));
}

/** `owner` is the declaration in which the access stands. */
export function possibleOwnersOf(object: TypeNode, owner: ApiSymbol): Set<ApiSymbol> {
  return closure(namedBy(object, owner), baseAndAliasTargets);
}
