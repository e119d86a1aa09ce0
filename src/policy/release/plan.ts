/** Has Changesets work out the next versions, with groups, dependents and prereleases. */
import assembleReleasePlan from "@changesets/assemble-release-plan";
import satisfies from "semver/functions/satisfies.js";
import { ApiGuardError, messageOf } from "../../errors.js";
import { isPrivate, objectField, type Package } from "../../project/package/manifest.js";
import type { Bump } from "../../results.js";
import type { DeclaredBump } from "./changeset-files.js";

type Arguments = Parameters<typeof assembleReleasePlan>;

/** What the release tool would act on. Packages go by their names. */
export interface ReleaseInput {
  pending: DeclaredBump[];
  fixed: string[][];
  linked: string[][];
  ignored: string[];
  prerelease: { mode: "pre" | "exit"; tag: string } | undefined;
  followsOnlyWorkspaceRanges: boolean;
  updatesAllDependents: boolean;
  /** When a peer's release gives its dependents a major bump. */
  majorForPeers: "always" | "out-of-range" | "never";
}

export interface PendingRelease {
  bump: Exclude<Bump, "none">;
  version: string;
}

/** Only ranges that a sibling meets. Changesets follows no others, and would print a complaint about each. */
function siblingRanges(pkg: Package, field: string, packages: Package[]): Record<string, string> {
  const ranges = objectField(pkg.manifest, field);
  return Object.fromEntries(
    packages.flatMap(({ name, version }) => {
      const range = ranges[name];
      if (typeof range !== "string") return [];
      const isMet = /^workspace:[*^~]$/.test(range) || satisfies(version!, range.replace(/^workspace:/, ""));
      return isMet ? [[name, range]] : [];
    }),
  );
}

function asChangesetsPackage(pkg: Package, packages: Package[], input: ReleaseInput): Arguments[1]["root"] {
  const ranges = (field: string): Record<string, string> => siblingRanges(pkg, field, packages);
  const peers = ranges("peerDependencies");
  const packageJson = {
    name: pkg.name,
    version: pkg.version!,
    private: isPrivate(pkg),
    dependencies: ranges("dependencies"),
    optionalDependencies: { ...(input.majorForPeers === "never" && peers), ...ranges("optionalDependencies") },
    peerDependencies: input.majorForPeers === "never" ? {} : peers,
  };
  return { dir: pkg.dir, packageJson };
}

/** Each of `packages` has a version, and a name of its own. */
export function plannedRelease(
  root: string,
  packages: Package[],
  input: ReleaseInput,
  name: string,
): PendingRelease | undefined {
  const changesets = input.pending
    .filter((one) => packages.some((pkg) => pkg.name === one.name))
    .map((one) => ({ id: one.id, summary: "", releases: [{ name: one.name, type: one.bump }] }));
  const members = packages.map((pkg) => asChangesetsPackage(pkg, packages, input));
  const top = { dir: root, packageJson: { name: "", version: "0.0.0" } };
  const config = {
    fixed: input.fixed,
    linked: input.linked,
    ignore: input.ignored,
    privatePackages: { version: true, tag: false },
    bumpVersionsWithWorkspaceProtocolOnly: input.followsOnlyWorkspaceRanges,
    ___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH: {
      onlyUpdatePeerDependentsWhenOutOfRange: input.majorForPeers === "out-of-range",
      updateInternalDependents: input.updatesAllDependents ? "always" : "out-of-range",
    },
  };
  try {
    const { releases } = assembleReleasePlan(
      changesets,
      { tool: "yarn", root: top, packages: members },
      // The other settings are about changelogs, commits and publishing.
      config as unknown as Arguments[2],
      input.prerelease && { ...input.prerelease, initialVersions: {}, changesets: [] },
    );
    const release = releases.find((one) => one.name === name);
    if (!release || release.type === "none" || input.ignored.includes(name)) return undefined;
    return { bump: release.type, version: release.newVersion };
  } catch (error) {
    const message = `No release can be planned from these changesets (${messageOf(error)}). Correct them, or the versions.`;
    throw new ApiGuardError("config", message, { file: `${root}/.changeset`, cause: error });
  }
}
