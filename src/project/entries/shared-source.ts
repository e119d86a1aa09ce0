/** Finds the targets of one subpath that are only guessed to have the same source. */
import { stemOf } from "../../util/extensions.js";
import { relativePath } from "../../util/files.js";
import { quote } from "../../util/text.js";
import type { Package } from "../package/manifest.js";
import { isOutputFolder } from "./conventions.js";
import { type EntryFile, rootOf } from "./entries.js";
import { configHint } from "./search.js";

type Variant = Pick<EntryFile, "file" | "guessedFor" | "builtFiles" | "dialect">;

/** Words that tell the builds of one source apart, besides those for which output folders are named. */
const BUILD_WORD = /^(?:index|main|bundler?|min|dev|development|prod|production|import|require|esnext|iife|v?\d+|)$/;

/** The words of a path that may say what it is built from: `browser` in `dist/esm/index.browser.min.js`. */
function wordsOf(path: string): string[] {
  const words = stemOf(path)
    .toLowerCase()
    .split(/[/._@-]/);
  return words.filter((word) => !isOutputFolder(word) && !BUILD_WORD.test(word));
}

/**
 * `dist/esm/index.js` and `dist/cjs/index.js` are plainly two builds of `src/index.ts`. `dist/browser/index.js` may
 * well have a source of its own, whose changes nobody would see.
 */
export function sharedSourceWarning(pkg: Package, subpath: string, variants: Variant[]): string | undefined {
  const shown = (file: string): string => relativePath(pkg.dir, file);
  for (const variant of variants) {
    const { file, guessedFor: built } = variant;
    if (built === undefined) continue;
    const explained = new Set([shown(file), subpath, pkg.name].flatMap(wordsOf));
    const own = wordsOf(shown(built)).filter((word) => !explained.has(word));
    const other = variants
      .flatMap((one) => (rootOf(one) === rootOf(variant) ? (one.builtFiles ?? []) : []))
      .find((one) => own.some((word) => !wordsOf(shown(one)).includes(word)));
    if (other === undefined) continue;
    return `The entry ${quote(subpath)} has the targets ${quote(shown(other))} and ${quote(shown(built))}, and both are read from ${quote(shown(file))} by a guess. If their sources differ, give each a "source" condition or use --from types. Otherwise ${configHint(subpath)}`;
  }
  return undefined;
}
