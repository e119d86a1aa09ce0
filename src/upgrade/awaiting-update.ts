/** Keeps an upgrade of api-guard from failing on a package that the release before it passed over. */
import { ApiGuardError } from "../errors.js";
import { readGoldens } from "../project/golden/store.js";
import type { Selected } from "../project/package/select.js";

function formatsOf(selected: Selected): number[] {
  try {
    return readGoldens(selected.load().settings.goldenDir).map(({ format }) => format);
  } catch (error) {
    // The error is reported when this package is guarded.
    if (error instanceof ApiGuardError) return [];
    throw error;
  }
}

/**
 * The release that wrote format 1 guarded no indirect member. These are the ones without goldens, while another
 * package's goldens of format 1 show that `update` has not run yet.
 */
export function awaitingUpdate(packages: Selected[]): Selected[] {
  const waiting = packages.filter((one) => one.isIndirect && formatsOf(one).length === 0);
  return waiting.length > 0 && packages.some((one) => formatsOf(one).includes(1)) ? waiting : [];
}
