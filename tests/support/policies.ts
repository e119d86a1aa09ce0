import { update } from "../../src/index.js";
import { type Files, sourcePackage } from "./project.js";

/** A package whose main entry has this source, with this config. */
export function governed(config: object, source: string, more: Files = {}) {
  return sourcePackage({ "api-guard.json": config, "src/index.ts": source, ...more });
}

/** Runs `update`, and gives each violation as `rule path file:line`. */
export async function violations(cwd: string) {
  const result = await update({ cwd });
  return result.violations.map(({ rule, path, file, line }) => `${rule} ${path} ${file}:${line}`);
}
