/** The members of two object types or classes. */
import { printKey, printMember } from "../print/types.js";
import { type Entity, Meaning } from "../surface/model.js";
import { isKeyword, type TypeNode } from "../surface/nodes.js";
import { brief, fits, fromTo } from "./compare-leaves.js";
import { compareOverloads } from "./compare-overloads.js";
import { compareTags, underTags } from "./compare-tags.js";
import { compareTypes } from "./compare-types.js";
import { flipped, Flow, type Flows, inside } from "./flow.js";
import { isLiteral, isReference, primitiveOf, withUndefined } from "./nodes.js";
import { type Shape, typeOfShape } from "./shapes.js";
import {
  breaks,
  entering,
  type Finding,
  flowing,
  found,
  isFinding,
  type Outcome,
  type Quote,
  type Site,
  stepInto,
} from "./site.js";
import { hasPlace, type Slot } from "./slots.js";

/** What consumers can do with a class besides using its instances. */
export interface ClassUse {
  isExtended: boolean;
  /** An object literal can stand in for an instance. */
  isImitated: boolean;
}

const ORDINARY_CLASS: ClassUse = { isExtended: true, isImitated: false };

function quoteOf(slot: Slot | undefined, site: Site, outer: Quote | undefined): Quote | undefined {
  if (!slot) return undefined;
  const text = (): string => slot.members.map((member) => printMember(member, site.world.style)).join("\n");
  return { text, origin: hasPlace(slot.origin) ? slot.origin : outer?.origin };
}

/** An inherited member is reported at the base that lists it, so that all its heirs share one finding. */
function ownerOf(old: Slot | undefined, now: Slot | undefined, site: Site): Entity | undefined {
  const { match } = site.world;
  const { owner } = (old ?? now)!;
  if (!owner || !match.isPaired(owner) || match.isExported(owner)) return undefined;
  if (site.owner && match.areSame(owner, site.owner)) return undefined;
  return old && now && !(now.owner && match.areSame(owner, now.owner)) ? undefined : owner;
}

function siteOf(old: Slot | undefined, now: Slot | undefined, outer: Site): Site {
  const slot = (old ?? now)!;
  const owner = ownerOf(old, now, outer);
  const base = underTags(owner ? entering(outer, owner) : outer, old?.tags ?? []);
  const quotes = { old: quoteOf(old, outer, outer.old), now: quoteOf(now, outer, outer.now) };
  // A function type has no member of its own to quote.
  if (slot.form === "call" || (slot.form === "construct" && !slot.isOfClass)) {
    const isFunction = slot.owner && outer.world.catalog.kindOf(slot.owner, Meaning.All) === "function";
    return hasPlace(slot.origin) && !isFunction ? { ...base, ...quotes } : base;
  }
  const key = printKey(slot.members[0]!, outer.world.style);
  const name = slot.form === "construct" ? "constructor" : slot.form === "index" ? slot.id : key;
  return stepInto(base, { kind: "member", name }, name.startsWith("[") ? name : `.${name}`, quotes);
}

/** The member as a base that only the checker can see into has it, or an index signature. */
function fallbackFor(slot: Slot, shape: Shape, site: Site): Slot | undefined {
  if (typeof slot.key === "object" || slot.form === "index" || slot.form === "call" || slot.form === "construct")
    return undefined;
  const index: TypeNode = { kind: "literal", value: slot.key };
  const object = shape.opaque.find(
    (base) => base.kind !== "variable" && fits(index, { kind: "keyof", type: base }, site),
  );
  return (
    object && {
      ...slot,
      type: { kind: "indexed", object, index },
      overloads: [],
      setterType: undefined,
      owner: undefined,
    }
  );
}

/** Its key is a symbol that the package keeps to itself. */
function isSecret({ key }: Slot, { world }: Site): boolean {
  return typeof key === "object" && key.target.kind === "entity" && !world.match.isExported(key.target.entity);
}

export function compareShapes(old: Shape, now: Shape, outer: Site, use: ClassUse = ORDINARY_CLASS): Outcome[] {
  // What only the package can build has come out of the package, wherever it is accepted.
  const slots = [...old.slots.values()];
  const isUnbuildable = slots.some((slot) => !slot.isOptional && isSecret(slot, outer)) || old.brands.length > 0;
  const isClass = slots.some(({ isOfClass, owner }) => isOfClass && owner === outer.owner);
  const site = isUnbuildable && !isClass && outer.flow & Flow.In ? flowing(outer, Flow.Out) : outer;
  const outcomes = compareOpaque(old, now, site);
  for (const id of new Set([...old.slots.keys(), ...now.slots.keys()])) {
    let [before, after] = [old.slots.get(id), now.slots.get(id)];
    if (before && after && isUnchanged(before, after, site)) continue;
    const inner = siteOf(before, after, site);
    before ??= fallbackFor(after!, old, site);
    after ??= fallbackFor(before!, now, site);
    if (before && after) outcomes.push(...compareSlots(before, after, inner, use));
    else if (after) outcomes.push(added(after, inner, use));
    else outcomes.push(...removed(before!, now, inner, use));
  }
  return outcomes;
}

function isUnchanged(old: Slot, now: Slot, { world: { identity } }: Site): boolean {
  return (
    old.isOptional === now.isOptional &&
    old.isReadonly === now.isReadonly &&
    identity.isSame({ kind: "object", members: old.members }, { kind: "object", members: now.members })
  );
}

