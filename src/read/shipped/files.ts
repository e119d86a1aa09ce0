/** The files that a package ships, by their paths in it. */
import path from "node:path";
import type { JsonObject } from "../../project/package/json.js";
import { type Package, readablePackage } from "../../project/package/manifest.js";
import { formatLetterOf } from "../../util/extensions.js";
import { isFile, readText } from "../../util/files.js";

export class ShippedFiles {
  constructor(private readonly pkg: Package) {}

  has(file: string): boolean {
    return this.pkg.packed?.has(file) ?? this.isOnDisk(file);
  }

  isOnDisk(file: string): boolean {
    return isFile(`${this.pkg.dir}/${file}`);
  }

  textOf(file: string): string {
    return readText(`${this.pkg.dir}/${file}`);
  }

  manifestIn(folder: string): JsonObject | undefined {
    const file = path.posix.join(folder, "package.json");
    if (file === "package.json") return this.pkg.published;
    return this.has(file) ? (readablePackage(`${this.pkg.dir}/${folder}`)?.manifest ?? {}) : undefined;
  }

  /** Whether Node takes the file for an ES module without a look at its syntax. */
  isStatedModule(file: string): boolean {
    if (formatLetterOf(file)) return formatLetterOf(file) === "m";
    let folder = path.posix.dirname(file);
    while (folder !== "." && !this.manifestIn(folder)) folder = path.posix.dirname(folder);
    return this.manifestIn(folder)!.type === "module";
  }
}
