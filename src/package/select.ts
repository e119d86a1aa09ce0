/** Chooses the packages that a command works on. */
import { ApiGuardError } from "../errors.js";
import { isFile, realPath, relativePath, resolvePath } from "../util/files.js";
import { suggest } from "../util/suggest.js";
import { quote } from "../util/text.js";
import { readConfigFile, readConfigIn, type Settings, settingsFor } from "./config.js";
import { ENTRY_FIELDS, type Package, readPackage } from "./manifest.js";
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
export interface Subject {
  pkg: Package;
  workspace: Workspace | undefined;
  settings: Settings;
}

export interface Selected {
  name: string;
  /** It was found through a workspace, and not named by itself. */
  isMember: boolean;
  /** Throws for a package whose manifest or config is broken, so that the others can go on. */
  load(): Subject;
}

function isPublished(pkg: Package, isRoot: boolean): boolean {
  if (pkg.manifest.private === true || pkg.manifest.private === "true") return false;
  return !isRoot || ENTRY_FIELDS.some((field) => pkg.published[field] !== undefined);
}

export function subjectOf(
  pkg: Package,
  workspace: Workspace | undefined,
  selection: Pick<Selection, "configFile" | "overrides">,
): Subject {
  const root = workspace?.root ?? pkg.dir;
  const shared = selection.configFile === undefined ? readConfigIn(root) : readConfigFile(selection.configFile);
  const own = root === pkg.dir ? {} : readConfigIn(pkg.dir);
  return { pkg, workspace, settings: settingsFor(pkg, [shared, own, selection.overrides]) };
}

export async function selectPackages(selection: Selection): Promise<Selected[]> {
  const known = new Map<string, Workspace | undefined>();
  const selected = new Map<string, Selected>();
  const candidates: { pkg: Package; workspace: Workspace | undefined; isMember: boolean; isDefault: boolean }[] = [];
  for (const dir of selection.dirs.map(realPath)) {
    const workspace = await findWorkspace(dir, known);
    if (workspace?.root !== dir) {
      candidates.push({ pkg: readPackage(dir), workspace, isMember: false, isDefault: true });
      continue;
    }
    const root = isFile(`${dir}/package.json`) ? [readPackage(dir)] : [];
    const packages = [...root, ...workspace.members.filter((member) => member.dir !== dir)];
    const published = packages.filter((pkg) => isPublished(pkg, pkg.dir === dir));
    // A private root whose members are all private too, such as examples, is the library itself.
    const defaults =
      published.length > 0 ? published : root.filter((pkg) => ENTRY_FIELDS.some((field) => pkg.published[field]));
    for (const pkg of packages)
      candidates.push({ pkg, workspace, isMember: pkg.dir !== dir, isDefault: defaults.includes(pkg) });
    for (const { dir: broken, error } of selection.filter.length > 0 ? [] : workspace.broken) {
      const load = (): never => {
        throw error;
      };
      selected.set(broken, { name: relativePath(dir, broken), isMember: true, load });
    }
  }

  const chosen =
    selection.filter.length > 0
      ? await filtered(candidates, selection.filter)
      : candidates.filter(({ isDefault }) => isDefault);
  for (const { pkg, workspace, isMember } of chosen) {
    selected.set(pkg.dir, { name: pkg.name, isMember, load: () => subjectOf(pkg, workspace, selection) });
  }
  if (selected.size > 0) return [...selected.values()];
  const message = "No published package was found. Name a private one with --filter, or by its folder.";
  throw new ApiGuardError("package", message, { file: resolvePath(selection.dirs[0]!) });
}

/** A pattern matches a package's name or folder, and `!` excludes. Only a private package's exact name picks it. */
async function filtered<T extends { pkg: Package; workspace: Workspace | undefined; isDefault: boolean }>(
  candidates: T[],
  filter: string[],
): Promise<T[]> {
  const { default: picomatch } = await import("picomatch");
  const matching = (written: string): T[] => {
    const pattern = written.replace(/^\.\/|\/$/g, "") || ".";
    const isMatch = picomatch(pattern, { bash: true, nonegate: true });
    const matches = candidates.filter(({ pkg, workspace, isDefault }) => {
      const labels = [pkg.name, relativePath(workspace?.root ?? pkg.dir, pkg.dir) || "."];
      return labels.includes(pattern) || (isDefault && labels.some((label) => isMatch(label)));
    });
    if (matches.length > 0) return matches;
    const names = candidates.map(({ pkg }) => pkg.name);
    throw new ApiGuardError("usage", `--filter ${quote(written)} matches no package. ${suggest(written, names)}`);
  };
  const wanted = filter.filter((pattern) => !pattern.startsWith("!"));
  const included = wanted.length > 0 ? wanted.flatMap(matching) : candidates.filter(({ isDefault }) => isDefault);
  const excluded = filter.filter((pattern) => pattern.startsWith("!")).flatMap((pattern) => matching(pattern.slice(1)));
  return candidates.filter((candidate) => included.includes(candidate) && !excluded.includes(candidate));
}
