import type { EntryFile } from "../../project/entries/entries.js";
import type { PackageContext } from "../../project/package/select.js";
import type { Notice } from "../../results.js";

/** Goldens that hold nothing guard nothing, as when the file that was read is a program and not the library. */
export function emptyApiWarnings(
  { packageContext: { pkg }, files }: { packageContext: PackageContext; files: EntryFile[] },
  goldens: { text: string }[],
): Notice[] {
  if (goldens.some(({ text }) => text.replace(/^\/\/ .*\n/gm, "").trim() !== "export {};")) return [];
  const message =
    'The package exports nothing, so its golden is empty. If its API is in another file, name that in the setting "entries".';
  return [{ package: pkg.name, message, file: files[0]?.file ?? pkg.file }];
}
