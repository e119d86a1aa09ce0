/** Unions: arms that are the same cancel, arms that are alike are compared, and the rest were lost or gained. */
import { isKeyword, keyword, type TypeNode } from "../../model/nodes.js";
import { groupBy, memoize } from "../../util/collections.js";
import { brief, fits, fromTo, isDeferred, isUnresolved, rangeFindings, typesCallbacks, visitsIn } from "./leaves.js";
import { compareTypes } from "./types.js";
import { Flow, SUPPLIED } from "../variance/direction.js";
import {
  armsOf,
  globalName,
  hasWildcard,
  isEmptyObject,
  isLiteral,
  isReference,
  isTop,
  primitiveOf,
  unionOf,
} from "../../model/type-queries.js";
import { breaks, flowing, found, isFinding, type Outcome, type Site } from "./cursor.js";
import type { Slot } from "../members/resolved-member.js";

const STRING = keyword("string");

interface Arms {
  paired: [TypeNode, TypeNode][];
  lost: TypeNode[];
  gained: TypeNode[];
}

/** Pairs the arms that are alone on both sides with their key. An empty key pairs nothing. */
function pairBy({ paired, lost, gained }: Arms, keyOf: (arm: TypeNode) => string): Arms {
  if (lost.length === 0 || gained.length === 0) return { paired, lost, gained };
  const [olds, news] = [groupBy(lost, keyOf), groupBy(gained, keyOf)];
  const pairs = [...olds].flatMap(([key, [old, other]]): Arms["paired"] => {
    const partners = news.get(key);
    return key !== "" && !other && partners?.length === 1 ? [[old!, partners[0]!]] : [];
  });
  const [before, after] = [new Set(pairs.map(([old]) => old)), new Set(pairs.map(([, now]) => now))];
  return {
    paired: [...paired, ...pairs],
    lost: lost.filter((arm) => !before.has(arm)),
    gained: gained.filter((arm) => !after.has(arm)),
  };
}

function cancel(old: TypeNode[], now: TypeNode[], { world: { identity } }: Site): Arms {
  const keyOf = (arm: TypeNode): string => identity.keyOf(arm);
  const distinct = (arms: TypeNode[]): TypeNode[] => [...new Map(arms.map((arm) => [keyOf(arm), arm])).values()];
  return pairBy({ paired: [], lost: distinct(old), gained: distinct(now) }, keyOf);
}

function pairAlike(arms: Arms, { world: { identity, shapes } }: Site): Arms {
  const shapeOf = memoize((arm: TypeNode) => shapes.shapeOf(arm));
  const slotsOf = (arm: TypeNode): Slot[] => [...(shapeOf(arm)?.slots.values() ?? [])];
  const headOf = (arm: TypeNode): string => (isReference(arm) ? identity.keyOfTarget(arm.reference.target) : "");
  const tagOf = (arm: TypeNode): string =>
    slotsOf(arm)
      .filter(({ type, isOptional }) => !isOptional && isLiteral(shapes.unfoldAll(type)))
      .map(({ id, type }) => id + identity.keyOf(shapes.unfoldAll(type)))
      .sort()
      .join();
  const membersOf = (arm: TypeNode): string => {
    const required = slotsOf(arm).filter(({ isOptional }) => !isOptional);
    return required.length === 0
      ? ""
      : tagOf(arm) +
          required
            .map(({ id }) => id)
            .sort()
            .join();
  };
  const kindOf = (arm: TypeNode): string => {
    const { kind } = shapes.unfoldAll(arm);
    if (kind === "array" || kind === "readonly") return "array";
    if (kind === "function" || kind === "tuple" || kind === "conditional") return kind;
    return shapeOf(arm) && tagOf(arm) === "" ? "object" : "";
  };
  return [headOf, tagOf, membersOf, kindOf].reduce(pairBy, arms);
}

function openArms(type: TypeNode, { world }: Site): TypeNode[] {
  const arms = world.shapes.armsOf(type);
  return arms.flatMap((arm) => (isKeyword(arm, "boolean") ? [keyword("true"), keyword("false")] : arm));
}

/** As in `"a" | "b" | (string & {})`, which takes any string and offers two. */
function isOpenArm(arm: TypeNode): boolean {
  const isWide = (part: TypeNode): boolean => isKeyword(part, "string") || isKeyword(part, "number");
  const isFiller = (part: TypeNode): boolean => isEmptyObject(part) || globalName(part) === "Record";
  return arm.kind === "intersection" && arm.types.some((part) => isWide(part) || isFiller(part));
}

function mayCatchAll(arm: TypeNode): boolean {
  return isKeyword(arm, "string") || isKeyword(arm, "number") || isOpenArm(arm);
}

function mayBeObject(arm: TypeNode): boolean {
  return primitiveOf(arm) === undefined;
}

/** A member can only be read while every arm has it, which assignability does not ask of an optional one. */
function lacksCommonMember(gained: TypeNode[], olds: TypeNode[], { world: { shapes } }: Site): boolean {
  const shapesOfOld = olds.filter(mayBeObject).map((arm) => shapes.shapeOf(arm));
  const ids = [...(shapesOfOld[0]?.slots.keys() ?? [])];
  const common = ids.filter((id) => shapesOfOld.every((shape) => shape?.slots.has(id)));
  return gained.some((arm) => {
    const shape = shapes.shapeOf(arm);
    return shape?.opaque.length === 0 && !shape.slots.has("[string]") && common.some((id) => !shape.slots.has(id));
  });
}

