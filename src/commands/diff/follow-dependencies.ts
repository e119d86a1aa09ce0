/**
 * Follows the API into the dependencies whose ranges differ between the two sides of `diff`.
 *
 * Both sides are read again with those packages counted as their own files, so only what the API uses or re-exports is
 * compared. That can bring the imports of further packages into the API, so it repeats until none of them differs. For
 * `lit`, the first round takes in `lit-element`, and the second whatever `lit-element` re-exports.
 */
import { type Both, type Difference, SideDependencies } from "../../baseline/dependencies.js";
import type { Snapshots } from "../../baseline/pairs.js";
import type { PackageSnapshot } from "../../baseline/sides.js";
import type { ApiReader } from "../../drift/reader.js";
import { isRecoverable } from "../../errors.js";
import type { Exposed } from "../../model/contract.js";
import { typesPackageOf } from "../../project/package/manifest.js";
import { placeOfField } from "../../project/package/manifest-lines.js";
import { exposedNames } from "../../read/contract/dependencies.js";
import type { Notice } from "../../results.js";
import { quote } from "../../util/text.js";
import { readVersions, type VersionApi, type VersionApis } from "./read-versions.js";
import type { DiffContext } from "./result.js";

export async function followDependencies(
  command: DiffContext,
  reader: ApiReader,
  { old: oldSnapshot, new: newSnapshot }: Snapshots,
  plain: VersionApis,
): Promise<VersionApis> {
  const { old: oldApi, new: newApi } = plain;
  if (!oldSnapshot || !newSnapshot || oldSnapshot.isLoose || newSnapshot.isLoose) return plain;
  if (!oldApi?.contract.exposes || !newApi?.contract.exposes) return plain;
  const follower = new Follower(command, reader, { old: oldSnapshot, new: newSnapshot }, { old: oldApi, new: newApi });
  let differences = follower.nextDifferences();
  if (differences.length === 0) return plain;

  // Those of a second reading would be about the dependencies' own imports.
  const [oldWarnings, newWarnings] = [oldApi, newApi].map((api) => api.warnings?.() ?? []);
  for (; differences.length > 0; differences = follower.nextDifferences()) await follower.follow(differences);

  const { apis, obstacles } = follower;
  const compared = follower.comparedNames();
  const exposes = new Map(
    Array.from(newApi.contract.exposes, ([name, exposed]): [string, Exposed] => [
      name,
      { ...exposed, isCompared: compared.has(name) },
    ]),
  );
  const { pkg } = newSnapshot.packageContext;
  const notices = Array.from(obstacles, ([{ name, root }, obstacle]): Notice => ({
    package: pkg.name,
    message: `The range of ${quote(name)} differs, and its types are not compared, because ${obstacle}.`,
    ...placeOfField(pkg.file, ["dependencies", root]),
  }));
  return {
    old: { ...apis.old, contract: oldApi.contract, warnings: () => oldWarnings! },
    new: { ...apis.new, contract: { ...newApi.contract, exposes }, warnings: () => newWarnings! },
    notices: [...(plain.notices ?? []), ...notices],
  };
}

class Follower {
  /** Why each of these is not followed. */
  readonly obstacles = new Map<Difference, string>();
  private readonly dependencies: SideDependencies;
  private readonly seen = new Set<string>();
  private isStale = false;

  constructor(
    private readonly command: DiffContext,
    private readonly reader: ApiReader,
    private readonly snapshots: Both<PackageSnapshot>,
    /** As they were last read. */
    public apis: Both<VersionApi>,
  ) {
    this.dependencies = new SideDependencies(command.scratch, snapshots);
  }

  nextDifferences(): Difference[] {
    const differences = this.dependencies.differences(importsOf(this.apis)).filter(({ name }) => !this.seen.has(name));
    for (const { name } of differences) this.seen.add(name);
    return differences;
  }

  async follow(differences: Difference[]): Promise<void> {
    if (await this.dependencies.install(differences)) {
      // The compiler remembers the files that npm has just replaced.
      this.command.compiler.restart();
      this.isStale = true;
    }
    const available = differences.filter((difference) => {
      const obstacle = this.dependencies.obstacleTo(difference);
      if (obstacle !== undefined) this.obstacles.set(difference, obstacle);
      return obstacle === undefined;
    });
    // One package that cannot be read must not keep the others from being compared.
    if (available.length < 2 || this.attempt(available) !== undefined) {
      for (const difference of available) {
        const obstacle = this.attempt([difference]);
        if (obstacle !== undefined) this.obstacles.set(difference, obstacle);
      }
    }
    if (this.isStale) this.apis = this.read([]);
    this.isStale = false;
  }

  /** The package's own dependencies, and their `@types`, behind which nothing was left out. */
  comparedNames(): Set<string> {
    const blocked = new Set(Array.from(this.obstacles.keys(), ({ root }) => root));
    const names = this.dependencies.followed.filter(({ name }) => !blocked.has(name));
    return new Set(names.flatMap(({ name }) => [name, typesPackageOf(name)]));
  }

  /** Takes the packages into both APIs, or returns why that fails. */
  private attempt(differences: Difference[]): string | undefined {
    try {
      const apis = this.read(differences);
      const left = Object.values(importsOf(apis)).flat();
      if (differences.some(({ name }) => left.includes(name)))
        return "a side has no declaration files for it that are modules";
      for (const api of [apis.old, apis.new]) this.reader.render(api);
      this.dependencies.followed.push(...differences);
      this.apis = apis;
      this.isStale = false;
      return undefined;
    } catch (error) {
      if (!isRecoverable(error)) throw error;
      return `they cannot be read (${error.message.split(/\.(?: |$)/)[0]})`;
    }
  }

  private read(more: Difference[]): Both<VersionApi> {
    const names = [...this.dependencies.followed, ...more].map(({ name }) => name);
    const apis = readVersions(this.reader, this.snapshots, names);
    return { old: apis.old!, new: apis.new! };
  }
}

function importsOf(apis: Both<VersionApi>): Both<string[]> {
  const of = ({ entries, contract }: VersionApi): string[] =>
    exposedNames(entries, (name) => contract.exposes?.has(name) ?? false);
  return { old: of(apis.old), new: of(apis.new) };
}
