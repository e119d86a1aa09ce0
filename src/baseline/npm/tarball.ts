/** Unpacks a package's archive. */
import fs from "node:fs";
import path from "node:path";
import { extract, type ReadEntry } from "tar";
import { ApiGuardError, messageOf } from "../../errors.js";
import { isCode } from "../../util/extensions.js";
import { isFile } from "../../util/files.js";
import { quote } from "../../util/text.js";
import { writeCommandFiles } from "./command-files.js";

const ARCHIVE_LIMITS = { bytes: 2 ** 30, files: 200_000 } as const;

function escapes(name: string): boolean {
  return path.win32.parse(name).root !== "" || name.split(/[/\\]/).includes("..");
}

/** Writes the code and JSON files, and returns the names of all files. Links are left out, as npm leaves them out when it installs. */
export function unpack(file: string, dir: string): Set<string> {
  const names = new Set<string>();
  let [bytes, files] = [0, 0];
  const leftOut: string[] = [];
  const filter = (name: string, { type, size }: ReadEntry): boolean => {
    if (escapes(name)) {
      const message = `The archive holds ${quote(name)}, which leads out of the package. Use an archive that npm pack made.`;
      throw new ApiGuardError("baseline", message, { file });
    }
    if ((bytes += size) > ARCHIVE_LIMITS.bytes || ++files > ARCHIVE_LIMITS.files) {
      const limits = `${ARCHIVE_LIMITS.bytes / 2 ** 20} MiB or ${ARCHIVE_LIMITS.files} files`;
      const message = `The archive unpacks past the limit of ${limits}. Unpack it yourself, and name the folder.`;
      throw new ApiGuardError("limit", message, { file });
    }
    if (!/^(?:Old|Contiguous)?File$/.test(type)) return false;
    names.add(path.posix.normalize(name).replace(/^[^/]*\//, ""));
    const isNeeded = isCode(name) || name.endsWith(".json");
    if (!isNeeded && name.includes("/")) leftOut.push(dir + name.slice(name.indexOf("/")));
    return isNeeded;
  };
  try {
    fs.mkdirSync(dir, { recursive: true });
    extract({
      file,
      cwd: dir,
      strip: 1,
      sync: true,
      strict: true,
      preserveOwner: false,
      // Small reads let the limit act before much is inflated.
      maxReadSize: 64 * 1024,
      filter: (name, entry) => filter(name, entry as ReadEntry),
      onReadEntry: (entry) => void (entry.mode = 0o644),
    });
    writeCommandFiles([dir], leftOut);
  } catch (error) {
    if (error instanceof ApiGuardError) throw error;
    const message = `The archive cannot be unpacked (${messageOf(error)}). Make it again with npm pack.`;
    throw new ApiGuardError("baseline", message, { file, cause: error });
  }
  if (isFile(`${dir}/package.json`)) return names;
  const message = "The archive has no package.json in its top folder. Make it with npm pack.";
  throw new ApiGuardError("baseline", message, { file });
}
