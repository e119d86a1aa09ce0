/** Vite's library mode. vite-plugin-dts inlines nothing unasked. */
import { resolvePath } from "../../util/files.js";
import { isObject } from "../package/json.js";
import { objectField } from "../package/manifest.js";
import type { Bundler } from "./bundler.js";
import { resultOf } from "./config-values.js";
import { strings } from "./entry-options.js";
import { rollupOutput } from "./rollup.js";

export const vite: Bundler = {
  command: "vite",
  config: "vite.config",

  outputsOf({ pkg, options, flags }) {
    const build = objectField(options, "build");
    const { lib, outDir = "dist" } = build;
    const inner = { ...objectField(build, "rollupOptions"), ...objectField(build, "rolldownOptions") };
    const root = options.root ?? ".";
    if (!isObject(lib) || typeof root !== "string") return [];
    const usualName = (name: string, format: string): unknown => {
      if (typeof lib.fileName === "function") return resultOf(lib.fileName, format, name);
      const stem = lib.fileName ?? (typeof lib.entry === "string" ? pkg.name.replace(/^@.*\//, "") : name);
      return typeof stem === "string"
        ? `${stem}${format === "es" || format === "cjs" ? "" : `.${format}`}.js`
        : undefined;
    };
    const outputs = Array.isArray(inner.output)
      ? inner.output.filter(isObject)
      : strings(lib.formats ?? ["es", "umd", "cjs"]).map((format) => ({ format, ...objectField(inner, "output") }));
    return outputs.flatMap((output) =>
      rollupOutput(
        resolvePath(pkg.dir, root),
        inner.input ?? lib.entry,
        { dir: flags.outDir ?? outDir, ...output },
        (name) => usualName(name, strings(output.format)[0] ?? "es"),
      ),
    );
  },
};
