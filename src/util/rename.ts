/** Renames a file, and waits out the short locks that Windows' virus scanners, indexers and editors take. */
import fs from "node:fs";
import { systemCodeOf } from "../errors.js";

const LOCKED: ReadonlySet<unknown> = new Set(["EPERM", "EACCES", "EBUSY"]);
/** In milliseconds, about five seconds in all. */
const PAUSES = [10, 20, 40, 80, 160, 320, 640, 1280, 2560];

export function rename(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!LOCKED.has(systemCodeOf(error))) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  fs.renameSync(from, to);
}
