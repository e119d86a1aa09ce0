/** Emits a project's declarations in memory. */
import path from "node:path";
import type { CompilerOptions, Diagnostic } from "typescript/sync";
import { declarationFileOf, isDeclarationFile } from "../util/extensions.js";
import { checkFileSize, isInside, readText, slashed } from "../util/files.js";
import type { Project } from "./projects.js";
import { type Compiler, diagnosticError, type Loaded, loadProgram } from "./session.js";

export interface EmitRequest {
  project: Project;
  entries: string[];
  /** Where the package's own name, its `#imports` and its siblings lead. */
  paths: Record<string, string[]>;
  goldenDir: string;
  keepsComments: boolean;
  isOwn(file: string): boolean;
}

export interface Emitted {
  source: string;
  text: string;
  /** Only counts if the API turns out to need the file. */
  fault: Diagnostic | undefined;
  loaded: Loaded;
}

// Only decides which files are worth loading, so it may say yes too often.
const MAY_DECLARE_GLOBALS = /\bdeclare\s+(?:global|module)\b/;
const LOOKS_LIKE_MODULE = /^(?:import|export)\b|\brequire\(|\bmodule\.exports\b/m;

/** Files that no entry imports still count for inference when they declare globals. Tests and the like do not. */
function ambientFiles({ project, goldenDir }: EmitRequest): string[] {
  return [...project.fileNames].filter((file) => {
    if (
      isInside(goldenDir, file) ||
      file.endsWith(".json") ||
      project.outputDirs.some((dir) => file.startsWith(`${dir}/`))
    )
      return false;
    if (
      /\/(?:__tests__|tests?)\/|\.(?:test|spec|test-d)\./.test(file.slice(path.dirname(project.file).length)) &&
      !isDeclarationFile(file)
    )
      return false;
    const text = readText(file);
    return MAY_DECLARE_GLOBALS.test(text) || !LOOKS_LIKE_MODULE.test(text);
  });
}

export function mergePaths(own: CompilerOptions["paths"], added: Record<string, string[]>): Record<string, string[]> {
  const paths = { ...own };
  for (const [key, targets] of Object.entries(added)) paths[key] = [...targets, ...(paths[key] ?? [])];
  return paths;
}

export class Emitter {
  readonly loaded: Loaded;

  constructor(
    compiler: Compiler,
    private readonly request: EmitRequest,
  ) {
    const { project, entries, paths, goldenDir, keepsComments } = request;
    const options = {
      ...project.options,
      configFilePath: project.file,
      paths: mergePaths(project.options.paths, paths),
      declaration: true,
      emitDeclarationOnly: true,
      noCheck: true,
      declarationMap: false,
      composite: false,
      incremental: false,
      isolatedDeclarations: false,
      noEmit: false,
      noEmitOnError: false,
      preserveSymlinks: false,
      removeComments: project.options.removeComments && !keepsComments,
      allowJs: project.options.allowJs || project.options.checkJs || entries.some((file) => /jsx?$/.test(file)),
      // Nothing is written. These only keep the output's names apart from the input's.
      rootDir: slashed(path.parse(project.file).root),
      outDir: `${goldenDir}/out`,
      declarationDir: undefined,
    } as CompilerOptions;
    entries.forEach(checkFileSize);
    this.loaded = loadProgram(compiler, [...ambientFiles(request), ...entries], options, {
      files: new Map(),
      hidden: [goldenDir],
    });
  }

  ownSources(): string[] {
    return this.loaded.program
      .getSourceFileNames()
      .filter((file) => !isDeclarationFile(file) && !file.endsWith(".json") && this.request.isOwn(file));
  }

  /** By the name of the declaration file, which stands beside its source so that every import resolves as before. */
  emit(sources: string[]): Map<string, Emitted> {
    const { program } = this.loaded;
    sources.forEach(checkFileSize);
    const [syntaxError] = program.getSyntacticDiagnostics(sources);
    if (syntaxError) throw diagnosticError("syntax", syntaxError, "Fix the syntax.");
    const { outputFiles, diagnostics } = program.getDeclarationEmit(sources);
    const texts = new Map<string | undefined, string>(
      Array.from(outputFiles.values(), ({ sourceFileName, text }) => [sourceFileName, text]),
    );
    const faults = new Map<string | undefined, Diagnostic>(
      diagnostics.toReversed().map((fault) => [fault.fileName, fault]),
    );
    return new Map(
      sources.flatMap((source) => {
        const [text, fault] = [texts.get(source), faults.get(source)];
        if (text === undefined && fault === undefined) return [];
        return [[declarationFileOf(source), { source, text: text ?? "export {};", fault, loaded: this.loaded }]];
      }),
    );
  }
}
