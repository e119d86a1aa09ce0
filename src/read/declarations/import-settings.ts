/** Where a package's imports lead, apart from node_modules, and which of them count as its own files. */
import type { ImportEnvironment, Inlines, PathsOverride } from "../../model/api.js";
import { inlinesFor } from "../../project/bundlers/inlined.js";
import type { EntryFile } from "../../project/entries/entries.js";
import { aliasesToOthers, ownPaths } from "../../project/entries/own-paths.js";
import { resolutionWith, type Sibling } from "../../project/entries/siblings.js";
import type { PackageContext } from "../../project/package/select.js";
import type { Projects } from "../../project/tsconfig/projects.js";
import { isDeclarationFile } from "../../util/extensions.js";
import { mergePaths } from "./emit.js";

export interface ImportSettings {
  paths: ImportEnvironment["paths"];
  overrides: PathsOverride[];
  /** What api-guard adds to the tsconfig's `paths`, to lead the package's name and its siblings' to their source. */
  addedPaths: ImportEnvironment["paths"];
  inlines: Inlines;
}

/** `read` are the entries to read, and `declared` all that package.json declares. */
export function importSettingsOf(
  packageContext: PackageContext,
  projects: Projects,
  siblings: Sibling[],
  read: EntryFile[],
  declared: EntryFile[],
  followed: readonly string[] = [],
): ImportSettings {
  const source = read.find(({ file }) => !isDeclarationFile(file));
  const aliases = (source && projects.projectFor(source.file).options.paths) ?? {};
  const { paths, overrides } = resolutionWith(siblings, aliases, ownPaths(packageContext.pkg, declared, projects));
  const isInlinedByBuild = inlinesFor(packageContext, projects, source !== undefined);
  return {
    addedPaths: paths,
    // Stored goldens and the verdict must also find the siblings that only the tsconfig leads to.
    paths: mergePaths(aliasesToOthers(packageContext, aliases), paths),
    overrides,
    inlines: (name) => isInlinedByBuild(name) || followed.includes(name),
  };
}
