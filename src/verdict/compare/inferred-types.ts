/** Calls that still fit the new signature's types, and for which the compiler now infers other type arguments. */
import { childrenOf, keyword, type Signature, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { globalName, mentions, primitiveOf, UNKNOWN } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import { Direction } from "../variance/direction.js";
import { isAssignable } from "./assignable.js";
import { type Cursor, stepInto } from "./cursor.js";
import { createFinding, type Finding } from "./finding.js";
import { isDeferred } from "./leaves.js";
import { fromTo } from "./wording.js";

/** The cursor at a parameter, given its index among those that are written. */
function atParameter({ parameters }: Signature, index: number, cursor: Cursor): Cursor {
  const parameter = parameters[index]!;
  const position = parameters[0]!.name === "this" ? index - 1 : index;
  return stepInto(cursor, { kind: "parameter", name: parameter.name, position, parameter }, `(${parameter.name})`);
}

/** Whether `T` gains an arm such as `T[]`, from whose values the compiler infers what they hold. */
function isUnwrapped(
  { name, constraint }: TypeParameter,
  oldType: TypeNode,
  newType: TypeNode,
  cursor: Cursor,
): boolean {
  const { fingerprints, resolver } = cursor.context;
  const [oldArms, newArms] = mapPair([oldType, newType], (type) => resolver.armsOf(type));
  const known = new Set(oldArms.map((arm) => fingerprints.keyOf(arm)));
  return (
    [oldArms, newArms].every((arms) => arms.some((arm) => arm.kind === "variable" && arm.name === name)) &&
    newArms.some(
      (arm) =>
        !known.has(fingerprints.keyOf(arm)) &&
        !isDeferred(arm, cursor) &&
        mentions(arm, name) &&
        isAssignable(arm, constraint ?? UNKNOWN, cursor),
    )
  );
}

/** The same for a part of the type, such as a member or a callback's result. */
function isUnwrappedInside(parameter: TypeParameter, oldType: TypeNode, newType: TypeNode, cursor: Cursor): boolean {
  const [oldParts, newParts] = mapPair([oldType, newType], (type) =>
    type.kind === "function" ? [type.signature.returns] : childrenOf(type),
  );
  if (oldType.kind !== newType.kind || oldParts.length !== newParts.length) return false;
  return oldParts.some(
    (part, index) =>
      mentions(part, parameter.name) &&
      [isUnwrapped, isUnwrappedInside].some((test) => test(parameter, part, newParts[index]!, cursor)),
  );
}

/**
 * Finds the parameters from which a call now infers another type. With `T`, the argument `() => 1` made `T` a function.
 * With `T | (() => T)` it makes `T` a number. Both signatures must use the names that `typeParameters` have.
 */
export function compareInference(
  typeParameters: readonly TypeParameter[],
  oldSignature: Signature,
  newSignature: Signature,
  outer: Cursor,
): Finding[] {
  if (!(outer.direction & Direction.Out)) return [];
  const shown = typeParameters.filter(({ name }) => mentions(oldSignature.returns, name));
  return oldSignature.parameters.flatMap(({ type: oldType }, index) => {
    const newType = newSignature.parameters[index]?.type;
    if (!newType) return [];
    const isDirect = shown.some((one) => isUnwrapped(one, oldType, newType, outer));
    if (!isDirect && !shown.some((one) => isUnwrappedInside(one, oldType, newType, outer))) return [];
    const cursor = atParameter(oldSignature, index, outer);
    const [detail, exception] = [fromTo(oldType, newType, cursor), isDirect ? undefined : "inside-argument"] as const;
    return [createFinding("inference-changed", cursor, { detail, exception, isCertain: false })];
  });
}

/** Whether the constraint makes the compiler infer `"a"` and `[1, 2]`, and not `string` and `number[]`. */
function keepsLiterals(constraint: TypeNode, isRest: boolean, cursor: Cursor): boolean {
  const { resolver } = cursor.context;
  const isPrimitive = (arm: TypeNode): boolean =>
    ["string", "number", "bigint", "boolean"].includes(primitiveOf(arm) ?? "") ||
    ["template", "keyof"].includes(arm.kind) ||
    globalName(arm) === "PropertyKey";
  const items = (arm: TypeNode): TypeNode[] =>
    arm.kind === "readonly" ? items(arm.type) : isRest && arm.kind === "array" ? resolver.armsOf(arm.element) : [arm];
  const arms = resolver.armsOf(constraint).flatMap((arm) => items(resolver.unfoldAll(arm)));
  return arms.some(isPrimitive) || arms.some(({ kind }) => kind === "tuple");
}

/** Finds the constraints that no longer keep an argument's literals, as when `T extends string` becomes `T`. */
export function compareSteering(oldSignature: Signature, newSignature: Signature, outer: Cursor): Finding[] {
  // A type parameter that was inserted or removed shifts the others, and has a finding of its own.
  const isShifted = oldSignature.typeParameters.some(({ name }, at) =>
    newSignature.typeParameters.some((one, index) => one.name === name && index !== at),
  );
  if (!(outer.direction & Direction.Out) || isShifted) return [];
  const { resolver } = outer.context;
  return oldSignature.typeParameters.flatMap(({ name, constraint: oldBound }, position) => {
    const { constraint: newBound = UNKNOWN, modifiers } = newSignature.typeParameters[position] ?? {};
    const index = oldSignature.parameters.findIndex(({ type }) => mentions(type, name));
    if (!oldBound || !modifiers || modifiers.includes("const") || index < 0) return [];
    const { rest } = oldSignature.parameters[index]!;
    // Nothing is known of a constraint that is computed, or that another package declares.
    const isKnown = resolver.armsOf(newBound).every((arm) => {
      const { kind } = resolver.unfoldAll(arm);
      return ["keyword", "array", "readonly"].includes(kind) || resolver.objectTypeOf(arm);
    });
    if (!isKnown || !mentions(oldSignature.returns, name)) return [];
    if (!keepsLiterals(oldBound, rest, outer) || keepsLiterals(newBound, rest, outer)) return [];
    const cursor = atParameter(oldSignature, index, outer);
    const detail = (): string => `the constraint of \`${name}\` went ${fromTo(oldBound, newBound, cursor)()}`;
    return [createFinding("inference-changed", cursor, { detail, isCertain: false })];
  });
}

/**
 * Finds a new type parameter that several arguments give a value for. The compiler infers it from one of them, so
 * `<T>(a: T, b: T)` refuses `1` and `"1"`, which `(a: unknown, b: unknown)` took. `inferred` has what each stands for.
 */
export function sharedTypeParameters(
  oldSignature: Signature,
  newSignature: Signature,
  inferred: ReadonlyMap<string, TypeNode>,
  cursor: Cursor,
): Finding[] {
  const { resolver, usage } = cursor.context;
  if (!(cursor.direction & Direction.Out)) return [];
  const isOnePrimitive = (type: TypeNode): boolean => {
    const kinds = resolver
      .armsOf(type)
      .map(primitiveOf)
      .filter((kind) => kind !== "undefined" && kind !== "null");
    return kinds.every((kind) => kind !== undefined && kind === kinds[0]);
  };
  return newSignature.typeParameters.flatMap(({ name }, position) => {
    const type = inferred.get(name);
    if (!type || isOnePrimitive(type)) return [];
    const places = newSignature.parameters.slice(0, oldSignature.parameters.length).flatMap((parameter, index) => {
      const { type: whole, rest } = parameter;
      const parts =
        whole.kind === "object" ? childrenOf(whole) : rest && whole.kind === "array" ? [whole, whole] : [whole];
      return parts.flatMap((part) => {
        const alone = { ...newSignature, parameters: [{ ...parameter, type: part }], returns: keyword("void") };
        const isGiven =
          mentions(part, name) && usage.directionsOfTypeParameters(alone, Direction.Out)[position]! & Direction.In;
        return isGiven ? index : [];
      });
    });
    if (places.length < 2) return [];
    const at = atParameter(oldSignature, places[1]!, cursor);
    return [createFinding("type-parameter-shared", at, { detail: `\`${name}\``, isCertain: false })];
  });
}
