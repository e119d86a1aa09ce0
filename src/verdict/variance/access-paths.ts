/** The access path by which a declaration got a direction: the steps that lead to it from an export. */
import type { ApiSymbol } from "../../model/api.js";
import { isInternal } from "../../model/nodes.js";
import { type AccessPath, type AccessStep, accessStepsOf } from "./steps.js";

/**
 * The part of an access path that leads from one declaration to the next. A path is held by its last leg. Paths share
 * their first legs, so keeping all of them is cheap.
 */
export interface AccessLeg {
  /** The declaration at which the leg ends. */
  symbol: ApiSymbol;
  /** The steps inside the declaration before it, or the export. */
  steps: AccessPath | undefined;
  previous: AccessLeg | undefined;
  /** The number of steps in all legs. */
  length: number;
}

export function extend(previous: AccessLeg | undefined, steps: AccessPath | undefined, symbol: ApiSymbol): AccessLeg {
  let length = previous?.length ?? 0;
  for (let rest = steps; rest; rest = rest.previous) length++;
  return { symbol, steps, previous, length };
}

/** Whether the last leg leads through a member or parameter that is tagged `@internal`. */
export function passesInternal({ steps }: AccessLeg): boolean {
  for (let rest = steps; rest; rest = rest.previous) {
    const { step } = rest;
    if (step.kind === "member" && isInternal(step.members[0]!.tags)) return true;
    if (step.kind === "parameter" && isInternal(step.parameter?.tags ?? [])) return true;
  }
  return false;
}

/** All steps from the export. The last one names the declaration. */
export function stepsOfLegs(lastLeg: AccessLeg, labelOf: (symbol: ApiSymbol) => string): AccessStep[] {
  const legs: AccessStep[][] = [];
  for (let leg: AccessLeg | undefined = lastLeg; leg; leg = leg.previous) {
    const { symbol, steps } = leg;
    const isNamed = !steps || steps.step.kind === "export" || steps.step.kind === "namespace-member";
    legs.push([
      ...accessStepsOf(steps),
      ...(isNamed ? [] : [{ kind: "type", name: labelOf(symbol), symbol } as const]),
    ]);
  }
  return legs.reverse().flat();
}
