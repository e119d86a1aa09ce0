/** The commands in `directories.bin`. A copy of a package holds only code and settings, and a command may be neither. */
import fs from "node:fs";
import path from "node:path";
import { readablePackage } from "../../project/package/manifest.js";
import { commandFolderOf } from "../../read/contract/manifest.js";
import { isInside } from "../../util/files.js";

/** Writes an empty file for each command among the files that the copy left out, since only its name counts. */
export function writeCommandFiles(packageDirs: string[], leftOut: string[]): void {
  const folders = packageDirs.flatMap((dir) => readablePackage(dir) ?? []).flatMap((pkg) => commandFolderOf(pkg) ?? []);
  for (const file of leftOut.filter((one) => folders.some((folder) => isInside(folder, one)))) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, "", { flag: "a" });
  }
}
