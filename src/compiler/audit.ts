/** Refuses source whose API rests on something unresolved, and warns of the flaws that a package really ships. */
import { isBuiltin } from "node:module";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { ScriptTarget, SymbolFlags } from "typescript/sync";
import { ApiGuardError } from "../errors.js";
import type { Reach } from "../layout/reach.js";
import { unreadConditions } from "../package/boundary.js";
import { isOptionalDependency, type Package, packageNameOf } from "../package/manifest.js";
import type { Notice } from "../results.js";
import { MISSING_MODULE, type Target } from "../surface/model.js";
import type { Origin } from "../surface/nodes.js";
import { narrow, textOf } from "../surface/syntax.js";
import { append, getOrCreate, groupBy, memoize } from "../util/collections.js";
import { lineAt, quote } from "../util/text.js";
import { isUntypedByDesign, lacksImport } from "./absent-imports.js";
import { declarationOptions, type Declarations } from "./declarations.js";
import { batch, type Compiler, type Loaded, loadProgram } from "./session.js";
import { SourceMap } from "./source-map.js";
import { findUnresolved, type Search, unreadableComponent, unresolvedImport } from "./trace.js";

export interface Place {
  file: string;
  line: number;
}

interface Use {
  target: Target;
  origin: Origin;
}

function usesIn({ entities, exports }: Reach): Use[] {
  const uses: Use[] = [];
  for (const bindings of exports.values()) for (const binding of bindings.values()) uses.push(binding);
  for (const { parts, members } of entities.values()) {
    for (const binding of members.values()) uses.push(binding);
    for (const { references, origin } of parts) {
      for (const { target } of references) if (target.kind !== "entity") uses.push({ target, origin });
    }
  }
  return uses;
}

/** The compiler may write the name of an unresolved type into what it infers, and leave out its import. */
function isInferred(node: ast.Node): boolean {
  const { type, initializer, body } = node as { type?: ast.Node; initializer?: ast.Node; body?: ast.Node };
  const hasValue = node.kind === SyntaxKind.ExportAssignment || (initializer ?? body) !== undefined;
  return hasValue && type === undefined;
}

const ANY = new Set([SyntaxKind.AnyKeyword]);
/** What else inference makes of an import that is not there: `Box<unknown>`, the keys of `any`, a class without its base. */
const FALLBACKS = new Set([...ANY, SyntaxKind.UnknownKeyword, SyntaxKind.SymbolKeyword, SyntaxKind.ConstructSignature]);

/** An enum member that lost its value is as blank as an `any`. */
function blanksIn(node: ast.Node, kinds: Set<SyntaxKind>, found: ast.Node[] = []): ast.Node[] {
  const isBlankMember = node.kind === SyntaxKind.EnumMember && !(node as ast.EnumMember).initializer;
  if (kinds.has(node.kind) || isBlankMember) found.push(node);
  else node.forEachChild((child) => void blanksIn(child, kinds, found));
  return found;
}

/** Emit leaves out a member whose computed key does not resolve. */
function computedKeysIn(node: ast.Node, found: ast.Node[] = []): ast.Node[] {
  if (node.kind === SyntaxKind.ComputedPropertyName) found.push(node);
  else node.forEachChild((child) => void computedKeysIn(child, found));
  return found;
}

export class Audit {
  private readonly sourceMap = new SourceMap();
  /** The imports of JavaScript without types that the API rests on. */
  private readonly untyped = new Set<ast.Node>();

  constructor(
    private readonly compiler: Compiler,
    private readonly pkg: Package,
    private readonly declarations: Declarations,
  ) {}

  /** An optional package may be named, but nothing can be inferred from it. */
  private search(loaded: Loaded, isDeep: boolean): Search {
    const allows = (specifier: ast.Node): boolean => {
      if (isUntypedByDesign(loaded, this.pkg, specifier)) this.untyped.add(specifier);
      return this.untyped.has(specifier) || (!isDeep && this.isOptional(textOf(specifier)));
    };
    return { isDeep, allows };
  }

  private isOptional(specifier: string): boolean {
    return isOptionalDependency(this.pkg, packageNameOf(specifier));
  }

  /** The named declarations around a place, in the emitted file and in its source. */
  private trail({ file, position }: Origin): { emitted: ast.Node[]; source: ast.Node[]; root: ast.SourceFile } {
    const syntax = this.declarations.loaded.program.getSourceFile(file)!;
    const emitted = this.sourceMap.declarationsAt(syntax, position);
    const output = this.declarations.emitted.get(file);
    const root = output?.loaded.program.getSourceFile(output.source);
    return {
      emitted,
      source: root ? this.sourceMap.counterparts(emitted, syntax, root) : emitted,
      root: root ?? syntax,
    };
  }

  placeOf(origin: Origin): Place {
    const { source, root } = this.trail(origin);
    const node = source.at(-1);
    const start = node && ((node as { name?: ast.Node }).name ?? node).getStart();
    return { file: root.fileName, line: lineAt(root.text, start ?? 0) };
  }

