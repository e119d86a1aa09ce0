/**
 * The disk as a command reads it. Yarn's Plug'n'Play leaves dependencies in zips and writes no `node_modules`, so there
 * `pnp/` makes those folders up. The compiler, the cache and `files.ts` all read through this file, and see the same.
 */
import fs from "node:fs";

export type Stats = Pick<fs.Stats, "isFile" | "isDirectory" | "mode" | "size" | "ino" | "ctimeMs" | "mtimeMs">;
export type Entry = Pick<fs.Dirent, "name" | "isFile" | "isDirectory" | "isSymbolicLink">;

/** One path. As in `node:fs`, links are followed, and all but `stat` throw if nothing is there. */
export interface DiskPath {
  stat(): Stats | undefined;
  read(): Buffer;
  entries(): Entry[];
  realPath(): string;
}

/** Returns undefined for a path that it leaves to the real disk. */
export type Mount = (path: string) => DiskPath | undefined;

// Calls of the library may overlap, and each adds and removes its own.
const mounts = new Set<Mount>();

/** Returns the function that takes it away again. */
export function addMount(mount: Mount): () => void {
  mounts.add(mount);
  return () => void mounts.delete(mount);
}

export function hasMounts(): boolean {
  return mounts.size > 0;
}

export function mounted(path: string): DiskPath | undefined {
  for (const mount of mounts) {
    const found = mount(path);
    if (found) return found;
  }
  return undefined;
}

export function onRealDisk(path: string): DiskPath {
  return {
    stat: () => fs.statSync(path, { throwIfNoEntry: false }),
    read: () => fs.readFileSync(path),
    entries: () => fs.readdirSync(path, { withFileTypes: true }),
    realPath: () => fs.realpathSync.native(path),
  };
}

export function onDisk(path: string): DiskPath {
  return mounted(path) ?? onRealDisk(path);
}
