/** Follows a name through imports, aliases and stars, to a symbol of the package or out of the package. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { aliasStepOf, type AliasStep, type ImportStep, resolutionModeOf } from "../../compiler/aliases.js";
import { containerOf, isInSuppressed, isUnchecked, textOf } from "../../compiler/syntax.js";
import {
  EXPORT_EQUALS,
  type ExternalModule,
  type ExternalTarget,
  type GlobalTarget,
  Meaning,
  meaningOfHead,
  type Meanings,
  MISSING_MODULE,
} from "../../model/api.js";
import { getOrCreate, memoize } from "../../util/collections.js";
import { type CompilerSymbol, isAlias, meaningsOfFlags, type CompilerSymbols } from "./compiler-symbols.js";
import { type ForeignScope, type ForeignScopes, isGlobalContainer } from "./foreign-scopes.js";
import type { ImportModes } from "./import-modes.js";
import { refuseUnknownImport, splitPlainName } from "./refuse-syntax.js";

export interface CompilerSymbolTarget {
  kind: "compiler-symbol";
  compilerSymbol: CompilerSymbol;
  path: string[];
}

/** A name that the package uses and does not declare. */
export interface MissingTarget {
  kind: "missing";
  path: string[];
}

export type Destination = CompilerSymbolTarget | MissingTarget | ExternalTarget | GlobalTarget;

export interface AliasChain {
  destination: Destination;
  isTypeOnly: boolean;
  tags: readonly string[];
  /** It passes through `export default a.b` or `export = a.b`, where `b` may be a property. */
  isExpression?: boolean;
}

export interface StarredModule {
  module: ExternalModule;
  isTypeOnly: boolean;
  /** The module as `require` finds it, if the star stands in a CommonJS file and its entry would find another. */
  required?: CompilerSymbol | undefined;
}

export interface ExportTable {
  names: Map<string, { compilerSymbol: CompilerSymbol; isTypeOnly: boolean }>;
  stars: StarredModule[];
}

const BLOCK_SCOPED = SymbolFlags.BlockScopedVariable | SymbolFlags.Class | SymbolFlags.Enum;

/** Most names are followed in fewer steps, and are spared the search for a cycle. */
const USUAL_STEPS = 16;
/** In a cycle such as `import A = A.B`, the path grows with every round. */
const MAX_PATH_LENGTH = 64;

export class Resolver {
  readonly missing: ExternalModule = {
    specifier: MISSING_MODULE,
    resolutionMode: undefined,
    isResolved: false,
    isSuppressed: true,
  };
  private readonly externals = new Map<string, ExternalModule>();
  private readonly externalSymbols = new Map<ExternalModule, CompilerSymbol>();

  constructor(
    private readonly compilerSymbols: CompilerSymbols,
    private readonly foreign: ForeignScopes,
    private readonly importThatLoads: (file: string) => string | undefined,
    private readonly modes: ImportModes,
  ) {}

  /** Follows aliases to their end. It is a loop, because a chain of re-exports can be thousands long. */
  follow(start: Destination, meaning: Meanings): AliasChain {
    const chain: AliasChain = { destination: start, isTypeOnly: false, tags: [] };
    const seen = new Set<string>();
    for (let steps = 0; chain.destination.kind === "compiler-symbol"; steps++) {
      const { path } = chain.destination;
      const compilerSymbol = this.compilerSymbols.merged(chain.destination.compilerSymbol);
      if (steps > USUAL_STEPS) {
        const state = `${compilerSymbol.id} ${Math.min(path.length, MAX_PATH_LENGTH)}`;
        if (seen.has(state)) return { ...chain, destination: { kind: "missing", path: [compilerSymbol.name] } };
        seen.add(state);
      }
      const next = this.step({ kind: "compiler-symbol", compilerSymbol, path }, meaning, chain);
      chain.destination = next ?? { kind: "compiler-symbol", compilerSymbol, path };
      if (next === undefined) break;
    }
    return chain;
  }

