/** Reads what a file does to its importers besides exporting: globals, augmentations and directives. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { ModuleKind, SymbolFlags } from "typescript/sync";
import {
  boundBy,
  isAmbientModule,
  isGlobalBlock,
  isQuotedModule,
  nameOf,
  narrow,
  originOf,
  statementsOf,
  tagsOf,
} from "../../compiler/syntax.js";
import {
  bindingTo,
  createSymbol,
  type Directive,
  type AmbientBlock,
  type ApiSymbol,
  symbolOf,
  Meaning,
  meaningsOfDeclaration,
  type Namespace,
} from "../../model/api.js";
import type { Origin } from "../../model/nodes.js";
import type { OwnFile } from "../declarations/file-graph.js";
import type { CompilerSymbol, CompilerSymbols } from "./compiler-symbols.js";
import { type Container, type ForeignScopes, isGlobalContainer } from "./foreign-scopes.js";
import { createContext } from "./read-declarations.js";
import { readOptionalType } from "./read-types.js";
import type { Resolver } from "./resolver.js";
import type { SymbolReader } from "./symbol-reader.js";

function emptyNamespace(origin: Origin): Namespace {
  return { members: new Map(), stars: [], isValue: false, tags: [], origin };
}

function declarationsIn(container: Container): ast.Node[] {
  return statementsOf(container).flatMap((statement): ast.Node[] => {
    const node = narrow(statement);
    if (node.kind === SyntaxKind.VariableStatement) return [...node.declarationList.declarations].flatMap(boundBy);
    if (node.kind !== SyntaxKind.ExportDeclaration) return [node];
    return node.exportClause?.kind === SyntaxKind.NamedExports ? [...node.exportClause.elements] : [];
  });
}

/** `import "x"`, `import {} from "x"` and `export {} from "x"` only load the module. */
function namesNothing(syntax: ast.Node): boolean {
  const statement = narrow(syntax);
  const isEmpty = (list: ast.Node | undefined): boolean =>
    (list as ast.NamedImports | undefined)?.elements?.length === 0;
  if (statement.kind === SyntaxKind.ExportDeclaration) return isEmpty(statement.exportClause);
  if (statement.kind !== SyntaxKind.ImportDeclaration) return false;
  const clause = statement.importClause;
  return clause === undefined || (clause.name === undefined && isEmpty(clause.namedBindings));
}

export class AmbientReader {
  private readonly ambientModules = new Map<CompilerSymbol, AmbientBlock>();

  constructor(
    private readonly compilerSymbols: CompilerSymbols,
    private readonly resolver: Resolver,
    private readonly foreign: ForeignScopes,
    private readonly symbolReader: SymbolReader,
  ) {}

  /**
   * Records the blocks that augment the package's own files. Call it for every file before any symbol is read, so that
   * each symbol includes what is merged into it.
   */
  noteOwnAugmentations({ syntax }: OwnFile): void {
    for (const name of syntax.moduleAugmentations) {
      if (this.compilerSymbols.graph.specifiers.get(name)?.kind !== "own") continue;
      this.symbolReader.augmentations.set(name.parent, { kind: "own-augmentation", tags: tagsOf(name.parent) });
      this.compilerSymbols.noteAugmentation(name.parent as ast.ModuleDeclaration);
    }
  }

  /**
   * The name in `export as namespace`. Returns undefined if a script declares that global too, since the script wins.
   */
  umdNameOf({ syntax }: OwnFile): string | undefined {
    const declaration = statementsOf(syntax).find(({ kind }) => kind === SyntaxKind.NamespaceExportDeclaration);
    if (declaration === undefined) return undefined;
    const name = nameOf(declaration);
    const scripts = [...this.compilerSymbols.graph.files.values()].filter(({ module }) => module === undefined);
    return scripts.some((one) =>
      declarationsIn(one.syntax).some((node) => nameOf(node) === name && !isQuotedModule(node)),
    )
      ? undefined
      : name;
  }

  ambientBlocksOf(file: OwnFile, isEntry: boolean): AmbientBlock[] {
    const ambientBlocks = this.ambientBlocksIn(file.syntax);
    const umdName = isEntry ? undefined : this.umdNameOf(file);
    const binding = umdName !== undefined && file.module && this.symbolReader.bindingFor(file.module, false);
    if (!binding) return ambientBlocks;
    const scope = { ...createSymbol("", Meaning.Namespace), namespace: emptyNamespace(binding.origin) };
    scope.namespace.members.set(umdName, binding);
    return [...ambientBlocks, { kind: "global", scope }];
  }

  directivesOf({ syntax, typeReferences }: OwnFile): Directive[] {
    const modes = new Map([
      [ModuleKind.CommonJS, "require"],
      [ModuleKind.ESNext, "import"],
    ]);
    const bare = syntax.imports.flatMap((specifier): Directive[] => {
      const resolution = this.compilerSymbols.graph.specifiers.get(specifier);
      // A stylesheet is imported for the bundler, and brings no types.
      if (
        !namesNothing(specifier.parent) ||
        resolution?.kind !== "external" ||
        /^\.|\.(?:css|s[ac]ss|less)$/.test(resolution.specifier)
      )
        return [];
      return [{ kind: "import", name: resolution.specifier }];
    });
    return [
      ...syntax.libReferenceDirectives.map(({ fileName }): Directive => ({
        kind: "lib",
        name: fileName.toLowerCase(),
      })),
      ...typeReferences.map(({ fileName, resolutionMode }): Directive => ({
        kind: "types",
        name: fileName,
        resolutionMode: modes.get(resolutionMode),
      })),
      ...bare,
    ];
  }

