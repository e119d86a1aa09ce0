/** Turns symbols into entities, breadth-first, with one batch of look-ups for each wave. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { NodeBuilderFlags, SymbolFlags } from "typescript/sync";
import { batch } from "../compiler/session.js";
import { getOrCreate, memoize } from "../util/collections.js";
import { importTypeStep } from "../compiler/aliases.js";
import type { ForeignScopes } from "./foreign-scopes.js";
import { holdersOf } from "./possible-owners.js";
import {
  type Binding,
  createEntity,
  type Effect,
  type Entity,
  EXPORT_EQUALS,
  type ExternalModule,
  Meaning,
  meaningOfHead,
  type Meanings,
  type Part,
  type Reference,
  type Target,
} from "../model/api.js";
import type { Origin, TypeNode } from "../model/nodes.js";
import { createContext, type ReadPart, readPart } from "./read-declarations.js";
import { readType } from "./read-types.js";
import type { Destination, Resolver, Route } from "./resolver.js";
import { type CompilerSymbol, isAlias, meaningsOfFlags, type Symbols } from "./compiler-symbols.js";
import {
  containerOf,
  errorAt,
  isGlobalBlock,
  isQuotedModule,
  isSuppressed,
  nameOf,
  originOf,
  tagsOf,
} from "../compiler/syntax.js";

export class Entities {
  private readonly byDeclaration = new Map<ast.Node, Entity>();
  private readonly projections = new Map<Entity | ExternalModule | undefined, Map<string, Entity>>();
  private readonly withheld = new Map<Entity, ReadPart>();
  private readonly accesses: { owner: Entity; object: TypeNode; name: string }[] = [];
  private unread: [Entity, CompilerSymbol][] = [];
  private unresolved: ReadPart[] = [];
  readonly parts: Part[] = [];
  /** The effect that stands for each `declare module "./own-file"` block. */
  readonly augmentations = new Map<ast.Node, Effect>();

  constructor(
    private readonly symbols: Symbols,
    private readonly resolver: Resolver,
    private readonly foreign: ForeignScopes,
  ) {}

  all(): Entity[] {
    return [...this.byDeclaration.values()];
  }

  /** The entity is filled in by `complete`. */
  entityFor(unmerged: CompilerSymbol): Entity {
    const symbol = this.symbols.merged(unmerged);
    const declarations = this.symbols.declarationsOf(symbol);
    return getOrCreate(this.byDeclaration, declarations[0]!, () => {
      const name = this.resolver.isModule(symbol) ? "" : (declarations.map(nameOf).find(Boolean) ?? "");
      const entity = createEntity(name, meaningsOfFlags(symbol.flags));
      this.unread.push([entity, symbol]);
      return entity;
    });
  }

  complete(): void {
    do {
      while (this.unread.length > 0 || this.unresolved.length > 0) {
        const wave = this.unread;
        this.unread = [];
        const namespaces = wave.map(([, symbol]) => symbol).filter(({ flags }) => flags & SymbolFlags.Module);
        batch(this.symbols.loaded.api, namespaces, (symbol) => symbol.getExports.gen());
        this.symbols.prefetchAliases(namespaces.flatMap((symbol) => [...this.symbols.exportsOf(symbol).values()]));
        this.symbols.prefetchContainers(wave.map(([, symbol]) => symbol));
        for (const [entity, symbol] of wave) this.fill(entity, symbol);
        this.resolveReferences();
      }
      this.readAccessedPrivateMembers();
    } while (this.unresolved.length > 0);
  }

  private fill(entity: Entity, symbol: CompilerSymbol): void {
    const declarations = this.symbols.declarationsOf(symbol).filter((node) => !this.foreign.augmentedBy(node));
    const first = declarations[0]!;
    if (isJson(symbol, first)) {
      this.addJsonPart(entity, symbol, first);
      return;
    }
    for (const declaration of declarations) this.addPart(entity, declaration);
    if (isAlias(symbol)) {
      const route: Route = { destination: { kind: "symbol", symbol, path: [] }, isTypeOnly: false, tags: [] };
      const { destination } = this.resolver.follow(this.resolver.throughAlias(symbol, [], route), Meaning.All);
      if (destination.kind !== "missing") entity.alias = this.targetOf(destination);
    }
    if (symbol.flags & SymbolFlags.Module) this.addNamespace(entity, symbol, declarations);
    else if (entity.parts.length === 0 && !isAlias(symbol)) {
      throw errorAt(first, "syntax", "This is not valid in a declaration file. Declare it with a name and a type.");
    }
    if (first.kind !== SyntaxKind.SourceFile) entity.parent = this.parentOf(first, symbol);
  }

  addPart(entity: Entity, declaration: ast.Node): Part | undefined {
    const { api, checker } = this.symbols.loaded;
    const read = readPart(declaration, this.fileNameOf(declaration.getSourceFile()), (members) =>
      batch(api, members, (member) => checker.getConstantValue.gen(member)),
    );
    if (read === undefined) return undefined;
    read.part.addedBy = this.augmentationAround(declaration);
    entity.parts.push(read.part);
    this.parts.push(read.part);
    this.unresolved.push(read);
    if (read.reading.withheld) this.withheld.set(entity, read);
    for (const access of read.reading.accesses.splice(0)) this.accesses.push({ owner: entity, ...access });
    return read.part;
  }

  private readonly fileNameOf = memoize((file: ast.SourceFile): string => file.fileName);

  private augmentationAround(declaration: ast.Node): Effect | undefined {
    if (this.augmentations.size === 0) return undefined;
    let container = containerOf(declaration);
    while (container.kind !== SyntaxKind.SourceFile && !isQuotedModule(container)) container = containerOf(container);
    return this.augmentations.get(container);
  }

  private parentOf(declaration: ast.Node, symbol: CompilerSymbol): Entity | undefined {
    const container = containerOf(declaration);
    if (container.kind === SyntaxKind.SourceFile || isGlobalBlock(container)) return undefined;
    const namespace = this.foreign.scopeOf(container) ? undefined : this.symbols.symbolOf(container);
    if (namespace === undefined || this.resolver.isModule(namespace)) return undefined;
    const member = this.symbols.exportsOf(namespace).get(symbol.name);
    return member && this.symbols.declarationsOf(member).includes(declaration) ? this.entityFor(namespace) : undefined;
  }

  private addNamespace(entity: Entity, symbol: CompilerSymbol, declarations: ast.Node[]): void {
    const { names, stars } = this.resolver.exportTable(symbol);
    const members = new Map<string, Binding>();
    // The compiler also makes the types beside `export =` members of what is assigned, and there they are written.
    const assigned = names.get(EXPORT_EQUALS)?.symbol;
    const promoted = assigned && assigned.flags & SymbolFlags.Module ? this.symbols.exportsOf(assigned) : undefined;
    for (const [name, exported] of names) {
      if (promoted?.get(name) === exported.symbol || this.foreign.addedTo(exported.symbol)) continue;
      const binding = this.bindingFor(exported.symbol, exported.isTypeOnly);
      if (binding) members.set(name, binding);
    }
    const blocks = declarations.filter((node) => node.kind === SyntaxKind.ModuleDeclaration && !isQuotedModule(node));
    const origin = originOf(blocks[0] ?? declarations[0]!);
    entity.namespace = {
      members,
      stars: stars.map((star) => ({ ...star, members: this.starMembers(star.module, star.isTypeOnly, origin) })),
      isValue: (symbol.flags & SymbolFlags.ValueModule) !== 0,
      tags: blocks.flatMap(tagsOf),
      origin,
    };
  }

  private starMembers(
    module: ExternalModule,
    isTypeOnly: boolean,
    origin: Origin,
  ): () => Map<string, Binding> | undefined {
    let members: Map<string, Binding> | undefined;
    return () => {
      const names = this.resolver.externalExports(module)?.keys();
      if (members || names === undefined) return members;
      members = new Map();
      for (const name of names) {
        const target: Target = { kind: "external", module, path: [name], isRequired: false };
        if (name !== "default")
          members.set(name, { target, isTypeOnly: this.typeOnly(target, isTypeOnly), tags: [], origin });
      }
      return members;
    };
  }

  /** Gives nothing for a member that another package merges in. */
  bindingFor(symbol: CompilerSymbol, isTypeOnly: boolean): Binding | undefined {
    const [declaration] = this.symbols.declarationsOf(symbol);
    if (declaration === undefined) return undefined;
    const isForeignAlias = isAlias(symbol) && this.foreign.scopeOf(containerOf(declaration));
    const start: Route = { destination: { kind: "symbol", symbol, path: [] }, isTypeOnly, tags: [] };
    if (isForeignAlias) start.destination = this.resolver.throughAlias(symbol, [], start);
    const route = this.resolver.follow(start.destination, Meaning.All);
    const origin = originOf(declaration, this.fileNameOf(declaration.getSourceFile()));
    const target = this.exportedTarget(symbol, declaration, route, origin);
    const tags = start.tags.length > 0 ? [...start.tags, ...route.tags] : route.tags;
    return { target, isTypeOnly: this.typeOnly(target, start.isTypeOnly || route.isTypeOnly), tags, origin };
  }

  /** `type` on the export of a plain type says nothing, so one spelling is chosen for it. */
  private typeOnly(target: Target, isWritten: boolean): boolean {
    if (target.kind === "entity") {
      return isWritten && ((target.entity.meanings & Meaning.Value) !== 0 || target.entity.alias !== undefined);
    }
    if (isWritten || target.kind !== "external" || target.path.length !== 1) return isWritten;
    const symbol = this.resolver.externalMember(target.module, target.path[0]!);
    if (symbol === undefined) return false;
    const flags = isAlias(symbol) ? this.symbols.loaded.checker.getSymbolFlags(symbol) : symbol.flags;
    return !(flags & SymbolFlags.Value);
  }

  private exportedTarget(alias: CompilerSymbol, declaration: ast.Node, route: Route, origin: Origin): Target {
    const { destination } = route;
    const { path } = destination;
    if (destination.kind !== "symbol") {
      const isProperty =
        route.isExpression &&
        path.length > 1 &&
        !(this.symbols.flagsBehind(alias) & (SymbolFlags.ModuleMember | SymbolFlags.EnumMember));
      return isProperty ? this.projection(this.targetOf(destination), origin) : this.targetOf(destination);
    }
    const target = this.targetOf(destination);
    if (target.path.length === 0 || destination.symbol.flags & SymbolFlags.Enum) return target;
    const isMissing = isSuppressed(declaration) && this.symbols.flagsBehind(alias) === 0;
    return isMissing ? this.targetOf({ kind: "missing", path }) : this.projection(target, origin);
  }

  /** A property of a value cannot be exported by name, so it becomes a constant of that type. */
  private projection(target: Target, origin: Origin): Target {
    const root = "entity" in target ? target.entity : "module" in target ? target.module : undefined;
    const projections = getOrCreate(this.projections, root, () => new Map<string, Entity>());
    const entity = getOrCreate(projections, target.path.join("."), () => {
      const reference: Reference = { target, meaning: Meaning.Value, locals: undefined, slot: "" };
      const constant = createEntity(target.path.at(-1)!, Meaning.Value);
      constant.parts.push(constantPart({ kind: "query", reference, typeArguments: [] }, [reference], origin));
      return constant;
    });
    return { kind: "entity", entity, path: [] };
  }

  private targetOf(destination: Destination): Target {
    if (destination.kind === "missing")
      return { kind: "external", module: this.resolver.missing, path: destination.path, isRequired: false };
    if (destination.kind !== "symbol") return destination;
    const { symbol, path } = destination;
    const member = path.length > 0 ? this.jsonMember(symbol, path[0]!) : undefined;
    return { kind: "entity", entity: member ?? this.entityFor(symbol), path: member ? path.slice(1) : path };
  }

  /** Naming `version` in package.json does not make the rest of that file a part of the API. */
  private jsonMember(symbol: CompilerSymbol, name: string): Entity | undefined {
    const [file] = this.symbols.declarationsOf(symbol);
    if (file === undefined || !isJson(symbol, file)) return undefined;
    const { checker } = this.symbols.loaded;
    const property = checker.getPropertyOfType(checker.getTypeOfSymbol(symbol), name);
    const [declaration] = property ? this.symbols.declarationsOf(property) : [];
    if (!property || !declaration) return undefined;
    return getOrCreate(this.byDeclaration, declaration, () => {
      const entity = createEntity(name, Meaning.Value);
      this.addJsonPart(entity, property, file);
      return entity;
    });
  }

  private resolveReferences(): void {
    const open = this.unresolved.flatMap(({ part, reading }) => {
      for (const { reference } of reading.open) part.references.push(reference);
      return reading.open.splice(0);
    });
    this.unresolved = [];
    const named = open.filter(({ head }) => head.kind !== SyntaxKind.ImportType);
    const lookups = named.map(({ head, path, reference }) => ({
      head,
      meaning: meaningOfHead(reference.meaning, path.length > 0),
    }));
    const symbols = this.symbols.lookUp(lookups);
    named.forEach(({ head, path, reference }, index) => {
      const start = this.resolver.fromName(head, path, lookups[index]!.meaning, symbols[index]);
      reference.target = this.resolve(start, reference.meaning);
    });
    for (const { head, path, reference } of open) {
      if (head.kind !== SyntaxKind.ImportType) continue;
      const start = this.resolver.fromImport(importTypeStep(head as ast.ImportTypeNode), path);
      reference.target = this.resolve(start, reference.meaning);
    }
  }

  private readonly resolved = new Map<CompilerSymbol, Map<string, Target>>();

  private resolve(start: Destination, meaning: Meanings): Target {
    const follow = (): Target => this.targetOf(this.resolver.follow(start, meaning).destination);
    if (start.kind !== "symbol") return follow();
    const targets = getOrCreate(this.resolved, start.symbol, () => new Map<string, Target>());
    return getOrCreate(targets, `${meaning}${start.path.join(".")}`, follow);
  }

  private readAccessedPrivateMembers(): void {
    for (const { owner, object, name } of this.accesses.splice(0)) {
      for (const entity of this.withheld.size > 0 ? holdersOf(object, owner) : []) {
        const read = this.withheld.get(entity);
        const readMember = read?.reading.withheld?.get(name);
        if (!read || !readMember) continue;
        read.reading.withheld?.delete(name);
        readMember();
        for (const access of read.reading.accesses.splice(0)) this.accesses.push({ owner: entity, ...access });
        this.unresolved.push(read);
      }
    }
  }

  private addJsonPart(entity: Entity, symbol: CompilerSymbol, file: ast.Node): void {
    const { checker } = this.symbols.loaded;
    const flags = NodeBuilderFlags.NoTruncation;
    const syntax = checker.typeToTypeNode(checker.getTypeOfSymbol(symbol), undefined, flags);
    const origin = { file: file.getSourceFile().fileName, position: 0 };
    entity.parts.push(constantPart(readType(syntax, createContext(origin.file)), [], origin));
  }
}

function isJson(symbol: CompilerSymbol, declaration: ast.Node): boolean {
  return declaration.kind === SyntaxKind.SourceFile && !(symbol.flags & SymbolFlags.Module);
}

function constantPart(type: TypeNode, references: Reference[], origin: Origin): Part {
  const declaration = { kind: "variable", keyword: "const", type, isInitializer: false } as const;
  return { declaration, references, origin, tags: [], block: origin, addedBy: undefined, hasAny: false };
}
