/** Which new declaration is which old one: exports by their names, and the others by where they are reached. */
import { targetsOf } from "../../model/reach.js";
import { type ApiSymbol, symbolOf, Meaning } from "../../model/api.js";
import { firstMeetings, getOrCreate, groupBy, unique } from "../../util/collections.js";
import type { DeclarationIndex } from "./declaration-index.js";
import type { ExportPair } from "./exports.js";
import { declaredName, partnersOf, stemsOf } from "./same-named.js";

export type SymbolPair = readonly [old: ApiSymbol, now: ApiSymbol];

/** The declarations that are one and the same across the versions. Builds for other conditions add more copies. */
interface Group {
  id: number;
  members: ApiSymbol[];
  /** A member from the new version, if there is one. */
  current: ApiSymbol;
  /** Both versions export it, so it is judged once, at its declaration. */
  isExported: boolean;
  label: string | undefined;
}

interface NonExportedUse {
  enclosingName: string;
  symbol: ApiSymbol;
}

/** One try at pairing the uses in two declarations. */
interface Round {
  keyOf: (use: NonExportedUse) => string;
  by: "name" | "stem" | "place";
}

export class Match {
  private readonly groups = new Map<ApiSymbol, Group>();
  private readonly stemOf: (symbol: ApiSymbol) => string;
  readonly pairs: SymbolPair[] = [];

  constructor(
    private readonly declarations: DeclarationIndex,
    exports: readonly ExportPair[],
  ) {
    this.stemOf = stemsOf(declarations);
    const isFirst = firstMeetings<ApiSymbol, ApiSymbol>();
    for (const { path, old: oldBinding, new: newBinding } of exports) {
      const [oldSymbol, newSymbol] = [
        oldBinding && symbolOf(oldBinding.target),
        newBinding && symbolOf(newBinding.target),
      ];
      for (const symbol of [oldSymbol, newSymbol]) if (symbol) this.groupOf(symbol).label ??= path;
      if (oldSymbol && newSymbol && isFirst(oldSymbol, newSymbol)) this.join(oldSymbol, newSymbol).isExported = true;
    }
    this.matchNonExported();
  }

  private groupOf(symbol: ApiSymbol): Group {
    const id = this.groups.size;
    return getOrCreate(this.groups, symbol, () => ({
      id,
      members: [symbol],
      current: symbol,
      isExported: false,
      label: undefined,
    }));
  }

  private join(oldSymbol: ApiSymbol, newSymbol: ApiSymbol): Group {
    const [group, other] = [this.groupOf(oldSymbol), this.groupOf(newSymbol)];
    this.pairs.push([oldSymbol, newSymbol]);
    if (group === other) return group;
    if (group.members.length === 1) group.current = other.current;
    group.label ??= other.label;
    for (const member of other.members) {
      group.members.push(member);
      this.groups.set(member, group);
    }
    return group;
  }

  idOf(symbol: ApiSymbol): number {
    return this.groupOf(symbol).id;
  }

  areSame(a: ApiSymbol, b: ApiSymbol): boolean {
    return this.groupOf(a) === this.groupOf(b);
  }

  isPaired(symbol: ApiSymbol): boolean {
    return this.groupOf(symbol).members.length > 1;
  }

  isExported(symbol: ApiSymbol): boolean {
    return this.groupOf(symbol).isExported;
  }

  /** The declaration as the new version has it, or itself when it has no partner. */
  current(symbol: ApiSymbol): ApiSymbol {
    return this.declarations.newSymbols.has(symbol) ? symbol : this.groupOf(symbol).current;
  }

  /** The declaration as the old version has it, if it does. */
  former(symbol: ApiSymbol): ApiSymbol | undefined {
    return this.groupOf(symbol).members.find((member) => this.declarations.oldSymbols.has(member));
  }

  /** Its shortest public name, or else the name under which it is declared. */
  labelOf(symbol: ApiSymbol): string {
    const { label } = this.groupOf(symbol);
    return label ?? (symbol.parent?.name ? `${this.labelOf(symbol.parent)}.${symbol.name}` : symbol.name || "default");
  }

