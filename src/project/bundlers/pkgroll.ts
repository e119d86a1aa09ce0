import type { Bundler } from "./bundler.js";
import { allBelow, outputsIn, strings } from "./entry-options.js";

export const pkgroll: Bundler = {
  command: "pkgroll",

  // Each file that package.json names in the output folder is built from the same path in the source folder.
  outputsOf: ({ pkg, flags }) =>
    strings(flags.srcdist ?? `${strings(flags.src)[0] ?? "src"}:${strings(flags.dist)[0] ?? "dist"}`).flatMap(
      (pair) => {
        const [source = "", outDir] = pair.split(":");
        return outputsIn(pkg.dir, outDir, allBelow(pkg.dir, source), true);
      },
    ),

  inliningOf: () => [{ inlined: true }],
};
