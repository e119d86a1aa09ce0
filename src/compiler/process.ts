/** Starts and stops the compiler process. */
import type { ChildProcess } from "node:child_process";
import type { FileSystemCallbacks } from "typescript/fs";
import { API } from "typescript/sync";
import { ApiGuardError, messageOf } from "../errors.js";
import { resolvePath } from "../util/files.js";
import { killAfterExit } from "../util/watchdog.js";

export interface CompilerProcess {
  api: API;
  /** Holds the binary and its libs. */
  dir: string;
  stop(): void;
}

/** The client passes on our own environment, so the variables are set in it while the process starts. */
function connect(cwd: string, fs: FileSystemCallbacks, isForBundle: boolean): API {
  const { GOTRACEBACK, GOGC } = process.env;
  // The compiler shares our stderr, and a crash would fill it with goroutine stacks.
  if (!process.env.API_GUARD_DEBUG) process.env.GOTRACEBACK = "none";
  // Fewer garbage collections save a twentieth of the time. A check, which shares CI with other jobs, keeps its memory low.
  if (isForBundle) process.env.GOGC ??= "400";
  try {
    return new API({ cwd, fs });
  } catch (error) {
    const message = `The compiler did not start (${messageOf(error)}). Reinstall with optional dependencies.`;
    throw new ApiGuardError("compiler", message, { cause: error });
  } finally {
    for (const [name, value] of Object.entries({ GOTRACEBACK, GOGC })) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

export function startCompiler(cwd: string, fs: FileSystemCallbacks, isForBundle: boolean = false): CompilerProcess {
  const api = connect(cwd, fs, isForBundle);
  // The client does not expose its process. The version is pinned, and a test holds this.
  const { channel } = (api as unknown as { client: { channel: { child: ChildProcess; close(): void } } }).client;
  const { child } = channel;
  // A busy compiler finishes its request before it heeds SIGINT, SIGTERM or a closed pipe.
  const dismissWatchdog = killAfterExit(child);
  return {
    api,
    dir: resolvePath(child.spawnfile, ".."),
    stop() {
      // `api.close` would send requests, which cost time, and which the compiler may never answer after a panic.
      child.kill("SIGKILL");
      dismissWatchdog();
      channel.close();
    },
  };
}
