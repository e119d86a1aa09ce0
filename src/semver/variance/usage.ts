/**
 * Works out in which directions one version's stable API uses each declaration.
 *
 * It starts at the exports: values and classes are `Out`, and other types have no direction yet (in strict mode, every
 * exported type is `Both`). The walker says which declarations each one names, and in which direction. Those are walked
 * in turn, until no declaration gains a direction. A type that is left without one is assumed to go both ways, because
 * consumers may do anything with it.
 *
 *     export declare function open(options: Options): Handle;
 *     export interface Options { onData(chunk: Chunk): void }
 *     export interface Unused { size: number }
 *
 * `open` is `Out`. The first step makes `Options` `In` and `Handle` `Out`, and the second makes `Chunk` `Out`. Nothing
 * names `Unused`, so it ends as `Both`.
 *
 * The direction of `X` in `Box<X>` depends on how `Box` uses its type parameter. Each walk is therefore kept as a
 * summary, which is walked again when a summary that it relied on has grown. Bits are only ever added, so this ends for
 * recursive generics too.
 */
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

/** The result of walking one declaration in one direction, under one projection. */
interface Summary extends VarianceUse, WalkResult {
  /** The summaries that used `parameters`, and must be walked again when those grow. */
  dependents: Set<Summary>;
}

/** Subtypes can combine their bases' projections without end. Past this many, a use counts as one of the whole type. */
const MAX_PROJECTIONS = 64;

/** The projected uses of one declaration in one meaning, by the id of their projection. */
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

  /** All directions in which the declaration is used. Zero when only unstable declarations lead to it. */
  directionOf(symbol: ApiSymbol, meaning: Meanings): Directions {
    return directionOfAll(this.allUsages().get(symbol)?.get(meaning));
  }

  /** The projections through which a type is used. Together they show every member. */
  projectedUsesOf(symbol: ApiSymbol): ProjectedUse[] {
    return [...(this.allUsages().get(symbol)?.get(Meaning.Type)?.values() ?? [])];
  }

  /** The direction of a type argument, given that of the reference. An unused type parameter passes it on unchanged. */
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
    // The first walk only creates the summaries of the generics that the signature names. The second can use them.
    new VarianceWalker(this.host).walkSignature(signature, direction);
    this.refresh();
    return new VarianceWalker(this.host).walkSignature(signature, direction);
  }

  private argumentDirection(type: ReferenceNode, index: number, direction: Directions): Directions {
    const { target } = type.reference;
    if (target.kind === "external") {
      const isOwn = (inner: TypeNode): boolean => inner.kind === "variable" || namedSymbol(inner) !== undefined;
      // Measuring costs a query. Skip it if the argument names no declaration or type parameter to pass the result to.
      const isIrrelevant = this.walking && !contains(type.typeArguments[index]!, isOwn);
      return isIrrelevant ? direction : directionOfExternalArgument(type, index, direction, this.assignability);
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

  /** Walks the stale summaries until none is left. */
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

  /** Records a use, and returns a summary for each direction that is new for its projection. */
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
    const partlyShown = new Map<ApiSymbol, VarianceUse>();

    // Members that no projection shows get the combined directions of their type, so that none goes unjudged.
    const usesOfUnseenMembers = (): VarianceUse[] => {
      const uses = [...partlyShown.values()].flatMap((use) => {
        const projection = unseenBy(
          Array.from(projectedUsesOf(use)!.values(), (projectedUse) => projectedUse.projection),
        );
        return projection ? { ...use, projection, direction: directionOfAll(projectedUsesOf(use)) } : [];
      });
      partlyShown.clear();
      return uses;
    };
    const spread = (starts: VarianceUse[], isAssumed: boolean): void => {
      for (let wave = starts; wave.length > 0;) {
        const summaries = wave.flatMap((use) => {
          if (use.direction === 0) {
            undirected.push({ ...use, projection: WHOLE });
            return [];
          }
          if (use.projection && !showsEveryKey(use.projection)) partlyShown.set(use.symbol, use);
          // An unused type is only assumed to go both ways. Do not pass that on through `typeof fn`, or adding an
          // overload to `fn` would count as breaking.
          const isOwnValue = isAssumed && use.meaning === Meaning.Value;
          return this.record(
            usages,
            isOwnValue ? { ...use, direction: Direction.Out | (use.direction & Direction.KeysOut) } : use,
          );
        });
        this.refresh();
        wave = summaries.flatMap(({ uses }) => uses);
        if (wave.length === 0) wave = usesOfUnseenMembers();
      }
    };

    spread(this.roots(), false);
    // Consumers can reach these types, but no use gave them a direction. Assume both.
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
