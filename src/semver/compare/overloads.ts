/** Lists of overloads: each old one must still have a new one that takes its calls first. */
import { isKeyword, type Signature, type SignatureMember, type TypeNode } from "../../model/nodes.js";
import { bind, instantiate } from "../../model/substitute.js";
import { ANY, isLiteral, isTop } from "../../model/type-queries.js";
import { groupBy, mapPair, unique } from "../../util/collections.js";
import { Direction, type Directions } from "../variance/direction.js";
import { type Cursor, withDirection } from "./cursor.js";
import { excerptOfOverload } from "./excerpts.js";
import { breaks, createFinding, type Outcome } from "./finding.js";
import { isAssignable } from "./leaves.js";
import { type Arguments, argumentsOf, compareSignatures } from "./signatures.js";
import { compareTags, underTags } from "./tags.js";
import { compareTypes } from "./types.js";

type Overload = SignatureMember;

/** Each try can cost a round with the checker, and the likeliest come first. */
const MAX_CANDIDATES = 8;

function cursorOf(oldOverload: Overload | undefined, newOverload: Overload | undefined, cursor: Cursor): Cursor {
  return {
    ...underTags(cursor, oldOverload?.tags ?? []),
    old: excerptOfOverload(oldOverload, cursor, cursor.old),
    new: excerptOfOverload(newOverload, cursor, cursor.new),
  };
}

function erased(signature: Signature): Signature {
  const { typeParameters } = signature;
  const bounds = typeParameters.map((one) => ({ ...one, default: one.constraint ?? ANY }));
  return instantiate(signature, bind(bounds, []));
}

/** Whether an argument written for the old parameter could also fit the new one. */
function overlaps(oldType: TypeNode, newType: TypeNode, cursor: Cursor, depth: number = 0): boolean {
  const { resolver } = cursor.context;
  const [oldTypes, newTypes] = [resolver.armsOf(oldType), resolver.armsOf(newType)];
  if (oldTypes.some(isTop) || newTypes.some(isTop) || oldTypes.some((arm) => isAssignable(arm, newType, cursor)))
    return true;
  return newTypes.some((arm) => {
    const objectType = resolver.objectTypeOf(arm);
    if (!objectType || objectType.nominalClasses.length > 0 || depth > 1) return isAssignable(arm, oldType, cursor);
    // A consumer's object literal cannot have had a member that the old parameter did not declare.
    const required = [...objectType.membersById.values()].filter(
      ({ isOptional, form }) => !isOptional && form !== "index",
    );
    return oldTypes.some((other) => {
      const known = resolver.objectTypeOf(other)?.membersById;
      if (!known) return !isKeyword(other, "undefined") && isAssignable(arm, other, cursor);
      const isShared = ({ id, type, form }: (typeof required)[number]): boolean =>
        known.has(id) &&
        (form === "call" ? isAssignable(arm, other, cursor) : overlaps(known.get(id)!.type, type, cursor, depth + 1));
      return required.length > 0 && required.every(isShared);
    });
  });
}

