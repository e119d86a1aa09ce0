/** npm, yarn, pnpm, Lerna, Rush and Angular workspaces. */
import { ApiGuardError } from "../../errors.js";
import { ancestors, exists, isFile } from "../../util/files.js";
import { angularLibrariesIn } from "./angular.js";
import { isObject, type JsonObject, readJsonObject, stringListOf } from "./json.js";
import { manifestIn, objectField, type Package, readPackage, stringField } from "./manifest.js";
import { foldersOf, foreignManifestIn, type Manager, type Patterns, patternsOf } from "./members.js";
import { readYamlSettings } from "./yaml.js";

export interface Workspace {
  root: string;
  members: Package[];
  /** The ranges that `catalog:` stands for, by the name of the catalog and then of the dependency. */
  catalogs: JsonObject;
  /** The members whose package.json cannot be read. */
  broken: { dir: string; error: ApiGuardError }[];
  /** The members with a package.yaml or package.json5 in place of a package.json. */
  foreign: { dir: string; file: string }[];
  patterns: Patterns;
  /** The root is a member of a Yarn project, and `members` are those of that project. */
  isNested?: boolean;
  /** For a member of a member, the folder of the one that lists it. */
  parents: Map<string, string>;
  /** The folders of the members that the root's patterns, taken as plain globs, do not match. */
  indirectMembers: Set<string>;
}

/** pnpm and Yarn keep catalogs in their own files, and Bun in package.json. */
async function catalogsIn(dir: string, pnpm: JsonObject): Promise<JsonObject> {
  const manifest = manifestIn(dir);
  const places = [
    pnpm,
    await readYamlSettings(`${dir}/.yarnrc.yml`, "package"),
    objectField(manifest, "workspaces"),
    manifest,
  ];
  const settings = places.find(({ catalog, catalogs }) => catalog ?? catalogs) ?? {};
  return { default: settings.catalog, ...objectField(settings, "catalogs") };
}

function patternsIn(dir: string, pnpm: JsonObject): unknown {
  if (pnpm.packages) return pnpm.packages;
  if (isFile(`${dir}/rush.json`)) {
    const { projects } = readJsonObject(`${dir}/rush.json`, "package");
    return Array.isArray(projects) ? projects.filter(isObject).map(({ projectFolder }) => projectFolder) : undefined;
  }
  if (!isFile(`${dir}/package.json`)) return undefined;
  const { workspaces } = readJsonObject(`${dir}/package.json`, "package");
  if (workspaces !== undefined) return isObject(workspaces) ? workspaces.packages : workspaces;
  if (!isFile(`${dir}/lerna.json`)) return undefined;
  return readJsonObject(`${dir}/lerna.json`, "package").packages ?? ["packages/*"];
}

/** Outside a workspace, a package may still share the tsconfig and the compiler at the top of its repository. */
export function repositoryRootOf(dir: string): string {
  const marks = [".git", "nx.json", "rush.json"];
  return ancestors(dir).find((folder) => marks.some((mark) => exists(`${folder}/${mark}`))) ?? dir;
}

/** "yarn" is Yarn 2 or later. Any tool that is not named is taken to list members as npm does. */
function managerOf(root: string, pnpm: JsonObject): Manager {
  if (pnpm.packages) return "pnpm";
  const named = stringField(manifestIn(root), "packageManager");
  return (named === undefined ? isFile(`${root}/.yarnrc.yml`) : /^yarn@(?![01]\.)/.test(named)) ? "yarn" : "npm";
}

async function workspaceAt(root: string): Promise<Workspace | undefined> {
  const pnpm = await readYamlSettings(`${root}/pnpm-workspace.yaml`, "package");
  const written = [...stringListOf(patternsIn(root, pnpm)), ...angularLibrariesIn(root)];
  // pnpm lets a single package have catalogs.
  if (written.length === 0 && !pnpm.catalog && !pnpm.catalogs) return undefined;
  const manager = managerOf(root, pnpm);
  const patterns = await patternsOf(written, manager);
  const dirs = new Set(await foldersOf(root, patterns.globs, manager));
  const asWritten = new Set(written.join() === patterns.globs.join() ? dirs : await foldersOf(root, written, manager));
  const found: Pick<Workspace, "members" | "broken" | "foreign"> = { members: [], broken: [], foreign: [] };
  const parents = new Map<string, string>();
  // The loop also visits the folders that it adds.
  for (const dir of dirs) {
    const file = foreignManifestIn(dir);
    try {
      if (file) found.foreign.push({ dir, file });
      else found.members.push(readPackage(dir));
    } catch (error) {
      if (!(error instanceof ApiGuardError)) throw error;
      found.broken.push({ dir, error });
      continue;
    }
    for (const inner of manager === "yarn" && dir !== root ? await membersOfMember(found.members.at(-1)!) : []) {
      if (!dirs.has(inner)) parents.set(inner, dir);
      dirs.add(inner);
    }
  }
  const indirectMembers = new Set([...dirs].filter((dir) => !asWritten.has(dir)));
  return { root, ...found, catalogs: await catalogsIn(root, pnpm), patterns, parents, indirectMembers };
}

async function membersOfMember({ dir, manifest: { workspaces } }: Package): Promise<string[]> {
  const written = stringListOf(isObject(workspaces) ? workspaces.packages : workspaces);
  return written.length === 0 ? [] : foldersOf(dir, (await patternsOf(written, "yarn")).globs, "yarn");
}

/** The workspace that has `dir` as its root or as a member. `known` saves reading one twice. */
export async function findWorkspace(
  dir: string,
  known: Map<string, Workspace | undefined> = new Map(),
): Promise<Workspace | undefined> {
  let nearest: Workspace | undefined;
  for (const root of ancestors(dir)) {
    try {
      if (!known.has(root)) known.set(root, await workspaceAt(root));
    } catch (error) {
      // A broken file further up belongs to some other project.
      if (root === dir) throw error;
    }
    const workspace = known.get(root);
    if (workspace === undefined) continue;
    if (nearest) {
      // In a nested workspace, the members of the whole project are siblings.
      const inner = nearest.root;
      if ([...workspace.parents.values()].includes(inner))
        nearest = {
          ...nearest,
          members: workspace.members,
          catalogs: workspace.catalogs,
          parents: workspace.parents,
          isNested: true,
        };
    } else if (root === dir || workspace.members.some((member) => member.dir === dir)) nearest = workspace;
  }
  return nearest;
}
