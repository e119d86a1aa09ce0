/** Asks the checker about symbols. Each answer is cached, and questions are batched to save round trips. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type Symbol as CompilerSymbol, SymbolFlags } from "typescript/sync";
import { aliasStepOf, exportedAliases } from "../../compiler/aliases.js";
import { batch } from "../../compiler/batch.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { containerOf, modifierKinds, nameOf, narrow, statementsOf, textOf } from "../../compiler/syntax.js";
import { Meaning, type Meanings } from "../../model/api.js";
import { append, getOrCreate, memoize, unique } from "../../util/collections.js";
import type { FileGraph } from "../declarations/file-graph.js";

export type { CompilerSymbol };

export interface Lookup {
  head: ast.Node;
  meaning: Meanings;
}

const MEMBER_FLAGS = SymbolFlags.ClassMember | SymbolFlags.EnumMember | SymbolFlags.Prototype;

const TEMPORARY = /^_(?:[a-z]|\d+)$/;

const FLAGS_OF_KIND = new Map([
  [SyntaxKind.BindingElement, SymbolFlags.Variable],
  [SyntaxKind.ClassDeclaration, SymbolFlags.Class],
  [SyntaxKind.EnumDeclaration, SymbolFlags.Enum],
  [SyntaxKind.FunctionDeclaration, SymbolFlags.Function],
  [SyntaxKind.InterfaceDeclaration, SymbolFlags.Interface],
  [SyntaxKind.ModuleDeclaration, SymbolFlags.Module],
  [SyntaxKind.TypeAliasDeclaration, SymbolFlags.TypeAlias],
  [SyntaxKind.VariableDeclaration, SymbolFlags.Variable],
]);

/** In `const A; export type A`, the constant's symbol also lists the type, which has a symbol of its own. */
function declares(kind: SyntaxKind, compilerSymbol: CompilerSymbol): boolean {
  const flags = FLAGS_OF_KIND.get(kind);
  return flags === undefined ? !isTypeBesideStatic(compilerSymbol.flags) : (compilerSymbol.flags & flags) !== 0;
}

/** A class's static member shares its symbol with the type of that name in the class's namespace. */
function isTypeBesideStatic(flags: SymbolFlags): boolean {
  return (flags & SymbolFlags.ClassMember) !== 0 && (flags & (SymbolFlags.Type | SymbolFlags.Namespace)) !== 0;
}

export function meaningsOfFlags(flags: SymbolFlags): Meanings {
  return (
    (flags & SymbolFlags.Type ? Meaning.Type : 0) |
    (flags & SymbolFlags.Value && !isTypeBesideStatic(flags) ? Meaning.Value : 0) |
    (flags & SymbolFlags.Namespace ? Meaning.Namespace : 0)
  );
}

export function isAlias(compilerSymbol: CompilerSymbol): boolean {
  return (compilerSymbol.flags & SymbolFlags.Alias) !== 0;
}

export class CompilerSymbols {
  private readonly lookups = new Map<ast.Node, Map<string, CompilerSymbol | undefined>>();
  private readonly aliasTargets = new Map<CompilerSymbol, CompilerSymbol | undefined>();
  private readonly declared = new Map<ast.Node, CompilerSymbol | undefined>();
  private readonly augmented = new Map<ast.Node, CompilerSymbol>();
  private readonly augmentingBlocks = new Map<CompilerSymbol, ast.ModuleDeclaration[]>();

  constructor(
    readonly loaded: LoadedProgram,
    readonly graph: FileGraph,
  ) {}

  /** The declarations that stand in the package's own files. */
  readonly declarationsOf = memoize((compilerSymbol: CompilerSymbol): ast.Node[] =>
    compilerSymbol.declarations.flatMap((handle) =>
      this.graph.files.has(handle.path) && declares(handle.kind, compilerSymbol) ? (handle.resolve() ?? []) : [],
    ),
  );

