/** The files that package.json names, whether or not they are shipped. */
import path from "node:path";
import type { Place } from "../../model/api.js";
import { subpathsOf, targetsOf } from "../../project/package/exports-map.js";
import { isObject, stringsIn } from "../../project/package/json.js";
import { stringField } from "../../project/package/manifest.js";
import { placeOfEntry, placeOfField } from "../../project/package/manifest-lines.js";
import { unique } from "../../util/collections.js";
import { declarationFileOf, isJavaScript, isTypeScriptSource } from "../../util/extensions.js";
import { bestPattern, fillPattern, matchPattern } from "../../util/star-patterns.js";
import { codeTargetOf, isValidTarget } from "../contract/resolution/targets.js";
import type { ShippedModules } from "./modules.js";

export interface PromisedFile {
  /** Relative to the package. */
  file: string;
  subpath: string;
  field: string;
  place: () => Place;
}

const FIELDS = ["main", "module", "types", "typings", "browser", "bin"];

/** The subpaths with types, and those that `exports` names without a `*`. */
export function subpathsToLoad({ pkg }: ShippedModules, typed: readonly string[]): string[] {
  const named = [...subpathsOf(pkg.published.exports, pkg.file).keys()].filter((key) => !/\*|\/$/.test(key));
  return unique([...typed, ...(named.length > 0 ? named : ["."])]);
}

/** Node stops at the first valid target of a list. */
function targetsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.map(targetsIn).find((targets) => targets.length > 0) ?? [];
  if (isObject(value)) return Object.values(value).flatMap(targetsIn);
  return typeof value === "string" && isValidTarget(value) ? [value] : [];
}

function namedBy(value: unknown): string[] {
  const [plain] = targetsOf(value, ["import", "require"]);
  // A condition that alone leads to source serves the package's own tools.
  return targetsIn(value).filter((target) => !isTypeScriptSource(target) || target === plain);
}

/** A pattern promises no file by itself. But where it gives types, the JavaScript that it names must be there too. */
function scriptsOf(value: unknown, match: string): string[] {
  const targets = ["import", "require"].flatMap((mode) => codeTargetOf(value, ["node", mode]) ?? []);
  return targets.filter(isJavaScript).map((target) => fillPattern(target, match));
}

export function promisedFiles(modules: ShippedModules, subpaths: readonly string[]): PromisedFile[] {
  const { pkg } = modules;
  const values = subpathsOf(pkg.published.exports, pkg.file);
  const patterns = [...values.keys()].filter((key) => key.includes("*"));
  const exported = subpaths.flatMap((subpath) => {
    const key = values.has(subpath) ? undefined : bestPattern(patterns, subpath);
    const targets =
      key === undefined ? namedBy(values.get(subpath)) : scriptsOf(values.get(key), matchPattern(key, subpath)!);
    const place = (): Place => placeOfEntry(pkg.file, { subpath, fields: ["exports"] });
    return targets.map((file) => ({ file: path.posix.normalize(file), subpath, field: "exports", place }));
  });
  // `typesVersions` may lead `types` elsewhere. Whether it resolves is a fact of its own.
  const fields = pkg.published.typesVersions ? FIELDS.filter((field) => !field.startsWith("typ")) : FIELDS;
  const legacy = fields.flatMap((field) => {
    const written = field === "bin" ? stringsIn(pkg.published.bin) : (stringField(pkg.published, field) ?? []);
    return [written].flat().map((file) => ({
      file: legacyFile(modules, field, path.posix.normalize(file.replaceAll("\\", "/").replace(/^\//, ""))),
      subpath: ".",
      field,
      place: () => placeOfField(pkg.file, [field]),
    }));
  });
  return [...exported, ...legacy];
}

/** These fields may leave out the extension or name a folder, and `main` falls back to `index.js`. */
function legacyFile({ files, resolver }: ShippedModules, field: string, file: string): string {
  if (field === "bin") return file;
  if (field === "types" || field === "typings") {
    const candidates = [declarationFileOf(file), file, path.posix.join(file, "index.d.ts")];
    return candidates.find((one) => files.has(one)) ?? file;
  }
  return resolver.withExtension(file) ?? (field === "main" && files.has("index.js") ? "index.js" : file);
}
