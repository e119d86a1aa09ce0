/** Decides which arm of the new union stands for which arm of the old one. */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { isLiteral, primitiveOf } from "../../model/type-queries.js";
import { groupBy, mapPair, memoize } from "../../util/collections.js";
import type { ResolvedMember } from "../members/resolved-member.js";
import type { Cursor } from "./cursor.js";
import { keyOfNamed } from "./leaves.js";

export interface Arms {
  paired: [TypeNode, TypeNode][];
  lost: TypeNode[];
  gained: TypeNode[];
}

export function uniqueArms(arms: TypeNode[], { context }: Cursor): TypeNode[] {
  return [...new Map(arms.map((arm) => [context.fingerprints.keyOf(arm), arm])).values()];
}

/** Pairs a lost arm with a gained one when no other arm has their key. An empty key pairs nothing. */
function pairBy({ paired, lost, gained }: Arms, keyOf: (arm: TypeNode) => string): Arms {
  if (lost.length === 0 || gained.length === 0) return { paired, lost, gained };
  const [lostByKey, gainedByKey] = [groupBy(lost, keyOf), groupBy(gained, keyOf)];
  const pairs = [...lostByKey].flatMap(([key, [oldType, other]]): Arms["paired"] => {
    const partners = gainedByKey.get(key);
    return key !== "" && !other && partners?.length === 1 ? [[oldType!, partners[0]!]] : [];
  });
  const [oldPaired, newPaired] = [
    new Set(pairs.map(([oldType]) => oldType)),
    new Set(pairs.map(([, newType]) => newType)),
  ];
  return {
    paired: [...paired, ...pairs],
    lost: lost.filter((arm) => !oldPaired.has(arm)),
    gained: gained.filter((arm) => !newPaired.has(arm)),
  };
}

/** Pairs the arms that are written the same. */
export function cancel(oldTypes: TypeNode[], newTypes: TypeNode[], cursor: Cursor): Arms {
  const [lost, gained] = mapPair([oldTypes, newTypes], (arms) => uniqueArms(arms, cursor));
  return pairBy({ paired: [], lost, gained }, (arm) => cursor.context.fingerprints.keyOf(arm));
}

/** Pairs the rest by the declaration they name, then by discriminants, required members and kind of type. */
export function pairAlike(arms: Arms, cursor: Cursor): Arms {
  const { fingerprints, resolver } = cursor.context;
  const objectTypeOf = memoize((arm: TypeNode) => resolver.objectTypeOf(arm));
  const resolveMembers = (arm: TypeNode): ResolvedMember[] => [...(objectTypeOf(arm)?.membersById.values() ?? [])];
  const headOf = (arm: TypeNode): string => keyOfNamed(arm, cursor) ?? "";
  const tagOf = (arm: TypeNode): string =>
    resolveMembers(arm)
      .filter(({ type, isOptional }) => !isOptional && isLiteral(resolver.unfoldAll(type)))
      .map(({ id, type }) => id + fingerprints.keyOf(resolver.unfoldAll(type)))
      .sort()
      .join();
  const membersOf = (arm: TypeNode): string => {
    const required = resolveMembers(arm).filter(({ isOptional }) => !isOptional);
    return required.length === 0
      ? ""
      : tagOf(arm) +
          required
            .map(({ id }) => id)
            .sort()
            .join();
  };
  const kindOf = (arm: TypeNode): string => {
    const { kind } = resolver.unfoldAll(arm);
    if (kind === "array" || kind === "readonly") return "array";
    if (kind === "function" || kind === "tuple" || kind === "conditional") return kind;
    return isKeyword(arm, "object") || (objectTypeOf(arm) && tagOf(arm) === "") ? "object" : "";
  };
  // A branded string has members like an object, but takes none of an object's values.
  const byShape = [tagOf, membersOf, kindOf].map((keyOf) => (arm: TypeNode): string => {
    const key = keyOf(arm);
    return key !== "" && isBranded(arm, cursor) ? `branded ${key}` : key;
  });
  return [headOf, ...byShape].reduce(pairBy, arms);
}

/** Returns a test for whether two arms require a member with other literals in it, so that no value fits both. */
export function discriminantTest({ context: { resolver } }: Cursor): (first: TypeNode, second: TypeNode) => boolean {
  const literalsOf = memoize((arm: TypeNode) => {
    const members = [...(resolver.objectTypeOf(arm)?.membersById.values() ?? [])];
    return new Map(
      members.map(({ id, type, isOptional }) => [id, isOptional ? undefined : resolver.literalKeys(type)]),
    );
  });
  return (first, second) =>
    [...literalsOf(first)].some(
      ([id, own]) =>
        own &&
        literalsOf(second)
          .get(id)
          ?.every((one) => !own.includes(one)),
    );
}

export function mayBeObject(arm: TypeNode): boolean {
  return primitiveOf(arm) === undefined;
}

export function isBranded(arm: TypeNode, { context }: Cursor): boolean {
  const type = context.resolver.unfoldAll(arm);
  return type.kind === "intersection" && !type.types.every(mayBeObject);
}
