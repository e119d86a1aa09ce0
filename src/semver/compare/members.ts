/** Which members two object types or classes have. */
import { printKey, printMember } from "../../print/types.js";
import { type ApiSymbol, Meaning } from "../../model/api.js";
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { brief, isAssignable, isDeferred } from "./leaves.js";
import { type ClassUse, compareMemberPair } from "./member.js";
import { underTags } from "./tags.js";
import { compareTypes } from "./types.js";
import { directionOfProjectedMember, isPicked, type ProjectedExport, withoutMaskedModifiers } from "./projections.js";
import { MEMBERS_SUPPLIED, Direction, directionOfMember } from "../variance/direction.js";
import { globalName, isReference } from "../../model/type-queries.js";
import { type ResolvedObjectType, typeNodeOf } from "../members/object-type.js";
import {
  enterDeclaration,
  type Finding,
  withDirection,
  createFinding,
  type Outcome,
  type Excerpt,
  type Cursor,
  stepInto,
} from "./cursor.js";
import { hasPlace, type ResolvedMember } from "../members/resolved-member.js";

const ORDINARY_CLASS: ClassUse = { isExtended: true, acceptsObjectLiteral: false };

function excerptOf(slot: ResolvedMember | undefined, cursor: Cursor, outer: Excerpt | undefined): Excerpt | undefined {
  if (!slot) return undefined;
  const text = (): string => slot.members.map((member) => printMember(member, cursor.context.style)).join("\n");
  return { text, origin: hasPlace(slot.origin) ? slot.origin : outer?.origin };
}

/** An inherited member is reported at the base that lists it, so that all its heirs share one finding. */
function ownerOf(
  old: ResolvedMember | undefined,
  now: ResolvedMember | undefined,
  cursor: Cursor,
): ApiSymbol | undefined {
  const { match } = cursor.context;
  const { owner } = (old ?? now)!;
  if (!owner || !match.isPaired(owner) || match.isExported(owner)) return undefined;
  if (cursor.owner && match.areSame(owner, cursor.owner)) return undefined;
  return old && now && !(now.owner && match.areSame(owner, now.owner)) ? undefined : owner;
}

function cursorOf(old: ResolvedMember | undefined, now: ResolvedMember | undefined, outer: Cursor): Cursor {
  const slot = (old ?? now)!;
  const owner = ownerOf(old, now, outer);
  const base = underTags(
    owner ? enterDeclaration(outer, owner) : outer,
    old ? outer.context.declarations.tagsInForce(old) : [],
  );
  const excerpts = { old: excerptOf(old, outer, outer.old), now: excerptOf(now, outer, outer.now) };
  // A function type has no member of its own to quote.
  if (slot.form === "call" || (slot.form === "construct" && !slot.isOfClass)) {
    const isFunction = slot.owner && outer.context.declarations.kindOf(slot.owner, Meaning.All) === "function";
    return hasPlace(slot.origin) && !isFunction ? { ...base, ...excerpts } : base;
  }
  const key = printKey(slot.members[0]!, outer.context.style);
  const name = slot.form === "construct" ? "constructor" : slot.form === "index" ? slot.id : key;
  return stepInto(base, { kind: "member", name }, name.startsWith("[") ? name : `.${name}`, excerpts);
}

