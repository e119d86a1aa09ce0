/** Gives a side that was copied to a temporary folder the releases of its dependencies that it asks for. */
import fs from "node:fs";
import path from "node:path";
import minSatisfying from "semver/ranges/min-satisfying.js";
import { installedPackage } from "../../project/package/installed.js";
import { isInside, namesIn, realPath } from "../../util/files.js";
import type { Scratch } from "../scratch.js";
import { isRegistryName, isRegistryVersion, splitNpmSpec } from "../spec.js";
import { install, type NpmEnvironment, versionsOf } from "./npm.js";

const LOOKUPS_AT_ONCE = 4;

/** A dependency as package.json has it. */
export type Dependency = [name: string, range: string];

/** Installs the lowest release that each range allows, in place of the one that the side has. */
export type InstallLowest = (dependencies: Dependency[]) => Promise<void>;

/** The package and range in the registry, which differ from the written ones for `npm:name@range`. */
export function inRegistry([name, range]: Dependency): Dependency | undefined {
  if (!isRegistryName(name)) return undefined;
  if (!range.startsWith("npm:")) return isRegistryVersion(range) ? [name, range] : undefined;
  const alias = splitNpmSpec(range.slice("npm:".length));
  return alias?.name === undefined ? undefined : [alias.name, alias.version];
}

async function lowestRelease(environment: NpmEnvironment, dependency: Dependency): Promise<Dependency[]> {
  const [name, range] = inRegistry(dependency) ?? [];
  const lowest = name && range && minSatisfying(await versionsOf(environment, name), range);
  return lowest ? [[dependency[0], name === dependency[0] ? lowest : `npm:${name}@${lowest}`]] : [];
}

/** Pins each to the lowest release in its range. One that has none is left out. */
export async function lowestReleases(environment: NpmEnvironment, dependencies: Dependency[]): Promise<Dependency[]> {
  const pinned: Dependency[] = [];
  for (let start = 0; start < dependencies.length; start += LOOKUPS_AT_ONCE) {
    const lookups = dependencies.slice(start, start + LOOKUPS_AT_ONCE).map((one) => lowestRelease(environment, one));
    // No npm may still be running when a failure has its folder removed.
    await Promise.allSettled(lookups);
    pinned.push(...(await Promise.all(lookups)).flat());
  }
  return pinned;
}

/** So that a finding inside a dependency names its release. */
export function labelInstalled(scratch: Scratch, dir: string, names: Iterable<string>): void {
  for (const name of names) {
    const installed = installedPackage(dir, name);
    if (installed && isInside(dir, installed.dir))
      scratch.label(installed.dir, `npm:${installed.name}@${installed.version}`);
  }
}

/** Turns a link to a folder into a folder of links, so that one entry can be replaced and the original is not touched. */
function makeOwnFolder(dir: string): void {
  const target = fs.lstatSync(dir, { throwIfNoEntry: false })?.isSymbolicLink() ? realPath(dir) : undefined;
  if (target !== undefined) fs.unlinkSync(dir);
  fs.mkdirSync(dir, { recursive: true });
  if (target === undefined || target === dir) return;
  for (const name of namesIn(target)) fs.symlinkSync(`${target}/${name}`, `${dir}/${name}`, "junction");
}

/** A commit's `node_modules` are links to the user's, so its own releases are installed apart and linked over them. */
export function commitInstaller(
  scratch: Scratch,
  packageDir: string,
  environmentOf: () => Promise<NpmEnvironment>,
): InstallLowest {
  const pins = new Map<string, string>();
  let environment: NpmEnvironment | undefined;
  return async (dependencies) => {
    environment ??= await environmentOf();
    scratch.label(environment.dir, "npm");
    for (const [name, version] of await lowestReleases(environment, dependencies)) pins.set(name, version);
    await install(environment, [...pins]);
    labelInstalled(scratch, environment.dir, pins.keys());
    for (const name of pins.keys()) {
      const link = `${packageDir}/node_modules/${name}`;
      makeOwnFolder(`${packageDir}/node_modules`);
      makeOwnFolder(path.dirname(link));
      if (fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(link);
      else fs.rmSync(link, { recursive: true, force: true });
      fs.symlinkSync(`${environment.dir}/node_modules/${name}`, link, "junction");
    }
  };
}
