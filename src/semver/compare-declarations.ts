/** Two versions of one declaration, as a type or as a value. */
import { printLiteral } from "../print/types.js";
import { type Entity, Meaning } from "../surface/model.js";
import { type EnumMember, keyword, type TypeNode, type TypeParameter } from "../surface/nodes.js";
import { align, compareTypeParameters } from "./compare-generics.js";
import { brief } from "./compare-leaves.js";
import { type ClassUse, compareConstants, compareShapes } from "./compare-members.js";
import { compareTags, underTags } from "./compare-tags.js";
import { compareTypes } from "./compare-types.js";
import { Flow, type Flows, SUPPLIED } from "./flow.js";
import type { Pair } from "./match.js";
import { isLiteral, referenceTo, variable, whole, WILDCARD } from "./nodes.js";
import { type Shape, typeOfShape } from "./shapes.js";
import {
  declaring,
  flowing,
  found,
  isFinding,
  type Outcome,
  type Quote,
  type Site,
  stepInto,
  stepsOf,
  typeParameter,
} from "./site.js";
import { CONSTRUCT } from "./slots.js";
import { substitute, type Substitution } from "./substitute.js";

function useOfClass(entity: Entity, shape: Shape | undefined, { world, flow }: Site): ClassUse {
  const constructor = world.shapes.valueShape(entity, false)?.slots.get(CONSTRUCT);
  const isExtended = !world.catalog.isSealed(entity) && constructor?.visibility !== "private";
  return { isExtended, isImitated: shape?.brands.length === 0 && (flow & Flow.In) !== 0 };
}

function compareEnums([old, now]: Pair, site: Site): Outcome[] {
  const [before, after] = [old, now].map((entity) => site.world.catalog.partsOfKind(entity, "enum"));
  const [olds, news] = [before!, after!].map(
    (parts) => new Map(parts.flatMap(({ declaration }) => declaration.members).map((one) => [one.name, one])),
  );
  const quoteOf = (member: EnumMember | undefined): Quote | undefined =>
    member && {
      text: () => (member.value === undefined ? member.name : `${member.name} = ${printLiteral(member.value)}`),
      origin: member.origin,
    };
  const outcomes = [...new Set([...olds!.keys(), ...news!.keys()])].flatMap((name): Outcome[] => {
    const [a, b] = [olds!.get(name), news!.get(name)];
    const inner = underTags(
      stepInto(site, { kind: "member", name }, `.${name}`, { old: quoteOf(a), now: quoteOf(b) }),
      a?.tags ?? [],
    );
    if (!a || !b) return [found(a ? "member-removed" : "enum-member-added", inner)];
    return [
      ...compareTags(a.tags, b.tags, inner),
      ...(Object.is(a.value, b.value) ? [] : [found("enum-value-changed", inner)]),
    ];
  });
  const { isConst } = after![0]!.declaration;
  if (before![0]!.declaration.isConst !== isConst)
    outcomes.push(found(isConst ? "enum-made-const" : "enum-made-regular", site));
  return outcomes;
}

/** An enum stands for the union of its values when the other side is no enum. */
function bodyOf(entity: Entity, substitution: Substitution, { world: { catalog, shapes } }: Site): Shape | TypeNode {
  const alias = catalog.partsOfKind(entity, "type")[0]?.declaration;
  if (alias) return substitute(alias.type, substitution);
  const shape = shapes.instanceShape(entity, substitution, keyword("this"));
  if (shape) return shape;
  const members = catalog.partsOfKind(entity, "enum").flatMap(({ declaration }) => declaration.members);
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
  if ("kind" in before && "kind" in after) return compareTypes(before, after, site);
  const [a, b] = [before, after].map((body) =>
    "kind" in body ? site.world.shapes.shapeOf(body, keyword("this")) : body,
  );
  const asType = (body: Shape | TypeNode): TypeNode => ("kind" in body ? body : typeOfShape(body));
  if (!a || !b) return compareTypes(asType(before), asType(after), site);
  const members = compareShapes(a, b, site, useOfClass(pair[0], a, site));
  // A member that was hidden is also what made the class nominal.
  const isHidden = members.some((one) => isFinding(one) && one.rule === "visibility-reduced");
  return isHidden ? members : [...compareBrands(pair, a, b, site), ...members];
}

