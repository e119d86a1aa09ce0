import { isObject, type JsonObject } from "../package/json.js";
import { objectField } from "../package/manifest.js";
import type { Build, Bundler } from "./bundler.js";
import { aliased, allBelow, outputsIn, strings } from "./entry-options.js";
import { usualNameOf } from "./unbuild.js";

/** A string is `input:outDir`, where `input` is a folder or a list of files. */
function entriesOf({ options, flags }: Build): JsonObject[] {
  return (flags._.length > 0 ? flags._ : [options.entries].flat()).map((written) => {
    if (typeof written !== "string") return isObject(written) ? written : {};
    const [input = "", outDir] = written.split(":");
    return input.endsWith("/") ? { type: "transform", input, outDir } : { input: input.split(","), outDir };
  });
}

export const obuild: Bundler = {
  command: "obuild",
  config: "build.config",
  switches: ["stub"],

  outputsOf(build) {
    const { dir } = build.pkg;
    return entriesOf(build).flatMap(({ type, input, outDir = "dist", dts }) => {
      const sources = strings(input).flatMap((one) =>
        type === "transform" ? allBelow(dir, one) : aliased(dir, { [usualNameOf(dir, one)]: one }),
      );
      return outputsIn(dir, outDir, sources, dts !== false);
    });
  },

  inliningOf: (build, isAtLeast) =>
    entriesOf(build)
      .filter(({ dts }) => dts !== false)
      .map((entry) => ({
        inlined: isAtLeast("0.4.18") || objectField(entry, "dts").resolve,
        external: [entry.type === "transform", objectField(entry, "rolldown").external],
      })),
};
