/** The release that pending changesets would give a package. */
import picomatch from "picomatch";
import semver from "semver";
import { installedPackage } from "../../project/package/installed.js";
import { isObject, type JsonObject, listOf, readJsonObject } from "../../project/package/json.js";
import { dependenciesOf, isPrivate, objectField, type Package, readPackage } from "../../project/package/manifest.js";
import type { PackageContext } from "../../project/package/select.js";
import { isFile, isFolder } from "../../util/files.js";
import { declaredBumps } from "./changeset-files.js";
import { type PendingRelease, plannedRelease, type ReleaseInput } from "./plan.js";
import { pnpmInput } from "./pnpm-versioning.js";
import { isPublishing } from "./publish-hook.js";

const CLI = "@changesets/cli";

function settingsIn(file: string): JsonObject {
  return isFile(file) ? readJsonObject(file, "config") : {};
}

/** The last pattern that matches a name decides. */
function namesMatching(patterns: unknown, packages: Package[]): string[] {
  const list = listOf(patterns).map(String);
  const matches = (name: string, pattern: string): boolean =>
    /[^!]/.test(pattern) && picomatch.isMatch(name, pattern.replace(/^!/, ""));
  return packages
    .map(({ name }) => name)
    .filter((name) => list.findLast((pattern) => matches(name, pattern))?.startsWith("!") === false);
}

/** The major version of Changesets that the project has, or asks for. */
function changesetsMajor(root: string): number | undefined {
  const range = isFile(`${root}/package.json`) ? dependenciesOf(readPackage(root))[CLI] : undefined;
  if (typeof range !== "string") return undefined;
  return semver.coerce(installedPackage(root, CLI)?.version ?? range)?.major;
}

function changesetsInput(root: string, packages: Package[]): ReleaseInput {
  const config = settingsIn(`${root}/.changeset/config.json`);
  const pre = settingsIn(`${root}/.changeset/pre.json`);
  const experimental = objectField(config, "___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH");
  const major = changesetsMajor(root);
  const mode = pre.mode === "pre" || pre.mode === "exit" ? pre.mode : undefined;
  const { privatePackages } = config;
  const versionsPrivate = (isObject(privatePackages) ? privatePackages.version : privatePackages) ?? (major ?? 2) < 3;
  const groups = (key: string): string[][] => listOf(config[key]).map((group) => namesMatching(group, packages));
  const peers = experimental.onlyUpdatePeerDependentsWhenOutOfRange === true ? "out-of-range" : "always";
  return {
    // What went into a prerelease is listed in pre.json, or moved to pre/. It counts again for the stable release.
    pending:
      mode === "pre"
        ? declaredBumps(root).filter(({ id }) => !listOf(pre.changesets).includes(id))
        : [...declaredBumps(root), ...declaredBumps(root, "pre/")],
    fixed: groups("fixed"),
    linked: groups("linked"),
    ignored: [
      ...namesMatching(config.ignore, packages),
      ...(versionsPrivate ? [] : packages.filter(isPrivate).map(({ name }) => name)),
    ],
    prerelease: mode && { mode, tag: typeof pre.tag === "string" ? pre.tag : "next" },
    followsOnlyWorkspaceRanges: config.bumpVersionsWithWorkspaceProtocolOnly === true,
    updatesAllDependents: experimental.updateInternalDependents === "always",
    majorForPeers: major === 2 ? peers : "never",
  };
}

export async function pendingRelease({
  pkg,
  workspace,
}: Pick<PackageContext, "pkg" | "workspace">): Promise<PendingRelease | undefined> {
  const root = workspace?.root ?? pkg.dir;
  if (!isFolder(`${root}/.changeset`) || isPublishing()) return undefined;
  const versioned = [...(workspace?.members ?? []), pkg].filter(({ version }) => semver.valid(version));
  const packages = [...new Map(versioned.map((one) => [one.name, one])).values()];
  const input = (await pnpmInput(root, packages, pkg)) ?? changesetsInput(root, packages);
  return plannedRelease(root, packages, input, pkg.name);
}
