/** Whether an overload takes calls that used to match a later one, and whether those calls notice. */
import { isKeyword, keyword, type Signature, type TypeNode } from "../../model/nodes.js";
import { bind, instantiate, substitute } from "../../model/substitute.js";
import { ANY, armsOf, globalType, isLiteral, isTop, primitiveOf, unionOf } from "../../model/type-queries.js";
import { memoizeWeakly } from "../../util/collections.js";
import { Direction } from "../variance/direction.js";
import { type Arguments, argumentsOf, arityOf } from "./arguments.js";
import { isAssignable } from "./assignable.js";
import { holdsLiteralResult } from "./contextual.js";
import { type Cursor, withDirection } from "./cursor.js";
import { breaks } from "./finding.js";
import { compareSignatures } from "./signatures.js";
import { compareTypes } from "./types.js";

/** The signature with each type parameter replaced by its constraint. Cached, as every pair of overloads needs it. */
const erased = memoizeWeakly((signature: Signature): Signature => {
  const bounds = signature.typeParameters.map((one) => ({ ...one, default: one.constraint ?? ANY }));
  return instantiate(signature, bind(bounds, []));
});

/** Goes on past an arm whose query has no answer yet, or each arm would cost a round with the checker. */
function someArm(arms: readonly TypeNode[], { context }: Cursor, test: (arm: TypeNode) => boolean): boolean {
  return arms.some((arm) => context.assignability.ifAnswered(() => test(arm)));
}

/** Whether an argument written for the old parameter could also fit the new one. */
function overlaps(oldType: TypeNode, newType: TypeNode, cursor: Cursor, depth: number = 0): boolean {
  const { resolver } = cursor.context;
  const [oldTypes, newTypes] = [resolver.armsOf(oldType), resolver.armsOf(newType)];
  if (
    oldTypes.some(isTop) ||
    newTypes.some(isTop) ||
    someArm(oldTypes, cursor, (arm) => isAssignable(arm, newType, cursor))
  )
    return true;
  return someArm(newTypes, cursor, (arm) => {
    const objectType = resolver.objectTypeOf(arm);
    if (!objectType || objectType.nominalClasses.length > 0 || depth > 1) return isAssignable(arm, oldType, cursor);
    // A consumer's object literal cannot have had a member that the old parameter did not declare.
    const required = [...objectType.membersById.values()].filter(
      ({ isOptional, form }) => !isOptional && form !== "index",
    );
    return someArm(oldTypes, cursor, (other) => {
      const known = resolver.objectTypeOf(other)?.membersById;
      if (!known) return !isKeyword(other, "undefined") && isAssignable(arm, other, cursor);
      const isShared = ({ id, type, form }: (typeof required)[number]): boolean =>
        known.has(id) &&
        (form === "call" ? isAssignable(arm, other, cursor) : overlaps(known.get(id)!.type, type, cursor, depth + 1));
      return required.length > 0 && required.every(isShared);
    });
  });
}

function shareCalls(oldArguments: Arguments, newArguments: Arguments, cursor: Cursor): boolean {
  const [oldArity, newArity] = [arityOf(oldArguments), arityOf(newArguments)];
  const count = Math.max(oldArity[0], newArity[0]);
  if (count > Math.min(oldArity[1], newArity[1]) || (oldArguments.spread ?? newArguments.spread)) return false;
  const at = ({ fixed, rest }: Arguments, index: number): TypeNode => (fixed[index] ?? rest!).type;
  return Array.from({ length: count }).every((_, index) =>
    overlaps(at(oldArguments, index), at(newArguments, index), cursor),
  );
}

function mayTakeCalls(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  return shareCalls(argumentsOf(later, cursor), argumentsOf(earlier, cursor), cursor);
}

function withParameterTypes(signature: Signature, map: (type: TypeNode, index: number) => TypeNode): Signature {
  return {
    ...signature,
    parameters: signature.parameters.map((one, index) => ({ ...one, type: map(one.type, index) })),
  };
}

/** The signature with the widest arguments that consumers can choose for the type parameters around it. */
function widest(signature: Signature, { scope }: Cursor): Signature {
  const bounds = new Map(scope.filter(({ name }) => name !== "this").map((one) => [one.name, one.constraint ?? ANY]));
  const widen = (type: TypeNode): TypeNode =>
    type.kind === "keyof" && type.type.kind === "variable" ? keyword("string") : substitute(type, bounds);
  return withParameterTypes(signature, (type) => unionOf(armsOf(type).map(widen)));
}

function changesResult(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  const out = withDirection(cursor, Direction.Out);
  if (!breaks(compareSignatures(later, earlier, out, Direction.Out).result())) return false;
  const isGeneric = later.typeParameters.length + earlier.typeParameters.length > 0;
  return !isGeneric || breaks(compareTypes(erased(later).returns, erased(earlier).returns, out));
}

/**
 * Whether a callback without annotations, which fits either overload, now gets parameters that lack something. A
 * parameter that was `any` does not count: giving an event its own overload is how packages add types.
 */
