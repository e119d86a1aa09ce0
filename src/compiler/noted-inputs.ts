/**
 * Tells the cache what the compiler reads or looks for.
 *
 * The compiler remembers its answers from one package to the next, so each also counts for all later packages. The one
 * exception is the text of the workspace's own source files, which counts for the programs that have the file. An edit
 * to one member thus leaves the members that do not import it alone.
 */
import { type FileSystemCallbacks, serverFS } from "typescript/fs";
import { isCode } from "../util/extensions.js";
import { type InputKind, isListening, noteInput } from "../util/inputs.js";
import { STANDARD_LIB } from "./nesting-guard.js";

function noting<Path extends string, Answer>(
  kind: InputKind,
  inner: ((path: Path) => Answer) | symbol,
): (path: Path) => Answer | typeof serverFS.useOS {
  return (path) => {
    noteInput(kind, path, true);
    return typeof inner === "function" ? inner(path) : serverFS.useOS;
  };
}

/** The libs come with api-guard, whose version is an input already. */
function noteBytes(file: string): void {
  if (!STANDARD_LIB.test(file)) noteInput("bytes", file, !isCode(file) || file.includes("/node_modules/"));
}

export function notingInputs(inner: FileSystemCallbacks): FileSystemCallbacks {
  const { readFile } = inner;
  return {
    ...inner,
    readFile(file) {
      noteBytes(file);
      return typeof readFile === "function" ? readFile(file) : readFile;
    },
    directoryExists: noting("type", inner.directoryExists),
    fileExists: noting("type", inner.fileExists),
    stat: noting("type", inner.stat),
    getAccessibleEntries: noting("listing", inner.getAccessibleEntries),
    realpath: noting("real path", inner.realpath),
  };
}

export function noteSourceFiles(fileNames: readonly string[], inMemory: ReadonlyMap<string, string>): void {
  if (isListening()) for (const file of fileNames) if (!inMemory.has(file)) noteBytes(file);
}
