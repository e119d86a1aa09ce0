/** Pairs the old goldens with the new ones, and tells which differ. */
import { ApiGuardError } from "../errors.js";
import { type Golden, readGoldens, writeGoldens } from "../golden/store.js";
import type { Api } from "../model/api.js";
import type { Status } from "../results.js";
import type { RenderedGolden } from "./goldens.js";
import type { ApiReader } from "./reader.js";

export interface FileDrift {
  path: string;
  status: Status;
  /** In canonical form, where it could be flattened. */
  old: Golden | undefined;
  new: RenderedGolden | undefined;
  /** The bytes differ, even if the API is the same. */
  needsWriting: boolean;
}

export interface Drift {
  files: FileDrift[];
  /** Absent for a new package. Stored goldens are only read as an API when their bytes differ. */
  oldApi: Api | undefined;
  /** Absent for a package that is gone. */
  newApi: Api | undefined;
  /** Why the stored goldens could not be read. */
  error?: ApiGuardError;
}

export function hasDrifted({ files }: Drift): boolean {
  return files.some(({ status }) => status !== "unchanged");
}

function compareFiles(stored: Golden[], canonical: Golden[], newGoldens: RenderedGolden[]): FileDrift[] {
  const byPath = <T extends Golden>(goldens: T[]): Map<string, T> =>
    new Map(goldens.map((golden) => [golden.path, golden]));
  const [onDisk, flattened, wanted] = [byPath(stored), byPath(canonical), byPath(newGoldens)];
  return [...new Set([...wanted.keys(), ...onDisk.keys()])].map((path) => {
    const [raw, newGolden] = [onDisk.get(path), wanted.get(path)];
    const oldGolden = raw && (flattened.get(path) ?? raw);
    const isSame = oldGolden?.text === newGolden?.text || raw?.text === newGolden?.text;
    const status = !oldGolden ? "added" : !newGolden ? "removed" : isSame ? "unchanged" : "changed";
    return { path, status, old: oldGolden, new: newGolden, needsWriting: raw?.text !== newGolden?.text };
  });
}

/** For `diff`, where both versions have been read. */
export function driftBetween(reader: ApiReader, oldApi: Api | undefined, newApi: Api | undefined): Drift {
  return { files: compareFiles(reader.render(oldApi), [], reader.render(newApi)), oldApi, newApi };
}

/** For `check` and `update`, where the old version is the golden folder. */
export function driftFromStored(
  reader: ApiReader,
  goldenDir: string,
  newApi: Api,
  newGoldens: RenderedGolden[],
): Drift {
  const stored = readGoldens(goldenDir);
  const byBytes = { files: compareFiles(stored, [], newGoldens), oldApi: undefined, newApi };
  if (!hasDrifted(byBytes) || stored.length === 0) return byBytes;
  try {
    // A formatter may have rewritten the goldens, so they are flattened again before they are compared.
    const oldApi = reader.readGoldens(stored, { goldenDir, packageDir: newApi.dir, paths: newApi.paths });
    return { files: compareFiles(stored, reader.render(oldApi), newGoldens), oldApi, newApi };
  } catch (error) {
    if (!(error instanceof ApiGuardError) || error.code === "compiler") throw error;
    return { ...byBytes, error };
  }
}

/** Writes the goldens whose bytes differ, and deletes those that no entry needs any more. */
export function writeDrift(goldenDir: string, { files }: Drift): void {
  const written = files.flatMap((file) => (file.needsWriting && file.new) || []);
  const stale = files.flatMap((file) => (!file.new && file.old) || []);
  writeGoldens(goldenDir, written, stale);
}
