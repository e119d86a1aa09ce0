/** Which version of TypeScript builds a project. */
import satisfies from "semver/functions/satisfies.js";
import { ancestors, isFile } from "../../util/files.js";
import { installedPackage } from "../package/installed.js";
import { objectField, type Package, readPackage, stringField } from "../package/manifest.js";
import { tscCallsOf } from "../package/scripts.js";

export interface CompilerVersion {
  major: number;
  /** Absent when the range leaves it open. */
  minor: number | undefined;
}

const ALIAS = /^npm:.+@/;

function versionIn(range: string | undefined): CompilerVersion | undefined {
  const match = /^([\^~=v\s>]*)(\d+)(?:\.(\d+))?/.exec(range ?? "");
  if (match === null) return undefined;
  const [, operator, major, minor] = match;
  return { major: Number(major), minor: minor === undefined || /[\^>]/.test(operator!) ? undefined : Number(minor) };
}

function rangesIn(packages: Package[], ...fields: string[]): string[] {
  return packages.flatMap(({ manifest }) =>
    fields.flatMap((field) => {
      const listed = field.split(".").reduce(objectField, manifest);
      return stringField(listed, "typescript")?.replace(ALIAS, "") ?? [];
    }),
  );
}

function isBuiltByTsgo(pkg: Package): boolean {
  return tscCallsOf(pkg).some(({ tool }) => tool === "tsgo");
}

/**
 * The installed version, if package.json allows it. Otherwise the install is stale or belongs to another commit, and
 * the declared version counts. A peer range says what consumers may have, so it is the last resort.
 */
export function declaredCompiler(dir: string, root: string): CompilerVersion | undefined {
  const folders = ancestors(dir).filter((folder) => folder.length >= root.length && isFile(`${folder}/package.json`));
  const packages = folders.map(readPackage);
  if (packages[0] && isBuiltByTsgo(packages[0])) return { major: 7, minor: undefined };
  const forced = rangesIn(packages.slice(-1), "overrides", "resolutions", "pnpm.overrides").filter(versionIn);
  const [own] = [...forced, ...rangesIn(packages, "devDependencies", "dependencies", "optionalDependencies")];
  const [peer] = rangesIn(packages, "peerDependencies");
  const installed = installedPackage(dir, "typescript")?.version;
  const declared = own ?? peer;
  if (declared === undefined) {
    // One above the root is another project's.
    const isOwn = folders.some((folder) => isFile(`${folder}/node_modules/typescript/package.json`));
    return isOwn ? versionIn(installed) : undefined;
  }
  const allows = (range: string | undefined): boolean =>
    range !== undefined &&
    (versionIn(range) === undefined || satisfies(installed!, range, { includePrerelease: true }));
  // pnpm installs a member's peers for it, whatever the root has.
  const isPeerInstalled =
    rangesIn(packages.slice(0, 1), "devDependencies", "dependencies").length === 0 &&
    isFile(`${dir}/node_modules/typescript/package.json`);
  return versionIn(
    installed !== undefined && (allows(declared) || (isPeerInstalled && allows(peer))) ? installed : declared,
  );
}
