/** Which globals the compiler's own libs declare. Asking a checker would first make it merge all of them. */
import fs from "node:fs";
import { memoize } from "../util/collections.js";
import { namesIn } from "../util/files.js";
import type { LoadedProgram } from "./programs.js";

// The libs come with the pinned compiler, and start each global at the start of a line.
const GLOBAL = /\n(?:declare )?(?:interface|type|var|function|namespace) ([\w$]+)/g;

/** The smallest libs with the commonest names come first. */
function rankOf(file: string): number {
  return file.endsWith("/lib.es5.d.ts") ? 0 : file.includes("/lib.es") ? 1 : 2;
}

export class StandardLibs {
  private readonly globalsOf = memoize(
    (file: string) => new Set(Array.from(fs.readFileSync(file, "latin1").matchAll(GLOBAL), ([, name]) => name)),
  );

  constructor(readonly dir: string) {}

  /** The names that the program's libs lack. Without a program, the latest language and the DOM count. */
  lacking(names: string[], loaded: LoadedProgram | undefined): string[] {
    const files = loaded
      ? loaded.fileNames.filter((file) => file.startsWith(`${this.dir}/lib.`))
      : namesIn(this.dir).flatMap((name) => (/^lib\.(?:es|dom)/.test(name) ? `${this.dir}/${name}` : []));
    const libs = files.toSorted((a, b) => rankOf(a) - rankOf(b));
    return names.filter((name) => !libs.some((file) => this.globalsOf(file).has(name)));
  }
}
