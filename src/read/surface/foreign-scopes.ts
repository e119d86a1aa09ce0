/** The scopes that a package shares with others: the globals, and the modules that it augments. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import {
  containerOf,
  isAmbientModule,
  isGlobalBlock,
  isModuleFile,
  isQuotedModule,
  modifierKinds,
  statementOf,
  statementsOf,
} from "../../compiler/syntax.js";
import { Meaning, type Meanings } from "../../model/api.js";
import { memoize } from "../../util/collections.js";
import { type CompilerSymbol, isAlias, meaningsOfFlags, type CompilerSymbols } from "./compiler-symbols.js";

export type Container = ast.SourceFile | ast.ModuleDeclaration;

export interface ForeignScope {
  /** The name of the augmented module. Absent for the global scope. */
  specifier: ast.Node | undefined;
  path: string[];
  /** What a bare name finds here. Empty for the global scope itself. */
  names: ReadonlyMap<string, Meanings>;
  outer: ForeignScope | undefined;
}

const GLOBAL: ForeignScope = { specifier: undefined, path: [], names: new Map(), outer: undefined };

export function isGlobalContainer(container: Container): boolean {
  if (container.kind !== SyntaxKind.SourceFile) return isGlobalBlock(container);
  return !isModuleFile(container) && !container.fileName.endsWith(".json");
}

export class ForeignScopes {
  constructor(private readonly compilerSymbols: CompilerSymbols) {}

  /** An ambient block exports everything until it has an export list or assignment. */
  private readonly exportsAll = memoize((container: Container): boolean =>
    statementsOf(container).every(
      ({ kind }) => kind !== SyntaxKind.ExportDeclaration && kind !== SyntaxKind.ExportAssignment,
    ),
  );

  isExported(declaration: ast.Node): boolean {
    const container = containerOf(declaration);
    if (isGlobalContainer(container) || declaration.kind === SyntaxKind.ExportSpecifier) return true;
    if (modifierKinds(statementOf(declaration)).includes(SyntaxKind.ExportKeyword)) return true;
    return declaration.kind !== SyntaxKind.ImportEqualsDeclaration && this.exportsAll(container);
  }

  readonly scopeOf: (container: Container) => ForeignScope | undefined = memoize((container: Container) => {
    if (isGlobalContainer(container)) return GLOBAL;
    if (container.kind === SyntaxKind.SourceFile || isAmbientModule(container)) return undefined;
    if (isQuotedModule(container)) {
      if (this.compilerSymbols.graph.specifiers.get(container.name)?.kind === "own") return undefined;
      return { specifier: container.name, path: [], names: this.namesIn(container), outer: undefined };
    }
    const outer = this.scopeOf(containerOf(container));
    if (outer === undefined || !this.isExported(container)) return undefined;
    return { ...outer, path: [...outer.path, container.name.text], names: this.namesIn(container), outer };
  });

  /** The scope of the module that the declaration augments by its bare name, as in `declare module "react"`. */
  augmentedBy(declaration: ast.Node): ForeignScope | undefined {
    if (declaration.kind === SyntaxKind.SourceFile) return undefined;
    const scope = this.scopeOf(containerOf(declaration));
    return scope?.specifier && this.isExported(declaration) ? scope : undefined;
  }

  /** The scope that a symbol is added to, if only such augmentations declare it. */
  readonly addedTo = memoize((compilerSymbol: CompilerSymbol): ForeignScope | undefined => {
    const scopes = this.compilerSymbols
      .declarationsOf(compilerSymbol)
      .map((declaration) => this.augmentedBy(declaration));
    return scopes.includes(undefined) ? undefined : scopes[0];
  });

  /** The foreign scope around `node` in which a bare name finds something. */
  find(node: ast.Node, name: string, meaning: Meanings): ForeignScope | undefined {
    let container = containerOf(node);
    while (container.kind !== SyntaxKind.SourceFile && !this.scopeOf(container)) container = containerOf(container);
    let scope = this.scopeOf(container);
    while (scope && !((scope.names.get(name) ?? 0) & meaning)) scope = scope.outer;
    return scope;
  }

  private namesIn(block: ast.ModuleDeclaration): Map<string, Meanings> {
    const compilerSymbol = this.compilerSymbols.compilerSymbolOf(block);
    const names = new Map<string, Meanings>();
    for (const [name, member] of compilerSymbol ? this.compilerSymbols.exportsOf(compilerSymbol) : []) {
      if (!isAlias(member)) names.set(name, meaningsOfFlags(member.flags));
      // The names in an export list are not in scope.
      else if (member.declarations[0]?.kind === SyntaxKind.ImportEqualsDeclaration) names.set(name, Meaning.All);
    }
    return names;
  }
}
