/** Lists of overloads: each old one must still have a new one that takes its calls first. */
import { printSignature } from "../../print/types.js";
import { isKeyword, type Signature, type SignatureMember, type TypeNode } from "../../model/nodes.js";
import { groupBy, unique } from "../../util/collections.js";
import { fits } from "./leaves.js";
import { type Arguments, argumentsOf, compareSignatures } from "./signatures.js";
import { compareTags, underTags } from "./tags.js";
import { compareTypes } from "./types.js";
import { Flow, type Flows } from "../variance/direction.js";
import { ANY, isLiteral, isTop } from "../../model/type-queries.js";
import { breaks, flowing, found, type Outcome, type Quote, type Site } from "./cursor.js";
import { hasPlace } from "../members/resolved-member.js";
import { bind, instantiate } from "../../model/substitute.js";

type Overload = SignatureMember;

/** Each try can cost a round with the checker, and the likeliest come first. */
const MAX_CANDIDATES = 8;

function quoteOf(overload: Overload | undefined, site: Site, outer: Quote | undefined): Quote | undefined {
  if (!overload) return undefined;
  const name = site.trail.step.name;
  const arrow = overload.kind === "constructor" ? undefined : ":";
  return {
    text: () => `${printSignature(name, overload.signature, arrow, site.world.style)};`,
    origin: hasPlace(overload.origin) ? overload.origin : outer?.origin,
  };
}

function siteOf(old: Overload | undefined, now: Overload | undefined, site: Site): Site {
  return { ...underTags(site, old?.tags ?? []), old: quoteOf(old, site, site.old), now: quoteOf(now, site, site.now) };
}

function erased(signature: Signature): Signature {
  const { typeParameters } = signature;
  const bounds = typeParameters.map((one) => ({ ...one, default: one.constraint ?? ANY }));
  return instantiate(signature, bind(bounds, []));
}

/** Whether an argument written for the old parameter could also fit the new one. */
function overlaps(old: TypeNode, now: TypeNode, site: Site, depth: number = 0): boolean {
  const { shapes } = site.world;
  const [olds, news] = [shapes.armsOf(old), shapes.armsOf(now)];
  if (olds.some(isTop) || news.some(isTop) || olds.some((arm) => fits(arm, now, site))) return true;
  return news.some((arm) => {
    const shape = shapes.shapeOf(arm);
    if (!shape || shape.brands.length > 0 || depth > 1) return fits(arm, old, site);
    // A literal could not have had a member that the old parameter did not know.
    const required = [...shape.slots.values()].filter(({ isOptional, form }) => !isOptional && form !== "index");
    return olds.some((other) => {
      const known = shapes.shapeOf(other)?.slots;
      if (!known) return !isKeyword(other, "undefined") && fits(arm, other, site);
      const isShared = ({ id, type, form }: (typeof required)[number]): boolean =>
        known.has(id) &&
        (form === "call" ? fits(arm, other, site) : overlaps(known.get(id)!.type, type, site, depth + 1));
      return required.length > 0 && required.every(isShared);
    });
  });
}

/** The fewest and the most arguments that a call can pass. */
function arityOf({ fixed, rest, spread }: Arguments): [number, number] {
  return [fixed.filter(({ optional }) => !optional).length, (rest ?? spread) ? Infinity : fixed.length];
}

function shareCalls(old: Arguments, now: Arguments, site: Site): boolean {
  const [before, after] = [arityOf(old), arityOf(now)];
  const count = Math.max(before[0], after[0]);
  if (count > Math.min(before[1], after[1]) || (old.spread ?? now.spread)) return false;
  const at = ({ fixed, rest }: Arguments, index: number): TypeNode => (fixed[index] ?? rest!).type;
  return Array.from({ length: count }).every((_, index) => overlaps(at(old, index), at(now, index), site));
}

function mayTakeCalls(earlier: Overload, old: Overload, site: Site): boolean {
  return shareCalls(argumentsOf(erased(old.signature), site), argumentsOf(erased(earlier.signature), site), site);
}

