/** Notes on the cursor which edit to a written type led the comparison into that type. */
import type { ApiSymbol } from "../../model/api.js";
import { childrenOf, type TypeNode } from "../../model/nodes.js";
import { armsOf, namedSymbol } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import type { Cursor } from "./cursor.js";

/** The smallest parts in which two types are written differently. An object type is taken whole. */
function differingParts(oldType: TypeNode, newType: TypeNode, cursor: Cursor): TypeNode[] {
  const { fingerprints } = cursor.context;
  if (fingerprints.keyOf(oldType) === fingerprints.keyOf(newType)) return [];
  const [oldParts, newParts] = mapPair([oldType, newType], childrenOf);
  const isAlike = oldType.kind === newType.kind && oldType.kind !== "object" && oldParts.length === newParts.length;
  const inner = isAlike ? oldParts.flatMap((part, index) => differingParts(part, newParts[index]!, cursor)) : [];
  return inner.length > 0 ? inner : [oldType];
}

export function withEdit(cursor: Cursor, oldType: TypeNode, newType: TypeNode): Cursor {
  const { edit, path, context } = cursor;
  // All inside a generic follows from its type arguments.
  if (edit?.kind === "type-arguments") return cursor;
  const { fingerprints, match } = context;
  const namedIn = (type: TypeNode): ApiSymbol[] => armsOf(type).flatMap((arm) => namedSymbol(arm) ?? []);
  const wereNamed = new Set(namedIn(oldType).map((symbol) => match.idOf(symbol)));
  const symbol = namedIn(newType).find((one) => !wereNamed.has(match.idOf(one)));
  // The name that is written stands for those that it unfolds to.
  if (symbol) return edit?.path === path ? cursor : { ...cursor, edit: { kind: "named-type", symbol, path } };
  if (!namedSymbol(oldType) || !namedSymbol(newType)) return cursor;
  const parts = differingParts(oldType, newType, cursor);
  // Each member of an object type is edited by itself.
  if (parts.length === 0 || parts.some(({ kind }) => kind === "object")) return cursor;
  const isAlone = parts.length === 1 && fingerprints.changedIn(oldType).length === 0;
  return { ...cursor, edit: { kind: "type-arguments", isAlone, path } };
}
