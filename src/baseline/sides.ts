/** From the spelling of one side of `diff` to the packages that it has. */
import { ApiGuardError } from "../errors.js";
import { type Golden, readGoldens } from "../golden/store.js";
import { awaitingUpdate } from "../golden/upgrade.js";
import { readConfigFile, type Settings, settingsFor, unusedGoldenDir } from "../package/config.js";
import { loosePackage, type Package } from "../package/manifest.js";
import { foreignManifestError } from "../package/members.js";
import { type PackageContext, type Selected, type Selection, selectPackages } from "../package/select.js";
import { findWorkspace } from "../package/workspace.js";
import { isCode } from "../util/extensions.js";
import { isFile, packageDirOf, resolvePath } from "../util/files.js";
import type { InstallLowest } from "./releases.js";
import type { Scratch } from "./scratch.js";
import type { Spec } from "./spec.js";

/** What opening a side needs from the command. */
export interface SideContext {
  cwd: string;
  selection: Selection;
  /** A path as results give it. */
  shown(file: string): string;
  scratch: Scratch;
  signal: AbortSignal | undefined;
}

/** One version of one package, ready to be read. */
export interface PackageSnapshot {
  packageContext: PackageContext;
  /** Goldens or one file, to be read in place of the package's entries. */
  goldens?: Golden[];
  file?: string;
  /** These are goldens or a file without a package.json, so `packageContext` holds a stand-in. */
  isLoose?: boolean;
  /** It was unpacked from an archive. */
  isPacked?: boolean;
  /** Absent for the user's own folders, in which nothing is installed. */
  installLowest?: InstallLowest;
}

export interface UnopenedVersion {
  name: string;
  /** Absent for an archive, a file or goldens. */
  dir?: string;
  isMember: boolean;
  /** Why it is not compared, as the end of a sentence that starts with its name. */
  skipped?: string;
  /** An earlier release passed it over, so it must not fail the run before `update` has been run. */
  awaitsUpdate?: boolean;
  /** False for an archive, a file or goldens, which go by the settings of the other side. */
  hasOwnSettings: boolean;
  /** The package in an archive. */
  packed?: Package | undefined;
  /** Returns undefined for a package that was never published. */
  open: (other: PackageContext | undefined) => Promise<PackageSnapshot | undefined>;
}

export interface Side {
  /** `whole` lists all that there is, so a package that it lacks is new or gone. The others name a single package. */
  scope: "whole" | "package" | "unnamed";
  /** Set when the side is a folder, in which a filter can choose. */
  isFiltered: boolean;
  select: (filter: string[]) => Promise<UnopenedVersion[]>;
  /** Stands in for a package of the other side whose folder cannot be read on this one. Opening it fails. */
  unreadable?: (other: UnopenedVersion) => UnopenedVersion | undefined;
}

function only(scope: Side["scope"], name: string, open: UnopenedVersion["open"], packed?: Package): Side {
  const candidate = { name, isMember: false, hasOwnSettings: false, packed, open };
  return { scope, isFiltered: false, select: () => Promise.resolve([candidate]) };
}

function settingsFromOtherSide({ selection }: SideContext, pkg: Package, other: PackageContext | undefined): Settings {
  if (other) return other.settings;
  const { configFile, overrides } = selection;
  return settingsFor(pkg, [configFile === undefined ? {} : readConfigFile(configFile), overrides]);
}

function loosePackageContext(
  command: SideContext,
  place: string,
  dir: string,
  other: PackageContext | undefined,
): PackageContext {
  const pkg = loosePackage(place, dir);
  return { pkg, workspace: undefined, settings: settingsFromOtherSide(command, pkg, other) };
}

function fileSide(command: SideContext, file: string): Side {
  if (!isCode(file)) {
    const message = "This is no golden, declaration file or .tgz archive. Name one of those, or a package's folder.";
    throw new ApiGuardError("usage", message, { file });
  }
  return only("unnamed", command.shown(file), (other) => {
    const packageContext = loosePackageContext(command, file, packageDirOf(file) ?? resolvePath(file, ".."), other);
    const settings = {
      ...packageContext.settings,
      tsconfig: undefined,
      goldenDir: unusedGoldenDir(packageContext.pkg.dir),
    };
    return Promise.resolve({ packageContext: { ...packageContext, settings }, file, isLoose: true });
  });
}

function goldenSide(command: SideContext, goldenDir: string): Side {
  const goldens = readGoldens(goldenDir);
  if (!goldens.some(({ entry }) => entry)) {
    const message = "This folder has neither a package.json nor goldens. Name a folder that has one of them.";
    throw new ApiGuardError("package", message, { file: goldenDir });
  }
  return only("unnamed", command.shown(goldenDir), (other) => {
    const packageContext = loosePackageContext(command, goldenDir, packageDirOf(goldenDir) ?? command.cwd, other);
    const settings = { ...packageContext.settings, goldenDir };
    return Promise.resolve({ packageContext: { ...packageContext, settings }, goldens, isLoose: true });
  });
}

export async function isWorkspaceRoot(dir: string): Promise<boolean> {
  return (await findWorkspace(dir, new Map()))?.root === dir;
}

