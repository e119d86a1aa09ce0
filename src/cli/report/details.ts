/** What every format says about one finding. */
import { whomItBreaks } from "../../policy/release/bumps.js";
import type { Breaks, Change, Step } from "../../results.js";
import { groupBy } from "../../util/collections.js";
import { shortened } from "../../util/text.js";
import { type Cause, causesOf, proofOf } from "./causes.js";
import { type ExcerptLine, excerptOf } from "./excerpt.js";
import type { Report } from "./report.js";

/** What each kind of consumer is, for a reader who meets the word for the first time. */
export const WHO: Record<Breaks, string> = {
  callers: "code that imports, calls or reads the API, or passes values to it",
  implementers: "only code that implements, mocks or subclasses what the package makes",
  setups: "only projects with a certain compiler, resolver, runtime or peer",
};

function stepText({ kind, name }: Step): string {
  if (kind === "export" || kind === "member" || kind === "type") return name;
  return `${kind === "return" ? "return type" : kind.replace("-", " ")} ${name}`.trimEnd();
}

function accessPathText(steps: readonly Step[]): string {
  return steps.map(stepText).join(" > ");
}

/** The steps from an export to the change. Steps that explain why it is supplied or handed out are preferred. */
function accessPathDetail({ via, usage }: Change): Detail | false {
  if (!usage) return via.length > 0 && { label: "Reached through", names: [accessPathText(via)] };
  const why = usage.via.length === 1 ? "because it is exported, as" : "through";
  return { label: `Counts as ${usage.direction} ${why}`, names: [accessPathText(usage.via)] };
}

/** What follows the path of a change that stands for others too. */
export function moreOf({ others }: Cause): string {
  return others.length === 0 ? "" : ` and ${others.length} more`;
}

/** A part of a finding below its title. Each format knows how to show a sentence and how to show code. */
export type Detail =
  { sentence: string } | { label: string; names: string[] } | { excerpt: ExcerptLine[] } | { code: string[] };

/** One witness stands for a whole group. */
function proofDetails(cause: Cause): Detail[] {
  const { witness, unproved } = proofOf(cause);
  if (witness) {
    const code = [...witness.code.trimEnd().split("\n"), `// ${shortened(witness.error, 500)}`];
    return [{ sentence: "This no longer compiles:" }, { code }];
  }
  if (unproved === undefined) return [];
  const why = unproved === "not-found" ? "no code was found that stops compiling" : "no code was tried";
  return [{ sentence: `Not proved: ${why}.` }];
}

export function detailsOf(cause: Cause): Detail[] {
  const { message, accepted, bump, others } = cause;
  // Where one rule hits several names, the code of the first says nothing about the rest.
  const excerpt = others.some(({ rule }) => rule === cause.rule) ? [] : excerptOf(cause);
  const isPassedOn = excerpt.length > 0 && cause.old === cause.new;
  const details: (Detail | false)[] = [
    { sentence: message },
    accepted !== undefined && { sentence: `Accepted although ${bump}: ${accepted}` },
    ...Array.from(
      groupBy(others, ({ rule }) => rule),
      ([rule, same]) => ({
        label: `Also ${rule}:`,
        names: same.map(({ path }) => path),
      }),
    ),
    accessPathDetail(cause),
    isPassedOn && { sentence: "This reads as before, and the change is in a type that it uses:" },
    excerpt.length > 0 && { excerpt },
    ...proofDetails(cause),
  ];
  return details.filter((detail) => detail !== false);
}

/** How to accept a major finding, with the first one as the example. Undefined when there is none. */
export function acceptAdvice({ bump, changes }: Report): { sentence: string; json: string } | undefined {
  const first = causesOf(changes).find(whomItBreaks);
  if (!first || bump === undefined) return undefined;
  const [rule, path] = [first.rule, shortened(first.path, 1000)].map((text) => JSON.stringify(text));
  return {
    sentence:
      'To keep a finding from counting toward the bump, add it to "accept" in `api-guard.json`. In its path, `*` stands for any text.',
    json: `{ "rule": ${rule}, "path": ${path}, "reason": "Why this is safe" }`,
  };
}
