/** Makes the dependencies of Plug'n'Play projects readable for one command. Other projects load none of that code. */
import type { WorkspaceOptions } from "../../options.js";
import { unique } from "../../util/collections.js";
import { onRealDisk } from "../../util/disk.js";
import { ancestors, isFile, realPath, resolvePath } from "../../util/files.js";

/** The options that may name a place outside the working folder's project. */
interface Operands extends WorkspaceOptions {
  dirs?: string[];
  paths?: string[];
  old?: string;
  new?: string;
  entry?: string;
}

/** Yarn deletes the packages in `node_modules`, so any that are there come from a later install by another tool. */
function hasNodeModules(root: string): boolean {
  const modules = onRealDisk(`${root}/node_modules`);
  return modules.stat()?.isDirectory() === true && modules.entries().some(({ name }) => !name.startsWith("."));
}

/** Returns the function that ends it, if there is such a project. */
export async function mountInstalls(cwd: string, options: Operands): Promise<(() => void) | undefined> {
  const named = [options.dirs, options.paths, options.old, options.new, options.entry]
    .flat()
    .filter((one) => one !== undefined);
  const roots = [cwd, ...named.map((one) => realPath(resolvePath(cwd, one)))].flatMap(
    (place) => ancestors(place).find((dir) => isFile(`${dir}/.pnp.cjs`)) ?? [],
  );
  const used = unique(roots).filter((root) => !hasNodeModules(root));
  return used.length > 0 ? (await import("../../util/pnp/mount.js")).mountPnp(used) : undefined;
}
