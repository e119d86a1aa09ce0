/** Type parameters: gives those of both versions the same names, and judges what changed in them. */
import { isKeyword, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { bind, substitute, substituteParameter, type Substitution } from "../../model/substitute.js";
import { UNKNOWN, variable, WILDCARD } from "../../model/type-queries.js";
import type { Directions } from "../variance/direction.js";
import { withDirection, withTypeParameters, freshName, type Cursor, stepInto } from "./cursor.js";
import { createFinding, isFinding, type Outcome } from "./finding.js";
import { isComputed } from "./instantiations.js";
import { areSameMarker, onlyTests } from "./markers.js";
import { compareTypes } from "./types.js";

export interface Aligned {
  cursor: Cursor;
  /** How the declaration or signature itself is used. */
  direction: Directions;
  old: Substitution;
  new: Substitution;
  /** For each new type parameter, the index of the old one that it stands for, or -1. */
  sources: number[];
}

/** Pairs type parameters by position, as consumers' type arguments are. If one was inserted or removed, by name. */
function sourcesOf(oldTypeParameters: readonly TypeParameter[], newTypeParameters: readonly TypeParameter[]): number[] {
  const byName = newTypeParameters.map(({ name }) => oldTypeParameters.findIndex((one) => one.name === name));
  const isShifted =
    oldTypeParameters.length !== newTypeParameters.length &&
    byName.some((source, index) => source !== -1 && source !== index);
  return isShifted ? byName : newTypeParameters.map((_, index) => (index < oldTypeParameters.length ? index : -1));
}

/** Gives the type parameters of both versions the same names. `inferred` supplies a type for each one that is new. */
export function align(
  oldTypeParameters: readonly TypeParameter[],
  newTypeParameters: readonly TypeParameter[],
  outer: Cursor,
  inferred: (parameter: TypeParameter, old: Substitution) => TypeNode | undefined,
): Aligned {
  const oldNames = new Map<string, TypeNode>();
  let named = outer;
  for (const parameter of oldTypeParameters) {
    const name = freshName(named, parameter.name);
    oldNames.set(parameter.name, variable(name));
    named = withTypeParameters(named, [{ ...parameter, name }]);
  }
  const sources = sourcesOf(oldTypeParameters, newTypeParameters);
  const given = newTypeParameters.map(
    (parameter, index) => oldNames.get(oldTypeParameters[sources[index]!]?.name ?? "") ?? inferred(parameter, oldNames),
  );
  const cursor = withTypeParameters(
    outer,
    oldTypeParameters.map((parameter) => substituteParameter(parameter, oldNames)),
  );
  // A removed type parameter is reported once. The wildcard keeps the types that used it from being reported too.
  oldTypeParameters.forEach(({ name }, index) => sources.includes(index) || oldNames.set(name, WILDCARD));
  const renames = new Map([...oldNames].filter(([name, type]) => type.kind !== "variable" || type.name !== name));
  return { cursor, direction: outer.direction, old: renames, new: bind(newTypeParameters, given), sources };
}

export interface TypeParameterUse {
  /** The direction of the type arguments that consumers give. */
  constraintDirection: Directions;
  /** The direction of a type parameter's default. Zero when no consumer's code falls back on it. */
  defaultDirection(index: number): Directions;
  /** The old and new type in which the type parameters are used: an alias's body, or a signature as a function type. */
  bodies?: readonly [TypeNode, TypeNode] | undefined;
}

/**
 * Compares the two bodies with each version's default filled in. This is for a default that only steers a computed
 * type, so that consumers never hold a value of it. Returns undefined for other defaults.
 */
function compareDefaultsIn(
  [oldBody, newBody]: readonly [TypeNode, TypeNode],
  [oldParameter, newParameter]: readonly [TypeParameter, TypeParameter],
  aligned: Aligned,
): Outcome[] | undefined {
  const { cursor } = aligned;
  const [oldDefault, newDefault] = [oldParameter.default!, newParameter.default!];
  if (
    areSameMarker(oldDefault, newDefault, cursor) &&
    onlyTests(oldBody, oldParameter.name, oldDefault, cursor) &&
    onlyTests(newBody, newParameter.name, newDefault, cursor)
  )
    return [];
  // A default that is written the same is judged at the declarations that it names.
  const { fingerprints } = cursor.context;
  if (!isComputed(oldBody, cursor) || fingerprints.keyOf(oldDefault) === fingerprints.keyOf(newDefault))
    return undefined;
  return compareTypes(
    substitute(oldBody, new Map(aligned.old).set(oldParameter.name, substitute(oldDefault, aligned.old))),
    substitute(newBody, new Map(aligned.new).set(newParameter.name, substitute(newDefault, aligned.new))),
    withDirection(cursor, aligned.direction),
  );
}

export function compareTypeParameters(
  oldTypeParameters: readonly TypeParameter[],
  newTypeParameters: readonly TypeParameter[],
  aligned: Aligned,
  use: TypeParameterUse,
): Outcome[] {
  const cursorOf = (name: string): Cursor => stepInto(aligned.cursor, { kind: "type-parameter", name }, `<${name}>`);
  const removals = oldTypeParameters.filter((_, index) => !aligned.sources.includes(index));
  const others = newTypeParameters.flatMap((newTypeParameter, position): Outcome[] => {
    const index = aligned.sources[position]!;
    const [oldTypeParameter, cursor] = [oldTypeParameters[index], cursorOf(newTypeParameter.name)];
    if (!oldTypeParameter) {
      const isLast = aligned.sources.slice(position).every((source) => source === -1);
      return [
        createFinding("type-parameter-added", cursor, {
          exception: newTypeParameter.default && isLast ? "last-with-default" : undefined,
        }),
      ];
    }

    const compare = (oldType: TypeNode, newType: TypeNode, direction: Directions): Outcome[] =>
      compareTypes(substitute(oldType, aligned.old), substitute(newType, aligned.new), { ...cursor, direction });
    const bound = ({ constraint }: TypeParameter): TypeNode =>
      !constraint || isKeyword(constraint, "any") ? UNKNOWN : constraint;
    const outcomes = use.constraintDirection
      ? compare(bound(oldTypeParameter), bound(newTypeParameter), use.constraintDirection)
      : [];
    if (oldTypeParameter.modifiers.includes("const") !== newTypeParameter.modifiers.includes("const")) {
      outcomes.push(createFinding("const-modifier-changed", cursor));
    }
    if (oldTypeParameter.default && !newTypeParameter.default)
      outcomes.push(createFinding("type-parameter-default-removed", cursor));
    if (!oldTypeParameter.default && newTypeParameter.default)
      outcomes.push(createFinding("type-parameter-default-added", cursor));
    if (!oldTypeParameter.default || !newTypeParameter.default) return outcomes;
    if (
      cursor.context.fingerprints.isSame(
        substitute(oldTypeParameter.default, aligned.old),
        substitute(newTypeParameter.default, aligned.new),
      )
    )
      return outcomes;
    const inBodies = use.bodies && compareDefaultsIn(use.bodies, [oldTypeParameter, newTypeParameter], aligned);
    if (inBodies) return [...outcomes, ...inBodies];
    const direction = use.defaultDirection(index);
    const defaults = compare(oldTypeParameter.default, newTypeParameter.default, direction || cursor.direction);
    return [
      ...outcomes,
      ...(direction
        ? defaults
        : defaults.filter(isFinding).map((one): Outcome => ({ ...one, exception: "unused-default" }))),
    ];
  });
  return [...removals.map(({ name }) => createFinding("type-parameter-removed", cursorOf(name))), ...others];
}
