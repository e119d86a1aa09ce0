/** Works out in which directions one version's stable API uses each declaration. */
import { type ApiSymbol, symbolOf, Meaning, type Meanings, type Target } from "../../model/api.js";
import type { ReferenceNode, Signature, TypeNode } from "../../model/nodes.js";
import { getOrCreate } from "../../util/collections.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import { bitsOf, Direction, type Directions, underPick } from "./direction.js";
import { directionOfExternalArgument, directionOfGlobalArgument } from "./foreign-variance.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { ExportPair } from "../match/exports.js";
import type { Match } from "../match/match.js";
import { contains, globalName, namedSymbol } from "../../model/type-queries.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import { type WalkResult, VarianceWalker, type VarianceHost, type VarianceUse } from "./walker.js";
import { type ProjectedUse, idOfProjection, showsEveryKey, unseenBy, type Projection, WHOLE } from "./projections.js";

/** One declaration under one flow. A recursive generic is walked again until its parameters' flows stop growing. */
interface Summary extends VarianceUse, WalkResult {
  dependents: Set<Summary>;
}

/** Heirs can combine their bases' views without end. Past this many, a use counts as one of the whole type. */
const MAX_PROJECTIONS = 64;

/** The facets of one declaration in one meaning, by the id of their view. */
type ProjectedUsesById = Map<string, ProjectedUse>;
type Usages = Map<ApiSymbol, Map<Meanings, ProjectedUsesById>>;

function directionOfAll(projectedUses: ProjectedUsesById | undefined): Directions {
  let directions = 0;
  for (const { projection, direction } of projectedUses?.values() ?? [])
    directions |= projection.showsOnlyKeys ? underPick(direction) : direction;
  return directions;
}

export class Usage {
  private summaries = new Map<ApiSymbol, Map<string, Summary>>();
  private readonly stale = new Set<Summary>();
  private walking: Summary | undefined;
  private usages: Usages | undefined;
  private readonly host: VarianceHost;

  constructor(
    private readonly declarations: DeclarationIndex,
    match: Match,
    private readonly fingerprints: Fingerprints,
    private readonly assignability: AssignabilityChecker,
    private readonly exports: readonly ExportPair[],
    private readonly isStrict: boolean,
    private readonly side: "old" | "new",
  ) {
    const globals = declarations.globalsOf(side === "old" ? declarations.oldEntries : declarations.newEntries);
    this.host = {
      declarations,
      isExported: (symbol) => match.isExported(symbol),
      symbolOf: (target) => this.declarationOf(target, globals),
      directionOfArgument: (type, index, direction) => this.argumentDirection(type, index, direction),
    };
  }

  private declarationOf(target: Target, globals: ApiSymbol | undefined): ApiSymbol | undefined {
    if (target.kind !== "global") return target.kind === "symbol" ? target.symbol : undefined;
    return target.path.reduce<ApiSymbol | undefined>((scope, name) => {
      const binding = scope && this.declarations.membersOf(scope).get(name);
      return binding && symbolOf(binding.target);
    }, globals);
  }

  /** Zero when only unstable declarations lead to it. */
  directionOf(symbol: ApiSymbol, meaning: Meanings): Directions {
    return directionOfAll(this.allUsages().get(symbol)?.get(meaning));
  }

  /** The ways in which a type is seen. Between them they show every member. */
  projectedUsesOf(symbol: ApiSymbol): ProjectedUse[] {
    return [...(this.allUsages().get(symbol)?.get(Meaning.Type)?.values() ?? [])];
  }

  /** How a type argument flows when the type does. One that leads nowhere is taken to pass the flow on. */
  directionOfArgument(type: ReferenceNode, index: number, direction: Directions): Directions {
    const symbol = namedSymbol(type);
    if (symbol) {
      this.allUsages();
      for (const bit of bitsOf(direction)) this.summaryOf({ symbol, meaning: Meaning.Type, direction: bit });
      this.refresh();
    }
    return this.argumentDirection(type, index, direction) || direction;
  }

  directionsOfTypeParameters(signature: Signature, direction: Directions): Directions[] {
    new VarianceWalker(this.host).walkSignature(signature, direction);
    this.refresh();
    return new VarianceWalker(this.host).walkSignature(signature, direction);
  }

  private argumentDirection(type: ReferenceNode, index: number, direction: Directions): Directions {
    const { target } = type.reference;
    if (target.kind === "external") {
      const isOwn = (inner: TypeNode): boolean => inner.kind === "variable" || namedSymbol(inner) !== undefined;
      const leadsNowhere = this.walking && !contains(type.typeArguments[index]!, isOwn);
      return leadsNowhere ? direction : directionOfExternalArgument(type, index, direction, this.assignability);
    }
    const symbol = namedSymbol(type);
    if (!symbol || !(symbol.meanings & Meaning.Type))
      return directionOfGlobalArgument(globalName(type) ?? "", index, direction);
    return bitsOf(direction).reduce((directions, bit) => {
      const summary = this.summaryOf({ symbol, meaning: Meaning.Type, direction: bit });
      if (this.walking) summary.dependents.add(this.walking);
      return directions | (summary.parameters[index] ?? 0);
    }, 0);
  }

