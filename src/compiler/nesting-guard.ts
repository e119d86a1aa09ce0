/**
 * Keeps extremely nested files from the compiler. It needs minutes to load 100,000 nested namespaces, and a request
 * cannot be interrupted, so the text has to be checked before the compiler sees it.
 *
 * Only the compiler knows which files a program imports. It therefore asks the guard before it reads one. The guard
 * gives it an empty text in place of a file that is too deep, and throws the error once the request has returned.
 */
import { type FileSystemCallbacks, serverFS } from "typescript/fs";
import { ApiGuardError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { onDisk } from "../util/disk.js";
import { isJavaScript } from "../util/extensions.js";
import { decodeText, lineAt } from "../util/text.js";
import { type DeepNesting, findDeepNesting, mayNestDeeply, MIN_DEEP_LENGTH } from "./text-nesting.js";

/** The compiler's own libs are large, and known to be sound. */
export const STANDARD_LIB: RegExp = /\/@typescript\/typescript-[^/]+\/lib\/lib\.[^/]+$/;

export function deepFileError(file: string, text: string, { position, limit }: DeepNesting): ApiGuardError {
  const message = `The file is nested more than ${limit.toLocaleString("en")} levels deep, and a type may have only ${LIMITS.typeNesting} levels. Name some of its inner parts.`;
  return new ApiGuardError("limit", message, { file, line: lineAt(text, position) });
}

function nestingError(file: string, text: string): ApiGuardError | undefined {
  const nesting = findDeepNesting(text, isJavaScript(file));
  return nesting && deepFileError(file, text, nesting);
}

function nestingErrorOnDisk(file: string): ApiGuardError | undefined {
  if (STANDARD_LIB.test(file)) return undefined;
  let bytes: Buffer;
  try {
    const found = onDisk(file);
    const size = found.stat()?.size ?? 0;
    // A file that is too large has an error of its own.
    if (size <= MIN_DEEP_LENGTH || size > LIMITS.fileBytes) return undefined;
    bytes = found.read();
  } catch {
    // The compiler reports a file that it cannot read.
    return undefined;
  }
  // Reading UTF-8 as Latin-1 is faster, and keeps every bracket and keyword.
  const isUtf16 = bytes[0]! >= 0xfe;
  return isUtf16 || mayNestDeeply(bytes.toString("latin1")) ? nestingError(file, decodeText(bytes)) : undefined;
}

/** For a file that exists only in memory, which the compiler does not ask about. */
export function refuseDeepText(file: string, text: string): void {
  const error = mayNestDeeply(text) ? nestingError(file, text) : undefined;
  if (error) throw error;
}

export class NestingGuard {
  private readonly errors = new Map<string, ApiGuardError>();
  private readonly accepted = new Set<string>();
  private pending: ApiGuardError | undefined;

  readonly fileSystem: FileSystemCallbacks = {
    readFile: (file) => (this.accepts(file) ? serverFS.useOS : ""),
    directoryExists: serverFS.useOS,
    fileExists: serverFS.useOS,
    getAccessibleEntries: serverFS.useOS,
    realpath: serverFS.useOS,
    stat: serverFS.useOS,
    writeFile: serverFS.useOS,
    removeFile: serverFS.useOS,
  };

  private accepts(file: string): boolean {
    if (this.accepted.has(file)) return true;
    const error = nestingErrorOnDisk(file);
    if (error) this.errors.set(file, (this.pending = error));
    else this.accepted.add(file);
    return error === undefined;
  }

  /**
   * Returns the error of a file that the last request was denied. The compiler may have kept the empty text from an
   * earlier request, so `usedFiles` lists the files that the result rests on.
   */
  takeError(usedFiles: () => readonly string[]): ApiGuardError | undefined {
    if (this.errors.size === 0) return undefined;
    const error = this.pending ?? usedFiles().flatMap((file) => this.errors.get(file) ?? [])[0];
    this.pending = undefined;
    return error;
  }
}