/** The member as a base that only the checker can see into has it, or an index signature. */
function fallbackFor(slot: ResolvedMember, objectType: ResolvedObjectType, cursor: Cursor): ResolvedMember | undefined {
  if (typeof slot.key === "object" || slot.form === "index" || slot.form === "call" || slot.form === "construct")
    return undefined;
  const index: TypeNode = { kind: "literal", value: slot.key };
  const object = objectType.unresolvedBases.find(
    (base) => base.kind !== "variable" && isAssignable(index, { kind: "keyof", type: base }, cursor),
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
function isSecret({ key }: ResolvedMember, { context }: Cursor): boolean {
  return typeof key === "object" && key.target.kind === "symbol" && !context.match.isExported(key.target.symbol);
}

export function compareObjectTypes(
  old: ResolvedObjectType,
  now: ResolvedObjectType,
  outer: Cursor,
  use: ClassUse = ORDINARY_CLASS,
  projected?: ProjectedExport,
): Outcome[] {
  // What only the package can build has come out of the package, wherever it is accepted.
  const slots = [...old.slots.values()];
  const isUnbuildable =
    slots.some((slot) => !slot.isOptional && isSecret(slot, outer)) || old.nominalClasses.length > 0;
  const isClass = slots.some(({ isOfClass, owner }) => isOfClass && owner === outer.owner);
  const cursor =
    isUnbuildable && !isClass && outer.direction & Direction.In ? withDirection(outer, Direction.Out) : outer;
  const outcomes = compareUnresolvedBases(old, now, cursor);
  for (const id of new Set([...old.slots.keys(), ...now.slots.keys()])) {
    let [before, after] = [old.slots.get(id), now.slots.get(id)];
    if (before && after && isUnchanged(before, after, cursor)) continue;
    const seen = cursor === outer ? projected : undefined;
    const inner = cursorOf(
      before,
      after,
      seen ? withDirection(cursor, directionOfProjectedMember(seen, before, after, cursor)) : cursor,
    );
    before ??= fallbackFor(after!, old, cursor);
    after ??= fallbackFor(before!, now, cursor);
    if (before && after) {
      const changes = compareMemberPair(
        before,
        after,
        inner,
        seen ? { ...use, isPicked: isPicked(seen, before) } : use,
      );
      outcomes.push(...(seen ? withoutMaskedModifiers(changes, seen, before, inner) : changes));
    } else if (after) outcomes.push(added(after, inner, use));
    else if (!isNewInExport(before!, cursor)) outcomes.push(...removed(before!, now, inner, use));
  }
  return outcomes;
}

/** The old side shows an export with its new members, and leaving one of those out takes nothing away. */
function isNewInExport(
  { owner, id, members }: ResolvedMember,
  { context: { declarations, match, resolver } }: Cursor,
): boolean {
  const former = owner && declarations.newSymbols.has(owner) && match.isExported(owner) && match.former(owner);
  if (!former || members[0]!.modifiers.includes("static") || !(former.meanings & Meaning.Type)) return false;
  const objectType = resolver.declaredObjectTypeOf(former);
  return (
    objectType?.unresolvedBases.length === 0 &&
    !objectType.slots.has(id) &&
    resolver.declaredObjectTypeOf(owner)?.slots.has(id) === true
  );
}

function isUnchanged(old: ResolvedMember, now: ResolvedMember, { context: { fingerprints } }: Cursor): boolean {
  return (
    old.isOptional === now.isOptional &&
    old.isReadonly === now.isReadonly &&
    fingerprints.isSame({ kind: "object", members: old.members }, { kind: "object", members: now.members })
  );
}

function compareUnresolvedBases(old: ResolvedObjectType, now: ResolvedObjectType, cursor: Cursor): Outcome[] {
  const { fingerprints } = cursor.context;
  const gained = [...now.unresolvedBases];
  const take = (keyOf: (type: TypeNode) => string, part: TypeNode): TypeNode | undefined => {
    const index = gained.findIndex((other) => keyOf(other) === keyOf(part));
    return index === -1 ? undefined : gained.splice(index, 1)[0];
  };
  const headOf = (type: TypeNode): string =>
    isReference(type) ? fingerprints.keyOfTarget(type.reference.target) : type.kind;
  // One computed part in the place of another is a changed type, and no lost base.
  const takeReplacement = (part: TypeNode): TypeNode | undefined =>
    isDeferred(part, cursor) &&
    gained.length === 1 &&
    !old.unresolvedBases.some((one) => headOf(one) === headOf(gained[0]!))
      ? gained.pop()
      : undefined;
  const partners = old.unresolvedBases.map((part) => take((type) => fingerprints.keyOf(type), part));
  const outcomes = old.unresolvedBases.flatMap((part, index): Outcome[] => {
    const partner = partners[index] ?? take(headOf, part) ?? takeReplacement(part);
    if (partner) return compareTypes(part, partner, cursor);
    if (globalName(part) === "ThisType" && cursor.direction & MEMBERS_SUPPLIED)
      return [createFinding("type-erased", cursor, { detail: `loses ${brief([part], cursor)}` })];
    const whole = typeNodeOf(now);
    const isKept = cursor.direction & Direction.Out ? isAssignable(whole, part, cursor) : true;
    const hasKeys =
      part.kind === "variable" || isAssignable({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, cursor);
    return isKept && hasKeys
      ? []
      : [
          createFinding("base-removed", cursor, {
            detail: brief([part], cursor),
            isCertain: !isDeferred(part, cursor),
          }),
        ];
  });
  for (const part of gained) {
    const whole = typeNodeOf(old);
    const detail = brief([part], cursor);
    if (!isAssignable(whole, part, cursor))
      outcomes.push(createFinding("base-added", cursor, { detail, isCertain: !isDeferred(part, cursor) }));
    else if (!isAssignable({ kind: "keyof", type: part }, { kind: "keyof", type: whole }, cursor)) {
      outcomes.push(createFinding("base-added", cursor, { detail, isBreaking: false }));
    }
  }
  return outcomes;
}

function added(slot: ResolvedMember, cursor: Cursor, use: ClassUse): Finding {
  if (slot.form === "index") {
    const isHarmless = isKeyword(slot.type, "any") || slot.isOfClass;
    return createFinding("index-signature-added", cursor, isHarmless ? { isBreaking: false } : {});
  }
  if (slot.isOptional) return createFinding("member-added", cursor);
  if (!slot.isOfClass) return createFinding("required-member-added", cursor);
  if (slot.isAbstract && use.isExtended) return createFinding("required-member-added", cursor, { isBreaking: true });
  const isData = slot.form === "property" && slot.type.kind !== "function" && slot.visibility === "public";
  return createFinding(isData && use.acceptsObjectLiteral ? "required-member-added" : "member-added", cursor);
}

function removed(slot: ResolvedMember, now: ResolvedObjectType, cursor: Cursor, use: ClassUse): Outcome[] {
  const index = typeof slot.key === "object" ? undefined : now.slots.get("[string]");
  if (index && slot.id === "[number]")
    return compareTypes(slot.type, index.type, withDirection(cursor, directionOfMember(cursor.direction)));
  if (index && slot.form === "property") {
    const outcomes = compareTypes(slot.type, index.type, withDirection(cursor, directionOfMember(cursor.direction)));
    const isRequiredOut = !slot.isOptional && (cursor.direction & Direction.Out) !== 0;
    return isRequiredOut
      ? [createFinding("member-removed", cursor)]
      : [createFinding("member-removed", cursor, { isBreaking: false }), ...outcomes];
  }
  const isOutOfReach =
    isSecret(slot, cursor) || slot.visibility === "private" || (slot.visibility === "protected" && !use.isExtended);
  return [createFinding("member-removed", cursor, isOutOfReach ? { isBreaking: false } : {})];
}