function shadows(earlier: Overload, old: Overload, site: Site): boolean {
  if (!mayTakeCalls(earlier, old, site)) return false;
  const out = flowing(site, Flow.Out);
  if (!breaks(compareSignatures(old.signature, earlier.signature, out, Flow.Out).result())) return false;
  const isGeneric = old.signature.typeParameters.length + earlier.signature.typeParameters.length > 0;
  return !isGeneric || breaks(compareTypes(erased(old.signature).returns, erased(earlier.signature).returns, out));
}

function keyOf({ signature }: Overload, { world }: Site): string {
  return world.identity.keyOf({ kind: "function", prefix: "", signature });
}

/** For each old overload, the index of the new one that stands for it. */
function pairOverloads(olds: Overload[], news: Overload[], site: Site): (number | undefined)[] {
  const keys = news.map((now) => keyOf(now, site));
  const partners = olds.map((old) => keys.indexOf(keyOf(old, site))).map((index) => (index < 0 ? undefined : index));
  const free = (): number[] => [...news.keys()].filter((index) => !partners.includes(index));
  const out = flowing(site, Flow.Out);
  const [arities, newArities] = [olds, news].map((list) =>
    list.map((one) => arityOf(argumentsOf(one.signature, site))),
  );
  olds.forEach((old, position) => {
    if (partners[position] !== undefined) return;
    const [least, most] = arities![position]!;
    const isAlike = (index: number): boolean => newArities![index]!.join() === arities![position]!.join();
    const candidates = unique([...free().filter(isAlike), ...free(), ...news.keys()]).filter(
      (index) => newArities![index]![0] <= least && newArities![index]![1] >= most,
    );
    let accepting: number | undefined;
    const safe = candidates.slice(0, MAX_CANDIDATES).find((index) => {
      const { inputs, result } = compareSignatures(old.signature, news[index]!.signature, out, Flow.Out);
      if (breaks(inputs)) return false;
      accepting ??= index;
      return !breaks(result());
    });
    partners[position] = safe ?? accepting;
  });
  // As many left on each side were edited, and comparing them says how.
  const pairEdited = (oldKey: (index: number) => string, newKey: (index: number) => string): void => {
    const left = groupBy(free(), newKey);
    for (const [key, open] of groupBy(
      [...olds.keys()].filter((index) => partners[index] === undefined),
      oldKey,
    )) {
      if (open.length === left.get(key)?.length)
        open.forEach((position, index) => (partners[position] = left.get(key)![index]));
    }
  };
  pairEdited(
    (index) => arities![index]!.join(),
    (index) => newArities![index]!.join(),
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

export function compareOverloads(before: Overload[], after: Overload[], site: Site, returnFlow: Flows): Outcome[] {
  const [olds, news] = [inOrderOfTrial(before), inOrderOfTrial(after)];
  const compare = (old: Overload, now: Overload, inner: Site): Outcome[] => {
    const { inputs, result } = compareSignatures(old.signature, now.signature, inner, returnFlow);
    return [...compareTags(old.tags, now.tags, inner), ...inputs, ...result()];
  };
  if (olds.length === 1 && news.length === 1) return compare(olds[0]!, news[0]!, underTags(site, olds[0]!.tags));

  const partners = pairOverloads(olds, news, site);
  const outcomes = olds.flatMap((old, position): Outcome[] => {
    const index = partners[position];
    if (index === undefined) return [found("overload-removed", siteOf(old, undefined, site))];
    const inner = siteOf(old, news[index], site);
    const isShadowing = (other: Overload, at: number): boolean => {
      const earlier = olds.slice(0, position).filter((_, from) => partners[from] === at);
      if (earlier.some((one) => keyOf(one, site) === keyOf(other, site))) return false;
      return !earlier.some((one) => mayTakeCalls(one, old, inner)) && shadows(other, old, inner);
    };
    const shadow = news.slice(0, index).find(isShadowing);
    const shadowed = shadow ? [found("overload-shadowed", siteOf(old, shadow, site))] : [];
    return [...shadowed, ...compare(old, news[index]!, inner)];
  });
  const additions = news.filter((_, index) => !partners.includes(index));
  return [...outcomes, ...additions.map((now) => found("overload-added", siteOf(undefined, now, site)))];
}
