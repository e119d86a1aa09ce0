/** `check` and `update` for one package. They differ only in whether they write. */
import { unresolvableEntries } from "../contract/resolution/unresolvable.js";
import { UntypedPackageError } from "../entries/entries.js";
import type { PackageContext } from "../package/select.js";
import type { Policy } from "../policy/policy.js";
import type { Violation } from "../results.js";
import { isFile } from "../util/files.js";
import { diffsOf, judgeDrift } from "./compare.js";
import type { CommandContext } from "./context.js";
import { hasDrifted, writeDrift } from "./drift.js";
import { withoutEquivalent } from "./equivalent.js";
import { type GuardContext, packageResult, type PackageResult, unguardedResult } from "./guard-result.js";
import { emptyApiWarnings } from "./passed-over.js";
import type { PackageApi } from "./read-api.js";
import { type ApiReader, withReader } from "./reader.js";
import { driftOfPackage } from "./recorded-drift.js";

/** The whole pipeline for one package. */
async function guardPackage(
  command: GuardContext & CommandContext,
  reader: ApiReader,
  packageContext: PackageContext,
): Promise<PackageResult> {
  const { pkg, settings } = packageContext;
  const [{ policy }, { witnesses }] = [reader, command];
  const api = reader.readPackage(packageContext);
  await reader.refuseBrokenTrim(api);
  const goldens = reader.render(api);
  const drift = await withoutEquivalent(reader, driftOfPackage(reader, api, goldens));
  // `check` tells of such an entry as a change where it can. Goldens of format 1 passed with it, and still do.
  const [unresolvable] = unresolvableEntries(packageContext, api.contract);
  if (unresolvable && (command.writes || !(hasDrifted(drift) || drift.hasOldFormat))) throw unresolvable;
  const warnings = command.writes || hasDrifted(drift) || unresolvable ? api.warnings() : api.unrecordedWarnings();
  const violations = [...(policy?.violationsIn(api) ?? []), ...(await unmetPromises(command, api, policy))];
  const diffs = await diffsOf(pkg.name, drift, (path) => command.shown(`${settings.goldenDir}/${path}`));
  const verdict = await judgeDrift(command.compiler, drift, { name: pkg.name, settings, policy, witnesses });
  warnings.push(...(verdict.warnings ?? []));
  if (drift.hasOtherSources && !command.writes) {
    const message =
      "The goldens were read from other files than the package is built from, so some of the API is not guarded. Run api-guard update.";
    warnings.push({ package: pkg.name, message, file: settings.goldenDir });
  }
  warnings.push(...emptyApiWarnings(api, goldens));
  if (command.writes) writeDrift(settings.goldenDir, drift);
  return packageResult(command, packageContext, { api, drift, warnings, violations, diffs, verdict, policy });
}

/** The lines that need a newer compiler or lib than the `consumers` setting names. */
async function unmetPromises(
  { compiler }: CommandContext,
  api: PackageApi,
  policy: Policy | undefined,
): Promise<Violation[]> {
  const { consumers } = api.packageContext.settings;
  if (consumers?.typescript === undefined && consumers?.lib === undefined) return [];
  const { needsViolations } = await import("./needs.js");
  return needsViolations(compiler, api, consumers).filter((violation) => !policy?.accepts(violation));
}

export async function readAndGuard(
  command: GuardContext & CommandContext,
  packageContext: PackageContext,
  isMember: boolean,
): Promise<PackageResult> {
  try {
    return await withReader(command.compiler, packageContext, (reader) =>
      guardPackage(command, reader, packageContext),
    );
  } catch (error) {
    if (!isMember || !isUntypedByChoice(packageContext, error)) throw error;
    return unguardedResult(command, packageContext);
  }
}

/** A workspace may publish a command or a stylesheet. Once a package has goldens, losing its types is an error. */
function isUntypedByChoice({ settings }: PackageContext, error: unknown): boolean {
  return error instanceof UntypedPackageError && !isFile(`${settings.goldenDir}/index.d.ts`);
}