export function packagesIn(
  command: SideContext,
  dir: string,
  open: (packageContext: PackageContext) => Promise<PackageSnapshot>,
): Side["select"] {
  const candidateOf = (selected: Selected): UnopenedVersion => ({
    name: selected.name,
    dir: selected.dir,
    isMember: selected.isMember,
    hasOwnSettings: true,
    open: () => open(selected.load()),
  });
  return async (filter) => {
    const { packages, passedOver } = await selectPackages({ ...command.selection, dirs: [dir], filter });
    const waiting = awaitingUpdate(packages);
    const unreadable = passedOver.filter(({ isUnreadable }) => isUnreadable);
    return [
      ...packages.map((one) => ({ ...candidateOf(one), awaitsUpdate: waiting.includes(one) })),
      ...unreadable.map((one) => ({ ...candidateOf(one), skipped: one.reason })),
    ];
  };
}

export async function folderSide(command: SideContext, dir: string): Promise<Side> {
  const isWorkspace = await isWorkspaceRoot(dir);
  if (!isWorkspace && !isFile(`${dir}/package.json`)) return goldenSide(command, dir);
  const select = packagesIn(command, dir, (packageContext) => Promise.resolve({ packageContext }));
  const unreadable: Side["unreadable"] = (other) => {
    const place = other.dir === undefined ? undefined : command.scratch.locate(other.dir);
    const error = place && foreignManifestError(resolvePath(command.cwd, place.file));
    return error && { ...other, open: () => Promise.reject(error) };
  };
  return { scope: isWorkspace ? "whole" : "package", isFiltered: true, select, unreadable };
}

/** The folder whose npm configuration applies. */
async function projectDirOf(command: SideContext, other: PackageContext | undefined): Promise<string> {
  const isLocal = other !== undefined && command.scratch.locate(other.pkg.dir) === undefined;
  const dir = isLocal ? other.pkg.dir : (packageDirOf(command.cwd) ?? command.cwd);
  return (await findWorkspace(dir, new Map()))?.root ?? dir;
}

async function packedVersion(
  command: SideContext,
  pkg: Package,
  other: PackageContext | undefined,
): Promise<PackageSnapshot> {
  const { installDependencies, publishedSettings } = await import("./published.js");
  const environment = {
    dir: resolvePath(pkg.dir, ".."),
    projectDir: await projectDirOf(command, other),
    signal: command.signal,
  };
  const installLowest = await installDependencies(command.scratch, environment, pkg, other);
  const settings = publishedSettings(pkg, settingsFromOtherSide(command, pkg, other));
  return { packageContext: { pkg, workspace: undefined, settings }, isPacked: true, installLowest };
}

async function tarballSide(command: SideContext, archive: string): Promise<Side> {
  const { unpackPackage } = await import("./published.js");
  const dir = command.scratch.folder();
  command.scratch.label(dir, command.shown(archive));
  command.scratch.label(`${dir}/package`, command.shown(archive));
  const pkg = unpackPackage(archive, dir);
  return only("package", pkg.name, (other) => packedVersion(command, pkg, other), pkg);
}

/** The release of a package on the other side, or of the one that the user named. */
export function npmVersion(command: SideContext, of: UnopenedVersion | string, version: string): UnopenedVersion {
  const { name, packed } = typeof of === "string" ? { name: of, packed: undefined } : of;
  const open = async (other: PackageContext | undefined): Promise<PackageSnapshot | undefined> => {
    const [{ findRelease }, { unpackPackage }] = await Promise.all([
      import("./find-release.js"),
      import("./published.js"),
    ]);
    const environment = {
      dir: command.scratch.folder(),
      projectDir: await projectDirOf(command, other),
      signal: command.signal,
    };
    command.scratch.label(environment.dir, `npm:${name}@${version}`);
    const wanted = { name, version, isNamed: typeof of === "string", counterpart: packed ?? other?.pkg };
    const release = await findRelease(command, environment, wanted);
    if (!release) return undefined;
    command.scratch.label(`${environment.dir}/package`, `npm:${release.name}@${version}`);
    const pkg = unpackPackage(release.archive, environment.dir);
    command.scratch.label(pkg.dir, `npm:${release.name}@${pkg.version ?? version}`);
    return packedVersion(command, pkg, other);
  };
  return { name, isMember: false, hasOwnSettings: false, open };
}

/** Returns undefined for `npm:<version>`, which takes its packages from the other side. */
export async function sideOf(command: SideContext, spec: Spec, other: Spec): Promise<Side | undefined> {
  switch (spec.kind) {
    case "folder": {
      const side = await folderSide(command, spec.path);
      return other.kind === "git" ? (await import("./git-side.js")).withMembersOfHead(command, side, spec.path) : side;
    }
    case "file":
      return fileSide(command, spec.path);
    case "tarball":
      return tarballSide(command, spec.path);
    case "git": {
      const isPackage =
        other.kind === "folder" && (isFile(`${other.path}/package.json`) || (await isWorkspaceRoot(other.path)));
      const { gitSide } = await import("./git-side.js");
      return gitSide(command, spec.ref, isPackage ? other.path : command.cwd);
    }
    case "npm":
      return spec.name === undefined
        ? undefined
        : only("package", spec.name, npmVersion(command, spec.name, spec.version).open);
  }
}
