/** Chooses the type arguments of a generic type or call. */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import { objectWith } from "../../model/member-builders.js";
import { isKeyword, keyword, type ReferenceNode, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { bind, substitute } from "../../model/substitute.js";
import {
  ANY,
  contains,
  intersectionOf,
  isTop,
  mentions,
  referenceTo,
  unionOf,
  whole,
} from "../../model/type-queries.js";
import type { Draft } from "./draft.js";
import { membersIn } from "./shapes.js";
import { typeText } from "./type-text.js";

/** They differ from one another, so that a swap of two type parameters shows. */
const PLAIN = ["string", "number", "boolean"].map(keyword);
/** For a type parameter whose keys are used. */
const KEYED = objectWith({ user: objectWith({ id: keyword("number") }) });

const MAX_LENGTH = 80;

/** Another argument than the usual one: a union or an object where any type will do, and else a subtype of the constraint. */
function variantOf(draft: Draft, usual: TypeNode, isFree: boolean): TypeNode {
  if (isFree) return draft.choose([unionOf([usual, keyword(isKeyword(usual, "number") ? "string" : "number")]), KEYED]);
  const arms = draft.resolver.armsOf(usual);
  if (arms.length > 1) return draft.choose(arms.slice(0, 3));
  if (isKeyword(usual, "string")) return { kind: "literal", value: "text" };
  return draft.resolver.objectTypeOf(usual) ? intersectionOf([usual, objectWith({ extra: PLAIN[0]! })]) : usual;
}

/**
 * An argument for each type parameter. `fixed` wins, then what the comparison saw the break with. `mustShow` asks for
 * types that show in the result, where otherwise the defaults will do.
 */
export function chooseTypeArguments(
  draft: Draft,
  parameters: readonly TypeParameter[],
  mustShow: boolean,
  fixed?: ReadonlyMap<string, TypeNode>,
): Map<string, TypeNode> {
  const chosen = new Map(parameters.map(({ name }) => [name, ANY]));
  parameters.forEach(({ name, constraint, default: fallback }, index) => {
    const hasKeys = parameters.some(
      (other) => other.constraint && contains(other.constraint, (one) => one.kind === "keyof" && mentions(one, name)),
    );
    const free = hasKeys ? KEYED : PLAIN[index % PLAIN.length]!;
    const isFree = !constraint || isTop(constraint);
    const usualBound = isFree ? free : isKeyword(constraint, "object") ? KEYED : constraint;
    const bound =
      mustShow && !hasKeys && draft.variesTypeArguments() ? variantOf(draft, usualBound, isFree) : usualBound;
    const usual =
      fallback && !(mustShow && (isTop(fallback) || isFree || bound !== usualBound)) ? [fallback, bound] : [bound];
    const seen = draft.finding.typeArguments?.get(name);
    // The arguments that the comparison found suit the changed type, but perhaps not the other generics on the route.
    const options = [fixed?.get(name) ?? (seen && !draft.variesTypeArguments() ? seen : []), usual].flat();
    const type = options
      .map((one) => substitute(one, chosen))
      .find((one) => typeText(draft, one, fixed?.has(name) ? undefined : MAX_LENGTH));
    chosen.set(name, type ?? ANY);
    draft.typeArguments.set(name, type ?? ANY);
  });
  return chosen;
}

/** The arguments as they are written, without those at the end that repeat a default. */
export function writtenArguments(
  draft: Draft,
  parameters: readonly TypeParameter[],
  chosen: ReadonlyMap<string, TypeNode>,
): TypeNode[] {
  const keyOf = (type: TypeNode): string => draft.context.fingerprints.keyOf(type);
  const isDefault = ({ name, default: fallback }: TypeParameter): boolean =>
    fallback !== undefined && keyOf(substitute(fallback, chosen)) === keyOf(chosen.get(name)!);
  return parameters
    .slice(0, parameters.findLastIndex((one) => !isDefault(one)) + 1)
    .map(({ name }) => chosen.get(name)!);
}

export function typeArgumentsText(draft: Draft, types: readonly TypeNode[]): string {
  return types.length === 0 ? "" : `<${types.map((type) => typeText(draft, type) ?? "any").join(", ")}>`;
}

/** The declaration as a type, with arguments. */
export function instanceOf(draft: Draft, symbol: ApiSymbol): ReferenceNode {
  const parameters = draft.context.declarations.typeParametersOf(symbol);
  const isOpen = parameters.length > 0 && draft.needsTypeArguments && !draft.finding.typeArguments;
  const chosen = chooseTypeArguments(draft, parameters, isOpen && draft.choose([true, false]));
  const isUnsure = parameters.some(({ constraint }) => constraint) && !draft.needsTypeArguments;
  const written = writtenArguments(draft, parameters, chosen);
  return referenceTo(whole(symbol), Meaning.Type, isUnsure ? draft.choose([written, written.map(() => ANY)]) : written);
}

/** The generic type with a real type for each argument that is `any`, which only `any` is assignable to and from. */
export function withoutAnyArguments(draft: Draft, type: TypeNode): ReferenceNode | undefined {
  if (type.kind !== "reference") return undefined;
  const symbol = draft.resolver.symbolNamedBy(type);
  const parameters = symbol ? draft.context.declarations.typeParametersOf(symbol) : [];
  const given = symbol ? [...bind(parameters, type.typeArguments).values()] : type.typeArguments;
  const last = given.findLastIndex((one) => isKeyword(one, "any"));
  if (last < 0) return undefined;
  const narrowed = (constraint: TypeNode | undefined): TypeNode => {
    const members = constraint ? membersIn(draft.resolver, constraint) : [];
    const open = members.find(({ key, isOptional }) => isOptional && typeof key === "string");
    if (open) return intersectionOf([constraint!, objectWith({ [open.key as string]: KEYED })]);
    return !constraint || isTop(constraint) ? keyword("number") : constraint;
  };
  const typeArguments = given
    .slice(0, Math.max(last + 1, type.typeArguments.length))
    .map((one, index) => (isKeyword(one, "any") ? narrowed(parameters[index]?.constraint) : one));
  return { ...type, typeArguments };
}