  private step(
    { compilerSymbol, path }: CompilerSymbolTarget,
    meaning: Meanings,
    chain: AliasChain,
  ): Destination | undefined {
    if (this.isGlobal(compilerSymbol)) return this.globalTarget(compilerSymbol, path);
    const scope = this.foreign.addedTo(compilerSymbol);
    if (scope) return this.inScope(scope, [compilerSymbol.name, ...path]);
    if (isAlias(compilerSymbol) && !(meaningsOfFlags(compilerSymbol.flags) & meaningOfHead(meaning, path.length > 0))) {
      return this.throughAlias(compilerSymbol, path, chain);
    }
    if (!(compilerSymbol.flags & SymbolFlags.Module)) return undefined;
    if (this.isModule(compilerSymbol)) return this.intoModule(compilerSymbol, path, chain);

    const member = path.length > 0 ? this.compilerSymbols.exportsOf(compilerSymbol).get(path[0]!) : undefined;
    const wanted = meaningOfHead(meaning, path.length > 1);
    if (!member || !(isAlias(member) || meaningsOfFlags(member.flags) & wanted)) return undefined;
    return { kind: "compiler-symbol", compilerSymbol: member, path: path.slice(1) };
  }

  isModule(compilerSymbol: CompilerSymbol): boolean {
    return (compilerSymbol.flags & SymbolFlags.Module) !== 0 && compilerSymbol.name.startsWith('"');
  }

  private readonly isGlobal = memoize((compilerSymbol: CompilerSymbol): boolean => {
    const [declaration] = this.compilerSymbols.declarationsOf(compilerSymbol);
    if (declaration === undefined) return true;
    const isFile = declaration.kind === SyntaxKind.SourceFile;
    return !isFile && !this.isModule(compilerSymbol) && isGlobalContainer(containerOf(declaration));
  });

  private globalTarget(compilerSymbol: CompilerSymbol, path: string[]): GlobalTarget {
    const isOwn = this.compilerSymbols.declarationsOf(compilerSymbol).length > 0;
    const [first] = compilerSymbol.declarations;
    return {
      kind: "global",
      path: [compilerSymbol.name, ...path],
      isBlockScoped: (compilerSymbol.flags & BLOCK_SCOPED) !== 0,
      umdFile: !isOwn && first?.kind === SyntaxKind.NamespaceExportDeclaration ? first.path : undefined,
      loadedBy: isOwn || !first ? undefined : this.importThatLoads(first.path),
    };
  }

  private readonly stepOf = memoize((alias: CompilerSymbol): AliasStep | undefined =>
    this.compilerSymbols
      .declarationsOf(alias)
      .map(aliasStepOf)
      .find((step) => step !== undefined),
  );

  throughAlias(alias: CompilerSymbol, path: string[], chain: AliasChain): Destination {
    const step = this.stepOf(alias);
    if (step === undefined) return this.fromSymbol(this.compilerSymbols.localTargetOf(alias), alias.name, path);
    chain.isTypeOnly ||= step.isTypeOnly;
    if (step.tags.length > 0 && path.length === 0) chain.tags = [...chain.tags, ...step.tags];
    if ("specifier" in step.source) return this.fromImport(step.source, path);

    const { name } = step.source;
    if (name.kind === SyntaxKind.Identifier && name.parent.kind !== SyntaxKind.ImportEqualsDeclaration) {
      const target = this.compilerSymbols.localTargetOf(alias);
      if (target === undefined && name.parent.kind === SyntaxKind.ExportSpecifier)
        return { kind: "missing", path: [textOf(name), ...path] };
      return this.fromName(name, path, Meaning.All, target);
    }
    const { head, path: written } = splitPlainName(name);
    const isExpression = name.kind === SyntaxKind.PropertyAccessExpression;
    chain.isExpression ||= isExpression;
    const meaning = Meaning.Namespace | (isExpression ? Meaning.Value : 0);
    // In `export = a.b` the checker takes `a` for a value, though it may be a namespace of types.
    const [found] = this.compilerSymbols.lookUp([{ head, meaning }]);
    const compilerSymbol =
      found ?? this.compilerSymbols.loaded.checker.resolveName(textOf(head), SymbolFlags.Namespace, head);
    return this.fromName(
      head,
      [...written, ...path],
      meaning,
      compilerSymbol?.declarations.length ? compilerSymbol : undefined,
    );
  }

