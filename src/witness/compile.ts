/** Compiles consumers against one version of a package, in memory, as a strict project that has installed it would. */
import { type CompilerOptions, ModuleDetectionKind, ModuleKind, ScriptTarget, TypeFormatFlags } from "typescript/sync";
import type { FixedResolution } from "../compiler/paths-overrides.js";
import { type LoadedProgram, loadScratch } from "../compiler/programs.js";
import type { Compiler } from "../compiler/session.js";
import type { Api, Entry, ProgramInputs } from "../model/api.js";
import { getOrCreate, groupBy, unique } from "../util/collections.js";
import { ancestors, isFolder } from "../util/files.js";
import { variantFor } from "../verdict/match/exports.js";
import { errorText } from "./error-text.js";

export interface Consumer {
  code: string;
  /** Those of the entry that it is written for. */
  conditions: string[];
}

export interface CompileError {
  /** From 1. */
  line: number;
  code: number;
  /** As in `TS2554: Expected 2 arguments, but got 1.` */
  text: string;
}

/** Such an error also follows from any other that loses a type. */
export function isImplicitAny({ code }: CompileError): boolean {
  return [7006, 7019, 7031, 7053].includes(code);
}

/**
 * The compiler gives up on a type with one of these, and says so only for its first use. Other consumers may then pass
 * with `any` in its place, so they are compiled again.
 */
export function isTooComplex({ code }: CompileError): boolean {
  return [2321, 2589, 2590, 2799, 2800, 2859, 5114, 5115].includes(code);
}

export interface PackageVersions {
  name: string;
  old: Api;
  new: Api;
}

type LoadedApi = Api & { inputs: ProgramInputs };

interface Import {
  specifier: string;
  mode: "import" | "require";
}

