/** The files in which new text waits to be renamed into place. */
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { systemCodeOf } from "../errors.js";
import { rename } from "./rename.js";

const TEMPORARY = /^\.api-guard-(\d+)-[0-9a-f]+\.tmp$/;

export function temporaryFileIn(dir: string): string {
  return `${dir}/.api-guard-${process.pid}-${randomBytes(6).toString("hex")}.tmp`;
}

/**
 * Puts every new text on disk before the first file is replaced, and replaces each by one rename. `waitingDirOf` gives
 * the folder in which a file's text waits.
 */
export function replaceFiles(
  files: readonly { path: string; text: string }[],
  waitingDirOf: (file: string) => string,
  beforeRenaming?: () => void,
): void {
  const temporaries = files.map((file) => temporaryFileIn(waitingDirOf(file.path)));
  let started = 0;
  try {
    for (const [index, temporary] of temporaries.entries()) {
      fs.mkdirSync(path.dirname(temporary), { recursive: true });
      started++;
      fs.writeFileSync(temporary, files[index]!.text, { flag: "wx" });
    }
    beforeRenaming?.();
    for (const [index, file] of files.entries()) {
      fs.mkdirSync(path.dirname(file.path), { recursive: true });
      rename(temporaries[index]!, file.path);
    }
  } catch (error) {
    for (const temporary of temporaries.slice(0, started)) fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== "ESRCH";
  }
}

/** Removes the temporary files that a killed run left. Those of a run that is still going stay. */
export function removeLeftovers(files: string[]): void {
  for (const file of files) {
    const pid = TEMPORARY.exec(path.basename(file))?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) fs.rmSync(file, { force: true });
  }
}
