/** Finds the types that consumers meet in a signature and cannot import. */
import type { ApiSymbol, Meanings } from "../model/api.js";
import { groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";
import type { RawViolation, PolicyContext } from "./context.js";
import { namedBy, userOf, usesOf } from "./uses.js";

/** One violation for each type, at its first use. */
export function unexportedTypes(context: PolicyContext): RawViolation[] {
  const isType = (symbol: ApiSymbol, meaning: Meanings): boolean =>
    context.partsOf(symbol, meaning).some(({ declaration: { kind } }) => kind !== "variable" && kind !== "function");
  const uses = usesOf(context, {
    admits: () => true,
    starts: () => true,
    // A constant behind `typeof` is no type to export, but consumers do meet the types in it.
    enters: (symbol, meaning) => !context.isExported(symbol) && !isType(symbol, meaning),
  }).filter(({ reference }) => {
    const symbol = namedBy(reference);
    return symbol && !context.isExported(symbol) && isType(symbol, reference.meaning);
  });
  return Array.from(
    groupBy(uses, ({ reference }) => namedBy(reference)!),
    ([symbol, group]) => {
      const path = context.pathOf(symbol);
      const others = unique(group.map(({ taggable }) => taggable.path)).length - 1;
      const more = others === 0 ? "" : ` It is used in ${plural(others, "more place")}.`;
      const message = `${userOf(group[0]!)} uses the type ${path}, which no entry exports.${more}`;
      return { rule: "unexported-type", path, message, origin: group[0]!.taggable.origin };
    },
  );
}
