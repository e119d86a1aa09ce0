/** Reads what the declaration files need of consumers. This is loaded on demand, so a passing `check` pays nothing. */
import type { Compiler } from "../compiler/session.js";
import { type Api, type EntryId, entryKey, type Place } from "../model/api.js";
import {
  isOlder,
  type Requirement,
  type Requirements,
  requirementsAt,
  type RequirementsPair,
  yearOf,
} from "../model/requirements.js";
import type { ViolationRule } from "../policy/schema.js";
import type { Consumers } from "../project/package/schema.js";
import type { PackageApi } from "../read/read-api.js";
import { readFlattenedRequirements, readRequirements } from "../read/requirements/read.js";
import type { Violation } from "../results.js";
import { groupBy, unique } from "../util/collections.js";
import { type Drift, typesDiffer } from "./drift.js";

/** Where `readGoldenApi` puts goldens too, so that their imports resolve. */
const IN_MEMORY = ".api-guard-goldens/";

function isPackage(api: Api): api is PackageApi {
  return "declarations" in api;
}

function packageRequirements(
  compiler: Compiler,
  { packageContext, files, entries, declarations }: PackageApi,
): Requirements {
  // A single file takes the name of the entry that it is compared with.
  const named = files.length === 1 && entries.length === 1 ? [{ ...entries[0]!, file: files[0]!.file }] : files;
  return readRequirements(compiler, packageContext, named, declarations);
}

function flattenedRequirements(compiler: Compiler, drift: Drift, version: "old" | "new", api: Api): Requirements {
  const goldens = drift.files.flatMap((file) => file[version] ?? []);
  const dir = `${api.dir}/${IN_MEMORY}`;
  const entries = goldens.flatMap(({ entry, path }) => (entry ? { ...entry, file: dir + path } : []));
  const requirements = readFlattenedRequirements(
    compiler,
    api,
    entries,
    new Map(goldens.map(({ path, text }) => [dir + path, text])),
  );
  return mapRequirements(requirements, (requirement) => ({
    ...requirement,
    path: requirement.path.replace(IN_MEMORY, ""),
  }));
}

function mapRequirements(
  requirements: Requirements,
  map: (requirement: Requirement, key: string) => Requirement | Requirement[],
): Requirements {
  return new Map(
    Array.from(requirements, ([key, list]) => [key, list.flatMap((requirement) => map(requirement, key))]),
  );
}

function nameOf({ kind, what }: Requirement): string {
  return `${kind} ${what}`;
}

/** Whether every entry needs the same things as before. A new condition is held against the default one. */
function requireTheSame(
  entries: readonly EntryId[],
  oldRequirements: Requirements,
  newRequirements: Requirements,
): boolean {
  const textOf = (requirements: Requirement[]): string =>
    unique(
      requirements.map(
        (requirement) => `${nameOf(requirement)} ${requirement.isUnsure} ${requirement.isHiddenBySkipLibCheck}`,
      ),
    )
      .sort()
      .join();
  return entries.every((entry) => {
    const [before, now] = [requirementsAt(oldRequirements, entry), newRequirements.get(entryKey(entry))];
    return !before || !now || textOf(before) === textOf(now);
  });
}

/** Returns undefined when there is nothing to compare. */
export function requirementsBetween(compiler: Compiler, drift: Drift): RequirementsPair | undefined {
  const { oldApi, newApi } = drift;
  if (!oldApi || !newApi) return undefined;
  const { entries } = newApi;
  if (isPackage(oldApi) && isPackage(newApi)) return { entries, ...fromFiles(compiler, oldApi, newApi) };
  return typesDiffer(drift) ? { entries, ...fromFlattened(compiler, drift, oldApi, newApi) } : undefined;
}

