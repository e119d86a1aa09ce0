/** Collects the inputs of the packages that one compiler reads, and notices those that change during the run. */
import { getOrCreate, memoize } from "../../util/collections.js";
import { type InputKind, withListener } from "../../util/inputs.js";
import { type Cache, idOf } from "./cache.js";
import { withoutImplied } from "./implied.js";
import { stateOf } from "./observe.js";
import type { StoredInput } from "./store.js";

interface Watched {
  /** Taken before the input was first observed. */
  state: string;
  input: StoredInput;
  hasChanged: boolean;
}

export interface Recording<T> {
  result: T;
  inputs: StoredInput[];
  /** To be asked at the end of the run. An edit that was undone counts, since the result may have been made from it. */
  heldStill(): boolean;
}

function hasChanged(watched: Watched): boolean {
  const [kind, path] = watched.input;
  return (watched.hasChanged ||= stateOf(kind, path) !== watched.state);
}

export class Recorder {
  private readonly watched = new Map<string, Watched>();
  /** What the compiler may answer from memory, for this package and every later one. */
  private readonly remembered = new Set<Watched>();
  private readonly hasChangedAtEnd = memoize(hasChanged);

  async record<T>(cache: Cache, work: () => Promise<T>): Promise<Recording<T>> {
    const own = new Set<Watched>();
    const listener = (kind: InputKind, path: string, isRemembered: boolean): void => {
      const known = this.watched.get(idOf(kind, path));
      // A file that comes and goes leaves no trace, so every look is compared with the first.
      if (known) hasChanged(known);
      const watched = getOrCreate(this.watched, idOf(kind, path), () => ({
        state: stateOf(kind, path),
        input: cache.observe(kind, path),
        hasChanged: false,
      }));
      (isRemembered ? this.remembered : own).add(watched);
    };
    const result = await withListener(listener, work);
    const all = [...new Set([...own, ...this.remembered])];
    return {
      result,
      inputs: withoutImplied(all.map(({ input }) => input)),
      heldStill: () => !all.some(this.hasChangedAtEnd),
    };
  }
}
