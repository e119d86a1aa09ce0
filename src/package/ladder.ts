/** The way back from a published file to its source, surest rung first. */
import { execFileSync } from "node:child_process";
import path from "node:path";
import type { Projects } from "../compiler/projects.js";
import { unique } from "../util/collections.js";
import { declarationFileOf, formatLetterOf, isDeclarationFile, isJavaScript, stemOf } from "../util/extensions.js";
import { isFile, isInside, relativePath, resolvePath } from "../util/files.js";
import { bestPattern, fillPattern, matchPattern } from "./exports-map.js";
import type { Package } from "./manifest.js";

const SOURCE_FOLDERS = ["src", "source", "lib", "."];
const OUTPUT_FOLDER =
  /^[._]?(?:dist|distribution|build|out|output|lib|esm?|cjs|mjs|commonjs|umd|dts|types?|typings|declarations|module|modern|legacy|f?esm?\d+|src|js)(?:[-_.].*)?$/;

export function isOutputFolder(name: string): boolean {
  return OUTPUT_FOLDER.test(name);
}

export class Ladder {
  constructor(
    private readonly pkg: Package,
    private readonly projects: Projects,
  ) {}

  /** Paths without extension at which the source may stand. `target` and `subpath` may hold a `*`. */
  *stemsFor(target: string, subpath: string | undefined): Generator<string> {
    const stem = stemOf(resolvePath(this.pkg.dir, target));
    if (!this.isInOutput(stem)) yield stem;
    for (const { outputDirs, rootDirs } of this.projects.all()) {
      for (const output of outputDirs.filter((dir) => isInside(dir, stem))) {
        yield* rootDirs.map((root) => resolvePath(root, relativePath(output, stem)));
      }
    }
    if (this.isHandWritten(target)) return;
    if (subpath !== undefined) yield* this.ownNameInPaths(subpath);

    const named =
      subpath === undefined
        ? []
        : subpath === "."
          ? ["index"]
          : [stemOf(subpath.slice(2)), `${stemOf(subpath.slice(2))}/index`];
    const tails = this.tailsOf(stem);
    const [agreed, others] = [
      named.filter((name) => tails.includes(name)),
      tails.flatMap((tail) => [tail, `${tail}/index`]),
    ];
    for (const folder of SOURCE_FOLDERS) {
      const names = unique([...agreed, ...others, ...named]);
      // A wildcard over the whole package would take in its tests and scripts.
      const usable = folder === "." ? names.filter((name) => !name.startsWith("*")) : names;
      yield* usable.map((name) => resolvePath(this.pkg.dir, folder, name));
    }
  }

  /** The files that a stem may stand for, the one in the target's own module format first. */
  filesAt(stem: string, target: string): string[] {
    const letter = formatLetterOf(target);
    const typed = unique([`${letter}ts`, "ts", "tsx", "mts", "cts"]);
    const untyped = unique([`${letter}js`, "js", "jsx", "mjs", "cjs"]);
    return [...typed, ...untyped].map((extension) => `${stem}.${extension}`);
  }

  /** JavaScript counts when a project compiles it, and no declaration file beside it speaks for it. */
  isSource(file: string): boolean {
    if (!isJavaScript(file)) return !isDeclarationFile(file);
    return (
      !this.isInOutput(file) && this.projects.includesJavaScript(file) && !this.isHandWritten(declarationFileOf(file))
    );
  }

  find(target: string, subpath: string): string | undefined {
    for (const stem of this.stemsFor(target, subpath)) {
      const source = this.filesAt(stem, target).find((file) => isFile(file) && this.isSource(file));
      if (source) return source;
      // `tsc` does not copy declaration files, so a build script must have.
      const copied = declarationFileOf(`${stem}.${formatLetterOf(target)}ts`);
      if (isInside(`${this.pkg.dir}/src`, copied) && isFile(copied)) return copied;
    }
    return undefined;
  }

  private isInOutput(file: string): boolean {
    return this.projects
      .all()
      .some(({ outputDirs }) => outputDirs.some((dir) => !isInside(dir, this.pkg.dir) && isInside(dir, file)));
  }

  /** `dist/esm/a/b` gives `esm/a/b` and `a/b`. Only folders that are named like output are dropped. */
  private tailsOf(stem: string): string[] {
    const segments = relativePath(this.pkg.dir, stem).split("/");
    const tails: string[] = [];
    while (segments.length > 1 && isOutputFolder(segments[0]!)) {
      segments.shift();
      tails.push(segments.join("/"));
    }
    return tails.length > 0 ? tails : [segments.join("/")];
  }

  private ownNameInPaths(subpath: string): string[] {
    const specifier = this.pkg.name + subpath.slice(1);
    return this.projects.all().flatMap(({ options: { paths = {} } }) => {
      const key = Object.hasOwn(paths, specifier) ? specifier : bestPattern(Object.keys(paths), specifier);
      if (key === undefined || key === "*") return [];
      const targets = paths[key]!.map((target) => stemOf(fillPattern(target, matchPattern(key, specifier) ?? "*")));
      return targets.filter((stem) => isInside(this.pkg.dir, stem)).flatMap((stem) => [stem, `${stem}/index`]);
    });
  }

  /** A declaration file outside the build's folders that git tracks is the source of itself. */
  private isHandWritten(target: string): boolean {
    const file = declarationFileOf(resolvePath(this.pkg.dir, target));
    const [folder] = relativePath(this.pkg.dir, file).split("/");
    if (!isFile(file) || this.isInOutput(file) || /^(?:dist|build|out|lib|esm?|cjs)/.test(folder!)) return false;
    try {
      const options = { cwd: path.dirname(file), stdio: "pipe" } as const;
      return execFileSync("git", ["--literal-pathspecs", "ls-files", "--", path.basename(file)], options).length > 0;
    } catch {
      // Without git, only a declaration file beside JavaScript source is known to be written by hand.
      return folder === "src";
    }
  }
}
