/** Bundles a package into a folder inside it, which is then a package of its own with the same dependencies. */
import { bundle } from "../../src/index.js";
import { packageOfGoldens } from "./consumer.js";
import { type Flattened, flattenPackage } from "./flattening.js";
import { read, readTree, write } from "./project.js";

const OUT = "bundled";

function withoutHeaders(texts: Record<string, string>) {
  return Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, text.replace(/^.*\n/, "")]));
}

/** Returns the files that would be published, and the goldens of both without their first line. */
export async function bundled(flattened: Flattened) {
  const { dir } = flattened;
  const result = await bundle({ cwd: dir, outDir: OUT });
  const entries = result.entries.map((entry) => ({ ...entry, path: entry.file.slice(OUT.length + 1) }));
  const files = packageOfGoldens({ ...flattened, texts: readTree(`${dir}/${OUT}`), entries });
  const { exports } = JSON.parse(files["package.json"]);
  const { imports: _imports, publishConfig: _publishConfig, ...manifest } = JSON.parse(read(dir, "package.json"));
  write(`${dir}/${OUT}`, {
    "package.json": { ...manifest, exports, workspaces: undefined, "api-guard": { from: "types" } },
  });
  const goldens = withoutHeaders(flattenPackage(`${dir}/${OUT}`).texts);
  return { files, goldens, sourceGoldens: withoutHeaders(flattened.texts) };
}
