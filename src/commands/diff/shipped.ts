/** Gives `diff` the published files of both versions, and the `@types` package that served the old one. */
import { npmVersion } from "../../baseline/packed-side.js";
import type { Snapshots } from "../../baseline/pairs.js";
import type { PackageSnapshot } from "../../baseline/sides.js";
import type { ApiReader } from "../../drift/reader.js";
import { causeOf, isRecoverable } from "../../errors.js";
import { installedPackage } from "../../project/package/installed.js";
import { typesPackageOf } from "../../project/package/manifest.js";
import type { PackageApi } from "../../read/read-api.js";
import { isOnlyDeclared } from "../../read/shipped/declared-values.js";
import { startLexers } from "../../read/shipped/lexing.js";
import { ShippedModules } from "../../read/shipped/modules.js";
import type { Change } from "../../results.js";
import { memoize } from "../../util/collections.js";
import { changeOf } from "../../verdict/contract/finding.js";
import { lossesOfRelease, type ShippedVersion } from "../../verdict/contract/shipped.js";
import { readVersions, type VersionApi, type VersionApis } from "./read-versions.js";
import type { DiffContext } from "./result.js";

/** Where the API is read from source, the JavaScript on disk may be stale. */
function shippedVersion(
  snapshot: PackageSnapshot | undefined,
  api: VersionApi | undefined,
): ShippedVersion | undefined {
  if (!snapshot || !api || snapshot.goldens || snapshot.file || (api as Partial<PackageApi>).declarations?.emitted.size)
    return undefined;
  return { api, modules: new ShippedModules(snapshot.packageContext.pkg) };
}

export async function shippedChanges(
  command: DiffContext,
  { policy }: ApiReader,
  name: string,
  snapshots: Snapshots,
  apis: VersionApis,
): Promise<Change[]> {
  const [before, after] = [shippedVersion(snapshots.old, apis.old), shippedVersion(snapshots.new, apis.new)];
  if (!before || !after) return [];
  await startLexers();
  const { pkg } = after.modules;
  const isWhole = pkg.packed !== undefined || pkg.dir.includes("/node_modules/");
  const changes = lossesOfRelease(command.compiler, before, after, isWhole).map((one) => changeOf(name, one, pkg.file));
  return policy?.overrule(changes) ?? changes;
}

/** Absent where the old version's JavaScript is not at hand. */
export async function neverShippedTest(
  snapshots: Snapshots,
  apis: VersionApis,
): Promise<((name: string) => boolean) | undefined> {
  const before = shippedVersion(snapshots.old, apis.old);
  if (!before) return undefined;
  await startLexers();
  return memoize((name: string) => isOnlyDeclared(name, before.api.entries, before.modules));
}

/** A package's first own types hide its `@types` package, so that is the old API. */
export async function withCommunityTypes(
  command: DiffContext,
  reader: ApiReader,
  snapshots: Snapshots,
  apis: VersionApis,
): Promise<VersionApis> {
  if (!apis.old?.untyped || !apis.new || apis.new.untyped) return apis;
  const { pkg, settings } = snapshots.old!.packageContext;
  const name = typesPackageOf(pkg.name);
  const { publishedSettings } = await import("../../baseline/npm/published.js");
  try {
    const installed = snapshots.old!.isPacked ? undefined : installedPackage(pkg.dir, name);
    // DefinitelyTyped follows the package's major and minor.
    const [, major, minor] = /^(\d+)\.(\d+)/.exec(pkg.version ?? "") ?? [];
    const types: PackageSnapshot | undefined = installed
      ? { packageContext: { pkg: installed, workspace: undefined, settings: publishedSettings(installed, settings) } }
      : snapshots.old!.isPacked && major
        ? await npmVersion(command, name, `<=${major}.${minor}`).open(snapshots.old!.packageContext)
        : undefined;
    const { old } = readVersions(reader, { old: types, new: undefined });
    if (!old || old.untyped) return apis;
    const message = `The old version has no types of its own, so it is compared as ${name}@${types!.packageContext.pkg.version} describes it.`;
    return { ...apis, old: { ...old, contract: apis.old.contract }, notices: [{ package: pkg.name, message }] };
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    const message = `The old version has no types of its own, and ${name} was not compared: ${causeOf(error)}`;
    return { ...apis, notices: [{ package: pkg.name, message }] };
  }
}
