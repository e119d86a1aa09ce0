/** Keeps the result of a package, with all that was read or looked for to get it. */
import { getOrCreate, memoize } from "../../util/collections.js";
import type { InputKind } from "../../util/inputs.js";
import { withListings } from "./implied.js";
import { observe } from "./observe.js";
import { cacheFolderIn, readStored, type Stored, type StoredInput, writeStored } from "./store.js";

/** How many results of earlier runs stay, such as those of other flags or of members that were filtered out. */
const MAX_OTHER_RESULTS = 500;

interface Result {
  key: string;
  inputs: StoredInput[];
  result: unknown;
  heldStill(): boolean;
}

/** The cache of one workspace or single package, for one run. */
export class Cache {
  private readonly folder: string;
  private readonly stored: Stored;
  /** The stored inputs by `idOf`. It is only needed after a miss. */
  private earlier: Map<string, StoredInput> | undefined;
  /** By position in the stored inputs. */
  private readonly isUnchanged: (boolean | undefined)[] = [];
  private readonly added: Result[] = [];

  constructor(root: string) {
    this.folder = cacheFolderIn(root);
    this.stored = readStored(this.folder);
  }

  /** Returns undefined unless every input is as it was. */
  find(key: string): unknown {
    const holds = (position: number): boolean =>
      (this.isUnchanged[position] ??= isStill(this.stored.inputs[position]!));
    const found = this.stored.results.find((one) => one.key === key);
    return found?.inputs.every(holds) ? found.result : undefined;
  }

  /** What the input is now. A file whose stamp is the stored one is not read. */
  observe(kind: InputKind, path: string): StoredInput {
    this.earlier ??= new Map(this.stored.inputs.map((input) => [idOf(input[0], input[1]), input]));
    const input = this.earlier.get(idOf(kind, path));
    const { value, stamp } = observe(kind, path, input && { value: input[2], stamp: input[3] });
    return [kind, path, value, stamp];
  }

  add(result: Result): void {
    this.added.push(result);
  }

  /** A result is dropped if one of its inputs changed while the run went on. */
  save(): void {
    if (this.added.length === 0) return;
    // The folders are listed first, so that the inputs which a listing replaces are seen to hold after it was made.
    const look = memoize((kind: InputKind) => memoize((path: string) => this.observe(kind, path)));
    const listed = this.added.map(({ key, inputs, result }) => ({
      key,
      result,
      inputs: withListings(inputs, (kind, path) => look(kind)(path)),
    }));
    const holds = memoize(isStill);
    const fresh = listed.filter((_, index) => this.added[index]!.heldStill() && this.added[index]!.inputs.every(holds));
    const others = this.stored.results
      .filter(({ key }) => !this.added.some((one) => one.key === key))
      .slice(0, MAX_OTHER_RESULTS)
      .map((one) => ({ ...one, inputs: one.inputs.map((position) => this.stored.inputs[position]!) }));
    const [inputs, byText, byInput] = [[] as StoredInput[], new Map<string, number>(), new Map<StoredInput, number>()];
    const positionOf = (input: StoredInput): number =>
      getOrCreate(byInput, input, () => getOrCreate(byText, input.join("\0"), () => inputs.push(input) - 1));
    const results = [...fresh, ...others].map((one) => ({ ...one, inputs: one.inputs.map(positionOf) }));
    writeStored(this.folder, { inputs, results });
  }
}

export function idOf(kind: InputKind, path: string): string {
  return `${kind} ${path}`;
}

function isStill([kind, path, value, stamp]: StoredInput): boolean {
  return observe(kind, path, { value, stamp }).value === value;
}
