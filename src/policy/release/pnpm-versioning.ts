/** What `pnpm version -r` would act on. It keeps changesets after it has used them, and lists those in a ledger. */
import path from "node:path";
import prerelease from "semver/functions/prerelease.js";
import { isObject, type JsonObject, listOf } from "../../project/package/json.js";
import { objectField, type Package } from "../../project/package/manifest.js";
import { readYamlSettings } from "../../project/package/yaml.js";
import { isFile, resolvePath } from "../../util/files.js";
import { declaredBumps } from "./changeset-files.js";
import type { ReleaseInput } from "./plan.js";

/** The changesets that went into a release of the package. */
function usedBy(pkg: Package, root: string, ledger: JsonObject, countsPrereleases: boolean): string[] {
  return Object.entries(ledger).flatMap(([release, entry]) => {
    const at = release.lastIndexOf("@");
    const isOwn = isObject(entry) ? resolvePath(root, String(entry.dir)) === pkg.dir : false;
    if (!isOwn && release.slice(0, at) !== pkg.name) return [];
    if (!countsPrereleases && prerelease(release.slice(at + 1))) return [];
    return listOf(isObject(entry) ? entry.intents : entry).map(String);
  });
}

/** Returns undefined where pnpm is not the release tool. */
export async function pnpmInput(root: string, packages: Package[], own: Package): Promise<ReleaseInput | undefined> {
  const ledgerFile = `${root}/.changeset/ledger.yaml`;
  const { versioning } = await readYamlSettings(`${root}/pnpm-workspace.yaml`);
  if (!isObject(versioning) && !isFile(ledgerFile)) return undefined;
  const settings = isObject(versioning) ? versioning : {};
  const ledger = await readYamlSettings(ledgerFile);

  const named = (reference: unknown): Package[] =>
    packages.filter(({ name, dir }) =>
      String(reference).startsWith("./")
        ? path.relative(dir, `${root}/${String(reference)}`) === ""
        : name === reference,
    );
  const namesOf = (references: unknown): string[] =>
    listOf(references)
      .flatMap(named)
      .map(({ name }) => name);
  const laneOf = (pkg: Package): string | undefined => {
    const lane = Object.entries(objectField(settings, "lanes")).find(([key]) => named(key).includes(pkg))?.[1];
    return typeof lane === "string" && lane !== "main" ? lane : undefined;
  };
  // What went into prereleases counts once more, for the stable release of a package that has left its lane.
  const isUsed = (pkg: Package, id: string): boolean =>
    usedBy(pkg, root, ledger, laneOf(pkg) !== undefined || !prerelease(pkg.version!)).includes(id);
  const lane = laneOf(own);
  return {
    pending: declaredBumps(root).flatMap((one) =>
      named(one.name).flatMap((pkg) => (isUsed(pkg, one.id) ? [] : { ...one, name: pkg.name })),
    ),
    fixed: listOf(settings.fixed).map(namesOf),
    linked: [],
    ignored: namesOf(settings.ignore),
    prerelease: lane === undefined ? undefined : { mode: "pre", tag: lane },
    followsOnlyWorkspaceRanges: true,
    updatesAllDependents: false,
    majorForPeers: "never",
  };
}
