/** tshy compiles `src` once for each dialect, and then puts a file such as `env-cjs.cts` in the place of `env.ts`. */
import { isTypeScriptSource } from "../../util/extensions.js";
import { stringListOf, stringsIn } from "../package/json.js";
import type { Bundler, Dialect } from "./bundler.js";
import { allBelow, outputsIn } from "./entry-options.js";

const FORMATS = [
  { format: "esm", name: "esm", extension: "mts" },
  { format: "commonjs", name: "cjs", extension: "cts" },
];

function dialectOf(sourceDir: string, files: ReadonlySet<string>, endings: string[]): Dialect | undefined {
  const replacements = [...files].flatMap((file) => {
    const ending = endings.find((one) => file.endsWith(one));
    const replaced =
      ending && ["ts", "tsx"].map((one) => `${file.slice(0, -ending.length)}.${one}`).find((one) => files.has(one));
    return replaced ? [[replaced, file] as const] : [];
  });
  if (replacements.length === 0) return undefined;
  return { sourceDir, dir: `${sourceDir}~${endings[0]}`, replacements: new Map(replacements) };
}

export const tshy: Bundler = {
  command: "tshy",

  outputsOf({ pkg: { dir, manifest }, options }) {
    const sources = allBelow(dir, "src").filter(([, source]) => isTypeScriptSource(source));
    const files = new Set(sources.map(([, source]) => source));
    const targets = stringsIn(manifest.exports);
    const builds = FORMATS.flatMap(({ format, name, extension }) => [
      { format, outDir: `dist/${format}`, endings: [`-${name}.${extension}`] },
      ...stringListOf(options[`${format}Dialects`]).map((custom) => ({
        format,
        // Before tshy 4, a custom dialect had a folder beside `esm` and `commonjs`.
        outDir: targets.some((one) => one.startsWith(`./dist/${custom}/`))
          ? `dist/${custom}`
          : `dist/${format}/${custom}`,
        endings: [`-${custom}.${extension}`, `-${custom}.ts`],
      })),
    ]);
    return builds.flatMap(({ format, outDir, endings }) => {
      const dialect = dialectOf(`${dir}/src`, files, endings);
      const inner = builds.map((one) => one.outDir).filter((one) => one.startsWith(`${outDir}/`));
      const own = sources.filter(
        ([name, source]) =>
          !source.endsWith(format === "esm" ? ".cts" : ".mts") &&
          !inner.some((one) => `${outDir}/${name}`.startsWith(`${one}/`)),
      );
      return outputsIn(dir, outDir, own, true, format).map((output) => ({ ...output, dialect }));
    });
  },
};
