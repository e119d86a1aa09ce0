/** Collects the inputs of the packages that one compiler reads. */
import { getOrCreate } from "../util/collections.js";
import { type InputKind, withListener } from "../util/inputs.js";
import { type Cache, idOf } from "./cache.js";
import { withoutImplied } from "./implied.js";
import type { StoredInput } from "./store.js";

export class Recorder {
  private readonly observed = new Map<string, StoredInput>();
  /** What the compiler may answer from memory, for this package and every later one. */
  private readonly remembered = new Set<StoredInput>();

  async record<T>(cache: Cache, work: () => Promise<T>): Promise<{ result: T; inputs: StoredInput[] }> {
    const inputs = new Set<StoredInput>();
    const listener = (kind: InputKind, path: string, isRemembered: boolean): void => {
      const input = getOrCreate(this.observed, idOf(kind, path), () => cache.observe(kind, path));
      (isRemembered ? this.remembered : inputs).add(input);
    };
    const result = await withListener(listener, work);
    return { result, inputs: withoutImplied([...new Set([...inputs, ...this.remembered])]) };
  }
}
