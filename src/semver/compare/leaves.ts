/** Types with no structure in common, where assignability is all there is to ask. */
import { printType } from "../../print/types.js";
import { Meaning } from "../../model/api.js";
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import { Flow } from "../variance/direction.js";
import {
  contains,
  globalName,
  hasWildcard,
  isEmptyObject,
  isLiteral,
  isReference,
  isTop,
  namedEntity,
  primitiveOf,
} from "../../model/type-queries.js";
import { type Finding, found, type Outcome, type Site } from "./cursor.js";

/** Decides for primitives, which spares most runs the checker. */
function fitsPlainly(source: TypeNode, target: TypeNode, { world }: Site): boolean | undefined {
  const { catalog, shapes, identity } = world;
  const [sources, targets] = [shapes.armsOf(source), shapes.armsOf(target)];
  if (targets.some(isTop)) return true;
  const keys = new Set(targets.map((arm) => identity.keyOf(arm)));
  if (keys.has("true") && keys.has("false")) keys.add("boolean");
  const missing = sources.filter((arm) => !keys.has(identity.keyOf(arm)) && !keys.has(primitiveOf(arm) ?? ""));
  if (missing.length === 0) return true;
  const isPlain = (arm: TypeNode): boolean => primitiveOf(arm) !== undefined;
  const isEnum = (arm: TypeNode): boolean => {
    const entity = namedEntity(shapes.unfoldAll(arm));
    return entity !== undefined && catalog.kindOf(entity, Meaning.Type) === "enum";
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
export function fits(source: TypeNode, target: TypeNode, site: Site): boolean {
  const plain = fitsPlainly(source, target, site);
  if (plain !== undefined) return plain;
  if (hasWildcard(source) || hasWildcard(target)) return true;
  const relation = site.world.oracle.relate(source, target, site.scope);
  return relation === undefined || (relation.oldFitsNew && !relation.isUnresolved);
}

const COMPUTED_GLOBALS = new Set<string | undefined>(["Exclude", "Extract", "Omit", "Pick"]);

/** Whether the type waits for a type argument, so that the checker cannot tell it from another by its values. */
export function isDeferred(type: TypeNode, { world: { shapes } }: Site): boolean {
  const isOpen = (inner: TypeNode): boolean => inner.kind === "variable" || isKeyword(inner, "this");
  const isComputed = (inner: TypeNode): boolean =>
    ["conditional", "mapped", "indexed"].includes(inner.kind) || COMPUTED_GLOBALS.has(globalName(inner));
  return contains(type, (inner) => contains(inner, isOpen) && contains(shapes.unfoldAll(inner), isComputed));
}

/** Whether it names something from a package that is not installed. */
export function isUnresolved(type: TypeNode, { world, scope }: Site): boolean {
  const isForeign = isReference(type) && type.reference.target.kind !== "entity";
  return isForeign && world.oracle.relate(type, type, scope)?.isUnresolved === true;
}

/** The checker sees the new version of each matched declaration, so their own changes are judged apart. */
export function visitsIn(type: TypeNode, site: Site): Outcome[] {
  const { identity, match } = site.world;
  return unique(identity.changedIn(type)).map((entity) => ({
    kind: "visit",
    pair: [entity, match.current(entity)],
    meaning: entity.meanings & Meaning.Type ? Meaning.Type : Meaning.Value,
    site,
  }));
}

/** Types as a message quotes them: on one line, cut short, and between backticks. */
export function brief(types: readonly TypeNode[], { world }: Site): string {
  const text = types
    .slice(0, 20)
    .map((type) => printType(type, world.style))
    .join(" | ")
    .replace(/([([<])\n\s*(?:\| )?|,?\n\s*(?=[)\]>])|^\| /g, "$1")
    .replace(/\n\s*/g, " ");
  const short = text.length > 60 ? `${text.slice(0, 59).replace(/\p{Surrogate}$/u, "")}…` : text;
  return short.includes("`") ? short : `\`${short}\``;
}

export function fromTo(old: TypeNode, now: TypeNode, site: Site): () => string {
  return () => {
    const [before, after] = (site.written ?? [old, now]).map((type) => brief([type], site));
    return before === after ? "" : `from ${before} to ${after}`;
  };
}

export function rangeFindings(isNarrowed: boolean, isWidened: boolean, site: Site, more: Partial<Finding>): Finding[] {
  if (!isNarrowed && !isWidened) return [];
  return [found(!isWidened ? "type-narrowed" : !isNarrowed ? "type-widened" : "type-changed", site, more)];
}

/** Whether a callback that consumers write takes its parameter types from it. */
export function typesCallbacks(type: TypeNode, { flow, world: { shapes } }: Site): boolean {
  const hasParameters = (arm: TypeNode): boolean => arm.kind === "function" && arm.signature.parameters.length > 0;
  return (flow & Flow.In) !== 0 && shapes.armsOf(type).some((arm) => hasParameters(shapes.unfoldAll(arm)));
}

/** Whether consumers only read primitives from it, so that no callback or switch depends on its type. */
function isPlainData(type: TypeNode, { world: { shapes } }: Site): boolean {
  const isFlat = (arm: TypeNode): boolean => (arm.kind === "keyword" || arm.kind === "variable") && !isLiteral(arm);
  return shapes.armsOf(type).every((arm) => {
    const shape = shapes.shapeOf(arm);
    if (!shape || shape.opaque.length > 0) return isFlat(shapes.unfoldAll(arm));
    return [...shape.slots.values()].every((slot) => shapes.armsOf(slot.type).every(isFlat));
  });
}

/** `any` is assignable both ways to everything, and yet only `any` can be used unchecked. */
export function compareWithAny(old: TypeNode, now: TypeNode, oldIsAny: boolean, site: Site): Finding[] {
  const detail = fromTo(old, now, site);
  if (oldIsAny) {
    const isBreaking = isKeyword(now, "unknown") ? { isBreaking: (site.flow & Flow.Out) !== 0 } : {};
    return [found("any-removed", site, { detail, ...isBreaking })];
  }
  if (typesCallbacks(old, site) || (site.flow & Flow.Out && !isPlainData(old, site)))
    return [found("type-erased", site, { detail })];
  return [found("type-widened", site, { detail, isBreaking: false })];
}

export function compareLeaves(old: TypeNode, now: TypeNode, site: Site): Outcome[] {
  if (hasWildcard(old) || hasWildcard(now)) return [];
  const detail = fromTo(old, now, site);
  const hasNoSignature = isKeyword(now, "unknown") || isKeyword(now, "object") || globalName(now) === "Function";
  if (hasNoSignature && typesCallbacks(old, site)) return [found("type-erased", site, { detail })];
  if (isKeyword(now, "unknown")) {
    const wasUnknown = site.world.shapes.armsOf(old).some((arm) => isKeyword(arm, "unknown"));
    return wasUnknown ? [] : [found("type-widened", site, { detail })];
  }
  const [oldFits, newFits] = [fitsPlainly(old, now, site), fitsPlainly(now, old, site)];
  if (oldFits !== undefined && newFits !== undefined) return rangeFindings(!oldFits, !newFits, site, { detail });

  const relation = site.world.oracle.relate(old, now, site.scope);
  if (relation === undefined) return [];
  if (relation.isUnresolved) return [found("type-changed", site, { detail, isCertain: false })];
  if (relation.oldIsAny !== relation.newIsAny) return compareWithAny(old, now, relation.oldIsAny, site);
  // The checker lets `Awaited<T>` stand for `T`, which it does only until `T` is a promise.
  const isAwaited = (type: TypeNode): boolean =>
    globalName(type) === "Awaited" && contains(type, ({ kind }) => kind === "variable");
  if (isAwaited(old) !== isAwaited(now)) return [found("type-changed", site, { detail, isCertain: false })];
  const isCertain = !isDeferred(old, site) && !isDeferred(now, site);
  const findings = rangeFindings(!(oldFits ?? relation.oldFitsNew), !(newFits ?? relation.newFitsOld), site, {
    detail,
    isCertain,
  });
  if (findings.length === 0 && isCertain && !relation.keepsKeys)
    findings.push(found("member-removed", site, { detail }));
  else if (findings.length === 0 && relation.gainsKeys) findings.push(found("member-added", site, { detail }));
  return [...findings, ...visitsIn(old, site)];
}
