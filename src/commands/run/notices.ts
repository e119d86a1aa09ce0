/** Puts errors and warnings in the form that results have. */
import type { ApiGuardError } from "../../errors.js";
import type { AcceptanceUse } from "../../policy/overrule.js";
import type { Notice } from "../../results.js";
import { groupBy } from "../../util/collections.js";

interface ShowsPaths {
  /** A path as results give it. */
  shown: (file: string) => string;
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
