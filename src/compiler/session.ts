/** Owns the compiler process, which starts and stops with one command. */
import type { API, Checker, CompilerOptions, Diagnostic, ParsedCommandLine, Program, Snapshot } from "typescript/sync";
import { createFileSystemLayer } from "typescript/fs";
import { ApiGuardError, type ErrorCode } from "../errors.js";
import { isFile, readText, resolvePath } from "../util/files.js";
import { NestingGuard, refuseDeepText } from "./nesting-guard.js";
import { noteSourceFiles, notingInputs } from "./noted-inputs.js";
import { startCompiler } from "./process.js";
import { type FixedResolution, isOverrideUsed, type PathsOverride, overridingResolver } from "./paths-overrides.js";
import { SharedFiles } from "./shared-files.js";
import { StandardLibs } from "./standard-libs.js";

export interface Compiler {
  /** Members of a workspace share the tsconfigs at its root. */
  parsedConfigs: Map<string, () => { parsed: ParsedCommandLine; syntaxError: Diagnostic | undefined }>;
  libs: StandardLibs;
  nestingGuard: NestingGuard;
  sharedFiles: SharedFiles;
  api: API;
  restart(): void;
}

export interface LoadedProgram {
  api: API;
  snapshot: Snapshot;
  program: Program;
  checker: Checker;
  /** The names of its source files. */
  fileNames: readonly string[];
  /** What it was loaded with. */
  inputs: { options: CompilerOptions; overlay: Overlay };
  dispose(): void;
}

/** Files that exist only in memory, and files on disk that the compiler must not see. */
export interface Overlay {
  files: ReadonlyMap<string, string>;
  hidden: readonly string[];
  /** Folders in which aliases have a meaning of their own. */
  overrides?: readonly PathsOverride[];
  resolutions?: readonly FixedResolution[];
  /** A program with the same overlay, but for some of `files`. What it has read is not read again. */
  extends?: LoadedProgram;
}

export interface RunningCompiler extends Compiler {
  stop(): void;
}

export interface CompilerUse {
  /** The compiler tells the cache of every look at the disk, which is slower. */
  notesInputs?: boolean;
  isForBundle?: boolean;
}

export function openCompiler(cwd: string, { notesInputs, isForBundle }: CompilerUse = {}): RunningCompiler {
  const nestingGuard = new NestingGuard();
  const fileSystem = notesInputs ? notingInputs(nestingGuard.fileSystem) : nestingGuard.fileSystem;
  let running = startCompiler(cwd, fileSystem, isForBundle);
  const compiler: RunningCompiler = {
    api: running.api,
    parsedConfigs: new Map(),
    libs: new StandardLibs(running.dir),
    nestingGuard,
    sharedFiles: new SharedFiles(),
    restart() {
      compiler.sharedFiles.forget();
      running.stop();
      running = startCompiler(cwd, fileSystem, isForBundle);
      compiler.api = running.api;
    },
    stop: () => running.stop(),
  };
  return compiler;
}

function newFilesOf({ files, extends: base }: Overlay): [string, string][] {
  return [...files].filter(([file, text]) => base?.inputs.overlay.files.get(file) !== text);
}

/** An override makes the compiler ask us about every import, so the program is first tried without those that it may not need. */
export function loadProgram(
  compiler: Compiler,
  roots: string[],
  options: CompilerOptions,
  overlay: Overlay,
): LoadedProgram {
  for (const [file, text] of newFilesOf(overlay)) refuseDeepText(file, text);
  const { overrides = [] } = overlay;
  if (overrides.length === 0 || overrides.some(({ overruled }) => !overruled))
    return load(compiler, roots, options, overlay, overrides);
  const plain = load(compiler, roots, options, overlay, []);
  if (!overrides.some((override) => isOverrideUsed(override, plain, overlay.files))) return plain;
  try {
    return load(compiler, roots, options, overlay, overrides);
  } finally {
    plain.dispose();
  }
}

