import { isObject, type JsonObject } from "../package/json.js";
import type { Build, Bundler } from "./bundler.js";
import { belowRoot, outputsIn } from "./entry-options.js";

export function entryOf({ options, flags }: Build): unknown {
  return flags.entry ?? (flags._.length > 0 ? flags._ : (options.entry ?? options.entryPoints));
}

/** The value of `dts.resolve`, from any of the places where it can be set. */
export function dtsResolveOf({ options, flags }: Build): unknown {
  const settings = [flags.dts, options.dts].flat().filter(isObject);
  return flags.dtsResolve ?? settings.map(({ resolve }) => resolve).find((value) => value !== undefined);
}

export const tsup: Bundler = {
  command: "tsup",
  config: "tsup.config",
  switches: ["clean", "minify", "shims", "splitting", "silent", "dts-resolve", "dts-only"],

  outputsOf(build) {
    const { pkg, options, flags } = build;
    const { outDir = "dist", format, dts = options.experimentalDts } = { ...options, ...flags } as JsonObject;
    const typesEntry = isObject(dts) ? dts.entry : typeof dts === "string" ? dts : undefined;
    const hasTypes = Boolean(dts || flags.dtsResolve || flags.dtsOnly) && !typesEntry;
    const folder = flags.d ?? outDir;
    return [
      ...outputsIn(pkg.dir, folder, belowRoot(pkg.dir, entryOf(build)), hasTypes, format),
      ...outputsIn(pkg.dir, folder, belowRoot(pkg.dir, typesEntry), true, format),
    ];
  },

  inliningOf(build) {
    const { options, flags } = build;
    const inlined = dtsResolveOf(build);
    const skipsAll = flags.skipNodeModulesBundle ?? options.skipNodeModulesBundle;
    return inlined && flags.dts !== false ? [{ inlined, external: [options.external, flags.external, skipsAll] }] : [];
  },
};
