/** Recognises a failure of the compiler process. */
import { ApiGuardError, messageOf, systemCodeOf } from "../errors.js";

/** Whether one request failed inside the compiler, which still runs. */
export function isPanic(error: unknown): boolean {
  return messageOf(error).startsWith("panic");
}

function isCompilerCrash(error: unknown): boolean {
  if (error instanceof ApiGuardError) return false;
  const code = systemCodeOf(error);
  return code === "EPIPE" || code === "ECONNRESET" || /child process|^panic|SyncRpcChannel/i.test(messageOf(error));
}

export function asCompilerError(error: unknown): unknown {
  if (!isCompilerCrash(error)) return error;
  const cause = messageOf(error).split("\n")[0];
  const message = `The compiler process failed (${cause}). If it was not killed or out of memory, report this package.`;
  return new ApiGuardError("compiler", message, { cause: error });
}
