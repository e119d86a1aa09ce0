/**
 * Describes entries and declarations without the names that consumers cannot import.
 *
 * Nodes are described field by field, so a field that the model gains is compared without a change here.
 */
import {
  type AmbientBlock,
  type ApiSymbol,
  type Entry,
  entryKey,
  type ExportBinding,
  membersOf,
  type Module,
  symbolOf,
  type Target,
  withAmbientBodies,
} from "../model/api.js";
import { childrenOf, type Member, type TypeNode } from "../model/nodes.js";
import { isReference } from "../model/type-queries.js";
import { append, compareText, getOrCreate, unique } from "../util/collections.js";
import { type Expand, expander } from "./expand.js";

/** Equal shapes are one object, in both versions. */
export interface Shape {
  label: string;
  children: Shape[];
  /** The order of the children means nothing, and neither does a repeat. */
  isSet: boolean;
  /** Set for a reference to a declaration. */
  symbol: ApiSymbol | undefined;
  id: number;
}

/** These say where a node was read, and not what it means. */
const NOT_COMPARED = new Set(["origin", "locals", "enclosingName"]);
const MAX_DEPTH = 400;
const MAX_NODES = 4_000_000;

export class TooLarge extends Error {}

/** Gives each shape once. */
export class ShapeTable {
  /** Children come before their parents. */
  readonly all: Shape[] = [];
  private readonly byKey = new Map<unknown, Shape>();

  of(label: string, children: Shape[] = [], isSet: boolean = false): Shape {
    const key = `${isSet}${children.map(({ id }) => id).join()} ${label}`;
    return getOrCreate(this.byKey, key, () => this.added({ label, children, isSet, symbol: undefined }));
  }

  referenceTo(symbol: ApiSymbol): Shape {
    return getOrCreate(this.byKey, symbol, () => this.added({ label: "", children: [], isSet: false, symbol }));
  }

  private added(fields: Omit<Shape, "id">): Shape {
    const shape = { ...fields, id: this.all.length };
    this.all.push(shape);
    return shape;
  }
}

/** Every name by which consumers reach each declaration. */
function publicNamesOf(entries: readonly Entry[]): Map<ApiSymbol, string[]> {
  const keys = new Map(entries.map((entry) => [entry.symbol, entryKey(entry)]));
  const names = new Map<ApiSymbol, string[]>();
  for (const { symbol, ambientBlocks } of withAmbientBodies(entries)) {
    getOrCreate(names, symbol, () => ["module"]);
    for (const block of ambientBlocks) if ("scope" in block) getOrCreate(names, block.scope, () => [block.kind]);
  }
  for (const [outer] of names)
    for (const [name, { target }] of membersOf(outer)) {
      const symbol = symbolOf(target);
      if (symbol) append(names, symbol, `${keys.get(outer)} ${name}`);
    }
  return names;
}

/** The shapes of one version. */
export class Shapes {
  readonly root: Shape;
  /** The declarations that the entries reach, apart from those that were expanded. */
  readonly declarations: Map<ApiSymbol, Shape> = new Map();
  private readonly publicNames: Map<ApiSymbol, string[]>;
  private readonly expand: Expand;
  private readonly loaders = new Map<AmbientBlock, string[]>();
  private readonly reached = new Set<ApiSymbol>();
  private readonly types = new WeakMap<TypeNode, Shape>();
  private depth = 0;
  private nodes = 0;

  constructor(
    entries: readonly Entry[],
    private readonly table: ShapeTable,
  ) {
    this.publicNames = publicNamesOf(entries);
    this.expand = expander((symbol) => this.publicNames.has(symbol));
    for (const entry of entries) for (const block of entry.ambientBlocks) append(this.loaders, block, entryKey(entry));
    const shapes = entries.map((entry) => table.of(entryKey(entry) + entry.only, [this.module(entry)]));
    this.root = table.of("entries", shapes, true);
    for (const symbol of this.reached) this.declarations.set(symbol, this.declaration(symbol));
  }

  private set(label: string, children: Shape[]): Shape {
    return this.table.of(label, children, true);
  }

