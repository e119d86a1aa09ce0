/** Writes the config of a project that has none. */
import fs from "node:fs";
import { ApiGuardError, messageOf } from "../../errors.js";
import { readConfigIn } from "./config.js";
import type { Config } from "./schema.js";

/** Returns the file, or undefined if the folder has a config already. */
export function writeFirstConfig(dir: string, config: Config): string | undefined {
  if (readConfigIn(dir).source) return undefined;
  const file = `${dir}/api-guard.json`;
  try {
    const text = JSON.stringify({ $schema: "./node_modules/ts-api-guard/schema.json", ...config }, undefined, 2);
    fs.writeFileSync(file, `${text}\n`, { flag: "wx" });
  } catch (error) {
    const message = `The config cannot be written (${messageOf(error)}). Check the folder's permissions.`;
    throw new ApiGuardError("config", message, { file, cause: error });
  }
  return file;
}
