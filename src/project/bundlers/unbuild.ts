import { stemOf } from "../../util/extensions.js";
import { relativePath, resolvePath } from "../../util/files.js";
import { isObject, type JsonObject } from "../package/json.js";
import { objectField } from "../package/manifest.js";
import type { Build, Bundler } from "./bundler.js";
import { aliased, allBelow, outputsIn, strings } from "./entry-options.js";

/** unbuild lays its config file over what package.json says. */
function optionsOf({ pkg: { manifest }, options }: Build): JsonObject {
  return { ...objectField(manifest, manifest.unbuild ? "unbuild" : "build"), ...options };
}

function entriesOf({ entries }: JsonObject): JsonObject[] {
  return [entries].flat().map((written) => (isObject(written) ? written : { input: written }));
}

function isFileByFile({ builder, input }: JsonObject): boolean {
  return builder === "mkdist" || (builder === undefined && typeof input === "string" && input.endsWith("/"));
}

/** The name of an entry that has none: its path, less `src/`. */
export function usualNameOf(dir: string, input: string): string {
  return stemOf(relativePath(dir, resolvePath(dir, input)).replace(/^src\//, ""));
}

export const unbuild: Bundler = {
  command: "unbuild",
  config: "build.config",

  outputsOf(build) {
    const [{ dir }, options] = [build.pkg, optionsOf(build)];
    return entriesOf(options).flatMap((entry) => {
      const { input, name, outDir = options.outDir ?? "dist", declaration = options.declaration } = entry;
      if (typeof input !== "string") return [];
      if (isFileByFile(entry)) return outputsIn(dir, outDir, allBelow(dir, input), declaration !== false);
      const sources = strings(name ?? usualNameOf(dir, input)).flatMap((one) => aliased(dir, { [one]: input }));
      // Rollup's entries all go to the one folder, whatever their own `outDir` says.
      return outputsIn(dir, options.outDir ?? "dist", sources, declaration !== false);
    });
  },

  inliningOf(build) {
    const options = optionsOf(build);
    const entries = entriesOf(options);
    if (options.declaration === false && !entries.some(({ declaration }) => declaration)) return [];
    const { respectExternal } = objectField(objectField(options, "rollup"), "dts");
    // Beside a bundled entry, a folder that is named only by its path is seldom what package.json exports.
    const keepsImports =
      entries.some(({ builder }) => builder === "mkdist") || (entries.length > 0 && entries.every(isFileByFile));
    return [{ inlined: respectExternal !== false && !keepsImports, external: [options.externals] }];
  },
};
