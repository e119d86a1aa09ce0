/** Keeps an upgrade of api-guard from failing on a package that the release before it passed over. */
import { ApiGuardError } from "../errors.js";
import type { Selected } from "../package/select.js";
import { readGoldens } from "./store.js";

function formatsOf(selected: Selected): number[] {
  try {
    return readGoldens(selected.load().settings.goldenDir).map(({ format }) => format);
  } catch (error) {
    // It is reported in the package's own turn.
    if (error instanceof ApiGuardError) return [];
    throw error;
  }
}

/** Such packages without goldens, for as long as another's goldens show that `update` has not been run since. */
export function awaitingUpdate(packages: Selected[]): Selected[] {
  const waiting = packages.filter((one) => one.isNewlyGuarded && formatsOf(one).length === 0);
  return waiting.length > 0 && packages.some((one) => formatsOf(one).includes(1)) ? waiting : [];
}
