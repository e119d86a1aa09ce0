/** Puts the cache in front of the check of each package. */
import { Cache } from "../../drift/cache/cache.js";
import { hashOf } from "../../drift/cache/observe.js";
import { Recorder } from "../../drift/cache/recorder.js";
import type { PackageContext } from "../../project/package/select.js";
import type { Workspace } from "../../project/package/workspace.js";
import { getOrCreate, memoize } from "../../util/collections.js";
import type { PackageResult } from "./result.js";

/** Choosing the packages and reading their settings is never cached, so what it gave is a part of the key. */
const keyOfWorkspace = (workspace: Workspace | undefined): string =>
  hashOf(
    JSON.stringify(workspace ?? null, (_, value) =>
      value instanceof Map || value instanceof Set ? [...value] : value,
    ),
  );

export class CachedChecks {
  private readonly caches = new Map<string, Cache>();
  private readonly recorder = new Recorder();
  private readonly keyOfWorkspace = memoize(keyOfWorkspace);

  constructor(private readonly cwd: string) {}

  /** Only a package that matches its goldens is kept, so a report of changes is always worked out anew. */
  async check(
    { pkg, workspace, settings }: PackageContext,
    isMember: boolean,
    work: () => Promise<PackageResult>,
  ): Promise<PackageResult> {
    const root = workspace?.root ?? pkg.dir;
    const cache = getOrCreate(this.caches, root, () => new Cache(root));
    const key = hashOf(JSON.stringify([this.cwd, pkg, settings, isMember, this.keyOfWorkspace(workspace)]));
    const found = cache.find(key);
    if (found) return found as PackageResult;
    const recording = await this.recorder.record(cache, work);
    const { result } = recording;
    if (result.diffs.length === 0 && result.changes?.length === 0) cache.add({ key, ...recording });
    return result;
  }

  save(): void {
    for (const cache of this.caches.values()) cache.save();
  }
}
