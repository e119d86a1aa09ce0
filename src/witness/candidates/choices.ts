/**
 * Turns one writer that makes choices into a list of consumers.
 *
 * The writer runs again for each list of choices. The first run takes the first option everywhere, and later runs depart
 * from that in more and more places. With a choice between reading and assigning and then one between two values, the
 * runs are [0, 0], [0, 1], [1, 0] and [1, 1].
 *
 * A run that reaches a dead end gives no consumer. The runs that vary its choices stand in for it, so they are tried
 * before those that vary a run which did give one.
 */

/** Bounds the work on one finding. */
const MAX_RUNS = 160;

const DEAD_END = new Error("No consumer can be written with these choices.");

export function deadEnd(): never {
  throw DEAD_END;
}

export type Choose = <T>(options: readonly T[]) => T;

interface Run {
  /** The index of the option to take at each choice. Later choices take the first. */
  picks: number[];
  /** Runs with a lower rank go first. */
  rank: number;
}

/** The one run that takes the first option everywhere. It is undefined if that is a dead end. */
export function plainestResultOf<T>(write: (choose: Choose) => T): T | undefined {
  try {
    return write((options) => (options.length === 0 ? deadEnd() : options[0]!));
  } catch (error) {
    if (error !== DEAD_END) throw error;
    return undefined;
  }
}

export function* resultsOf<T>(write: (choose: Choose) => T): Iterable<T> {
  const queue: Run[] = [{ picks: [], rank: 0 }];
  for (let count = 0; count < MAX_RUNS && queue.length > 0; count++) {
    const { picks, rank } = queue.sort((a, b) => a.rank - b.rank).shift()!;
    const sizes: number[] = [];
    const choose: Choose = (options) =>
      options.length === 0 ? deadEnd() : options[picks[sizes.push(options.length) - 1] ?? 0]!;
    let cost = 1;
    try {
      yield write(choose);
    } catch (error) {
      if (error !== DEAD_END) throw error;
      cost = 0.1;
    }
    for (let index = sizes.length - 1; index >= Math.max(0, picks.length - 1); index--) {
      const next = (picks[index] ?? 0) + 1;
      const before = Array.from({ length: index }, (_, at) => picks[at] ?? 0);
      if (next < sizes[index]!) queue.push({ picks: [...before, next], rank: rank + cost });
    }
  }
}
