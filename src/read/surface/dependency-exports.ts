/** Follows a dotted name into another package's module, and finds the names under which a module exports a declaration. */
import { SyntaxKind } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { batch } from "../../compiler/batch.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { meaningOfHead, type Meanings } from "../../model/api.js";
import { append, compareText, getOrCreate } from "../../util/collections.js";
import { isIdentifierName } from "../../util/identifiers.js";
import { type CompilerSymbol, isAlias, meaningsOfFlags } from "./compiler-symbols.js";
import type { DependencyModule } from "./dependency-modules.js";

/** The declaration that a name leads to. */
export interface Found {
  symbol: CompilerSymbol;
  /** The names that follow it, such as an enum's member or a value's property. */
  rest: string[];
}

/** A module or namespace, and the names that lead to it. */
interface Container {
  symbol: CompilerSymbol;
  path: string[];
}

interface Members {
  /** The exported names, by `declarationKey`. */
  byDeclaration: Map<string, string[]>;
  namespaces: { name: string; symbol: CompilerSymbol }[];
}

const MAX_DEPTH = 4;

/** An import that is merged with a declaration of the same name is a thing of its own. */
function isOnlyAlias(symbol: CompilerSymbol): boolean {
  return isAlias(symbol) && meaningsOfFlags(symbol.flags) === 0;
}

/** A name that cannot be imported as it is comes last. */
function compareExportNames(a: string, b: string): number {
  const isOdd = (name: string): number => Number(name === "default" || !isIdentifierName(name));
  return isOdd(a) - isOdd(b) || compareText(a, b);
}

export class DependencyExports {
  private readonly members = new Map<CompilerSymbol, Members>();
  /** The names that `follow` has found in each container, which need not be asked for again. */
  private readonly followed = new Map<CompilerSymbol, Set<string>>();

  /** `fileKey` gives the same text for the copies of one file. */
  constructor(private readonly fileKey: (file: string) => string) {}

  /** The same text for the same declaration, in whichever program it was loaded. */
  declarationKey({ declarations: [first] }: CompilerSymbol): string {
    return first ? `${first.index} ${this.fileKey(first.path)}` : "";
  }

  /** Returns undefined if the module has no such export. */
  follow({ loaded, symbol: module }: DependencyModule, path: string[], meaning: Meanings): Found | undefined {
    let found: Found | undefined;
    for (const [index, name] of path.entries()) {
      if (found && !(found.symbol.flags & SymbolFlags.Module)) break;
      const container = found?.symbol ?? module;
      const member = loaded.checker.getMemberInModuleExports(container, name);
      if (member) getOrCreate(this.followed, container, () => new Set()).add(name);
      const symbol = member && isOnlyAlias(member) ? loaded.checker.getAliasedSymbol(member) : member;
      if (!symbol?.declarations.length || symbol.flags & (SymbolFlags.ClassMember | SymbolFlags.EnumMember)) break;
      if (!isAlias(symbol) && !(meaningsOfFlags(symbol.flags) & meaningOfHead(meaning, index < path.length - 1))) break;
      found = { symbol, rest: path.slice(index + 1) };
    }
    return found;
  }

  /** Whether code can use the name as a value, which an `export type` on the way rules out. */
  isValue({ loaded: { checker }, symbol: module }: DependencyModule, path: string[]): boolean {
    const assigned = module.getExports().get("export=" as never);
    let symbol: CompilerSymbol | undefined = assigned ?? module;
    for (const name of path) symbol &&= checker.getPropertyOfType(checker.getTypeOfSymbol(symbol), name);
    return symbol !== undefined;
  }

  /**
   * The dotted names that may lead to the declaration: the shortest first, then those that end in its own name, then
   * in alphabetical order. The usual answer comes first, before any exports are listed.
   */
  *pathsTo({ loaded, symbol: module }: DependencyModule, wanted: CompilerSymbol, isFlat: boolean): Generator<string[]> {
    const key = this.declarationKey(wanted);
    const file = this.fileKey(wanted.declarations[0]!.path);
    // Listing every namespace of a large package would be slow, and one in another file rarely holds the declaration.
    const mayHold = ({ declarations }: CompilerSymbol): boolean =>
      declarations.some(({ kind, path }) => kind === SyntaxKind.SourceFile || this.fileKey(path) === file);
    const seen = new Set([module]);
    let level: Container[] = [{ symbol: module, path: [] }];
    for (let depth = 0; depth < (isFlat ? 1 : MAX_DEPTH) && level.length > 0; depth++) {
      if (wanted.name !== "default" && isIdentifierName(wanted.name)) {
        const { api, checker } = loaded;
        const unlisted = level.filter(({ symbol }) => !this.members.has(symbol));
        const asked = unlisted.filter(({ symbol }) => !this.followed.get(symbol)?.has(wanted.name));
        const found = batch(api, asked, ({ symbol }) => checker.getMemberInModuleExports.gen(symbol, wanted.name));
        const lacking = new Set(asked.filter((_, index) => !found[index]));
        const named = new Set(unlisted.filter((container) => !lacking.has(container)));
        for (const container of level) {
          const listed = this.members.get(container.symbol)?.byDeclaration.get(key);
          if (named.has(container) || listed?.includes(wanted.name)) yield [...container.path, wanted.name];
        }
      }
      const next: Container[] = [];
      for (const { symbol, path } of level) {
        const { byDeclaration, namespaces } = this.membersOf(loaded, symbol);
        for (const name of byDeclaration.get(key) ?? [])
          if (depth === 0 || isIdentifierName(name)) yield [...path, name];
        for (const inner of namespaces) {
          if (seen.has(inner.symbol) || !mayHold(inner.symbol)) continue;
          seen.add(inner.symbol);
          next.push({ symbol: inner.symbol, path: [...path, inner.name] });
        }
      }
      level = next;
    }
  }

  private membersOf({ api, checker }: LoadedProgram, container: CompilerSymbol): Members {
    return getOrCreate(this.members, container, () => {
      const exported = checker.getExportsOfModule(container).toSorted((a, b) => compareExportNames(a.name, b.name));
      const aliases = exported.filter(isOnlyAlias);
      const targets = batch(api, aliases, (alias) => checker.getAliasedSymbol.gen(alias));
      const targetOf = new Map(aliases.map((alias, index) => [alias, targets[index]!]));
      const members: Members = { byDeclaration: new Map(), namespaces: [] };
      for (const one of exported) {
        const member = { name: one.name, symbol: targetOf.get(one) ?? one };
        append(members.byDeclaration, this.declarationKey(member.symbol), one.name);
        if (member.symbol.flags & SymbolFlags.Module && isIdentifierName(one.name)) members.namespaces.push(member);
      }
      return members;
    });
  }
}
