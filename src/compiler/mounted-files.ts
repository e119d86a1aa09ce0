/** Shows the compiler the made-up folders of `util/disk.ts`. All other paths it reads by itself. */
import { type FileSystemCallbacks, type FileSystemEntries, serverFS } from "typescript/fs";
import { type DiskPath, mounted, onDisk } from "../util/disk.js";
import { slashed, statOf } from "../util/files.js";
import { decodeText } from "../util/text.js";

function answering<T>(answer: (found: DiskPath, path: string) => T): (path: string) => T | typeof serverFS.useOS {
  return (path) => {
    const found = mounted(path);
    return found ? answer(found, path) : serverFS.useOS;
  };
}

function entriesOf(folder: DiskPath, path: string): FileSystemEntries {
  const listing = { files: [] as string[], directories: [] as string[], symlinks: [] as string[] };
  for (const entry of statOf(folder)?.isDirectory() ? folder.entries() : []) {
    const target = entry.isSymbolicLink() ? statOf(onDisk(`${path}/${entry.name}`)) : entry;
    if (!target?.isFile() && !target?.isDirectory()) continue;
    listing[target.isFile() ? "files" : "directories"].push(entry.name);
    if (entry.isSymbolicLink()) listing.symlinks.push(entry.name);
  }
  return listing;
}

export function withMountedFiles(inner: FileSystemCallbacks): FileSystemCallbacks {
  const readMounted = answering((file) => (statOf(file)?.isFile() ? decodeText(file.read()) : undefined));
  return {
    ...inner,
    readFile(file) {
      const text = typeof inner.readFile === "function" ? inner.readFile(file) : inner.readFile;
      return text === serverFS.useOS ? readMounted(file) : text;
    },
    directoryExists: answering((found) => statOf(found)?.isDirectory() ?? false),
    fileExists: answering((found) => statOf(found)?.isFile() ?? false),
    stat: answering((found) => {
      const stats = statOf(found);
      return stats && { mode: stats.mode, size: stats.size, mtime: new Date(stats.mtimeMs) };
    }),
    getAccessibleEntries: answering(entriesOf),
    realpath: answering((found, path) => (statOf(found) ? slashed(found.realPath()) : path)),
  };
}
