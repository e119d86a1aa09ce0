/** Types with no structure in common, where assignability is all there is to ask. */
import { printType } from "../../print/types.js";
import { Meaning } from "../../model/api.js";
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import { Direction } from "../variance/direction.js";
import {
  contains,
  globalName,
  hasWildcard,
  isEmptyObject,
  isLiteral,
  isReference,
  isTop,
  namedSymbol,
  primitiveOf,
} from "../../model/type-queries.js";
import { type Finding, createFinding, type Outcome, type Cursor } from "./cursor.js";

/** Decides for primitives, which spares most runs the checker. */
function isPlainlyAssignable(source: TypeNode, target: TypeNode, { context }: Cursor): boolean | undefined {
  const { declarations, resolver, fingerprints } = context;
  const [sources, targets] = [resolver.armsOf(source), resolver.armsOf(target)];
  if (targets.some(isTop)) return true;
  const keys = new Set(targets.map((arm) => fingerprints.keyOf(arm)));
  if (keys.has("true") && keys.has("false")) keys.add("boolean");
  const missing = sources.filter((arm) => !keys.has(fingerprints.keyOf(arm)) && !keys.has(primitiveOf(arm) ?? ""));
  if (missing.length === 0) return true;
  const isPlain = (arm: TypeNode): boolean => primitiveOf(arm) !== undefined;
  const isEnum = (arm: TypeNode): boolean => {
    const symbol = namedSymbol(resolver.unfoldAll(arm));
    return symbol !== undefined && declarations.kindOf(symbol, Meaning.Type) === "enum";
  };
  // The checker lets `number` pass for an enum and `{}` for `object`, though not all their values do.
  if (missing.some(isPlain) && !missing.some(isLiteral) && targets.every((arm) => isPlain(arm) || isEnum(arm)))
    return false;
  if (missing.some(isEmptyObject) && targets.every((arm) => isPlain(arm) || isKeyword(arm, "object"))) return false;
  const isObject = (arm: TypeNode): boolean => ["array", "tuple", "function", "object"].includes(arm.kind);
  const cannotFit = (arm: TypeNode): boolean => isPlain(arm) || isObject(arm) || isKeyword(arm, "unknown");
  return targets.every(isPlain) && missing.some(cannotFit) ? false : undefined;
}

/** Assignability. Until the checker has answered, it says yes. */
export function isAssignable(source: TypeNode, target: TypeNode, cursor: Cursor): boolean {
  const plain = isPlainlyAssignable(source, target, cursor);
  if (plain !== undefined) return plain;
  if (hasWildcard(source) || hasWildcard(target)) return true;
  const relation = cursor.context.assignability.relate(source, target, cursor.scope);
  return relation === undefined || (relation.oldFitsNew && !relation.isUnresolved);
}

const COMPUTED_GLOBALS = new Set<string | undefined>(["Exclude", "Extract", "Omit", "Pick"]);

/** Whether the type waits for a type argument, so that the checker cannot tell it from another by its values. */
export function isDeferred(type: TypeNode, { context: { resolver } }: Cursor): boolean {
  const isOpen = (inner: TypeNode): boolean => inner.kind === "variable" || isKeyword(inner, "this");
  const isComputed = (inner: TypeNode): boolean =>
    ["conditional", "mapped", "indexed"].includes(inner.kind) || COMPUTED_GLOBALS.has(globalName(inner));
  return contains(type, (inner) => contains(inner, isOpen) && contains(resolver.unfoldAll(inner), isComputed));
}

/** Whether it names something from a package that is not installed. */
export function isUnresolved(type: TypeNode, { context, scope }: Cursor): boolean {
  const isForeign = isReference(type) && type.reference.target.kind !== "symbol";
  return isForeign && context.assignability.relate(type, type, scope)?.isUnresolved === true;
}

/** The checker sees the new version of each matched declaration, so their own changes are judged apart. */
export function pendingComparisonsIn(type: TypeNode, cursor: Cursor): Outcome[] {
  const { fingerprints, match } = cursor.context;
  return unique(fingerprints.changedIn(type)).map((symbol) => ({
    kind: "pending",
    pair: [symbol, match.current(symbol)],
    meaning: symbol.meanings & Meaning.Type ? Meaning.Type : Meaning.Value,
    cursor,
  }));
}