  private ambientBlocksIn(container: Container): AmbientBlock[] {
    const isScript = container.kind === SyntaxKind.SourceFile && isGlobalContainer(container);
    if (container.kind === SyntaxKind.SourceFile && !isScript && container.moduleAugmentations.length === 0) return [];
    const ambientBlocks: AmbientBlock[] = isScript ? [{ kind: "global", scope: this.readScope(container) }] : [];
    for (const statement of statementsOf(container)) {
      const block = narrow(statement);
      if (block.kind !== SyntaxKind.ModuleDeclaration) continue;
      if (isAmbientModule(block)) ambientBlocks.push(this.ambientModule(block));
      else if (isGlobalBlock(block))
        ambientBlocks.push({ kind: "global", scope: this.readScope(block), tags: tagsOf(block) });
      else if (isQuotedModule(block)) {
        ambientBlocks.push(
          this.symbolReader.augmentations.get(block) ?? {
            kind: "augmentation",
            module: this.resolver.externalModule(block.name),
            scope: this.readScope(block),
            tags: tagsOf(block),
          },
        );
      }
    }
    return ambientBlocks.filter(
      (ambientBlock) => !("scope" in ambientBlock) || ambientBlock.scope.namespace!.members.size > 0,
    );
  }

  private ambientModule(block: ast.ModuleDeclaration): AmbientBlock {
    const compilerSymbol = this.compilerSymbols.compilerSymbolOf(block)!;
    const known = this.ambientModules.get(compilerSymbol);
    if (known) return known;
    const blocks = this.compilerSymbols
      .declarationsOf(compilerSymbol)
      .filter(isAmbientModule) as ast.ModuleDeclaration[];
    const body = block.body && {
      symbol: this.symbolReader.symbolFor(compilerSymbol),
      isScript: false,
      umdName: undefined,
      ambientBlocks: blocks.flatMap((one) => this.ambientBlocksIn(one)),
      directives: [],
    };
    const origin = originOf(block);
    const attributes = readOptionalType(block.attributes, createContext(origin.file));
    const tags = tagsOf(block).filter((tag) => blocks.every((one) => tagsOf(one).includes(tag)));
    const specifier = block.name.text;
    const ambientBlock: AmbientBlock = { kind: "ambient-module", specifier, attributes, body, origin, tags };
    this.ambientModules.set(compilerSymbol, ambientBlock);
    return ambientBlock;
  }

  /**
   * Reads what a block adds to the globals or to another package. Declarations are grouped by name, because the
   * compiler's symbol would include those of other packages.
   */
  private readScope(container: Container, scope: ApiSymbol = createSymbol("", Meaning.Namespace)): ApiSymbol {
    const namespace = (scope.namespace ??= emptyNamespace(originOf(container)));
    namespace.foreignNames = this.foreign.scopeOf(container)?.names;
    // A namespace is a value if it holds one. The compiler also counts an `export import` of a type, and what other
    // packages merge in, but neither says anything about this package's API.
    const isNamed = scope.name !== "";
    for (const node of declarationsIn(container)) {
      const name = nameOf(node);
      if (name === "" || isQuotedModule(node) || isGlobalBlock(node) || !this.foreign.isExported(node)) continue;
      if (node.kind === SyntaxKind.ImportEqualsDeclaration || node.kind === SyntaxKind.ExportSpecifier) {
        const compilerSymbol = this.compilerSymbols.compilerSymbolOf(node);
        const binding = compilerSymbol && this.symbolReader.bindingFor(compilerSymbol, false);
        if (binding) namespace.members.set(name, binding);
        if (
          binding &&
          isNamed &&
          !binding.isTypeOnly &&
          this.compilerSymbols.flagsBehind(compilerSymbol) & SymbolFlags.Value
        )
          scope.meanings |= Meaning.Value;
        continue;
      }
      const known = namespace.members.get(name);
      const symbol = (known && symbolOf(known.target)) ?? { ...createSymbol(name, 0), parent: scope };
      namespace.members.set(name, known ?? bindingTo(symbol, originOf(node)));
      const part = this.symbolReader.addPart(symbol, node);
      if (part) symbol.meanings |= meaningsOfDeclaration(part.declaration);
      else if (node.kind === SyntaxKind.ModuleDeclaration) this.readNamespace(node as ast.ModuleDeclaration, symbol);
      if (isNamed) scope.meanings |= symbol.meanings & Meaning.Value;
    }
    return scope;
  }

  private readNamespace(block: ast.ModuleDeclaration, symbol: ApiSymbol): void {
    const namespace = this.readScope(block, symbol).namespace!;
    namespace.tags = [...namespace.tags, ...tagsOf(block)];
    const docs = this.symbolReader.docReader?.ofBlocks([block]);
    if (docs) namespace.blockDocs = [...(namespace.blockDocs ?? []), ...docs];
    symbol.meanings |= Meaning.Namespace;
  }
}
