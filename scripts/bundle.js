// Bundles the command from tsc's output. Loading a few files in place of hundreds takes a third off a small check.
import fs from "node:fs";
import { build } from "esbuild";

const OUT = "dist/bundle";

/** This module finds the native compiler from its own place on disk, so it has to stay in its package. */
const compilerLocator = {
  name: "compiler-locator",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\/lib\/getExePath\.js$/ }, () => ({ path: "locator", namespace: "locator" }));
    onLoad({ filter: /^/, namespace: "locator" }, () => ({
      contents: `const url = new URL("lib/getExePath.js", import.meta.resolve("typescript/package.json"));
        export default (await import(url.href)).default;`,
    }));
  },
};

/** The licence of each package that went into the bundle. */
function noticesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  return [...folders].flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => /^(?:licen[cs]e|notice)/i.test(name))
      .map(
        (name) =>
          `## ${folder.replace(/^.*node_modules\//, "")}: ${name}\n\n${fs.readFileSync(`${folder}/${name}`, "utf8")}`,
      ),
  );
}

fs.rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["dist/cli/main.js"],
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // No passing check of one package loads these.
  external: ["picomatch", "tar", "tinyglobby", "yaml"],
  plugins: [compilerLocator],
  metafile: true,
  logLevel: "warning",
});
fs.writeFileSync(`${OUT}/LICENSES.txt`, noticesOf(metafile).join("\n\n"));