/** The fewest and the most arguments that a call can pass. */
function arityOf({ fixed, rest, spread }: Arguments): [number, number] {
  return [fixed.filter(({ optional }) => !optional).length, (rest ?? spread) ? Infinity : fixed.length];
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

function mayTakeCalls(earlier: Overload, oldOverload: Overload, cursor: Cursor): boolean {
  return shareCalls(
    argumentsOf(erased(oldOverload.signature), cursor),
    argumentsOf(erased(earlier.signature), cursor),
    cursor,
  );
}

function shadows(earlier: Overload, oldOverload: Overload, cursor: Cursor): boolean {
  if (!mayTakeCalls(earlier, oldOverload, cursor)) return false;
  const out = withDirection(cursor, Direction.Out);
  if (!breaks(compareSignatures(oldOverload.signature, earlier.signature, out, Direction.Out).result())) return false;
  const isGeneric = oldOverload.signature.typeParameters.length + earlier.signature.typeParameters.length > 0;
  return (
    !isGeneric || breaks(compareTypes(erased(oldOverload.signature).returns, erased(earlier.signature).returns, out))
  );
}

function keyOf({ signature }: Overload, { context }: Cursor): string {
  return context.fingerprints.keyOf({ kind: "function", prefix: "", signature });
}

/** For each old overload, the index of the new one that stands for it. */
function pairOverloads(oldOverloads: Overload[], newOverloads: Overload[], cursor: Cursor): (number | undefined)[] {
  const keys = newOverloads.map((newOverload) => keyOf(newOverload, cursor));
  const partners = oldOverloads
    .map((oldOverload) => keys.indexOf(keyOf(oldOverload, cursor)))
    .map((index) => (index < 0 ? undefined : index));
  const free = (): number[] => [...newOverloads.keys()].filter((index) => !partners.includes(index));
  const out = withDirection(cursor, Direction.Out);
  const [oldArities, newArities] = mapPair([oldOverloads, newOverloads], (list) =>
    list.map((one) => arityOf(argumentsOf(one.signature, cursor))),
  );
  oldOverloads.forEach((oldOverload, position) => {
    if (partners[position] !== undefined) return;
    const [least, most] = oldArities[position]!;
    const isAlike = (index: number): boolean => newArities[index]!.join() === oldArities[position]!.join();
    const candidates = unique([...free().filter(isAlike), ...free(), ...newOverloads.keys()]).filter(
      (index) => newArities[index]![0] <= least && newArities[index]![1] >= most,
    );
    let accepting: number | undefined;
    const safe = candidates.slice(0, MAX_CANDIDATES).find((index) => {
      const { inputs, result } = compareSignatures(
        oldOverload.signature,
        newOverloads[index]!.signature,
        out,
        Direction.Out,
      );
      if (breaks(inputs)) return false;
      accepting ??= index;
      return !breaks(result());
    });
    partners[position] = safe ?? accepting;
  });
  // When both versions have equally many unpaired overloads, take them as edited and pair them in order.
  const pairEdited = (oldKey: (index: number) => string, newKey: (index: number) => string): void => {
    const left = groupBy(free(), newKey);
    for (const [key, open] of groupBy(
      [...oldOverloads.keys()].filter((index) => partners[index] === undefined),
      oldKey,
    )) {
      if (open.length === left.get(key)?.length)
        open.forEach((position, index) => (partners[position] = left.get(key)![index]));
    }
  };
  pairEdited(
    (index) => oldArities[index]!.join(),
    (index) => newArities[index]!.join(),
  );
  pairEdited(
    () => "",
    () => "",
  );
  return partners;
}

/** The compiler tries the overloads with a parameter of one literal type first, wherever they stand. */
function inOrderOfTrial(overloads: Overload[]): Overload[] {
  const rankOf = ({ signature }: Overload): number =>
    signature.parameters.some(({ type }) => isLiteral(type) || isKeyword(type, "null")) ? 0 : 1;
  return overloads.toSorted((a, b) => rankOf(a) - rankOf(b));
}

export function compareOverloads(
  oldOverloads: Overload[],
  newOverloads: Overload[],
  cursor: Cursor,
  returnDirection: Directions,
): Outcome[] {
  const [oldOrdered, newOrdered] = [inOrderOfTrial(oldOverloads), inOrderOfTrial(newOverloads)];
  const compare = (oldOverload: Overload, newOverload: Overload, inner: Cursor): Outcome[] => {
    const { inputs, result } = compareSignatures(oldOverload.signature, newOverload.signature, inner, returnDirection);
    return [...compareTags(oldOverload.tags, newOverload.tags, inner), ...inputs, ...result()];
  };
  if (oldOrdered.length === 1 && newOrdered.length === 1)
    return compare(oldOrdered[0]!, newOrdered[0]!, underTags(cursor, oldOrdered[0]!.tags));

  const partners = pairOverloads(oldOrdered, newOrdered, cursor);
  const outcomes = oldOrdered.flatMap((oldOverload, position): Outcome[] => {
    const index = partners[position];
    if (index === undefined) return [createFinding("overload-removed", cursorOf(oldOverload, undefined, cursor))];
    const inner = cursorOf(oldOverload, newOrdered[index], cursor);
    const isShadowing = (other: Overload, at: number): boolean => {
      const earlier = oldOrdered.slice(0, position).filter((_, from) => partners[from] === at);
      if (earlier.some((one) => keyOf(one, cursor) === keyOf(other, cursor))) return false;
      return !earlier.some((one) => mayTakeCalls(one, oldOverload, inner)) && shadows(other, oldOverload, inner);
    };
    const shadow = newOrdered.slice(0, index).find(isShadowing);
    const shadowed = shadow ? [createFinding("overload-shadowed", cursorOf(oldOverload, shadow, cursor))] : [];
    return [...shadowed, ...compare(oldOverload, newOrdered[index]!, inner)];
  });
  const additions = newOrdered.filter((_, index) => !partners.includes(index));
  return [
    ...outcomes,
    ...additions.map((newOverload) => createFinding("overload-added", cursorOf(undefined, newOverload, cursor))),
  ];
}
