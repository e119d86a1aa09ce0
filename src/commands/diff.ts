/** `diff`: what changed between two versions, and the bump that it needs. */
import { setImmediate } from "node:timers/promises";
import { type PackagePair, pairsOf } from "../baseline/pairs.js";
import { Scratch } from "../baseline/scratch.js";
import type { PackageSnapshot, SideContext } from "../baseline/sides.js";
import { parseSpec } from "../baseline/spec.js";
import { ApiGuardError } from "../errors.js";
import type { DiffOptions } from "../options.js";
import type { Schema } from "../package/schema.js";
import type { AcceptanceUse } from "../policy/overrule.js";
import { bumpOf, bySeverity, compareBumps } from "../release/bumps.js";
import type { Bump, DiffResult, Notice, PackageDiff, VersionCheck } from "../results.js";
import { compareApis, disposeOf } from "./compare.js";
import {
  asApiGuardError,
  type CommandContext,
  forEachPackage,
  runCommand,
  shownNotice,
  WORKSPACE_OPTIONS,
} from "./context.js";
import { compareFiles } from "./drift.js";
import { goldensOf } from "./goldens.js";
import { unusedAcceptances, withPolicy } from "./policy.js";
import { readVersions } from "./read-versions.js";

interface DiffContext extends CommandContext, SideContext {}

type PairResult = Pick<DiffResult, "packages" | "changes" | "diffs" | "warnings"> & { acceptances?: AcceptanceUse[] };

const DIFF_OPTIONS: Record<keyof DiffOptions, Schema> = {
  ...WORKSPACE_OPTIONS,
  old: { type: "string" },
  new: { type: "string" },
  failOn: { enum: ["patch", "minor", "major"] },
  checkVersion: { type: "boolean" },
  signal: {},
};

export async function diff(options: DiffOptions): Promise<DiffResult> {
  const scratch = new Scratch();
  try {
    return await runCommand(options, DIFF_OPTIONS, (command) =>
      diffSides({ ...command, scratch, signal: options.signal }, options),
    );
  } catch (error) {
    if (!options?.signal?.aborted) throw withoutTemporaryPaths(scratch, error);
    throw new ApiGuardError("aborted", "The comparison was stopped.", { cause: options.signal.reason });
  } finally {
    await scratch.remove();
  }
}

async function diffSides(command: DiffContext, options: DiffOptions): Promise<DiffResult> {
  const { old, new: current = ".", failOn } = options;
  if (old === undefined) throw new ApiGuardError("usage", 'Name the version to compare with in "old".');
  if (command.signal !== undefined && typeof command.signal.throwIfAborted !== "function")
    throw new ApiGuardError("usage", '"signal" must be an AbortSignal. Correct it.');
  const pairs = await pairsOf(command, parseSpec(old, command.cwd), parseSpec(current, command.cwd));
  const { results, errors } = await forEachPackage(command, pairs, options.onProgress, async (pair) => {
    // Reading blocks the thread, so this is where a request to stop gets through.
    await setImmediate();
    command.signal?.throwIfAborted();
    return diffPair(command, pair, options).catch((error: unknown) => {
      throw withoutTemporaryPaths(command.scratch, error);
    });
  });
  command.signal?.throwIfAborted();
  const packages = results.flatMap((result) => result.packages);
  const changes = bySeverity(results.flatMap((result) => result.changes));
  const bump = bumpOf(changes);
  const unused = errors.length === 0 ? unusedAcceptances(results) : [];
  const trips = failOn !== undefined && compareBumps(bump, failOn) >= 0;
  return {
    ok: errors.length === 0 && !trips && packages.every(({ versionCheck }) => versionCheck?.ok ?? true),
    bump,
    packages,
    changes,
    diffs: results.flatMap(({ diffs }) => diffs),
    warnings: [...results.flatMap(({ warnings }) => warnings), ...unused.map((notice) => located(command, notice))],
    errors,
  };
}

/** The side that has settings of its own is opened first, and lends them. */
async function openPair({
  name,
  before: oldVersion,
  after: newVersion,
  local,
}: PackagePair): Promise<[PackageSnapshot | undefined, PackageSnapshot | undefined]> {
  const lender =
    newVersion?.borrowsSettings === false ? newVersion : oldVersion?.borrowsSettings === false ? oldVersion : local;
  const lent = await lender?.open(undefined);
  const oldSnapshot = oldVersion === lender ? lent : await oldVersion?.open(lent?.packageContext);
  const newSnapshot = newVersion === lender ? lent : await newVersion?.open(lent?.packageContext);
  // Only a package's own name can be new. Any other is mistyped, or out of the user's reach.
  const unknown =
    newVersion && !newSnapshot
      ? newVersion
      : oldVersion && !oldSnapshot && oldVersion.name !== name
        ? oldVersion
        : undefined;
  if (unknown === undefined || (unknown === newVersion && local?.isMember && !oldSnapshot))
    return [oldSnapshot, newSnapshot];
  const message = `The registry has no package ${unknown.name}. Correct the name, or log in with npm if it is private.`;
  throw new ApiGuardError("baseline", message);
}

