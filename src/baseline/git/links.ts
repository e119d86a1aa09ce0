/** The links in the copy of a commit. None of the commit's own leads out of it. */
import fs from "node:fs";
import { ancestors, isFile, isFolder, isInside, realPath, relativePath, resolvePath } from "../../util/files.js";

export interface Link {
  file: string;
  target: string;
}

function isTaken(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

/** On Windows a junction needs no privilege, but a link to a file does, so a copy stands in for it. */
function link({ file, target }: Link): void {
  if (isFolder(target)) return fs.symlinkSync(target, file, "junction");
  try {
    fs.symlinkSync(target, file, "file");
  } catch {
    fs.copyFileSync(target, file, fs.constants.COPYFILE_EXCL);
  }
}

/** Makes the links whose targets are in the copy, and returns the others. One link may lead to another. */
export function writeLinks(root: string, links: Link[]): Link[] {
  const left = links.filter(({ file, target }) => {
    const dir = resolvePath(file, "..");
    if (!isInside(root, target) || !(isFile(target) || isFolder(target)) || !isInside(root, realPath(dir))) return true;
    try {
      fs.mkdirSync(dir, { recursive: true });
      link({ file, target });
      return false;
    } catch {
      return true;
    }
  });
  return left.length < links.length ? writeLinks(root, left) : left;
}

/** Links today's `node_modules` into the copy, so that the commit's imports resolve. */
export function linkDependencies(repository: string, root: string, packageDirs: string[]): void {
  const linkModules = (from: string | undefined, to: string): void => {
    const [target, file] = [`${from}/node_modules`, `${to}/node_modules`];
    if (from && isFolder(target) && !isTaken(file)) link({ file, target });
  };
  for (const dir of new Set([root, ...packageDirs].flatMap(ancestors)))
    if (isInside(root, dir)) linkModules(resolvePath(repository, relativePath(root, dir)), dir);
  const above = ancestors(repository).slice(1);
  linkModules(
    above.find((dir) => isFolder(`${dir}/node_modules`)),
    resolvePath(root, ".."),
  );
}
