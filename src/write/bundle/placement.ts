/** Decides which of the promised files are written, and where. */
import { ApiGuardError } from "../../errors.js";
import type { Package } from "../../project/package/manifest.js";
import { isInForeignFolder, publishDirectoryOf } from "../../project/package/packing.js";
import type { Projects } from "../../project/tsconfig/projects.js";
import type { Declarations } from "../../read/declarations/declarations.js";
import type { Notice } from "../../results.js";
import { unique } from "../../util/collections.js";
import { isInside, realPath, relativePath, resolvePath } from "../../util/files.js";
import { quote } from "../../util/text.js";
import { standingTest } from "./build-output.js";
import type { PromisedFile } from "./promised-files.js";
import type { Destination } from "./write.js";

export interface Placement {
  /** Their paths are relative to the destination. */
  files: PromisedFile[];
  /** The entries that ship as they are. */
  handWritten: PromisedFile[];
  destination: Destination;
  warnings: Notice[];
}

/** The folder that holds all these relative paths, with a slash at its end. It is empty if they share none. */
function folderPrefixOf(paths: string[]): string {
  let folder = paths[0] ?? "";
  do folder = folder.replace(/[^/]*\/?$/, "");
  while (!paths.every((one) => one.startsWith(folder)));
  return folder;
}

export function placeFiles(
  pkg: Package,
  projects: Projects,
  promised: PromisedFile[],
  declarations: Declarations,
  outDir: string | undefined,
): Placement {
  const roleOf = standingTest(pkg, projects, declarations);
  if (outDir !== undefined) {
    const dir = realPath(resolvePath(pkg.dir, outDir));
    const folder = folderPrefixOf(promised.filter(({ isMadeUp }) => !isMadeUp).map((file) => file.path));
    const files = promised.map((file) => ({
      ...file,
      path: file.isMadeUp ? file.path : file.path.slice(folder.length),
    }));
    return { files, handWritten: [], destination: { dir, limit: dir, roleOf }, warnings: [] };
  }

  const dir = publishDirectoryOf(pkg) ?? pkg.dir;
  if (!isInside(pkg.dir, dir) || isInForeignFolder(relativePath(pkg.dir, dir))) {
    const message =
      '"publishConfig.directory" is no folder of the package\'s own. To write there, name it with --out-dir.';
    throw new ApiGuardError("config", message, { file: pkg.file });
  }
  const whyLeft = ({ isMadeUp, path: file, source }: PromisedFile): string | undefined => {
    if (isMadeUp) return "has no declaration file in package.json";
    return realPath(`${dir}/${file}`) === source.file ? `is read from ${quote(file)} itself` : undefined;
  };
  const [files, left] = [promised.filter((file) => !whyLeft(file)), promised.filter(whyLeft)];
  const sentenceOf = (file: PromisedFile): string => `The entry ${quote(file.subpath)} ${whyLeft(file)}`;
  if (files.length === 0) {
    const message = `${sentenceOf(left[0]!)}, so there is nothing to write in its place. Name a folder with --out-dir.`;
    throw new NothingToWriteError("entry", message, { file: pkg.file });
  }
  const messages = unique(left.map((file) => `${sentenceOf(file)}, so it is not bundled.`));
  const warnings = messages.map((message) => ({ package: pkg.name, message, file: pkg.file }));
  const handWritten = left.filter(({ isMadeUp }) => !isMadeUp);
  return { files, handWritten, destination: { dir, limit: pkg.dir, roleOf }, warnings };
}

/** The package ships what it is read from. In a workspace that is no reason to fail. */
export class NothingToWriteError extends ApiGuardError {}
