/** `verify`: holds the files that would be published to the goldens. */
import { Scratch } from "../../baseline/scratch.js";
import { withoutEquivalent } from "../../drift/equivalent.js";
import { judgeDrift } from "../../drift/judge.js";
import { withReader } from "../../drift/reader.js";
import { ApiGuardError } from "../../errors.js";
import type { Api } from "../../model/api.js";
import type { VerifyOptions } from "../../options.js";
import { byHarm } from "../../policy/release/order.js";
import { readGoldens } from "../../project/golden/store.js";
import type { Schema } from "../../project/package/schema.js";
import { startLexers } from "../../read/shipped/lexing.js";
import { ShippedModules } from "../../read/shipped/modules.js";
import type { Change, Notice, VerifyResult } from "../../results.js";
import { driftBetween } from "../../upgrade/drift.js";
import { isDeclarationFile } from "../../util/extensions.js";
import { undeclaredOnlyIn } from "../../verdict/contract/dependencies.js";
import { changeOf } from "../../verdict/contract/finding.js";
import { flawsOfBuild } from "../../verdict/contract/shipped.js";
import { type RuleId, ruleOf } from "../../verdict/rules.js";
import { readVersions } from "../diff/read-versions.js";
import { located, withoutTemporaryPaths } from "../diff/result.js";
import { type CommandContext, forEachPackage, runCommand } from "../run/context.js";
import { WORKSPACE_OPTIONS } from "../run/option-schemas.js";
import { type Build, buildsAt, NoBuildError, openBuild, type VerifyContext } from "./builds.js";

const {
  from: _from,
  tsconfig: _tsconfig,
  lenient: _lenient,
  strict: _strict,
  witnesses: _witnesses,
  ...SHARED
} = WORKSPACE_OPTIONS;

const VERIFY_OPTIONS: Record<keyof VerifyOptions, Schema> = {
  ...SHARED,
  paths: { type: "array", items: { type: "string" } },
};

interface Verified {
  /** Absent for a package that is passed over. */
  name?: string;
  changes: Change[];
  warnings: Notice[];
}

/** The whole pipeline for one package. The goldens are the old version, and the build is the new one. */
export async function verifyBuild(command: VerifyContext & CommandContext, build: Build): Promise<Verified> {
  const own = build.load();
  const { pkg, settings } = own;
  const goldens = readGoldens(settings.goldenDir);
  if (goldens.length === 0) return withoutGoldens(command, build, settings.goldenDir);
  const [packageContext] = await Promise.all([openBuild(command, build, own), startLexers()]);
  return withReader(command.compiler, own, async (reader) => {
    const apis = readVersions(reader, { old: { packageContext: own, goldens }, new: { packageContext } });
    const [stored, built] = [apis.old!, apis.new!];
    // A package.json that the build completes may promise no file at all.
    if (built.untyped && !built.isUntypedAt?.(".") && !build.packed) throw new NoBuildError(pkg, "index.js");
    const flaws = [
      ...flawsOfBuild(command.compiler, { api: built, modules: new ShippedModules(packageContext.pkg) }, stored),
      ...undeclaredOnlyIn(built, stored),
    ].map((finding) => changeOf(pkg.name, finding, packageContext.pkg.file));
    const drift = await withoutEquivalent(reader, await driftBetween(reader, asBuilt(stored), asBuilt(built)));
    // A build must match its goldens, however few consumers a difference would hit.
    const exact = { ...settings, lenient: false };
    const judging = { name: pkg.name, settings: exact, policy: undefined, witnesses: false, skipsRequirements: true };
    const { changes, error, warnings = [] } = await judgeDrift(command.compiler, drift, judging);
    if (error) throw error;
    const found = [...flaws, ...differencesAmong(changes, flaws)];
    const overruled = reader.policy?.overrule(found) ?? found;
    return { name: pkg.name, changes: overruled.map((change) => located(command, change)), warnings };
  });
}

/** An entry that is lost with a missing file needs no second finding. */
function differencesAmong(changes: Change[], flaws: Change[]): Change[] {
  const incomplete = new Set(
    flaws.flatMap(({ rule, entry, path }) => (rule === "file-missing" && isDeclarationFile(path) ? entry : [])),
  );
  const isExplained = ({ rule, entry }: Change): boolean =>
    incomplete.has(entry) && (rule === "resolution-lost" || rule === "entry-removed");
  return changes.filter((change) => !ruleOf(change.rule as RuleId).passesVerify && !isExplained(change));
}

/** The other facts come from package.json alone, and `check` guards them. */
function asBuilt(api: Api): Api {
  return { ...api, contract: api.contract.resolutions ? { resolutions: api.contract.resolutions } : {} };
}

/** A member without goldens has no types, or else `check` fails on it. */
function withoutGoldens(command: VerifyContext, { name, isMember }: Build, goldenDir: string): Verified {
  const message = "The package has no goldens to verify it against. Run api-guard update.";
  if (!isMember) throw new ApiGuardError("golden", message, { file: goldenDir });
  return { changes: [], warnings: [{ package: name, message, file: command.shown(goldenDir) }] };
}

export async function verify(options: VerifyOptions): Promise<VerifyResult> {
  const scratch = new Scratch();
  try {
    return await runCommand(options, VERIFY_OPTIONS, async (context) => {
      const command = { ...context, scratch };
      const builds: Build[] = [];
      for (const path of options.paths?.length ? options.paths : ["."]) builds.push(...(await buildsAt(command, path)));
      const { results, errors } = await forEachPackage(command, builds, options.onProgress, (build) =>
        verifyBuild(command, build).catch((error: unknown) => Promise.reject(withoutTemporaryPaths(scratch, error))),
      );
      const packages = results.flatMap(({ name }) => name ?? []);
      if (packages.length + errors.length === 0)
        throw new ApiGuardError("golden", "No package has goldens to verify it against. Run api-guard update.");
      const changes = byHarm(results.flatMap((result) => result.changes));
      const ok = errors.length === 0 && changes.every(({ accepted }) => accepted !== undefined);
      return { ok, packages, changes, warnings: results.flatMap(({ warnings }) => warnings), errors };
    });
  } catch (error) {
    throw withoutTemporaryPaths(scratch, error);
  } finally {
    await scratch.remove();
  }
}
