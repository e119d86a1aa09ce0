/** Walks two types side by side in a direction, for as long as they have the same structure. */
import { Meaning } from "../../model/api.js";
import { isKeyword, type ReferenceNode, type TypeNode } from "../../model/nodes.js";
import { bind } from "../../model/substitute.js";
import { globalName, isReference, isTop, namedSymbol, referenceTo, whole, WILDCARD } from "../../model/type-queries.js";
import { isFilter } from "../standard-generics.js";
import { Direction, underPartial } from "../variance/direction.js";
import { aliasedBy } from "../variance/idioms.js";
import { compareComputed } from "./computed.js";
import { areTooCostly } from "./costly.js";
import { type Cursor, stepInto, withDirection } from "./cursor.js";
import { breaks, createFinding, differs, isFinding, type Outcome } from "./finding.js";
import { compareSuppliedParts } from "./foreign-generics.js";
import { compareByIdentity, comparePastLimit } from "./identity.js";
import { compareAsWhole, isComputed } from "./instantiations.js";
import { compareWithAny, holdsValue, keyOfNamed } from "./leaves.js";
import { compareObjects } from "./objects.js";
import { compareReduced } from "./reduced.js";
import { compareContainers, compareLists, compareWrapped } from "./standard.js";
import { withEdit } from "./type-edits.js";
import { compareUnions } from "./unions.js";
import { fromTo } from "./wording.js";

/** A generic can expand for ever, so unfolding stops here. */
const MAX_UNFOLDING = 12;
/** How often the same two computed aliases are unfolded inside one another. `Unwrap<Unwrap<T>>` needs two. */
const MAX_REPEATS = 2;

export function compareTypes(oldType: TypeNode, newType: TypeNode, outer: Cursor): Outcome[] {
  if (oldType === WILDCARD || newType === WILDCARD || outer.context.fingerprints.isSame(oldType, newType)) return [];
  const cursor = withEdit(outer.compared ? outer : { ...outer, compared: [oldType, newType] }, oldType, newType);
  if (cursor.isInComputed && areTooCostly(oldType, newType, cursor)) cursor.budget.isCutOff = true;
  // The whole computed type gets one finding, so the rest of its parts need no look.
  if (cursor.budget.isCutOff) return [];
  return !cursor.isInComputed && (isComputed(oldType, cursor) || isComputed(newType, cursor))
    ? compareAsWhole(oldType, newType, cursor, (inner) => compareDifferent(oldType, newType, inner))
    : compareDifferent(oldType, newType, cursor);
}

/**
 * Whether an alias names itself where the new version names the type that the alias now stands for, as when a recursive
 * `O<T>` becomes `Deep<T>`. The comparison that is under way shows whether the old `O` is the new one.
 */
function isOwnNewBody(oldType: TypeNode, newType: TypeNode, { context, owner }: Cursor): oldType is ReferenceNode {
  const { declarations, match } = context;
  if (!owner || oldType.kind !== "reference" || namedSymbol(oldType) !== owner || match.current(owner) === owner)
    return false;
  const named = namedSymbol(newType);
  return (
    named !== undefined && aliasedBy(match.current(owner), declarations).some((body) => namedSymbol(body) === named)
  );
}

function compareDifferent(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] {
  const { match, resolver } = cursor.context;
  if (isKeyword(oldType, "void") && !(cursor.direction & Direction.In) && holdsValue(newType, cursor)) {
    const exception = isKeyword(resolver.unfoldAll(newType), "any") ? "void-to-any" : "void-handed-out";
    return [createFinding("type-changed", cursor, { detail: fromTo(oldType, newType, cursor), exception })];
  }
  if (!isTop(oldType) && !isTop(newType) && (oldType.kind === "union" || newType.kind === "union"))
    return compareUnions(oldType, newType, cursor);
  const byArguments = isReference(oldType) && isReference(newType) && compareTypeArguments(oldType, newType, cursor);
  if (byArguments) return byArguments;

  if (isOwnNewBody(oldType, newType, cursor)) {
    const target = whole(match.current(cursor.owner!));
    return compareTypes(referenceTo(target, Meaning.Type, oldType.typeArguments), newType, cursor);
  }
  const [oldUnfolded, newUnfolded] = [resolver.unfold(oldType), resolver.unfold(newType)];
  if ((oldUnfolded ?? newUnfolded) && (oldType.kind !== "conditional" || newType.kind !== "conditional"))
    return unfolding(oldType, newType, cursor, (inner) =>
      compareTypes(oldUnfolded ?? oldType, newUnfolded ?? newType, inner),
    );
  if (isKeyword(oldType, "any") || isKeyword(newType, "any")) return compareAny(oldType, newType, cursor);
  return (
    compareReduced(oldType, newType, cursor) ??
    compareLists(oldType, newType, cursor) ??
    compareIntersections(oldType, newType, cursor) ??
    compareObjects(oldType, newType, cursor) ??
    compareComputed(oldType, newType, cursor) ??
    compareWrapped(oldType, newType, cursor) ??
    compareContainers(oldType, newType, cursor) ??
    compareByIdentity(oldType, newType, cursor)
  );
}

