/** The temporary folders of one `diff`, and the names under which results speak of them. */
import fs from "node:fs";
import os from "node:os";
import { ApiGuardError, messageOf } from "../errors.js";
import { isInside, realPath, relativePath } from "../util/files.js";
import { type Dismiss, removeAfterExit } from "../util/watchdog.js";

interface Label {
  dir: string;
  revision: string;
  /** The folder that shown paths are relative to. */
  base: string;
}

export class Scratch {
  private root: string | undefined;
  private dismissWatchdog: Dismiss | undefined;
  private count = 0;
  private readonly labels: Label[] = [];

  folder(): string {
    try {
      this.root ??= realPath(fs.mkdtempSync(`${os.tmpdir()}/api-guard-`));
      this.dismissWatchdog ??= removeAfterExit(this.root);
      const dir = `${this.root}/${++this.count}`;
      fs.mkdirSync(dir);
      return dir;
    } catch (error) {
      const message = `No temporary folder can be made (${messageOf(error)}). Set TMPDIR to a folder that can be written.`;
      throw new ApiGuardError("baseline", message, { cause: error });
    }
  }

  /** A later label wins where two hold the same file. */
  label(dir: string, revision: string, base: string = dir): void {
    this.labels.unshift({ dir, revision, base });
  }

  /** Returns undefined for a file that is not temporary. */
  locate(file: string): { revision: string; file: string } | undefined {
    const label = this.labels.find(({ dir }) => isInside(dir, file));
    return label && { revision: label.revision, file: relativePath(label.base, file) || "." };
  }

  /** Takes the temporary paths out of what the compiler or a tool said. */
  scrub(text: string): string {
    if (this.root === undefined || !text.includes(this.root)) return text;
    const labelled = this.labels.reduce((rest, { dir, revision }) => rest.replaceAll(`${dir}/`, `${revision}/`), text);
    return labelled.replaceAll(this.root, "<temporary folder>");
  }

  async remove(): Promise<void> {
    if (this.root !== undefined) await fs.promises.rm(this.root, { recursive: true, force: true, maxRetries: 3 });
    this.dismissWatchdog?.();
  }
}
