/** Keeps an upgrade of api-guard from failing on a package that the release before it passed over. */
import { ApiGuardError } from "../errors.js";
import type { Selected } from "../package/select.js";
import { readGoldens } from "./store.js";

function formatsOf(selected: Selected): number[] {
  try {
    return readGoldens(selected.load().settings.goldenDir).map(({ format }) => format);
  } catch (error) {
    // The error is reported when this package is guarded.
    if (error instanceof ApiGuardError) return [];
    throw error;
  }
}

/** The newly guarded packages that have no goldens, while another's goldens of format 1 show that `update` has not run yet. */
export function awaitingUpdate(packages: Selected[]): Selected[] {
  const waiting = packages.filter((one) => one.isNewlyGuarded && formatsOf(one).length === 0);
  return waiting.length > 0 && packages.some((one) => formatsOf(one).includes(1)) ? waiting : [];
}
