/** Tells from its text whether a file may declare globals. */
import { parseHeader } from "../../project/golden/header.js";
import { hasBundleMark } from "../../util/bundle-mark.js";
import { readText } from "../../util/files.js";
import { noteInput, withListener } from "../../util/inputs.js";

// These only choose the files to load, so a false match does no harm.
const MAY_DECLARE_GLOBALS = /\bdeclare\s+(?:global|module)\b/;
const LOOKS_LIKE_MODULE = /^(?:import|export)\b|\brequire\(|\bmodule\.exports\b/m;

/** The cache notes the answer and not the text. Otherwise one edit would make it miss for all members that share a tsconfig. */
export function mayDeclareGlobals(file: string): boolean {
  noteInput("globals", file);
  const text = withListener(undefined, () => readText(file));
  // A golden or an earlier bundle is never loaded for its globals.
  const mayDeclare = MAY_DECLARE_GLOBALS.test(text) || !LOOKS_LIKE_MODULE.test(text);
  return mayDeclare && !parseHeader(text, file) && !hasBundleMark(text);
}
