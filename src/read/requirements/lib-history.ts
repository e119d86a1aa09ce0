/** The first compiler that has each lib, and each global. */
import { NEW_GLOBALS, NEW_LIBS, NEW_USES } from "./lib-names.js";

function versionsByName(names: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(names).flatMap(([version, list]) => list.split(/\s+/).map((name) => [name, version])));
}

/** What @types/node declares for compilers and libs that lack it. */
export const NODE_GLOBALS: string[] = ["Symbol.dispose", "Symbol.asyncDispose", "Disposable", "AsyncDisposable"];

/** By the name in `/// <reference lib>`. */
export const LIB_VERSIONS: ReadonlyMap<string, string> = versionsByName(NEW_LIBS);

/** By a name such as `NoInfer` or `Intl.Segmenter`. */
export const GLOBAL_VERSIONS: ReadonlyMap<string, string> = new Map(
  [...versionsByName(NEW_GLOBALS)].filter(([name]) => !NODE_GLOBALS.includes(name)),
);

/** By a use that came later than the name: `Uint8Array<1>` with one type argument, or `typeof:Iterator` as a value. */
export const USE_VERSIONS: ReadonlyMap<string, string> = versionsByName(NEW_USES);
