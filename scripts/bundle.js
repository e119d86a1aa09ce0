// Bundles the command from tsc's output. Loading hundreds of modules would be half of a small check.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { build, transform } from "esbuild";

const OUT = "dist/command";

/** This module finds the native compiler from its own address, so it keeps the one that it has in its package. */
const compilerLocator = {
  name: "compiler-locator",
  setup({ onLoad }) {
    const home = 'url.pathToFileURL(require.resolve("typescript/package.json"))';
    onLoad({ filter: /typescript[\\/]lib[\\/]getExePath\.js$/ }, ({ path }) => ({
      contents: fs.readFileSync(path, "utf8").replaceAll("import.meta.url", `new URL("lib/getExePath.js", ${home})`),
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
// What is imported on demand gets files of its own, which a run that does not need them never parses.
const { metafile, outputFiles } = await build({
  entryPoints: ["dist/cli/main.js"],
  outdir: OUT,
  outExtension: { ".js": ".cjs" },
  bundle: true,
  splitting: true,
  format: "esm",
  write: false,
  legalComments: "none",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // No passing check of one package loads these, so they stay out.
  external: ["picomatch", "tar", "tinyglobby", "typescript/package.json", "yaml", "yargs"],
  plugins: [compilerLocator],
  metafile: true,
  logLevel: "error",
});
fs.mkdirSync(OUT, { recursive: true });
// Only ES modules can be split, but CommonJS loads without the module loader's delay.
for (const { path, text } of outputFiles) {
  const { code } = await transform(text, {
    format: "cjs",
    platform: "node",
    target: "node20",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "moduleUrl" },
    // Names stay, for the stack that API_GUARD_DEBUG prints.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
  });
  const url = code.includes("moduleUrl") ? 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' : "";
  // No export changes once its file has run, so plain values can replace the getters, which are slow.
  fs.writeFileSync(path, `"use strict";${url}\n${code}module.exports={...module.exports};\n`);
}
// The cache must not outlive a change to the code, which the version number does not show in a clone.
const buildId = createHash("sha256")
  .update(outputFiles.map(({ hash }) => hash).join())
  .digest("hex");
fs.writeFileSync(`${OUT}/build-id.txt`, `${buildId}\n`);
fs.writeFileSync(`${OUT}/LICENSES.txt`, noticesOf(metafile).join("\n\n"));
