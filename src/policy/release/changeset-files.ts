/** Reads the files of `.changeset/`. The parser of Changesets 2 refuses metadata, and that of 3 needs Node 22. */
import { parse } from "yaml";
import { ApiGuardError } from "../../errors.js";
import { isObject } from "../../project/package/json.js";
import type { Bump } from "../../results.js";
import { isFile, namesIn, readText } from "../../util/files.js";
import { isBump } from "./bumps.js";

/** One line of a changeset. */
export interface DeclaredBump {
  /** The file's path in `.changeset/`, without its extension. */
  id: string;
  name: string;
  bump: Bump;
}

const FRONT_MATTER = /^\s*---[^\S\n]*\n(.*?)^[ \t]*---/ms;
const NOT_A_CHANGESET = /^(?:\.|(?:readme|agents|claude|gemini)\.md$)/i;
const METADATA = "_";

function bumpsIn(file: string): [name: string, bump: Bump][] {
  const text = readText(file);
  try {
    const fields: unknown = parse(FRONT_MATTER.exec(text)![1]!, { logLevel: "error" }) ?? {};
    const bumps = isObject(fields) ? Object.entries(fields).filter(([key]) => key !== METADATA) : undefined;
    if (bumps?.every((entry): entry is [string, Bump] => isBump(entry[1]))) return bumps;
  } catch {
    // Reported below, with the form that it should have.
  }
  const message = 'This changeset cannot be read. Between two lines of ---, list each package as "name": minor.';
  throw new ApiGuardError("config", message, { file, line: 1 });
}

/** `folder` is empty, or a subfolder with its slash. */
export function declaredBumps(root: string, folder = ""): DeclaredBump[] {
  const dir = `${root}/.changeset/${folder}`;
  return namesIn(dir)
    .filter((file) => file.endsWith(".md") && !NOT_A_CHANGESET.test(file) && isFile(dir + file))
    .flatMap((file) => bumpsIn(dir + file).map(([name, bump]) => ({ id: folder + file.slice(0, -3), name, bump })));
}