async function diffPair(command: DiffContext, pair: PackagePair, { checkVersion }: DiffOptions): Promise<PairResult> {
  const { name } = pair;
  const [oldSnapshot, newSnapshot] = await openPair(pair);
  const skipped = (message: string): PairResult => ({
    packages: [],
    changes: [],
    diffs: [],
    warnings: [{ package: name, message }],
  });
  const latest = newSnapshot ?? oldSnapshot;
  if (latest === undefined) return skipped(`${name} was never published, so it is not compared.`);
  // One policy for both sides, or a change to the config would read as a change to the API.
  const { settings, policy } = await withPolicy(latest.packageContext);
  const governed = (version: PackageSnapshot | undefined): PackageSnapshot | undefined =>
    version && { ...version, packageContext: { ...version.packageContext, policy } };
  const [oldApi, newApi] = readVersions(command, [governed(oldSnapshot), governed(newSnapshot)]);
  try {
    if ([oldApi, newApi].every((api) => api === undefined || api.untyped)) {
      if (![pair.before, pair.after, pair.local].some((one) => one?.isMember)) throw (newApi ?? oldApi)!.untyped!;
      return skipped(`${name} has no types, so it is not compared.`);
    }
    if (oldSnapshot?.goldens) policy?.applyTo(oldApi!.entries);
    if (newSnapshot?.goldens) policy?.applyTo(newApi!.entries);
    const tags = policy?.copiedTags ?? [];
    const stored = goldensOf(oldApi?.entries ?? [], tags);
    const files = compareFiles(stored, [], goldensOf(newApi?.entries ?? [], tags));
    const differs = files.some(({ status }) => status !== "unchanged");
    const notices = differs ? [newApi, oldApi].flatMap((api) => api?.warnings?.() ?? []) : [];
    if (pair.before && !oldSnapshot) {
      const message = `The registry has no ${name}, so it counts as new. If it is private, log in with npm.`;
      notices.push({ package: name, message });
    }
    const shown = (path: string): string => goldenName(command, name, latest, path);
    const {
      diffs,
      changes,
      fault: error,
    } = await compareApis(command, {
      name,
      settings,
      policy,
      before: oldApi,
      after: newApi,
      files,
      shown,
    });
    if (changes === undefined) throw error!;
    const bump = bumpOf(changes);
    const summary: PackageDiff = {
      package: name,
      status: !oldSnapshot ? "added" : !newSnapshot ? "removed" : differs ? "changed" : "unchanged",
      bump,
      ...(oldSnapshot?.packageContext.pkg.version !== undefined && {
        oldVersion: oldSnapshot.packageContext.pkg.version,
      }),
      ...(newSnapshot?.packageContext.pkg.version !== undefined && {
        newVersion: newSnapshot.packageContext.pkg.version,
      }),
      ...(checkVersion &&
        oldSnapshot &&
        newSnapshot && { versionCheck: await versionCheckOf(oldSnapshot, newSnapshot, bump) }),
    };
    const warnings = notices
      .filter((notice, index) => notices.findIndex(({ message }) => message === notice.message) === index)
      .map((notice) => located(command, { ...notice, package: name }));
    const acceptances = policy?.acceptanceUses("diff");
    return {
      packages: [summary],
      changes: changes.map((change) => located(command, change)),
      diffs,
      warnings,
      acceptances,
    };
  } finally {
    disposeOf(oldApi, newApi);
  }
}

async function versionCheckOf(
  oldSnapshot: PackageSnapshot,
  newSnapshot: PackageSnapshot,
  bump: Bump,
): Promise<VersionCheck> {
  const loose = [oldSnapshot, newSnapshot].find(({ isLoose }) => isLoose);
  if (loose) {
    const message = "--check-version needs two versions, and this has none. Name a package, a commit or a release.";
    throw new ApiGuardError("usage", message, { file: loose.packageContext.pkg.file });
  }
  const [{ checkVersion, versionOf }, { pendingBump }] = await Promise.all([
    import("../release/versions.js"),
    import("../release/changesets.js"),
  ]);
  const { pkg, workspace } = newSnapshot.packageContext;
  const pending = newSnapshot.isPacked ? "none" : pendingBump(workspace?.root ?? pkg.dir, pkg.name);
  return checkVersion(versionOf(oldSnapshot.packageContext.pkg), versionOf(pkg), bump, pending);
}

function goldenName(
  command: DiffContext,
  name: string,
  { packageContext, file, isPacked }: PackageSnapshot,
  path: string,
): string {
  if (isPacked) return `${name}/${path}`;
  const golden = file ?? `${packageContext.settings.goldenDir}/${path}`;
  return command.scratch.locate(golden)?.file ?? command.shown(golden);
}

function located<T extends Notice>(command: DiffContext, notice: T): T {
  const scrubbed = { ...notice, message: command.scratch.scrub(notice.message) };
  const place = notice.file === undefined ? undefined : command.scratch.locate(notice.file);
  return place ? { ...scrubbed, ...place } : shownNotice(command, scrubbed);
}

/** The folder is gone by the time that anyone reads the error, so the message says where the fault is. */
function withoutTemporaryPaths(scratch: Scratch, thrown: unknown): ApiGuardError {
  const error = asApiGuardError(thrown);
  const { code, file, line } = error;
  const message = scratch.scrub(error.message);
  const place = file === undefined ? undefined : scratch.locate(file);
  if (place === undefined)
    return message === error.message ? error : new ApiGuardError(code, message, { file, line, cause: error });
  const where = `${place.revision}, at ${place.file}${line === undefined ? "" : `:${line}`}`;
  return new ApiGuardError(code, `In ${where}: ${message}`, { cause: error });
}
