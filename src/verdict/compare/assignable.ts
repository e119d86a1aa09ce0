/** Whether one type is assignable to another, asking the checker only where it must. */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { hasWildcard, isEmptyObject, isLiteral, isTop, primitiveOf } from "../../model/type-queries.js";
import { isEnum } from "./contextual.js";
import type { Cursor } from "./cursor.js";

/**
 * Decides assignability to primitives without the checker, which most runs then never need. Otherwise `undefined`.
 */
export function isPlainlyAssignable(source: TypeNode, target: TypeNode, cursor: Cursor): boolean | undefined {
  const { resolver, fingerprints } = cursor.context;
  const [sources, targets] = [resolver.armsOf(source), resolver.armsOf(target)];
  if (targets.some(isTop)) return true;
  const keys = new Set(targets.map((arm) => fingerprints.keyOf(arm)));
  if (keys.has("true") && keys.has("false")) keys.add("boolean");
  const missing = sources.filter((arm) => !keys.has(fingerprints.keyOf(arm)) && !keys.has(primitiveOf(arm) ?? ""));
  if (missing.length === 0) return true;
  const isPlain = (arm: TypeNode): boolean => primitiveOf(arm) !== undefined;
  // The checker lets `number` pass for an enum and `{}` for `object`, though not all their values do.
  if (missing.some(isPlain) && !missing.some(isLiteral) && targets.every((arm) => isPlain(arm) || isEnum(arm, cursor)))
    return false;
  if (missing.some(isEmptyObject) && targets.every((arm) => isPlain(arm) || isKeyword(arm, "object"))) return false;
  const isObject = (arm: TypeNode): boolean => ["array", "tuple", "function", "object"].includes(arm.kind);
  const cannotFit = (arm: TypeNode): boolean => isPlain(arm) || isObject(arm) || isKeyword(arm, "unknown");
  return targets.every(isPlain) && missing.some(cannotFit) ? false : undefined;
}

/**
 * Whether `source` is assignable to `target`. It returns `true` until the checker has answered, and the comparison
 * then runs again.
 */
export function isAssignable(source: TypeNode, target: TypeNode, cursor: Cursor): boolean {
  const plain = isPlainlyAssignable(source, target, cursor);
  if (plain !== undefined) return plain;
  if (hasWildcard(source) || hasWildcard(target)) return true;
  const relation = cursor.context.assignability.relate(source, target, cursor.scope);
  return relation === undefined || (relation.oldFitsNew && !relation.isUnresolved);
}
