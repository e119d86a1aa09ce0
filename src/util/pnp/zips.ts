/** Reads the files in Yarn's zips. */
import fs from "node:fs";
import { npath, type PortablePath } from "@yarnpkg/fslib";
import { JsZipImpl, ZipFS } from "@yarnpkg/libzip";
import { ApiGuardError, messageOf } from "../../errors.js";
import { getOrCreate } from "../collections.js";
import { type DiskPath, onRealDisk } from "../disk.js";

const IN_ZIP = /^(.*\.zip)(\/node_modules\/.*)$/s;

function open(file: string): { zip: ZipFS; stats: fs.Stats } | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  try {
    // This implementation reads single entries, where the default one loads the whole zip and WebAssembly.
    return {
      zip: new ZipFS(npath.toPortablePath(file), { readOnly: true, customZipImplementation: JsZipImpl }),
      stats,
    };
  } catch (error) {
    const message = `Yarn's archive ${file} cannot be read (${messageOf(error)}). Delete it, and run "yarn install".`;
    throw new ApiGuardError("package", message, { cause: error });
  }
}

export class Zips {
  private readonly opened = new Map<string, ReturnType<typeof open>>();

  /** The path may also be a plain one, as that of an unplugged package is. */
  at(file: string): Omit<DiskPath, "realPath"> {
    const [, archive, inner] = IN_ZIP.exec(file) ?? [];
    const found = archive === undefined ? undefined : getOrCreate(this.opened, archive, () => open(archive));
    if (!found) return onRealDisk(file);
    const { zip, stats } = found;
    const entry = inner as PortablePath;
    // All entries have one fixed time. The cache tells a change by the times and the inode, so it gets those of the zip.
    const { ino, ctimeMs, mtimeMs } = stats;
    return {
      stat: () => (zip.existsSync(entry) ? Object.assign(zip.statSync(entry), { ino, ctimeMs, mtimeMs }) : undefined),
      read: () => zip.readFileSync(entry),
      entries: () => zip.readdirSync(entry, { withFileTypes: true }),
    };
  }

  close(): void {
    for (const found of this.opened.values()) found?.zip.discardAndClose();
  }
}
