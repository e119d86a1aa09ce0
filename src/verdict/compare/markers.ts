/**
 * Markers: types that stand for "no type argument was given", as `Unset` does in `get<T = Unset>(): T extends Unset ?
 * Response : T`. No type that consumers write can match one, so it does not matter how it is built.
 */
import { childrenOf, isKeyword, type TypeNode } from "../../model/nodes.js";
import { mentions, namedSymbol } from "../../model/type-queries.js";
import type { Cursor } from "./cursor.js";

/** How many aliases are followed to see whether a marker is only tested for. */
const MAX_ALIASES = 4;

/** Whether it is a non-exported `unique symbol`, or requires a member that has one as its key. */
function isUnwritable(type: TypeNode, { context: { declarations, match, resolver } }: Cursor): boolean {
  const resolved = resolver.unfoldAll(type);
  const members = [...(resolver.objectTypeOf(type)?.membersById.values() ?? [])];
  const keys = members.flatMap(({ key, isOptional }) =>
    typeof key === "object" && !isOptional && key.target.kind === "symbol" ? key.target.symbol : [],
  );
  return [resolved.kind === "query" ? namedSymbol(resolved) : undefined, ...keys].some((symbol) => {
    const declared = symbol && declarations.partsOfKind(symbol, "variable")[0]?.declaration.type;
    return declared && isKeyword(declared, "unique symbol") && !match.isExported(symbol);
  });
}

/** `[T] extends [Unset]` tests the same as `T extends Unset`. */
function unwrapped(type: TypeNode): TypeNode {
  return type.kind === "tuple" && type.elements.length === 1 ? type.elements[0]!.type : type;
}

/** Whether both name the same marker. */
export function areSameMarker(oldType: TypeNode, newType: TypeNode, cursor: Cursor): boolean {
  const { fingerprints, match } = cursor.context;
  const symbol = namedSymbol(unwrapped(oldType));
  return (
    symbol !== undefined &&
    !match.isExported(symbol) &&
    fingerprints.keyOf(oldType) === fingerprints.keyOf(newType) &&
    [oldType, newType].every((type) => isUnwritable(unwrapped(type), cursor))
  );
}

/** Whether `type` does nothing with the type parameter `name`, when that is the marker, but test it for the marker. */
export function onlyTests(type: TypeNode, name: string, marker: TypeNode, cursor: Cursor, depth: number = 0): boolean {
  const { fingerprints, resolver } = cursor.context;
  if (!mentions(type, name)) return true;
  if (type.kind === "variable") return false;
  if (type.kind === "conditional") {
    const [check, against] = [unwrapped(type.check), unwrapped(type.against)];
    const isTest = fingerprints.keyOf(check) === name && fingerprints.keyOf(against) === fingerprints.keyOf(marker);
    if (isTest) return onlyTests(type.whenTrue, name, marker, cursor, depth);
  }
  const unfolded = depth < MAX_ALIASES && resolver.unfold(type);
  return unfolded
    ? onlyTests(unfolded, name, marker, cursor, depth + 1)
    : childrenOf(type).every((child) => onlyTests(child, name, marker, cursor, depth));
}
