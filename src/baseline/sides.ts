/** From the spelling of one side of `diff` to the packages that it has. */
import type { Scratch } from "./scratch.js";
import { isRegistryName, type Spec } from "./spec.js";
import { ApiGuardError } from "../errors.js";
import { type Golden, readGoldens } from "../golden/store.js";
import { readConfigFile, type Settings, settingsFor, unusedGoldenDir } from "../package/config.js";
import { loosePackage, objectField, type Package, readPackage, stringField } from "../package/manifest.js";
import { type Selected, selectPackages, type Subject } from "../package/select.js";
import { findWorkspace } from "../package/workspace.js";
import { isCode } from "../util/extensions.js";
import { isFile, isInside, packageDirOf, resolvePath } from "../util/files.js";
import { quote } from "../util/text.js";
import type { Job } from "../commands/context.js";

export interface DiffJob extends Job {
  scratch: Scratch;
  signal: AbortSignal | undefined;
}

/** One version of one package, ready to be read. */
export interface Version {
  subject: Subject;
  /** Goldens or one file, to be read in place of the package's entries. */
  goldens?: Golden[];
  file?: string;
  /** The subject is made up, for goldens or a file without a package. */
  isLoose?: boolean;
  /** It was unpacked from an archive. */
  isPacked?: boolean;
}

export interface Candidate {
  name: string;
  isMember: boolean;
  /** It has no settings of its own, and goes by those of the other side. */
  borrowsSettings: boolean;
  /** Gives nothing for a package that was never published. */
  open: (other: Subject | undefined) => Promise<Version | undefined>;
}

export interface Side {
  /** `whole` lists all that there is, so a package that it lacks is new or gone. The others name a single package. */
  scope: "whole" | "package" | "unnamed";
  /** Set when the side is a folder, in which a filter can choose. */
  isFiltered: boolean;
  select: (filter: string[]) => Promise<Candidate[]>;
}

function only(scope: Side["scope"], name: string, open: Candidate["open"]): Side {
  const candidate = { name, isMember: false, borrowsSettings: true, open };
  return { scope, isFiltered: false, select: () => Promise.resolve([candidate]) };
}

function borrowedSettings({ selection }: Job, pkg: Package, other: Subject | undefined): Settings {
  if (other) return other.settings;
  const { configFile, overrides } = selection;
  return settingsFor(pkg, [configFile === undefined ? {} : readConfigFile(configFile), overrides]);
}

function looseSubject(job: Job, place: string, dir: string, other: Subject | undefined): Subject {
  const pkg = loosePackage(place, dir);
  return { pkg, workspace: undefined, settings: borrowedSettings(job, pkg, other) };
}

function fileSide(job: Job, file: string): Side {
  if (!isCode(file)) {
    const message = "This is no golden, declaration file or .tgz archive. Name one of those, or a package's folder.";
    throw new ApiGuardError("usage", message, { file });
  }
  return only("unnamed", job.shown(file), (other) => {
    const subject = looseSubject(job, file, packageDirOf(file) ?? resolvePath(file, ".."), other);
    const settings = { ...subject.settings, tsconfig: undefined, goldenDir: unusedGoldenDir(subject.pkg.dir) };
    return Promise.resolve({ subject: { ...subject, settings }, file, isLoose: true });
  });
}

function goldenSide(job: Job, goldenDir: string): Side {
  const goldens = readGoldens(goldenDir);
  if (!goldens.some(({ entry }) => entry)) {
    const message = "This folder has neither a package.json nor goldens. Name a folder that has one of them.";
    throw new ApiGuardError("package", message, { file: goldenDir });
  }
  return only("unnamed", job.shown(goldenDir), (other) => {
    const subject = looseSubject(job, goldenDir, packageDirOf(goldenDir) ?? job.cwd, other);
    const settings = { ...subject.settings, goldenDir };
    return Promise.resolve({ subject: { ...subject, settings }, goldens, isLoose: true });
  });
}

async function isWorkspaceRoot(dir: string): Promise<boolean> {
  return (await findWorkspace(dir, new Map()))?.root === dir;
}

function packagesIn(job: Job, dir: string, open: (subject: Subject) => Promise<Version>): Side["select"] {
  const candidateOf = (selected: Selected): Candidate => ({
    name: selected.name,
    isMember: selected.isMember,
    borrowsSettings: false,
    open: () => open(selected.load()),
  });
  return async (filter) => (await selectPackages({ ...job.selection, dirs: [dir], filter })).map(candidateOf);
}

export async function folderSide(job: Job, dir: string): Promise<Side> {
  const isWorkspace = await isWorkspaceRoot(dir);
  if (!isWorkspace && !isFile(`${dir}/package.json`)) return goldenSide(job, dir);
  const select = packagesIn(job, dir, (subject) => Promise.resolve({ subject }));
  return { scope: isWorkspace ? "whole" : "package", isFiltered: true, select };
}

function nameIn(dir: string): string | undefined {
  try {
    return stringField(readPackage(dir).manifest, "name");
  } catch {
    return undefined;
  }
}