  /** What a module or namespace exports by itself, without stars, statics or enum members. */
  readonly exportsOf = memoize((compilerSymbol: CompilerSymbol): Map<string, CompilerSymbol> => {
    const members = [...compilerSymbol.getExports().values()];
    const named = members.filter(({ flags }) => !(flags & SymbolFlags.ExportStar));
    const declared = named.filter(
      ({ flags, name }) => !(flags & MEMBER_FLAGS) || isTypeBesideStatic(flags) || isAssignment(compilerSymbol, name),
    );
    const table = new Map(declared.map((member) => [member.name, member]));
    if (compilerSymbol.flags & SymbolFlags.Function) this.dropTemporaries(table);
    for (const block of this.augmentingBlocks.get(compilerSymbol) ?? [])
      this.restoreAliases(table, compilerSymbol, block);
    return table;
  });

  /**
   * Drops the variables that emit invents. For `f.delete = 1` it writes `export var _b; export { _b as delete }`,
   * though `f` has no `_b`.
   */
  private dropTemporaries(table: Map<string, CompilerSymbol>): void {
    const specifiers = [...table.values()].filter(isAlias).flatMap((alias) => this.declarationsOf(alias).map(narrow));
    for (const node of specifiers) {
      const local = node.kind === SyntaxKind.ExportSpecifier ? textOf(node.propertyName) : "";
      if (TEMPORARY.test(local) && table.get(local)?.flags === SymbolFlags.FunctionScopedVariable) table.delete(local);
    }
  }

  /**
   * Repairs an export table after an augmentation. Augmenting `B` of `export { A as B }` replaces the alias with `A`
   * itself, and the compiler then lists the export as `A`.
   */
  private restoreAliases(
    table: Map<string, CompilerSymbol>,
    module: CompilerSymbol,
    block: ast.ModuleDeclaration,
  ): void {
    const files = this.declarationsOf(module).filter(({ kind }) => kind === SyntaxKind.SourceFile) as ast.SourceFile[];
    const aliases = new Map(files.flatMap(statementsOf).flatMap(exportedAliases));
    for (const statement of statementsOf(block)) {
      const merged = statement.kind === SyntaxKind.VariableStatement ? undefined : this.compilerSymbolOf(statement);
      if (merged === undefined) continue;
      const name = modifierKinds(statement).includes(SyntaxKind.DefaultKeyword) ? "default" : nameOf(statement);
      for (const key of new Set([merged.name, name])) {
        const alias = aliases.get(key);
        const member = alias ? this.compilerSymbolOf(alias) : this.loaded.checker.getMemberInModuleExports(module, key);
        if (member) table.set(key, member);
        else table.delete(key);
      }
    }
  }

  compilerSymbolOf(declaration: ast.Node): CompilerSymbol | undefined {
    return getOrCreate(this.declared, declaration, () => this.loaded.checker.getSymbolOfNode(declaration));
  }

  /** Asks ahead for the namespaces in which the symbols are declared. */
  prefetchContainers(compilerSymbols: readonly CompilerSymbol[]): void {
    const containers = compilerSymbols.flatMap((compilerSymbol) => {
      const [first] = this.declarationsOf(compilerSymbol);
      return first && first.kind !== SyntaxKind.SourceFile ? containerOf(first) : [];
    });
    const blocks = unique(containers).filter((one) => one.kind !== SyntaxKind.SourceFile && !this.declared.has(one));
    const { api, checker } = this.loaded;
    const found = batch(api, blocks, (block) => checker.getSymbolOfNode.gen(block));
    blocks.forEach((block, index) => this.declared.set(block, found[index]));
  }

  /** The `export *` statements of a module. */
  readonly starsOf = memoize((module: CompilerSymbol): ast.ExportDeclaration[] => {
    const star = [...module.getExports().values()].find(({ flags }) => flags & SymbolFlags.ExportStar);
    return star ? (this.declarationsOf(star) as ast.ExportDeclaration[]) : [];
  });

  /**
   * Records the symbols that an augmentation merges. An export table can still hold the symbol from before the merge,
   * and `merged` maps that to the complete one.
   */
  noteAugmentation(block: ast.ModuleDeclaration): void {
    const module = this.compilerSymbolOf(block);
    if (module?.name.startsWith('"')) append(this.augmentingBlocks, module, block);
    for (const statement of [block, ...statementsOf(block)]) {
      const compilerSymbol =
        statement.kind === SyntaxKind.VariableStatement ? undefined : this.compilerSymbolOf(statement);
      if (compilerSymbol)
        for (const declaration of this.declarationsOf(compilerSymbol)) this.augmented.set(declaration, compilerSymbol);
    }
  }

