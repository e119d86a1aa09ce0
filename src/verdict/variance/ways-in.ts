/** The way in by which a declaration got a direction. */
import type { ApiSymbol } from "../../model/api.js";
import { isInternal } from "../../model/nodes.js";
import { type AccessPath, type AccessStep, accessStepsOf } from "./steps.js";

/** One leg for each declaration on the way, last leg first. Ways share their starts, so keeping all of them is cheap. */
export interface WayIn {
  /** The declaration at which the leg ends. */
  symbol: ApiSymbol;
  /** The steps inside the declaration before it, or the export. */
  steps: AccessPath | undefined;
  previous: WayIn | undefined;
  /** The number of steps in all legs. */
  length: number;
}

export function extend(previous: WayIn | undefined, steps: AccessPath | undefined, symbol: ApiSymbol): WayIn {
  let length = previous?.length ?? 0;
  for (let rest = steps; rest; rest = rest.previous) length++;
  return { symbol, steps, previous, length };
}

/** Whether the last leg leads through a member or parameter that is tagged `@internal`. */
export function passesInternal({ steps }: WayIn): boolean {
  for (let rest = steps; rest; rest = rest.previous) {
    const { step } = rest;
    if (step.kind === "member" && isInternal(step.members[0]!.tags)) return true;
    if (step.kind === "parameter" && isInternal(step.parameter?.tags ?? [])) return true;
  }
  return false;
}

/** All steps from the export. The last one names the declaration. */
export function stepsOfWay(way: WayIn, labelOf: (symbol: ApiSymbol) => string): AccessStep[] {
  const legs: AccessStep[][] = [];
  for (let leg: WayIn | undefined = way; leg; leg = leg.previous) {
    const { symbol, steps } = leg;
    const isNamed = !steps || steps.step.kind === "export" || steps.step.kind === "namespace-member";
    legs.push([
      ...accessStepsOf(steps),
      ...(isNamed ? [] : [{ kind: "type", name: labelOf(symbol), symbol } as const]),
    ]);
  }
  return legs.reverse().flat();
}
