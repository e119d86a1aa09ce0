/** Warns of what will go wrong with a bundle once it is written. */
import path from "node:path";
import type { Package } from "../../project/package/manifest.js";
import { packedBy } from "../../project/package/packing.js";
import type { Notice } from "../../results.js";
import { unique } from "../../util/collections.js";
import { isSharedFile } from "../../util/extensions.js";
import { quote } from "../../util/text.js";
import type { Placement } from "./placement.js";
import type { BundleFile } from "./render.js";

const MAX_NAMED = 10;

/** Warns of the types that a consumer can get from the API, and cannot name in declarations of its own. */
export function unnameableTypes(pkg: Package, { files }: Placement, rendered: BundleFile[]): Notice[] {
  const openFolders = new Set(files.filter((file) => file.hasOpenFolder).map((file) => path.dirname(file.path)));
  const closed = rendered.filter((file) => !isSharedFile(file.path) || !openFolders.has(path.dirname(file.path)));
  const names = unique(closed.flatMap(({ nonExportedTypes }) => nonExportedTypes)).sort();
  if (names.length === 0) return [];
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
  const message = `No entry exports ${names.slice(0, MAX_NAMED).join(", ")}${more}, so a consumer that emits declarations cannot name a value of such a type. Export the types that consumers get.`;
  return [{ package: pkg.name, message, file: pkg.file }];
}

/** Warns if `files` leaves out part of the bundle. Imports from a missing file are `any`, and `skipLibCheck` hides that. */
export function leftOutOfArchive(pkg: Package, rendered: BundleFile[]): Notice[] {
  const isPacked = packedBy(pkg);
  const missing = rendered.map((file) => file.path).filter((file) => !isPacked(file));
  const lines = unique(missing.map((file) => (isSharedFile(file) ? file.replace(/~\w+(?=\.d\.\w+$)/, "~*") : file)));
  if (lines.length === 0) return [];
  const message = `"files" leaves out part of the bundle, so the published types would be incomplete. Add ${lines.sort().map(quote).join(", ")} to it.`;
  return [{ package: pkg.name, message, file: pkg.file }];
}
