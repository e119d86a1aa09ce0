/** Finds what the `*` of a wildcard subpath can stand for. */
import { memoize } from "../../util/collections.js";
import {
  declarationFileOf,
  isCode,
  isDeclarationFile,
  isJavaScript,
  isSharedFile,
  isTypeScriptSource,
  javaScriptFileOf,
  stemOf,
} from "../../util/extensions.js";
import { listFiles, resolvePath } from "../../util/files.js";
import { matchPattern } from "../../util/star-patterns.js";
import { sourceFilesAt } from "./conventions.js";
import type { SourceLocator } from "./source-locator.js";

export const TEST_FILE = /(?:^|\/)__(?:tests|mocks|fixtures)__\/|\.(?:test|spec|test-d|bench|stories)\.[^/]+$/;

export class Wildcards {
  constructor(
    private readonly dir: string,
    /** The folder that shipped targets are relative to. */
    private readonly shippedDir: string,
    private readonly goldenDir: string,
    private readonly isExcluded: (source: string) => boolean,
  ) {}

  private readonly filesIn = memoize((folder: string) =>
    listFiles(folder, { followsLinks: true }).filter(
      (file) => !file.startsWith(`${this.goldenDir}/`) && !isSharedFile(file),
    ),
  );

  private filesFor(pattern: string): string[] {
    return this.filesIn(pattern.slice(0, pattern.lastIndexOf("/", pattern.indexOf("*"))));
  }

  /** Whether the folder that the pattern points into holds anything. */
  isBuilt(target: string): boolean {
    return this.filesFor(resolvePath(this.shippedDir, target)).length > 0;
  }

  shipped(target: string): string[] {
    const pattern = resolvePath(isTypeScriptSource(target) ? this.dir : this.shippedDir, target);
    const isOpenEnded = !isCode(pattern);
    const wanted = isOpenEnded || isTypeScriptSource(pattern) ? pattern : declarationFileOf(pattern);
    return this.filesFor(pattern).flatMap((file) => {
      if (isTypeScriptSource(pattern) ? this.isLeftOut(file) : !isDeclarationFile(file) || this.isExcluded(file))
        return [];
      return matchPattern(wanted, isOpenEnded ? javaScriptFileOf(file) : file) ?? [];
    });
  }

  /** The source of each match. A bundler's config has the last word on those that it names. */
  fromSource(target: string, subpath: string, locator: SourceLocator): Map<string, string> {
    const bundled = locator
      .bundledMatches(target)
      .filter(([, source]) => !TEST_FILE.test(source.slice(this.dir.length)));
    return new Map([...this.byConvention(target, subpath, locator), ...bundled]);
  }

  /** Tries the places where the source may be, likeliest first. Returns the matches of the first that has any. */
  private byConvention(target: string, subpath: string, locator: SourceLocator): Map<string, string> {
    const isOpenEnded = target.endsWith("*");
    for (const stem of isOpenEnded || isCode(target) ? locator.conventions.stemsFor(target, subpath) : []) {
      if (!stem.includes("*")) continue;
      const sources = new Map<string, string>();
      for (const file of this.filesFor(stem)) {
        const match = isCode(file) ? matchPattern(stem, stemOf(file)) : undefined;
        if (match === undefined) continue;
        // JavaScript with its types beside it, which the build copies.
        const written = isJavaScript(file) && file.startsWith(`${this.dir}/src/`) && locator.isHandWritten(file);
        if (written && !sources.has(match) && !isOpenEnded && !TEST_FILE.test(file.slice(this.dir.length)))
          sources.set(match, declarationFileOf(file));
        if (!locator.isSource(file) || this.isLeftOut(file)) continue;
        const rival = sources.get(match);
        const order = sourceFilesAt(stemOf(file), target);
        if (isOpenEnded) sources.set(match + javaScriptFileOf(file).slice(stemOf(file).length), file);
        else if (!rival || isDeclarationFile(rival) || order.indexOf(file) < order.indexOf(rival))
          sources.set(match, file);
      }
      if (sources.size > 0) return sources;
    }
    return new Map();
  }

  private isLeftOut(source: string): boolean {
    return TEST_FILE.test(source.slice(this.dir.length)) || this.isExcluded(source);
  }
}
