/** The files in which new text waits to be renamed into place. */
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { systemCodeOf } from "../errors.js";

const TEMPORARY = /^\.api-guard-(\d+)-[0-9a-f]+\.tmp$/;

export function temporaryFileIn(dir: string): string {
  return `${dir}/.api-guard-${process.pid}-${randomBytes(6).toString("hex")}.tmp`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== "ESRCH";
  }
}

/** Removes those that a killed run left. The files of a run that is still going are its own. */
export function removeLeftovers(files: string[]): void {
  for (const file of files) {
    const pid = TEMPORARY.exec(path.basename(file))?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) fs.rmSync(file, { force: true });
  }
}
