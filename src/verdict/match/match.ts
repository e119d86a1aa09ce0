/**
 * Decides which new declaration corresponds to which old one.
 *
 * Exports are paired by their public names. The name of a non-exported declaration is no part of the API: it may
 * change, gain a suffix or occur twice. So those are paired by where they are used. For each pair found so far, the
 * non-exported declarations that its two sides name are paired in rounds, from the strongest evidence to the weakest:
 *
 * 1. The same name in the same member or parameter, and then the same baseName (the name without a suffix) there.
 * 2. The same name anywhere in the declaration, and then the same baseName.
 * 3. The same member or parameter alone. This is a rename, so neither baseName may occur in the other version.
 *
 * Each new pair is followed in turn. Last, two leftovers are paired if no other leftover has their baseName.
 *
 *     old: interface Opts { retry: Retry }      export declare function connect(options: Opts): void;
 *     new: interface Settings { retry: Retry }  export declare function connect(options: Settings): void;
 *
 * `connect` is paired as an export. Step 3 pairs `Opts` with `Settings`, as both stand in `options`. Following that
 * pair, step 1 pairs the two `Retry`. A declaration without a partner is compared by structure where it is used.
 */
import { type ApiSymbol, symbolOf, Meaning } from "../../model/api.js";
import { targetsOf } from "../../model/reach.js";
import { firstMeetings, getOrCreate, groupBy, memoize, unique } from "../../util/collections.js";
import type { DeclarationIndex } from "./declaration-index.js";
import { type ExportPair, matchModules } from "./exports.js";
import { declaredName, partnersOf, baseNamesOf } from "./same-named.js";

export type SymbolPair = readonly [oldSymbol: ApiSymbol, newSymbol: ApiSymbol];

/** The symbols that correspond to each other. There are more than two when builds for other conditions have copies. */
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
  by: "name" | "baseName" | "place";
}

export class Match {
  private readonly groups = new Map<ApiSymbol, Group>();
  private readonly baseNameOf: (symbol: ApiSymbol) => string;
  readonly pairs: SymbolPair[] = [];

  constructor(
    private readonly declarations: DeclarationIndex,
    exports: readonly ExportPair[],
  ) {
    this.baseNameOf = baseNamesOf(declarations);
    const isFirst = firstMeetings<ApiSymbol, ApiSymbol>();
    for (const { path, old: oldBinding, new: newBinding } of exports) {
      const [oldSymbol, newSymbol] = [
        oldBinding && symbolOf(oldBinding.target),
        newBinding && symbolOf(newBinding.target),
      ];
      for (const symbol of [oldSymbol, newSymbol]) if (symbol) this.groupOf(symbol).label ??= path;
      if (oldSymbol && newSymbol && isFirst(oldSymbol, newSymbol)) this.join(oldSymbol, newSymbol).isExported = true;
    }
    // A module's members are compared as exports, so a type that names the module itself must not compare them again.
    for (const [oldSymbol, newSymbol] of matchModules(declarations))
      if (isFirst(oldSymbol, newSymbol)) this.join(oldSymbol, newSymbol).isExported = true;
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
    const { baseNameOf } = this;
    const { oldSymbols, newSymbols } = this.declarations;
    const [oldByBaseName, newByBaseName] = [groupBy(oldSymbols, baseNameOf), groupBy(newSymbols, baseNameOf)];
    const isRenamed = (oldSymbol: ApiSymbol, newSymbol: ApiSymbol): boolean =>
      !this.isPaired(oldSymbol) &&
      !this.isPaired(newSymbol) &&
      !newByBaseName.has(baseNameOf(oldSymbol)) &&
      !oldByBaseName.has(baseNameOf(newSymbol)) &&
      this.declarations.kindOf(oldSymbol, Meaning.All) === this.declarations.kindOf(newSymbol, Meaning.All);
    let done = 0;
    const followNewPairs = (): void => {
      for (; done < this.pairs.length; done++) this.matchUses(this.pairs[done]!, isRenamed);
    };
    followNewPairs();
    // A declaration that is now used elsewhere is paired by its name without a suffix, if that is unique among the unpaired ones.
    for (const [baseName, group] of oldByBaseName) {
      const [oldSymbols, newSymbols] = [group, newByBaseName.get(baseName) ?? []].map((list) =>
        list.filter((one) => !this.isPaired(one)),
      );
      if (baseName !== "" && oldSymbols!.length === 1 && newSymbols!.length === 1)
        this.tryJoin(oldSymbols![0]!, newSymbols![0]!);
    }
    followNewPairs();
  }

  private matchUses(
    [oldSymbol, newSymbol]: SymbolPair,
    isRenamed: (oldSymbol: ApiSymbol, newSymbol: ApiSymbol) => boolean,
  ): void {
    const [oldUses, newUses] = [this.nonExportedUses(oldSymbol), this.nonExportedUses(newSymbol)];
    if (oldUses.length === 0 || newUses.length === 0) return;
    const nameOf = ({ symbol }: NonExportedUse): string => declaredName(symbol, this.baseNameOf(symbol));
    const rounds: Round[] = [
      { keyOf: (use) => `${use.enclosingName} ${nameOf(use)}`, by: "name" },
      { keyOf: ({ enclosingName, symbol }) => `${enclosingName} ${this.baseNameOf(symbol)}`, by: "baseName" },
      { keyOf: nameOf, by: "name" },
      { keyOf: ({ symbol }) => this.baseNameOf(symbol), by: "baseName" },
      { keyOf: ({ enclosingName }) => enclosingName, by: "place" },
    ];
    for (const { keyOf, by } of rounds) {
      // A paired declaration can gain a second partner only by its exact name. That partner is its copy in another
      // build.
      const canBePaired = ({ symbol }: NonExportedUse): boolean => by === "name" || !this.isPaired(symbol);
      const candidates = groupBy(newUses.filter(canBePaired), keyOf);
      for (const [key, uses] of groupBy(oldUses.filter(canBePaired), keyOf)) {
        const [oldSymbols, newSymbols] = [uses, candidates.get(key) ?? []].map((list) =>
          unique(list.map((use) => use.symbol)),
        );
        if (oldSymbols!.length !== newSymbols!.length) continue;
        const isByName = by !== "place";
        const partners = isByName
          ? partnersOf(oldSymbols!, newSymbols!, this.declarations, this.baseNameOf)
          : newSymbols!;
        oldSymbols!.forEach((symbol, index) => {
          if (isByName || isRenamed(symbol, partners[index]!)) this.tryJoin(symbol, partners[index]!);
        });
      }
    }
  }

  private tryJoin(oldSymbol: ApiSymbol, newSymbol: ApiSymbol): void {
    if (this.isPaired(oldSymbol) && this.isPaired(newSymbol)) return;
    // With a different number of type parameters it is another type, and is compared where it is used. A class is
    // paired anyway, because it may be nominal.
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

  /** The declarations that this one refers to directly. */
  readonly namedBy: (symbol: ApiSymbol) => readonly ApiSymbol[] = memoize((symbol) => {
    const reached = {
      meanings: symbol.meanings,
      parts: this.declarations.partsOf(symbol),
      members: new Map(this.declarations.membersOf(symbol)),
    };
    return unique(targetsOf(symbol, reached).flatMap((target) => (target.kind === "symbol" ? target.symbol : [])));
  });
}