  /** Where a name starts, given what the checker found for its first identifier. */
  fromName(head: ast.Node, path: string[], meaning: Meanings, compilerSymbol: CompilerSymbol | undefined): Destination {
    // A non-exported declaration in the block shadows a name of the scope that the block adds to.
    const [declaration] = compilerSymbol ? this.compilerSymbols.declarationsOf(compilerSymbol) : [];
    const isNonExported =
      declaration && this.foreign.scopeOf(containerOf(declaration)) && !this.foreign.isExported(declaration);
    // An alias is followed like any other, since a golden writes `export import` where the package has an export list.
    const isOwnAlias =
      declaration?.kind === SyntaxKind.ImportEqualsDeclaration && this.foreign.scopeOf(containerOf(declaration));
    const shared = isNonExported || isOwnAlias ? undefined : this.fromForeignScope(head, path, meaning);
    return shared ?? this.fromSymbol(compilerSymbol, textOf(head), path);
  }

  private fromForeignScope(head: ast.Node, path: string[], meaning: Meanings): Destination | undefined {
    const name = textOf(head);
    const scope = this.foreign.find(head, name, meaning);
    return scope && this.inScope(scope, [name, ...path]);
  }

  private inScope(scope: ForeignScope, path: string[]): Destination {
    const fullPath = [...scope.path, ...path];
    if (scope.specifier === undefined) return { kind: "global", path: fullPath };
    return { kind: "external", module: this.externalModule(scope.specifier), path: fullPath, isRequired: false };
  }

  private fromSymbol(compilerSymbol: CompilerSymbol | undefined, name: string, path: string[]): Destination {
    if (compilerSymbol) return { kind: "compiler-symbol", compilerSymbol, path };
    if (name !== "globalThis") return { kind: "global", path: [name, ...path], isUndeclared: name !== "undefined" };
    if (path.length === 0) return { kind: "global", path: [name] };
    const global = this.compilerSymbols.loaded.checker.resolveName(path[0]!, SymbolFlags.Value | SymbolFlags.Type);
    return global ? this.globalTarget(global, path.slice(1)) : { kind: "global", path };
  }

  fromImport(step: ImportStep, rest: string[]): Destination {
    let path = [...step.path, ...rest];
    const resolution = this.compilerSymbols.graph.specifiers.get(step.specifier);
    refuseUnknownImport(step, resolution);
    if (resolution?.kind === "own" || (resolution === undefined && textOf(step.specifier).startsWith("."))) {
      if (resolution?.module) {
        const isWhole = this.namesMemberOfWhole(step, resolution.module, path);
        return { kind: "compiler-symbol", compilerSymbol: resolution.module, path: isWhole ? path.slice(1) : path };
      }
      return { kind: "missing", path: path.length > 0 ? path : ["module"] };
    }
    const module = this.externalModule(step.specifier, step.attributes);
    const kept = resolution?.module && this.keepingMode(step, module, resolution.module, path);
    if (kept) return kept;
    const compilerSymbol = this.externalSymbols.get(module);
    const isAssigned = (): boolean => compilerSymbol !== undefined && this.isAssigned(compilerSymbol);
    // For an `export =` package, `React.FC` through a default import is the same as the named import.
    if (path[0] === "default" && path.length > 1 && isAssigned() && !this.externalMember(module, "default")) {
      path = path.slice(1);
    }
    if (path.length === 0) module.isAssigned = isAssigned();
    // `require` may lead to other types than the package's imports of the same name do.
    const required =
      step.specifier.parent.kind === SyntaxKind.ExternalModuleReference ? resolution?.module : compilerSymbol;
    const isRequired = path.length === 0 && step.isRequired && (required === undefined || this.isAssigned(required));
    return { kind: "external", module, path, isRequired };
  }

  /** Whether the path is the `parser.default` or `parser.Options` of a default import that is the whole module. */
  private namesMemberOfWhole({ specifier }: ImportStep, module: CompilerSymbol, [first, member]: string[]): boolean {
    if (first !== "default" || member === undefined || this.isAssigned(module)) return false;
    return this.modes.isDefaultWhole(specifier, module) && this.hasExport(module, member);
  }

