import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Lets `work` clean up after Ctrl-C, and then dies of the same signal, as the shell expects. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>, beforeExit: () => void): Promise<T> {
  const controller = new AbortController();
  const stop = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.on(name, stop);
  try {
    return await work(controller.signal);
  } finally {
    // A signal that came while the thread was busy is delivered in the next full turn of the event loop.
    await setImmediate();
    await setImmediate();
    for (const name of SIGNALS) process.off(name, stop);
    if (controller.signal.aborted) {
      beforeExit();
      process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
    }
  }
}
