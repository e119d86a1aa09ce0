/** Finds the builds of a package: each call of a bundler in its scripts, with the configs that it loads. */
import { memoizeWeakly } from "../../util/collections.js";
import { CONFIG_EXTENSIONS } from "../../util/extensions.js";
import { isFile, namesIn, resolvePath } from "../../util/files.js";
import { isObject, type JsonObject } from "../package/json.js";
import type { Package } from "../package/manifest.js";
import { buildScriptsOf, callsOf, callsOnlyTsc, type Flags } from "../package/scripts.js";
import type { Projects } from "../tsconfig/projects.js";
import { bunchee } from "./bunchee.js";
import type { Build, Bundler } from "./bundler.js";
import { type ConfigFile, readConfigFile, UNREADABLE } from "./config-file.js";
import { obuild } from "./obuild.js";
import { pkgroll } from "./pkgroll.js";
import { rollup } from "./rollup.js";
import { rslib } from "./rslib.js";
import { tsdown } from "./tsdown.js";
import { tshy } from "./tshy.js";
import { tsup } from "./tsup.js";
import { unbuild } from "./unbuild.js";
import { vite } from "./vite.js";

const BUNDLERS: Bundler[] = [tsdown, tsup, unbuild, obuild, pkgroll, bunchee, rslib, tshy, vite, rollup];

export interface FoundBuild extends Build {
  bundler: Bundler;
  /** A script calls the bundler. Otherwise only its config is there. */
  isCalled: boolean;
  /** What the config may set in the parts that cannot be read. */
  possibleOptions: JsonObject;
}

export const buildsOf: (projects: Projects) => FoundBuild[] = memoizeWeakly((projects) => {
  const { pkg } = projects;
  const called = BUNDLERS.flatMap((bundler) =>
    callsOf(pkg, bundler.command, bundler.switches).map((flags) => ({ bundler, flags, isCalled: true })),
  );
  // Where no script names a bundler, another program may call it. Otherwise an unused config is a leftover.
  const isCallKnown = called.length > 0 || (buildScriptsOf(pkg).length > 0 && callsOnlyTsc(pkg));
  const names = new Set(namesIn(pkg.dir));
  const usualConfigOf = ({ config }: Bundler): string | undefined =>
    config && CONFIG_EXTENSIONS.map((extension) => `${config}.${extension}`).find((name) => names.has(name));
  const configured = BUNDLERS.filter((bundler) => usualConfigOf(bundler) ?? isObject(pkg.manifest[bundler.command]))
    // Two bundlers may give their configs one name.
    .filter((bundler) => !bundler.config || BUNDLERS.find(({ config }) => config === bundler.config) === bundler)
    .map((bundler) => ({ bundler, flags: { _: [] } as Flags, isCalled: false }));

  return (isCallKnown ? called : configured).flatMap(({ bundler, flags, isCalled }) => {
    const flag = flags.config ?? flags.c;
    const isOff = flag === false || (bundler.needsConfigFlag && isCalled && flag === undefined);
    const name = typeof flag === "string" && flag !== "" ? flag : usualConfigOf(bundler);
    const { configs, isComplete, possibleOptions } =
      isOff || name === undefined ? inManifest(pkg, isOff ? undefined : bundler) : inFile(projects, name);
    return configs.map((options) => ({
      pkg,
      projects,
      bundler,
      flags,
      options,
      isCalled,
      isComplete,
      possibleOptions,
    }));
  });
});

function inManifest({ manifest }: Package, bundler: Bundler | undefined): ConfigFile {
  const configs = bundler ? [manifest[bundler.command] ?? {}].flat().filter(isObject) : [{}];
  return { configs, isComplete: true, possibleOptions: {} };
}

function inFile({ compiler, pkg }: Projects, name: string): ConfigFile {
  const file = [name, ...CONFIG_EXTENSIONS.map((extension) => `${name}.${extension}`)]
    .map((one) => resolvePath(pkg.dir, one))
    .find(isFile);
  return file === undefined ? UNREADABLE : readConfigFile(compiler, pkg, file);
}
