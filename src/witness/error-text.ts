/** A compiler's error as one line that reads the same on every machine. */
import path from "node:path";
import type { Diagnostic } from "typescript/sync";
import type { Api } from "../model/api.js";
import { stemOf } from "../util/extensions.js";
import { isFolder } from "../util/files.js";

/** An absolute path in quotes, unless it is a string literal type, which `withoutPaths` has to tell. */
const QUOTED_PATH = /(?<=(import\()?["'])(?:[A-Za-z]:)?\/[^"']+/g;

/** The last reason is the most exact one, such as the name of the missing property. */
function lastReason(diagnostic: Diagnostic): Diagnostic {
  const [reason] = diagnostic.messageChain ?? [];
  return reason ? lastReason(reason) : diagnostic;
}

/** Names each file as a consumer would import it. */
function withoutPaths(text: string, name: string, { dir, entries }: Api): string {
  let shown = text;
  for (const { subpath, declarationFile } of entries) {
    if (declarationFile === undefined) continue;
    for (const file of [declarationFile, stemOf(declarationFile)])
      for (const mark of `"'`) shown = shown.replaceAll(file + mark, () => name + subpath.slice(1) + mark);
  }
  return shown
    .replaceAll(`${dir}/node_modules/`, "")
    .replaceAll(`${dir}/.api-guard-goldens/`, () => `${name}/`)
    .replaceAll(`${dir}/`, () => `${name}/`)
    .replace(QUOTED_PATH, (file, isImported) => {
      if (file.includes("/node_modules/")) return file.split("/node_modules/").at(-1)!;
      const folder = path.posix.dirname(file);
      return isImported || (folder !== "/" && isFolder(folder)) ? path.posix.basename(file) : file;
    });
}

export function errorText(diagnostic: Diagnostic, name: string, api: Api): string {
  const reason = lastReason(diagnostic);
  const text = reason === diagnostic ? diagnostic.text : `${diagnostic.text} ${reason.text}`;
  return `TS${diagnostic.code}: ${withoutPaths(text, name, api)}`;
}