/** The commit's counterpart of `dir`, a folder of the working tree. */
async function gitSide(job: DiffJob, ref: string, dir: string): Promise<Side> {
  const { checkOut } = await import("./git.js");
  const checkout = await checkOut({ ref, dir, cwd: job.cwd, scratch: job.scratch, signal: job.signal });
  const open = async ({ settings: stated, ...rest }: Subject): Promise<Version> => {
    // A flag names a file of the working tree.
    const moved = (file: string): string => (isInside(checkout.root, file) ? file : checkout.pathOf(file));
    const settings = {
      ...stated,
      goldenDir: moved(stated.goldenDir),
      tsconfig: stated.tsconfig && moved(stated.tsconfig),
    };
    const goldens = isInside(checkout.root, settings.goldenDir) ? readGoldens(settings.goldenDir) : [];
    if (goldens.length > 0) return { subject: { ...rest, settings }, goldens };
    await checkout.addSource();
    return { subject: { ...rest, settings } };
  };

  const same = checkout.pathOf(dir);
  if (await isWorkspaceRoot(same)) return { scope: "whole", isFiltered: true, select: packagesIn(job, same, open) };
  const isWorkspace = await isWorkspaceRoot(dir);
  const name = nameIn(dir);
  // The package may have stood in another folder then.
  const then =
    isFile(`${same}/package.json`) || name === undefined
      ? checkout.packageDirs.find((one) => one === same)
      : checkout.packageDirs.find((one) => nameIn(one) === name);
  if (then === undefined) return { scope: "whole", isFiltered: false, select: () => Promise.resolve([]) };
  return { scope: isWorkspace ? "whole" : "package", isFiltered: true, select: packagesIn(job, then, open) };
}

/** The folder whose npm configuration applies. */
async function projectDirOf(job: DiffJob, other: Subject | undefined): Promise<string> {
  const isLocal = other !== undefined && job.scratch.locate(other.pkg.dir) === undefined;
  const dir = isLocal ? other.pkg.dir : (packageDirOf(job.cwd) ?? job.cwd);
  return (await findWorkspace(dir, new Map()))?.root ?? dir;
}

async function packedVersion(job: DiffJob, pkg: Package, other: Subject | undefined): Promise<Version> {
  const { installDependencies, publishedSettings } = await import("./published.js");
  const site = { dir: resolvePath(pkg.dir, ".."), projectDir: await projectDirOf(job, other), signal: job.signal };
  await installDependencies(site, pkg);
  const settings = publishedSettings(pkg, borrowedSettings(job, pkg, other));
  return { subject: { pkg, workspace: undefined, settings }, isPacked: true };
}

async function tarballSide(job: DiffJob, archive: string): Promise<Side> {
  const { unpackPackage } = await import("./published.js");
  const dir = job.scratch.folder();
  job.scratch.label(dir, job.shown(archive));
  job.scratch.label(`${dir}/package`, job.shown(archive));
  const pkg = unpackPackage(archive, dir);
  return only("package", pkg.name, (other) => packedVersion(job, pkg, other));
}

export function npmCandidate(job: DiffJob, name: string, version: string): Candidate {
  const open = async (other: Subject | undefined): Promise<Version | undefined> => {
    if (!isRegistryName(name)) {
      const message = `${quote(name)} is not the name of a package on npm. Write npm:<name>@${version}.`;
      throw new ApiGuardError("usage", message);
    }
    const [{ download }, { unpackPackage }] = await Promise.all([import("./npm.js"), import("./published.js")]);
    const site = { dir: job.scratch.folder(), projectDir: await projectDirOf(job, other), signal: job.signal };
    job.scratch.label(site.dir, `npm:${name}@${version}`);
    // A manifest that came from elsewhere does not get to choose a server.
    const isOwn = other?.pkg.name === name && job.scratch.locate(other.pkg.dir) === undefined;
    const registry = isOwn ? stringField(objectField(other.pkg.manifest, "publishConfig"), "registry") : undefined;
    const archive =
      (await download(site, name, version)) ?? (registry && (await download(site, name, version, registry)));
    if (!archive) return undefined;
    job.scratch.label(`${site.dir}/package`, `npm:${name}@${version}`);
    const pkg = unpackPackage(archive, site.dir);
    job.scratch.label(pkg.dir, `npm:${name}@${pkg.version ?? version}`);
    return packedVersion(job, pkg, other);
  };
  return { name, isMember: false, borrowsSettings: true, open };
}

/** `npm:<version>` gives nothing here, since it takes its packages from the other side. */
export async function sideOf(job: DiffJob, spec: Spec, other: Spec): Promise<Side | undefined> {
  switch (spec.kind) {
    case "folder":
      return folderSide(job, spec.path);
    case "file":
      return fileSide(job, spec.path);
    case "tarball":
      return tarballSide(job, spec.path);
    case "git": {
      const isPackage =
        other.kind === "folder" && (isFile(`${other.path}/package.json`) || (await isWorkspaceRoot(other.path)));
      return gitSide(job, spec.ref, isPackage ? other.path : job.cwd);
    }
    case "npm":
      return spec.name === undefined
        ? undefined
        : only("package", spec.name, npmCandidate(job, spec.name, spec.version).open);
  }
}
