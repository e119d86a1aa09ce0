/** Questions about a type's shape in the old version: its arms, members, signatures and content. */
import { isKeyword, keyword, type Parameter, type Signature, type TypeNode } from "../../model/nodes.js";
import { globalName, unionOf } from "../../model/type-queries.js";
import { memoizeWeakly } from "../../util/collections.js";
import { argumentsOf } from "../../verdict/compare/arguments.js";
import { CALL, CONSTRUCT, type ResolvedMember } from "../../verdict/members/resolved-member.js";
import type { TypeResolver } from "../../verdict/members/type-resolver.js";
import { type ContainerKind, standardGeneric } from "../../verdict/standard-generics.js";
import type { AccessStep } from "../../verdict/variance/steps.js";
import type { Draft } from "./draft.js";

export interface Content {
  kind: "array" | ContainerKind;
  type: TypeNode;
}

/** The type behind its aliases, and behind the wrappers that change nothing about how a value is written. */
export function unwrapType(resolver: TypeResolver, type: TypeNode): TypeNode {
  const resolved = resolver.unfoldAll(type);
  if (resolved.kind === "readonly") return unwrapType(resolver, resolved.type);
  const [argument] = resolved.kind === "reference" ? resolved.typeArguments : [];
  if (argument && globalName(resolved) === "NoInfer") return unwrapType(resolver, argument);
  if (argument && globalName(resolved) === "NonNullable")
    return resolver.unfoldAll(unionOf(resolver.armsOf(argument).filter((arm) => !isNullish(arm))));
  return resolved;
}

export function contentOf({ resolver }: Draft, type: TypeNode): Content | undefined {
  const resolved = unwrapType(resolver, type);
  if (resolved.kind === "array") return { kind: "array", type: resolved.element };
  const kind = standardGeneric(resolved).opensAs;
  const content = resolved.kind === "reference" && resolved.typeArguments[kind === "map" ? 1 : 0];
  return kind && content ? { kind, type: content } : undefined;
}

export function isNullish(type: TypeNode): boolean {
  return ["undefined", "null", "void"].some((text) => isKeyword(type, text));
}

/** The arms, with `boolean` and each enum taken apart. */
export function unitsOf(resolver: TypeResolver, type: TypeNode): TypeNode[] {
  return resolver.armsOf(type).flatMap((arm): TypeNode[] => {
    if (isKeyword(arm, "boolean")) return [keyword("true"), keyword("false")];
    const resolved = resolver.unfoldAll(arm);
    const symbol = resolver.symbolNamedBy(resolved);
    const members = symbol && resolved.kind === "reference" ? resolver.declarations.enumMembersOf(symbol) : [];
    if (!symbol || resolved.kind !== "reference" || members.length === 0) return [arm];
    return members.map(({ name }) => ({
      ...resolved,
      reference: { ...resolved.reference, target: { kind: "symbol", symbol, path: [name] } },
    }));
  });
}

const NO_MEMBERS: ReadonlyMap<string, ResolvedMember> = new Map();

function membersById(resolver: TypeResolver, type: TypeNode): ReadonlyMap<string, ResolvedMember> {
  const objectType = resolver.objectTypeOf(unwrapType(resolver, type));
  return objectType ? resolver.withoutAugmentation(objectType).membersById : NO_MEMBERS;
}

export function membersIn(resolver: TypeResolver, type: TypeNode): ResolvedMember[] {
  return [...membersById(resolver, type).values()];
}

export function isNamedMember({ form }: ResolvedMember): boolean {
  return form !== "call" && form !== "construct" && form !== "index";
}

export type MemberStep = AccessStep & { kind: "member" };

const membersOfSteps = memoizeWeakly((resolver: TypeResolver) =>
  memoizeWeakly(({ members }: MemberStep) => resolver.resolveMembers([...members])[0]!),
);

export function memberOfStep({ resolver }: Draft, step: MemberStep): ResolvedMember {
  return membersOfSteps(resolver)(step);
}

export function memberAt(draft: Draft, type: TypeNode, step: MemberStep): ResolvedMember | undefined {
  const members = membersById(draft.resolver, type);
  return members.size === 0 ? undefined : members.get(memberOfStep(draft, step).id);
}

/** The member that holds the type's call or construct signatures. */
export function callableIn({ resolver }: Draft, type: TypeNode, isConstruct: boolean): ResolvedMember | undefined {
  return membersById(resolver, type).get(isConstruct ? CONSTRUCT : CALL);
}

/** The parameters that take the first `count` arguments, and those that a call must pass besides. */
export function parametersFor({ finding }: Draft, signature: Signature, count: number): Parameter[] {
  const { fixed, rest, spread } = argumentsOf(signature, finding.cursor);
  const needed = fixed.findLastIndex(({ optional, type }) => !optional && !isKeyword(type, "void")) + 1;
  const further = rest && { ...rest, rest: false };
  const taken = Array.from({ length: Math.max(count, needed) }, (_, index) => fixed[index] ?? further ?? []).flat();
  return [
    ...taken.map((one) => ({ ...one, rest: false })),
    ...(spread && taken.length === fixed.length ? [spread] : []),
  ];
}
