/** Reads what the declaration files need of consumers. This is loaded on demand, so a passing `check` pays nothing. */
import type { Compiler } from "../compiler/session.js";
import { type Api, type EntryId, entryKey, type Place } from "../model/api.js";
import { isOlder, type Need, type Needs, needsAt, type NeedsPair, yearOf } from "../model/needs.js";
import type { ViolationRule } from "../policy/schema.js";
import type { Consumers } from "../project/package/schema.js";
import { readFlattenedNeeds, readNeeds } from "../read/needs/read.js";
import type { PackageApi } from "../read/read-api.js";
import type { Violation } from "../results.js";
import { groupBy, unique } from "../util/collections.js";
import { type Drift, typesDiffer } from "./drift.js";

/** Where `readGoldenApi` puts goldens too, so that their imports resolve. */
const IN_MEMORY = ".api-guard-goldens/";

function isPackage(api: Api): api is PackageApi {
  return "declarations" in api;
}

function packageNeeds(compiler: Compiler, { packageContext, files, entries, declarations }: PackageApi): Needs {
  // A single file takes the name of the entry that it is compared with.
  const named = files.length === 1 && entries.length === 1 ? [{ ...entries[0]!, file: files[0]!.file }] : files;
  return readNeeds(compiler, packageContext, named, declarations);
}

function flattenedNeeds(compiler: Compiler, drift: Drift, version: "old" | "new", api: Api): Needs {
  const goldens = drift.files.flatMap((file) => file[version] ?? []);
  const dir = `${api.dir}/${IN_MEMORY}`;
  const entries = goldens.flatMap(({ entry, path }) => (entry ? { ...entry, file: dir + path } : []));
  const needs = readFlattenedNeeds(
    compiler,
    api,
    entries,
    new Map(goldens.map(({ path, text }) => [dir + path, text])),
  );
  return mapNeeds(needs, (need) => ({ ...need, path: need.path.replace(IN_MEMORY, "") }));
}

function mapNeeds(needs: Needs, map: (need: Need, key: string) => Need | Need[]): Needs {
  return new Map(Array.from(needs, ([key, list]) => [key, list.flatMap((need) => map(need, key))]));
}

function nameOf({ kind, what }: Need): string {
  return `${kind} ${what}`;
}

/** Whether every entry needs the same things as before. A new condition is held against the default one. */
function needTheSame(entries: readonly EntryId[], oldNeeds: Needs, newNeeds: Needs): boolean {
  const textOf = (needs: Need[]): string =>
    unique(needs.map((need) => `${nameOf(need)} ${need.isUnsure} ${need.isHiddenBySkipLibCheck}`))
      .sort()
      .join();
  return entries.every((entry) => {
    const [before, now] = [needsAt(oldNeeds, entry), newNeeds.get(entryKey(entry))];
    return !before || !now || textOf(before) === textOf(now);
  });
}

/** Returns undefined when there is nothing to compare. */
export function needsBetween(compiler: Compiler, drift: Drift): NeedsPair | undefined {
  const { oldApi, newApi } = drift;
  if (!oldApi || !newApi) return undefined;
  const { entries } = newApi;
  if (isPackage(oldApi) && isPackage(newApi)) return { entries, ...fromFiles(compiler, oldApi, newApi) };
  return typesDiffer(drift) ? { entries, ...fromFlattened(compiler, drift, oldApi, newApi) } : undefined;
}

function fromFiles(compiler: Compiler, oldApi: PackageApi, newApi: PackageApi): Omit<NeedsPair, "entries"> {
  const isSource = ({ declarations }: PackageApi): boolean => declarations.emitted.size > 0;
  const isMixed = isSource(oldApi) !== isSource(newApi);
  const read = (api: PackageApi): Needs =>
    mapNeeds(packageNeeds(compiler, api), (need) =>
      isMixed && need.kind === "typescript" && need.isLostInBundle ? { ...need, isUnsure: true } : need,
    );
  return { old: read(oldApi), new: read(newApi) };
}

function fromFlattened(compiler: Compiler, drift: Drift, oldApi: Api, newApi: Api): Omit<NeedsPair, "entries"> {
  const [oldNeeds, newNeeds] = [
    flattenedNeeds(compiler, drift, "old", oldApi),
    flattenedNeeds(compiler, drift, "new", newApi),
  ];
  if ([...newNeeds.values()].every((needs) => needs.length === 0)) return { old: oldNeeds, new: newNeeds };
  if (needTheSame(newApi.entries, oldNeeds, newNeeds)) return { old: new Map(), new: new Map() };
  const byName = (needs: Needs): Map<string, Map<string, Need[]>> =>
    new Map(Array.from(needs, ([key, list]) => [key, groupBy(list, nameOf)]));
  if (!isPackage(newApi)) {
    const onDisk = ({ file, line }: Place): Place => ({ ...newApi.placeOf({ file, position: 0 }), line });
    return { old: oldNeeds, new: mapNeeds(newNeeds, (need) => ({ ...need, place: () => onDisk(need.place()) })) };
  }
  // The package's own files know the source line and the fallbacks, and lack what only flattening or our emit adds.
  const [flattened, real] = [byName(newNeeds), byName(packageNeeds(compiler, newApi))];
  const asInPackage = (need: Need, key: string): Need | Need[] => {
    if (!flattened.get(key)?.has(nameOf(need))) return need;
    const alike = real.get(key)?.get(nameOf(need)) ?? [];
    return alike.find(({ path }) => path === need.path) ?? alike.slice(0, 1);
  };
  return { old: mapNeeds(oldNeeds, asInPackage), new: mapNeeds(newNeeds, asInPackage) };
}

function excessOf(need: Need, { typescript, lib }: Consumers): { rule: ViolationRule; message: string } | undefined {
  if (need.kind === "typescript" && typescript && need.failing.some((version) => !isOlder(version, typescript))) {
    const message = `This needs TypeScript ${need.version}, for ${need.what}, and "consumers.typescript" is ${typescript}. Do without it, or raise the setting.`;
    return { rule: "needs-newer-typescript", message };
  }
  if (need.kind !== "lib" || lib === undefined || yearOf(need.lib) <= yearOf(lib)) return undefined;
  const message = `This needs the lib ${need.lib}, for ${need.what}, and "consumers.lib" is ${lib}. Reference that lib, or raise the setting.`;
  return { rule: "needs-newer-lib", message };
}

/** The lines that need more than the `consumers` setting promises. */
export function needsViolations(compiler: Compiler, api: PackageApi, consumers: Consumers): Violation[] {
  const needs = packageNeeds(compiler, api);
  const violations = unique(api.entries.flatMap((entry) => needs.get(entryKey(entry)) ?? [])).flatMap((need) => {
    const excess = need.isUnsure ? undefined : excessOf(need, consumers);
    return excess
      ? {
          package: api.packageContext.pkg.name,
          ...excess,
          path: need.path,
          severity: "error" as const,
          ...need.place(),
        }
      : [];
  });
  return [...new Map(violations.map((violation) => [JSON.stringify(violation), violation])).values()];
}
