/**
 * Finds the types that are written the same in both versions, so that comparing them can be skipped. The non-exported
 * declarations that a type reaches must be unchanged too. Exported ones need not be, as they are compared on their own.
 */
import type { ApiSymbol, Target } from "../../model/api.js";
import { KEPT_TAGS, type TypeNode } from "../../model/nodes.js";
import { append, closure, getOrCreate, unique } from "../../util/collections.js";
import { printParts } from "../../write/print/declaration-parts.js";
import { labelTarget } from "../../write/print/render.js";
import { printNode, type Style } from "../../write/print/types.js";
import type { DeclarationIndex } from "./declaration-index.js";
import type { Match, SymbolPair } from "./match.js";

interface Fingerprint {
  /** The type's text, with matched declarations under one name, and a number in place of each long text. */
  key: string;
  /** The matched, non-exported declarations in it that differ between the versions. */
  changed: ApiSymbol[];
}

/** A longer text is replaced by a number, or each level of a deep type would repeat the text of all levels below it. */
const MAX_KEY_LENGTH = 60;

export class Fingerprints {
  private readonly fingerprints = new WeakMap<TypeNode, Fingerprint>();
  private readonly shortKeys = new Map<string, string>();
  private readonly rewritten = new Set<number>();
  private readonly affected: Set<number>;
  private readonly style: Style = { nameOf: ({ target }) => this.keyOfTarget(target), tags: KEPT_TAGS };

  constructor(
    private readonly declarations: DeclarationIndex,
    private readonly match: Match,
  ) {
    const users = new Map<number, number[]>();
    for (const [oldSymbol, newSymbol] of match.pairs) {
      const id = match.idOf(oldSymbol);
      if (this.textOf(oldSymbol) !== this.textOf(newSymbol)) this.rewritten.add(id);
      for (const used of match.namedBy(oldSymbol)) if (!match.isExported(used)) append(users, match.idOf(used), id);
    }
    this.affected = closure(this.rewritten, (id) => users.get(id) ?? []);
  }

  private textOf(symbol: ApiSymbol): string {
    const parts = printParts(
      "_",
      this.declarations.partsOf(symbol),
      { isExported: false, needsDeclare: false },
      this.style,
    );
    // The members of an exported namespace are exports, and are matched as such.
    const members = this.match.isExported(symbol) ? [] : [...this.declarations.membersOf(symbol)];
    const names = members.map(([name, { target }]) => `${name}=${this.keyOfTarget(target)}`).sort();
    return [...parts, ...names, symbol.alias ? this.keyOfTarget(symbol.alias) : ""].join("\n");
  }

  keyOfTarget(target: Target): string {
    const label = labelTarget(target, (symbol) => `#${this.match.idOf(symbol)}`);
    return target.kind === "external" ? `@${label}` : label;
  }

  /** Whether the declaration's own text differs. */
  isRewritten([oldSymbol]: SymbolPair): boolean {
    return this.rewritten.has(this.match.idOf(oldSymbol));
  }

  /** Whether its text differs, or that of a non-exported declaration that it reaches. */
  isAffected(symbol: ApiSymbol): boolean {
    return this.affected.has(this.match.idOf(symbol));
  }

  private fingerprintOf(type: TypeNode): Fingerprint {
    const known = this.fingerprints.get(type);
    if (known) return known;
    const changed: ApiSymbol[] = [];
    const text = printNode(type, {
      tags: KEPT_TAGS,
      nameOf: ({ target }) => {
        const symbol = target.kind === "symbol" ? target.symbol : undefined;
        if (symbol && !this.match.isExported(symbol) && this.isAffected(symbol)) changed.push(symbol);
        return this.keyOfTarget(target);
      },
      textOf: (part) => {
        if (part.kind === "keyword") return part.text;
        const fingerprint = this.fingerprintOf(part);
        for (const symbol of fingerprint.changed) changed.push(symbol);
        return fingerprint.key;
      },
    });
    const key =
      text.length > MAX_KEY_LENGTH ? getOrCreate(this.shortKeys, text, () => `%${this.shortKeys.size}`) : text;
    const fingerprint = { key, changed: unique(changed) };
    this.fingerprints.set(type, fingerprint);
    return fingerprint;
  }

  keyOf(type: TypeNode): string {
    return type.kind === "keyword" ? type.text : this.fingerprintOf(type).key;
  }

  changedIn(type: TypeNode): ApiSymbol[] {
    return this.fingerprintOf(type).changed;
  }

  isSame(oldType: TypeNode, newType: TypeNode): boolean {
    return oldType === newType || (this.keyOf(oldType) === this.keyOf(newType) && this.changedIn(oldType).length === 0);
  }
}
