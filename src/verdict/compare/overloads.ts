/** Lists of overloads: each old one must still have a new one that takes its calls first. */
import { isKeyword, type SignatureMember } from "../../model/nodes.js";
import { isLiteral, withUndefined } from "../../model/type-queries.js";
import { groupBy, mapPair, unique } from "../../util/collections.js";
import { Direction, type Directions } from "../variance/direction.js";
import { argumentsOf, arityOf } from "./arguments.js";
import { type Cursor, withDirection } from "./cursor.js";
import { excerptOfOverload } from "./excerpts.js";
import { breaks, createFinding, isBreaking, isFinding, type Outcome } from "./finding.js";
import { shadows } from "./shadowing.js";
import { compareSignatures } from "./signatures.js";
import { compareTags, underTags } from "./tags.js";

type Overload = SignatureMember;

/** How many new overloads are tried for an old one, the likeliest first. Each try can cost a round with the checker. */
const MAX_CANDIDATES = 8;

function cursorOf(oldOverload: Overload | undefined, newOverload: Overload | undefined, cursor: Cursor): Cursor {
  return {
    ...underTags(cursor, oldOverload?.tags ?? []),
    old: excerptOfOverload(oldOverload, cursor, cursor.old),
    new: excerptOfOverload(newOverload, cursor, cursor.new),
  };
}

/** Equal for overloads that differ at most in the names of their parameters. A predicate refers to those names. */
function keyOf({ signature }: Overload, { context }: Cursor): string {
  const parameters = signature.parameters.map((one) =>
    one.name === "this" || signature.returns.kind === "predicate" ? one : { ...one, name: "_" },
  );
  return context.fingerprints.keyOf({ kind: "function", prefix: "", signature: { ...signature, parameters } });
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

/** No call reaches an overload that repeats an earlier one, as an inherited one may. */
function withoutRepeats(overloads: Overload[], cursor: Cursor): Overload[] {
  if (overloads.length === 1) return overloads;
  return Array.from(groupBy(overloads, (one) => keyOf(one, cursor)).values(), ([first]) => first!);
}

/**
 * Writes `f(a, b?)` as `f(a)` and `f(a, b | undefined)`, where the new version takes its calls in several overloads and
 * none takes them all.
 */
function splitLike(overload: Overload, newOverloads: Overload[], cursor: Cursor): Overload[] {
  const { parameters } = overload.signature;
  const optionals = parameters.filter(({ optional }) => optional).length;
  if (optionals === 0 || newOverloads.length === 1 || parameters.some(({ rest }) => rest)) return [overload];
  const [least, most] = arityOf(argumentsOf(overload.signature, cursor));
  const arities = newOverloads.map(({ signature }) => arityOf(argumentsOf(signature, cursor)));
  // Split the old overload's argument counts into ranges, each of which one new overload takes in full.
  const ranges: [number, number][] = [];
  for (let from = least; from <= most; from = ranges.at(-1)![1] + 1) {
    const to = Math.max(...arities.filter(([fewest]) => fewest <= from).map(([, limit]) => limit));
    if (to < from) return [overload];
    ranges.push([from, Math.min(to, most)]);
  }
  if (ranges.length === 1) return [overload];
  const receivers = parameters.length - most;
  return ranges.map(([from, to]) => {
    const taken = parameters
      .slice(0, receivers + to)
      .map((one, index) =>
        one.optional && index < receivers + from ? { ...one, optional: false, type: withUndefined(one.type) } : one,
      );
    return { ...overload, signature: { ...overload.signature, parameters: taken } };
  });
}

export function compareOverloads(
  oldOverloads: Overload[],
  newOverloads: Overload[],
  cursor: Cursor,
  returnDirection: Directions,
): Outcome[] {
  const [oldDeclared, newDeclared] = mapPair([oldOverloads, newOverloads], (list) => withoutRepeats(list, cursor));
  const [oldReachable, newOrdered] = mapPair([oldDeclared, newDeclared], inOrderOfTrial);
  const oldOrdered = oldReachable.flatMap((overload) => splitLike(overload, newOrdered, cursor));
  const compare = (oldOverload: Overload, newOverload: Overload, inner: Cursor): Outcome[] => {
    const { inputs, result } = compareSignatures(oldOverload.signature, newOverload.signature, inner, returnDirection);
    const results = result();
    // A wider parameter that changes what calls infer is one edit, and gets one finding.
    const isExplained = (input: Outcome): boolean =>
      isFinding(input) &&
      !isBreaking(input) &&
      results.some(
        (one) => isFinding(one) && one.rule === "inference-changed" && input.cursor.path.startsWith(one.cursor.path),
      );
    const others = inputs.filter((input) => !isExplained(input));
    return [...compareTags(oldOverload.tags, newOverload.tags, inner), ...others, ...results];
  };
  if (oldOrdered.length === 1 && newOrdered.length === 1)
    return compare(oldOrdered[0]!, newOrdered[0]!, underTags(cursor, oldOrdered[0]!.tags));

  const partners = pairOverloads(oldOrdered, newOrdered, cursor);
  const oldKeys = new Map(oldOrdered.map((one) => [one, keyOf(one, cursor)]));
  const newKeys = newOrdered.map((one) => keyOf(one, cursor));
  const outcomes = oldOrdered.flatMap((oldOverload, position): Outcome[] => {
    const index = partners[position];
    if (index === undefined) return [createFinding("overload-removed", cursorOf(oldOverload, undefined, cursor))];
    const inner = cursorOf(oldOverload, newOrdered[index], cursor);
    const shadowed = newOrdered.slice(0, index).flatMap((other, at) => {
      const former = oldOrdered.slice(0, position).filter((_, from) => partners[from] === at);
      if (former.some((one) => oldKeys.get(one) === newKeys[at])) return [];
      const how = shadows(
        other.signature,
        oldOverload.signature,
        former.map((one) => one.signature),
        inner,
      );
      return how
        ? [
            createFinding("overload-shadowed", cursorOf(oldOverload, other, cursor), {
              isCertain: how !== "possibly",
              exception: how === "rarely" ? "unusual-argument" : undefined,
              shadowing: other.signature,
            }),
          ]
        : [];
    });
    const shadow =
      shadowed.find((one) => one.isCertain && !one.exception) ?? shadowed.find((one) => !one.exception) ?? shadowed[0];
    return [...(shadow ? [shadow] : []), ...compare(oldOverload, newOrdered[index]!, inner)];
  });
  const additions = newOrdered.filter((_, index) => !partners.includes(index));
  const isShadowed = outcomes.some((one) => isFinding(one) && one.rule === "overload-shadowed");
  const positions = oldDeclared.flatMap((one) => {
    const partner = newOrdered[partners[oldOrdered.indexOf(one)] ?? -1];
    return partner && oldKeys.get(one) === keyOf(partner, cursor) ? newDeclared.indexOf(partner) : [];
  });
  const isReordered = !isShadowed && positions.some((position, at) => position < (positions[at - 1] ?? 0));
  return [
    ...outcomes,
    ...(isReordered ? [createFinding("overloads-reordered", cursor)] : []),
    ...additions.map((one) =>
      createFinding("overload-added", cursorOf(undefined, one, cursor), {
        exception: one === newDeclared.at(-1) ? "last" : undefined,
      }),
    ),
  ];
}
