/** The first line of a report: the bump, and how many changes and proofs there are. */
import { BREAKS, whomItBreaks } from "../../policy/release/bumps.js";
import type { Breaks, Change } from "../../results.js";
import { plural } from "../../util/text.js";
import { causesOf, type Kind, kindOf, proofOf } from "./causes.js";
import type { Report } from "./report.js";

const KINDS: readonly Kind[] = ["breaking", "may break", "minor", "patch", "accepted"];

/** As in `2 breaking and 1 may break for callers, 1 breaking for setups, 3 minor`. */
function countsOf(changes: Change[]): string {
  const causes = causesOf(changes);
  const countsFor = (whom: Breaks | undefined): string[] => {
    const kinds = causes.filter((cause) => whomItBreaks(cause) === whom).map(kindOf);
    return KINDS.flatMap((kind) =>
      kinds.includes(kind) ? `${kinds.filter((one) => one === kind).length} ${kind}` : [],
    );
  };
  const majors = BREAKS.flatMap((whom) => {
    const counts = countsFor(whom).join(" and ");
    return counts === "" ? [] : `${counts} for ${whom}`;
  });
  return [...majors, ...countsFor(undefined)].join(", ");
}

/** As in `, 2 of 5 breaks proved, 1 not tried`. It counts the breaks that a compile could show. */
function proofCounts(changes: Change[]): string {
  const proofs = causesOf(changes)
    .map(proofOf)
    .filter(({ witness, unproved }) => witness ?? unproved);
  if (proofs.length === 0) return "";
  const proved = proofs.filter(({ witness }) => witness).length;
  const untried = proofs.filter(({ unproved }) => unproved === "not-tried").length;
  return `, ${proved} of ${plural(proofs.length, "break")} proved${untried > 0 ? `, ${untried} not tried` : ""}`;
}

export function headlineOf({ headline, bump, changes, errors }: Report): string {
  if (headline !== undefined) return headline;
  const unread = errors.length === 0 ? "" : `${plural(errors.length, "package")} not read`;
  const details = [countsOf(changes), unread].filter((part) => part !== "").join(", ");
  const fallback = bump === undefined ? "the differences could not be judged" : "no changes";
  return `API bump: ${bump ?? "unknown"} (${details || fallback})${proofCounts(changes)}`;
}
