/** Finds the dependencies whose ranges differ between the two sides of `diff`, and gets each side its own copy. */
import satisfies from "semver/functions/satisfies.js";
import { ApiGuardError } from "../errors.js";
import { installedPackage } from "../project/package/installed.js";
import { objectField, type Package, typesPackageOf } from "../project/package/manifest.js";
import { publishedRange } from "../project/package/ranges.js";
import { NODE, writtenRange } from "../read/contract/dependencies.js";
import { canonicalRange, isRange, onlyRaisesFloors } from "../read/contract/ranges.js";
import { unique } from "../util/collections.js";
import type { Scratch } from "./scratch.js";
import type { PackageSnapshot } from "./sides.js";

const VERSIONS = ["old", "new"] as const;
export type Version = (typeof VERSIONS)[number];
export type Both<T> = Record<Version, T>;

/** What one side asks of a package. */
interface Requirement {
  name: string;
  range: string;
  /** The range as npm takes it, with its `npm:name@` if it has one. */
  spec: string;
  /** The package that asks: the side's own, or a dependency that is followed. */
  by: Package;
  /** The member of the side's workspace that it stands for. */
  member?: Package;
}

/** A package that the API imports, and for which the two sides ask for other versions. */
export interface Difference {
  name: string;
  /** The side's own dependency through which the API reaches it. */
  root: string;
  /** For the package, its `@types`, or both. */
  required: Both<Requirement[]>;
}

function installedFor({ name, by, member }: Requirement): Package | undefined {
  return member ?? installedPackage(by.dir, name);
}

function isMet(requirement: Requirement): boolean {
  const { range, member } = requirement;
  const installed = installedFor(requirement);
  if (!installed || member || !isRange(range)) return installed !== undefined;
  return satisfies(installed.version ?? "", range, { loose: true, includePrerelease: true });
}

function aliasOf({ spec }: Requirement): string | undefined {
  return /^npm:@?[^@]+/.exec(spec)?.[0];
}

function isSameRange(a: Requirement, b: Requirement): boolean {
  return canonicalRange(a.range) === canonicalRange(b.range) && aliasOf(a) === aliasOf(b);
}

export class SideDependencies {
  /** Those whose types are read as part of the API, nearest first. */
  readonly followed: Difference[] = [];
  /** What npm said when it failed. */
  private readonly failures = new Map<Requirement, string>();

  constructor(
    private readonly scratch: Scratch,
    private readonly snapshots: Both<PackageSnapshot>,
  ) {}

  /** `imported` holds the packages that each side's API imports now. */
  differences(imported: Both<string[]>): Difference[] {
    const names = unique([...imported.old, ...imported.new]).filter((name) => name !== NODE);
    return names.flatMap((name) => {
      const importing = VERSIONS.filter((version) => imported[version].includes(name));
      const of = (version: Version): Requirement[] =>
        [name, typesPackageOf(name)].flatMap((one) => this.requirement(version, one) ?? []);
      const all = { old: of("old"), new: of("new") };
      if (importing.some((version) => all[version].length === 0)) return [];
      const pairs = all.old.flatMap((a) => all.new.flatMap((b) => (a.name === b.name ? [[a, b] as const] : [])));
      const same = pairs.filter(([a, b]) => isSameRange(a, b)).flat();
      if (pairs.length > 0 && same.length === pairs.length * 2) return [];

      const parents = importing.flatMap((version) =>
        all[version].flatMap(({ by }) => this.parentOf(version, by) ?? []),
      );
      // When the package's own import comes or goes, the types tell what that means.
      if (importing.length < 2 && parents.length === 0) return [];
      const required = (version: Version): Requirement[] =>
        importing.includes(version) ? all[version].filter((one) => !same.includes(one)) : [];
      return { name, root: parents[0]?.root ?? name, required: { old: required("old"), new: required("new") } };
    });
  }

  /** Returns whether it ran npm. If npm fails, `obstacleTo` tells. */
  async install(differences: Difference[]): Promise<boolean> {
    let hasRun = false;
    for (const version of VERSIONS) {
      const { installLowest, isPacked, packageContext } = this.snapshots[version];
      const wanted = differences
        .flatMap(({ required }) => required[version])
        .filter((one) => isRange(one.range) && this.scratch.locate(one.by.dir) !== undefined)
        // A commit keeps what is installed today, if its range allows that.
        .filter((one) => isPacked || one.by !== packageContext.pkg || !isMet(one));
      if (!installLowest || wanted.length === 0) continue;
      hasRun = true;
      try {
        await installLowest(wanted.map(({ name, spec }) => [name, spec]));
      } catch (error) {
        if (!(error instanceof ApiGuardError)) throw error;
        for (const one of wanted) this.failures.set(one, error.message.replace(/\. Check .*/s, ""));
      }
    }
    return hasRun;
  }

  /** Why the two sides do not each have their own copy. Returns undefined if they do. */
  obstacleTo({ required }: Difference): string | undefined {
    for (const version of VERSIONS) {
      const unmet = required[version].find((one) => this.failures.has(one) || !isMet(one));
      if (unmet) return this.failures.get(unmet) ?? `the ${version} side lacks ${unmet.name}@${unmet.range}`;
    }
    const [oldCopies, newCopies] = VERSIONS.map((version) => required[version].map((one) => installedFor(one)!.dir));
    return oldCopies!.join() === newCopies!.join() ? "both sides see the copy that is installed now" : undefined;
  }

  /** The two copies of each followed package whose floor only rose, so that consumers may have had the new one. */
  raisedFloors(): [oldDir: string, newDir: string][] {
    return this.followed.flatMap(({ required }) =>
      required.old.flatMap((before): [string, string][] => {
        const after = required.new.find(({ name }) => name === before.name);
        if (!after || aliasOf(before) !== aliasOf(after) || !onlyRaisesFloors(before.range, after.range)) return [];
        const [oldCopy, newCopy] = [installedFor(before)!, installedFor(after)!];
        return satisfies(newCopy.version ?? "", before.range, { loose: true }) ? [[oldCopy.dir, newCopy.dir]] : [];
      }),
    );
  }

  private parentOf(version: Version, pkg: Package): Difference | undefined {
    return this.followed.find(({ required }) => required[version].some((one) => installedFor(one)?.dir === pkg.dir));
  }

  /** The nearest package that names it decides. A peer is the consumer's to choose, so it has no requirement. */
  private requirement(version: Version, name: string): Requirement | undefined {
    const { pkg, workspace } = this.snapshots[version].packageContext;
    const followed = this.followed.flatMap(({ required }) =>
      required[version].flatMap((one) => installedFor(one) ?? []),
    );
    for (const by of [pkg, ...followed]) {
      const written = writtenRange(by, name);
      if (written === undefined) {
        if (by === pkg && Object.hasOwn(objectField(pkg.manifest, "peerDependencies"), name)) return undefined;
        continue;
      }
      const range = publishedRange(name, written, workspace);
      if (range !== undefined) return { name, range, spec: written.startsWith("npm:") ? written : range, by };
      // Between two copies of a workspace, each member is compared in its own turn.
      const member = workspace?.members.find((one) => one.name === name);
      if (!member || !VERSIONS.some((one) => this.snapshots[one].isPacked)) return undefined;
      const stated = written.replace(/^workspace:/, "");
      const released = /^[*^~]$/.test(stated) ? `${stated.replace("*", "")}${member.version}` : stated;
      return { name, range: released, spec: released, by, member };
    }
    return undefined;
  }
}
