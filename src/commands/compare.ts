/** From two versions of an API to diffs and changes. `check`, `update` and `diff` all come through here. */
import type { ApiGuardError } from "../errors.js";
import type { Api, EntryId } from "../model/api.js";
import type { Settings } from "../package/config.js";
import type { Policy } from "../policy/policy.js";
import type { Change, FileDiff } from "../results.js";
import { asApiGuardError, type CommandContext } from "./context.js";
import type { FileDrift } from "./drift.js";

export interface Comparison {
  name: string;
  /** Those of the new version, where it has any. */
  settings: Settings;
  policy: Policy | undefined;
  /** Absent for a new package, and for goldens that cannot be read. */
  before: Api | undefined;
  /** Absent for a removed package. */
  after: Api | undefined;
  /** The goldens of the two, paired. */
  files: FileDrift[];
  /** The name of a golden in the diffs. */
  shown(path: string): string;
}

export interface Compared {
  diffs: FileDiff[];
  /** With absolute paths. Absent when the APIs differ and could not be judged. */
  changes: Change[] | undefined;
  /** Why the judging failed. */
  fault?: ApiGuardError;
}

export async function compareApis(command: CommandContext, comparison: Comparison): Promise<Compared> {
  const changed = comparison.files.filter(({ status }) => status !== "unchanged");
  if (changed.length === 0) return { diffs: [], changes: [] };
  const { unifiedDiff } = await import("../golden/unified-diff.js");
  const diffs = changed.map(({ path, status, before: oldGolden, after: newGolden }) => ({
    package: comparison.name,
    golden: comparison.shown(path),
    status: status as FileDiff["status"],
    diff: unifiedDiff(comparison.shown(path), oldGolden?.text, newGolden?.text),
  }));
  try {
    const changes = await judge(command, comparison);
    return { diffs, changes: changes && (comparison.policy?.overrule(changes) ?? changes) };
  } catch (error) {
    const fault = asApiGuardError(error);
    if (fault.code === "compiler") command.compiler.restart();
    return { diffs, changes: undefined, fault };
  }
}

/** A condition without a golden says nothing new, and its copies of the declarations would be paired in place of the real ones. */
function withGoldens(api: Api, files: FileDrift[], side: "before" | "after"): Api {
  const keyOf = ({ subpath, conditions }: EntryId): string => JSON.stringify([subpath, conditions]);
  const kept = new Set(files.flatMap((file) => file[side]?.entry ?? []).map(keyOf));
  return { ...api, entries: api.entries.filter((entry) => kept.has(keyOf(entry))) };
}

async function judge(
  command: CommandContext,
  { name, settings, before, after, files }: Comparison,
): Promise<Change[] | undefined> {
  if (before && after) {
    const { judgeApis } = await import("../semver/verdict.js");
    const [oldApi, newApi] = [withGoldens(before, files, "before"), withGoldens(after, files, "after")];
    return judgeApis(command.compiler, name, oldApi, newApi, { strict: settings.strict ?? false });
  }
  const whole = { package: name, entry: ".", conditions: [], path: name, certain: true, via: [] };
  if (after === undefined) {
    const message = "The package is gone, which breaks everyone who imports it.";
    return [{ ...whole, rule: "package-removed", bump: "major", message }];
  }
  if (files.some(({ status }) => status !== "added")) return undefined;
  const message = "There is no earlier API of this package to compare with, so all of it counts as new.";
  return [{ ...whole, rule: "package-added", bump: "minor", message }];
}

/** What a compiler held went with it, if it was restarted. */
export function disposeOf(...apis: (Api | undefined)[]): void {
  for (const api of apis) {
    try {
      api?.dispose();
    } catch {
      continue;
    }
  }
}
