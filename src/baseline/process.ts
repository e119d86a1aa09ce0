/** Runs git and npm. Arguments never pass through a shell. */
import { spawn } from "node:child_process";
import { ApiGuardError, messageOf } from "../errors.js";
import { killAfterExit } from "../util/watchdog.js";

export interface RunOptions {
  cwd: string;
  signal: AbortSignal | undefined;
  env?: NodeJS.ProcessEnv;
  input?: string;
}

export interface Finished {
  ok: boolean;
  stdout: Buffer;
  stderr: string;
}

/** Settles only once the process has ended, so that nothing writes to a folder that is being removed. */
export async function run(tool: string, [file, ...args]: string[], options: RunOptions): Promise<Finished> {
  const { cwd, env, signal, input } = options;
  signal?.throwIfAborted();
  const child = spawn(file!, args, { cwd, env, signal, killSignal: "SIGKILL", windowsHide: true });
  killAfterExit(child);
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  let failure: unknown;
  child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
  child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
  // A process that ends before it has read its input says why through its exit code.
  child.stdin.on("error", () => {}).end(input);
  child.on("error", (error) => {
    failure = error;
    // A process that it started in turn could hold the pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
  });
  const status = await new Promise((resolve) => child.on("close", resolve));
  signal?.throwIfAborted();
  if (failure === undefined)
    return { ok: status === 0, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() };
  const message = `${tool} did not start (${messageOf(failure)}). Install it, and put it on the PATH.`;
  throw new ApiGuardError("baseline", message, { cause: failure });
}

/** The first line of what a tool said, to stand in parentheses. */
export function gist(output: string): string {
  const line = output.split(/\r?\n/).find((one) => one.trim() !== "") ?? "no message";
  return line.replace(/^(?:fatal|error): /, "").replace(/[.\s]+$/, "");
}