  /** An error in emitted declarations, which exist only in memory, is shown at their source. */
  atSource(error: unknown): unknown {
    const output = error instanceof ApiGuardError && error.file && this.declarations.emitted.get(error.file);
    if (!output) return error;
    const position = output.text.split("\n", error.line).join("\n").length - 1;
    return new ApiGuardError(error.code, error.message, this.placeOf({ file: error.file, position }));
  }

  /** Throws if source feeds the API with something that does not resolve. */
  refuseUnresolved(reach: Reach): void {
    if (this.declarations.emitted.size === 0) return;
    this.refuseUnresolvedImports(reach);
    const unknown = new Map<Loaded, ast.Node[]>();
    const inferred = this.inferredBlanks(reach);
    for (const { origin } of this.undeclaredGlobals(
      usesIn(reach).filter(({ origin }) => this.declarations.emitted.has(origin.file)),
    )) {
      const node = this.trail(origin).source.at(-1);
      const { members = [] } = (node ?? {}) as { members?: Iterable<ast.Node> };
      for (const start of node ? [node, ...members] : [])
        append(isInferred(start) ? inferred : unknown, this.declarations.emitted.get(origin.file)!.loaded, start);
    }
    for (const starts of [unknown, inferred]) {
      for (const [loaded, nodes] of starts) {
        const error = findUnresolved(loaded, nodes, this.search(loaded, starts === inferred));
        if (error) throw error;
      }
    }
  }

  private refuseUnresolvedImports(reach: Reach): void {
    const { graph, emitted } = this.declarations;
    const used = new Set(
      usesIn(reach).flatMap(({ target }) => (target.kind === "external" ? [target.module.specifier] : [])),
    );
    for (const [node, resolution] of graph.specifiers) {
      const statement = narrow(node.parent);
      if (resolution.module || (statement.kind === SyntaxKind.ImportDeclaration && !statement.importClause)) continue;
      const output = emitted.get(node.getSourceFile().fileName);
      const isStar = statement.kind === SyntaxKind.ExportDeclaration && !statement.exportClause;
      const specifier = resolution.kind === "own" ? MISSING_MODULE : resolution.specifier;
      if (!output || !(isStar || used.has(specifier)) || this.isOptional(specifier)) continue;
      const written = output.loaded.program
        .getSourceFile(output.source)
        ?.imports.find((one) => textOf(one) === textOf(node));
      const component = written && resolution.kind === "own" && unreadableComponent(written);
      if (component) throw component;
      // The source's own program also sees ambient declarations, such as those for `node:fs` or `*.svg`.
      if (!written || output.loaded.checker.getSymbolAtLocation(written)) continue;
      if (!this.search(output.loaded, false).allows(written)) throw unresolvedImport(written);
    }
    for (const { target, origin } of usesIn(reach)) {
      const output =
        target.kind === "external" && target.module.specifier === MISSING_MODULE && emitted.get(origin.file);
      const node = output ? this.trail(origin).source.at(-1) : undefined;
      const isExport = node?.kind === SyntaxKind.ExportSpecifier;
      const error =
        output &&
        node &&
        findUnresolved(
          output.loaded,
          [isExport ? (node as ast.ExportSpecifier).name : node],
          this.search(output.loaded, false),
        );
      if (error instanceof ApiGuardError) throw error;
    }
  }

  private lacksImports(): boolean {
    return [...groupBy(this.declarations.emitted.values(), ({ loaded }) => loaded)].some(([loaded, outputs]) =>
      lacksImport(loaded, new Map(outputs.flatMap(({ source, imports }) => imports.map((one) => [one, source])))),
    );
  }

  /** The source declarations that have no annotation and were emitted with a blank. */
  private inferredBlanks(reach: Reach): Map<Loaded, ast.Node[]> {
    const suspects = new Map<Loaded, ast.Node[]>();
    // The wider search is slow, and finds nothing while every import resolves.
    const isWide = this.lacksImports();
    const kinds = isWide ? FALLBACKS : ANY;
    for (const {
      hasAny,
      origin,
      declaration: { kind },
    } of [...reach.entities.values()].flatMap(({ parts }) => parts)) {
      const output = isWide || hasAny || kind === "enum" ? this.declarations.emitted.get(origin.file) : undefined;
      if (output === undefined) continue;
      if (kind === "interface" || kind === "type") {
        const written = isWide ? this.trail(origin).source.at(-1) : undefined;
        for (const key of written ? computedKeysIn(written) : []) append(suspects, output.loaded, key);
        continue;
      }
      const syntax = this.declarations.loaded.program.getSourceFile(origin.file)!;
      const declaration = this.sourceMap.declarationsAt(syntax, origin.position).at(-1);
      for (const blank of declaration ? blanksIn(declaration, kinds) : []) {
        const { source, root } = this.trail({ file: origin.file, position: blank.end });
        const annotations = source.flatMap((node) => (node as { type?: ast.Node }).type ?? []);
        // What the source has no declaration for, such as a property assigned to a function, stands in a statement.
        const starts =
          source.length > 0
            ? [source.at(-1)!]
            : root.statements.filter(({ kind }) => kind === SyntaxKind.ExpressionStatement);
        const isSpelled =
          annotations.some((type) => blanksIn(type, kinds).length > 0) && (source.at(-1) as { type?: ast.Node }).type;
        if (!isSpelled) for (const start of starts) append(suspects, output.loaded, start);
      }
    }
    return suspects;
  }

