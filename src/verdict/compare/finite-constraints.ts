/**
 * Two computed types whose type parameter only takes a few literals, so that every argument can be tried.
 *
 *     old: type Body<F extends "text" | "bytes"> = F extends "text" ? string : Uint8Array;
 *     new: type Body<F extends "text" | "bytes"> = F extends "bytes" ? Uint8Array : string;
 *
 * The literals are those of the old constraint, since no old code passes another.
 */
import { isKeyword, keyword, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { substitute, type Substitution } from "../../model/substitute.js";
import { hasWildcard, isLiteral, mentions, unionOf, UNKNOWN } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import type { TypeResolver } from "../members/type-resolver.js";
import type { Cursor } from "./cursor.js";
import { breaks, type Outcome } from "./finding.js";
import { areIdentical } from "./identity.js";
import { pendingComparisonsIn } from "./leaves.js";
import { compareTypes } from "./types.js";

/** How many lists of type arguments the checker may be asked about. */
const MAX_LISTS = 64;

/** The items of an `as const` list, for `(typeof LIST)[number]`. */
function itemsOf(type: TypeNode, resolver: TypeResolver): TypeNode[] | undefined {
  const access = resolver.unfoldAll(type);
  const list = access.kind === "indexed" && isKeyword(access.index, "number") && resolver.unfoldAll(access.object);
  if (!list || list.kind !== "readonly" || list.type.kind !== "tuple") return undefined;
  return list.type.elements.map((one) => (one.optional ? UNKNOWN : one.type));
}

/** Returns undefined unless the constraint is a union of literals, `null` and `undefined`. */
function literalsOf({ constraint = UNKNOWN }: TypeParameter, { context }: Cursor): TypeNode[] | undefined {
  const arms = context.resolver
    .armsOf(constraint)
    .flatMap((arm) => itemsOf(arm, context.resolver) ?? arm)
    .flatMap((arm) => (isKeyword(arm, "boolean") ? [keyword("true"), keyword("false")] : arm));
  const isUnit = (arm: TypeNode): boolean => isLiteral(arm) || isKeyword(arm, "null") || isKeyword(arm, "undefined");
  return arms.length > 0 && arms.every(isUnit) ? arms : undefined;
}

/** Whether the type's result for a union is the union of its results for each arm. */
function distributesOver(name: string, type: TypeNode, { context }: Cursor): boolean {
  const resolved = context.resolver.unfoldAll(type);
  const isBare = (part: TypeNode): boolean => part.kind === "variable" && part.name === name;
  if (resolved.kind === "indexed") return isBare(resolved.index) && !mentions(resolved.object, name);
  return resolved.kind === "conditional" && isBare(resolved.check);
}

/** Where both types distribute, comparing them for each literal covers every union too. */
function compareEachLiteral(
  types: [TypeNode, TypeNode],
  parameter: TypeParameter,
  cursor: Cursor,
): Outcome[] | undefined {
  const { resolver } = cursor.context;
  const literals =
    types.every((type) => distributesOver(parameter.name, type, cursor)) && literalsOf(parameter, cursor);
  if (!literals || (cursor.budget.left -= literals.length) <= 0) return undefined;
  const resultOf = (type: TypeNode): TypeNode => {
    const branch = (type.kind === "conditional" || type.kind === "indexed") && resolver.unfold(type);
    return branch ? resultOf(branch) : type;
  };
  const outcomes = literals.flatMap((literal) => {
    const given = new Map([[parameter.name, literal]]);
    return compareTypes(...mapPair(types, (type) => resultOf(substitute(resolver.unfoldAll(type), given))), cursor);
  });
  return breaks(outcomes) ? undefined : outcomes;
}

/** Every way to give each type parameter a union of its literals. Returns undefined if there are too many. */
function everyListOf(parameters: TypeParameter[], cursor: Cursor): Substitution[] | undefined {
  let lists: Substitution[] = [new Map()];
  for (const parameter of parameters) {
    const literals = literalsOf(parameter, cursor);
    if (!literals || lists.length * (2 ** literals.length - 1) > MAX_LISTS) return undefined;
    const unions = Array.from({ length: 2 ** literals.length - 1 }, (_, index) =>
      unionOf(literals.filter((_, bit) => (index + 1) & (1 << bit))),
    );
    lists = lists.flatMap((list) => unions.map((union) => new Map(list).set(parameter.name, union)));
  }
  return lists;
}

/** `parameters` are all that the types depend on. Returns undefined unless it is proved that no argument breaks. */
export function compareOnEveryArgument(
  oldType: TypeNode,
  newType: TypeNode,
  parameters: TypeParameter[],
  cursor: Cursor,
): Outcome[] | undefined {
  if (parameters.length === 0 || hasWildcard(oldType) || hasWildcard(newType)) return undefined;
  for (const parameter of parameters) {
    const outcomes = compareEachLiteral([oldType, newType], parameter, cursor);
    if (outcomes) return outcomes;
  }
  // `[T] extends ["a" | "b"]` can tell any union from the others, so the checker has to try them all.
  const scoped = { ...cursor, scope: parameters };
  const agreements = everyListOf(parameters, cursor)?.map((list) => areIdentical(oldType, newType, scoped, list));
  return agreements?.every(Boolean) ? pendingComparisonsIn(oldType, cursor) : undefined;
}
