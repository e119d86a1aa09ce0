/** Two versions of one member: its modifiers and what it holds. */
import type { ApiSymbol } from "../../model/api.js";
import { isKeyword, type Member, type TypeNode } from "../../model/nodes.js";
import { fromTo } from "./leaves.js";
import { compareOverloads } from "./overloads.js";
import { compareTags } from "./tags.js";
import { compareTypes } from "./types.js";
import {
  directionOfParameter,
  Direction,
  type Directions,
  directionOfMember,
  directionOfAbstract,
  MEMBER_TYPES_MATTER,
} from "../variance/direction.js";
import { isHandlerProperty } from "../variance/idioms.js";
import { isLiteral, primitiveOf, withUndefined } from "../../model/type-queries.js";
import type { ResolvedObjectType } from "../members/object-type.js";
import { breaks, type Finding, withDirection, createFinding, isFinding, type Outcome, type Cursor } from "./cursor.js";
import { CONSTRUCT, type ResolvedMember } from "../members/resolved-member.js";
import { valueObjectType } from "../members/value-types.js";

/** What consumers can do with a class besides using its instances. */
export interface ClassUse {
  isExtended: boolean;
  /** An object literal can stand in for an instance. */
  acceptsObjectLiteral: boolean;
  /** The API accepts the member at hand without its class, as through `Pick`. */
  isPicked?: boolean;
}

export function useOfClass(
  symbol: ApiSymbol,
  objectType: ResolvedObjectType | undefined,
  { context, direction }: Cursor,
): ClassUse {
  const constructor = valueObjectType(context.resolver, symbol, false)?.slots.get(CONSTRUCT);
  const isExtended = !context.declarations.isSealed(symbol) && constructor?.visibility !== "private";
  return {
    isExtended,
    acceptsObjectLiteral: objectType?.nominalClasses.length === 0 && (direction & Direction.In) !== 0,
  };
}

/** Consumers call a class's members, write its fields and implement what is abstract. */
function directionOfResolvedMember(slot: ResolvedMember, { direction, context }: Cursor, use: ClassUse): Directions {
  const [member] = slot.members as [Member];
  const handler = direction & Direction.Out && isHandlerProperty(member, context.declarations) ? Direction.In : 0;
  if (!slot.isOfClass || !(direction & MEMBER_TYPES_MATTER) || use.isPicked)
    return directionOfMember(direction) | handler;
  if (slot.isAbstract && slot.form !== "construct" && use.isExtended) return directionOfAbstract(member);
  if (slot.form !== "property" || (slot.type.kind === "function" && !slot.isOptional)) return Direction.Out;
  return (
    handler ||
    Direction.Out |
      (slot.isReadonly ? 0 : Direction.Written) |
      (use.acceptsObjectLiteral ? directionOfMember(direction) : 0)
  );
}

function isStatic({ members }: ResolvedMember): boolean {
  return members[0]!.modifiers.includes("static");
}

const VISIBILITIES = ["private", "protected", "public"];

function compareModifiers(old: ResolvedMember, now: ResolvedMember, cursor: Cursor, use: ClassUse): Finding[] {
  const findings: Finding[] = [];
  const isSupplied =
    (cursor.direction & (Direction.In | Direction.KeysIn)) !== 0 && (!old.isOfClass || use.acceptsObjectLiteral);
  const isExtended = old.isOfClass && now.isOfClass && use.isExtended;
  if (!old.isOptional && now.isOptional) findings.push(createFinding("member-made-optional", cursor));
  if (old.isOptional && !now.isOptional)
    findings.push(createFinding("member-made-required", cursor, { isBreaking: isSupplied }));
  if (!old.isReadonly && now.isReadonly)
    findings.push(createFinding("readonly-added", cursor, old.form === "method" ? { isBreaking: false } : {}));
  if (old.isReadonly && !now.isReadonly)
    findings.push(createFinding("readonly-removed", cursor, { isBreaking: false }));
  if (!old.isAbstract && now.isAbstract)
    findings.push(
      createFinding(
        "abstract-added",
        cursor,
        old.isOfClass ? {} : { isBreaking: (cursor.direction & Direction.Out) !== 0 },
      ),
    );
  if (old.isAbstract && !now.isAbstract)
    findings.push(createFinding("abstract-removed", cursor, { isBreaking: !old.isOfClass && isSupplied }));

  const opening = VISIBILITIES.indexOf(now.visibility) - VISIBILITIES.indexOf(old.visibility);
  if (opening < 0) findings.push(createFinding("visibility-reduced", cursor));
  const isOverridden = isExtended && old.visibility === "protected" && old.form !== "construct";
  if (opening > 0) findings.push(createFinding("visibility-increased", cursor, { isBreaking: isOverridden }));

  // A field may override a method, and an abstract member may be implemented either way.
  if (isExtended && old.form !== now.form && !isStatic(old) && !breaks(findings)) {
    const isCompatible = now.form === "method" ? old.form === "property" : old.isAbstract && old.form !== "method";
    findings.push(createFinding("member-kind-changed", cursor, { isBreaking: !isCompatible }));
  }
  return findings;
}