const IMPORT = /\b(?:from|import|(require))\s*\(?\s*(["'])(.+?)\2/g;
const DECLARES_OUTSIDE_ITSELF = /^\s*(?:declare (?:global|module)\b|\/\/\/\s*<reference)/m;

function importsOf({ code }: Consumer): Import[] {
  return Array.from(code.matchAll(IMPORT), ([, isRequired, , specifier]) => ({
    specifier: specifier!,
    mode: isRequired ? "require" : "import",
  }));
}

/** The folders that hold Node's types, nearest first. */
function nodeTypeRoots(dirs: string[]): string[] {
  const roots = unique(dirs.flatMap(ancestors)).map((dir) => `${dir.replace(/\/$/, "")}/node_modules/@types`);
  return roots.filter((root) => isFolder(`${root}/node`));
}

export class ConsumerCompiler {
  private readonly variants: Map<string, Entry[]>;
  private readonly ids = new Map<unknown, number>();
  private loaded: LoadedProgram | undefined;
  private count = 0;

  constructor(
    private readonly compiler: Compiler,
    private readonly name: string,
    private readonly api: LoadedApi,
    private readonly typeRoots: string[],
  ) {
    this.variants = groupBy(api.entries, ({ subpath }) => name + subpath.slice(1));
  }

  /**
   * Consumers with the same key can share a program. Globals and augmentations apply to a whole program, so a consumer
   * must not be compiled beside one that loads or declares others.
   */
  programKey(consumer: Consumer): string {
    if (DECLARES_OUTSIDE_ITSELF.test(consumer.code)) return consumer.code;
    const loads = importsOf(consumer).flatMap((imported) => {
      const entry = this.entryFor(imported, consumer.conditions);
      if (!entry) return [];
      const { ambientBlocks, directives, globalSources = [], umdName = [] } = entry;
      const blocks = ambientBlocks.map((block) => getOrCreate(this.ids, block, () => this.ids.size));
      return [blocks, directives.map(({ kind, name }) => `${kind} ${name}`), globalSources, umdName].flat().map(String);
    });
    return unique(loads).sort().join();
  }

  /** The errors of each consumer, from one program. */
  errorsOf(consumers: readonly Consumer[]): CompileError[][] {
    if (consumers.length === 0) return [];
    const [{ program }, roots] = this.load(consumers);
    const diagnostics = [...program.getSyntacticDiagnostics(roots), ...program.getSemanticDiagnostics(roots)];
    const byFile = groupBy(diagnostics, ({ fileName }): string | undefined => fileName);
    return roots.map((root) =>
      (byFile.get(root) ?? []).map((diagnostic) => ({
        line: (diagnostic.startPosition?.line ?? 0) + 1,
        code: diagnostic.code,
        text: errorText(diagnostic, this.name, this.api),
      })),
    );
  }

  /** The type at one position of each consumer, as the checker prints it without its alias. */
  typesAt(consumers: readonly Consumer[], positions: readonly number[]): (string | undefined)[] {
    if (consumers.length === 0) return [];
    const [{ checker }, roots] = this.load(consumers);
    return roots.map((root, index) => {
      const type = checker.getTypeAtPosition(root, positions[index]!);
      return type && checker.typeToString(type, undefined, TypeFormatFlags.InTypeAlias);
    });
  }

  private load(consumers: readonly Consumer[]): [LoadedProgram, string[]] {
    const { options, overlay } = this.api.inputs;
    // They stand inside the package, so that they find the dependencies of this version.
    const dirs = consumers.map(() => `${this.api.dir}/.api-guard-witnesses/${this.count++}`);
    const roots = dirs.map((dir) => `${dir}/consumer.ts`);
    const loaded = loadScratch(
      this.compiler,
      Object.fromEntries(roots.map((root, index) => [root, consumers[index]!.code])),
      {
        ...options,
        noLib: false,
        lib: undefined,
        target: ScriptTarget.ESNext,
        moduleDetection: ModuleDetectionKind.Force,
        skipLibCheck: true,
        ...(this.typeRoots.length > 0 && {
          types: ["node"],
          typeRoots: this.typeRoots as CompilerOptions["typeRoots"],
        }),
      },
      {
        ...overlay,
        resolutions: consumers.flatMap((consumer, index) => this.resolutionsFor(consumer, dirs[index]!)),
      },
    );
    // The last program goes only now, so that the compiler keeps the files that both have parsed.
    this.dispose();
    this.loaded = loaded;
    return [loaded, roots];
  }

  dispose(): void {
    this.loaded?.dispose();
    this.loaded = undefined;
  }

  /** The syntax of an import decides between `import` and `require`, whatever the entry's own conditions are. */
  private entryFor({ specifier, mode }: Import, conditions: string[]): Entry | undefined {
    const others = conditions.filter((condition) => condition !== "import" && condition !== "require");
    const variants = this.variants.get(specifier)?.filter(({ only = mode }) => only === mode);
    return variantFor(variants ?? [], [...others, mode]);
  }

  private resolutionsFor(consumer: Consumer, dir: string): FixedResolution[] {
    return importsOf(consumer).flatMap((imported) => {
      const { specifier, mode } = imported;
      if (!`${specifier}/`.startsWith(`${this.name}/`)) return [];
      const file = this.entryFor(imported, consumer.conditions)?.declarationFile;
      // A package may still have a file at a subpath that is no entry. Around goldens, that would be another version's.
      if (file === undefined && !this.api.isGolden && !this.variants.has(specifier)) return [];
      return { dir, specifier, mode: mode === "import" ? ModuleKind.ESNext : ModuleKind.CommonJS, file };
    });
  }
}

/** Does nothing if a version has no types, and so no declarations to load. */
export function withBothSides(
  compiler: Compiler,
  { name, old: oldApi, new: newApi }: PackageVersions,
  work: (oldSide: ConsumerCompiler, newSide: ConsumerCompiler) => void,
): void {
  if (!oldApi.inputs || !newApi.inputs) return;
  // A consumer keeps its own types of Node when it upgrades the package, unless that is the package.
  const typeRoots = name === "node" ? [] : nodeTypeRoots([newApi.dir, oldApi.dir]);
  const oldSide = new ConsumerCompiler(compiler, name, { ...oldApi, inputs: oldApi.inputs }, typeRoots);
  const newSide = new ConsumerCompiler(compiler, name, { ...newApi, inputs: newApi.inputs }, typeRoots);
  work(oldSide, newSide);
  // Not after an error: a compiler that has panicked would never answer.
  oldSide.dispose();
  newSide.dispose();
}