  private idOf(projection: Projection): string {
    return idOfProjection(projection, (type) => this.fingerprints.keyOf(type));
  }

  private summaryOf(use: VarianceUse): Summary {
    const known = getOrCreate(this.summaries, use.symbol, () => new Map<string, Summary>());
    return getOrCreate(known, `${use.meaning} ${use.direction} ${this.idOf(use.projection ?? WHOLE)}`, () => {
      const summary = { ...use, uses: [], parameters: [], dependents: new Set<Summary>() };
      this.stale.add(summary);
      return summary;
    });
  }

  private refresh(): void {
    for (const summary of this.stale) {
      this.stale.delete(summary);
      this.walking = summary;
      const result = new VarianceWalker(this.host).walkDeclaration(summary);
      const parameters = result.parameters.map((direction, index) => direction | (summary.parameters[index] ?? 0));
      const hasGrown = parameters.some((direction, index) => direction !== (summary.parameters[index] ?? 0));
      Object.assign(summary, { uses: result.uses, parameters });
      if (hasGrown) for (const dependent of summary.dependents) this.stale.add(dependent);
    }
    this.walking = undefined;
  }

  private allUsages(): Usages {
    return (this.usages ??= this.assignability.runUntilAnswered([() => this.propagate()])[0]!);
  }

  private roots(): VarianceUse[] {
    return this.exports.flatMap(({ isUnstable, isAugmentation, ...sides }): VarianceUse[] => {
      const binding = sides[this.side];
      const symbol = binding && !isUnstable && symbolOf(binding.target);
      if (!symbol) return [];
      const isHandedOut = isAugmentation || this.declarations.kindOf(symbol, Meaning.Type) === "class";
      const typeDirection = this.isStrict ? Direction.Both : isHandedOut ? Direction.Out : 0;
      const stable = symbol.meanings & ~this.declarations.unstableMeaningsOf(symbol);
      const isValue = stable & Meaning.Value && !binding.isTypeOnly;
      return [
        ...(isValue ? [{ symbol, meaning: Meaning.Value, direction: Direction.Out }] : []),
        ...(stable & Meaning.Type ? [{ symbol, meaning: Meaning.Type, direction: typeDirection }] : []),
      ];
    });
  }

  /** Adds a use, and gives the summaries for what is new in it. */
  private record(usages: Usages, { symbol, meaning, direction, projection = WHOLE }: VarianceUse): Summary[] {
    const projectedUses = getOrCreate(
      getOrCreate(usages, symbol, () => new Map<Meanings, ProjectedUsesById>()),
      meaning,
      () => new Map(),
    );
    const seen = projectedUses.size < MAX_PROJECTIONS || projectedUses.has(this.idOf(projection)) ? projection : WHOLE;
    const projectedUse = getOrCreate(projectedUses, this.idOf(seen), () => ({ projection: seen, direction: 0 }));
    const added = direction & ~projectedUse.direction;
    projectedUse.direction |= added;
    return bitsOf(added).map((bit) => this.summaryOf({ symbol, meaning, direction: bit, projection: seen }));
  }

  private propagate(): Usages {
    this.summaries = new Map();
    const usages: Usages = new Map();
    const projectedUsesOf = ({ symbol, meaning }: VarianceUse): ProjectedUsesById | undefined =>
      usages.get(symbol)?.get(meaning);
    const undirected: VarianceUse[] = [];
    const partial = new Map<ApiSymbol, VarianceUse>();

    // The members that no view shows flow as the rest of their type does.
    const unseen = (): VarianceUse[] => {
      const uses = [...partial.values()].flatMap((use) => {
        const projection = unseenBy(
          Array.from(projectedUsesOf(use)!.values(), (projectedUse) => projectedUse.projection),
        );
        return projection ? { ...use, projection, direction: directionOfAll(projectedUsesOf(use)) } : [];
      });
      partial.clear();
      return uses;
    };
    const spread = (starts: VarianceUse[], isAssumed: boolean): void => {
      for (let wave = starts; wave.length > 0;) {
        const summaries = wave.flatMap((use) => {
          if (use.direction === 0) {
            undirected.push({ ...use, projection: WHOLE });
            return [];
          }
          if (use.projection && !showsEveryKey(use.projection)) partial.set(use.symbol, use);
          // A type that merely could be supplied does not make the package's own functions suppliable.
          const isOwnValue = isAssumed && use.meaning === Meaning.Value;
          return this.record(
            usages,
            isOwnValue ? { ...use, direction: Direction.Out | (use.direction & Direction.KeysOut) } : use,
          );
        });
        this.refresh();
        wave = summaries.flatMap(({ uses }) => uses);
        if (wave.length === 0) wave = unseen();
      }
    };

    spread(this.roots(), false);
    // What is reached and used in no direction must stay safe in both.
    while (undirected.length > 0) {
      const unused = undirected.splice(0).filter((use) => projectedUsesOf(use) === undefined);
      spread(
        unused.map((use) => ({ ...use, direction: Direction.Both })),
        true,
      );
    }
    return usages;
  }
}
