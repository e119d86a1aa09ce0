/**
 * The consumers for a generic alias that computes another result: they give it arguments, and expect the old result.
 */
import { Meaning } from "../../model/api.js";
import { objectWith } from "../../model/member-builders.js";
import { keyword, type TypeNode } from "../../model/nodes.js";
import { intersectionOf, isTop, literalType, unionOf } from "../../model/type-queries.js";
import { deadEnd } from "./choices.js";
import type { Draft } from "./draft.js";
import type { Route } from "./routes.js";
import { chooseTypeArguments, typeArgumentsText, writtenArguments } from "./type-arguments.js";

const branded = (type: TypeNode): TypeNode => intersectionOf([type, objectWith({ brand: literalType("Id") })]);

/** The comparison has tried the common kinds of type. Conditional types most often change their answer for these. */
const EDGE_CASES: TypeNode[] = [
  unionOf([literalType("a"), literalType(1), keyword("true")]),
  keyword("boolean"),
  keyword("any"),
  keyword("never"),
  keyword("unknown"),
  branded(keyword("string")),
  branded(literalType(1)),
  unionOf([objectWith({ a: keyword("string") }), objectWith({ b: keyword("number") })]),
];

export function writeForInstantiation(draft: Draft, [first, ...others]: Route): void {
  const { finding, context, text } = draft;
  // With other arguments than those that the comparison found, an error could come from another change on the way.
  const isOwn = !others.some(({ kind }) => kind === "type");
  if (first?.kind !== "export" || !first.symbol || !(isOwn || finding.typeArguments)) deadEnd();
  const symbol = draft.versions.former(first.symbol);
  const parameters = context.declarations.typeParametersOf(symbol);
  if (parameters.length === 0 || context.declarations.kindOf(symbol, Meaning.Type) !== "type") deadEnd();

  const { constraint } = parameters[0]!;
  const edgeCases = isOwn && (!constraint || isTop(constraint)) ? EDGE_CASES : [];
  const given = draft.choose(finding.typeArguments ? [undefined, ...edgeCases] : edgeCases);
  const chosen = chooseTypeArguments(draft, parameters, false, given && new Map([[parameters[0]!.name, given]]));
  const type = draft.use(first, false, symbol) + typeArgumentsText(draft, writtenArguments(draft, parameters, chosen));
  const ends = [type, text.writtenOut(type)];
  const [from, to] = draft.choose([ends, ends.toReversed()]);
  const value = text.declare("value", from!);
  text.prove(`const ${text.variable("expected")}: ${to} = ${value};`);
}