function changesCallback(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  const callbackIn = (type: TypeNode | undefined): Arguments | undefined => {
    const open = type && cursor.context.resolver.unfoldAll(type);
    return open?.kind === "function" && !open.prefix ? argumentsOf(erased(open.signature), cursor) : undefined;
  };
  const isChanged = later.parameters.some(({ type }, index) => {
    const [oldCallback, newCallback] = [callbackIn(type), callbackIn(earlier.parameters[index]?.type)];
    return oldCallback?.fixed.some(({ type: oldType }, position) => {
      const newType = (newCallback?.fixed[position] ?? newCallback?.rest)?.type;
      return newType && !isAssignable(newType, oldType, cursor);
    });
  });
  const untyped = (signature: Signature): Signature =>
    withParameterTypes(signature, (type) => (callbackIn(type) ? globalType("Function") : type));
  return isChanged && mayTakeCalls(untyped(earlier), untyped(later), cursor);
}

/**
 * The compiler infers the result of a callback such as `() => "a"` once, for the first overload that it tries the
 * callback on. If that one expects no such result, the callback returns `string` for the later overloads too.
 */
function widensCallbackResult(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  const [oldArguments, newArguments] = [argumentsOf(later, cursor), argumentsOf(earlier, cursor)];
  const [oldArity, newArity] = [arityOf(oldArguments), arityOf(newArguments)];
  const most = Math.min(oldArity[1], newArity[1]);
  if (Math.max(oldArity[0], newArity[0]) > most) return false;
  const isFunction = (type: TypeNode): boolean =>
    cursor.context.resolver.armsOf(type).some(({ kind }) => kind === "function");
  for (const [index, { type }] of oldArguments.fixed.slice(0, most).entries()) {
    const tried = (newArguments.fixed[index] ?? newArguments.rest)?.type;
    if (!tried) return false;
    const expectsAlike = (): boolean =>
      (isFunction(type) === isFunction(tried) && holdsLiteralResult(tried, cursor)) ||
      isAssignable(type, tried, cursor);
    if (holdsLiteralResult(type, cursor) && !expectsAlike()) return true;
    // The compiler gives up on an overload at the first argument that does not fit.
    if (!overlaps(type, tried, cursor)) return false;
  }
  return false;
}

/**
 * The literals that each required parameter takes, where it takes nothing else. The list ends at a callback whose result
 * the compiler may widen before it looks at the later arguments.
 */
export function literalsOf(signature: Signature, cursor: Cursor): Literals {
  const { fingerprints, resolver } = cursor.context;
  const { fixed } = argumentsOf(erased(signature), cursor);
  const end = fixed.findIndex(({ optional, type }) => optional || holdsLiteralResult(type, cursor));
  return fixed.slice(0, end === -1 ? undefined : end).map(({ type }) => {
    const arms = resolver.armsOf(type);
    return arms.length > 0 && arms.every(isLiteral) ? arms.map((arm) => fingerprints.keyOf(arm)) : undefined;
  });
}

type Literals = (string[] | undefined)[];

/** Whether a literal argument decides between two overloads, as the name of an event does. Neither shadows the other. */
export function areToldApart(first: Literals, second: Literals): boolean {
  return first.some((keys, index) => keys && second[index]?.every((key) => !keys.includes(key)));
}

/** `possibly` means that it depends on the type arguments that consumers choose, or on how they write a callback. */
export type Shadowing = "certainly" | "possibly" | undefined;

/**
 * Whether `earlier`, a new overload, takes calls from `later`, an old one, and gives them other types. `former` are the
 * old overloads that `earlier` stands for and that came before `later` already. The calls that they took are not lost.
 */
export function shadows(earlier: Signature, later: Signature, former: Signature[], cursor: Cursor): Shadowing {
  const [first, second] = [erased(earlier), erased(later)];
  const taking = former.map(erased).filter((one) => mayTakeCalls(widest(one, cursor), widest(second, cursor), cursor));
  if (taking.length > 0)
    return takesMoreCalls(first, second, taking, cursor) && changesResult(earlier, later, cursor)
      ? "certainly"
      : undefined;
  if (changesCallback(first, second, cursor)) return "certainly";
  const isCertain = mayTakeCalls(first, second, cursor);
  const takesCalls = isCertain || mayTakeCalls(widest(first, cursor), widest(second, cursor), cursor);
  if (takesCalls && changesResult(earlier, later, cursor)) return isCertain ? "certainly" : "possibly";
  return former.length === 0 && widensCallbackResult(first, second, cursor) ? "possibly" : undefined;
}

/** Whether a parameter of `earlier` has gained a primitive or a literal that used to go to `later`. */
function takesMoreCalls(earlier: Signature, later: Signature, former: Signature[], cursor: Cursor): boolean {
  return earlier.parameters.some(({ type, optional, rest }, index) => {
    const isNew = (arm: TypeNode): boolean =>
      primitiveOf(arm) !== undefined &&
      former.every(({ parameters }) => parameters[index] && !isAssignable(arm, parameters[index].type, cursor));
    const gained = optional || rest ? [] : cursor.context.resolver.armsOf(type).filter(isNew);
    const onlyGained = withParameterTypes(earlier, (other, at) => (at === index ? unionOf(gained) : other));
    return gained.length > 0 && mayTakeCalls(onlyGained, later, cursor);
  });
}
