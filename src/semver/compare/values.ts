/** Two versions of one declaration, as a value. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { compareEnums } from "./enums.js";
import { brief } from "./leaves.js";
import { compareShapes } from "./members.js";
import { compareConstants, useOfClass } from "./member.js";
import { compareTypes } from "./types.js";
import { Flow, SUPPLIED } from "../variance/direction.js";
import type { Pair } from "../match/match.js";
import { isLiteral } from "../../model/type-queries.js";
import { asType } from "../members/object-type.js";
import { flowing, found, isFinding, type Outcome, type Site, stepsOf } from "./cursor.js";
import { valueShape } from "../members/value-types.js";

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
    if (old!.keyword === "var" && now!.keyword === "let" && catalog.isGlobal(pair[0]))
      modifiers.push(found("meaning-removed", site, { detail: "as a property of `globalThis`" }));
    return [...modifiers, ...compareTypes(old!.type, now!.type, flowing(site, site.flow | Flow.Written))];
  }
  // Where the type of a whole object is asked for, consumers pass the constant itself.
  const isSpelledOut = site.flow & (old!.type.kind === "object" ? Flow.PartlyIn : SUPPLIED);
  const isConstant = !isSpelledOut && !catalog.isAliased(pair[0]);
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
      catalog.partsOfKind(entity, "variable")[0]?.declaration.type ?? valueShape(shapes, entity, withNamespace),
  );
  if (!before || !after) return [];
  if ("kind" in before && "kind" in after) return compareVariables(pair, site);
  const [a, b] = [before, after].map((body) => ("kind" in body ? shapes.shapeOf(body) : body));
  if (!a || !b) return compareTypes(asType(before), asType(after), site);
  const outcomes = compareShapes(a, b, site, useOfClass(pair[0], undefined, site));
  if (oldKind !== "class" || newKind !== "class") return outcomes;
  // A class's type parameters are judged with its type, and not again with each constructor.
  const depth = stepsOf(site.trail).length;
  const isRepeat = (outcome: Outcome): boolean => {
    const [member, next] = stepsOf(outcome.site.trail)
      .slice(depth)
      .filter(({ kind }) => kind !== "type");
    return member?.name === "constructor" && next?.kind === "type-parameter";
  };
  return outcomes.filter((outcome) => !(isFinding(outcome) && isRepeat(outcome)));
}
