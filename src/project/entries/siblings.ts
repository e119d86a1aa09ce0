/** The members of the workspace that a package depends on. They are read from source, built or not. */
import { isDeepStrictEqual } from "node:util";
import type { Compiler } from "../../compiler/session.js";
import { ApiGuardError } from "../../errors.js";
import type { Paths, PathsOverride } from "../../model/api.js";
import { closure, unique } from "../../util/collections.js";
import { isDeclarationFile } from "../../util/extensions.js";
import { withInputs } from "../../util/inputs.js";
import type { Package } from "../package/manifest.js";
import { linkedMembers } from "../package/member-links.js";
import { type PackageContext, packageContextOf } from "../package/select.js";
import { repositoryRootOf } from "../package/workspace.js";
import { type Project, Projects } from "../tsconfig/projects.js";
import { siblingsOf } from "./boundary.js";
import { findEntries } from "./entries.js";
import { ownPaths } from "./own-paths.js";

export interface Sibling {
  dir: string;
  /** Absent when it has no source. */
  project: Project | undefined;
  /** Where its name and subpaths lead. */
  exported: Paths;
  /** The names that only its own files use. */
  aliases: Paths;
}

const known = new WeakMap<Package, () => Sibling | undefined>();

export function projectsOf(compiler: Compiler, { pkg, workspace, settings }: PackageContext): Projects {
  return new Projects(
    compiler,
    pkg,
    workspace?.root ?? repositoryRootOf(pkg.dir),
    settings.tsconfig,
    settings.tracesSimply,
  );
}

function readSibling(compiler: Compiler, pkg: Package, { workspace, settings }: PackageContext): Sibling | undefined {
  try {
    const from = settings.from === "types" ? "types" : undefined;
    const packageContext = packageContextOf(pkg, workspace, { configFile: undefined, overrides: { from } });
    const projects = projectsOf(compiler, packageContext);
    const { entries } = findEntries(pkg, packageContext.settings, projects);
    const source = entries.find(({ file }) => !isDeclarationFile(file));
    const project = source && projects.projectFor(source.file);
    const paths = Object.entries(ownPaths(pkg, entries, projects));
    return {
      dir: pkg.dir,
      project,
      exported: Object.fromEntries(paths.filter(([key]) => !key.startsWith("#"))),
      aliases: { ...project?.options.paths, ...Object.fromEntries(paths.filter(([key]) => key.startsWith("#"))) },
    };
  } catch (error) {
    // It is reported in its own turn, or as an unresolved import if this package's API needs it.
    if (error instanceof ApiGuardError) return undefined;
    throw error;
  }
}

/** The siblings that the package depends on, and those that they depend on. */
function neededSiblings(packageContext: PackageContext): Package[] {
  const siblings = new Set(siblingsOf(packageContext));
  const [, ...needed] = closure([packageContext.pkg], (pkg) =>
    linkedMembers(pkg, packageContext.workspace).flatMap(({ member }) => (siblings.has(member) ? member : [])),
  );
  return needed;
}

/** The nearest first. */
export function readSiblings(compiler: Compiler, packageContext: PackageContext): Sibling[] {
  const needed = neededSiblings(packageContext);
  const links = [packageContext.pkg, ...needed].flatMap((pkg) => linkedMembers(pkg, packageContext.workspace));
  return needed.flatMap((pkg) => {
    if (!known.has(pkg))
      known.set(
        pkg,
        withInputs(() => readSibling(compiler, pkg, packageContext)),
      );
    const sibling = known.get(pkg)!();
    if (sibling === undefined) return [];
    // A name that two packages use for different members goes to the nearer one.
    const names = links
      .filter(({ name }) => links.find((link) => link.name === name)!.member === pkg)
      .map(({ name }) => name);
    const exported = unique(names).flatMap((name) =>
      Object.entries(sibling.exported).map(([key, files]) => [name + key.slice(pkg.name.length), files] as const),
    );
    return { ...sibling, exported: Object.fromEntries(exported) };
  });
}

/** One `paths` for the package and its siblings, and an override for each sibling that reads an alias in another way. */
export function resolutionWith(
  siblings: Sibling[],
  aliases: Paths,
  own: Paths,
): { paths: Paths; overrides: PathsOverride[] } {
  const theirs = [...siblings.toReversed().map((one) => one.aliases), ...siblings.map((one) => one.exported)];
  const added = theirs.flatMap((paths) => Object.entries(paths)).filter(([key]) => !Object.hasOwn(aliases, key));
  const paths: Paths = { ...Object.fromEntries(added), ...own };
  const inForce = { ...aliases, ...paths };
  const overrides = siblings.flatMap(({ dir, aliases: meant }) => {
    const isOverruled = (key: string): boolean =>
      !isDeepStrictEqual(meant[key], inForce[key]) && !siblings.some(({ exported }) => Object.hasOwn(exported, key));
    const overruled = Object.keys(meant).filter(isOverruled);
    return overruled.length > 0 ? [{ dir, paths: meant, overruled }] : [];
  });
  return { paths, overrides };
}
