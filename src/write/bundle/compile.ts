/** Compiles printed files in memory, and finds an error that the source's own declarations do not have. */
import type * as ast from "typescript/ast";
import { type CompilerOptions, type Diagnostic, ModuleKind, ModuleResolutionKind } from "typescript/sync";
import { type LoadedProgram, loadProgram, type Overlay } from "../../compiler/programs.js";
import type { Compiler } from "../../compiler/session.js";
import { textOf } from "../../compiler/syntax.js";
import type { Paths } from "../../model/api.js";
import type { Origin } from "../../model/nodes.js";
import { DeclarationLocator } from "../../read/declarations/declaration-locator.js";
import { memoize } from "../../util/collections.js";
import { type Origins, originsAt } from "./origins.js";
import type { SourceInputs } from "./source-inputs.js";

/** A project that imports some of the printed files. */
export interface Consumer {
  resolution: "bundler" | "nodenext";
  conditions: string[];
  roots: string[];
  /** The imports that lead to a printed file in place of its source. */
  paths: Paths;
}

/** By absolute path. Errors are looked for in the files that have origins. */
export type PrintedFiles = ReadonlyMap<string, { text: string; origins?: Origins }>;

export interface NewError {
  consumer: Consumer;
  /** The compiler's words, and its code. */
  text: string;
  /** Absent if no declaration or import of the source stands behind it. */
  origin: Origin | undefined;
}

interface CompileError {
  diagnostic: Diagnostic;
  syntax: ast.SourceFile;
  code: number;
  underlined: string;
}

/** One error has several codes, by how the name is imported and by whether a similar name is in scope. */
const SAME_CODE: Record<number, number> = {
  2552: 2304,
  2459: 2305,
  2460: 2305,
  2614: 2305,
  2694: 2305,
  2724: 2305,
  2551: 2339,
  2833: 2503,
  2882: 2307,
};

function errorsIn({ program, fileNames }: LoadedProgram, isWanted: (file: string) => boolean): CompileError[] {
  const files = fileNames.filter(isWanted);
  if (files.length === 0) return [];
  return [...program.getSyntacticDiagnostics(files), ...program.getSemanticDiagnostics(files)].flatMap((diagnostic) => {
    const { fileName, code, pos, end } = diagnostic;
    const syntax = fileName && program.getSourceFile(fileName);
    if (!syntax) return [];
    const underlined = syntax.text.slice(pos, end).replace(/["']/g, "");
    return { diagnostic, syntax, code: SAME_CODE[code] ?? code, underlined };
  });
}

function optionsFor({ options }: SourceInputs, { resolution, conditions }: Consumer): CompilerOptions {
  const node = { module: ModuleKind.NodeNext, moduleResolution: ModuleResolutionKind.NodeNext };
  return { ...options, ...(resolution === "nodenext" && node), customConditions: conditions };
}

function sentenceOf({ text, code, messageChain }: Diagnostic): string {
  return `${[text, messageChain?.[0]?.text ?? []].flat().join(" ").replace(/\.$/, "")} (TS${code}).`;
}

/** The declarations in the source that stand behind a place in a printed or hand-written file. */
function originsOf(error: CompileError, printed: PrintedFiles, within: DeclarationLocator): Origin[] {
  const [{ syntax }, { pos }] = [error, error.diagnostic];
  const origins = printed.get(syntax.fileName)?.origins;
  if (origins === undefined) return [{ file: syntax.fileName, position: pos + 1 }];
  return originsAt(origins, within.declarationsAt(syntax, pos + 1));
}

/** The source's import of the same module, and if possible of the same name. */
function importOf({ syntax, diagnostic: { pos }, underlined }: CompileError, source: SourceInputs): Origin | undefined {
  const written = syntax.imports.find((specifier) => pos < specifier.end);
  const imports = source.imports.filter(({ specifier }) => written && specifier === textOf(written));
  return (imports.find(({ text }) => text.includes(underlined)) ?? imports[0])?.origin;
}

/** Printing may rename what an error speaks of, so it is enough that it stands in the same declaration. */
function isSameError(error: CompileError, origins: Origin[], known: CompileError, within: DeclarationLocator): boolean {
  if (error.code !== known.code) return false;
  if (error.diagnostic.text === known.diagnostic.text) return true;
  if (error.underlined === known.underlined && (origins.length === 0 || error.code === 2305)) return true;
  const inFile = origins.filter(({ file }) => file === known.syntax.fileName);
  const around = inFile.length > 0 ? within.declarationsAt(known.syntax, known.diagnostic.pos + 1) : [];
  return inFile.some(({ position }) => around.includes(within.declarationsAt(known.syntax, position).at(-1)!));
}

export function findNewError(
  compiler: Compiler,
  source: SourceInputs,
  printed: PrintedFiles,
  consumers: Consumer[],
): NewError | undefined {
  // While one program lives, the next finds the libs and dependencies already parsed.
  const programs: LoadedProgram[] = [];
  const load = (roots: string[], options: CompilerOptions, overlay: Overlay): LoadedProgram => {
    programs.push(loadProgram(compiler, roots, options, overlay));
    return programs.at(-1)!;
  };
  const own = new Set(source.files);
  const sourceErrors = memoize((consumer: Consumer | undefined): CompileError[] => {
    const options = consumer ? optionsFor(source, consumer) : source.options;
    const overlay = { ...source.overlay, resolutions: consumer?.resolution === "nodenext" ? source.resolutions : [] };
    return errorsIn(load(source.files, options, overlay), (file) => own.has(file));
  });
  const files = new Map([...source.overlay.files, ...Array.from(printed, ([file, { text }]) => [file, text] as const)]);
  const within = new DeclarationLocator();
  try {
    for (const consumer of consumers) {
      const options = { ...optionsFor(source, consumer), paths: { ...source.options.paths, ...consumer.paths } };
      const loaded = load(consumer.roots, options, { ...source.overlay, files });
      const isChecked = (file: string): boolean => consumer.roots.includes(file) || Boolean(printed.get(file)?.origins);
      for (const error of errorsIn(loaded, isChecked)) {
        const origins = originsOf(error, printed, within);
        const isIn = (known: CompileError[]): boolean => known.some((one) => isSameError(error, origins, one, within));
        // The source is compiled as the package's own build does it, and if need be as this consumer would.
        if (isIn(sourceErrors(undefined)) || isIn(sourceErrors(consumer))) continue;
        return { consumer, text: sentenceOf(error.diagnostic), origin: origins[0] ?? importOf(error, source) };
      }
    }
    return undefined;
  } finally {
    for (const program of programs) program.dispose();
  }
}
