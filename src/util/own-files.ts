import fs from "node:fs";

/** Reads a file of api-guard's own package. The path is right from `src/util/`, `build/util/` and `dist/code/`. */
export function readOwnFile(name: string): string {
  return fs.readFileSync(new URL(`../../${name}`, import.meta.url), "utf8");
}
