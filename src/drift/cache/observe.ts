/** Sums up each input as a short text, which changes whenever a check would get another answer from that input. */
import { createHash } from "node:crypto";
import { messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { mayDeclareGlobals } from "../../read/declarations/global-files.js";
import { type Entry, onDisk } from "../../util/disk.js";
import { isDeclarationFile } from "../../util/extensions.js";
import { trackedFiles } from "../../util/git.js";
import { type InputKind, withListener } from "../../util/inputs.js";

export interface Observation {
  value: string;
  /**
   * The stamp is a file's times, size and inode. While it stays the same, the file is not read again. It is empty if
   * those cannot be relied on.
   */
  stamp: string;
}

/** A clock ticks as slowly as every two seconds on some disks, so a second change in that time may keep the stamp. */
const SETTLED_MS = 2500;

/** How the value of an input that cannot be read starts. */
export const ERROR = "error ";

export function hashOf(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("base64url").slice(0, 22);
}

function typeOf(path: string): string {
  const stats = onDisk(path).stat();
  if (!stats?.isFile()) return stats ? (stats.isDirectory() ? "folder" : "other") : "absent";
  return stats.size > LIMITS.fileBytes ? "large file" : "file";
}

function listingOf(folder: string): string {
  const describe = (entry: Entry): string =>
    `${entry.name}/${entry.isSymbolicLink() ? `link to ${valueOf("type", `${folder}/${entry.name}`)}` : entry.isDirectory()}`;
  return hashOf(onDisk(folder).entries().map(describe).sort().join("\0"));
}

const READERS: Record<InputKind, (path: string) => string> = {
  bytes(path) {
    const type = typeOf(path);
    return type === "file" ? hashOf(onDisk(path).read()) : type;
  },
  type: typeOf,
  listing: listingOf,
  "real path"(path) {
    const real = onDisk(path).realPath();
    return real === path ? "" : real;
  },
  tracked(dir) {
    const files = [...withListener(undefined, () => trackedFiles(dir))];
    return hashOf(JSON.stringify([files.length > 0, files.filter(isDeclarationFile)]));
  },
  globals: (path) => String(withListener(undefined, () => mayDeclareGlobals(path))),
  unknown: () => String(Math.random()),
};

function valueOf(kind: InputKind, path: string): string {
  try {
    return READERS[kind](path);
  } catch (error) {
    return ERROR + messageOf(error);
  }
}

/** Any write moves a file's change time, which unlike its modification time no program can set back. */
function stampOf(kind: InputKind, path: string, mustBeSettled: boolean): string {
  try {
    const stats = kind === "bytes" || kind === "globals" ? onDisk(path).stat() : undefined;
    if (!stats || (mustBeSettled && Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) <= SETTLED_MS)) return "";
    return `${stats.ctimeMs} ${stats.mtimeMs} ${stats.size} ${stats.ino}`;
  } catch {
    return "";
  }
}

/** Like the input's value, but for a file's text it also differs once an edit has been undone. */
export function stateOf(kind: InputKind, path: string): string {
  return stampOf(kind, path, false) || valueOf(kind, path);
}

/** With an `earlier` observation, a file that has not been touched since is not read. */
export function observe(kind: InputKind, path: string, earlier?: Observation): Observation {
  const stamp = stampOf(kind, path, true);
  return { value: stamp !== "" && stamp === earlier?.stamp ? earlier.value : valueOf(kind, path), stamp };
}