/** Compares two intersections part by part, when the parts differ only in their type arguments. */
function compareIntersections(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const { fingerprints } = cursor.context;
  if (
    oldType.kind !== "intersection" ||
    newType.kind !== "intersection" ||
    oldType.types.length !== newType.types.length
  )
    return undefined;
  const headOf = (type: TypeNode): string => keyOfNamed(type, cursor) ?? fingerprints.keyOf(type);
  // Members may have moved between the parts, if one has changed.
  const hasChanged = oldType.types.some(
    (part) => isReference(part) && fingerprints.changedIn({ ...part, typeArguments: [] }).length > 0,
  );
  if (hasChanged || oldType.types.some((part, index) => headOf(part) !== headOf(newType.types[index]!)))
    return undefined;
  return oldType.types.flatMap((part, index) => compareTypes(part, newType.types[index]!, cursor));
}

function compareAny(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] {
  const other = isKeyword(oldType, "any") ? newType : oldType;
  const mayBeAny = ["conditional", "indexed", "union"].includes(other.kind) || isReference(other);
  const isChecked = mayBeAny && namedSymbol(other) === undefined;
  const relation = isChecked ? cursor.context.assignability.relate(oldType, newType, cursor.scope) : undefined;
  if (relation?.oldIsAny && relation.newIsAny && !relation.isUnresolved) return [];
  return compareWithAny(oldType, newType, other === newType, cursor);
}

/**
 * Runs `compare` one alias or object type deeper. The cursor lists each pair on the way twice: in full, and by its
 * declarations alone, which shows a generic that calls itself with ever new arguments.
 */
export function unfolding(
  oldType: TypeNode,
  newType: TypeNode,
  cursor: Cursor,
  compare: (cursor: Cursor) => Outcome[],
): Outcome[] {
  const { fingerprints } = cursor.context;
  const key = [fingerprints.keyOf(oldType), fingerprints.keyOf(newType), cursor.direction].join("\0");
  if (cursor.unfolding.includes(key)) return [];
  const heads = [oldType, newType].map((type) => keyOfNamed(type, cursor) ?? type.kind).join("\0");
  const isRecursion =
    [oldType, newType].some((type) => namedSymbol(type) && isComputed(type, cursor)) &&
    cursor.unfolding.filter((one) => one === heads).length >= MAX_REPEATS;
  const isSpent = cursor.unfolding.length >= 2 * MAX_UNFOLDING || cursor.budget.left-- <= 0;
  if (cursor.isInComputed && (isRecursion || isSpent)) {
    cursor.budget.isCutOff = true;
    return [];
  }
  if (isSpent) return comparePastLimit(oldType, newType, cursor);
  return compare({
    ...cursor,
    isConstant: false,
    unfolding: [...cursor.unfolding, key, heads],
    written: cursor.written ?? [oldType, newType],
  });
}

/**
 * Whether an alias names itself with a computed argument that may break, as a method of `Builder<T>` does that returns
 * `Builder<Merge<T, U>>`. Its body would show that doubt again in each method, and once more at each further level.
 */
function isDoubtFedBack(type: ReferenceNode, ofArguments: Outcome[], cursor: Cursor): boolean {
  const [{ owner, context }, symbol, head] = [cursor, namedSymbol(type), keyOfNamed(type, cursor)];
  const isInside =
    (owner && symbol && context.match.areSame(owner, symbol)) || cursor.unfolding.includes(`${head}\0${head}`);
  return isInside && breaks(ofArguments.filter((one) => isFinding(one) && one.computed));
}

