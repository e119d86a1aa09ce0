/** Without `exports`, a subpath is a path in the archive. So a pattern in the config takes in only what is published. */
import { unique } from "../../util/collections.js";
import { declarationFileOf, isCode, isTypeScriptSource } from "../../util/extensions.js";
import { isFile, resolvePath } from "../../util/files.js";
import { ignoreFileMatcher } from "../../util/patterns.js";
import { fillPattern } from "../../util/star-patterns.js";
import { packedBy } from "../package/packing.js";
import type { EntrySearch } from "./search.js";

/** The matches of `"key": "target"` that the build compiles and npm packs. */
export function publishedMatches(
  { pkg, options, projects }: EntrySearch,
  key: string,
  target: string,
  matches: string[],
): string[] {
  if (pkg.published.exports || options.isPublished) return matches;
  const ignoreFile = `${pkg.dir}/.npmignore`;
  const isIgnored = !pkg.published.files && isFile(ignoreFile) ? ignoreFileMatcher(ignoreFile) : () => false;
  const isListed = packedBy(pkg);
  const isPacked = (match: string): boolean => {
    const path = fillPattern(key, match).slice("./".length);
    const file = isCode(path) ? declarationFileOf(path) : `${path}.d.ts`;
    return isListed(file) && !isIgnored(file);
  };
  const isCompiled = (match: string): boolean => {
    const source = resolvePath(pkg.dir, fillPattern(target, match));
    return !isTypeScriptSource(target) || projects.compiles(isFile(source) ? source : declarationFileOf(source));
  };
  // `*.ts` matches `a.d.ts` too, which consumers import as `a`.
  const names = unique(matches.map((match) => match.replace(/\.d$/, "")));
  // If a test keeps nothing, the package is built or packed in another way, as with a package.json that a script writes.
  return [isPacked, isCompiled].reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), names);
}
