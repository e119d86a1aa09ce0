/** What the second thread runs. It stops at the first package that is taken, or that it cannot guard. */
import { parentPort, workerData } from "node:worker_threads";
import { runCommand } from "./context.js";
import { CHECK_OPTIONS, selectGuarded } from "./guard.js";
import { readAndGuard } from "./guard-package.js";
import { claim, type WorkerData } from "./second-thread.js";

const { options, writes, dirs, claims } = workerData as WorkerData;

await runCommand(options, CHECK_OPTIONS, async (context) => {
  const command = { ...context, writes, failOn: options.failOn, witnesses: options.witnesses };
  const { packages } = await selectGuarded(command, options);
  command.compiler.sharedFiles.isWorthHolding = true;
  for (let index = dirs.length - 1; index >= 0 && claim(claims, index); index--) {
    const selected = packages.find(({ dir }) => dir === dirs[index])!;
    parentPort!.postMessage([index, await readAndGuard(command, selected.load(), selected.isMember)]);
  }
});
