/** Rollup. rollup-plugin-dts inlines nothing unasked, and rolldown-plugin-dts has no default that knows of package.json. */
import { resolvePath } from "../../util/files.js";
import { isObject, type JsonObject } from "../package/json.js";
import type { Bundler, BundlerOutput } from "./bundler.js";
import { resultOf } from "./config-values.js";
import { belowRoot, byFileName, entryFromFlags, outputAt, strings } from "./entry-options.js";

/** One `output` of Rollup. `usualName` gives the file's name where the output has no pattern for it. */
export function rollupOutput(
  dir: string,
  input: unknown,
  output: JsonObject,
  usualName: (name: string) => unknown,
): BundlerOutput[] {
  const { file, format, entryFileNames, preserveModules, preserveModulesRoot } = output;
  // The root of preserved modules otherwise depends on all that they import.
  if (preserveModules && preserveModulesRoot === undefined) return [];
  const sources =
    preserveModules && !isObject(input) ? belowRoot(dir, input, preserveModulesRoot) : byFileName(dir, input);
  return sources.flatMap(([name, source]) => {
    if (file !== undefined) return strings(file).map((one) => outputAt(resolvePath(dir, one), source, format));
    const pattern = resultOf(entryFileNames, { name }) ?? usualName(name);
    if (typeof pattern !== "string" || typeof output.dir !== "string") return [];
    const written = pattern.replaceAll("[name]", () => name).replaceAll("[format]", () => strings(format)[0] ?? "es");
    return outputAt(resolvePath(dir, output.dir, written), source, format);
  });
}

export const rollup: Bundler = {
  command: "rollup",
  config: "rollup.config",
  needsConfigFlag: true,

  outputsOf({ pkg: { dir }, options, flags }) {
    const stated = { file: flags.file ?? flags.o, dir: flags.dir ?? flags.d, format: flags.format ?? flags.f };
    const overrides = Object.fromEntries(Object.entries(stated).filter(([, value]) => value !== undefined));
    const input = entryFromFlags(flags._, flags.input, flags.i) ?? options.input;
    const outputs = [options.output ?? {}].flat().filter(isObject);
    return outputs.flatMap((output) => rollupOutput(dir, input, { ...output, ...overrides }, (name) => `${name}.js`));
  },
};
