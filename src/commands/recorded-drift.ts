/** The drift in what the old goldens can record. Those of format 1 record less, and must still pass for an unchanged package. */
import type { EntryFile } from "../entries/entries.js";
import { isRecoverable } from "../errors.js";
import { dropPrivateTags, hasPrivateTag, omitsPrivateTag } from "../golden/private-tag.js";
import { readGoldens } from "../golden/store.js";
import { type Api, type Entry, entryKey } from "../model/api.js";
import type { PackageContext } from "../package/select.js";
import { compareFiles, type Drift, driftFromStored, driftOfApis, hasDrifted } from "./drift.js";
import type { RenderedGolden } from "./goldens.js";
import type { PackageApi } from "./read-api.js";
import type { ApiReader } from "./reader.js";

/**
 * Format 1 has no golden for a condition that reads like the default, even if its entries share other classes. Returns
 * one version without such conditions, or undefined if none of them shows as added or removed.
 */
function withoutUnrecordedConditions(reader: ApiReader, drift: Drift, version: "old" | "new"): Api | undefined {
  const api = version === "old" ? drift.oldApi : drift.newApi;
  if (api === undefined) return undefined;
  const textOf = (entry: Entry): string =>
    reader.render({ ...api, entries: [{ ...entry, conditions: [], only: undefined }] })[0]!.text;
  const oneSided = drift.files.flatMap((file) => (file.old && file.new ? [] : (file[version]?.entry ?? [])));
  const keys = new Set(oneSided.filter(({ conditions }) => conditions.length > 0).map(entryKey));
  const entries = api.entries.filter((entry) => {
    if (!keys.has(entryKey(entry))) return true;
    const fallback = api.entries.find(
      ({ subpath, conditions }) => subpath === entry.subpath && conditions.length === 0,
    );
    return !fallback || textOf(entry) !== textOf(fallback);
  });
  return entries.length < api.entries.length ? { ...api, entries } : undefined;
}

/** For `diff`, where both versions have been read. */
export function driftBetween(reader: ApiReader, oldApi: Api | undefined, newApi: Api | undefined): Drift {
  const drift = driftOfApis(reader, oldApi, newApi);
  const recordedOld = newApi?.hasOldFormat ? withoutUnrecordedConditions(reader, drift, "old") : undefined;
  const recordedNew = oldApi?.hasOldFormat ? withoutUnrecordedConditions(reader, drift, "new") : undefined;
  return (recordedOld ?? recordedNew) ? driftBetween(reader, recordedOld ?? oldApi, recordedNew ?? newApi) : drift;
}

/** Compares only what the stored goldens can record: those of format 1 are compared without `@private`. */
function driftAsRecorded(
  reader: ApiReader,
  packageContext: PackageContext,
  newApi: Api,
  newGoldens: RenderedGolden[],
): Drift {
  const { goldenDir } = packageContext.settings;
  if (!hasPrivateTag(newGoldens) || !omitsPrivateTag(readGoldens(goldenDir)))
    return driftFromStored(reader, packageContext, newApi, newGoldens);
  // Policies still need the tags of `newApi`, so this is a second reading.
  const untagged = reader.readPackage(packageContext);
  dropPrivateTags(untagged);
  const drift = driftFromStored(reader, packageContext, untagged, reader.render(untagged));
  return { ...drift, written: compareFiles(readGoldens(goldenDir), [], newGoldens) };
}

/** For `check` and `update`. */
export function driftOfPackage(reader: ApiReader, newApi: PackageApi, newGoldens: RenderedGolden[]): Drift {
  const { packageContext } = newApi;
  let drift = driftAsRecorded(reader, packageContext, newApi, newGoldens);
  // Once `require` is left out, a condition that fell back to it, such as `browser` with `require`, shows as added.
  for (let recorded; drift.hasOldFormat && (recorded = withoutUnrecordedConditions(reader, drift, "new"));) {
    const written = drift.written ?? drift.files;
    drift = { ...driftAsRecorded(reader, packageContext, recorded, reader.render(recorded)), written };
  }
  return drift.hasOldFormat && hasDrifted(drift) ? withSourcesOfFormat1(reader, newApi, drift) : drift;
}

/**
 * Goldens of format 1 import the packages that are inlined now. Reading them with those packages does not always give
 * the new text, as when one is a sibling that is not built. So they also pass if they match with nothing inlined.
 * Likewise they pass if they match the source that format 1 took.
 */
function withSourcesOfFormat1(reader: ApiReader, newApi: PackageApi, drift: Drift): Drift {
  const { packageContext } = newApi;
  const plainContext = { ...packageContext, settings: { ...packageContext.settings, inline: [], isAsFormat1: true } };
  const hasOtherSources = sourcesOf(reader.findEntries(plainContext)) !== sourcesOf(newApi.files);
  if (!newApi.hasInlined && !hasOtherSources) return drift;
  try {
    const plain = reader.readPackage(plainContext);
    if (hasDrifted(driftAsRecorded(reader, plainContext, plain, reader.render(plain)))) return drift;
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    return drift;
  }
  const files = drift.files.map((file) => ({ ...file, status: "unchanged" as const }));
  return { ...drift, files, oldApi: undefined, hasOtherSources };
}

function sourcesOf(entries: EntryFile[]): string {
  return entries.map(({ file }) => file).join();
}
