/** Reads what a file does to its importers besides exporting: globals, augmentations and directives. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { ModuleKind, SymbolFlags } from "typescript/sync";
import type { Entities } from "./symbol-reader.js";
import type { OwnFile } from "../declarations/file-graph.js";
import { type Container, type ForeignScopes, isGlobalContainer } from "./foreign-scopes.js";
import {
  bindingTo,
  createEntity,
  type Directive,
  type Effect,
  type Entity,
  entityOf,
  Meaning,
  meaningsOfDeclaration,
  type Namespace,
} from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import { createContext } from "./read-declarations.js";
import { readOptionalType } from "./read-types.js";
import type { Resolver } from "./resolver.js";
import type { CompilerSymbol, Symbols } from "./compiler-symbols.js";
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
} from "../compiler/syntax.js";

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

export class Effects {
  private readonly ambientModules = new Map<CompilerSymbol, Effect>();

  constructor(
    private readonly symbols: Symbols,
    private readonly resolver: Resolver,
    private readonly foreign: ForeignScopes,
    private readonly entities: Entities,
  ) {}

  /** Must see every file before any entity is read, so that entities include what is merged into them. */
  noteOwnAugmentations({ syntax }: OwnFile): void {
    for (const name of syntax.moduleAugmentations) {
      if (this.symbols.graph.specifiers.get(name)?.kind !== "own") continue;
      this.entities.augmentations.set(name.parent, { kind: "own-augmentation" });
      this.symbols.noteAugmentation(name.parent as ast.ModuleDeclaration);
    }
  }

  /** `export as namespace` has no effect when a script has taken the name. */
  umdNameOf({ syntax }: OwnFile): string | undefined {
    const declaration = statementsOf(syntax).find(({ kind }) => kind === SyntaxKind.NamespaceExportDeclaration);
    if (declaration === undefined) return undefined;
    const name = nameOf(declaration);
    const scripts = [...this.symbols.graph.files.values()].filter(({ module }) => module === undefined);
    return scripts.some((one) =>
      declarationsIn(one.syntax).some((node) => nameOf(node) === name && !isQuotedModule(node)),
    )
      ? undefined
      : name;
  }

  effectsOf(file: OwnFile, isEntry: boolean): Effect[] {
    const effects = this.effectsIn(file.syntax);
    const umdName = isEntry ? undefined : this.umdNameOf(file);
    const binding = umdName !== undefined && file.module && this.entities.bindingFor(file.module, false);
    if (!binding) return effects;
    const scope = { ...createEntity("", Meaning.Namespace), namespace: emptyNamespace(binding.origin) };
    scope.namespace.members.set(umdName, binding);
    return [...effects, { kind: "global", scope }];
  }

  directivesOf({ syntax, typeReferences }: OwnFile): Directive[] {
    const modes = new Map([
      [ModuleKind.CommonJS, "require"],
      [ModuleKind.ESNext, "import"],
    ]);
    const bare = syntax.imports.flatMap((specifier): Directive[] => {
      const resolution = this.symbols.graph.specifiers.get(specifier);
      // A stylesheet that is imported for the bundler is no type.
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

  private effectsIn(container: Container): Effect[] {
    const isScript = container.kind === SyntaxKind.SourceFile && isGlobalContainer(container);
    if (container.kind === SyntaxKind.SourceFile && !isScript && container.moduleAugmentations.length === 0) return [];
    const effects: Effect[] = isScript ? [{ kind: "global", scope: this.readScope(container) }] : [];
    for (const statement of statementsOf(container)) {
      const block = narrow(statement);
      if (block.kind !== SyntaxKind.ModuleDeclaration) continue;
      if (isAmbientModule(block)) effects.push(this.ambientModule(block));
      else if (isGlobalBlock(block)) effects.push({ kind: "global", scope: this.readScope(block) });
      else if (isQuotedModule(block)) {
        effects.push(
          this.entities.augmentations.get(block) ?? {
            kind: "augmentation",
            module: this.resolver.externalModule(block.name),
            scope: this.readScope(block),
          },
        );
      }
    }
    return effects.filter((effect) => !("scope" in effect) || effect.scope.namespace!.members.size > 0);
  }

  private ambientModule(block: ast.ModuleDeclaration): Effect {
    const symbol = this.symbols.symbolOf(block)!;
    const known = this.ambientModules.get(symbol);
    if (known) return known;
    const blocks = this.symbols.declarationsOf(symbol).filter(isAmbientModule) as ast.ModuleDeclaration[];
    const body = block.body && {
      entity: this.entities.entityFor(symbol),
      isScript: false,
      umdName: undefined,
      effects: blocks.flatMap((one) => this.effectsIn(one)),
      directives: [],
    };
    const origin = originOf(block);
    const attributes = readOptionalType(block.attributes, createContext(origin.file));
    const effect: Effect = { kind: "ambient-module", specifier: block.name.text, attributes, body, origin };
    this.ambientModules.set(symbol, effect);
    return effect;
  }

  /** The package's share of a foreign scope. Its names are fixed, so it is read by name and not by symbol. */
  private readScope(container: Container, scope: Entity = createEntity("", Meaning.Namespace)): Entity {
    const namespace = (scope.namespace ??= emptyNamespace(originOf(container)));
    namespace.foreignNames = this.foreign.scopeOf(container)?.names;
    for (const node of declarationsIn(container)) {
      const name = nameOf(node);
      if (name === "" || isQuotedModule(node) || isGlobalBlock(node) || !this.foreign.isExported(node)) continue;
      if (node.kind === SyntaxKind.ImportEqualsDeclaration || node.kind === SyntaxKind.ExportSpecifier) {
        const symbol = this.symbols.symbolOf(node);
        const binding = symbol && this.entities.bindingFor(symbol, false);
        if (binding) namespace.members.set(name, binding);
        continue;
      }
      const known = namespace.members.get(name);
      const entity = (known && entityOf(known.target)) ?? { ...createEntity(name, 0), parent: scope };
      namespace.members.set(name, known ?? bindingTo(entity, originOf(node)));
      const part = this.entities.addPart(entity, node);
      if (part) entity.meanings |= meaningsOfDeclaration(part.declaration);
      else if (node.kind === SyntaxKind.ModuleDeclaration) this.readNamespace(node as ast.ModuleDeclaration, entity);
    }
    return scope;
  }

  private readNamespace(block: ast.ModuleDeclaration, entity: Entity): void {
    const namespace = this.readScope(block, entity).namespace!;
    namespace.tags = [...namespace.tags, ...tagsOf(block)];
    const isValue = (this.symbols.symbolOf(block)?.flags ?? 0) & SymbolFlags.ValueModule;
    entity.meanings |= Meaning.Namespace | (isValue ? Meaning.Value : 0);
  }
}