  /** The uses of names that not even the default libs and the installed global types declare. */
  private undeclaredGlobals(uses: Use[]): Use[] {
    const byProgram = new Map<Loaded | undefined, Map<string, Use[]>>();
    for (const use of uses) {
      if (use.target.kind !== "global" || !use.target.isUndeclared) continue;
      const loaded = this.declarations.emitted.get(use.origin.file)?.loaded;
      append(
        getOrCreate(byProgram, loaded, () => new Map()),
        use.target.path[0]!,
        use,
      );
    }
    return [...byProgram].flatMap(([known, byName]) => {
      const names = this.compiler.libs.lacking([...byName.keys()], known);
      if (names.length === 0) return [];
      const probe = `${this.pkg.dir}/api-guard-probe.d.ts`;
      const options = declarationOptions(this.pkg.dir, { noLib: false, types: ["*"], target: ScriptTarget.ESNext });
      const loaded =
        known ?? loadProgram(this.compiler, [probe], options, { files: new Map([[probe, ""]]), hidden: [] });
      const meanings = SymbolFlags.Type | SymbolFlags.Value | SymbolFlags.Namespace | SymbolFlags.Alias;
      const symbols = batch(loaded.api, names, (name) => loaded.checker.resolveName.gen(name, meanings));
      // A declaration file of the package that no entry loads is not there for consumers.
      const isShipped = symbols.map((symbol) =>
        symbol?.declarations.some(({ path }) => path.includes("/node_modules/") || !path.includes(this.pkg.dir)),
      );
      if (!known) loaded.dispose();
      return names.flatMap((name, index) => (isShipped[index] ? [] : byName.get(name)!));
    });
  }

  /** What source that is emitted with `stripInternal` names, and the declarations then lack. */
  stripped(reach: Reach): Set<Target> {
    const strips = memoize((loaded: Loaded | undefined) => loaded?.program.getCompilerOptions().stripInternal);
    const uses = usesIn(reach).filter(({ origin }) => strips(this.declarations.emitted.get(origin.file)?.loaded));
    const imported = uses.filter(
      ({ target }) => target.kind === "external" && target.module.specifier === MISSING_MODULE,
    );
    return new Set([...imported, ...this.undeclaredGlobals(uses)].map(({ target }) => target));
  }

  warnings(reach: Reach): Notice[] {
    const uses = usesIn(reach);
    const messages = new Map<string, Origin>();
    const add = (message: string, origin: Origin): unknown => messages.has(message) || messages.set(message, origin);
    for (const { target, origin } of this.undeclaredGlobals(uses)) {
      add(`The API names ${quote(target.path[0]!)}, which the package does not ship. Consumers see it as any.`, origin);
    }
    for (const { target, origin } of uses) {
      if (target.kind !== "external" || target.module.isResolved || isBuiltin(target.module.specifier)) continue;
      const { specifier } = target.module;
      if (specifier === MISSING_MODULE)
        add(
          `The API imports ${quote(target.path[0]!)}, which the package does not ship. Consumers see it as any.`,
          origin,
        );
      else
        add(
          `The API imports from ${quote(specifier)}, which is not installed or has no types. It stays an import.`,
          origin,
        );
    }
    const notices: Notice[] = Array.from(messages, ([message, origin]) => ({
      package: this.pkg.name,
      message,
      ...this.placeOf(origin),
    }));
    const note = (message: string, node: ast.Node): void => {
      const { fileName: file, text } = node.getSourceFile();
      notices.push({ package: this.pkg.name, message, file, line: lineAt(text, node.end) });
    };
    for (const [node, { kind, module }] of this.declarations.graph.specifiers) {
      const statement = narrow(node.parent);
      if (kind !== "own" || module || statement.kind !== SyntaxKind.ExportDeclaration || statement.exportClause)
        continue;
      note(`The API re-exports ${quote(textOf(node))}, which the package does not ship.`, node);
    }
    for (const node of this.untyped) {
      note(`The API depends on ${quote(textOf(node))}, which has no types. Consumers see any there.`, node);
    }
    const aliases = [...this.declarations.graph.specifiers.keys()].map(textOf).filter((one) => one.startsWith("#"));
    for (const alias of new Set(aliases)) {
      const conditions = unreadConditions(this.pkg, alias).map(quote).join(", ");
      const message = `The API imports ${quote(alias)}, whose module for ${conditions} is not guarded. Add it to "entries" in api-guard.json.`;
      if (conditions !== "") notices.push({ package: this.pkg.name, message, file: this.pkg.file });
    }
    return notices;
  }
}
