/** Flattens in memory, which is quicker than `update`. */
import { openCompiler, type RunningCompiler } from "../../src/compiler/session.js";
import { goldensOf, readGoldenApi } from "../../src/drift/goldens.js";
import { readPackage } from "../../src/project/package/manifest.js";
import { packageContextOf } from "../../src/project/package/select.js";
import { readApi } from "../../src/read/read-api.js";

let compiler: RunningCompiler | undefined;

export type Flattened = ReturnType<typeof flattenPackage>;

function textsOf(goldens: { path: string; text: string }[]) {
  return Object.fromEntries(goldens.map(({ path, text }) => [path, text]));
}

/** A compiler that lasts until the next call. */
export function nextCompiler() {
  compiler?.stop();
  return (compiler = openCompiler(process.cwd()));
}

export function flattenPackage(dir: string) {
  const packageContext = packageContextOf(readPackage(dir), undefined, { configFile: undefined, overrides: {} });
  const read = readApi(nextCompiler(), packageContext);
  // The facts under the header have their own tests.
  const goldens = goldensOf({ ...read, contract: {} }, []);
  return {
    dir,
    texts: textsOf(goldens),
    entries: goldens.flatMap(({ path, entry }) =>
      entry ? [{ subpath: entry.subpath, conditions: entry.conditions, path }] : [],
    ),
    /** What flattening these goldens gives, or a rewritten copy of them. */
    again(rewritten = textsOf(goldens)) {
      const site = { dir, paths: read.paths, overrides: read.overrides };
      const stored = readGoldenApi(
        compiler!,
        goldens.map((one) => ({ ...one, text: rewritten[one.path] })),
        `${dir}/golden`,
        site,
      );
      const texts = textsOf(goldensOf(stored, []));
      stored.dispose();
      return texts;
    },
  };
}
