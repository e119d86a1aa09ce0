/** Answers for the paths that lead into the made-up `node_modules` of Plug'n'Play projects. */
import fs from "node:fs";
import path from "node:path";
import { addMount, type DiskPath, type Entry, onRealDisk, type Stats } from "../disk.js";
import { resolvePath } from "../files.js";
import { type Layout, layOut } from "./layout.js";
import { readPnpState } from "./state.js";
import { Zips } from "./zips.js";

/** Where a path leads. */
interface Resolved {
  real: string;
  /** Whether the real disk would not get there. */
  isMadeUp: boolean;
  /** For a path in an installed package, where Yarn keeps it. */
  location?: string;
}

/** As many links as Linux follows. */
const MAX_LINKS = 40;

const FOLDER: Stats = {
  isFile: () => false,
  isDirectory: () => true,
  mode: fs.constants.S_IFDIR | 0o755,
  size: 0,
  ino: 0,
  ctimeMs: 0,
  mtimeMs: 0,
};

function linkOnDisk(file: string): string | undefined {
  try {
    const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? resolvePath(file, "..", fs.readlinkSync(file)) : undefined;
  } catch {
    return undefined;
  }
}

/** Real links count too, since the copy of a commit has links to today's `node_modules`. */
function resolve(layout: Layout, file: string, links: number = 0): Resolved {
  const dir = resolvePath(file, "..");
  if (dir === file || links > MAX_LINKS) return { real: file, isMadeUp: false };
  const parent = layout.has(file) ? { real: dir, isMadeUp: true } : resolve(layout, dir, links);
  const name = path.basename(file);
  const real = path.posix.join(parent.real, name);
  if (parent.location !== undefined) return { real, isMadeUp: true, location: `${parent.location}/${name}` };
  const node = layout.get(real);
  if (node?.kind === "package") return { real, isMadeUp: true, location: node.location };
  const isMadeUp = parent.isMadeUp || node !== undefined;
  const target = node ? (node.kind === "link" ? node.target : undefined) : linkOnDisk(real);
  if (target === undefined) return { real, isMadeUp };
  const followed = resolve(layout, target, links + 1);
  return { ...followed, isMadeUp: isMadeUp || followed.isMadeUp };
}

function entryOf(layout: Layout, dir: string, name: string): Entry {
  const isLink = layout.get(`${dir}/${name}`)!.kind === "link";
  return { name, isFile: () => false, isDirectory: () => !isLink, isSymbolicLink: () => isLink };
}

function diskPathOf(layout: Layout, zips: Zips, { real, location }: Resolved): DiskPath {
  const node = layout.get(real);
  if (location !== undefined) return { ...zips.at(location), realPath: () => real };
  if (node?.kind !== "folder") return onRealDisk(real);
  return {
    ...onRealDisk(real),
    stat: () => FOLDER,
    entries: () => Array.from(node.names, (name) => entryOf(layout, real, name)),
    realPath: () => real,
  };
}

/** Returns the function that undoes it. */
export function mountPnp(roots: string[]): () => void {
  const layout: Layout = new Map(roots.flatMap((root) => [...layOut(root, readPnpState(root))]));
  const zips = new Zips();
  const unmount = addMount((file) => {
    const resolved = file.includes("node_modules") ? resolve(layout, resolvePath(file)) : undefined;
    return resolved?.isMadeUp ? diskPathOf(layout, zips, resolved) : undefined;
  });
  return () => {
    unmount();
    zips.close();
  };
}
