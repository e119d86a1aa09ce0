/**
 * Lets a second thread, with a compiler of its own, guard the members of a large workspace from the last one backwards.
 * The main thread goes forwards, and collects all results in order. There is no third, as each doubles the memory.
 */
import os from "node:os";
import type { CheckOptions } from "../options.js";
import type { PackageResult } from "./guard-result.js";

/** One thread and its compiler already keep two cores busy. */
const MIN_CORES = 4;
/** Starting the thread costs as much as several small members. */
const MIN_PACKAGES = 8;

export interface WorkerData {
  options: CheckOptions;
  writes: boolean;
  dirs: string[];
  /** One for each package. The thread that turns it from 0 to 1 guards that package. */
  claims: Int32Array;
}

export function claim(claims: Int32Array, index: number): boolean {
  return Atomics.compareExchange(claims, index, 0, 1) === 0;
}

export interface SecondThread {
  /** Undefined if the main thread is to guard the package. That includes one that failed here, so that it reports the error. */
  resultOf(index: number): Promise<PackageResult | undefined>;
  finish(): Promise<void>;
}

export function paysForSecondThread(packages: number): boolean {
  return packages >= MIN_PACKAGES && os.availableParallelism() >= MIN_CORES;
}

export async function startSecondThread(options: CheckOptions, writes: boolean, dirs: string[]): Promise<SecondThread> {
  const { Worker } = await import("node:worker_threads");
  const claims = new Int32Array(new SharedArrayBuffer(4 * dirs.length));
  const workerData: WorkerData = { options: { ...options, onProgress: undefined }, writes, dirs, claims };
  // This path is right from `dist/commands/`, and from the bundled command in `dist/command/`.
  const worker = new Worker(new URL("../../dist/commands/guard-worker.js", import.meta.url), {
    workerData,
    execArgv: [],
  });
  const results = new Map<number, PackageResult>();
  worker.on("message", ([index, result]: [number, PackageResult]) => results.set(index, result));
  worker.on("error", () => {});
  const ended = new Promise<void>((resolve) => worker.once("exit", () => resolve()));
  return {
    async resultOf(index) {
      if (claim(claims, index)) return undefined;
      // The threads have met, so the other one is at its last package.
      await ended;
      return results.get(index);
    },
    async finish() {
      dirs.forEach((_, index) => claim(claims, index));
      await ended;
    },
  };
}