/** Compares two uses of one declaration by their type arguments. Returns `undefined` when those do not settle it. */
function compareTypeArguments(oldType: ReferenceNode, newType: ReferenceNode, cursor: Cursor): Outcome[] | undefined {
  const { declarations, fingerprints, match, resolver, usage } = cursor.context;
  const [oldTarget, newTarget] = [oldType.reference.target, newType.reference.target];
  if (oldType.kind !== newType.kind || fingerprints.keyOfTarget(oldTarget) !== fingerprints.keyOfTarget(newTarget))
    return undefined;
  const isSpelledAlike = fingerprints.keyOf(oldType) === fingerprints.keyOf(newType);
  const name = globalName(oldType);
  // Leave standard object types to the comparison of members, which knows what `Pick` and `Omit` drop.
  if (
    name &&
    (!isSpelledAlike || name !== "Record") &&
    resolver.objectTypeOf(oldType) &&
    resolver.objectTypeOf(newType)
  )
    return undefined;

  // In a generic union, an arm that a type argument gains may already be among the union's other arms.
  const isUnion = (type: TypeNode): boolean => resolver.unfoldAll(type).kind === "union";
  const isChangedUnion = (type: TypeNode): boolean => fingerprints.changedIn(type).length > 0 && isUnion(type);
  if (isUnion(oldType) && [...oldType.typeArguments, ...newType.typeArguments].some(isChangedUnion)) return undefined;

  const withDefaults = (type: ReferenceNode, given: TypeNode[]): TypeNode[] => {
    const symbol = namedSymbol(type);
    return symbol && type.kind === "reference" && !isSpelledAlike
      ? [...bind(declarations.typeParametersOf(symbol), given).values()]
      : given;
  };
  // The old declaration is the new one with the default for each type parameter that it lacks.
  const oldTypes = withDefaults(newType, withDefaults(oldType, oldType.typeArguments));
  const newTypes = withDefaults(newType, newType.typeArguments);
  if (oldTypes.length !== newTypes.length && oldTarget.kind !== "symbol") return undefined;
  const outcomes = oldTypes.slice(0, newTypes.length).flatMap((argument, index) => {
    if (fingerprints.isSame(argument, newTypes[index]!)) return [];
    const direction = usage.directionOfArgument(oldType, index, cursor.direction);
    return compareTypes(
      argument,
      newTypes[index]!,
      stepInto(cursor, { kind: "type-argument", name: String(index + 1), position: index, reference: oldType }, "", {
        direction,
      }),
    );
  });
  // An alias can compute anything from different arguments, so its body is compared instead.
  if (differs(outcomes) && resolver.unfold(oldType) && !isDoubtFedBack(oldType, outcomes, cursor)) return undefined;
  // A filter or another package's generic may drop the very part of its argument that changed.
  if (breaks(outcomes) && (oldTarget.kind === "external" || isFilter(oldType))) {
    const checked = compareByIdentity(oldType, newType, cursor);
    if (!differs(checked) || oldTarget.kind !== "external") return checked;
    const onlyAdds = (one: Outcome): boolean =>
      !breaks([one]) || (isFinding(one) && one.rule === "required-member-added");
    if (!breaks(checked) && outcomes.every(onlyAdds) && compareSuppliedParts(oldType, newType, cursor)?.length === 0)
      return checked;
  }
  if (oldTarget.kind === "external" && differs(outcomes) && !breaks(outcomes)) {
    const supplied = compareSuppliedParts(oldType, newType, cursor);
    if (supplied?.length) return supplied;
  }

  if (oldTarget.kind !== "symbol" || newTarget.kind !== "symbol") return outcomes;
  if (match.isExported(oldTarget.symbol) || !fingerprints.isAffected(oldTarget.symbol)) return outcomes;
  const isEnum = declarations.kindOf(oldTarget.symbol, Meaning.Type) === "enum";
  const direction =
    oldTarget.path.length === 0 ? cursor.direction : isEnum ? Direction.Keys : underPartial(cursor.direction);
  const meaning = oldType.kind === "query" ? Meaning.Value : Meaning.Type;
  return [
    ...outcomes,
    { kind: "pending", pair: [oldTarget.symbol, newTarget.symbol], meaning, cursor: withDirection(cursor, direction) },
  ];
}
