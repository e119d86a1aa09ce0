/** Reads the APIs of a package's two versions, so that like is compared with like. */
import type { Snapshots } from "../../baseline/pairs.js";
import type { PackageSnapshot } from "../../baseline/sides.js";
import type { ApiReader } from "../../drift/reader.js";
import type { ApiGuardError } from "../../errors.js";
import type { Api, Entry, EntryId, Place } from "../../model/api.js";
import { UntypedPackageError } from "../../project/entries/entries.js";
import { parseHeader } from "../../project/golden/header.js";
import { inlinesOf } from "../../project/package/inline.js";
import { readExposed, withMovedImports } from "../../read/contract/dependencies.js";
import { withMissingFacts } from "../../read/contract/facts.js";
import { readStatedContract } from "../../read/contract/read.js";
import { isUntypedAt } from "../../read/contract/resolution/untyped.js";
import type { Notice } from "../../results.js";
import { dropUnrecordedTags } from "../../upgrade/private-tag.js";
import { readText } from "../../util/files.js";
import { matchPattern } from "../../util/star-patterns.js";

export interface VersionApi extends Api {
  warnings?: () => Notice[];
  /** Set when the version has no types, and so no entries. */
  untyped?: ApiGuardError;
}

export interface VersionApis {
  old: VersionApi | undefined;
  new: VersionApi | undefined;
  /** What could not be compared. These are shown even if nothing differs. */
  notices?: Notice[];
}

const MAIN_ENTRY: EntryId = { subpath: ".", conditions: [] };

/** Each side reads its own copy of the `followed` dependencies as part of its API. */
export function readVersions(reader: ApiReader, snapshots: Snapshots, followed: readonly string[] = []): VersionApis {
  const apis: VersionApis = { old: undefined, new: undefined };
  // Goldens have no dependencies of their own and share those of the other side, so that side is read first.
  const [first, second] = snapshots.new?.goldens ? (["old", "new"] as const) : (["new", "old"] as const);
  apis[first] = snapshots[first] && readVersion(reader, snapshots[first], undefined, followed);
  apis[second] = snapshots[second] && readVersion(reader, snapshots[second], apis[first], followed);
  dropUnrecordedTags(snapshots, [apis.old, apis.new]);
  return narrowToFile(snapshots, withoutDroppedEntries(snapshots, apis));
}

function readVersion(
  reader: ApiReader,
  { packageContext, goldens, file, isLoose }: PackageSnapshot,
  other: Api | undefined,
  followed: readonly string[],
): VersionApi {
  const { pkg, settings } = packageContext;
  if (goldens) {
    const environment = {
      dir: followed.length > 0 ? pkg.dir : (other?.dir ?? pkg.dir),
      paths: other?.paths ?? {},
      overrides: other?.overrides ?? [],
      inlines: other?.inlines ?? inlinesOf(followed),
    };
    const api = reader.readGoldens(goldens, settings.goldenDir, environment);
    // A commit's goldens may lack facts that its package.json states.
    return isLoose
      ? api
      : {
          ...api,
          contract: withMissingFacts(withMovedImports(packageContext, api), {
            ...readStatedContract(packageContext),
            exposes: readExposed(packageContext, api.entries),
          }),
          manifestFile: pkg.file,
        };
  }
  try {
    return reader.readPackage(
      packageContext,
      file === undefined ? undefined : () => [{ ...MAIN_ENTRY, file }],
      followed,
      followed.length > 0 ? undefined : other?.dir,
    );
  } catch (error) {
    if (!(error instanceof UntypedPackageError)) throw error;
    const placeOf = (): Place => ({ file: pkg.file, line: 1 });
    return {
      entries: [],
      contract: readStatedContract(packageContext),
      manifestFile: pkg.file,
      isUntypedAt: (subpath) => isUntypedAt(pkg, subpath),
      dir: pkg.dir,
      paths: {},
      overrides: [],
      placeOf,
      dispose() {},
      untyped: error,
    };
  }
}

/** When a side is a single file, it is compared with the entry that its header names, or else with the main one. */
function narrowToFile(snapshots: Snapshots, apis: VersionApis): VersionApis {
  const files = [snapshots.old, snapshots.new].flatMap((snapshot) => snapshot?.file ?? []);
  if (files.length === 0) return apis;
  const { subpath, conditions } =
    files.map((file) => parseHeader(readText(file), file)?.entry).find(Boolean) ?? MAIN_ENTRY;
  const pick = (entries: Entry[]): Entry | undefined => {
    const ofSubpath = entries.filter((entry) => entry.subpath === subpath);
    const withConditions = (wanted: string[]): Entry | undefined =>
      ofSubpath.find((entry) => entry.conditions.join() === wanted.join());
    return withConditions(conditions) ?? withConditions([]);
  };
  const narrow = (version: "old" | "new"): VersionApi | undefined => {
    const api = apis[version];
    if (api === undefined) return undefined;
    const entry = snapshots[version]?.file === undefined ? pick(api.entries) : api.entries[0];
    return { ...api, contract: {}, entries: entry ? [{ ...entry, subpath, conditions: [], only: undefined }] : [] };
  };
  return { old: narrow("old"), new: narrow("new") };
}

/** An entry that the config has dropped since is still there for consumers, so it is left out of both sides. */
function withoutDroppedEntries(snapshots: Snapshots, apis: VersionApis): VersionApis {
  if (!apis.old || !apis.new || !snapshots.new) return apis;
  const configured = Object.entries(snapshots.new.packageContext.settings.entries);
  const dropped = configured.flatMap(([key, file]) => (file === null ? key : []));
  const kept = new Set(apis.new.entries.map(({ subpath }) => subpath));
  const isDropped = ({ subpath }: Entry): boolean =>
    !kept.has(subpath) && dropped.some((key) => key === subpath || matchPattern(key, subpath) !== undefined);
  return { ...apis, old: { ...apis.old, entries: apis.old.entries.filter((entry) => !isDropped(entry)) } };
}
