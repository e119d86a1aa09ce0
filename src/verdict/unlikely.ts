/** The closed list of breaks that are unlikely to hit anyone, which `lenient` counts as minor. Any other is likely. */
import type { EntryFinding } from "./judge.js";

/** Each kind, with the reason that its changes give. */
export const UNLIKELY = {
  "own-object": "The package makes this object, so only code that builds or mocks one by hand breaks.",
} as const;

export function whyUnlikely({ rule, impact }: EntryFinding): string | undefined {
  return rule === "required-member-added" && impact?.breaks === "implementers" ? UNLIKELY["own-object"] : undefined;
}
