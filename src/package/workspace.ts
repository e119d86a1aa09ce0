/** npm, yarn, pnpm, Lerna and Rush workspaces. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError, messageOf } from "../errors.js";
import { ancestors, isFile, readText, realPath } from "../util/files.js";
import { isObject, readJsonObject } from "./json.js";
import { type Package, readPackage } from "./manifest.js";

export interface Workspace {
  root: string;
  members: Package[];
  /** The members whose package.json cannot be read. */
  broken: { dir: string; error: ApiGuardError }[];
}

async function patternsIn(dir: string): Promise<unknown> {
  const file = `${dir}/pnpm-workspace.yaml`;
  if (isFile(file)) {
    const { parse, YAMLError } = await import("yaml");
    try {
      const settings: unknown = parse(readText(file), { logLevel: "error" });
      if (isObject(settings) && settings.packages) return settings.packages;
    } catch (error) {
      throw new ApiGuardError(
        "package",
        `This is not valid YAML (${messageOf(error).split(" at line ")[0]}). Fix the syntax.`,
        { file, line: error instanceof YAMLError ? error.linePos?.[0].line : undefined },
      );
    }
  }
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
  const listed = await patternsIn(root);
  const patterns = Array.isArray(listed) ? listed.filter((pattern) => typeof pattern === "string") : [];
  if (patterns.length === 0) return undefined;
  const { globSync } = await import("tinyglobby");
  const manifests = patterns.map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`);
  const files = globSync(manifests, {
    cwd: root,
    ignore: ["**/node_modules/**"],
    absolute: true,
    expandDirectories: false,
  });
  const workspace: Workspace = { root, members: [], broken: [] };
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
