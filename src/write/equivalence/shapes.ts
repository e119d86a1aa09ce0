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
  ofKind,
  symbolOf,
  type Target,
  withAmbientBodies,
} from "../../model/api.js";
import type { Member, TypeNode } from "../../model/nodes.js";
import { append, compareText, getOrCreate, unique } from "../../util/collections.js";
import type { Budget } from "./budget.js";
import { WriteOut } from "./write-out.js";

/** Equal shapes are one object, in both versions. */
export interface Shape {
  label: string;
  children: Shape[];
  /** The order of the children means nothing. */
  isSet: boolean;
  /** Set for a reference to a declaration. */
  symbol: ApiSymbol | undefined;
  id: number;
}

/** These say where a node was read, and not what it means. */
const NOT_COMPARED = new Set(["origin", "locals", "enclosingName"]);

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
  /** The declarations that the entries reach, apart from those that were written out. */
  readonly declarations: Map<ApiSymbol, Shape> = new Map();
  private readonly publicNames: Map<ApiSymbol, string[]>;
  private readonly writeOut: WriteOut;
  private readonly loaders = new Map<AmbientBlock, string[]>();
  private readonly reached = new Set<ApiSymbol>();
  /** What is written out in several places is one node. */
  private readonly known = new WeakMap<object, Shape>();

  constructor(
    entries: readonly Entry[],
    private readonly table: ShapeTable,
    private readonly budget: Budget,
  ) {
    this.publicNames = publicNamesOf(entries);
    this.writeOut = new WriteOut((symbol) => this.publicNames.has(symbol), budget);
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
    // The blocks keep their order, since a call tries the overloads of a later block first.
    return this.table.of(`${isScript} ${umdName}`, [this.reference(symbol), this.set("", loads), ...blocks]);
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
      // An enum is assignable to another of its name, such as one that consumers declare.
      enumName: ofKind(parts, "enum").length > 0 && symbol.name,
      parts: parts.map(({ declaration, tags, block, addedBy }) => ({
        declaration: this.writeOut.declaration(declaration),
        tags,
        block: blocks.indexOf(block),
        addedBy: addedBy && this.loaders.get(addedBy)?.toSorted(),
      })),
      namespace: namespace && [namespace.tags, namespace.isValue, this.set("", members), this.set("", stars)],
      alias,
    });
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
    return getOrCreate(this.known, value, () => this.budget.step(() => this.object(value)));
  }

  private object(value: object): Shape {
    if (Array.isArray(value))
      return this.table.of(
        "[]",
        value.map((item) => this.value(item)),
      );
    const node = value as TypeNode | Target;
    if (node.kind === "symbol") return this.table.of(`.${JSON.stringify(node.path)}`, [this.reference(node.symbol)]);
    if (node.kind !== "union") return this.fields(value);
    return this.set(
      node.kind,
      node.types.map((arm) => this.value(arm)),
    );
  }
}
