/** Types with no structure in common, where assignability is all there is to ask. */
import { Meaning } from "../../model/api.js";
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import {
  contains,
  globalName,
  hasWildcard,
  isEmptyObject,
  isLiteral,
  isReference,
  isTop,
  primitiveOf,
} from "../../model/type-queries.js";
import { unique } from "../../util/collections.js";
import { Direction } from "../variance/direction.js";
import { isEnum, typesCallbacks } from "./contextual.js";
import type { Cursor } from "./cursor.js";
import { breaks, createFinding, type Finding, type FindingDetails, type Outcome } from "./finding.js";
import { differInUnresolved } from "./unresolved.js";
import { fromTo } from "./wording.js";

/**
 * Decides assignability to primitives without the checker, which most runs then never need. Otherwise `undefined`.
 */
function isPlainlyAssignable(source: TypeNode, target: TypeNode, cursor: Cursor): boolean | undefined {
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

/** The standard generics that keep only a part of their argument. */
export const FILTERS = new Set<string | undefined>(["Exclude", "Extract", "Omit", "Pick"]);

/**
 * Whether the type is computed from a type parameter, as `T["id"]` is. The checker cannot evaluate it, so its answer
 * is not certain.
 */
export function isDeferred(type: TypeNode, { context: { resolver } }: Cursor): boolean {
  const isOpen = (inner: TypeNode): boolean => inner.kind === "variable" || isKeyword(inner, "this");
  const isComputed = (inner: TypeNode): boolean =>
    ["conditional", "mapped", "indexed"].includes(inner.kind) || FILTERS.has(globalName(inner));
  return contains(type, (inner) => contains(inner, isOpen) && contains(resolver.unfoldAll(inner), isComputed));
}

/** Identifies the declaration that a reference names, whatever its type arguments. `undefined` for other types. */
export function keyOfNamed(type: TypeNode, { context }: Cursor): string | undefined {
  return isReference(type) ? context.fingerprints.keyOfTarget(type.reference.target) : undefined;
}

/**
 * Queues the changed, non-exported declarations that a type names. The checker sees only the new version of each, so
 * it cannot find their changes.
 */
export function pendingComparisonsIn(type: TypeNode, cursor: Cursor): Outcome[] {
  const { fingerprints, match } = cursor.context;
  return unique(fingerprints.changedIn(type)).map((symbol) => ({
    kind: "pending",
    pair: [symbol, match.current(symbol)],
    meaning: symbol.meanings & Meaning.Type ? Meaning.Type : Meaning.Value,
    cursor,
  }));
}

export function rangeFindings(
  isNarrowed: boolean,
  isWidened: boolean,
  cursor: Cursor,
  more: Partial<FindingDetails>,
): Finding[] {
  if (!isNarrowed && !isWidened) return [];
  return [createFinding(!isWidened ? "type-narrowed" : !isNarrowed ? "type-widened" : "type-changed", cursor, more)];
}

/** Whether consumers only read primitives from it, so that no callback or switch depends on its type. */
function isPlainData(type: TypeNode, { context: { resolver } }: Cursor): boolean {
  const isFlat = (arm: TypeNode): boolean => (arm.kind === "keyword" || arm.kind === "variable") && !isLiteral(arm);
  return resolver.armsOf(type).every((arm) => {
    const objectType = resolver.objectTypeOf(arm);
    if (!objectType || objectType.unresolvedBases.length > 0) return isFlat(resolver.unfoldAll(arm));
    return [...objectType.membersById.values()].every((member) => resolver.armsOf(member.type).every(isFlat));
  });
}

/** Compares `any` with another type. Assignability holds both ways, yet code that used the `any` unchecked breaks. */
export function compareWithAny(oldType: TypeNode, newType: TypeNode, oldIsAny: boolean, cursor: Cursor): Finding[] {
  const detail = fromTo(oldType, newType, cursor);
  if (oldIsAny) {
    const exception = isKeyword(newType, "unknown") ? "to-unknown" : undefined;
    return [createFinding("any-removed", cursor, { detail, exception })];
  }
  if (typesCallbacks(oldType, cursor) || (cursor.direction & Direction.Out && !isPlainData(oldType, cursor)))
    return [createFinding("type-erased", cursor, { detail })];
  return [createFinding("type-widened", cursor, { detail, exception: "to-any" })];
}

/** A wildcard excuses only its own place. The rest of the two types must still have something in common. */
function compareAroundWildcard(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Finding[] {
  const relation = cursor.context.assignability.relate(oldType, newType, cursor.scope);
  return relation && (relation.isUnresolved || (!relation.oldFitsNew && !relation.newFitsOld))
    ? [createFinding("type-changed", cursor, { detail: fromTo(oldType, newType, cursor), isCertain: false })]
    : [];
}

export function compareLeaves(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] {
  if (hasWildcard(oldType) || hasWildcard(newType)) return compareAroundWildcard(oldType, newType, cursor);
  const detail = fromTo(oldType, newType, cursor);
  const hasNoSignature =
    isKeyword(newType, "unknown") || isKeyword(newType, "object") || globalName(newType) === "Function";
  if (hasNoSignature && typesCallbacks(oldType, cursor)) return [createFinding("type-erased", cursor, { detail })];
  if (isKeyword(newType, "unknown")) {
    const wasUnknown = cursor.context.resolver.armsOf(oldType).some((arm) => isKeyword(arm, "unknown"));
    return wasUnknown ? [] : [createFinding("type-widened", cursor, { detail })];
  }
  const [oldFits, newFits] = [
    isPlainlyAssignable(oldType, newType, cursor),
    isPlainlyAssignable(newType, oldType, cursor),
  ];
  if (oldFits !== undefined && newFits !== undefined) return rangeFindings(!oldFits, !newFits, cursor, { detail });

  const relation = cursor.context.assignability.relate(oldType, newType, cursor.scope);
  const isUnknown = differInUnresolved([oldType], [newType], cursor);
  if (relation === undefined) return [];
  if (relation.isUnresolved) return [createFinding("type-changed", cursor, { detail, isCertain: false })];
  if (relation.oldIsAny !== relation.newIsAny) return compareWithAny(oldType, newType, relation.oldIsAny, cursor);
  // The checker accepts `Awaited<T>` for a generic `T`, but the two differ for a consumer whose `T` is a promise.
  const isAwaited = (type: TypeNode): boolean =>
    globalName(type) === "Awaited" && contains(type, ({ kind }) => kind === "variable");
  if (isAwaited(oldType) !== isAwaited(newType))
    return [createFinding("type-changed", cursor, { detail, isCertain: false })];
  const isCertain = !isDeferred(oldType, cursor) && !isDeferred(newType, cursor);
  const findings = rangeFindings(!(oldFits ?? relation.oldFitsNew), !(newFits ?? relation.newFitsOld), cursor, {
    detail,
    isCertain,
  });
  if (isUnknown && !breaks(findings)) return [createFinding("type-changed", cursor, { detail, isCertain: false })];
  // A subtype may lack an optional member, which code that receives it can then no longer read.
  const needsKeys = findings.length === 0 || (cursor.direction & Direction.Out && !breaks(findings));
  if (needsKeys && isCertain && !relation.keepsKeys) findings.push(createFinding("member-removed", cursor, { detail }));
  else if (findings.length === 0 && relation.gainsKeys)
    findings.push(createFinding("member-added", cursor, { detail }));
  return [...findings, ...pendingComparisonsIn(oldType, cursor)];
}