  merged(compilerSymbol: CompilerSymbol): CompilerSymbol {
    if (this.augmented.size === 0) return compilerSymbol;
    const [first] = this.declarationsOf(compilerSymbol);
    return (first && this.augmented.get(first)) ?? compilerSymbol;
  }

  /**
   * Finds the symbol of each name. Type parameters and parameters are resolved before this, so a name means the same
   * throughout its file or namespace block, and is asked for once.
   */
  lookUp(lookups: readonly Lookup[]): (CompilerSymbol | undefined)[] {
    const asked: {
      answers: Map<string, CompilerSymbol | undefined>;
      key: string;
      head: ast.Node;
      meaning: Meanings;
    }[] = [];
    const questions = lookups.map(({ head, meaning }) => {
      const answers = getOrCreate(this.lookups, containerOf(head), () => new Map());
      const question = { answers, key: `${meaning}${textOf(head)}`, head, meaning };
      if (!answers.has(question.key)) {
        answers.set(question.key, undefined);
        asked.push(question);
      }
      return question;
    });
    const compilerSymbols =
      asked.length > 0 ? this.loaded.checker.getSymbolAtLocation(asked.map(({ head }) => head)) : [];
    asked.forEach(({ answers, key, head, meaning }, index) => {
      // The checker makes up a symbol without declarations for a name that it cannot find.
      const compilerSymbol = compilerSymbols[index];
      if (compilerSymbol?.declarations.length) answers.set(key, compilerSymbol);
      else if (meaning & Meaning.Namespace) answers.set(key, this.defaultImportNamed(head));
    });
    return questions.map(({ answers, key }) => answers.get(key));
  }

  /**
   * Under Node, a default import of CommonJS is the whole module, and so a namespace. The checker links as a bundler
   * does, and does not find it as one.
   */
  private defaultImportNamed(head: ast.Node): CompilerSymbol | undefined {
    const alias = this.loaded.checker.resolveName(textOf(head), SymbolFlags.Alias, head);
    const source = alias && this.declarationsOf(alias).map(aliasStepOf).find(Boolean)?.source;
    return source && "path" in source && source.path[0] === "default" ? alias : undefined;
  }

  /** Asks ahead for the targets of `export { local }` and `export default local`. */
  prefetchAliases(compilerSymbols: Iterable<CompilerSymbol>): void {
    const aliases = [...compilerSymbols].filter(
      (compilerSymbol) =>
        isAlias(compilerSymbol) &&
        !this.aliasTargets.has(compilerSymbol) &&
        this.declarationsOf(compilerSymbol).some(isLocalExport),
    );
    const { api, checker } = this.loaded;
    const targets = batch(api, aliases, (alias) => checker.getImmediateAliasedSymbol.gen(alias));
    aliases.forEach((alias, index) => this.aliasTargets.set(alias, targets[index]));
  }

  /** The flags of what an alias leads to in the end, and none if it leads nowhere. */
  flagsBehind(alias: CompilerSymbol): number {
    const target = isAlias(alias) ? this.loaded.checker.getAliasedSymbol(alias) : alias;
    return target.declarations.length > 0 ? target.flags : 0;
  }

  localTargetOf(alias: CompilerSymbol): CompilerSymbol | undefined {
    const target = getOrCreate(this.aliasTargets, alias, () => this.loaded.checker.getImmediateAliasedSymbol(alias));
    return target?.declarations.length ? target : undefined;
  }
}

/** Whether the member is `export default 1` or `export = 1`, which the compiler flags like a property of a class. */
function isAssignment(container: CompilerSymbol, name: string): boolean {
  return (name === "default" || name === "export=") && !(container.flags & SymbolFlags.Class);
}

function isLocalExport(declaration: ast.Node): boolean {
  const node = narrow(declaration);
  if (node.kind === SyntaxKind.ExportAssignment) return node.expression.kind === SyntaxKind.Identifier;
  return (
    node.kind === SyntaxKind.ExportSpecifier &&
    (node.parent.parent as ast.ExportDeclaration).moduleSpecifier === undefined
  );
}