function fromFiles(compiler: Compiler, oldApi: PackageApi, newApi: PackageApi): Omit<RequirementsPair, "entries"> {
  const isSource = ({ declarations }: PackageApi): boolean => declarations.emitted.size > 0;
  const isMixed = isSource(oldApi) !== isSource(newApi);
  const read = (api: PackageApi): Requirements =>
    mapRequirements(packageRequirements(compiler, api), (requirement) =>
      isMixed && requirement.kind === "typescript" && requirement.isLostToBundler
        ? { ...requirement, isUnsure: true }
        : requirement,
    );
  return { old: read(oldApi), new: read(newApi) };
}

function fromFlattened(compiler: Compiler, drift: Drift, oldApi: Api, newApi: Api): Omit<RequirementsPair, "entries"> {
  const [oldRequirements, newRequirements] = [
    flattenedRequirements(compiler, drift, "old", oldApi),
    flattenedRequirements(compiler, drift, "new", newApi),
  ];
  if ([...newRequirements.values()].every((requirements) => requirements.length === 0))
    return { old: oldRequirements, new: newRequirements };
  if (requireTheSame(newApi.entries, oldRequirements, newRequirements)) return { old: new Map(), new: new Map() };
  const byName = (requirements: Requirements): Map<string, Map<string, Requirement[]>> =>
    new Map(Array.from(requirements, ([key, list]) => [key, groupBy(list, nameOf)]));
  if (!isPackage(newApi)) {
    const onDisk = ({ file, line }: Place): Place => ({ ...newApi.placeOf({ file, position: 0 }), line });
    return {
      old: oldRequirements,
      new: mapRequirements(newRequirements, (requirement) => ({
        ...requirement,
        place: () => onDisk(requirement.place()),
      })),
    };
  }
  // The package's own files know the source line and the fallbacks, and lack what only flattening or our emit adds.
  const [flattened, real] = [byName(newRequirements), byName(packageRequirements(compiler, newApi))];
  const asInPackage = (requirement: Requirement, key: string): Requirement | Requirement[] => {
    if (!flattened.get(key)?.has(nameOf(requirement))) return requirement;
    const alike = real.get(key)?.get(nameOf(requirement)) ?? [];
    return alike.find(({ path }) => path === requirement.path) ?? alike.slice(0, 1);
  };
  return { old: mapRequirements(oldRequirements, asInPackage), new: mapRequirements(newRequirements, asInPackage) };
}

function excessOf(
  requirement: Requirement,
  { typescript, lib }: Consumers,
): { rule: ViolationRule; message: string } | undefined {
  if (
    requirement.kind === "typescript" &&
    typescript &&
    requirement.failing.some((version) => !isOlder(version, typescript))
  ) {
    const message = `This needs TypeScript ${requirement.version}, for ${requirement.what}, and "consumers.typescript" is ${typescript}. Do without it, or raise the setting.`;
    return { rule: "needs-newer-typescript", message };
  }
  if (requirement.kind !== "lib" || lib === undefined || yearOf(requirement.lib) <= yearOf(lib)) return undefined;
  const message = `This needs the lib ${requirement.lib}, for ${requirement.what}, and "consumers.lib" is ${lib}. Reference that lib, or raise the setting.`;
  return { rule: "needs-newer-lib", message };
}

/** The lines that need more than the `consumers` setting promises. */
export function requirementViolations(compiler: Compiler, api: PackageApi, consumers: Consumers): Violation[] {
  const requirements = packageRequirements(compiler, api);
  const violations = unique(api.entries.flatMap((entry) => requirements.get(entryKey(entry)) ?? [])).flatMap(
    (requirement) => {
      const excess = requirement.isUnsure ? undefined : excessOf(requirement, consumers);
      return excess
        ? {
            package: api.packageContext.pkg.name,
            ...excess,
            path: requirement.path,
            severity: "error" as const,
            ...requirement.place(),
          }
        : [];
    },
  );
  return [...new Map(violations.map((violation) => [JSON.stringify(violation), violation])).values()];
}
