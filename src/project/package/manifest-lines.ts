/** Finds the line of package.json that a message is about. */
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { Place } from "../../model/api.js";
import { readText } from "../../util/files.js";
import { bestPattern } from "../../util/star-patterns.js";
import { lineAt } from "../../util/text.js";
import { readJsonObject } from "./json.js";
import { ENTRY_FIELDS, objectField, type Package } from "./manifest.js";

/** Where package.json names a subpath, or else the field that stands for the main entry. */
export function placeOfKey({ file }: Package, key: string): { file: string; line: number | undefined } {
  const text = readText(file);
  const keys = key === "." ? [key, ...ENTRY_FIELDS] : [key];
  const position = keys.map((one) => text.indexOf(`${JSON.stringify(one)}:`)).find((at) => at !== -1);
  return { file, line: position === undefined ? undefined : lineAt(text, position) };
}

/** The line of a field, such as `["engines", "node"]`, or of as much of it as is there. `publishConfig` comes first. */
export function placeOfField(file: string, keys: readonly string[]): Place {
  const text = readText(file);
  const tree = parseTree(text, [], { allowTrailingComma: true });
  for (let length = keys.length; tree && length > 0; length--) {
    const known = keys.slice(0, length);
    const node = findNodeAtLocation(tree, ["publishConfig", ...known]) ?? findNodeAtLocation(tree, known);
    if (node) return { file, line: lineAt(text, (node.parent ?? node).offset) };
  }
  return { file, line: 1 };
}

export interface EntryFields {
  subpath: string;
  /** The likeliest first. */
  fields: readonly string[];
}

/** The line of the first field that package.json has. In `exports` it is the line of the subpath's key. */
export function placeOfEntry(file: string, { subpath, fields }: EntryFields): Place {
  const manifest = readJsonObject(file, "package");
  const published = { ...manifest, ...objectField(manifest, "publishConfig") };
  const field = fields.find((one) => published[one] !== undefined);
  if (field !== "exports") return placeOfField(file, field === undefined ? [] : [field]);
  const keys = Object.keys(objectField(published, field));
  return placeOfField(file, [field, (keys.includes(subpath) ? undefined : bestPattern(keys, subpath)) ?? subpath]);
}
