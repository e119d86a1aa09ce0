/** `check` and `update`, which differ only in whether they write. */
import { ApiGuardError } from "../errors.js";
import { writeGoldens } from "../golden/store.js";
import type { GuardOptions } from "../options.js";
import { isUntyped } from "../entries/entries.js";
import { type Selected, selectPackages, type PackageContext } from "../package/select.js";
import type { AcceptanceUse } from "../policy/overrule.js";
import { bumpOf, bySeverity } from "../release/bumps.js";
import type { Change, EntryResult, GuardResult, Notice } from "../results.js";
import { isFile, isInside, relativePath, resolvePath } from "../util/files.js";
import { quote } from "../util/text.js";
import { compareApis, disposeOf } from "./compare.js";
import { type FileDrift, findDrift } from "./drift.js";
import {
  forEachPackage,
  type CommandContext,
  noticeOf,
  runCommand,
  shownNotice,
  WORKSPACE_OPTIONS,
} from "./context.js";
import { unusedAcceptances, withPolicy } from "./policy.js";
import { type PackageApi, readApi } from "./read-api.js";

interface PackageResult extends Pick<GuardResult, "entries" | "diffs" | "violations" | "warnings"> {
  /** Absent when the drift could not be judged. */
  changes: Change[] | undefined;
  acceptances?: AcceptanceUse[];
}

export function guard(options: GuardOptions, writes: boolean): Promise<GuardResult> {
  return runCommand(
    options,
    { ...WORKSPACE_OPTIONS, dirs: { type: "array", items: { type: "string" } } },
    async (command) => {
      const dirs = (options.dirs?.length ? options.dirs : ["."]).map((dir) => resolvePath(command.cwd, dir));
      const packages = await selectPackages({ ...command.selection, dirs });
      const owners = new Map<string, string>();
      const { results, errors } = await forEachPackage(command, packages, options.onProgress, async (selected) => {
        const packageContext = await withPolicy(selected.load());
        claimGoldenDir(owners, packageContext);
        return guardPackage(command, selected, packageContext, writes);
      });
      const diffs = results.flatMap((result) => result.diffs);
      const changes = bySeverity(results.flatMap((result) => result.changes ?? []));
      const violations = results.flatMap((result) => result.violations);
      const passes = diffs.length === 0 && violations.every(({ severity }) => severity !== "error");
      const isJudged = results.every((result) => result.changes);
      const unused = isJudged && errors.length === 0 ? unusedAcceptances(results) : [];
      return {
        ok: errors.length === 0 && (writes || passes),
        ...(isJudged && { bump: bumpOf(changes) }),
        changes,
        entries: results.flatMap(({ entries }) => entries),
        diffs,
        violations,
        warnings: [
          ...results.flatMap(({ warnings }) => warnings),
          ...unused.map((notice) => shownNotice(command, notice)),
        ],
        errors,
      };
    },
  );
}

/** One package would delete the other's goldens as stale. */
function claimGoldenDir(owners: Map<string, string>, { pkg, settings: { goldenDir } }: PackageContext): void {
  for (const [dir, owner] of owners) {
    if (!isInside(dir, goldenDir) && !isInside(goldenDir, dir)) continue;
    const message = `${quote(owner)} keeps its goldens here too. Give each package a folder of its own, with a relative path.`;
    throw new ApiGuardError("config", message, { file: goldenDir });
  }
  owners.set(goldenDir, pkg.name);
}

async function guardPackage(
  command: CommandContext,
  selected: Selected,
  packageContext: PackageContext,
  writes: boolean,
): Promise<PackageResult> {
  const { pkg, settings, policy } = packageContext;
  let api: PackageApi;
  try {
    api = readApi(command.compiler, packageContext);
  } catch (error) {
    // A workspace may publish a command or a stylesheet. Once a package has goldens, losing its types is an error.
    if (!selected.isMember || !isUntyped(error) || isFile(`${settings.goldenDir}/index.d.ts`)) throw error;
    return {
      entries: [],
      diffs: [],
      changes: [],
      violations: [],
      warnings: [
        {
          package: pkg.name,
          message: "The package has no types, so it is not guarded.",
          file: command.shown(pkg.file),
        },
      ],
    };
  }
  const { files, storedApi, fault } = findDrift(command, packageContext, api);
  try {
    const changed = files.filter(({ status }) => status !== "unchanged");
    const warnings = writes || changed.length > 0 ? api.warnings().map((notice) => shownNotice(command, notice)) : [];
    const shown = (path: string): string => command.shown(`${settings.goldenDir}/${path}`);
    const violations = policy?.violationsIn(api).map((violation) => shownNotice(command, violation)) ?? [];
    const compared = await compareApis(command, {
      name: pkg.name,
      settings,
      policy,
      before: storedApi,
      after: api,
      files,
      shown,
    });
    const cause = fault ?? compared.fault;
    if (cause) {
      const notice = noticeOf(command, pkg.name, cause);
      const reason = fault && writes ? "This golden could not be read, and is now rewritten." : notice.message;
      warnings.push({ ...notice, message: `The bump is not known. ${reason}` });
    }
    if (writes) {
      const written = files.flatMap(({ needsWriting, after: newGolden }) => (needsWriting && newGolden) || []);
      writeGoldens(
        settings.goldenDir,
        written,
        files.flatMap(({ before: oldGolden, after: newGolden }) => (newGolden ? [] : [oldGolden!])),
      );
      warnings.push(...exclusionHints(command, packageContext));
    }
    const changes = compared.changes?.map((change) => shownNotice(command, change));
    return {
      entries: entryResults(command, packageContext, api, files),
      diffs: compared.diffs,
      changes,
      violations,
      warnings,
      acceptances: policy?.acceptanceUses("guard"),
    };
  } finally {
    disposeOf(storedApi, api);
  }
}

function entryResults(
  command: CommandContext,
  { pkg, settings }: PackageContext,
  api: PackageApi,
  files: FileDrift[],
): EntryResult[] {
  const changedSupport = new Set(
    files.flatMap(({ path, status, after: newGolden }) => (status !== "unchanged" && !newGolden?.entry ? [path] : [])),
  );
  const sources = new Map(
    api.files.map(({ subpath, conditions, file }) => [JSON.stringify([subpath, conditions]), file]),
  );
  return files.flatMap(({ path, status, before: oldGolden, after: newGolden }) => {
    const entry = (newGolden ?? oldGolden)?.entry;
    if (entry === undefined) return [];
    const { subpath, conditions } = entry;
    const source = newGolden && sources.get(JSON.stringify([subpath, conditions]));
    return {
      package: pkg.name,
      subpath,
      conditions,
      golden: command.shown(`${settings.goldenDir}/${path}`),
      status: status === "unchanged" && newGolden?.imports.some((one) => changedSupport.has(one)) ? "changed" : status,
      ...(source !== undefined && { source: command.shown(source) }),
    };
  });
}

/** The user's own compiler would read the goldens as source, and see each global twice. */
function exclusionHints(command: CommandContext, { pkg, settings }: PackageContext): Notice[] {
  const config = `${pkg.dir}/tsconfig.json`;
  if (
    !isFile(config) ||
    !command.compiler.api.parseConfigFile(config).fileNames.some((file) => file.startsWith(`${settings.goldenDir}/`))
  )
    return [];
  const message = `This tsconfig includes the goldens. Add ${quote(relativePath(pkg.dir, settings.goldenDir))} to its "exclude" list.`;
  return [{ package: pkg.name, message, file: command.shown(config) }];
}