function compareOpaque(old: Shape, now: Shape, site: Site): Outcome[] {
  const { identity } = site.world;
  const gained = [...now.opaque];
  const take = (keyOf: (type: TypeNode) => string, part: TypeNode): TypeNode | undefined => {
    const index = gained.findIndex((other) => keyOf(other) === keyOf(part));
    return index === -1 ? undefined : gained.splice(index, 1)[0];
  };
  const headOf = (type: TypeNode): string =>
    isReference(type) ? identity.keyOfTarget(type.reference.target) : type.kind;
  const partners = old.opaque.map((part) => take((type) => identity.keyOf(type), part));
  const outcomes = old.opaque.flatMap((part, index): Outcome[] => {
    const partner = partners[index] ?? take(headOf, part);
    if (partner) return compareTypes(part, partner, site);
    const whole = typeOfShape(now);
    const isKept = site.flow & Flow.Out ? fits(whole, part, site) : true;
    const hasKeys =
      part.kind === "variable" || fits({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, site);
    return isKept && hasKeys ? [] : [found("base-removed", site, { detail: brief([part], site) })];
  });
  for (const part of gained) {
    const whole = typeOfShape(old);
    const detail = brief([part], site);
    if (!fits(whole, part, site)) outcomes.push(found("base-added", site, { detail }));
    else if (!fits({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, site)) {
      outcomes.push(found("base-added", site, { detail, isBreaking: false }));
    }
  }
  return outcomes;
}

function added(slot: Slot, site: Site, use: ClassUse): Finding {
  if (slot.form === "index") {
    return found(
      "index-signature-added",
      site,
      isKeyword(slot.type, "any") || slot.isOfClass ? { isBreaking: false } : {},
    );
  }
  if (slot.isOptional) return found("member-added", site);
  if (!slot.isOfClass) return found("required-member-added", site);
  if (slot.isAbstract && use.isExtended) return found("required-member-added", site, { isBreaking: true });
  const isData = slot.form === "property" && slot.type.kind !== "function" && slot.visibility === "public";
  return found(isData && use.isImitated ? "required-member-added" : "member-added", site);
}

function removed(slot: Slot, now: Shape, site: Site, use: ClassUse): Outcome[] {
  const index = typeof slot.key === "object" ? undefined : now.slots.get("[string]");
  if (index && slot.id === "[number]") return compareTypes(slot.type, index.type, flowing(site, inside(site.flow)));
  if (index && slot.form === "property") {
    const outcomes = compareTypes(slot.type, index.type, flowing(site, inside(site.flow)));
    const isRequiredOut = !slot.isOptional && (site.flow & Flow.Out) !== 0;
    return isRequiredOut
      ? [found("member-removed", site)]
      : [found("member-removed", site, { isBreaking: false }), ...outcomes];
  }
  const isOutOfReach =
    isSecret(slot, site) || slot.visibility === "private" || (slot.visibility === "protected" && !use.isExtended);
  return [found("member-removed", site, isOutOfReach ? { isBreaking: false } : {})];
}

/** Consumers call a class's members, write its fields and implement what is abstract. */
function flowOfSlot(slot: Slot, { flow }: Site, use: ClassUse): Flows {
  if (!slot.isOfClass || !(flow & (Flow.Both | Flow.PartlyIn))) return inside(flow);
  if (slot.isAbstract && slot.form !== "construct" && use.isExtended) return Flow.Both;
  if (slot.form !== "property" || (slot.type.kind === "function" && !slot.isOptional)) return Flow.Out;
  return Flow.Out | (slot.isReadonly ? 0 : Flow.Written) | (use.isImitated ? inside(flow) : 0);
}

const VISIBILITIES = ["private", "protected", "public"];

function compareModifiers(old: Slot, now: Slot, site: Site, use: ClassUse): Finding[] {
  const findings: Finding[] = [];
  const isSupplied = (site.flow & Flow.In) !== 0 && (!old.isOfClass || use.isImitated);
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
  const isStatic = old.members[0]!.modifiers.includes("static");
  if (isExtended && old.form !== now.form && !isStatic && !breaks(findings)) {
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
  const constants =
    ((old.isInitializer && now.isInitializer && !use.isImitated) || (site.isConstant && old.isReadonly)) &&
    compareConstants(old.type, now.type, site);
  const read = (slot: Slot): TypeNode => (old.isOptional || now.isOptional ? withUndefined(slot.type) : slot.type);
  const outcomes = [
    ...compareTags(old.tags, now.tags, site),
    ...(constants || compareTypes(read(old), read(now), site)),
  ];
  if ((old.setterType ?? now.setterType) && !old.isReadonly && !now.isReadonly) {
    const written = flowing(site, old.setterType ? flipped(site.flow) & ~Flow.Out : Flow.Written);
    outcomes.push(...compareTypes(old.setterType ?? old.type, now.setterType ?? now.type, written));
  }
  return outcomes;
}

function compareSlots(old: Slot, now: Slot, site: Site, use: ClassUse): Outcome[] {
  const outcomes = [...compareModifiers(old, now, site, use), ...compareContents(old, now, site, use)];
  const isOutOfReach = old.visibility === "protected" && !use.isExtended;
  if (isOutOfReach) return outcomes.flatMap((one) => (isFinding(one) ? { ...one, isBreaking: false } : []));
  const { identity } = site.world;
  const keyOf = ({ members }: Slot): string => identity.keyOf({ kind: "object", members });
  return outcomes.some(isFinding) || keyOf(old) === keyOf(now) ? outcomes : [...outcomes, found("respelled", site)];
}
