/** `check` and `update`, which differ only in whether they write. */
import { unresolvableEntries } from "../contract/resolution/unresolvable.js";
import { UntypedPackageError } from "../entries/entries.js";
import { ApiGuardError } from "../errors.js";
import { awaitingUpdate } from "../golden/upgrade.js";
import type { CheckOptions, GuardOptions } from "../options.js";
import type { Schema } from "../package/schema.js";
import { type PackageContext, selectPackages } from "../package/select.js";
import type { Policy } from "../policy/policy.js";
import type { GuardResult, Violation } from "../results.js";
import { isFile, isInside, resolvePath } from "../util/files.js";
import { quote } from "../util/text.js";
import { diffsOf, judgeDrift } from "./compare.js";
import { forEachPackage, runCommand, WORKSPACE_OPTIONS } from "./context.js";
import { driftOfPackage, hasDrifted, writeDrift } from "./drift.js";
import { withoutEquivalent } from "./equivalent.js";
import { type GuardContext, guardResult, packageResult, type PackageResult, unguardedResult } from "./guard-result.js";
import { emptyApiWarnings, withPassedOver } from "./passed-over.js";
import type { PackageApi } from "./read-api.js";
import { type ApiReader, withReader } from "./reader.js";

const GUARD_OPTIONS: Record<keyof GuardOptions, Schema> = {
  ...WORKSPACE_OPTIONS,
  dirs: { type: "array", items: { type: "string" } },
};

const CHECK_OPTIONS: Record<keyof CheckOptions, Schema> = {
  ...GUARD_OPTIONS,
  failOn: { enum: ["patch", "minor", "major"] },
};

/** The whole pipeline for one package. */
async function guardPackage(
  command: GuardContext,
  reader: ApiReader,
  packageContext: PackageContext,
  { witnesses }: GuardOptions,
): Promise<PackageResult> {
  const { pkg, settings } = packageContext;
  const { policy } = reader;
  const api = reader.readPackage(packageContext);
  policy?.refuseTrimmedUses(api);
  const goldens = reader.render(api);
  const drift = await withoutEquivalent(reader, driftOfPackage(reader, packageContext, api, goldens));
  // `check` tells of such an entry as a change where it can. Goldens of format 1 passed with it, and still do.
  const [unresolvable] = unresolvableEntries(packageContext, api.contract);
  if (unresolvable && (command.writes || !(hasDrifted(drift) || drift.hasOldFormat))) throw unresolvable;
  const warnings = command.writes || hasDrifted(drift) || unresolvable ? api.warnings() : api.unrecordedWarnings();
  const violations = [...(policy?.violationsIn(api) ?? []), ...(await unmetPromises(command, api, policy))];
  const diffs = await diffsOf(pkg.name, drift, (path) => command.shown(`${settings.goldenDir}/${path}`));
  const verdict = await judgeDrift(command.compiler, drift, { name: pkg.name, settings, policy, witnesses });
  warnings.push(...(verdict.warnings ?? []));
  warnings.push(...emptyApiWarnings(api, goldens));
  if (command.writes) writeDrift(settings.goldenDir, drift);
  return packageResult(command, packageContext, { api, drift, warnings, violations, diffs, verdict, policy });
}

/** The lines that need a newer compiler or lib than the `consumers` setting names. */
async function unmetPromises(
  { compiler }: GuardContext,
  api: PackageApi,
  policy: Policy | undefined,
): Promise<Violation[]> {
  const { consumers } = api.packageContext.settings;
  if (consumers?.typescript === undefined && consumers?.lib === undefined) return [];
  const { needsViolations } = await import("./needs.js");
  return needsViolations(compiler, api, consumers).filter((violation) => !policy?.accepts(violation));
}

export function guard(options: CheckOptions, writes: boolean): Promise<GuardResult> {
  return runCommand(options, writes ? GUARD_OPTIONS : CHECK_OPTIONS, async (context) => {
    const command = { ...context, writes, failOn: options.failOn };
    const dirs = (options.dirs?.length ? options.dirs : ["."]).map((dir) => resolvePath(command.cwd, dir));
    const { packages: chosen, passedOver } = await selectPackages({ ...command.selection, dirs });
    const unrecorded = awaitingUpdate(chosen);
    const waiting = writes ? [] : unrecorded;
    const packages = chosen.filter((one) => !waiting.includes(one));
    const owners = new Map<string, string>();
    const { results, errors } = await forEachPackage(command, packages, options.onProgress, (selected) => {
      const packageContext = selected.load();
      claimGoldenDir(owners, packageContext);
      command.compiler.sharedFiles.isWorthHolding = selected !== packages.at(-1);
      return withReader(command.compiler, packageContext, async (reader) => {
        const result = await guardPackage(command, reader, packageContext, options);
        // Its goldens are new, but the package is not.
        return unrecorded.includes(selected) ? { ...result, changes: [] } : result;
      }).catch((error: unknown) => {
        if (!selected.isMember || !isUntypedByChoice(packageContext, error)) throw error;
        return unguardedResult(command, packageContext);
      });
    });
    return withPassedOver(command, guardResult(command, results, errors), passedOver, waiting);
  });
}

/** A workspace may publish a command or a stylesheet. Once a package has goldens, losing its types is an error. */
function isUntypedByChoice({ settings }: PackageContext, error: unknown): boolean {
  return error instanceof UntypedPackageError && !isFile(`${settings.goldenDir}/index.d.ts`);
}

/** Refuses two packages that share a golden folder, since each would delete the other's goldens as stale. */
function claimGoldenDir(owners: Map<string, string>, { pkg, settings: { goldenDir } }: PackageContext): void {
  for (const [dir, owner] of owners) {
    if (!isInside(dir, goldenDir) && !isInside(goldenDir, dir)) continue;
    const message = `${quote(owner)} keeps its goldens here too. Give each package a folder of its own, with a relative path.`;
    throw new ApiGuardError("config", message, { file: goldenDir });
  }
  owners.set(goldenDir, pkg.name);
}
