/** Why a command could not be done. */
export type ErrorCode =
  | "usage"
  | "config"
  | "package"
  | "entry"
  | "syntax"
  | "unresolved"
  | "limit"
  | "compiler"
  | "golden"
  | "baseline"
  | "aborted"
  | "internal";

/** The one error that api-guard throws. Its message names the cause and ends with what to do. */
export class ApiGuardError extends Error {
  override readonly name: string = "ApiGuardError";
  readonly code: ErrorCode;
  /** The absolute path of the file that causes it, when there is one. */
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(code: ErrorCode, message: string, where: { file?: string; line?: number; cause?: unknown } = {}) {
    super(message, where.cause === undefined ? undefined : { cause: where.cause });
    this.code = code;
    this.file = where.file;
    this.line = where.line;
  }
}

/** Whether a command can go on with the same compiler after this error. A failed compiler must be restarted first. */
export function isRecoverable(error: unknown): error is ApiGuardError {
  return error instanceof ApiGuardError && error.code !== "compiler";
}

export function messageOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error ? String(error.message) : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function systemCodeOf(error: unknown): unknown {
  return typeof error === "object" && error !== null && "code" in error ? error.code : undefined;
}

/** The first sentence of the message. The advice after it does not fit where the error is only mentioned. */
export function causeOf({ message }: ApiGuardError): string {
  return message.split(/(?<=\.) /)[0]!;
}
