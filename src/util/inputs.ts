/** Tells the cache of everything that a check reads or looks for. Without the cache, nobody listens. */
import { AsyncLocalStorage } from "node:async_hooks";

/**
 * What is asked about a path: its bytes, whether it is a file or a folder, the names in it, where its links lead, which
 * declaration files git tracks in it, or whether it may declare globals. "unknown" is a look that cannot be repeated.
 */
export type InputKind = "bytes" | "type" | "listing" | "real path" | "tracked" | "globals" | "unknown";

/** `isRemembered` means that later packages may get the answer without asking again. */
export type InputListener = (kind: InputKind, path: string, isRemembered: boolean) => void;

// Calls of the library may overlap. The storage is created on demand, since it slows every promise down.
let listeners: AsyncLocalStorage<InputListener | undefined> | undefined;

/** To be called before the look itself, so that a change in between shows as a change. */
export function noteInput(kind: InputKind, path: string, isRemembered: boolean = false): void {
  listeners?.getStore()?.(kind, path, isRemembered);
}

export function isListening(): boolean {
  return listeners?.getStore() !== undefined;
}

export function withListener<T>(listener: InputListener | undefined, work: () => T): T {
  if (listener) listeners ??= new AsyncLocalStorage();
  return listeners ? listeners.run(listener, work) : work();
}

/** Computes a value for several packages. The function that it returns gives the value, and notes its inputs again. */
export function withInputs<T>(compute: () => T): () => T {
  const [outer, inputs] = [listeners?.getStore(), [] as [InputKind, string][]];
  const listener: InputListener = (kind, path, isRemembered) => {
    inputs.push([kind, path]);
    outer!(kind, path, isRemembered);
  };
  const value = withListener(outer && listener, compute);
  return () => {
    for (const [kind, path] of inputs) noteInput(kind, path);
    return value;
  };
}
