/** Two versions of one declaration, as a type. */
import { type Entity, Meaning } from "../../model/api.js";
import { keyword, type TypeNode } from "../../model/nodes.js";
import { compareEnums } from "./enums.js";
import { align, compareTypeParameters, compareVariance } from "./generics.js";
import { compareShapes } from "./members.js";
import { useOfClass } from "./member.js";
import { compareTypes } from "./types.js";
import { viewedOf, withoutFilteredArms } from "./projections.js";
import { Flow, type Flows, VALUES } from "../variance/direction.js";
import type { Pair } from "../match/match.js";
import { referenceTo, variable, whole, WILDCARD } from "../../model/type-queries.js";
import { asType, type Shape } from "../members/object-type.js";
import { declaring, flowing, found, isFinding, type Outcome, type Site, typeParameter } from "./cursor.js";
import { substitute, type Substitution } from "../../model/substitute.js";

/** An enum stands for the union of its values when the other side is no enum. */
function bodyOf(entity: Entity, substitution: Substitution, { world: { catalog, shapes } }: Site): Shape | TypeNode {
  const alias = catalog.partsOfKind(entity, "type")[0]?.declaration;
  if (alias) return substitute(alias.type, substitution);
  const shape = shapes.instanceShape(entity, substitution, keyword("this"));
  if (shape) return shape;
  const members = catalog.enumMembersOf(entity);
  return {
    kind: "union",
    types: members.map(({ value }) => (value === undefined ? keyword("number") : { kind: "literal", value })),
  };
}

function compareBrands([old]: Pair, before: Shape, after: Shape, site: Site): Outcome[] {
  const { match } = site.world;
  if (before.brands.length === 0) return after.brands.length === 0 ? [] : [found("class-made-nominal", site)];
  const lost = before.brands.filter(
    (brand) =>
      !match.areSame(brand, old) && match.isExported(brand) && !after.brands.some((one) => match.areSame(one, brand)),
  );
  if (lost.length > 0)
    return [found("base-removed", site, { detail: lost.map((one) => match.labelOf(one)).join(", ") })];
  return after.brands.length === 0 ? [found("class-made-structural", site)] : [];
}

function compareBodies(pair: Pair, before: Shape | TypeNode, after: Shape | TypeNode, site: Site): Outcome[] {
  const viewed = viewedOf(pair, site);
  const isObject = ({ kind }: TypeNode): boolean => kind === "object" || kind === "intersection";
  if ("kind" in before && "kind" in after && !(viewed && isObject(before) && isObject(after))) {
    const outcomes = compareTypes(before, after, site);
    return viewed && before.kind === "union" ? withoutFilteredArms(outcomes, viewed, [before, after], site) : outcomes;
  }
  const [a, b] = [before, after].map((body) =>
    "kind" in body ? site.world.shapes.shapeOf(body, keyword("this")) : body,
  );
  if (!a || !b) return compareTypes(asType(before), asType(after), site);
  const members = compareShapes(a, b, site, useOfClass(pair[0], a, site), viewed);
  // A member that was hidden is also what made the class nominal.
  const isHidden = members.some((one) => isFinding(one) && one.rule === "visibility-reduced");
  return isHidden ? members : [...compareBrands(pair, a, b, site), ...members];
}

/** Between alias, interface and enum. What a class gains or loses shows in its value. */
function compareKinds(pair: Pair, site: Site): Outcome[] {
  const { catalog, match, isStrict } = site.world;
  const [oldKind, newKind] = pair.map((entity) => catalog.kindOf(entity, Meaning.Type));
  if (oldKind === newKind) return [];
  if (newKind === "enum") {
    return [found("type-changed", site, { detail: "to an enum", isBreaking: (site.flow & Flow.In) !== 0 })];
  }
  if (!match.isExported(pair[0]) || oldKind === "class" || newKind === "class") return [];
  if (oldKind !== "enum") {
    return [found("declaration-kind-changed", site, { isBreaking: isStrict && !catalog.isSealed(pair[0]) })];
  }
  const namespace = catalog.membersOf(pair[1]);
  const isNameable = catalog.enumMembersOf(pair[0]).every(({ name }) => namespace.has(name));
  return isNameable ? [] : [found("meaning-removed", site, { detail: "its members as types" })];
}

/** A class is always handed out, and a sealed type is only that. */
function flowOfDeclaration(entity: Entity, { flow, world: { catalog } }: Site): Flows {
  if (!(flow & VALUES)) return flow;
  if (catalog.isSealed(entity)) return Flow.Out;
  return catalog.kindOf(entity, Meaning.Type) === "class" ? flow | Flow.Out : flow;
}

export function compareAsTypes(pair: Pair, outer: Site): Outcome[] {
  const { catalog, match, usage } = outer.world;
  const [old, now] = pair;
  const [oldKind, newKind] = pair.map((entity) => catalog.kindOf(entity, Meaning.Type));
  if (oldKind === undefined || newKind === undefined) return [];
  const flow = flowOfDeclaration(old, outer);
  if (oldKind === "enum" && newKind === "enum") return compareEnums(pair, flowing(outer, flow));

  const [olds, news] = [catalog.typeParametersOf(old), catalog.typeParametersOf(now)];
  const aligned = align(olds, news, flowing(outer, flow), (added) => (added.default ? undefined : WILDCARD));
  const self = referenceTo(
    whole(old),
    Meaning.Type,
    olds.map(({ name }) => variable(name)),
  );
  const site = oldKind === "type" ? aligned.site : declaring(aligned.site, [typeParameter("this", self)]);
  const isNamed = match.isExported(old);
  const generics = compareTypeParameters(
    olds,
    news,
    { ...aligned, site: flowing(aligned.site, isNamed ? Flow.Out : Flow.Keys) },
    {
      constraintFlow: isNamed ? Flow.In : 0,
      defaultFlow: (index) => usage.flowOfArgument(self, index, flow),
    },
  );
  return [
    ...generics,
    ...compareVariance(self, olds, news, site),
    ...compareBodies(pair, bodyOf(old, aligned.old, site), bodyOf(now, aligned.now, site), site),
    ...compareKinds(pair, site),
  ];
}
