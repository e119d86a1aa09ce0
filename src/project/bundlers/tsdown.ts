import type { JsonObject } from "../package/json.js";
import { objectField } from "../package/manifest.js";
import type { Bundler } from "./bundler.js";
import { belowRoot, outputsIn } from "./entry-options.js";
import { dtsResolveOf, entryOf } from "./tsup.js";

export const tsdown: Bundler = {
  command: "tsdown",
  config: "tsdown.config",
  switches: ["clean", "minify", "shims", "splitting", "silent", "dts", "sourcemap", "unbundle", "treeshake"],

  outputsOf(build) {
    const { pkg, options, flags, isComplete } = build;
    const { outDir = "dist", format, dts, root } = { ...options, ...flags } as JsonObject;
    const entry = entryOf(build) ?? (isComplete ? "src/index.ts" : undefined);
    return outputsIn(pkg.dir, flags.d ?? outDir, belowRoot(pkg.dir, entry, root), dts !== false, flags.f ?? format);
  },

  inliningOf(build, isAtLeast) {
    const { options, flags } = build;
    if ((flags.dts ?? options.dts) === false) return [];
    // `deps` holds the newer names of the same options.
    const external = [options, flags]
      .flatMap((one) => [one, objectField(one, "deps"), objectField(one, "inputOptions")])
      .flatMap((one) => [one.external, one.neverBundle, one.skipNodeModulesBundle]);
    return [{ inlined: isAtLeast("0.20") || dtsResolveOf(build), external }];
  },
};