  /** The target of an import whose meaning depends on the format of its file, if an entry has another format. */
  private keepingMode(
    step: ImportStep,
    module: ExternalModule,
    resolved: CompilerSymbol,
    path: string[],
  ): ExternalTarget | undefined {
    const { modes } = this;
    const required = (names: string[]): ExternalTarget => ({ kind: "external", module, path: names, isRequired: true });
    const mode = modes.modeToKeep(step);
    const isDefault = path[0] === "default";
    if (mode && modes.differsByMode(module.specifier)) {
      if (mode === "import")
        return {
          kind: "external",
          module: this.externalModule(step.specifier, undefined, mode),
          path,
          isRequired: false,
        };
      // Without a default export, a default import is what `require` gives.
      return required(isDefault && !this.hasExport(resolved, "default") ? path.slice(1) : path);
    }
    if (!isDefault || module.resolutionMode) return undefined;
    if (mode === "require" || modes.isImportTypeForEsModule(step.specifier)) {
      const isAffected = modes.isCommonJs(resolved) && this.hasExport(resolved, "default");
      return isAffected && !modes.differsByMode(module.specifier) ? required(path) : undefined;
    }
    return this.namesMemberOfWhole(step, resolved, path) && modes.reachesCommonJs(step.specifier)
      ? required(path.slice(1))
      : undefined;
  }

  private hasExport(module: CompilerSymbol, name: string): boolean {
    return this.compilerSymbols.loaded.checker.getMemberInModuleExports(module, name) !== undefined;
  }

  private isAssigned(module: CompilerSymbol): boolean {
    return this.compilerSymbols.exportsOf(module).has(EXPORT_EQUALS);
  }

  private readonly isUnchecked = memoize(isUnchecked);

  externalModule(specifierNode: ast.Node, attributes?: ast.ImportAttributes, mode?: string): ExternalModule {
    const resolution = this.compilerSymbols.graph.specifiers.get(specifierNode);
    const specifier = resolution?.kind === "external" ? resolution.specifier : textOf(specifierNode);
    const resolutionMode = mode ?? resolutionModeOf(attributes);
    const external = getOrCreate(this.externals, `${resolutionMode} ${specifier}`, () => {
      const compilerSymbol = resolution
        ? resolution.module
        : this.compilerSymbols.loaded.checker.getSymbolAtLocation(specifierNode);
      const module = { specifier, resolutionMode, isResolved: compilerSymbol !== undefined, isSuppressed: false };
      if (compilerSymbol) this.externalSymbols.set(module, compilerSymbol);
      return module;
    });
    if (resolution?.module && !this.externalSymbols.has(external) && external.isResolved)
      this.externalSymbols.set(external, resolution.module);
    external.isSuppressed ||= isInSuppressed(specifierNode) || this.isUnchecked(specifierNode.getSourceFile());
    return external;
  }

  /** A module that is known to resolve, and that no file of the package need import. */
  moduleNamed(specifier: string): ExternalModule {
    const module = { specifier, resolutionMode: undefined, isResolved: true, isSuppressed: false };
    return getOrCreate(this.externals, `${undefined} ${specifier}`, () => module);
  }

  readonly externalExports = memoize((module: ExternalModule): Map<string, CompilerSymbol> | undefined => {
    const compilerSymbol = this.externalSymbols.get(module);
    return (
      compilerSymbol &&
      new Map(this.compilerSymbols.loaded.checker.getExportsOfModule(compilerSymbol).map((one) => [one.name, one]))
    );
  });

  externalMember(module: ExternalModule, name: string): CompilerSymbol | undefined {
    return this.externalExports(module)?.get(name);
  }

