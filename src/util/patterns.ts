/** Matches globs synchronously, and still loads the matcher on demand. */
import { createRequire } from "node:module";
import type picomatch from "picomatch";
import { readText } from "./files.js";
import { noteInput } from "./inputs.js";

const GLOB = /[*?[{(]/;

export function isGlob(pattern: string): boolean {
  return GLOB.test(pattern);
}

/** The matcher is loaded only for a real glob, since most runs meet none. */
export function matcherOf(pattern: string, options: picomatch.PicomatchOptions = {}): (file: string) => boolean {
  if (!isGlob(pattern)) return (file) => file === pattern;
  const require = createRequire(import.meta.url);
  // picomatch is not bundled, so it can be upgraded while api-guard stays the same. The cache must notice that.
  noteInput("bytes", require.resolve("picomatch/package.json"));
  return (require("picomatch") as typeof picomatch)(pattern, options);
}

/**
 * Whether a list in the style of `.gitignore` takes in a relative path. The last line that matches the path or a
 * folder above it decides, `!` negates, and a line without a slash matches a name at any depth.
 */
export function listMatcherOf(lines: string[]): (file: string) => boolean {
  const rules = lines.map((line) => {
    const pattern = line.replace(/^!/, "").replace(/\/+$/, "");
    const matches = matcherOf(pattern.replace(/^\.?\//, ""), { dot: true });
    return { isNegated: line.startsWith("!"), isName: !pattern.includes("/"), matches };
  });
  return (file) => {
    const names = file.split("/");
    const paths = names.map((_, index) => names.slice(0, index + 1).join("/"));
    return (
      rules.findLast(({ isName, matches }) => (isName ? names : paths).some((one) => matches(one)))?.isNegated === false
    );
  };
}

/** Whether a `.gitignore` or `.npmignore` takes in a path, which is relative to its folder. */
export function ignoreFileMatcher(file: string): (file: string) => boolean {
  const lines = readText(file)
    .split("\n")
    .map((line) => line.trim());
  return listMatcherOf(lines.filter((line) => /^[^#]/.test(line)));
}
