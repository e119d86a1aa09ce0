/** Walks two types side by side in a direction, for as long as they have the same structure. */
import { Meaning } from "../../model/api.js";
import { isKeyword, type ReferenceNode, type TypeNode } from "../../model/nodes.js";
import { compareComputed } from "./computed.js";
import { compareLeaves, compareWithAny, fromTo } from "./leaves.js";
import { compareObjects, MAX_OBJECT_DEPTH } from "./objects.js";
import { compareContainers, compareLists, compareWrapped } from "./standard.js";
import { compareUnions } from "./unions.js";
import { Flow, partly } from "../variance/direction.js";
import { globalName, isReference, isTop, namedEntity, WILDCARD } from "../../model/type-queries.js";
import { breaks, differs, flowing, found, type Outcome, type Site, stepInto } from "./cursor.js";
import { bind } from "../../model/substitute.js";

/** A generic can expand for ever, so unfolding stops here and the checker decides. */
const MAX_UNFOLDING = 12;

/** These may drop the very part of their argument that changed. */
const FILTERS = new Set<string | undefined>(["Exclude", "Extract", "Omit", "Pick"]);

export function compareTypes(old: TypeNode, now: TypeNode, site: Site): Outcome[] {
  const { identity, shapes } = site.world;
  if (old === WILDCARD || now === WILDCARD || identity.isSame(old, now)) return [];
  if (isKeyword(old, "void") && !(site.flow & Flow.In)) {
    return [found("type-changed", site, { detail: fromTo(old, now, site), isBreaking: false })];
  }
  if (!isTop(old) && !isTop(now) && (old.kind === "union" || now.kind === "union"))
    return compareUnions(old, now, site);
  const instantiations = isReference(old) && isReference(now) && compareInstantiations(old, now, site);
  if (instantiations) return instantiations;

  const [openOld, openNew] = [shapes.unfold(old), shapes.unfold(now)];
  if (openOld ?? openNew)
    return unfolding(old, now, site, (inner) => compareTypes(openOld ?? old, openNew ?? now, inner));
  if (isKeyword(old, "any") || isKeyword(now, "any")) return compareAny(old, now, site);
  return (
    compareLists(old, now, site) ??
    compareParts(old, now, site) ??
    compareObjects(old, now, site) ??
    compareComputed(old, now, site) ??
    compareWrapped(old, now, site) ??
    compareContainers(old, now, site) ??
    compareLeaves(old, now, site)
  );
}

/** Part by part, when only their arguments differ. */
function compareParts(old: TypeNode, now: TypeNode, site: Site): Outcome[] | undefined {
  const { identity } = site.world;
  if (old.kind !== "intersection" || now.kind !== "intersection" || old.types.length !== now.types.length)
    return undefined;
  const headOf = (type: TypeNode): string =>
    isReference(type) ? identity.keyOfTarget(type.reference.target) : identity.keyOf(type);
  // Members may have moved between the parts, if one has changed.
  const hasChanged = old.types.some(
    (part) => isReference(part) && identity.changedIn({ ...part, typeArguments: [] }).length > 0,
  );
  if (hasChanged || old.types.some((part, index) => headOf(part) !== headOf(now.types[index]!))) return undefined;
  return old.types.flatMap((part, index) => compareTypes(part, now.types[index]!, site));
}

function compareAny(old: TypeNode, now: TypeNode, site: Site): Outcome[] {
  const other = isKeyword(old, "any") ? now : old;
  const mayBeAny = ["conditional", "indexed", "union"].includes(other.kind) || isReference(other);
  const isChecked = mayBeAny && namedEntity(other) === undefined;
  const relation = isChecked ? site.world.oracle.relate(old, now, site.scope) : undefined;
  if (relation?.oldIsAny && relation.newIsAny && !relation.isUnresolved) return [];
  return compareWithAny(old, now, other === now, site);
}

export function unfolding(old: TypeNode, now: TypeNode, site: Site, compare: (site: Site) => Outcome[]): Outcome[] {
  const { identity } = site.world;
  const key = [identity.keyOf(old), identity.keyOf(now), site.flow].join("\0");
  if (site.unfolding.includes(key)) return [];
  if (site.unfolding.length >= MAX_UNFOLDING || site.budget.left-- <= 0) return compareLeaves(old, now, site);
  return compare({
    ...site,
    isConstant: false,
    unfolding: [...site.unfolding, key],
    written: site.written ?? [old, now],
  });
}

/** Two uses of one declaration. Gives nothing when their arguments alone do not settle it. */
function compareInstantiations(old: ReferenceNode, now: ReferenceNode, site: Site): Outcome[] | undefined {
  const { catalog, identity, match, shapes, usage } = site.world;
  const [before, after] = [old.reference.target, now.reference.target];
  if (old.kind !== now.kind || identity.keyOfTarget(before) !== identity.keyOfTarget(after)) return undefined;
  const isSpelledAlike = identity.keyOf(old) === identity.keyOf(now);
  const name = globalName(old);
  // Member by member is exact, and leaves out what `Pick` and `Omit` do.
  if (
    name &&
    (!isSpelledAlike || name !== "Record") &&
    site.objectDepth < MAX_OBJECT_DEPTH &&
    shapes.shapeOf(old) &&
    shapes.shapeOf(now)
  )
    return undefined;

  // Beside other arms, what an argument gains may have been there already.
  const isUnion = (type: TypeNode): boolean => shapes.unfoldAll(type).kind === "union";
  const isChangedUnion = (type: TypeNode): boolean => identity.changedIn(type).length > 0 && isUnion(type);
  if (isUnion(old) && [...old.typeArguments, ...now.typeArguments].some(isChangedUnion)) return undefined;

  const given = (type: ReferenceNode): TypeNode[] => {
    const { kind, typeArguments } = type;
    const entity = shapes.entityNamedBy(type);
    return entity && kind === "reference" && !isSpelledAlike
      ? [...bind(catalog.typeParametersOf(entity), typeArguments).values()]
      : typeArguments;
  };
  const [olds, news] = [given(old), given(now)];
  if (olds.length !== news.length && before.kind !== "entity") return undefined;
  const outcomes = olds.slice(0, news.length).flatMap((argument, index) => {
    if (identity.isSame(argument, news[index]!)) return [];
    const flow = usage.flowOfArgument(old, index, site.flow);
    return compareTypes(
      argument,
      news[index]!,
      stepInto(site, { kind: "type-argument", name: String(index + 1) }, "", { flow }),
    );
  });
  // What an alias makes of other arguments can be anything, so its body decides.
  if (differs(outcomes) && shapes.unfold(old)) return undefined;
  if (breaks(outcomes) && (before.kind === "external" || FILTERS.has(name))) {
    const checked = compareLeaves(old, now, site);
    if (!differs(checked) || before.kind !== "external") return checked;
  }

  if (before.kind !== "entity" || after.kind !== "entity") return outcomes;
  if (match.isExported(before.entity) || !identity.isAffected(before.entity)) return outcomes;
  const isEnum = catalog.kindOf(before.entity, Meaning.Type) === "enum";
  const flow = before.path.length === 0 ? site.flow : isEnum ? Flow.Keys : partly(site.flow);
  const meaning = old.kind === "query" ? Meaning.Value : Meaning.Type;
  return [...outcomes, { kind: "visit", pair: [before.entity, after.entity], meaning, site: flowing(site, flow) }];
}
