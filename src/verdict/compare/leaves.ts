/** Types with no structure in common, where assignability is all there is to ask. */
import { Meaning } from "../../model/api.js";
import { isKeyword, keyword, type TypeNode } from "../../model/nodes.js";
import {
  contains,
  globalName,
  hasWildcard,
  isEmptyObject,
  isLiteral,
  isReference,
  isTypeVariable,
} from "../../model/type-queries.js";
import { unique } from "../../util/collections.js";
import { isFilter } from "../standard-generics.js";
import { Direction, MEMBERS_SUPPLIED } from "../variance/direction.js";
import { isAssignable, isPlainlyAssignable } from "./assignable.js";
import { typesCallbacks } from "./contextual.js";
import type { Cursor } from "./cursor.js";
import { breaks, createFinding, type Finding, type FindingDetails, type Outcome, PAST_LIMIT } from "./finding.js";
import { differInUnresolved } from "./unresolved.js";
import { fromTo } from "./wording.js";

/**
 * Whether the type is computed from a type parameter, as `T["id"]` is. The checker cannot evaluate it, so its answer
 * is not certain.
 */
export function isDeferred(type: TypeNode, { context: { resolver } }: Cursor): boolean {
  const isComputed = (inner: TypeNode): boolean =>
    ["conditional", "mapped", "indexed"].includes(inner.kind) || isFilter(inner);
  return contains(type, (inner) => contains(inner, isTypeVariable) && contains(resolver.unfoldAll(inner), isComputed));
}

/** Whether it has any other value than `undefined`. */
export function holdsValue(type: TypeNode, { context }: Cursor): boolean {
  return context.resolver.armsOf(type).some((arm) => !isKeyword(arm, "undefined") && !isKeyword(arm, "void"));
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

/** For a new type that gives a callback no signature. */
function lostCallbackTypes(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Finding | undefined {
  const found = typesCallbacks(oldType, cursor);
  const details = { detail: fromTo(oldType, newType, cursor), ...(found === "maybe" && PAST_LIMIT) };
  return found ? createFinding("type-erased", cursor, details) : undefined;
}

/** Compares `any` with another type. Assignability holds both ways, yet code that used the `any` unchecked breaks. */
export function compareWithAny(oldType: TypeNode, newType: TypeNode, oldIsAny: boolean, cursor: Cursor): Finding[] {
  const detail = fromTo(oldType, newType, cursor);
  if (oldIsAny) {
    const exception = isKeyword(newType, "unknown") ? "to-unknown" : undefined;
    return [createFinding("any-removed", cursor, { detail, exception })];
  }
  if (cursor.direction & Direction.Out && !isPlainData(oldType, cursor))
    return [createFinding("type-erased", cursor, { detail })];
  return [
    lostCallbackTypes(oldType, newType, cursor) ??
      createFinding("type-widened", cursor, { detail, exception: "to-any" }),
  ];
}

/**
 * Compares types with a wildcard in them. It matches any type, but the rest must still be assignable in one direction.
 */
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
  const erased = hasNoSignature && lostCallbackTypes(oldType, newType, cursor);
  if (erased) return [erased];
  // `ThisType` has no members, so assignability does not see it go.
  const typesThis = (type: TypeNode): boolean => {
    const unfolded = cursor.context.resolver.unfoldAll(type);
    return unfolded.kind === "intersection" ? unfolded.types.some(typesThis) : globalName(unfolded) === "ThisType";
  };
  if (cursor.direction & MEMBERS_SUPPLIED && typesThis(oldType) && !typesThis(newType))
    return [createFinding("type-erased", cursor, { detail })];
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
  else if (findings.length === 0 && relation.gainsKeys) {
    const tookAnyKey = isKeyword(oldType, "object") || isEmptyObject(oldType) || globalName(oldType) === "Object";
    const isFirst = tookAnyKey && !isAssignable(keyword("string"), { kind: "keyof", type: newType }, cursor);
    findings.push(createFinding("member-added", cursor, { detail, exception: isFirst ? "first-member" : undefined }));
  }
  return [...findings, ...pendingComparisonsIn(oldType, cursor)];
}
