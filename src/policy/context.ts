/** What the tag rules and the checks need to know about an API. */
import {
  type ApiSymbol,
  type Meanings,
  meaningsOfDeclaration,
  type Module,
  type DeclarationPart,
} from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import { reach } from "../model/reach.js";
import { memoize, unique } from "../util/collections.js";
import { type Export, exportsOf } from "./exports.js";
import type { ViolationRule } from "./schema.js";
import { type TaggableNode, taggableNodeOf } from "./taggable-nodes.js";

export interface RawViolation {
  rule: ViolationRule;
  path: string;
  message: string;
  origin: Origin;
}

export class PolicyContext {
  /** The modules, whose members are the exports. */
  readonly roots: ApiSymbol[];
  /** The blocks that declare globals, or add to another package. */
  readonly scopes: ApiSymbol[];
  /** Everything that the goldens hold. */
  readonly reached: ReadonlyMap<ApiSymbol, { parts: DeclarationPart[] }>;
  /** Also those that are left out of the goldens, since consumers can still import them. */
  readonly allExports: Export[];
  private readonly paths = new Map<ApiSymbol, string>();

  constructor(modules: Module[], beforeIgnoring: Export[] = []) {
    const { symbols, ambientBlocks } = reach(modules);
    this.roots = unique(modules.map(({ symbol }) => symbol));
    this.scopes = ambientBlocks.flatMap((ambientBlock) => ("scope" in ambientBlock ? ambientBlock.scope : []));
    this.reached = symbols;
    this.allExports = [...exportsOf([...this.roots, ...this.scopes]), ...beforeIgnoring];
    for (const { symbol, path } of this.allExports) if (symbol && !this.paths.has(symbol)) this.paths.set(symbol, path);
  }

  /** Whether consumers can name it. */
  isExported(symbol: ApiSymbol): boolean {
    return this.paths.has(symbol) || this.roots.includes(symbol);
  }

  pathOf(symbol: ApiSymbol): string {
    const outer = symbol.parent?.name ? `${this.pathOf(symbol.parent)}.` : "";
    return this.paths.get(symbol) ?? outer + (symbol.name || "default");
  }

  partsOf(symbol: ApiSymbol, meaning: Meanings): DeclarationPart[] {
    const parts = this.reached.get(symbol)?.parts ?? [];
    // A class is both a type and a value, and each of the two leads to the other.
    if (parts.some(({ declaration }) => declaration.kind === "class")) return parts;
    return parts.filter(({ declaration }) => meaningsOfDeclaration(declaration) & meaning);
  }

  taggableNodesOf(symbol: ApiSymbol, meaning: Meanings): TaggableNode[] {
    return this.partsOf(symbol, meaning).map((part) => this.taggableNodesByPart(symbol).get(part)!);
  }

  private readonly taggableNodesByPart = memoize(
    (symbol: ApiSymbol) => new Map(symbol.parts.map((part) => [part, taggableNodeOf(part, this.pathOf(symbol))])),
  );
}
