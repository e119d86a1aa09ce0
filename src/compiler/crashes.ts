/** Recognises a failure of the compiler process. */
import { ApiGuardError, messageOf, systemCodeOf } from "../errors.js";

const FAILED_READ = /^Error calling callback `(?:\w+Exists|readFile|stat|realpath|getAccessibleEntries)`: (.*)/;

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
  // The client keeps only the message of what we throw while the compiler reads a file, and takes no more requests.
  const unread = FAILED_READ.exec(messageOf(error))?.[1];
  if (unread) return new ApiGuardError("compiler", unread, { cause: error });
  if (!isCompilerCrash(error)) return error;
  const cause = messageOf(error).split("\n")[0];
  const message = `The compiler process failed (${cause}). If it was not killed or out of memory, report this package.`;
  return new ApiGuardError("compiler", message, { cause: error });
}

/** Gives whatever was thrown a code, and a message for the user. */
export function asApiGuardError(thrown: unknown): ApiGuardError {
  const error = asCompilerError(thrown);
  if (error instanceof ApiGuardError) return error;
  // V8 gives a stack overflow no code of its own.
  if (messageOf(error).startsWith("Maximum call stack")) {
    return new ApiGuardError("limit", "The input is nested too deeply to be read. Name some of its inner types.", {
      cause: error,
    });
  }
  return new ApiGuardError(
    "internal",
    `api-guard failed unexpectedly (${messageOf(error)}). Please report this package.`,
    { cause: error },
  );
}
