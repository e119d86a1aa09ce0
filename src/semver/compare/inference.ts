/** The type parameters of a signature, which calls mostly leave to inference. */
import { childrenOf, isKeyword, type Signature, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { align, compareTypeParameters } from "./generics.js";
import { fits, fromTo } from "./leaves.js";
import { flipped, Flow, ofConstraint } from "../variance/direction.js";
import { armsOf, contains, mentions, unionOf, UNKNOWN, WILDCARD } from "../../model/type-queries.js";
import { found, isFinding, type Outcome, type Site, stepInto } from "./cursor.js";
import { instantiate, substitute } from "../../model/substitute.js";

/** What the compiler would infer for a new type parameter from an argument of the old type. */
function inferFrom(name: string, pattern: TypeNode, actual: TypeNode, site: Site): TypeNode | undefined {
  if (pattern.kind === "variable") return pattern.name === name ? actual : undefined;
  if (!mentions(pattern, name)) return undefined;
  const { identity } = site.world;
  if (pattern.kind === "union") {
    const keys = new Set(pattern.types.map((arm) => identity.keyOf(arm)));
    const others = unionOf(armsOf(actual).filter((arm) => !keys.has(identity.keyOf(arm))));
    return inferFrom(
      name,
      pattern.types.find((arm) => mentions(arm, name))!,
      others,
      site,
    );
  }
  if (pattern.kind === "readonly" && actual.kind !== "readonly") return inferFrom(name, pattern.type, actual, site);
  const [patterns, actuals] = [childrenOf(pattern), childrenOf(actual)];
  if (pattern.kind !== actual.kind || patterns.length !== actuals.length) return undefined;
  return patterns.map((inner, index) => inferFrom(name, inner, actuals[index]!, site)).find(Boolean);
}

/** A parameter of type `Bound & T` asked for `Bound` before that became the constraint of `T`. */
function withImpliedBounds(old: Signature, now: Signature, { world: { identity } }: Site): TypeParameter[] {
  return old.typeParameters.map((parameter, index) => {
    const other = now.typeParameters[index];
    if (other?.name !== parameter.name || !other.constraint) return parameter;
    const wanted = [other.name, identity.keyOf(other.constraint)];
    const asksForBoth = (type: TypeNode): boolean =>
      type.kind === "intersection" && wanted.every((key) => type.types.some((part) => identity.keyOf(part) === key));
    return old.parameters.some(({ type }) => contains(type, asksForBoth)) ? other : parameter;
  });
}

/** Gives both signatures with the same names for their type parameters, the site inside them, and what changed. */
export function compareGenerics(old: Signature, now: Signature, outer: Site): [Signature, Signature, Site, Outcome[]] {
  const [olds, news] = [withImpliedBounds(old, now, outer), now.typeParameters];
  if (olds.length + news.length === 0) return [old, now, outer, []];
  const inferred = new Set<string>();
  const aligned = align(olds, news, outer, ({ name, default: fallback }, renames) => {
    // A call with explicit type arguments gets the default, or breaks anyway.
    if (olds.length > 0) return fallback ? undefined : WILDCARD;
    const [actuals, patterns] = [old, now].map(({ parameters }) => parameters.filter((one) => one.name !== "this"));
    const types = patterns!.map(({ type }, index) => {
      const actual = actuals![index]?.type;
      return actual && inferFrom(name, type, substitute(actual, renames), outer);
    });
    const type = types.find(Boolean);
    if (type) inferred.add(name);
    // Where `any` was taken, the argument's own type is inferred, and that can be anything.
    const showsInResult = mentions(now.returns, name) && outer.trail.step.name !== "constructor";
    if (type && isKeyword(type, "any"))
      return fallback && isKeyword(fallback, "any") && !showsInResult ? type : UNKNOWN;
    const receiver = now.parameters.find((one) => one.name === "this");
    return type ?? (receiver && mentions(receiver.type, name) ? WILDCARD : undefined);
  });
  const outcomes = compareTypeParameters(olds, news, aligned, {
    constraintFlow: ofConstraint(outer.flow),
    defaultFlow(index) {
      const isInferred = old.parameters.some(
        (one) => !one.optional && !one.rest && mentions(one.type, olds[index]!.name),
      );
      return isInferred && index === 0
        ? 0
        : outer.world.usage.flowsOfTypeParameters(old, outer.flow)[index]! & Flow.Both;
    },
  }).map((outcome) =>
    // No call could give type arguments to a function that took none.
    isFinding(outcome) && outcome.rule === "type-parameter-added" && olds.length === 0
      ? {
          ...outcome,
          isBreaking: (outer.flow & Flow.In) !== 0 && [...inferred].some((name) => mentions(now.returns, name)),
        }
      : outcome,
  );
  for (const { name, constraint } of news.filter((one) => inferred.has(one.name))) {
    const [type, bound] = [aligned.now.get(name)!, substitute(constraint ?? UNKNOWN, aligned.now)];
    if (fits(type, bound, aligned.site)) continue;
    const site = stepInto(aligned.site, { kind: "type-parameter", name }, `<${name}>`, { flow: flipped(outer.flow) });
    outcomes.push(found("type-narrowed", site, { detail: fromTo(type, bound, site) }));
  }
  return [instantiate(old, aligned.old), instantiate(now, aligned.now), aligned.site, outcomes];
}