export function compareAsTypes(pair: Pair, outer: Site): Outcome[] {
  const { catalog, match, usage, isStrict } = outer.world;
  const [old, now] = pair;
  const [oldKind, newKind] = pair.map((entity) => catalog.kindOf(entity, Meaning.Type));
  if (oldKind === undefined || newKind === undefined) return [];
  const isSupplied = outer.flow & (Flow.Both | Flow.PartlyIn);
  const flow: Flows = !isSupplied
    ? outer.flow
    : catalog.isSealed(old)
      ? Flow.Out
      : oldKind === "class"
        ? outer.flow | Flow.Out
        : outer.flow;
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
  const isInvariant = ({ modifiers }: TypeParameter): boolean => modifiers.includes("in") && modifiers.includes("out");
  const madeInvariant = news.filter(
    (one, index) =>
      isInvariant(one) &&
      olds[index] !== undefined &&
      !isInvariant(olds[index]) &&
      (usage.flowOfArgument(self, index, Flow.Out) & Flow.Both) !== Flow.Both,
  );
  const outcomes = [
    ...generics,
    ...madeInvariant.map(({ name }) => found("type-changed", site, { detail: `\`${name}\` is now invariant` })),
    ...compareBodies(pair, bodyOf(old, aligned.old, site), bodyOf(now, aligned.now, site), site),
  ];
  if (oldKind !== newKind && newKind === "enum")
    outcomes.push(found("type-changed", site, { detail: "to an enum", isBreaking: (flow & Flow.In) !== 0 }));
  else if (isNamed && oldKind !== newKind && ![oldKind, newKind].some((kind) => kind === "class" || kind === "enum")) {
    outcomes.push(found("declaration-kind-changed", site, { isBreaking: isStrict && !catalog.isSealed(old) }));
  }
  return outcomes;
}

/** An exported namespace's members are compared as exports, unless the other side is no namespace. */
export function comparesMembersAsValues([old, now]: Pair, { catalog, match }: Site["world"]): boolean {
  return !match.isExported(old) || [old, now].some((entity) => catalog.kindOf(entity, Meaning.Value) === "variable");
}

/** An `as const` list is data, so it may grow at its end unless the API hands out a union of its items. */
function compareConstantLists(old: TypeNode, now: TypeNode, site: Site): Outcome[] | undefined {
  const [before, after] = [old, now].map((type) =>
    type.kind === "readonly" && type.type.kind === "tuple" ? type.type.elements.map((one) => one.type) : undefined,
  );
  if (!before || !after || after.length <= before.length || !after.every(isLiteral)) return undefined;
  if (!before.every((item, index) => site.world.identity.isSame(item, after[index]!))) return undefined;
  return [found("member-added", site, { detail: brief(after.slice(before.length), site) })];
}

function compareVariables(pair: Pair, site: Site): Outcome[] {
  const { catalog } = site.world;
  const [old, now] = pair.map((entity) => catalog.partsOfKind(entity, "variable")[0]!.declaration);
  if (old!.keyword !== "const") {
    // An import cannot be assigned to, and a variable in a namespace or the global scope can.
    if (!pair[0].parent) return compareTypes(old!.type, now!.type, site);
    const modifiers = now!.keyword === "const" ? [found("readonly-added", site)] : [];
    return [...modifiers, ...compareTypes(old!.type, now!.type, flowing(site, site.flow | Flow.Written))];
  }
  const isConstant = !(site.flow & SUPPLIED) && !catalog.isAliased(pair[0]);
  return [
    ...(now!.keyword !== "const" && pair[0].parent ? [found("readonly-removed", site, { isBreaking: false })] : []),
    ...((isConstant ? compareConstants(old!.type, now!.type, site) : undefined) ??
      (site.flow & Flow.In ? undefined : compareConstantLists(old!.type, now!.type, site)) ??
      compareTypes(old!.type, now!.type, { ...site, isConstant })),
  ];
}

export function compareAsValues(pair: Pair, site: Site): Outcome[] {
  const { catalog, shapes } = site.world;
  const [oldKind, newKind] = pair.map((entity) => catalog.kindOf(entity, Meaning.Value));
  if (oldKind === "enum" && newKind === "enum") {
    return site.world.match.isExported(pair[0]) ? [] : compareEnums(pair, flowing(site, Flow.Keys));
  }
  const withNamespace = comparesMembersAsValues(pair, site.world);
  const [before, after] = pair.map(
    (entity) =>
      catalog.partsOfKind(entity, "variable")[0]?.declaration.type ?? shapes.valueShape(entity, withNamespace),
  );
  if (!before || !after) return [];
  if ("kind" in before && "kind" in after) return compareVariables(pair, site);
  const [a, b] = [before, after].map((body) => ("kind" in body ? shapes.shapeOf(body) : body));
  const asType = (body: Shape | TypeNode): TypeNode => ("kind" in body ? body : typeOfShape(body));
  if (!a || !b) return compareTypes(asType(before), asType(after), site);
  const outcomes = compareShapes(a, b, site, useOfClass(pair[0], undefined, site));
  if (oldKind !== "class" || newKind !== "class") return outcomes;
  // A class's type parameters are judged with its type, and not again with each constructor.
  const depth = stepsOf(site.trail).length;
  const isRepeat = (outcome: Outcome): boolean => {
    const [member, next] = stepsOf(outcome.site.trail).slice(depth);
    return member?.name === "constructor" && next?.kind === "type-parameter";
  };
  return outcomes.filter((outcome) => !(isFinding(outcome) && isRepeat(outcome)));
}
