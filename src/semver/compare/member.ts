/** Two versions of one member: its modifiers and what it holds. */
import type { Entity } from "../../model/api.js";
import { isKeyword, type Member, type TypeNode } from "../../model/nodes.js";
import { fromTo } from "./leaves.js";
import { compareOverloads } from "./overloads.js";
import { compareTags } from "./tags.js";
import { compareTypes } from "./types.js";
import { flipped, Flow, type Flows, inside, ofAbstract, VALUES } from "../variance/direction.js";
import { isHandlerSlot } from "../variance/idioms.js";
import { isLiteral, primitiveOf, withUndefined } from "../../model/type-queries.js";
import type { Shape } from "../members/object-type.js";
import { breaks, type Finding, flowing, found, isFinding, type Outcome, type Site } from "./cursor.js";
import { CONSTRUCT, type Slot } from "../members/resolved-member.js";
import { valueShape } from "../members/value-types.js";

/** What consumers can do with a class besides using its instances. */
export interface ClassUse {
  isExtended: boolean;
  /** An object literal can stand in for an instance. */
  isImitated: boolean;
  /** The API accepts the member at hand without its class, as through `Pick`. */
  isPicked?: boolean;
}

export function useOfClass(entity: Entity, shape: Shape | undefined, { world, flow }: Site): ClassUse {
  const constructor = valueShape(world.shapes, entity, false)?.slots.get(CONSTRUCT);
  const isExtended = !world.catalog.isSealed(entity) && constructor?.visibility !== "private";
  return { isExtended, isImitated: shape?.brands.length === 0 && (flow & Flow.In) !== 0 };
}

/** Consumers call a class's members, write its fields and implement what is abstract. */
function flowOfSlot(slot: Slot, { flow, world }: Site, use: ClassUse): Flows {
  const [member] = slot.members as [Member];
  const handler = flow & Flow.Out && isHandlerSlot(member, world.catalog) ? Flow.In : 0;
  if (!slot.isOfClass || !(flow & VALUES) || use.isPicked) return inside(flow) | handler;
  if (slot.isAbstract && slot.form !== "construct" && use.isExtended) return ofAbstract(member);
  if (slot.form !== "property" || (slot.type.kind === "function" && !slot.isOptional)) return Flow.Out;
  return handler || Flow.Out | (slot.isReadonly ? 0 : Flow.Written) | (use.isImitated ? inside(flow) : 0);
}

function isStatic({ members }: Slot): boolean {
  return members[0]!.modifiers.includes("static");
}

const VISIBILITIES = ["private", "protected", "public"];

function compareModifiers(old: Slot, now: Slot, site: Site, use: ClassUse): Finding[] {
  const findings: Finding[] = [];
  const isSupplied = (site.flow & (Flow.In | Flow.KeysIn)) !== 0 && (!old.isOfClass || use.isImitated);
  const isExtended = old.isOfClass && now.isOfClass && use.isExtended;
  if (!old.isOptional && now.isOptional) findings.push(found("member-made-optional", site));
  if (old.isOptional && !now.isOptional) findings.push(found("member-made-required", site, { isBreaking: isSupplied }));
  if (!old.isReadonly && now.isReadonly)
    findings.push(found("readonly-added", site, old.form === "method" ? { isBreaking: false } : {}));
  if (old.isReadonly && !now.isReadonly) findings.push(found("readonly-removed", site, { isBreaking: false }));
  if (!old.isAbstract && now.isAbstract)
    findings.push(found("abstract-added", site, old.isOfClass ? {} : { isBreaking: (site.flow & Flow.Out) !== 0 }));
  if (old.isAbstract && !now.isAbstract)
    findings.push(found("abstract-removed", site, { isBreaking: !old.isOfClass && isSupplied }));

  const opening = VISIBILITIES.indexOf(now.visibility) - VISIBILITIES.indexOf(old.visibility);
  if (opening < 0) findings.push(found("visibility-reduced", site));
  const isOverridden = isExtended && old.visibility === "protected" && old.form !== "construct";
  if (opening > 0) findings.push(found("visibility-increased", site, { isBreaking: isOverridden }));

  // A field may override a method, and an abstract member may be implemented either way.
  if (isExtended && old.form !== now.form && !isStatic(old) && !breaks(findings)) {
    const isCompatible = now.form === "method" ? old.form === "property" : old.isAbstract && old.form !== "method";
    findings.push(found("member-kind-changed", site, { isBreaking: !isCompatible }));
  }
  return findings;
}