/** Loads a program whose files are kept for the packages that come after this one. */
export function loadAndHold(
  compiler: Compiler,
  roots: string[],
  options: CompilerOptions,
  overlay: Overlay,
): LoadedProgram {
  const { api, sharedFiles, nestingGuard } = compiler;
  const hold = (fileNames?: readonly string[]): void => {
    sharedFiles.hold(api, roots, options, fileNames);
    // The holding program hides no files, so a nesting error from it may be no concern of this package.
    nestingGuard.takeError(() => []);
  };
  // All files of the first program are new, so holding them first saves reading them twice.
  if (sharedFiles.isEmpty) hold();
  const loaded = loadProgram(compiler, roots, options, overlay);
  hold(loaded.fileNames);
  return loaded;
}

/** From this many roots on, the compiler's threads race to read package.json, and each asks the nesting guard first. */
const MANY_ROOTS = 20;

/** The package's own package.json, to be given to the compiler in memory. */
function manifestFor(roots: string[], { configFilePath }: CompilerOptions, { files }: Overlay): [string, string][] {
  const file = configFilePath && resolvePath(configFilePath, "../package.json");
  return roots.length >= MANY_ROOTS && file && !files.has(file) && isFile(file) ? [[file, readText(file)]] : [];
}

function load(
  { api, nestingGuard, sharedFiles }: Compiler,
  roots: string[],
  options: CompilerOptions,
  overlay: Overlay,
  overrides: readonly PathsOverride[],
): LoadedProgram {
  const { resolutions = [] } = overlay;
  const overriding =
    overrides.length + resolutions.length > 0 ? overridingResolver(api, options, overrides, resolutions) : undefined;
  const makeSnapshot = (overlay.extends?.snapshot.update ?? sharedFiles.snapshotMaker(api)) as API["createSnapshot"];
  const snapshot = makeSnapshot({
    fileSystem: createFileSystemLayer([...newFilesOf(overlay), ...manifestFor(roots, options, overlay)], {
      removedPaths: overlay.extends ? [] : overlay.hidden,
    }),
    createPrograms: [{ rootFiles: roots, compilerOptions: options, options: { moduleResolver: overriding?.resolver } }],
  });
  const [program] = snapshot.operation.createdPrograms;
  const dispose = (): void => {
    snapshot.dispose();
    overriding?.dispose();
  };
  const fileNames = program.getSourceFileNames();
  noteSourceFiles(fileNames, overlay.files);
  const error = nestingGuard.takeError(() => fileNames);
  if (error) {
    dispose();
    throw error;
  }
  sharedFiles.holdInstalled(
    api,
    options,
    fileNames.filter((file) => !overlay.files.has(file)),
  );
  return { api, snapshot, program, checker: program.getProject().checker, fileNames, inputs: { options, overlay }, dispose };
}

type Request<T> = Generator<never, T, never>;

/** Sends the requests in one round trip, or in a few when they would overflow an argument list. */
export function batch<I, T>(api: API, items: readonly I[], request: (item: I) => Generator<unknown, T, never>): T[] {
  const size = 20_000;
  const results: T[] = [];
  for (let start = 0; start < items.length; start += size) {
    const requests = items.slice(start, start + size).map((item) => request(item) as Request<T>);
    for (const result of api.batch(...requests)) results.push(result as T);
  }
  return results;
}

export function diagnosticError(code: ErrorCode, diagnostic: Diagnostic, fix: string, file?: string): ApiGuardError {
  const line = diagnostic.startPosition && diagnostic.startPosition.line + 1;
  const text = diagnostic.text.replace(/\.$/, "");
  return new ApiGuardError(code, `${text} (TS${diagnostic.code}). ${fix}`, { file: diagnostic.fileName ?? file, line });
}

/** `assert { type: "json" }`, which TypeScript 4.5 to 5.9 accept, still parses. */
const IMPORT_ASSERTION = 2880;
const NOT_TEXT = 1490;

/** The first syntax error of each file. */
export function syntaxErrorsIn({ program }: LoadedProgram, files: string[]): Map<string | undefined, ApiGuardError> {
  const diagnostics = files.length > 0 ? program.getSyntacticDiagnostics(files) : [];
  const errors = new Map<string | undefined, ApiGuardError>();
  for (const error of diagnostics) {
    if (error.code === IMPORT_ASSERTION || errors.has(error.fileName)) continue;
    errors.set(
      error.fileName,
      diagnosticError("syntax", error, error.code === NOT_TEXT ? "Save it as UTF-8." : "Fix the syntax."),
    );
  }
  return errors;
}