  private matchNonExported(): void {
    const { stemOf } = this;
    const { oldSymbols, newSymbols } = this.declarations;
    const [olds, news] = [groupBy(oldSymbols, stemOf), groupBy(newSymbols, stemOf)];
    const isRenamed = (oldSymbol: ApiSymbol, newSymbol: ApiSymbol): boolean =>
      !this.isPaired(oldSymbol) &&
      !this.isPaired(newSymbol) &&
      !news.has(stemOf(oldSymbol)) &&
      !olds.has(stemOf(newSymbol)) &&
      this.declarations.kindOf(oldSymbol, Meaning.All) === this.declarations.kindOf(newSymbol, Meaning.All);
    let done = 0;
    const follow = (): void => {
      for (; done < this.pairs.length; done++) this.matchUses(this.pairs[done]!, isRenamed);
    };
    follow();
    // What moved to another user is still known by a name that nothing else has.
    for (const [stem, group] of olds) {
      const [oldSymbols, newSymbols] = [group, news.get(stem) ?? []].map((list) =>
        list.filter((one) => !this.isPaired(one)),
      );
      if (stem !== "" && oldSymbols!.length === 1 && newSymbols!.length === 1)
        this.tryJoin(oldSymbols![0]!, newSymbols![0]!);
    }
    follow();
  }

  private matchUses(
    [oldSymbol, newSymbol]: SymbolPair,
    isRenamed: (oldSymbol: ApiSymbol, newSymbol: ApiSymbol) => boolean,
  ): void {
    const [before, after] = [this.nonExportedUses(oldSymbol), this.nonExportedUses(newSymbol)];
    if (before.length === 0 || after.length === 0) return;
    const nameOf = ({ symbol }: NonExportedUse): string => declaredName(symbol, this.stemOf(symbol));
    const rounds: Round[] = [
      { keyOf: (use) => `${use.enclosingName} ${nameOf(use)}`, by: "name" },
      { keyOf: ({ enclosingName, symbol }) => `${enclosingName} ${this.stemOf(symbol)}`, by: "stem" },
      { keyOf: nameOf, by: "name" },
      { keyOf: ({ symbol }) => this.stemOf(symbol), by: "stem" },
      { keyOf: ({ enclosingName }) => enclosingName, by: "place" },
    ];
    for (const { keyOf, by } of rounds) {
      // Only under its own name can a declaration have a second partner, which is its copy in another build.
      const isOpen = ({ symbol }: NonExportedUse): boolean => by === "name" || !this.isPaired(symbol);
      const candidates = groupBy(after.filter(isOpen), keyOf);
      for (const [key, uses] of groupBy(before.filter(isOpen), keyOf)) {
        const [oldSymbols, newSymbols] = [uses, candidates.get(key) ?? []].map((list) =>
          unique(list.map((use) => use.symbol)),
        );
        if (oldSymbols!.length !== newSymbols!.length) continue;
        const isByName = by !== "place";
        const partners = isByName ? partnersOf(oldSymbols!, newSymbols!, this.declarations, this.stemOf) : newSymbols!;
        oldSymbols!.forEach((symbol, index) => {
          if (isByName || isRenamed(symbol, partners[index]!)) this.tryJoin(symbol, partners[index]!);
        });
      }
    }
  }

  private tryJoin(oldSymbol: ApiSymbol, newSymbol: ApiSymbol): void {
    if (this.isPaired(oldSymbol) && this.isPaired(newSymbol)) return;
    // Other type parameters make it another type, which is compared where it is used.
    const [oldTypeParameters, newTypeParameters] = [
      this.declarations.typeParametersOf(oldSymbol),
      this.declarations.typeParametersOf(newSymbol),
    ];
    const isNominal = this.declarations.kindOf(oldSymbol, Meaning.Type) === "class";
    if (oldSymbol.meanings & newSymbol.meanings && (isNominal || oldTypeParameters.length === newTypeParameters.length))
      this.join(oldSymbol, newSymbol);
  }

  private nonExportedUses(symbol: ApiSymbol): NonExportedUse[] {
    const references = this.declarations.partsOf(symbol).flatMap((part) => part.references);
    const members = Array.from(this.declarations.membersOf(symbol), ([enclosingName, { target }]) => ({
      enclosingName,
      target,
    }));
    return [...references, ...members].flatMap(({ enclosingName, target }) =>
      target.kind === "symbol" && !this.isExported(target.symbol) ? { enclosingName, symbol: target.symbol } : [],
    );
  }

  /** The declarations that one names. */
  namedBy(symbol: ApiSymbol): ApiSymbol[] {
    const reached = {
      meanings: symbol.meanings,
      parts: this.declarations.partsOf(symbol),
      members: new Map(this.declarations.membersOf(symbol)),
    };
    return targetsOf(symbol, reached).flatMap((target) => (target.kind === "symbol" ? target.symbol : []));
  }
}
