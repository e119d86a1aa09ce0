/**
 * Two types that cannot be walked side by side, such as an own interface and another package's.
 *
 * That each is assignable to the other does not make them the same. `{ get(): any }` and `{ get(): string }` are, and
 * so are `(a?: 1) => void` and `() => void`. They count as the same only if the checker finds them identical, as a whole
 * or member by member. Any other pair that assignability cannot tell apart may break.
 */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { armsOf, globalType, hasWildcard, unionOf, variable } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import { hasLargeArguments } from "../members/type-resolver.js";
import { directionOfContent } from "../variance/direction.js";
import { isAssignable } from "./assignable.js";
import { type Cursor, typeParameter, withDirection } from "./cursor.js";
import { breaks, createFinding, differs, isFinding, type Outcome, PAST_LIMIT } from "./finding.js";
import { compareLeaves, isDeferred } from "./leaves.js";
import { isUnresolved, reachOtherUnresolved } from "./unresolved.js";
import { fromTo } from "./wording.js";

/** How deep the members of a type that only the checker knows are looked up. Each level costs a round with it. */
const MAX_LOOKUP_DEPTH = 3;

/** The checker relates two such functions only if the types after `extends` are identical. */
function identityTest(type: TypeNode): TypeNode {
  const returns: TypeNode = {
    kind: "conditional",
    check: variable("$tested"),
    against: type,
    whenTrue: { kind: "literal", value: 1 },
    whenFalse: { kind: "literal", value: 2 },
  };
  const typeParameters = [typeParameter("$tested", undefined)];
  return { kind: "function", prefix: "", signature: { typeParameters, parameters: [], returns } };
}

export function areIdentical(oldType: TypeNode, newType: TypeNode, { context, scope }: Cursor): boolean {
  return context.assignability.relate(identityTest(oldType), identityTest(newType), scope)?.oldFitsNew ?? true;
}

/** Whether the new type is the old function with more optional parameters. */
function takesMoreArguments(oldType: TypeNode, newType: TypeNode, cursor: Cursor): boolean {
  const [oldList, newList] = mapPair([oldType, newType], (type) => globalType("Parameters", type));
  const lengthOf = (object: TypeNode): TypeNode => ({
    kind: "indexed",
    object,
    index: { kind: "literal", value: "length" },
  });
  return (
    isAssignable(oldList, newList, cursor) &&
    !isAssignable(lengthOf(newList), lengthOf(oldList), cursor) &&
    areIdentical(globalType("ReturnType", oldType), globalType("ReturnType", newType), cursor)
  );
}

/**
 * Compares each member of the side that lists its members with `Other["name"]`. Returns undefined unless the members
 * are all there is to that side.
 */
function compareLookedUp(oldType: TypeNode, newType: TypeNode, outer: Cursor, depth: number): Outcome[] | undefined {
  const { resolver } = outer.context;
  const [oldObject, newObject] = mapPair([oldType, newType], (type) => resolver.objectTypeOf(type));
  if (!oldObject === !newObject) return undefined;
  const [listed, other] = oldObject ? [oldType, newType] : [newType, oldType];
  const members = resolver.namedMembers(listed);
  if (!members?.length || members.length !== (oldObject ?? newObject)!.membersById.size) return undefined;
  if (other.kind === "keyword" || isDeferred(other, outer) || members.some(({ isOfClass }) => isOfClass))
    return undefined;
  if (depth >= MAX_LOOKUP_DEPTH) return [createFinding("type-changed", outer, PAST_LIMIT)];
  const cursor = withDirection(outer, directionOfContent(outer.direction));
  return members.flatMap(({ key, type, isOptional }): Outcome[] => {
    const index: TypeNode = { kind: "literal", value: key as string | number };
    if (!isAssignable(index, { kind: "keyof", type: other }, cursor))
      return [createFinding(oldObject ? "member-removed" : "member-added", cursor)];
    const own = isOptional ? unionOf(armsOf(type).filter((arm) => !isKeyword(arm, "undefined"))) : type;
    const lookedUp: TypeNode = { kind: "indexed", object: isOptional ? globalType("Required", other) : other, index };
    return oldObject
      ? compareByIdentity(own, lookedUp, cursor, depth + 1)
      : compareByIdentity(lookedUp, own, cursor, depth + 1);
  });
}

function isPlain(type: TypeNode, { context }: Cursor): boolean {
  return context.resolver.armsOf(type).every((arm) => arm.kind === "keyword" || arm.kind === "literal");
}

/**
 * For two types that a limit keeps from being walked. That one is assignable to the other does not show that it is
 * safe, so they may break unless the checker finds them identical.
 */
export function comparePastLimit(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] {
  const checked = compareLeaves(oldType, newType, cursor);
  const isExact = [oldType, newType].some((type) => hasWildcard(type) || isPlain(type, cursor));
  if (breaks(checked) || isExact || areIdentical(oldType, newType, cursor)) return checked;
  const doubt = createFinding("type-changed", cursor, { detail: fromTo(oldType, newType, cursor), ...PAST_LIMIT });
  return [doubt, ...checked.filter((one) => !isFinding(one))];
}

/** Like `compareLeaves`, but returns no finding only for types that are shown to be the same. */
export function compareByIdentity(oldType: TypeNode, newType: TypeNode, cursor: Cursor, depth: number = 0): Outcome[] {
  const { assignability } = cursor.context;
  if (hasLargeArguments(oldType) || hasLargeArguments(newType)) return comparePastLimit(oldType, newType, cursor);
  const checked = compareLeaves(oldType, newType, cursor);
  if (breaks(checked) || [oldType, newType].some((type) => hasWildcard(type) || isPlain(type, cursor))) return checked;
  const isIdentical = areIdentical(oldType, newType, cursor);
  if (!assignability.relate(oldType, newType, cursor.scope)) return checked;

  const detail = fromTo(oldType, newType, cursor);
  const mayBreak = [...checked, createFinding("type-changed", cursor, { detail, isCertain: false })];
  const isToldApart = differs(checked);
  if (!isToldApart && (isUnresolved(oldType, cursor) || reachOtherUnresolved(oldType, newType, cursor)))
    return mayBreak;
  if (isIdentical) return checked;

  const members = compareLookedUp(oldType, newType, cursor, depth);
  const pending = checked.filter((one) => !isFinding(one));
  if (members && breaks(members)) {
    const isCertain = breaks(members.filter((one) => isFinding(one) && one.isCertain));
    const doubt = !isCertain && members.some((one) => isFinding(one) && one.isPastLimit) ? PAST_LIMIT : {};
    return [
      createFinding("type-changed", cursor, { detail, isCertain, ...doubt, exception: "swapped-member-breaks" }),
      ...pending,
    ];
  }
  if (isToldApart || (members && !differs(members))) return checked;
  return members || takesMoreArguments(oldType, newType, cursor)
    ? [createFinding("type-changed", cursor, { detail, exception: "swapped-members-fit" }), ...pending]
    : mayBreak;
}