/** A constant's value is data, such as a version, and not a promise. */
export function compareConstants(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] | undefined {
  if (!isLiteral(old) || !isLiteral(now) || primitiveOf(old) !== primitiveOf(now)) return undefined;
  return cursor.context.fingerprints.isSame(old, now)
    ? []
    : [createFinding("constant-changed", cursor, { detail: fromTo(old, now, cursor) })];
}

function isConstant(old: ResolvedMember, now: ResolvedMember, cursor: Cursor, use: ClassUse): boolean {
  if (cursor.isConstant && old.isReadonly) return true;
  if (!old.isInitializer || !now.isInitializer || use.acceptsObjectLiteral) return false;
  return isStatic(old) || !old.owner || !cursor.context.declarations.isUnionArm(old.owner);
}

function compareContents(old: ResolvedMember, now: ResolvedMember, outer: Cursor, use: ClassUse): Outcome[] {
  const cursor = withDirection(outer, directionOfResolvedMember(old, outer, use));
  if (old.overloads.length > 0 && now.overloads.length > 0) {
    if (old.visibility === "private" || now.visibility === "private") return [];
    // An override must still return what the base class promises.
    const isOverridden =
      old.isOfClass &&
      old.form === "method" &&
      use.isExtended &&
      cursor.context.isStrict &&
      (outer.direction & Direction.In) !== 0;
    const returns =
      old.isOfClass && old.form === "construct" ? Direction.Keys : isOverridden ? Direction.Both : cursor.direction;
    return compareOverloads(old.overloads, now.overloads, cursor, returns);
  }
  // A value of an interface or class type only fits an index signature of `any`.
  if (
    old.form === "index" &&
    cursor.direction & Direction.In &&
    isKeyword(old.type, "any") &&
    isKeyword(now.type, "unknown")
  ) {
    return [createFinding("any-removed", cursor, { detail: fromTo(old.type, now.type, cursor) })];
  }
  const constants = isConstant(old, now, cursor, use) && compareConstants(old.type, now.type, cursor);
  const read = (slot: ResolvedMember): TypeNode =>
    old.isOptional || now.isOptional ? withUndefined(slot.type) : slot.type;
  const outcomes = [
    ...compareTags(old.tags, now.tags, cursor),
    ...(constants || compareTypes(read(old), read(now), cursor)),
  ];
  if ((old.setterType ?? now.setterType) && !old.isReadonly && !now.isReadonly) {
    const written = withDirection(
      cursor,
      old.setterType ? directionOfParameter(cursor.direction) & ~Direction.Out : Direction.Written,
    );
    const taken = ({ setterType, isOptional, type }: ResolvedMember): TypeNode =>
      setterType ?? (isOptional ? withUndefined(type) : type);
    outcomes.push(...compareTypes(taken(old), taken(now), written));
  }
  return outcomes;
}

export function compareMemberPair(old: ResolvedMember, now: ResolvedMember, cursor: Cursor, use: ClassUse): Outcome[] {
  const outcomes = [...compareModifiers(old, now, cursor, use), ...compareContents(old, now, cursor, use)];
  const isOutOfReach = old.visibility === "protected" && !use.isExtended;
  if (isOutOfReach) return outcomes.flatMap((one) => (isFinding(one) ? { ...one, isBreaking: false } : []));
  const { fingerprints } = cursor.context;
  const keyOf = ({ members }: ResolvedMember): string => fingerprints.keyOf({ kind: "object", members });
  return outcomes.some(isFinding) || keyOf(old) === keyOf(now)
    ? outcomes
    : [...outcomes, createFinding("respelled", cursor)];
}
