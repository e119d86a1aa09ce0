/** Finds the folders that a workspace's patterns stand for, as the package managers do. */
import path from "node:path";
import { ApiGuardError } from "../../errors.js";
import { isFile, realPath } from "../../util/files.js";

/** Only pnpm reads these. */
const FOREIGN_MANIFESTS = ["package.json5", "package.yaml"];

export type Manager = "npm" | "pnpm" | "yarn";

export interface Patterns {
  /** With forward slashes, and `!` before those that exclude. */
  globs: string[];
  /** Whether a glob matches a folder. */
  matches: (folder: string, glob: string) => boolean;
}

/** The manifest of a folder that has one, but no package.json. */
export function foreignManifestIn(dir: string): string | undefined {
  if (isFile(`${dir}/package.json`)) return undefined;
  return FOREIGN_MANIFESTS.map((name) => `${dir}/${name}`).find(isFile);
}

export function foreignManifestError(dir: string): ApiGuardError | undefined {
  const file = foreignManifestIn(dir);
  if (file === undefined) return undefined;
  return new ApiGuardError("package", "This manifest cannot be read. Convert it to a package.json.", { file });
}

/** A backslash separates folders unless it escapes a bracket, two `!` cancel out, and a leading `/` means the root. */
function normalized(written: string): string {
  const [, marks, rest] = /^(!*)(.*)$/s.exec(written.replace(/\\(?![()[\]{}])/g, "/"))!;
  return (marks!.length % 2 === 1 ? "!" : "") + (rest!.replace(/^\.?\/+|\/+$/g, "") || ".");
}

export async function patternsOf(written: string[], manager: Manager): Promise<Patterns> {
  const { default: picomatch } = await import("picomatch");
  const matches = (folder: string, glob: string): boolean => folder !== "" && picomatch.isMatch(folder, glob);
  const all = written.filter(Boolean).map(normalized);
  // npm drops an exclusion altogether once a later pattern names something that it excludes.
  const isDropped = (glob: string, index: number): boolean =>
    glob.startsWith("!") &&
    all.slice(index + 1).some((later) => !later.startsWith("!") && matches(later, glob.slice(1)));
  return { globs: all.filter((glob, index) => manager !== "npm" || !isDropped(glob, index)), matches };
}

/** Whether a member could be in this folder or below it. The folder is relative to the root, and need not exist. */
export function mayHoldMember({ globs, matches }: Patterns, folder: string): boolean {
  const depth = folder.split("/").length;
  const leadsInto = (glob: string): boolean =>
    matches(folder, glob) || matches(folder, glob.split("/").slice(0, depth).join("/"));
  return (
    globs.some((glob) => !glob.startsWith("!") && leadsInto(glob)) &&
    !globs.some((glob) => glob.startsWith("!") && matches(folder, glob.slice(1)))
  );
}

export async function foldersOf(root: string, globs: string[], manager: Manager): Promise<string[]> {
  const { globSync } = await import("tinyglobby");
  const names = ["package.json", ...(manager === "pnpm" ? FOREIGN_MANIFESTS : [])];
  const manifests = globs.flatMap((glob) => names.map((name) => `${glob.replace(/\/+$/, "")}/${name}`));
  const ignore = ["**/node_modules/**", ...(manager === "pnpm" ? ["**/bower_components/**"] : [])];
  const files = globSync(manifests, { cwd: root, ignore, absolute: true, expandDirectories: false });
  return [...new Set(files.sort().map((file) => realPath(path.dirname(file))))];
}
