/** Which members two object types or classes have. */
import { printKey, printMember } from "../../print/types.js";
import { type Entity, Meaning } from "../../model/api.js";
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { brief, fits, isDeferred } from "./leaves.js";
import { type ClassUse, compareSlots } from "./member.js";
import { underTags } from "./tags.js";
import { compareTypes } from "./types.js";
import { flowOfMember, isPicked, type Viewed, withoutMaskedModifiers } from "./projections.js";
import { BUILT, Flow, inside } from "../variance/direction.js";
import { globalName, isReference } from "../../model/type-queries.js";
import { type Shape, typeOfShape } from "../members/object-type.js";
import { entering, type Finding, flowing, found, type Outcome, type Quote, type Site, stepInto } from "./cursor.js";
import { hasPlace, type Slot } from "../members/resolved-member.js";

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
  const base = underTags(owner ? entering(outer, owner) : outer, old ? outer.world.catalog.tagsInForce(old) : []);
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

export function compareShapes(
  old: Shape,
  now: Shape,
  outer: Site,
  use: ClassUse = ORDINARY_CLASS,
  viewed?: Viewed,
): Outcome[] {
  // What only the package can build has come out of the package, wherever it is accepted.
  const slots = [...old.slots.values()];
  const isUnbuildable = slots.some((slot) => !slot.isOptional && isSecret(slot, outer)) || old.brands.length > 0;
  const isClass = slots.some(({ isOfClass, owner }) => isOfClass && owner === outer.owner);
  const site = isUnbuildable && !isClass && outer.flow & Flow.In ? flowing(outer, Flow.Out) : outer;
  const outcomes = compareOpaque(old, now, site);
  for (const id of new Set([...old.slots.keys(), ...now.slots.keys()])) {
    let [before, after] = [old.slots.get(id), now.slots.get(id)];
    if (before && after && isUnchanged(before, after, site)) continue;
    const seen = site === outer ? viewed : undefined;
    const inner = siteOf(before, after, seen ? flowing(site, flowOfMember(seen, before, after, site)) : site);
    before ??= fallbackFor(after!, old, site);
    after ??= fallbackFor(before!, now, site);
    if (before && after) {
      const changes = compareSlots(before, after, inner, seen ? { ...use, isPicked: isPicked(seen, before) } : use);
      outcomes.push(...(seen ? withoutMaskedModifiers(changes, seen, before, inner) : changes));
    } else if (after) outcomes.push(added(after, inner, use));
    else if (!isNewInExport(before!, site)) outcomes.push(...removed(before!, now, inner, use));
  }
  return outcomes;
}

/** The old side shows an export with its new members, and leaving one of those out takes nothing away. */
function isNewInExport({ owner, id, members }: Slot, { world: { catalog, match, shapes } }: Site): boolean {
  const former = owner && catalog.newEntities.has(owner) && match.isExported(owner) && match.former(owner);
  if (!former || members[0]!.modifiers.includes("static") || !(former.meanings & Meaning.Type)) return false;
  const shape = shapes.declaredShapeOf(former);
  return shape?.opaque.length === 0 && !shape.slots.has(id) && shapes.declaredShapeOf(owner)?.slots.has(id) === true;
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
  // One computed part in the place of another is a changed type, and no lost base.
  const takeReplacement = (part: TypeNode): TypeNode | undefined =>
    isDeferred(part, site) && gained.length === 1 && !old.opaque.some((one) => headOf(one) === headOf(gained[0]!))
      ? gained.pop()
      : undefined;
  const partners = old.opaque.map((part) => take((type) => identity.keyOf(type), part));
  const outcomes = old.opaque.flatMap((part, index): Outcome[] => {
    const partner = partners[index] ?? take(headOf, part) ?? takeReplacement(part);
    if (partner) return compareTypes(part, partner, site);
    if (globalName(part) === "ThisType" && site.flow & BUILT)
      return [found("type-erased", site, { detail: `loses ${brief([part], site)}` })];
    const whole = typeOfShape(now);
    const isKept = site.flow & Flow.Out ? fits(whole, part, site) : true;
    const hasKeys =
      part.kind === "variable" || fits({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, site);
    return isKept && hasKeys
      ? []
      : [found("base-removed", site, { detail: brief([part], site), isCertain: !isDeferred(part, site) })];
  });
  for (const part of gained) {
    const whole = typeOfShape(old);
    const detail = brief([part], site);
    if (!fits(whole, part, site))
      outcomes.push(found("base-added", site, { detail, isCertain: !isDeferred(part, site) }));
    else if (!fits({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, site)) {
      outcomes.push(found("base-added", site, { detail, isBreaking: false }));
    }
  }
  return outcomes;
}

function added(slot: Slot, site: Site, use: ClassUse): Finding {
  if (slot.form === "index") {
    const isHarmless = isKeyword(slot.type, "any") || slot.isOfClass;
    return found("index-signature-added", site, isHarmless ? { isBreaking: false } : {});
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