/** A constant's value is data, such as a version, and not a promise. */
export function compareConstants(old: TypeNode, now: TypeNode, site: Site): Outcome[] | undefined {
  if (!isLiteral(old) || !isLiteral(now) || primitiveOf(old) !== primitiveOf(now)) return undefined;
  return site.world.identity.isSame(old, now)
    ? []
    : [found("constant-changed", site, { detail: fromTo(old, now, site) })];
}

function isConstant(old: Slot, now: Slot, site: Site, use: ClassUse): boolean {
  if (site.isConstant && old.isReadonly) return true;
  if (!old.isInitializer || !now.isInitializer || use.isImitated) return false;
  return isStatic(old) || !old.owner || !site.world.catalog.isUnionArm(old.owner);
}

function compareContents(old: Slot, now: Slot, outer: Site, use: ClassUse): Outcome[] {
  const site = flowing(outer, flowOfSlot(old, outer, use));
  if (old.overloads.length > 0 && now.overloads.length > 0) {
    if (old.visibility === "private" || now.visibility === "private") return [];
    // An override must still return what the base class promises.
    const isOverridden =
      old.isOfClass && old.form === "method" && use.isExtended && site.world.isStrict && (outer.flow & Flow.In) !== 0;
    const returns = old.isOfClass && old.form === "construct" ? Flow.Keys : isOverridden ? Flow.Both : site.flow;
    return compareOverloads(old.overloads, now.overloads, site, returns);
  }
  // A value of an interface or class type only fits an index signature of `any`.
  if (old.form === "index" && site.flow & Flow.In && isKeyword(old.type, "any") && isKeyword(now.type, "unknown")) {
    return [found("any-removed", site, { detail: fromTo(old.type, now.type, site) })];
  }
  const constants = isConstant(old, now, site, use) && compareConstants(old.type, now.type, site);
  const read = (slot: Slot): TypeNode => (old.isOptional || now.isOptional ? withUndefined(slot.type) : slot.type);
  const outcomes = [
    ...compareTags(old.tags, now.tags, site),
    ...(constants || compareTypes(read(old), read(now), site)),
  ];
  if ((old.setterType ?? now.setterType) && !old.isReadonly && !now.isReadonly) {
    const written = flowing(site, old.setterType ? flipped(site.flow) & ~Flow.Out : Flow.Written);
    const taken = ({ setterType, isOptional, type }: Slot): TypeNode =>
      setterType ?? (isOptional ? withUndefined(type) : type);
    outcomes.push(...compareTypes(taken(old), taken(now), written));
  }
  return outcomes;
}

export function compareSlots(old: Slot, now: Slot, site: Site, use: ClassUse): Outcome[] {
  const outcomes = [...compareModifiers(old, now, site, use), ...compareContents(old, now, site, use)];
  const isOutOfReach = old.visibility === "protected" && !use.isExtended;
  if (isOutOfReach) return outcomes.flatMap((one) => (isFinding(one) ? { ...one, isBreaking: false } : []));
  const { identity } = site.world;
  const keyOf = ({ members }: Slot): string => identity.keyOf({ kind: "object", members });
  return outcomes.some(isFinding) || keyOf(old) === keyOf(now) ? outcomes : [...outcomes, found("respelled", site)];
}
