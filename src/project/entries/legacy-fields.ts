/** Without `exports`: says what `types`, `typesVersions` and `main` mean, in the form that `exports` has. */
import path from "node:path";
import { isCode, stemOf } from "../../util/extensions.js";
import { isFile } from "../../util/files.js";
import { bestPattern, fillPattern, matchPattern } from "../../util/star-patterns.js";
import { suitsCompiler } from "../package/exports-map.js";
import { isObject, type JsonObject, stringListOf } from "../package/json.js";
import { objectField, type Package, stringField } from "../package/manifest.js";

const ASSET = /\.(?:html|s?css|less|node|wasm)$/;

function normalize(file: string): string {
  return path.posix.normalize(file.replaceAll("\\", "/")).replace(/\/$/, "");
}

/** These fields may leave out the extension, or name a folder. */
function withExtension(dir: string, file: string): string[] {
  const target = `./${normalize(file)}`;
  if (isCode(target) || ASSET.test(target)) return [target];
  const [asFile, asFolder] = [`${target}.js`, `${target}/index.js`];
  return isFile(`${dir}/${stemOf(asFolder)}.d.ts`) && !isFile(`${dir}/${target}.d.ts`)
    ? [asFolder]
    : [asFile, asFolder];
}

/** The files to which `typesVersions` sends every import of another compiler, to tell it that it is too old. */
export function stubsForOtherCompilers(manifest: JsonObject): string[] {
  const ranges = Object.entries(objectField(manifest, "typesVersions"));
  const ours = ranges.find(([range]) => suitsCompiler(range));
  return ranges
    .flatMap((entry) => (entry !== ours && isObject(entry[1]) ? stringListOf(entry[1]["*"]) : []))
    .filter((file) => !file.includes("*"));
}

export function legacySubpaths(dir: Package["dir"], manifest: JsonObject): Map<string, unknown> {
  const versions = Object.entries(objectField(manifest, "typesVersions")).find(([range]) => suitsCompiler(range))?.[1];
  const mappings = isObject(versions) ? versions : {};
  const declared = stringField(manifest, "typings") ?? stringField(manifest, "types");
  const main = normalize(declared ?? stringField(manifest, "main") ?? "index.d.ts");
  const key = Object.hasOwn(mappings, main) ? main : bestPattern(Object.keys(mappings), main);
  const mapped =
    key === undefined ? [] : stringListOf(mappings[key]).map((to) => fillPattern(to, matchPattern(key, main) ?? ""));
  const fallback = declared === undefined && isFile(`${dir}/index.d.ts`) ? ["index.d.ts"] : [];

  const subpaths = new Map<string, unknown>([
    [".", [...mapped, main, ...fallback].flatMap((file) => withExtension(dir, file))],
  ]);
  for (const [name, targets] of Object.entries(mappings)) {
    if (name === "*" || name === "." || name === key) continue;
    subpaths.set(
      `./${normalize(name)}`,
      stringListOf(targets).flatMap((file) => withExtension(dir, file)),
    );
  }
  return subpaths;
}
