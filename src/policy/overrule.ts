/** The team's word on findings: a bump for a whole rule, or the acceptance of one finding. */
import { lineIn, type Settings } from "../package/config.js";
import type { Acceptance } from "../package/schema.js";
import type { Change, Notice } from "../results.js";
import { quote } from "../util/text.js";
import { VIOLATION_RULES } from "./schema.js";

export interface AcceptanceUse {
  /** The same for every package that reads the acceptance from one file. */
  id: string;
  isUsed: boolean;
  /** What to say if no package uses it. */
  warning: Notice;
}

type FindingKey = Pick<Acceptance, "rule" | "path">;

export function withBump(change: Change, { bumps = {} }: Settings): Change {
  const bump = bumps[change.rule] ?? change.bump;
  if (bump === change.bump) return change;
  return { ...change, bump, message: `${change.message} The config makes this rule ${bump}.` };
}

export class Acceptances {
  private readonly used = new Set<Acceptance>();

  constructor(private readonly settings: Settings) {}

  /** Returns undefined for a finding that is not accepted. */
  reasonFor({ rule, path }: FindingKey): string | undefined {
    const match = this.settings.accept?.find((one) => one.rule === rule && one.path === path);
    if (match) this.used.add(match);
    return match?.reason;
  }

  uses(name: string, includesViolations: boolean): AcceptanceUse[] {
    const source = this.settings.sources.findLast(({ config }) => config.accept !== undefined);
    if (source === undefined) return [];
    return source.config.accept!.flatMap((acceptance, index) => {
      const { rule, path } = acceptance;
      const isViolation = VIOLATION_RULES.includes(rule);
      if (isViolation && !includesViolations) return [];
      const isUsed = this.used.has(acceptance);
      const advice = isViolation
        ? "Correct it, or remove it."
        : "Correct it, or remove it once the change is released.";
      const message = `The acceptance of ${rule} at ${quote(path)} matches nothing. ${advice}`;
      const line = isUsed ? undefined : lineIn(source, ["accept", index]);
      return { id: `${index} ${source.file}`, isUsed, warning: { package: name, message, file: source.file, line } };
    });
  }
}
