/** Tells which new parameter stands for each old one, where one was inserted, removed or moved. */
import type { Parameter } from "../../model/nodes.js";
import { mapPair } from "../../util/collections.js";
import type { Cursor } from "./cursor.js";

export interface Moves {
  /** For each old parameter, its position in the new list. Undefined if it was removed. */
  positions: (number | undefined)[];
  /** Says what was done to the list. */
  detail: string;
}

function namesOf(parameters: readonly Parameter[]): string {
  return parameters.map(({ name }) => `\`${name}\``).join(", ");
}

/** Returns undefined if all that stay keep their positions. */
export function movesBetween(oldList: Parameter[], newList: Parameter[], { context }: Cursor): Moves | undefined {
  const positions = oldList.map((): number | undefined => undefined);
  /** Pairs the open parameters whose key occurs once in each list. */
  function pairBy(keyOf: (parameter: Parameter, position: number) => unknown): void {
    const oldKeys = oldList.map((one, at) => (positions[at] === undefined ? keyOf(one, at) : undefined));
    const newKeys = newList.map((one, at) => (positions.includes(at) ? undefined : keyOf(one, at)));
    oldKeys.forEach((key, at) => {
      const counts = mapPair([oldKeys, newKeys], (keys) => keys.filter((one) => one === key).length);
      if (key !== undefined && counts.every((count) => count === 1)) positions[at] = newKeys.indexOf(key);
    });
  }
  pairBy(({ name }) => name);
  if (oldList.length !== newList.length) pairBy(({ type }) => context.fingerprints.keyOf(type));
  if (positions.every((position, at) => position === undefined || position === at)) return undefined;

  const inserted = newList.filter((_, at) => !positions.includes(at));
  const removed = oldList.filter((_, at) => positions[at] === undefined);
  const kept = positions.filter((position) => position !== undefined);
  const isReordered = kept.some((position, at) => position < (kept[at - 1] ?? 0));
  const details = [
    inserted.length > 0 && `inserts ${namesOf(inserted)}`,
    removed.length > 0 && `removes ${namesOf(removed)}`,
    isReordered && `has the order ${namesOf(newList)}`,
  ];
  return { positions, detail: `the new list ${details.filter(Boolean).join(" and ")}` };
}