/** Types as a message quotes them: on one line, cut short, and between backticks. */
export function brief(types: readonly TypeNode[], { context }: Cursor): string {
  const text = types
    .slice(0, 20)
    .map((type) => printType(type, context.style))
    .join(" | ")
    .replace(/([([<])\n\s*(?:\| )?|,?\n\s*(?=[)\]>])|^\| /g, "$1")
    .replace(/\n\s*/g, " ");
  const short = text.length > 60 ? `${text.slice(0, 59).replace(/\p{Surrogate}$/u, "")}…` : text;
  return short.includes("`") ? short : `\`${short}\``;
}

export function fromTo(oldType: TypeNode, newType: TypeNode, cursor: Cursor): () => string {
  return () => {
    const [before, after] = (cursor.written ?? [oldType, newType]).map((type) => brief([type], cursor));
    return before === after ? "" : `from ${before} to ${after}`;
  };
}

export function rangeFindings(
  isNarrowed: boolean,
  isWidened: boolean,
  cursor: Cursor,
  more: Partial<Finding>,
): Finding[] {
  if (!isNarrowed && !isWidened) return [];
  return [createFinding(!isWidened ? "type-narrowed" : !isNarrowed ? "type-widened" : "type-changed", cursor, more)];
}

/** Whether a callback that consumers write takes its parameter types from it. */
export function typesCallbacks(type: TypeNode, { direction, context: { resolver } }: Cursor): boolean {
  const hasParameters = (arm: TypeNode): boolean => arm.kind === "function" && arm.signature.parameters.length > 0;
  return (
    (direction & Direction.In) !== 0 && resolver.armsOf(type).some((arm) => hasParameters(resolver.unfoldAll(arm)))
  );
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

/** `any` is assignable both ways to everything, and yet only `any` can be used unchecked. */
export function compareWithAny(oldType: TypeNode, newType: TypeNode, oldIsAny: boolean, cursor: Cursor): Finding[] {
  const detail = fromTo(oldType, newType, cursor);
  if (oldIsAny) {
    const isBreaking = isKeyword(newType, "unknown") ? { isBreaking: (cursor.direction & Direction.Out) !== 0 } : {};
    return [createFinding("any-removed", cursor, { detail, ...isBreaking })];
  }
  if (typesCallbacks(oldType, cursor) || (cursor.direction & Direction.Out && !isPlainData(oldType, cursor)))
    return [createFinding("type-erased", cursor, { detail })];
  return [createFinding("type-widened", cursor, { detail, isBreaking: false })];
}

export function compareLeaves(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] {
  if (hasWildcard(oldType) || hasWildcard(newType)) return [];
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
  if (relation === undefined) return [];
  if (relation.isUnresolved) return [createFinding("type-changed", cursor, { detail, isCertain: false })];
  if (relation.oldIsAny !== relation.newIsAny) return compareWithAny(oldType, newType, relation.oldIsAny, cursor);
  // The checker lets `Awaited<T>` stand for `T`, which it does only until `T` is a promise.
  const isAwaited = (type: TypeNode): boolean =>
    globalName(type) === "Awaited" && contains(type, ({ kind }) => kind === "variable");
  if (isAwaited(oldType) !== isAwaited(newType))
    return [createFinding("type-changed", cursor, { detail, isCertain: false })];
  const isCertain = !isDeferred(oldType, cursor) && !isDeferred(newType, cursor);
  const findings = rangeFindings(!(oldFits ?? relation.oldFitsNew), !(newFits ?? relation.newFitsOld), cursor, {
    detail,
    isCertain,
  });
  if (findings.length === 0 && isCertain && !relation.keepsKeys)
    findings.push(createFinding("member-removed", cursor, { detail }));
  else if (findings.length === 0 && relation.gainsKeys)
    findings.push(createFinding("member-added", cursor, { detail }));
  return [...findings, ...pendingComparisonsIn(oldType, cursor)];
}