/** A callback gets no parameter types from a union of functions that disagree on them. */
function losesCallbackTypes(olds: TypeNode[], news: TypeNode[], site: Site): boolean {
  const { identity, shapes } = site.world;
  const countLists = (arms: TypeNode[]): number => {
    const functions = arms.filter((arm) => typesCallbacks(arm, site)).map((arm) => shapes.unfoldAll(arm));
    const lists = functions.flatMap((arm) =>
      arm.kind === "function" && !arm.prefix ? [arm.signature.parameters] : [],
    );
    return new Set(lists.map((list) => list.map(({ type }) => identity.keyOf(type)).join())).size;
  };
  return countLists(olds) === 1 && countLists(news) > 1;
}

function comparePaired({ paired, lost, gained }: Arms, old: TypeNode, now: TypeNode, site: Site): Outcome[] {
  const isOpenEnded = armsOf(old).some(isOpenArm) && fits(STRING, old, site) && fits(STRING, now, site);
  return paired.flatMap(([before, after]) => {
    if (site.world.identity.isSame(before, after)) return [];
    // Beside an arm that takes any string, the other strings are only completions.
    if (isOpenEnded && fits(before, STRING, site)) return compareTypes(before, after, flowing(site, Flow.Keys));
    const outcomes = compareTypes(before, after, site);
    if (lost.length + gained.length === 0 || !breaks(outcomes)) return outcomes;
    // An arm that was split or merged may be covered by the other arms.
    const isCovered =
      (!(site.flow & SUPPLIED) || (gained.some(mayBeObject) && fits(before, now, site))) &&
      (!(site.flow & Flow.Out) || (lost.some(mayBeObject) && fits(after, old, site)));
    if (!isCovered) return outcomes;
    const rule = !(site.flow & Flow.Out) ? "type-widened" : site.flow & SUPPLIED ? "type-changed" : "type-narrowed";
    const detail = fromTo(old, now, site);
    return [found(rule, site, { detail, isBreaking: false }), ...outcomes.filter((one) => !isFinding(one))];
  });
}

function compareUnpaired({ lost, gained }: Arms, old: TypeNode, now: TypeNode, site: Site): Outcome[] {
  const isNarrowed = lost.length > 0 && !fits(unionOf(lost), now, site);
  const isWidened =
    gained.length > 0 && (!fits(unionOf(gained), old, site) || lacksCommonMember(gained, armsOf(old), site));
  const gains = (): string => `gains ${brief(gained, site)}`;
  const detail = (): string =>
    [isWidened ? gains() : [], isNarrowed ? `loses ${brief(lost, site)}` : []].flat().join(" and ");
  if (isNarrowed || isWidened) {
    const isCertain = ![...lost, ...gained].some((arm) => isDeferred(arm, site) || isUnresolved(arm, site));
    return rangeFindings(isNarrowed, isWidened, site, { detail, isCertain });
  }
  // An arm that fits an old one can still bring members of its own, or a completion.
  const offersCompletions = armsOf(old).some(isOpenArm);
  const bringsMore = (arm: TypeNode): boolean =>
    isLiteral(arm) ? offersCompletions : Boolean(site.world.shapes.shapeOf(arm)?.slots.size);
  const isRicher = lost.length === 0 && gained.some(bringsMore);
  return isRicher ? [found("type-widened", site, { detail: gains, isBreaking: false })] : [];
}

export function compareUnions(old: TypeNode, now: TypeNode, site: Site): Outcome[] {
  const { identity, shapes } = site.world;
  const written = cancel(armsOf(old), armsOf(now), site);
  // Arms may have moved between two changed aliases, or be covered by a wider one.
  const changed = written.paired.filter(([arm]) => identity.changedIn(arm).length > 0);
  const aliases = changed.filter((pair) => pair.some((arm) => shapes.unfoldAll(arm).kind === "union"));
  const hasCatchAll = written.paired.some(([arm]) => mayCatchAll(shapes.unfoldAll(arm)));
  if (written.lost.length + written.gained.length === 0 && aliases.length < (hasCatchAll ? 1 : 2)) {
    return changed.flatMap(([before, after]) => compareTypes(before, after, site));
  }

  if ([...written.lost, ...written.gained].some(hasWildcard)) return [];
  const [olds, news] = [openArms(old, site), openArms(now, site)];
  const topOf = (arms: TypeNode[]): TypeNode | undefined =>
    arms.find((arm) => isKeyword(arm, "any")) ?? arms.find(isTop);
  const [oldTop, newTop] = [topOf(olds), topOf(news)];
  if (oldTop ?? newTop) return compareTypes(oldTop ?? old, newTop ?? now, site);
  if (losesCallbackTypes(olds, news, site)) return [found("type-erased", site, { detail: fromTo(old, now, site) })];

  // The checker gets the opened arms, as it would take the new version of an alias for the old one.
  const [before, after] = [unionOf(olds), unionOf(news)];
  const arms = pairAlike(cancel(olds, news, site), site);
  return [
    ...comparePaired(arms, before, after, site),
    ...compareUnpaired(arms, before, after, site),
    ...arms.lost.flatMap((arm) => visitsIn(arm, site)),
  ];
}
