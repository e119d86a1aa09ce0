/**
 * Finds where in a type the next step applies.
 *
 * A finding's steps name members, parameters and declarations, and leave out what lies between them. In
 * `Promise<Item[] | undefined>`, the member `id` is reached by opening the promise, taking the array's arm and opening the
 * array. In `Box<Item>` it is reached through whichever member of `Box` holds an `Item`.
 */
import type { Origin, TypeNode } from "../../model/nodes.js";
import { armsOf, namedSymbol } from "../../model/type-queries.js";
import type { AccessStep } from "../../verdict/variance/steps.js";
import type { Draft } from "./draft.js";
import { callableIn, type Content, contentOf, memberAt, membersIn, unwrapType } from "./shapes.js";

export type Test = (type: TypeNode) => boolean;

/** The first move towards the place. */
export type Move = { kind: "here" } | { kind: "arm"; type: TypeNode; others: TypeNode[] } | Content;

const MAX_NESTING = 4;

export function isSameOrigin(a: Origin | undefined, b: Origin | undefined): boolean {
  return a !== undefined && a.file === b?.file && a.position === b.position;
}

/** Whether the type is the declaration, or an alias, subtype or intersection of it. */
function isOrHas(draft: Draft, type: TypeNode, step: AccessStep & { kind: "type" }, depth: number = 0): boolean {
  const { declarations, match } = draft.context;
  const symbol =
    namedSymbol(type) ??
    (type.kind === "reference" && "symbol" in type.reference.target ? type.reference.target.symbol : undefined);
  if (symbol && [symbol, ...declarations.ancestorsOf(symbol)].some((one) => match.areSame(one, step.symbol)))
    return true;
  const unfolded = type.kind === "intersection" ? type.types : (draft.resolver.unfold(type) ?? []);
  if (depth < 2 * MAX_NESTING && [unfolded].flat().some((one) => isOrHas(draft, one, step, depth + 1))) return true;
  return depth === 0 && membersIn(draft.resolver, type).some(({ owner }) => owner && match.areSame(owner, step.symbol));
}

/** The tests for whether a step applies to a type, the most exact first. */
export function testsFor(draft: Draft, step: AccessStep): Test[] {
  switch (step.kind) {
    case "type":
      return [(type) => isOrHas(draft, type, step)];
    case "member":
      return [
        (type) =>
          memberAt(draft, type, step)?.members.some(({ origin }) => isSameOrigin(origin, step.members[0]!.origin)) ??
          false,
        (type) => memberAt(draft, type, step) !== undefined,
      ];
    case "call":
    case "construct":
      return [(type) => callableIn(draft, type, step.kind === "construct") !== undefined];
    case "tuple-element":
      return [(type) => unwrapType(draft.resolver, type).kind === "tuple"];
    default:
      return [() => true];
  }
}

export function moveTowards(draft: Draft, type: TypeNode, test: Test, depth: number = 0): Move | undefined {
  if (type.kind !== "union" && test(type)) return { kind: "here" };
  if (depth > MAX_NESTING) return undefined;
  const resolved = unwrapType(draft.resolver, type);
  if (resolved.kind === "union") {
    const all = draft.resolver.armsOf(resolved);
    const leads = (arm: TypeNode): boolean => moveTowards(draft, arm, test, depth + 1) !== undefined;
    const arm = armsOf(resolved).find((one) => test(one)) ?? all.find(leads) ?? armsOf(resolved).find(leads);
    if (!arm) return undefined;
    const keys = new Set(draft.resolver.armsOf(arm).map((one) => draft.context.fingerprints.keyOf(one)));
    return { kind: "arm", type: arm, others: all.filter((one) => !keys.has(draft.context.fingerprints.keyOf(one))) };
  }
  const content = contentOf(draft, type);
  return content && moveTowards(draft, content.type, test, depth + 1) && content;
}
