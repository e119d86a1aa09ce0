/** Walks two types side by side in a direction, for as long as they have the same structure. */
import { Meaning } from "../../model/api.js";
import { isKeyword, type ReferenceNode, type TypeNode } from "../../model/nodes.js";
import { compareComputed } from "./computed.js";
import { compareLeaves, compareWithAny, fromTo } from "./leaves.js";
import { compareObjects, MAX_OBJECT_DEPTH } from "./objects.js";
import { compareContainers, compareLists, compareWrapped } from "./standard.js";
import { compareUnions } from "./unions.js";
import { Direction, underPartial } from "../variance/direction.js";
import { globalName, isReference, isTop, namedSymbol, WILDCARD } from "../../model/type-queries.js";
import { breaks, differs, withDirection, createFinding, type Outcome, type Cursor, stepInto } from "./cursor.js";
import { bind } from "../../model/substitute.js";

/** A generic can expand for ever, so unfolding stops here and the checker decides. */
const MAX_UNFOLDING = 12;

/** These may drop the very part of their argument that changed. */
const FILTERS = new Set<string | undefined>(["Exclude", "Extract", "Omit", "Pick"]);

export function compareTypes(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] {
  const { fingerprints, resolver } = cursor.context;
  if (old === WILDCARD || now === WILDCARD || fingerprints.isSame(old, now)) return [];
  if (isKeyword(old, "void") && !(cursor.direction & Direction.In)) {
    return [createFinding("type-changed", cursor, { detail: fromTo(old, now, cursor), isBreaking: false })];
  }
  if (!isTop(old) && !isTop(now) && (old.kind === "union" || now.kind === "union"))
    return compareUnions(old, now, cursor);
  const instantiations = isReference(old) && isReference(now) && compareInstantiations(old, now, cursor);
  if (instantiations) return instantiations;

  const [openOld, openNew] = [resolver.unfold(old), resolver.unfold(now)];
  if (openOld ?? openNew)
    return unfolding(old, now, cursor, (inner) => compareTypes(openOld ?? old, openNew ?? now, inner));
  if (isKeyword(old, "any") || isKeyword(now, "any")) return compareAny(old, now, cursor);
  return (
    compareLists(old, now, cursor) ??
    compareParts(old, now, cursor) ??
    compareObjects(old, now, cursor) ??
    compareComputed(old, now, cursor) ??
    compareWrapped(old, now, cursor) ??
    compareContainers(old, now, cursor) ??
    compareLeaves(old, now, cursor)
  );
}

/** Part by part, when only their arguments differ. */
function compareParts(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const { fingerprints } = cursor.context;
  if (old.kind !== "intersection" || now.kind !== "intersection" || old.types.length !== now.types.length)
    return undefined;
  const headOf = (type: TypeNode): string =>
    isReference(type) ? fingerprints.keyOfTarget(type.reference.target) : fingerprints.keyOf(type);
  // Members may have moved between the parts, if one has changed.
  const hasChanged = old.types.some(
    (part) => isReference(part) && fingerprints.changedIn({ ...part, typeArguments: [] }).length > 0,
  );
  if (hasChanged || old.types.some((part, index) => headOf(part) !== headOf(now.types[index]!))) return undefined;
  return old.types.flatMap((part, index) => compareTypes(part, now.types[index]!, cursor));
}

function compareAny(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] {
  const other = isKeyword(old, "any") ? now : old;
  const mayBeAny = ["conditional", "indexed", "union"].includes(other.kind) || isReference(other);
  const isChecked = mayBeAny && namedSymbol(other) === undefined;
  const relation = isChecked ? cursor.context.assignability.relate(old, now, cursor.scope) : undefined;
  if (relation?.oldIsAny && relation.newIsAny && !relation.isUnresolved) return [];
  return compareWithAny(old, now, other === now, cursor);
}

export function unfolding(
  old: TypeNode,
  now: TypeNode,
  cursor: Cursor,
  compare: (cursor: Cursor) => Outcome[],
): Outcome[] {
  const { fingerprints } = cursor.context;
  const key = [fingerprints.keyOf(old), fingerprints.keyOf(now), cursor.direction].join("\0");
  if (cursor.unfolding.includes(key)) return [];
  if (cursor.unfolding.length >= MAX_UNFOLDING || cursor.budget.left-- <= 0) return compareLeaves(old, now, cursor);
  return compare({
    ...cursor,
    isConstant: false,
    unfolding: [...cursor.unfolding, key],
    written: cursor.written ?? [old, now],
  });
}

/** Two uses of one declaration. Gives nothing when their arguments alone do not settle it. */
function compareInstantiations(old: ReferenceNode, now: ReferenceNode, cursor: Cursor): Outcome[] | undefined {
  const { declarations, fingerprints, match, resolver, usage } = cursor.context;
  const [before, after] = [old.reference.target, now.reference.target];
  if (old.kind !== now.kind || fingerprints.keyOfTarget(before) !== fingerprints.keyOfTarget(after)) return undefined;
  const isSpelledAlike = fingerprints.keyOf(old) === fingerprints.keyOf(now);
  const name = globalName(old);
  // Member by member is exact, and leaves out what `Pick` and `Omit` do.
  if (
    name &&
    (!isSpelledAlike || name !== "Record") &&
    cursor.objectDepth < MAX_OBJECT_DEPTH &&
    resolver.objectTypeOf(old) &&
    resolver.objectTypeOf(now)
  )
    return undefined;

  // Beside other arms, what an argument gains may have been there already.
  const isUnion = (type: TypeNode): boolean => resolver.unfoldAll(type).kind === "union";
  const isChangedUnion = (type: TypeNode): boolean => fingerprints.changedIn(type).length > 0 && isUnion(type);
  if (isUnion(old) && [...old.typeArguments, ...now.typeArguments].some(isChangedUnion)) return undefined;

  const given = (type: ReferenceNode): TypeNode[] => {
    const { kind, typeArguments } = type;
    const symbol = resolver.symbolNamedBy(type);
    return symbol && kind === "reference" && !isSpelledAlike
      ? [...bind(declarations.typeParametersOf(symbol), typeArguments).values()]
      : typeArguments;
  };
  const [olds, news] = [given(old), given(now)];
  if (olds.length !== news.length && before.kind !== "symbol") return undefined;
  const outcomes = olds.slice(0, news.length).flatMap((argument, index) => {
    if (fingerprints.isSame(argument, news[index]!)) return [];
    const direction = usage.directionOfArgument(old, index, cursor.direction);
    return compareTypes(
      argument,
      news[index]!,
      stepInto(cursor, { kind: "type-argument", name: String(index + 1) }, "", { direction }),
    );
  });
  // What an alias makes of other arguments can be anything, so its body decides.
  if (differs(outcomes) && resolver.unfold(old)) return undefined;
  if (breaks(outcomes) && (before.kind === "external" || FILTERS.has(name))) {
    const checked = compareLeaves(old, now, cursor);
    if (!differs(checked) || before.kind !== "external") return checked;
  }

  if (before.kind !== "symbol" || after.kind !== "symbol") return outcomes;
  if (match.isExported(before.symbol) || !fingerprints.isAffected(before.symbol)) return outcomes;
  const isEnum = declarations.kindOf(before.symbol, Meaning.Type) === "enum";
  const direction =
    before.path.length === 0 ? cursor.direction : isEnum ? Direction.Keys : underPartial(cursor.direction);
  const meaning = old.kind === "query" ? Meaning.Value : Meaning.Type;
  return [
    ...outcomes,
    { kind: "pending", pair: [before.symbol, after.symbol], meaning, cursor: withDirection(cursor, direction) },
  ];
}
