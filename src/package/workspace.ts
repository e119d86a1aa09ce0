/** npm, yarn, pnpm, Lerna and Rush workspaces. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../errors.js";
import { ancestors, isFile, readText, realPath } from "../util/files.js";
import { isObject, type JsonObject, readJsonObject } from "./json.js";
import { objectField, type Package, readPackage } from "./manifest.js";

export interface Workspace {
  root: string;
  members: Package[];
  /** The ranges that `catalog:` stands for, by the name of the catalog and then of the dependency. */
  catalogs: JsonObject;
  /** The members whose package.json cannot be read. */
  broken: { dir: string; error: ApiGuardError }[];
}

async function readYaml(file: string): Promise<JsonObject> {
  if (!isFile(file)) return {};
  const { parse, YAMLError } = await import("yaml");
  try {
    const settings: unknown = parse(readText(file), { logLevel: "error" });
    return isObject(settings) ? settings : {};
  } catch (error) {
    throw new ApiGuardError(
      "package",
      `This is not valid YAML (${messageOf(error).split(" at line ")[0]}). Fix the syntax.`,
      { file, line: error instanceof YAMLError ? error.linePos?.[0].line : undefined },
    );
  }
}

/** pnpm and Yarn keep catalogs in their own files, and Bun in package.json. */
async function catalogsIn(dir: string, pnpm: JsonObject): Promise<JsonObject> {
  const manifest = isFile(`${dir}/package.json`) ? readJsonObject(`${dir}/package.json`, "package") : {};
  const places = [pnpm, await readYaml(`${dir}/.yarnrc.yml`), objectField(manifest, "workspaces"), manifest];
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
  return ancestors(dir).find((folder) => marks.some((mark) => fs.existsSync(`${folder}/${mark}`))) ?? dir;
}

async function workspaceAt(root: string): Promise<Workspace | undefined> {
  const pnpm = await readYaml(`${root}/pnpm-workspace.yaml`);
  const listed = patternsIn(root, pnpm);
  const patterns = Array.isArray(listed) ? listed.filter((pattern) => typeof pattern === "string") : [];
  // pnpm lets a single package have catalogs.
  if (patterns.length === 0 && !pnpm.catalog && !pnpm.catalogs) return undefined;
  const { globSync } = await import("tinyglobby");
  const manifests = patterns.map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`);
  const files = globSync(manifests, {
    cwd: root,
    ignore: ["**/node_modules/**"],
    absolute: true,
    expandDirectories: false,
  });
  const workspace: Workspace = { root, members: [], catalogs: await catalogsIn(root, pnpm), broken: [] };
  for (const dir of new Set(files.sort().map((file) => realPath(path.dirname(file))))) {
    try {
      workspace.members.push(readPackage(dir));
    } catch (error) {
      if (!(error instanceof ApiGuardError)) throw error;
      workspace.broken.push({ dir, error });
    }
  }
  return workspace;
}

/** The workspace that has `dir` as its root or as a member. `known` saves reading one twice. */
export async function findWorkspace(
  dir: string,
  known: Map<string, Workspace | undefined>,
): Promise<Workspace | undefined> {
  for (const root of ancestors(dir)) {
    try {
      if (!known.has(root)) known.set(root, await workspaceAt(root));
    } catch (error) {
      // A broken file further up belongs to some other project.
      if (root === dir) throw error;
    }
    const workspace = known.get(root);
    if (workspace && (root === dir || workspace.members.some((member) => member.dir === dir))) return workspace;
  }
  return undefined;
}
