/** The code that a finding quotes: a declaration, a member, an overload or an enum member. */
import { type ApiSymbol, type ExportBinding, symbolOf } from "../../model/api.js";
import { hasPlace } from "../../model/member-builders.js";
import type { EnumMember, SignatureMember } from "../../model/nodes.js";
import { printParts } from "../../print/declaration-parts.js";
import { labelTarget } from "../../print/render.js";
import { printLiteral, printMember, printSignature } from "../../print/types.js";
import type { ResolvedMember } from "../members/resolved-member.js";
import type { ComparisonContext, Cursor, Excerpt } from "./cursor.js";

export function excerptOfDeclaration(
  symbol: ApiSymbol,
  name: string,
  { declarations, style }: ComparisonContext,
): Excerpt {
  const parts = declarations.partsOf(symbol);
  const prefix = { isExported: false, needsDeclare: false };
  return {
    text: () => (parts.length > 0 ? printParts(name, parts, prefix, style).join("\n") : `namespace ${name}`),
    origin: parts[0]?.origin ?? symbol.namespace?.origin,
  };
}

export function excerptOfBinding(
  binding: ExportBinding | undefined,
  path: string,
  context: ComparisonContext,
): Excerpt | undefined {
  const symbol = binding && symbolOf(binding.target);
  if (symbol) return excerptOfDeclaration(symbol, path.slice(path.lastIndexOf(".") + 1), context);
  return binding && { text: () => labelTarget(binding.target, ({ name }) => name), origin: binding.origin };
}

export function excerptOfMember(
  resolved: ResolvedMember | undefined,
  cursor: Cursor,
  outer: Excerpt | undefined,
): Excerpt | undefined {
  if (!resolved) return undefined;
  const text = (): string => resolved.members.map((member) => printMember(member, cursor.context.style)).join("\n");
  return { text, origin: hasPlace(resolved.origin) ? resolved.origin : outer?.origin };
}

export function excerptOfOverload(
  overload: SignatureMember | undefined,
  cursor: Cursor,
  outer: Excerpt | undefined,
): Excerpt | undefined {
  if (!overload) return undefined;
  const name = cursor.accessPath.step.name;
  const arrow = overload.kind === "constructor" ? undefined : ":";
  return {
    text: () => `${printSignature(name, overload.signature, arrow, cursor.context.style)};`,
    origin: hasPlace(overload.origin) ? overload.origin : outer?.origin,
  };
}

export function excerptOfEnumMember(member: EnumMember | undefined): Excerpt | undefined {
  if (!member) return undefined;
  const { name, value, origin } = member;
  return { text: () => (value === undefined ? name : `${name} = ${printLiteral(value)}`), origin };
}
