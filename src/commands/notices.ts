/** Puts errors and warnings in the form that results have. */
import { asCompilerError } from "../compiler/crashes.js";
import { ApiGuardError, messageOf } from "../errors.js";
import type { AcceptanceUse } from "../policy/overrule.js";
import type { Notice } from "../results.js";
import { groupBy } from "../util/collections.js";

interface ShowsPaths {
  /** A path as results give it. */
  shown: (file: string) => string;
}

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

export function shownNotice<T extends Notice>(command: ShowsPaths, notice: T): T {
  return notice.file === undefined ? notice : { ...notice, file: command.shown(notice.file) };
}

export function noticeOf(command: ShowsPaths, name: string, { message, file, line }: ApiGuardError): Notice {
  return shownNotice(command, {
    package: name,
    message,
    ...(file !== undefined && { file }),
    ...(line !== undefined && { line }),
  });
}

/** The packages of a workspace share the root's acceptances, and a match in one of them is enough. */
export function unusedAcceptances(results: { acceptances?: AcceptanceUse[] }[]): Notice[] {
  const uses = groupBy(
    results.flatMap(({ acceptances = [] }) => acceptances),
    ({ id }) => id,
  );
  return [...uses.values()].flatMap((group) =>
    group.some(({ isUsed }) => isUsed) ? [] : { ...group[0]!.warning, ...(group.length > 1 && { package: "" }) },
  );
}
