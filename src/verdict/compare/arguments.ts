/** A signature's parameters as the arguments that a call passes, with tuples in a rest parameter spread out. */
import { isKeyword, type Parameter, type Signature, type TypeNode } from "../../model/nodes.js";
import type { Cursor } from "./cursor.js";

/** What a call can pass, position by position. */
export interface Arguments {
  receiver: TypeNode | undefined;
  fixed: Parameter[];
  /** The type of each further argument. */
  rest: Parameter | undefined;
  /** A rest parameter whose type is no plain array or tuple, such as a type parameter. */
  spread: Parameter | undefined;
}

export function argumentsOf({ parameters }: Signature, { context: { resolver } }: Cursor): Arguments {
  const receiver = parameters[0]?.name === "this" ? parameters[0].type : undefined;
  const result: Arguments = { receiver, fixed: [], rest: undefined, spread: undefined };
  const queue = parameters.slice(receiver ? 1 : 0);
  for (const parameter of queue) {
    const open = parameter.rest ? resolver.unfoldAll(parameter.type) : undefined;
    const list = open?.kind === "readonly" ? open.type : open;
    if (list === undefined) result.fixed.push(parameter);
    else if (list.kind === "array") result.rest = { ...parameter, type: list.element };
    else if (isKeyword(list, "any")) result.rest = { ...parameter, type: list };
    else if (list.kind !== "tuple" || list.elements.slice(0, -1).some(({ rest }) => rest)) result.spread = parameter;
    else queue.push(...list.elements.map((one) => ({ ...parameter, ...one, name: one.name ?? parameter.name })));
  }
  return result;
}

/** The fewest and the most arguments that a call can pass. */
export function arityOf({ fixed, rest, spread }: Arguments): [number, number] {
  return [fixed.filter(({ optional }) => !optional).length, (rest ?? spread) ? Infinity : fixed.length];
}
