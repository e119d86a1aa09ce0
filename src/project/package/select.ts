/** Chooses the packages that a command works on. */
import path from "node:path";
import { ApiGuardError } from "../../errors.js";
import { isCode, isJavaScript } from "../../util/extensions.js";
import { isFile, isFolder, isInside, realPath, relativePath, resolvePath } from "../../util/files.js";
import { suggest } from "../../util/suggest.js";
import { quote } from "../../util/text.js";
import { readConfigFile, readConfigIn, type Settings, settingsFor } from "./config.js";
import { stringsIn } from "./json.js";
import { ENTRY_FIELDS, isPrivate, type Package, readablePackage, readPackage } from "./manifest.js";
import { foreignManifestError, foreignManifestIn } from "./members.js";
import type { Config } from "./schema.js";
import { findWorkspace, type Workspace } from "./workspace.js";

export interface Selection {
  dirs: string[];
  filter: string[];
  /** Stands in for the config at the root. */
  configFile: string | undefined;
  overrides: Config;
}

/** A package with what is needed to read it. */
export interface PackageContext {
  pkg: Package;
  workspace: Workspace | undefined;
  settings: Settings;
}

export interface Selected {
  name: string;
  dir: string;
  /** It is one of the `indirectMembers`, or a private root that is guarded because its `exports` lead to source. */
  isIndirect: boolean;
  /** It was found through a workspace, and not named by itself. */
  isMember: boolean;
  /** Throws for a package whose manifest or config is broken, so that the others can go on. */
  load(): PackageContext;
}

export interface PassedOver extends Selected {
  /** The end of a sentence that starts with its name. */
  reason: string;
  /** It may well be published, so this is worth a warning. */
  isUnreadable: boolean;
}

interface WorkspaceMember extends Selected {
  /** Why it is not guarded unless it is named. */
  reason?: string;
  isUnreadable?: boolean;
  /** What to call it if package.json has no name. */
  unnamed?: string;
  /** Relative to the workspace root. */
  folder: string;
  /** It is guarded without being named. */
  isDefault: boolean;
  isBroken: boolean;
}

/** The workspace has private packages only. For the old side of `diff` that is no reason to fail. */
export class NothingPublishedError extends ApiGuardError {
  constructor(file: string) {
    super("package", "No published package was found. Name a private one with --filter, or by its folder.", { file });
  }
}

export function isPublished(pkg: Package): boolean {
  return !isPrivate(pkg) && pkg.manifest.name !== undefined;
}

/** `npm init` leaves `"main": "index.js"` in a root that only holds other packages. */
export function isLibrary({ dir, published }: Package): boolean {
  const fields = ENTRY_FIELDS.filter((field) => published[field] !== undefined);
  if (fields.length !== 1 || published.main !== "index.js") return fields.length > 0;
  return ["index.js", "index.ts", "index.d.ts", "src/index.ts"].some((file) => isFile(`${dir}/${file}`));
}

/** A root that lists its `files` is published, even with no entry in package.json. The config's entries are then its own. */
function hasOnlyConfiguredEntries(root: Package | undefined, { entries = {} }: Config): boolean {
  if (root === undefined || isLibrary(root) || !isPublished(root)) return false;
  return Array.isArray(root.published.files) && Object.values(entries).some(Boolean);
}

/** A root may be private because it is published from its build folder. Its `exports` then lead to source. */
function exportsSource({ dir, published }: Package): boolean {
  const targets = stringsIn(published.exports).filter((target) => isCode(target) || target.endsWith("*"));
  if (targets.some((target) => !isJavaScript(target) && isFile(`${dir}/${target}`))) return true;
  const hasSource = ["src", "source", "lib"].some((one) => isFolder(`${dir}/${one}`)) || isFile(`${dir}/index.ts`);
  return targets.length > 0 && hasSource;
}

function whyUnpublished(pkg: Package): string | undefined {
  return isPublished(pkg) ? undefined : isPrivate(pkg) ? "is private" : "has no name";
}

function sharedConfigOf(root: string, { configFile }: Pick<Selection, "configFile">): ReturnType<typeof readConfigIn> {
  return configFile === undefined ? readConfigIn(root) : readConfigFile(configFile);
}

export function packageContextOf(
  pkg: Package,
  workspace: Workspace | undefined,
  selection: Pick<Selection, "configFile" | "overrides">,
): PackageContext {
  const root = workspace?.root === pkg.dir ? pkg.dir : (workspace?.parents.get(pkg.dir) ?? workspace?.root ?? pkg.dir);
  const shared = sharedConfigOf(root, selection);
  if (root === pkg.dir) return { pkg, workspace, settings: settingsFor(pkg, [shared, selection.overrides]) };
  const inherited = <T extends Config>(config: T): T =>
    config.entries && hasOnlyConfiguredEntries(readablePackage(root), config)
      ? { ...config, entries: undefined }
      : config;
  const layers = [inherited(shared), readConfigIn(pkg.dir), inherited(selection.overrides)];
  return { pkg, workspace, settings: settingsFor(pkg, layers) };
}

