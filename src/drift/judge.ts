/** From a drift to diffs and changes. `check`, `update` and `diff` all come through here. */
import { asApiGuardError } from "../compiler/crashes.js";
import type { Compiler } from "../compiler/session.js";
import { type ApiGuardError, messageOf } from "../errors.js";
import type { Policy } from "../policy/policy.js";
import type { Settings } from "../project/package/config.js";
import type { Change, FileDiff, Notice } from "../results.js";
import type { Prove } from "../verdict/changes.js";
import { type Drift, hasDrifted, typesDiffer, withGoldensOnly } from "./drift.js";

/** The changes have absolute paths. They are absent when the APIs differ and could not be judged. */
export type Verdict = { warnings?: Notice[] } & (
  { changes: Change[]; error?: undefined } | { changes?: undefined; error: ApiGuardError }
);

/** `nameOf` gives the name under which a golden is shown. */
export async function diffsOf(
  packageName: string,
  drift: Drift,
  nameOf: (path: string) => string,
): Promise<FileDiff[]> {
  if (!hasDrifted(drift)) return [];
  const { unifiedDiff } = await import("../project/golden/unified-diff.js");
  return drift.files.flatMap((file) => {
    if (file.status === "unchanged") return [];
    const golden = nameOf(file.path);
    return {
      package: packageName,
      golden,
      status: file.status,
      diff: unifiedDiff(golden, file.old?.text, file.new?.text),
    };
  });
}

export interface JudgeOptions {
  name: string;
  /** Those of the new version, where it has any. */
  settings: Settings;
  policy: Policy | undefined;
  /** For `diff`, which also finds what goldens do not record. */
  judgesEqualGoldens?: boolean;
  witnesses: boolean | undefined;
  /** For `verify`, where one version is only a flattened copy of the other. */
  skipsRequirements?: boolean;
}

/** Whatever goes wrong in the search for witnesses becomes one warning, and leaves the verdict as it is. */
async function proverFor(
  compiler: Compiler,
  { oldApi, newApi }: Drift,
  { name, settings }: JudgeOptions,
  warnings: Notice[],
): Promise<Prove | undefined> {
  if (!oldApi || !newApi) return undefined;
  const onError = (thrown: unknown): void => {
    const error = asApiGuardError(thrown);
    if (error.code === "compiler") compiler.restart();
    const cause = error.code === "internal" ? messageOf(thrown).split("\n")[0] : `a ${error.code} error`;
    const message = `The search for witnesses failed (${cause}), so some breaks were not tried. The bump is not affected. To skip the search, use --no-witnesses.`;
    if (warnings.length === 0) warnings.push({ package: name, message });
  };
  const ignoresExports = (settings.ignore?.length ?? 0) > 0;
  const options = { name, old: oldApi, new: newApi, ignoresExports, onError };
  const loaded = await import("../witness/prove.js").catch(onError);
  return loaded ? (findings) => loaded.prove(compiler, findings, options) : undefined;
}

/** The code of the verdict is loaded only when there is something to judge. */
export async function judgeDrift(compiler: Compiler, drift: Drift, options: JudgeOptions): Promise<Verdict> {
  if (!hasDrifted(drift) && !options.judgesEqualGoldens) return { changes: [] };
  if (drift.error) return { error: drift.error };
  try {
    const { judgeApis } = await import("../verdict/verdict.js");
    const { requirementsBetween } = await import("./requirements.js");
    const [oldApi, newApi] = [withGoldensOnly(drift, "old"), withGoldensOnly(drift, "new")];
    const warnings: Notice[] = [];
    const proves = options.witnesses !== false && typesDiffer(drift);
    const judging = {
      strict: options.settings.strict ?? false,
      consumers: options.settings.consumers ?? {},
      requirements: options.skipsRequirements ? undefined : requirementsBetween(compiler, drift),
      typesDiffer: typesDiffer(drift),
      prove: proves ? await proverFor(compiler, drift, options, warnings) : undefined,
    };
    const changes = compiler.sharedFiles.inRounds(() => judgeApis(compiler, options.name, oldApi, newApi, judging));
    return { changes: options.policy?.overrule(changes) ?? changes, warnings };
  } catch (thrown) {
    const error = asApiGuardError(thrown);
    if (error.code === "compiler") compiler.restart();
    return { error };
  }
}