  private module({ symbol, isScript, umdName, ambientBlocks, directives, globalSources = [] }: Module): Shape {
    const blocks = ambientBlocks.map((block) =>
      this.value({
        ...block,
        scope: "scope" in block ? this.reference(block.scope) : undefined,
        body: "body" in block && block.body ? this.module(block.body) : undefined,
      }),
    );
    const loads = [...directives, ...globalSources].map((one) => this.value(one));
    return this.table.of(`${isScript} ${umdName}`, [this.reference(symbol), this.set("", [...blocks, ...loads])]);
  }

  private reference(symbol: ApiSymbol): Shape {
    this.reached.add(symbol);
    return this.table.referenceTo(symbol);
  }

  private declaration(symbol: ApiSymbol): Shape {
    const { parts, namespace, alias } = symbol;
    const blocks = unique(parts.map(({ block }) => block));
    const members = Array.from(membersOf(symbol), ([name, binding]: [string, ExportBinding]) =>
      this.table.of(name, [this.value(binding)]),
    );
    const stars = (namespace?.stars ?? []).map(({ module, isTypeOnly }) => this.value({ module, isTypeOnly }));
    return this.value({
      names: unique(this.publicNames.get(symbol) ?? []).sort(),
      parts: parts.map(({ declaration, tags, block, addedBy }) => ({
        declaration,
        tags,
        block: blocks.indexOf(block),
        addedBy: addedBy && this.loaders.get(addedBy)?.toSorted(),
      })),
      namespace: namespace && [namespace.tags, namespace.isValue, this.set("", members), this.set("", stars)],
      alias,
    });
  }

  private expanded(type: TypeNode): TypeNode {
    let result = type;
    for (let next; isReference(result) && (next = this.expand(result));) result = next;
    return result;
  }

  /** The arms or parts, with those of an expanded union or intersection among them. */
  private operands(type: TypeNode): Shape[] {
    return childrenOf(type).flatMap((operand) => {
      const shape = this.value(operand);
      return shape.label === type.kind ? shape.children : shape;
    });
  }

  private type(written: TypeNode): Shape {
    const type = this.expanded(written);
    if (type !== written) return this.value(type);
    if (type.kind === "intersection") return this.table.of(type.kind, this.operands(type));
    if (type.kind === "union") {
      const arms = unique(this.operands(type));
      return arms.length === 1 ? arms[0]! : this.set(type.kind, arms);
    }
    // Only a `keyof` that is written in place makes a mapped type copy modifiers.
    return this.fields(type.kind === "mapped" ? { ...type, isKeyof: type.constraint.kind === "keyof" } : type);
  }

  /** Overloads keep their order, and other members have none. */
  private members(members: readonly Member[]): Shape {
    const overloads = new Map<Shape, Shape[]>();
    for (const member of members) {
      const { kind, key, modifiers } = member;
      append(overloads, this.value([kind, key, modifiers.includes("static")]), this.fields(member));
    }
    return this.set(
      "members",
      Array.from(overloads.values(), (shapes) => this.table.of("", shapes)),
    );
  }

  private fields(node: object): Shape {
    const entries = Object.entries(node)
      .filter(([key, value]) => value !== undefined && !NOT_COMPARED.has(key))
      .sort(([a], [b]) => compareText(a, b));
    const hasMembers = "kind" in node && ["object", "class", "interface"].includes(node.kind as string);
    const children = entries.map(([key, value]) => {
      if (key === "members" && hasMembers) return this.members(value);
      return this.value(key === "tags" ? (value as string[]).toSorted() : value);
    });
    return this.table.of(`{${entries.map(([key]) => key).join()}}`, children);
  }

  private value(value: unknown): Shape {
    if (typeof value !== "object" || value === null) return this.table.of(`${typeof value}:${String(value)}`);
    if (this.table.all[(value as Shape).id] === value) return value as Shape;
    if (++this.nodes > MAX_NODES || ++this.depth > MAX_DEPTH) throw new TooLarge();
    const shape = this.object(value);
    this.depth--;
    return shape;
  }

  private object(value: object): Shape {
    if (Array.isArray(value))
      return this.table.of(
        "[]",
        value.map((item) => this.value(item)),
      );
    const node = value as TypeNode | Target;
    if (node.kind === "symbol") return this.table.of(`.${JSON.stringify(node.path)}`, [this.reference(node.symbol)]);
    const isExpandable = ["reference", "query", "union", "intersection", "mapped"].includes(node.kind);
    return isExpandable
      ? getOrCreate(this.types, node as TypeNode, () => this.type(node as TypeNode))
      : this.fields(value);
  }
}