function candidatesAt(dir: string, workspace: Workspace | undefined, selection: Selection): WorkspaceMember[] {
  const folderOf = (one: string): string => relativePath(workspace?.root ?? dir, one) || ".";
  const candidate = (pkg: Package, reason?: string): WorkspaceMember => ({
    name: pkg.name,
    dir: pkg.dir,
    folder: folderOf(pkg.dir),
    isMember: pkg.dir !== dir,
    isIndirect: pkg.dir !== dir && workspace!.indirectMembers.has(pkg.dir),
    isDefault: reason === undefined,
    reason,
    unnamed: pkg.manifest.name === undefined ? (pkg.dir === dir ? "the root" : folderOf(pkg.dir)) : undefined,
    isBroken: false,
    load: () => packageContextOf(pkg, workspace, selection),
  });
  if (workspace?.root !== dir) return [candidate(readPackage(dir))];

  const members = workspace.members.filter((one) => one.dir !== dir && (!workspace.isNested || isInside(dir, one.dir)));
  const rootCandidate = (pkg: Package): WorkspaceMember => {
    if (hasOnlyConfiguredEntries(pkg, selection.overrides)) return candidate(pkg);
    if (pkg.published.files && hasOnlyConfiguredEntries(pkg, sharedConfigOf(dir, selection))) return candidate(pkg);
    if (!isLibrary(pkg)) return candidate(pkg, "has no entry point");
    // A private root whose members are all private too, such as examples, is the library itself.
    if (isPublished(pkg) || members.every((one) => !isPublished(one) || workspace.indirectMembers.has(one.dir)))
      return candidate(pkg);
    if (exportsSource(pkg)) return { ...candidate(pkg), isMember: true, isIndirect: true };
    return candidate(pkg, `${whyUnpublished(pkg)} and has no "exports" that lead to source`);
  };
  const failing = (folder: string, error: ApiGuardError): WorkspaceMember => ({
    name: folderOf(folder),
    dir: folder,
    folder: folderOf(folder),
    isMember: true,
    isIndirect: workspace.indirectMembers.has(folder),
    isDefault: true,
    isBroken: true,
    load(): never {
      throw error;
    },
  });
  const foreign = (folder: string, file: string): WorkspaceMember => {
    const reason = `has a ${path.basename(file)} and no package.json`;
    const error = foreignManifestError(folder)!;
    return { ...failing(folder, error), isDefault: false, isBroken: false, isUnreadable: true, reason };
  };
  const rootManifest = foreignManifestIn(dir);
  return [
    ...(isFile(`${dir}/package.json`) ? [rootCandidate(readPackage(dir))] : []),
    ...(rootManifest ? [foreign(dir, rootManifest)] : []),
    ...members.map((pkg) => candidate(pkg, whyUnpublished(pkg))),
    ...workspace.broken.map((one) => failing(one.dir, one.error)),
    ...workspace.foreign.filter((one) => one.dir !== dir).map((one) => foreign(one.dir, one.file)),
  ];
}

export async function selectPackages(
  selection: Selection,
): Promise<{ packages: Selected[]; passedOver: PassedOver[] }> {
  const known = new Map<string, Workspace | undefined>();
  const candidates: WorkspaceMember[] = [];
  for (const dir of selection.dirs.map(realPath))
    candidates.push(...candidatesAt(dir, await findWorkspace(dir, known), selection));
  const { filter } = selection;
  const chosen =
    filter.length > 0 ? await filtered(candidates, filter) : candidates.filter(({ isDefault }) => isDefault);
  if (chosen.length === 0) {
    if (filter.length > 0) throw new ApiGuardError("usage", "--filter excludes every package. Loosen it.");
    // If a package cannot be read, throw its error, which helps more than "nothing is published".
    candidates.find(({ isUnreadable }) => isUnreadable)?.load();
    throw new NothingPublishedError(resolvePath(selection.dirs[0]!));
  }
  const packages = new Map(chosen.map((one) => [one.dir, one]));
  const isExcluded = ({ name, folder }: WorkspaceMember): boolean =>
    filter.some((pattern) => !pattern.startsWith("!") || [name, folder].includes(pattern.slice(1)));
  const passedOver = candidates.flatMap((one) =>
    one.reason === undefined || packages.has(one.dir) || isExcluded(one)
      ? []
      : { ...one, name: one.unnamed ?? one.name, reason: one.reason, isUnreadable: one.isUnreadable ?? false },
  );
  return { packages: [...packages.values()], passedOver };
}

/** A pattern matches a package's name or folder, and `!` excludes. A private package is picked only by its exact name or folder. */
async function filtered(candidates: WorkspaceMember[], filter: string[]): Promise<WorkspaceMember[]> {
  const { default: picomatch } = await import("picomatch");
  const matching = (written: string, excludes: boolean): WorkspaceMember[] => {
    const pattern = written.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "") || ".";
    const isMatch = picomatch(pattern, { bash: true, nonegate: true });
    const exact = candidates.filter(({ name, folder }) => name === pattern || folder === pattern);
    if (exact.length > 0) return exact;
    // The name of a package whose manifest is broken is not known, so it may be the one that was meant.
    const matches = candidates.filter(({ name, folder, isDefault, isBroken }) =>
      excludes ? isMatch(name) || isMatch(folder) : isBroken || (isDefault && (isMatch(name) || isMatch(folder))),
    );
    if (matches.length > 0) return matches;
    const names = candidates.map(({ name }) => name);
    const advice = names.length > 0 ? suggest(written, names) : "The workspace has none.";
    throw new ApiGuardError("usage", `--filter ${quote(written)} matches no package. ${advice}`);
  };
  const wanted = filter.filter((pattern) => !pattern.startsWith("!"));
  const included = new Set(
    wanted.length > 0
      ? wanted.flatMap((pattern) => matching(pattern, false))
      : candidates.filter(({ isDefault }) => isDefault),
  );
  for (const pattern of filter.filter((one) => one.startsWith("!")))
    for (const candidate of matching(pattern.slice(1), true)) included.delete(candidate);
  return candidates.filter((candidate) => included.has(candidate));
}
