/** Chooses the packages that a command works on. */
import { ApiGuardError } from "../errors.js";
import { isFile, realPath, relativePath, resolvePath } from "../util/files.js";
import { suggest } from "../util/suggest.js";
import { quote } from "../util/text.js";
import { readConfigFile, readConfigIn, type Settings, settingsFor } from "./config.js";
import { ENTRY_FIELDS, isPrivate, type Package, readPackage } from "./manifest.js";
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
  /** It was found through a workspace, and not named by itself. */
  isMember: boolean;
  /** Throws for a package whose manifest or config is broken, so that the others can go on. */
  load(): PackageContext;
}

interface WorkspaceMember extends Selected {
  dir: string;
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

function isPublished(pkg: Package): boolean {
  return !isPrivate(pkg) && pkg.manifest.name !== undefined;
}

/** `npm init` leaves `"main": "index.js"` in a root that only holds other packages. */
export function isLibrary({ dir, published }: Package): boolean {
  const fields = ENTRY_FIELDS.filter((field) => published[field] !== undefined);
  if (fields.length !== 1 || published.main !== "index.js") return fields.length > 0;
  return ["index.js", "index.ts", "index.d.ts", "src/index.ts"].some((file) => isFile(`${dir}/${file}`));
}

export function packageContextOf(
  pkg: Package,
  workspace: Workspace | undefined,
  selection: Pick<Selection, "configFile" | "overrides">,
): PackageContext {
  const root = workspace?.root ?? pkg.dir;
  const shared = selection.configFile === undefined ? readConfigIn(root) : readConfigFile(selection.configFile);
  const own = root === pkg.dir ? {} : readConfigIn(pkg.dir);
  return { pkg, workspace, settings: settingsFor(pkg, [shared, own, selection.overrides]) };
}

function candidatesAt(dir: string, workspace: Workspace | undefined, selection: Selection): WorkspaceMember[] {
  const folderOf = (one: string): string => relativePath(workspace?.root ?? dir, one) || ".";
  const candidate = (pkg: Package, isDefault: boolean): WorkspaceMember => ({
    name: pkg.name,
    dir: pkg.dir,
    folder: folderOf(pkg.dir),
    isMember: pkg.dir !== dir,
    isDefault,
    isBroken: false,
    load: () => packageContextOf(pkg, workspace, selection),
  });
  if (workspace?.root !== dir) return [candidate(readPackage(dir), true)];

  const members = workspace.members.filter((member) => member.dir !== dir);
  const root = isFile(`${dir}/package.json`) ? [readPackage(dir)] : [];
  // A private root whose members are all private too, such as examples, is the library itself.
  const isGuarded = (pkg: Package): boolean => isLibrary(pkg) && (isPublished(pkg) || !members.some(isPublished));
  return [
    ...root.map((pkg) => candidate(pkg, isGuarded(pkg))),
    ...members.map((pkg) => candidate(pkg, isPublished(pkg))),
    ...workspace.broken.map(({ dir: broken, error }) => ({
      name: folderOf(broken),
      dir: broken,
      folder: folderOf(broken),
      isMember: true,
      isDefault: true,
      isBroken: true,
      load(): never {
        throw error;
      },
    })),
  ];
}

export async function selectPackages(selection: Selection): Promise<Selected[]> {
  const known = new Map<string, Workspace | undefined>();
  const candidates: WorkspaceMember[] = [];
  for (const dir of selection.dirs.map(realPath))
    candidates.push(...candidatesAt(dir, await findWorkspace(dir, known), selection));
  const chosen =
    selection.filter.length > 0
      ? await filtered(candidates, selection.filter)
      : candidates.filter(({ isDefault }) => isDefault);
  if (chosen.length > 0) return [...new Map(chosen.map((one) => [one.dir, one])).values()];
  if (selection.filter.length > 0) throw new ApiGuardError("usage", "--filter excludes every package. Loosen it.");
  throw new NothingPublishedError(resolvePath(selection.dirs[0]!));
}

/** A pattern matches a package's name or folder, and `!` excludes. Only a private package's exact name picks it. */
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
