/** How a package's API stands to its stored goldens. */
import { ApiGuardError } from "../errors.js";
import { type Golden, readGoldens } from "../golden/store.js";
import type { Api } from "../model/api.js";
import type { PackageContext } from "../package/select.js";
import type { Status } from "../results.js";
import type { CommandContext } from "./context.js";
import { goldensOf, readGoldenApi, type RenderedGolden } from "./goldens.js";
import type { PackageApi } from "./read-api.js";

export interface FileDrift {
  path: string;
  status: Status;
  /** The stored golden, in canonical form where it could be flattened. */
  before: Golden | undefined;
  after: RenderedGolden | undefined;
  /** The bytes differ, even if the API is the same. */
  needsWriting: boolean;
}

export interface Drift {
  files: FileDrift[];
  /** Only read when the bytes differ. */
  storedApi: Api | undefined;
  /** Why the stored goldens could not be read. */
  fault: ApiGuardError | undefined;
}

export function compareFiles(stored: Golden[], canonical: Golden[], newGoldens: RenderedGolden[]): FileDrift[] {
  const byPath = <T extends Golden>(goldens: T[]): Map<string, T> =>
    new Map(goldens.map((golden) => [golden.path, golden]));
  const [onDisk, flattened, wanted] = [byPath(stored), byPath(canonical), byPath(newGoldens)];
  return [...new Set([...wanted.keys(), ...onDisk.keys()])].map((path) => {
    const [raw, newGolden] = [onDisk.get(path), wanted.get(path)];
    const oldGolden = raw && (flattened.get(path) ?? raw);
    const isSame = oldGolden?.text === newGolden?.text || raw?.text === newGolden?.text;
    const status = !oldGolden ? "added" : !newGolden ? "removed" : isSame ? "unchanged" : "changed";
    return { path, status, before: oldGolden, after: newGolden, needsWriting: raw?.text !== newGolden?.text };
  });
}

export function findDrift(command: CommandContext, { pkg, settings, policy }: PackageContext, api: PackageApi): Drift {
  const tags = policy?.copiedTags ?? [];
  const newGoldens = goldensOf(api.entries, tags);
  const stored = readGoldens(settings.goldenDir);
  const files = compareFiles(stored, [], newGoldens);
  if (files.every(({ status }) => status === "unchanged") || stored.length === 0)
    return { files, storedApi: undefined, fault: undefined };
  try {
    // A formatter may have rewritten the goldens, so what they say is compared, and not how.
    const storedApi = readGoldenApi(command.compiler, stored, {
      goldenDir: settings.goldenDir,
      packageDir: pkg.dir,
      paths: api.paths,
    });
    policy?.applyTo(storedApi.entries);
    return { files: compareFiles(stored, goldensOf(storedApi.entries, tags), newGoldens), storedApi, fault: undefined };
  } catch (error) {
    if (!(error instanceof ApiGuardError) || error.code === "compiler") throw error;
    return { files, storedApi: undefined, fault: error };
  }
}
