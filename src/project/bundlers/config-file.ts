/** Parses a bundler's config file. It never runs. */
import { refuseDeepText } from "../../compiler/nesting-guard.js";
import type { Compiler } from "../../compiler/session.js";
import { readText } from "../../util/files.js";
import { isObject, type JsonObject } from "../package/json.js";
import type { Package } from "../package/manifest.js";
import { ConfigReader, merged, resultOf, UNKNOWN } from "./config-values.js";

export interface ConfigFile {
  /** One that cannot be read is empty, since the flags still say something about its build. */
  configs: JsonObject[];
  isComplete: boolean;
  /** Unless it is complete: what any object in the file sets, such as the argument of an imported helper. */
  possibleOptions: JsonObject;
}

export const UNREADABLE: ConfigFile = { configs: [{}], isComplete: false, possibleOptions: {} };

export function readConfigFile({ api }: Compiler, pkg: Package, file: string): ConfigFile {
  const text = readText(file);
  refuseDeepText(file, text);
  const parsed = file.endsWith(".json")
    ? api.createSourceFile(`${file}.ts`, `export default ${text}`)
    : api.createSourceFile(file, text);
  try {
    const reader = new ConfigReader(parsed.sourceFile, pkg.dir, pkg.manifest);
    const values = [resultOf(reader.exported(), UNKNOWN)].flat();
    const isComplete = values.every(isObject) && !reader.hasUnknownParts;
    return {
      configs: values.map((value) => (isObject(value) ? value : {})),
      isComplete,
      possibleOptions: isComplete ? {} : merged(reader.objects()),
    };
  } finally {
    parsed.dispose();
  }
}
