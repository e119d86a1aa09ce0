/** Opens the modules of other packages as a golden would import them, whether or not the package's files do. */
import { SyntaxKind } from "typescript/ast";
import { type CompilerOptions, ModuleKind } from "typescript/sync";
import { batch } from "../../compiler/batch.js";
import { type LoadedProgram, loadScratch } from "../../compiler/programs.js";
import type { Compiler } from "../../compiler/session.js";
import { installedPackageAt } from "../../project/package/manifest.js";
import { getOrCreate, memoize } from "../../util/collections.js";
import { readText } from "../../util/files.js";
import { quote } from "../../util/text.js";
import type { FileGraph } from "../declarations/file-graph.js";
import type { CompilerSymbol } from "./compiler-symbols.js";

export interface DependencyModule {
  loaded: LoadedProgram;
  symbol: CompilerSymbol;
  file: string;
}

function moduleOf(loaded: LoadedProgram, symbol: CompilerSymbol | undefined): DependencyModule | undefined {
  const file = symbol?.declarations.find(({ kind }) => kind === SyntaxKind.SourceFile)?.path;
  return symbol && file ? { loaded, symbol, file } : undefined;
}

export class DependencyModules {
  /** The modules that the package augments. */
  readonly augmented = new Set<string>();
  private readonly opened = new Map<string, DependencyModule | undefined>();
  private readonly programs = new Map<string, LoadedProgram>();
  private readonly probeFile: string;

  constructor(
    private readonly compiler: Compiler,
    private readonly loaded: LoadedProgram,
    graph: FileGraph,
    private readonly dir: string,
  ) {
    this.probeFile = `${dir}/api-guard-imports.d.ts`;
    const imports = [...graph.specifiers].flatMap(([node, resolution]) =>
      resolution.kind === "external" ? [{ node, ...resolution }] : [],
    );
    for (const { node, specifier } of imports)
      if (node.parent.kind === SyntaxKind.ModuleDeclaration) this.augmented.add(specifier);
    const isInstalledHere = loaded.inputs.options.configFilePath === `${dir}/tsconfig.json`;
    for (const { node, specifier, module } of imports) {
      if (!module || node.parent.kind === SyntaxKind.ModuleDeclaration) continue;
      const { fileName } = node.getSourceFile();
      const statement = node.parent.kind === SyntaxKind.LiteralType ? node.parent.parent : node.parent;
      const resolvesAsInGolden =
        isInstalledHere &&
        !fileName.endsWith(".cts") &&
        statement.kind !== SyntaxKind.ExternalModuleReference &&
        !(statement as { attributes?: unknown }).attributes &&
        installedPackageAt(fileName) === installedPackageAt(this.probeFile);
      const opened = moduleOf(loaded, module);
      // The package's own program saves loading another, unless an augmentation has changed its export tables.
      if (opened === undefined || (resolvesAsInGolden && this.augmented.size === 0)) this.opened.set(specifier, opened);
    }
  }

  /**
   * Returns undefined for a module that has no file with types, as when a `declare module` block declares it. If a
   * program has to be loaded, it takes in the `next` ones too.
   */
  open(specifier: string, next: readonly string[] = []): DependencyModule | undefined {
    if (!this.opened.has(specifier)) {
      const specifiers = [specifier, ...next.filter((one) => !this.opened.has(one))];
      this.openUnder(specifiers, []).forEach((module, index) => this.opened.set(specifiers[index]!, module));
    }
    return this.opened.get(specifier);
  }

  /** The modules as a consumer with these conditions gets them. */
  openUnder(specifiers: readonly string[], conditions: readonly string[]): (DependencyModule | undefined)[] {
    const loaded = this.programOf(specifiers, conditions);
    const symbols = loaded.checker.getSymbolAtLocation([...loaded.program.getSourceFile(this.probeFile)!.imports]);
    return symbols.map((symbol) => moduleOf(loaded, symbol));
  }

  /** The file of each module. Nothing is loaded for this. */
  resolve(specifiers: readonly string[], conditions: readonly string[] = []): (string | undefined)[] {
    const { api } = this.loaded;
    const resolver = api.createModuleResolver(this.optionsUnder(conditions));
    const mode = conditions.includes("require") ? ModuleKind.CommonJS : ModuleKind.ESNext;
    const results = batch(api, specifiers, (one) => resolver.resolveModuleName.gen(one, this.dir, mode));
    resolver.dispose();
    return results.map(({ resolvedModule }) => resolvedModule?.resolvedFileName || undefined);
  }

  /** Every file that importing the module loads. */
  readonly filesOf = memoize((specifier: string): Set<string> => {
    const files = this.programOf([specifier]).fileNames;
    return new Set(files.filter((file) => file !== this.probeFile));
  });

  textOf(file: string): string {
    return this.loaded.inputs.overlay.files.get(file) ?? readText(file);
  }

  /** Without conditions, the project's own apply. */
  private optionsUnder(conditions: readonly string[]): CompilerOptions {
    const { options } = this.loaded.inputs;
    if (conditions.length === 0) return options;
    const customConditions = conditions.filter((one) => one !== "import" && one !== "require");
    // CommonJS makes the imports inside the dependency use `require` too.
    const module = conditions.includes("require") ? ModuleKind.CommonJS : options.module;
    return { ...options, module, customConditions, resolvePackageJsonExports: true };
  }

  /** A program of its own, so that what these modules declare globally stays out of the package's. */
  private programOf(specifiers: readonly string[], conditions: readonly string[] = []): LoadedProgram {
    const importOf = (one: string, index: number): string =>
      conditions.includes("require")
        ? `import m${index} = require(${quote(one)});`
        : `import * as m${index} from ${quote(one)};`;
    const text = specifiers.map(importOf).join("\n");
    const [options, { overlay }] = [this.optionsUnder(conditions), this.loaded.inputs];
    return getOrCreate(this.programs, `${conditions.join()} ${text}`, () => {
      const last = [...this.programs.values()].at(-1) ?? this.loaded;
      return loadScratch(this.compiler, { [this.probeFile]: text }, options, { ...overlay, extends: last });
    });
  }

  dispose(): void {
    for (const loaded of this.programs.values()) loaded.dispose();
  }
}
