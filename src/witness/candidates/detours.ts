/**
 * Finds detours: the steps through members and signatures that lead to a type at which a route's next step applies.
 * To read `id` of the `Item` in a `Box<Item>`, a consumer may first have to call `box.get()`.
 *
 * The same few types are searched again and again, but each time as a new node, and the caches here and in the resolver
 * go by node. So a type is first replaced by the earliest equal one that was seen, whose results are cached.
 */
import { childrenOf, type TypeNode } from "../../model/nodes.js";
import { unionOf } from "../../model/type-queries.js";
import { getOrCreate, memoizeWeakly } from "../../util/collections.js";
import type { ComparisonContext } from "../../verdict/compare/cursor.js";
import type { AccessStep } from "../../verdict/variance/steps.js";
import type { Draft } from "./draft.js";
import { moveTowards, testsFor } from "./locate.js";
import { contentOf, isNamedMember, membersIn, parametersFor } from "./shapes.js";
import { withBounds } from "./values.js";

const MAX_VISITS = 250;
const MAX_DETOURS = 3;
const MAX_STEPS = 6;

type Detour = [steps: AccessStep[], end: TypeNode];

const knownIn = memoizeWeakly((_context: ComparisonContext) => ({
  firstCopies: new Map<string, TypeNode>(),
  firstSteps: new Map<TypeNode, Detour[]>(),
  detours: new WeakMap<AccessStep, Map<TypeNode, AccessStep[][]>>(),
}));

/** Where the members were declared. It tells apart two object types that have the same text. */
function originsIn(type: TypeNode): string {
  const own = type.kind === "object" ? type.members.map(({ origin }) => `${origin.file}:${origin.position} `) : [];
  return own.join("") + childrenOf(type).map(originsIn).join("");
}

/** The steps that lead one level into a type, each with the type that it arrives at. */
function stepsInto(draft: Draft, outer: TypeNode): Detour[] {
  const openContainers = (type: TypeNode, depth: number): TypeNode[] =>
    draft.resolver.armsOf(type).flatMap((arm) => {
      const content = depth < 2 && contentOf(draft, arm);
      return content ? openContainers(content.type, depth + 1) : arm;
    });
  return openContainers(unionOf([outer]), 0)
    .flatMap((type) => membersIn(draft.resolver, type))
    .filter(({ visibility }) => visibility === "public")
    .flatMap((member): Detour[] => {
      if (isNamedMember(member) || member.form === "index")
        return [[[{ kind: "member", name: member.id, members: member.members }], member.type]];
      return member.overloads.flatMap(({ signature }): Detour[] => {
        const call: AccessStep = { kind: member.form === "call" ? "call" : "construct", name: "", signature };
        const bounded = withBounds(signature);
        const parameters = parametersFor(draft, bounded, bounded.parameters.length).map(
          (parameter, position): Detour => [
            [call, { kind: "parameter", name: parameter.name, position, parameter }],
            parameter.type,
          ],
        );
        return [[[call, { kind: "return", name: "" }], bounded.returns], ...parameters];
      });
    });
}

function search(draft: Draft, type: TypeNode, step: AccessStep): AccessStep[][] {
  const stepsFrom = (one: TypeNode): Detour[] =>
    getOrCreate(knownIn(draft.context).firstSteps, one, () => stepsInto(draft, one));
  const [test] = testsFor(draft, step);
  const found: AccessStep[][] = [];
  const queue = [...stepsFrom(type)];
  for (const [index, [steps, inner]] of queue.entries()) {
    if (index > MAX_VISITS || found.length === MAX_DETOURS) break;
    if (moveTowards(draft, inner, test!)) found.push(steps);
    else if (queue.length < MAX_VISITS && steps.length < MAX_STEPS)
      for (const [more, next] of stepsFrom(inner)) queue.push([[...steps, ...more], next]);
  }
  return found;
}

/** The shortest come first. */
export function detoursTo(draft: Draft, type: TypeNode, step: AccessStep): AccessStep[][] {
  const { firstCopies, detours } = knownIn(draft.context);
  const start = getOrCreate(firstCopies, `${draft.context.fingerprints.keyOf(type)} ${originsIn(type)}`, () => type);
  const byStart = getOrCreate(detours, step, () => new Map<TypeNode, AccessStep[][]>());
  return getOrCreate(byStart, start, () => search(draft, start, step));
}
