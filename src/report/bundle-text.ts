/** What `bundle` says. */
import type { BundleResult } from "../results.js";
import { plural } from "../util/text.js";
import { logSafe } from "./log-safe.js";

/** A longer list would hide the warnings above it. */
const MAX_LISTED = 20;

export function bundleText({ entries, files }: BundleResult): string {
  const subpaths = new Set(entries.map((entry) => JSON.stringify([entry.package, entry.subpath]))).size;
  const packages = new Set(entries.map((entry) => entry.package)).size;
  const scope = plural(subpaths, "entry", "entries") + (packages > 1 ? ` of ${packages} packages` : "");
  const listed = files.length <= MAX_LISTED ? files.map((file) => logSafe(`wrote ${file}`)) : [];
  return `${[...listed, `Bundled ${scope} into ${plural(files.length, "file")}.`].join("\n")}\n`;
}
