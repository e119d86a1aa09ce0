/** Fetches the release that `npm:` stands for. */
import { ApiGuardError } from "../../errors.js";
import { type Package, readPackage } from "../../project/package/manifest.js";
import { findWorkspace } from "../../project/package/workspace.js";
import { packageDirOf } from "../../util/files.js";
import { quote } from "../../util/text.js";
import type { SideContext } from "../sides.js";
import { isRegistryName } from "../spec.js";
import { download, type NpmEnvironment } from "./npm.js";
import { installSettings, type Lookup, publishedName, publishLookups, registryKeyOf } from "./registries.js";

export interface WantedRelease {
  name: string;
  version: string;
  /** The user wrote the name, so it is the one in the registry. */
  isNamed: boolean;
  /** The package on the other side. */
  counterpart: Package | undefined;
}

/** The package in the user's own folders. A manifest that came from elsewhere does not get to choose a server. */
async function ownPackage(command: SideContext, root: string, wanted: WantedRelease): Promise<Package | undefined> {
  const { name, isNamed, counterpart } = wanted;
  const isIt = (pkg: Package): boolean => publishedName(root, pkg) === name || (!isNamed && pkg.name === name);
  if (counterpart && command.scratch.locate(counterpart.dir) === undefined && isIt(counterpart)) return counterpart;
  const members = (await findWorkspace(root))?.members ?? [];
  const dir = packageDirOf(command.cwd);
  return [...members, ...(dir === undefined ? [] : [readPackage(dir)])].find(isIt);
}

/** Why "not found" proves nothing for a package from a commit or archive that names a registry of its own. */
function foreignDoubt({ name, isNamed, counterpart }: WantedRelease): string | undefined {
  if (isNamed || !counterpart || registryKeyOf(counterpart, name) === undefined) return undefined;
  return "Its publishConfig names a registry, which is only asked for a package of the working tree. Run api-guard in the package's folder.";
}

/** Returns undefined when the package was never published. */
export async function findRelease(
  command: SideContext,
  environment: NpmEnvironment,
  wanted: WantedRelease,
): Promise<{ name: string; archive: string } | undefined> {
  const root = environment.projectDir;
  const own = await ownPackage(command, root, wanted);
  const name = own ? publishedName(root, own) : wanted.name;
  if (!isRegistryName(name)) {
    const message = `${quote(name)} is not the name of a package on npm. Write npm:<name>@${wanted.version}.`;
    throw new ApiGuardError("usage", message);
  }
  const lookups: Lookup[] = own
    ? await publishLookups(root, own, name)
    : [{ ...(await installSettings(root, name)), doubt: foreignDoubt(wanted) }];
  for (const settings of lookups) {
    const archive = await download({ ...environment, settings }, name, wanted.version);
    if (archive !== undefined) return { name, archive };
  }
  const doubt = lookups.find((one) => one.doubt)?.doubt;
  if (doubt === undefined) return undefined;
  throw new ApiGuardError("baseline", `${name} was not found, but it may not be new. ${doubt}`);
}
