/**
 * Cleans up after this process has died. A signal handler cannot do that: it would not run while the thread is busy or
 * waits for the compiler, and until then it would keep the signal from ending the process. So signals are left alone.
 * A watchdog is another process, which holds a pipe from this one and acts when that pipe closes.
 */
import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";

/** Ends a watchdog before it acts. */
export type Dismiss = () => void;

function startWatchdog(file: string, args: string[], options: SpawnOptions): Dismiss {
  // Detached, it does not get the Ctrl-C of the terminal.
  const watchdog = spawn(file, args, { detached: true, windowsHide: true, ...options });
  // A system that cannot start it runs without it.
  watchdog.on("error", () => {}).unref();
  return () => void watchdog.kill("SIGKILL");
}

/** Kills the child once this process has died. Windows does that by itself. */
export function killAfterExit(child: ChildProcess): Dismiss {
  if (child.pid === undefined || process.platform === "win32") return () => {};
  const args = ["-c", 'read _; kill -KILL "$1"', "api-guard-watchdog", String(child.pid)];
  const dismiss = startWatchdog("/bin/sh", args, { stdio: ["pipe", "ignore", "ignore"] });
  // Once the child has exited, its process id may be given to another process.
  child.once("exit", dismiss);
  return dismiss;
}

/** The pause lets a tool that writes to the folder be killed first. */
const REMOVE_FOLDER = `process.stdin.resume().on("close", () =>
  setTimeout(() => fs.rm(process.argv[1], { recursive: true, force: true, maxRetries: 3 }, () => {}), 100))`;

/** Removes the folder once this process has died. Whoever waits for our stderr to close also waits for that. */
export function removeAfterExit(dir: string): Dismiss {
  return startWatchdog(process.execPath, ["-e", REMOVE_FOLDER, dir], {
    stdio: ["pipe", "ignore", "inherit"],
    // In an editor, the executable may be Electron.
    env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
  });
}
