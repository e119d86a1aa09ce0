/** Flattens in memory with one compiler process for a whole test file, which is several times quicker than `update`. */
import { afterAll } from "@jest/globals";
import { NestingGuard } from "../../src/compiler/nesting-guard.js";
import { type CompilerProcess, startCompiler } from "../../src/compiler/process.js";
import type { Compiler } from "../../src/compiler/session.js";
import { SharedFiles } from "../../src/compiler/shared-files.js";
import { StandardLibs } from "../../src/compiler/standard-libs.js";
import { goldensOf, readGoldenApi } from "../../src/drift/goldens.js";
import { readPackage } from "../../src/project/package/manifest.js";
import { packageContextOf } from "../../src/project/package/select.js";
import { readApi } from "../../src/read/read-api.js";

const nestingGuard = new NestingGuard();
let running: CompilerProcess | undefined;
let libs: StandardLibs | undefined;
let previous: { dispose(): void } | undefined;
afterAll(() => running?.stop());

export type Flattened = ReturnType<typeof flattenPackage>;

function textsOf(goldens: { path: string; text: string }[]) {
  return Object.fromEntries(goldens.map(({ path, text }) => [path, text]));
}

/** The compiler remembers what it read, so a folder must not change between two uses. */
export function sharedCompiler() {
  running ??= startCompiler(process.cwd(), nestingGuard.fileSystem);
  return {
    api: running.api,
    libs: (libs ??= new StandardLibs(running.dir)),
    parsedConfigs: new Map(),
    nestingGuard,
    sharedFiles: new SharedFiles(),
  } as Compiler;
}

export function flattenPackage(dir: string) {
  const compiler = sharedCompiler();
  const packageContext = packageContextOf(readPackage(dir), undefined, { configFile: undefined, overrides: {} });
  const read = readApi(compiler, packageContext);
  // While one program lives, the next finds the default libs already parsed.
  previous?.dispose();
  previous = read;
  // The facts under the header have their own tests.
  const goldens = goldensOf({ ...read, contract: {} }, []);
  return {
    dir,
    read,
    texts: textsOf(goldens),
    entries: goldens.flatMap(({ path, entry }) =>
      entry ? [{ subpath: entry.subpath, conditions: entry.conditions, path }] : [],
    ),
    /** What flattening these goldens gives, or a rewritten copy of them. */
    again(rewritten = textsOf(goldens)) {
      const site = { dir, paths: read.paths, overrides: read.overrides };
      const stored = readGoldenApi(
        compiler,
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
