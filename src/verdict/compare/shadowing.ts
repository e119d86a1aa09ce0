/** Whether an overload takes calls that used to match a later one, and whether those calls notice. */
import { isKeyword, keyword, type Signature, type TypeNode } from "../../model/nodes.js";
import { bind, instantiate, substitute } from "../../model/substitute.js";
import { ANY, armsOf, globalType, isLiteral, isTop, primitiveOf, unionOf } from "../../model/type-queries.js";
import { mapPair, memoizeWeakly } from "../../util/collections.js";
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

/** How many object types inside one another are searched for a value that fits two overloads. */
const MAX_OVERLAP_DEPTH = 3;

/**
 * Whether an argument written for the old parameter could also fit the new one. `inDoubt` is the answer for what lies
 * past the limit, unless the checker finds that it fits.
 */
function overlaps(oldType: TypeNode, newType: TypeNode, cursor: Cursor, inDoubt: boolean, depth: number = 0): boolean {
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
    if (!objectType || objectType.nominalClasses.length > 0) return isAssignable(arm, oldType, cursor);
    if (depth >= MAX_OVERLAP_DEPTH) return inDoubt || isAssignable(arm, oldType, cursor);
    // A consumer's object literal cannot have had a member that the old parameter did not declare.
    const required = [...objectType.membersById.values()].filter(
      ({ isOptional, form }) => !isOptional && form !== "index",
    );
    return someArm(oldTypes, cursor, (other) => {
      const known = resolver.objectTypeOf(other)?.membersById;
      if (!known) return !isKeyword(other, "undefined") && isAssignable(arm, other, cursor);
      const isShared = ({ id, type, form }: (typeof required)[number]): boolean =>
        known.has(id) &&
        (form === "call"
          ? isAssignable(arm, other, cursor)
          : overlaps(known.get(id)!.type, type, cursor, inDoubt, depth + 1));
      return required.length > 0 && required.every(isShared);
    });
  });
}

function mayTakeCalls(earlier: Signature, later: Signature, cursor: Cursor, inDoubt: boolean = false): boolean {
  const [oldArguments, newArguments] = [argumentsOf(later, cursor), argumentsOf(earlier, cursor)];
  const [oldArity, newArity] = [arityOf(oldArguments), arityOf(newArguments)];
  const count = Math.max(oldArity[0], newArity[0]);
  if (count > Math.min(oldArity[1], newArity[1]) || (oldArguments.spread ?? newArguments.spread)) return false;
  const at = ({ fixed, rest }: Arguments, index: number): TypeNode => (fixed[index] ?? rest!).type;
  return Array.from({ length: count }).every((_, index) =>
    overlaps(at(oldArguments, index), at(newArguments, index), cursor, inDoubt),
  );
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
  const isChosen = (type: TypeNode): boolean =>
    type.kind === "indexed" ? isChosen(type.object) : type.kind === "variable";
  const widen = (type: TypeNode): TypeNode =>
    type.kind === "keyof" && isChosen(type.type) ? keyword("string") : substitute(type, bounds);
  return withParameterTypes(signature, (type) => unionOf(armsOf(type).map(widen)));
}

function changesResult(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  const out = withDirection(cursor, Direction.Out);
  // Every type passes for `any`, so no comparison of generic results shows that a call has lost one.
  const [gaveAny, givesAny] = mapPair([later, earlier], (signature) =>
    cursor.context.resolver.armsOf(erased(signature).returns).some((arm) => isKeyword(arm, "any")),
  );
  if (gaveAny && !givesAny && later.returns.kind === "indexed") return true;
  if (!breaks(compareSignatures(later, earlier, out, Direction.Out).result())) return false;
  const isGeneric = later.typeParameters.length + earlier.typeParameters.length > 0;
  return !isGeneric || breaks(compareTypes(erased(later).returns, erased(earlier).returns, out));
}

/** Whether a callback without annotations, which fits either overload, now gets parameters that lack something. */
function changesCallback(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  const callbackIn = (type: TypeNode | undefined): Arguments | undefined => {
    const open = type && cursor.context.resolver.unfoldAll(type);
    return open?.kind === "function" && !open.prefix ? argumentsOf(erased(open.signature), cursor) : undefined;
  };
  const isChanged = later.parameters.some(({ type }, index) => {
    const [oldCallback, newCallback] = [callbackIn(type), callbackIn(earlier.parameters[index]?.type)];
    const count = Math.max(oldCallback?.fixed.length ?? 0, newCallback?.fixed.length ?? 0);
    return [...Array(count).keys()].some((position) => {
      const [oldType, newType] = mapPair(
        [oldCallback, newCallback],
        (one) => (one?.fixed[position] ?? one?.rest)?.type,
      );
      if (!oldType || !newType) return false;
      return isKeyword(oldType, "any") ? !isKeyword(newType, "any") : !isAssignable(newType, oldType, cursor);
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
      (isFunction(type) === isFunction(tried) && holdsLiteralResult(tried, cursor) === true) ||
      isAssignable(type, tried, cursor);
    if (holdsLiteralResult(type, cursor) && !expectsAlike()) return true;
    // The compiler gives up on an overload at the first argument that does not fit.
    if (!overlaps(type, tried, cursor, true)) return false;
  }
  return false;
}

/** Whether a value could have the members of both overloads' parameters, as `{ path, url }` does. */
function shareObjects(earlier: Signature, later: Signature, cursor: Cursor): boolean {
  const isObject = (type: TypeNode): boolean => {
    const members = cursor.context.resolver.namedMembers(type);
    // A literal member is likely to tell the two apart.
    return !!members?.length && members.every((one) => !one.isOfClass && !isLiteral(one.type));
  };
  if (!later.parameters.some(({ type }, at) => isObject(type) && isObject(earlier.parameters[at]?.type ?? ANY)))
    return false;
  const open = (signature: Signature): Signature =>
    withParameterTypes(signature, (type) => (isObject(type) ? keyword("object") : type));
  return mayTakeCalls(open(earlier), open(later), cursor);
}

/**
 * `possibly` means that it depends on the type arguments that consumers choose, or on how they write a callback.
 * `rarely` means that it takes an argument which is made to fit both.
 */
export type Shadowing = "certainly" | "possibly" | "rarely" | undefined;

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
  const takesCalls = isCertain || mayTakeCalls(widest(first, cursor), widest(second, cursor), cursor, true);
  if (takesCalls && changesResult(earlier, later, cursor)) return isCertain ? "certainly" : "possibly";
  if (former.length > 0) return undefined;
  if (widensCallbackResult(first, second, cursor)) return "possibly";
  return !takesCalls && shareObjects(first, second, cursor) && changesResult(earlier, later, cursor)
    ? "rarely"
    : undefined;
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
