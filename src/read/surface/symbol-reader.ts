/** Turns the compiler's symbols into API symbols, breadth-first, with one batch of look-ups for each level. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { NodeBuilderFlags, SymbolFlags } from "typescript/sync";
import { aliasStepOf, importTypeStep } from "../../compiler/aliases.js";
import { batch } from "../../compiler/batch.js";
import {
  containerOf,
  errorAt,
  isGlobalBlock,
  isQuotedModule,
  isSuppressed,
  nameOf,
  originOf,
  tagsOf,
} from "../../compiler/syntax.js";
import {
  type ExportBinding,
  createSymbol,
  type AmbientBlock,
  type ApiSymbol,
  EXPORT_EQUALS,
  type ExternalModule,
  type ExternalTarget,
  Meaning,
  meaningOfHead,
  type Meanings,
  type DeclarationPart,
  type Reference,
  type Target,
} from "../../model/api.js";
import type { Origin, TypeNode } from "../../model/nodes.js";
import { getOrCreate, memoize } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import { type CompilerSymbol, isAlias, meaningsOfFlags, type CompilerSymbols } from "./compiler-symbols.js";
import type { ForeignScopes } from "./foreign-scopes.js";
import type { ForeignTargets } from "./foreign-targets.js";
import { possibleOwnersOf } from "./possible-owners.js";
import { createContext, type ReadPart, readPart } from "./read-declarations.js";
import type { DocReader } from "./read-docs.js";
import { readType } from "./read-types.js";
import type { Destination, Resolver, AliasChain } from "./resolver.js";
import { onlyThroughTaggedStars } from "./tagged-stars.js";

export class SymbolReader {
  private readonly byDeclaration = new Map<ast.Node, ApiSymbol>();
  private readonly projections = new Map<ApiSymbol | ExternalModule | undefined, Map<string, ApiSymbol>>();
  private readonly deferredPrivateMembers = new Map<ApiSymbol, ReadPart>();
  private readonly accesses: { owner: ApiSymbol; object: TypeNode; name: string }[] = [];
  private unread: [ApiSymbol, CompilerSymbol][] = [];
  private unresolved: ReadPart[] = [];
  readonly parts: DeclarationPart[] = [];
  /** The ambient block that stands for each `declare module "./own-file"`. */
  readonly augmentations = new Map<ast.Node, AmbientBlock>();

  constructor(
    private readonly compilerSymbols: CompilerSymbols,
    private readonly resolver: Resolver,
    private readonly foreign: ForeignScopes,
    private readonly foreignTargets: Pick<ForeignTargets, "ofReference" | "ofBinding">,
    readonly docReader: DocReader | undefined,
  ) {}

  all(): ApiSymbol[] {
    return [...this.byDeclaration.values()];
  }

  /** Returns the API symbol at once. It stays empty until `complete` fills it in. */
  symbolFor(unmerged: CompilerSymbol): ApiSymbol {
    const compilerSymbol = this.compilerSymbols.merged(unmerged);
    const declarations = this.compilerSymbols.declarationsOf(compilerSymbol);
    return getOrCreate(this.byDeclaration, declarations[0]!, () => {
      const name = this.resolver.isModule(compilerSymbol) ? "" : (declarations.map(nameOf).find(Boolean) ?? "");
      const symbol = createSymbol(name, meaningsOfFlags(compilerSymbol.flags));
      this.unread.push([symbol, compilerSymbol]);
      return symbol;
    });
  }

  complete(): void {
    do {
      while (this.unread.length > 0 || this.unresolved.length > 0) {
        const wave = this.unread;
        this.unread = [];
        const namespaces = wave
          .map(([, compilerSymbol]) => compilerSymbol)
          .filter(({ flags }) => flags & SymbolFlags.Module);
        batch(this.compilerSymbols.loaded.api, namespaces, (compilerSymbol) => compilerSymbol.getExports.gen());
        this.compilerSymbols.prefetchAliases(
          namespaces.flatMap((compilerSymbol) => [...this.compilerSymbols.exportsOf(compilerSymbol).values()]),
        );
        this.compilerSymbols.prefetchContainers(wave.map(([, compilerSymbol]) => compilerSymbol));
        for (const [symbol, compilerSymbol] of wave) this.fill(symbol, compilerSymbol);
        this.resolveReferences();
      }
      this.readAccessedPrivateMembers();
    } while (this.unresolved.length > 0);
  }

  /** What a name leads to, if that has been read already or belongs to another package. */
  knownTarget(compilerSymbol: CompilerSymbol, path: string[]): Target | undefined {
    const { destination } = this.resolver.follow({ kind: "compiler-symbol", compilerSymbol, path }, Meaning.All);
    if (destination.kind !== "compiler-symbol") return destination.kind === "missing" ? undefined : destination;
    const symbol = this.byDeclaration.get(this.compilerSymbols.declarationsOf(destination.compilerSymbol)[0]!);
    return symbol && { kind: "symbol", symbol, path: destination.path };
  }

  private fill(symbol: ApiSymbol, compilerSymbol: CompilerSymbol): void {
    const declarations = this.compilerSymbols
      .declarationsOf(compilerSymbol)
      .filter((node) => !this.foreign.augmentedBy(node));
    const first = declarations[0]!;
    if (isJson(compilerSymbol, first)) {
      this.addJsonPart(symbol, compilerSymbol, first);
      return;
    }
    for (const declaration of declarations) this.addPart(symbol, declaration);
    if (isAlias(compilerSymbol)) {
      const chain: AliasChain = {
        destination: { kind: "compiler-symbol", compilerSymbol, path: [] },
        isTypeOnly: false,
        tags: [],
      };
      const { destination } = this.resolver.follow(this.resolver.throughAlias(compilerSymbol, [], chain), Meaning.All);
      if (destination.kind !== "missing") symbol.alias = this.targetOf(destination);
    }
    if (compilerSymbol.flags & SymbolFlags.Module) this.addNamespace(symbol, compilerSymbol, declarations);
    else if (symbol.parts.length === 0 && !isAlias(compilerSymbol)) {
      throw errorAt(first, "syntax", "This is not valid in a declaration file. Declare it with a name and a type.");
    }
    if (first.kind !== SyntaxKind.SourceFile) symbol.parent = this.parentOf(first, compilerSymbol);
  }

  addPart(symbol: ApiSymbol, declaration: ast.Node): DeclarationPart | undefined {
    const { api, checker } = this.compilerSymbols.loaded;
    const read = readPart(
      declaration,
      this.fileNameOf(declaration.getSourceFile()),
      (members) => batch(api, members, (member) => checker.getConstantValue.gen(member)),
      this.docReader,
    );
    if (read === undefined) return undefined;
    read.part.addedBy = this.augmentationAround(declaration);
    symbol.parts.push(read.part);
    this.parts.push(read.part);
    this.unresolved.push(read);
    if (read.reading.deferredPrivateMembers) this.deferredPrivateMembers.set(symbol, read);
    for (const access of read.reading.accesses.splice(0)) this.accesses.push({ owner: symbol, ...access });
    return read.part;
  }

  private readonly fileNameOf = memoize((file: ast.SourceFile): string => file.fileName);

  private augmentationAround(declaration: ast.Node): AmbientBlock | undefined {
    if (this.augmentations.size === 0) return undefined;
    let container = containerOf(declaration);
    while (container.kind !== SyntaxKind.SourceFile && !isQuotedModule(container)) container = containerOf(container);
    return this.augmentations.get(container);
  }

  private parentOf(declaration: ast.Node, compilerSymbol: CompilerSymbol): ApiSymbol | undefined {
    const container = containerOf(declaration);
    if (container.kind === SyntaxKind.SourceFile || isGlobalBlock(container)) return undefined;
    const namespace = this.foreign.scopeOf(container) ? undefined : this.compilerSymbols.compilerSymbolOf(container);
    if (namespace === undefined || this.resolver.isModule(namespace)) return undefined;
    const member = this.compilerSymbols.exportsOf(namespace).get(compilerSymbol.name);
    return member && this.compilerSymbols.declarationsOf(member).includes(declaration)
      ? this.symbolFor(namespace)
      : undefined;
  }

  private addNamespace(symbol: ApiSymbol, compilerSymbol: CompilerSymbol, declarations: ast.Node[]): void {
    const { names, stars } = this.resolver.exportTable(compilerSymbol);
    const members = new Map<string, ExportBinding>();
    // The compiler makes the types beside `export = N` members of `N` too. They are recorded only there.
    const assigned = names.get(EXPORT_EQUALS)?.compilerSymbol;
    const promoted =
      assigned && assigned.flags & SymbolFlags.Module ? this.compilerSymbols.exportsOf(assigned) : undefined;
    for (const [name, exported] of names) {
      if (promoted?.get(name) === exported.compilerSymbol || this.foreign.addedTo(exported.compilerSymbol)) continue;
      const binding = this.bindingFor(exported.compilerSymbol, exported.isTypeOnly);
      if (binding) members.set(name, binding);
    }
    const blocks = declarations.filter((node) => node.kind === SyntaxKind.ModuleDeclaration && !isQuotedModule(node));
    const origin = originOf(blocks[0] ?? declarations[0]!);
    // `export *` cannot be told to use `require`, so the names are listed.
    for (const { module, isTypeOnly, required } of stars) {
      for (const { name } of required ? this.compilerSymbols.loaded.checker.getExportsOfModule(required) : []) {
        const target: Target = { kind: "external", module, path: [name], isRequired: true };
        if (name !== "default" && !members.has(name)) members.set(name, { target, isTypeOnly, tags: [], origin });
      }
    }
    symbol.namespace = {
      members,
      stars: stars
        .filter(({ required }) => !required)
        .map((star) => ({ ...star, members: this.starMembers(star.module, star.isTypeOnly, origin) })),
      onlyThroughTaggedStars: (tags) => onlyThroughTaggedStars(this.compilerSymbols, compilerSymbol, tags),
      isValue: (compilerSymbol.flags & SymbolFlags.ValueModule) !== 0,
      tags: blocks.flatMap(tagsOf),
      blockDocs: this.docReader?.ofBlocks(blocks),
      origin,
    };
  }

  private starMembers(
    module: ExternalModule,
    isTypeOnly: boolean,
    origin: Origin,
  ): () => Map<string, ExportBinding> | undefined {
    let members: Map<string, ExportBinding> | undefined;
    return () => {
      const names = this.resolver.externalExports(module)?.keys();
      if (members || names === undefined) return members;
      members = new Map();
      for (const name of names) {
        const target: Target = { kind: "external", module, path: [name], isRequired: false };
        if (name === "default") continue;
        const binding = { target, isTypeOnly: this.typeOnly(target, isTypeOnly), tags: [], origin };
        members.set(name, this.foreignTargets.ofBinding(binding));
      }
      return members;
    };
  }

  /** Returns undefined for a member that another package merges in. */
  bindingFor(compilerSymbol: CompilerSymbol, isTypeOnly: boolean): ExportBinding | undefined {
    const [declaration] = this.compilerSymbols.declarationsOf(compilerSymbol);
    if (declaration === undefined) return undefined;
    const isForeignAlias = isAlias(compilerSymbol) && this.foreign.scopeOf(containerOf(declaration));
    const start: AliasChain = {
      destination: { kind: "compiler-symbol", compilerSymbol, path: [] },
      isTypeOnly,
      tags: [],
    };
    if (isForeignAlias) start.destination = this.resolver.throughAlias(compilerSymbol, [], start);
    const chain = this.resolver.follow(start.destination, Meaning.All);
    const origin = originOf(declaration, this.fileNameOf(declaration.getSourceFile()));
    let target = this.exportedTarget(compilerSymbol, declaration, chain, origin);
    if (target.kind === "external" && target.isRequired && target.path[0] === "default")
      target = this.requiredDefault(target, compilerSymbol, declaration, origin);
    // Only a type-only export can state its resolution mode, and the value must not be lost.
    if (target.kind === "external" && target.module.resolutionMode && !(start.isTypeOnly || chain.isTypeOnly))
      target = { ...target, module: this.resolver.moduleNamed(target.module.specifier) };
    const tags = start.tags.length > 0 ? [...start.tags, ...chain.tags] : chain.tags;
    const doc = this.docReader && aliasStepOf(declaration) && this.docReader.ofAlias(declaration);
    const binding = {
      target,
      isTypeOnly: this.typeOnly(target, start.isTypeOnly || chain.isTypeOnly),
      tags,
      doc,
      origin,
    };
    return this.foreignTargets.ofBinding(binding);
  }

  /**
   * Whether an export counts as type-only. `export type` changes nothing for a plain type, so both spellings must give
   * the same answer.
   */
  private typeOnly(target: Target, isWritten: boolean): boolean {
    if (target.kind === "symbol") {
      return isWritten && ((target.symbol.meanings & Meaning.Value) !== 0 || target.symbol.alias !== undefined);
    }
    if (isWritten || target.kind !== "external" || target.isRequired || target.path.length !== 1) return isWritten;
    const compilerSymbol = this.resolver.externalMember(target.module, target.path[0]!);
    if (compilerSymbol === undefined) return false;
    const flags = isAlias(compilerSymbol)
      ? this.compilerSymbols.loaded.checker.getSymbolFlags(compilerSymbol)
      : compilerSymbol.flags;
    return !(flags & SymbolFlags.Value);
  }

  private exportedTarget(alias: CompilerSymbol, declaration: ast.Node, chain: AliasChain, origin: Origin): Target {
    const { destination } = chain;
    const { path } = destination;
    if (destination.kind !== "compiler-symbol") {
      const isProperty =
        chain.isExpression &&
        path.length > 1 &&
        !(this.compilerSymbols.flagsBehind(alias) & (SymbolFlags.ModuleMember | SymbolFlags.EnumMember));
      return isProperty ? this.projection(this.targetOf(destination), origin) : this.targetOf(destination);
    }
    const target = this.targetOf(destination);
    if (target.path.length === 0 || destination.compilerSymbol.flags & SymbolFlags.Enum) return target;
    const isMissing = isSuppressed(declaration) && this.compilerSymbols.flagsBehind(alias) === 0;
    return isMissing ? this.targetOf({ kind: "missing", path }) : this.projection(target, origin);
  }

  /** A property of a value cannot be exported by name, so it becomes a constant of that type. */
  private projection(written: Target, origin: Origin): Target {
    const target = this.foreignTargets.ofReference(written, Meaning.Value);
    const root = "symbol" in target ? target.symbol : "module" in target ? target.module : undefined;
    const projections = getOrCreate(this.projections, root, () => new Map<string, ApiSymbol>());
    const symbol = getOrCreate(projections, target.path.join("."), () => {
      const reference: Reference = { target, meaning: Meaning.Value, locals: undefined, enclosingName: "" };
      const constant = createSymbol(target.path.at(-1)!, Meaning.Value);
      constant.parts.push(constantPart({ kind: "query", reference, typeArguments: [] }, [reference], origin));
      return constant;
    });
    return { kind: "symbol", symbol, path: [] };
  }

  /** `import a = b.default` is no valid syntax, so such an export becomes a constant, a type alias, or both. */
  private requiredDefault(target: ExternalTarget, alias: CompilerSymbol, node: ast.Node, origin: Origin): Target {
    const { flags, declarations } = this.compilerSymbols.loaded.checker.getAliasedSymbol(alias);
    const meanings = meaningsOfFlags(flags);
    const hasTypeParameters = declarations.some((one) => (one.resolve() as ast.ClassDeclaration).typeParameters);
    if (meanings === 0 || meanings & Meaning.Namespace || (meanings & Meaning.Type && hasTypeParameters)) {
      if (!this.docReader) return { ...target, isRequired: false };
      const message = `An ES module cannot re-export this default export of ${quote(target.module.specifier)} as CommonJS sees it. Re-export it from an ES module, or declare a constant and a type for it.`;
      throw errorAt(node, "syntax", message);
    }
    const projections = getOrCreate(this.projections, target.module, () => new Map<string, ApiSymbol>());
    const symbol = getOrCreate(projections, `require ${target.path.join(".")}`, () => {
      const created = createSymbol(nameOf(node) || "_default", meanings);
      for (const meaning of [Meaning.Value, Meaning.Type].filter((one) => one & meanings)) {
        const reference: Reference = { target, meaning, locals: undefined, enclosingName: "" };
        const isValue = meaning === Meaning.Value;
        const type: TypeNode = { kind: isValue ? "query" : "reference", reference, typeArguments: [] };
        const part = constantPart(type, [reference], origin);
        created.parts.push(isValue ? part : { ...part, declaration: { kind: "type", typeParameters: [], type } });
      }
      return created;
    });
    return { kind: "symbol", symbol, path: [] };
  }

  private targetOf(destination: Destination): Target {
    if (destination.kind === "missing")
      return { kind: "external", module: this.resolver.missing, path: destination.path, isRequired: false };
    if (destination.kind !== "compiler-symbol") return destination;
    const { compilerSymbol, path } = destination;
    const member = path.length > 0 ? this.jsonMember(compilerSymbol, path[0]!) : undefined;
    return { kind: "symbol", symbol: member ?? this.symbolFor(compilerSymbol), path: member ? path.slice(1) : path };
  }

  /** Naming `version` in package.json does not make the rest of that file a part of the API. */
  private jsonMember(compilerSymbol: CompilerSymbol, name: string): ApiSymbol | undefined {
    const [file] = this.compilerSymbols.declarationsOf(compilerSymbol);
    if (file === undefined || !isJson(compilerSymbol, file)) return undefined;
    const { checker } = this.compilerSymbols.loaded;
    const property = checker.getPropertyOfType(checker.getTypeOfSymbol(compilerSymbol), name);
    const [declaration] = property ? this.compilerSymbols.declarationsOf(property) : [];
    if (!property || !declaration) return undefined;
    return getOrCreate(this.byDeclaration, declaration, () => {
      const symbol = createSymbol(name, Meaning.Value);
      this.addJsonPart(symbol, property, file);
      return symbol;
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
    const compilerSymbols = this.compilerSymbols.lookUp(lookups);
    named.forEach(({ head, path, reference }, index) => {
      const start = this.resolver.fromName(head, path, lookups[index]!.meaning, compilerSymbols[index]);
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
    const follow = (): Target =>
      this.foreignTargets.ofReference(this.targetOf(this.resolver.follow(start, meaning).destination), meaning);
    if (start.kind !== "compiler-symbol") return follow();
    const targets = getOrCreate(this.resolved, start.compilerSymbol, () => new Map<string, Target>());
    return getOrCreate(targets, `${meaning}${start.path.join(".")}`, follow);
  }

  private readAccessedPrivateMembers(): void {
    for (const { owner, object, name } of this.accesses.splice(0)) {
      for (const symbol of this.deferredPrivateMembers.size > 0 ? possibleOwnersOf(object, owner) : []) {
        const read = this.deferredPrivateMembers.get(symbol);
        const readMember = read?.reading.deferredPrivateMembers?.get(name);
        if (!read || !readMember) continue;
        read.reading.deferredPrivateMembers?.delete(name);
        readMember();
        for (const access of read.reading.accesses.splice(0)) this.accesses.push({ owner: symbol, ...access });
        this.unresolved.push(read);
      }
    }
  }

  private addJsonPart(symbol: ApiSymbol, compilerSymbol: CompilerSymbol, file: ast.Node): void {
    const { checker } = this.compilerSymbols.loaded;
    const flags = NodeBuilderFlags.NoTruncation;
    const syntax = checker.typeToTypeNode(checker.getTypeOfSymbol(compilerSymbol), undefined, flags);
    const origin = { file: file.getSourceFile().fileName, position: 0 };
    symbol.parts.push(constantPart(readType(syntax, createContext(origin.file)), [], origin));
  }
}

function isJson(compilerSymbol: CompilerSymbol, declaration: ast.Node): boolean {
  return declaration.kind === SyntaxKind.SourceFile && !(compilerSymbol.flags & SymbolFlags.Module);
}

function constantPart(type: TypeNode, references: Reference[], origin: Origin): DeclarationPart {
  const declaration = { kind: "variable", keyword: "const", type, isInitializer: false } as const;
  return { declaration, references, origin, tags: [], block: origin, addedBy: undefined, hasAny: false };
}
