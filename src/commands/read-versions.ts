/** Reads the APIs of a package's two versions, so that like is compared with like. */
import type { PackageSnapshot } from "../baseline/sides.js";
import { isUntyped } from "../entries/entries.js";
import { ApiGuardError } from "../errors.js";
import { parseHeader } from "../golden/header.js";
import type { Api, Entry, EntryId } from "../model/api.js";
import { matchPattern } from "../package/exports-map.js";
import type { Notice } from "../results.js";
import { readText } from "../util/files.js";
import { disposeOf } from "./compare.js";
import type { CommandContext } from "./context.js";
import { readGoldenApi } from "./goldens.js";
import { readApi } from "./read-api.js";

export interface VersionApi extends Api {
  warnings?: () => Notice[];
  /** Set when the version has no types, and so no entries. */
  untyped?: ApiGuardError;
}

type Both<T> = [before: T | undefined, after: T | undefined];

const MAIN_ENTRY: EntryId = { subpath: ".", conditions: [] };

function readVersion(
  command: CommandContext,
  { packageContext, goldens, file }: PackageSnapshot,
  other: Api | undefined,
): VersionApi {
  const { pkg, settings } = packageContext;
  if (goldens) {
    // Goldens have no dependencies of their own, so they share those of the other side.
    const environment = { goldenDir: settings.goldenDir, packageDir: other?.dir ?? pkg.dir, paths: other?.paths ?? {} };
    return readGoldenApi(command.compiler, goldens, environment);
  }
  try {
    return readApi(
      command.compiler,
      packageContext,
      file === undefined ? {} : { pick: () => [{ ...MAIN_ENTRY, file }] },
    );
  } catch (error) {
    if (!isUntyped(error)) throw error;
    const placeOf = (): { file: string; line: number } => ({ file: pkg.file, line: 1 });
    return { entries: [], dir: pkg.dir, paths: {}, placeOf, dispose() {}, untyped: error as ApiGuardError };
  }
}

/** One file is compared with the entry that its header names, or else with the main one. */
function narrowToFile(versions: Both<PackageSnapshot>, apis: Both<VersionApi>): Both<VersionApi> {
  const files = versions.flatMap((version) => version?.file ?? []);
  if (files.length === 0) return apis;
  const { subpath, conditions } =
    files.map((file) => parseHeader(readText(file), file)?.entry).find(Boolean) ?? MAIN_ENTRY;
  const pick = (entries: Entry[]): Entry | undefined => {
    const ofSubpath = entries.filter((entry) => entry.subpath === subpath);
    const withConditions = (wanted: string[]): Entry | undefined =>
      ofSubpath.find((entry) => entry.conditions.join() === wanted.join());
    return withConditions(conditions) ?? withConditions([]);
  };
  return apis.map((api, index) => {
    if (api === undefined) return undefined;
    const entry = versions[index]!.file === undefined ? pick(api.entries) : api.entries[0];
    return { ...api, entries: entry ? [{ ...entry, subpath, conditions: [], only: undefined }] : [] };
  }) as Both<VersionApi>;
}

/** An entry that the config has dropped since is still there for consumers, so it is left out of both sides. */
function withoutDropped([, newSnapshot]: Both<PackageSnapshot>, [oldApi, newApi]: Both<VersionApi>): Both<VersionApi> {
  if (!oldApi || !newApi) return [oldApi, newApi];
  const keys = Object.entries(newSnapshot!.packageContext.settings.entries).flatMap(([key, file]) =>
    file === null ? key : [],
  );
  const kept = new Set(newApi.entries.map(({ subpath }) => subpath));
  const isDropped = ({ subpath }: Entry): boolean =>
    !kept.has(subpath) && keys.some((key) => key === subpath || matchPattern(key, subpath) !== undefined);
  return [{ ...oldApi, entries: oldApi.entries.filter((entry) => !isDropped(entry)) }, newApi];
}

export function readVersions(command: CommandContext, versions: Both<PackageSnapshot>): Both<VersionApi> {
  const apis: Both<VersionApi> = [undefined, undefined];
  try {
    for (const index of versions[1]?.goldens ? [0, 1] : [1, 0]) {
      const version = versions[index];
      apis[index] = version && readVersion(command, version, apis[1 - index]);
    }
    return narrowToFile(versions, withoutDropped(versions, apis));
  } catch (error) {
    disposeOf(...apis);
    throw error;
  }
}