  private intoModule(module: CompilerSymbol, path: string[], chain: AliasChain): Destination | undefined {
    const own = this.compilerSymbols.exportsOf(module);
    const [name, ...rest] = path;
    const direct = name === undefined ? undefined : own.get(name);
    if (direct) return { kind: "compiler-symbol", compilerSymbol: direct, path: rest };

    const assigned = own.get(EXPORT_EQUALS);
    if (assigned) {
      const hasDefault = (): boolean => this.compilerSymbols.loaded.checker.getExportsOfModule(module).some(isDefault);
      return {
        kind: "compiler-symbol",
        compilerSymbol: assigned,
        path: name === "default" && !hasDefault() ? rest : path,
      };
    }
    if (name === undefined) return undefined;
    if (name === "default") return { kind: "compiler-symbol", compilerSymbol: module, path: rest };

    const { names, stars } = this.exportTable(module);
    const starred = names.get(name);
    if (starred) {
      chain.isTypeOnly ||= starred.isTypeOnly;
      return { kind: "compiler-symbol", compilerSymbol: starred.compilerSymbol, path: rest };
    }
    const star =
      stars.find(({ module, required }) =>
        required ? this.hasExport(required, name) : this.externalMember(module, name),
      ) ?? stars.find((candidate) => !candidate.module.isResolved);
    if (star === undefined) return { kind: "missing", path };
    chain.isTypeOnly ||= star.isTypeOnly;
    return { kind: "external", module: star.module, path, isRequired: star.required !== undefined };
  }

  /**
   * All that a module exports, with its `export *` statements followed depth-first as the compiler does. The first
   * module to export a name wins, and the name is type-only if every chain to it is.
   */
  readonly exportTable = memoize((root: CompilerSymbol): ExportTable => {
    const names: ExportTable["names"] = new Map();
    const stars = new Map<CompilerSymbol | ExternalModule, StarredModule>();
    const visitedTypeOnly = new Map<CompilerSymbol, boolean>();
    const stack = [{ module: root, isTypeOnly: false }];
    for (let item = stack.pop(); item; item = stack.pop()) {
      const { module, isTypeOnly } = item;
      if (visitedTypeOnly.has(module) && (isTypeOnly || !visitedTypeOnly.get(module))) continue;
      visitedTypeOnly.set(module, isTypeOnly);
      const assigned = module === root ? undefined : this.assignedNamespace(module);
      for (const [name, compilerSymbol] of this.compilerSymbols.exportsOf(assigned ?? module)) {
        if (module !== root && (name === "default" || name === EXPORT_EQUALS)) continue;
        const known = names.get(name);
        if (known) known.isTypeOnly &&= isTypeOnly;
        else names.set(name, { compilerSymbol, isTypeOnly });
      }
      for (const statement of this.compilerSymbols.starsOf(module).toReversed()) {
        const specifier = statement.moduleSpecifier!;
        const resolution = this.compilerSymbols.graph.specifiers.get(specifier);
        refuseUnknownImport({ specifier, attributes: statement.attributes }, resolution);
        const hidesValues = isTypeOnly || statement.isTypeOnly;
        if (resolution?.kind !== "own") {
          const external = this.externalModule(specifier, statement.attributes);
          const mode = this.modes.modeToKeep({ specifier, attributes: statement.attributes });
          const required =
            mode === "require" && this.modes.differsByMode(external.specifier) ? resolution?.module : undefined;
          const isHidden = hidesValues && (stars.get(required ?? external)?.isTypeOnly ?? true);
          stars.set(required ?? external, { module: external, isTypeOnly: isHidden, required });
        } else if (resolution.module) {
          stack.push({ module: this.compilerSymbols.merged(resolution.module), isTypeOnly: hidesValues });
        }
      }
    }
    return { names, stars: [...stars.values()] };
  });

  /** A star over an `export =` file forwards the members of the assigned namespace. */
  private assignedNamespace(module: CompilerSymbol): CompilerSymbol | undefined {
    const assigned = this.compilerSymbols.exportsOf(module).get(EXPORT_EQUALS);
    if (assigned === undefined) return undefined;
    const { destination } = this.follow({ kind: "compiler-symbol", compilerSymbol: assigned, path: [] }, Meaning.All);
    return destination.kind === "compiler-symbol" ? destination.compilerSymbol : undefined;
  }
}

function isDefault(compilerSymbol: CompilerSymbol): boolean {
  return compilerSymbol.name === "default";
}
