/** The type parameters of a signature, which calls mostly leave to inference. */
import { childrenOf, isKeyword, type Signature, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { instantiate, substitute, type Substitution } from "../../model/substitute.js";
import { armsOf, contains, mentions, unionOf, UNKNOWN, WILDCARD } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import { Direction, directionOfConstraint, directionOfParameter } from "../variance/direction.js";
import { isAssignable } from "./assignable.js";
import { type Cursor, stepInto } from "./cursor.js";
import { createFinding, isFinding, type Outcome } from "./finding.js";
import { align, type Aligned, compareTypeParameters } from "./generics.js";
import { fromTo } from "./wording.js";

/** What the compiler would infer for a new type parameter from an argument of the old type. */
function inferFrom(name: string, pattern: TypeNode, actual: TypeNode, cursor: Cursor): TypeNode | undefined {
  if (pattern.kind === "variable") return pattern.name === name ? actual : undefined;
  if (!mentions(pattern, name)) return undefined;
  const { fingerprints } = cursor.context;
  if (pattern.kind === "union") {
    const keys = new Set(pattern.types.map((arm) => fingerprints.keyOf(arm)));
    const others = unionOf(armsOf(actual).filter((arm) => !keys.has(fingerprints.keyOf(arm))));
    return inferFrom(
      name,
      pattern.types.find((arm) => mentions(arm, name))!,
      others,
      cursor,
    );
  }
  if (pattern.kind === "readonly" && actual.kind !== "readonly") return inferFrom(name, pattern.type, actual, cursor);
  const [patterns, actuals] = [childrenOf(pattern), childrenOf(actual)];
  if (pattern.kind !== actual.kind || patterns.length !== actuals.length) return undefined;
  return patterns.map((inner, index) => inferFrom(name, inner, actuals[index]!, cursor)).find(Boolean);
}

/**
 * The old type parameters, with constraints that were only implied. `f<T>(a: Bound & T)` already asked callers for
 * `Bound`, so `T extends Bound` asks for no more.
 */
function withImpliedBounds(
  oldSignature: Signature,
  newSignature: Signature,
  { context: { fingerprints } }: Cursor,
): TypeParameter[] {
  return oldSignature.typeParameters.map((parameter, index) => {
    const other = newSignature.typeParameters[index];
    if (other?.name !== parameter.name || !other.constraint) return parameter;
    const wanted = [other.name, fingerprints.keyOf(other.constraint)];
    const asksForBoth = (type: TypeNode): boolean =>
      type.kind === "intersection" &&
      wanted.every((key) => type.types.some((part) => fingerprints.keyOf(part) === key));
    return oldSignature.parameters.some(({ type }) => contains(type, asksForBoth)) ? other : parameter;
  });
}

/**
 * A call with nothing to infer from got the constraint, and now gets a first default. `createStore()` gave a store that
 * took any value, and with `T = string` it takes only strings.
 */
function compareFirstDefaults(oldSignature: Signature, newSignature: Signature, aligned: Aligned): Outcome[] {
  if (!(aligned.direction & Direction.Out)) return [];
  const { usage } = aligned.cursor.context;
  return newSignature.typeParameters.flatMap(({ default: fallback }, position) => {
    const index = aligned.sources[position]!;
    const old = oldSignature.typeParameters[index];
    if (!old || old.default || !fallback || isKeyword(fallback, "any")) return [];
    if (oldSignature.parameters.some(({ optional, type }) => !optional && mentions(type, old.name))) return [];
    const inResult = usage.directionsOfTypeParameters({ ...oldSignature, parameters: [] }, Direction.Out)[index]!;
    if (!(inResult & Direction.In)) return [];
    const [bound, given] = [substitute(old.constraint ?? UNKNOWN, aligned.old), substitute(fallback, aligned.new)];
    if (isAssignable(bound, given, aligned.cursor)) return [];
    const cursor = stepInto(aligned.cursor, { kind: "type-parameter", name: old.name }, `<${old.name}>`);
    const change = "A call with nothing to infer it from now gets a narrower type";
    return [
      createFinding("inference-changed", cursor, { change, detail: fromTo(bound, given, cursor), isCertain: false }),
    ];
  });
}

/**
 * Returns both signatures with the same names for their type parameters, the cursor inside them, what changed, and
 * what a call of the old signature infers for each type parameter that is new.
 */
export function compareGenerics(
  oldSignature: Signature,
  newSignature: Signature,
  outer: Cursor,
): [Signature, Signature, Cursor, Outcome[], inferred: Substitution] {
  const [oldTypeParameters, newTypeParameters] = [
    withImpliedBounds(oldSignature, newSignature, outer),
    newSignature.typeParameters,
  ];
  if (oldTypeParameters.length + newTypeParameters.length === 0)
    return [oldSignature, newSignature, outer, [], new Map()];
  const inferred = new Set<string>();
  const aligned = align(oldTypeParameters, newTypeParameters, outer, ({ name, default: fallback }, renames) => {
    // A call with explicit type arguments gets the default, or breaks anyway.
    if (oldTypeParameters.length > 0) return fallback ? undefined : WILDCARD;
    const [actuals, patterns] = mapPair([oldSignature, newSignature], ({ parameters }) =>
      parameters.filter((one) => one.name !== "this"),
    );
    const types = patterns.map(({ type }, index) => {
      const actual = actuals[index]?.type;
      return actual && inferFrom(name, type, substitute(actual, renames), outer);
    });
    const type = types.find(Boolean);
    if (type) inferred.add(name);
    // The old parameter was `any`, so the new type parameter is inferred from an argument of any type.
    const showsInResult = mentions(newSignature.returns, name) && outer.accessPath.step.name !== "constructor";
    if (type && isKeyword(type, "any"))
      return fallback && isKeyword(fallback, "any") && !showsInResult ? type : UNKNOWN;
    const receiver = newSignature.parameters.find((one) => one.name === "this");
    return type ?? (receiver && mentions(receiver.type, name) ? WILDCARD : undefined);
  });
  const outcomes = compareTypeParameters(oldTypeParameters, newTypeParameters, aligned, {
    constraintDirection: directionOfConstraint(outer.direction),
    bodies: mapPair([oldSignature, newSignature], (signature): TypeNode => ({
      kind: "function",
      prefix: "",
      signature,
    })),
    defaultDirection(index) {
      const isInferred = oldSignature.parameters.some(
        (one) => !one.optional && !one.rest && mentions(one.type, oldTypeParameters[index]!.name),
      );
      return isInferred && index === 0
        ? 0
        : outer.context.usage.directionsOfTypeParameters(oldSignature, outer.direction)[index]! & Direction.Both;
    },
  }).map((outcome): Outcome =>
    isFinding(outcome) && outcome.rule === "type-parameter-added" && oldTypeParameters.length === 0
      ? {
          ...outcome,
          exception: [...inferred].some((name) => mentions(newSignature.returns, name))
            ? "first-and-in-result"
            : "first-of-function",
        }
      : outcome,
  );
  outcomes.push(...compareFirstDefaults(oldSignature, newSignature, aligned));
  for (const { name, constraint } of newTypeParameters.filter((one) => inferred.has(one.name))) {
    const [type, bound] = [aligned.new.get(name)!, substitute(constraint ?? UNKNOWN, aligned.new)];
    if (isAssignable(type, bound, aligned.cursor)) continue;
    const cursor = stepInto(aligned.cursor, { kind: "type-parameter", name }, `<${name}>`, {
      direction: directionOfParameter(outer.direction),
    });
    outcomes.push(createFinding("type-narrowed", cursor, { detail: fromTo(type, bound, cursor) }));
  }
  const standsFor = new Map([...aligned.new].filter(([name]) => inferred.has(name)));
  return [
    instantiate(oldSignature, aligned.old),
    instantiate(newSignature, aligned.new),
    aligned.cursor,
    outcomes,
    standsFor,
  ];
}
