/** Keeps the result of a package, with all that was read or looked for to get it. */
import { getOrCreate } from "../util/collections.js";
import { type InputKind, withListener } from "../util/inputs.js";
import { type Observation, observe } from "./observe.js";
import { cacheFolderIn, readStored, type Stored, type StoredInput, writeStored } from "./store.js";

/** How many results of earlier runs stay, such as those of other flags or of members that were filtered out. */
const MAX_OTHER_RESULTS = 500;

interface Result {
  key: string;
  inputs: StoredInput[];
  result: unknown;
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

  earlierObservation(kind: InputKind, path: string): Observation | undefined {
    this.earlier ??= new Map(this.stored.inputs.map((input) => [idOf(input[0], input[1]), input]));
    const input = this.earlier.get(idOf(kind, path));
    return input && { value: input[2], stamp: input[3] };
  }

  add(result: Result): void {
    this.added.push(result);
  }

  /** A result is dropped if one of its inputs changed while the run went on. */
  save(): void {
    if (this.added.length === 0) return;
    const known = new Map<StoredInput, boolean>();
    const fresh = this.added.filter(({ inputs }) =>
      inputs.every((input) => getOrCreate(known, input, () => isStill(input))),
    );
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

function idOf(kind: InputKind, path: string): string {
  return `${kind} ${path}`;
}

function isStill([kind, path, value, stamp]: StoredInput): boolean {
  return observe(kind, path, { value, stamp }).value === value;
}

/** Drops the inputs that others imply: a file with the same bytes is still a file, and nothing appears in a folder that is absent. */
function withoutImplied(inputs: StoredInput[]): StoredInput[] {
  const pathsWhere = (test: (input: StoredInput) => boolean): Set<string> =>
    new Set(inputs.filter(test).map(([, path]) => path));
  const read = pathsWhere(([kind]) => kind === "bytes");
  const closed = pathsWhere(([kind, , value]) => kind === "type" && value === "absent");
  const isImplied = ([kind, path, value]: StoredInput): boolean =>
    kind === "type" && (read.has(path) || (value === "absent" && closed.has(path.slice(0, path.lastIndexOf("/")))));
  return inputs.filter((input) => !isImplied(input));
}

/** Collects the inputs of the packages that one compiler reads. */
export class Recorder {
  private readonly observed = new Map<string, StoredInput>();
  /** What the compiler may answer from memory, for this package and every later one. */
  private readonly remembered = new Set<StoredInput>();

  async record<T>(cache: Cache, work: () => Promise<T>): Promise<{ result: T; inputs: StoredInput[] }> {
    const inputs = new Set<StoredInput>();
    const listener = (kind: InputKind, path: string, isRemembered: boolean): void => {
      const input = getOrCreate(this.observed, idOf(kind, path), (): StoredInput => {
        const { value, stamp } = observe(kind, path, cache.earlierObservation(kind, path));
        return [kind, path, value, stamp];
      });
      (isRemembered ? this.remembered : inputs).add(input);
    };
    const result = await withListener(listener, work);
    return { result, inputs: withoutImplied([...new Set([...inputs, ...this.remembered])]) };
  }
}
