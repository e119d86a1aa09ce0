/** What API Extractor's config says about the packages that it inlines. */
import { createRequire } from "node:module";
import picomatch from "picomatch";
import { isFile, resolvePath } from "../../util/files.js";
import { noteInput } from "../../util/inputs.js";
import { readJsonObject } from "../package/json.js";
import { dependenciesOf, type Package, stringField } from "../package/manifest.js";
import { callsOf } from "../package/scripts.js";
import { strings } from "./entry-options.js";

const CONFIGS = ["config/api-extractor.json", "api-extractor.json"];

/** The names in `bundledPackages`. A glob there matches only what package.json declares. */
export function bundledPackagesOf(pkg: Package): string[] {
  const named = callsOf(pkg, "api-extractor").flatMap((flags) => strings(flags.config ?? flags.c));
  const config = [...named, ...CONFIGS].map((name) => resolvePath(pkg.dir, name)).find(isFile);
  const declared = Object.keys(dependenciesOf(pkg));
  return (config ? patternsIn(config, []) : []).flatMap((pattern) =>
    picomatch.scan(pattern).isGlob ? declared.filter((name) => picomatch.isMatch(name, pattern)) : [pattern],
  );
}

/** A file's own list replaces that of the file which it extends. */
function patternsIn(file: string, visited: string[]): string[] {
  try {
    const config = readJsonObject(file, "package");
    const { bundledPackages } = config;
    if (Array.isArray(bundledPackages)) return bundledPackages.filter((one) => typeof one === "string" && one !== "");
    const base = stringField(config, "extends");
    if (base === undefined || visited.includes(file)) return [];
    // Node does not tell where it looks for a package.
    const named = resolvePath(file, "..", base);
    if (!base.startsWith(".") || !isFile(named)) noteInput("unknown", base);
    else noteInput("real path", named);
    return patternsIn(createRequire(file).resolve(base.replaceAll("\\", "/")), [...visited, file]);
  } catch {
    // Another tool's broken config must not stop a run. Nothing is inlined then, and each such import gets a warning.
    return [];
  }
}
