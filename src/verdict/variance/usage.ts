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
 * Before that assumption, a type that only unstable declarations use takes the direction of those uses.
 *
 * Each direction is kept with the access path that first gave it. The search is breadth-first and takes what is
 * `@internal` last, so that path passes the fewest declarations, and an internal one only if there is no other.
 */
import { type ApiSymbol, Meaning, type Meanings, symbolOf } from "../../model/api.js";
import { isInternal, type ReferenceNode, type Signature } from "../../model/nodes.js";
import { getOrCreate } from "../../util/collections.js";
import type { ExportPair } from "../match/exports.js";
import { extend, passesInternal, stepsOfLegs, type AccessLeg } from "./access-paths.js";
import { bitsOf, Direction, type Directions, EVERY_KEY, MEMBER_TYPES_MATTER, underPick } from "./direction.js";
import { OwnObjects } from "./own-objects.js";
import { type ProjectedUse, showsEveryKey, unseenBy, WHOLE } from "./projections.js";
import type { AccessPath, AccessStep } from "./steps.js";
import { Summaries, type Summary, type SymbolPairing } from "./summaries.js";
import type { VarianceUse } from "./walker.js";

/** A use, with the access path that leads to it. */
interface ReachedUse extends VarianceUse {
  lastLeg: AccessLeg;
  /** The access path starts at an export that is tagged `@internal`. */
  isInternal?: boolean;
}

/**
 * Whose uses count: those of the stable API, the same without consumers' own versions of the objects that the package
 * makes, or those of the unstable API too.
 */
type Scope = "stable" | "callers" | "unstable";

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
  private usages: Usages | undefined;
  /** By declaration, and then by meaning and single direction. */
  private lastLegs = new Map<ApiSymbol, Map<string, AccessLeg>>();
  private hasUnstableExport = false;
  private withUnstable: Usage | undefined;

  constructor(
    private readonly versions: SymbolPairing,
    private readonly exports: readonly ExportPair[],
    private readonly isStrict: boolean,
    private readonly side: "old" | "new",
    private readonly scope: Scope = "stable",
    private readonly summaries: Summaries = new Summaries(versions, side, scope !== "unstable"),
  ) {}

  /** The usage for consumers who never write by hand an object that the package makes. */
  ofCallers(): Usage {
    const callers = this.inScope("callers", this.summaries);
    callers.withUnstable = this.withUnstable;
    return callers;
  }

  private inScope(scope: Scope, summaries?: Summaries): Usage {
    return new Usage(this.versions, this.exports, this.isStrict, this.side, scope, summaries);
  }

  /** The steps from an export by which the declaration got one single direction. */
  accessPathTo(symbol: ApiSymbol, meaning: Meanings, direction: Directions): AccessStep[] | undefined {
    const lastLeg = this.lastLegTo(symbol, meaning, direction);
    return lastLeg && stepsOfLegs(lastLeg, (one) => this.versions.match.labelOf(one));
  }

  private lastLegTo(symbol: ApiSymbol, meaning: Meanings, direction: Directions): AccessLeg | undefined {
    this.allUsages();
    return this.lastLegs.get(symbol)?.get(`${meaning} ${direction}`);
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
    return this.summaries.directionOfArgument(type, index, direction) || direction;
  }

  directionsOfTypeParameters(signature: Signature, direction: Directions): Directions[] {
    return this.summaries.directionsOfTypeParameters(signature, direction);
  }

  private allUsages(): Usages {
    return (this.usages ??= this.versions.assignability.runUntilAnswered([() => this.propagate()])[0]!);
  }

  private roots(isStrict: boolean): ReachedUse[] {
    return this.exports.flatMap((pair): ReachedUse[] => {
      const binding = pair[this.side];
      const symbol = binding && symbolOf(binding.target);
      if (!symbol) return [];
      const unstable = pair.isUnstable ? Meaning.All : this.versions.declarations.unstableMeaningsOf(symbol);
      if (unstable) this.hasUnstableExport = true;
      const meanings = this.scope === "unstable" ? symbol.meanings : symbol.meanings & ~unstable;
      const isHandedOut = pair.isAugmentation || this.versions.declarations.kindOf(symbol, Meaning.Type) === "class";
      const isExtension =
        pair.isAugmentation && this.versions.declarations.kindOf(symbol, Meaning.Type) === "interface";
      const written = isExtension ? Direction.FieldsWritten : 0;
      const typeDirection = isStrict ? Direction.Both : isHandedOut ? Direction.Out | written : 0;
      const isValue = meanings & Meaning.Value && !binding.isTypeOnly;
      const { path: name, entry, names } = pair;
      const steps: AccessPath = { step: { kind: "export", name, entry, names, symbol }, previous: undefined };
      const root = { symbol, lastLeg: extend(undefined, steps, symbol), isInternal: isInternal(binding.tags) };
      return [
        ...(isValue ? [{ ...root, meaning: Meaning.Value, direction: Direction.Out }] : []),
        ...(meanings & Meaning.Type ? [{ ...root, meaning: Meaning.Type, direction: typeDirection }] : []),
      ];
    });
  }

  private recordAccessPath({ symbol, meaning, direction, isImplied, lastLeg }: ReachedUse): void {
    if (isImplied) return;
    const lastLegs = getOrCreate(this.lastLegs, symbol, () => new Map<string, AccessLeg>());
    for (const bit of bitsOf(direction)) getOrCreate(lastLegs, `${meaning} ${bit}`, () => lastLeg);
  }

  private isInternal(use: ReachedUse): boolean {
    return (
      use.isInternal ||
      passesInternal(use.lastLeg) ||
      isInternal(this.versions.declarations.tagsOf(use.symbol, use.meaning))
    );
  }

  /** What to assume of a type that no stable use gave a direction: its unstable uses, or else both directions. */
  private assumedUses(use: ReachedUse): ReachedUse[] {
    const { symbol, meaning } = use;
    const hasUnstable = this.hasUnstableExport || this.summaries.hasSkipped;
    const unstable = hasUnstable ? (this.withUnstable ??= this.inScope("unstable")) : undefined;
    const direction = unstable?.directionOf(symbol, meaning) ?? 0;
    if (!unstable || !(direction & MEMBER_TYPES_MATTER)) return [{ ...use, direction: Direction.Both }];
    return bitsOf(direction).map((bit) => ({
      ...use,
      direction: bit,
      lastLeg: unstable.lastLegTo(symbol, meaning, bit) ?? use.lastLeg,
    }));
  }

  /** Records a use, and returns a summary for each direction that is new for its projection. */
  private record(usages: Usages, { symbol, meaning, direction, projection = WHOLE }: VarianceUse): Summary[] {
    const projectedUses = getOrCreate(
      getOrCreate(usages, symbol, () => new Map<Meanings, ProjectedUsesById>()),
      meaning,
      () => new Map(),
    );
    const seen =
      projectedUses.size < MAX_PROJECTIONS || projectedUses.has(this.summaries.idOf(projection)) ? projection : WHOLE;
    const projectedUse = getOrCreate(projectedUses, this.summaries.idOf(seen), () => ({
      projection: seen,
      direction: 0,
    }));
    const added = direction & ~projectedUse.direction;
    projectedUse.direction |= added;
    return bitsOf(added).map((bit) => this.summaries.of({ symbol, meaning, direction: bit, projection: seen }));
  }

  private propagate(): Usages {
    this.summaries.askAgain();
    this.lastLegs = new Map();
    const usages: Usages = new Map();
    const projectedUsesOf = ({ symbol, meaning }: VarianceUse): ProjectedUsesById | undefined =>
      usages.get(symbol)?.get(meaning);
    const undirected: ReachedUse[] = [];
    const partlyShown = new Map<ApiSymbol, ReachedUse>();

    // Members that no projection shows get the combined directions of their type, so that none goes unjudged.
    const usesOfUnseenMembers = (): ReachedUse[] => {
      const uses = [...partlyShown.values()].flatMap((use) => {
        const projection = unseenBy(
          Array.from(projectedUsesOf(use)!.values(), (projectedUse) => projectedUse.projection),
        );
        return projection
          ? { ...use, projection, direction: directionOfAll(projectedUsesOf(use)), isImplied: true }
          : [];
      });
      partlyShown.clear();
      return uses;
    };

    const ownObjects = this.scope === "callers" ? new OwnObjects<ReachedUse>(this.versions.declarations) : undefined;
    /** Follows uses until no declaration gains a direction. Uses that were put off come when no others are left. */
    const spread = (starts: ReachedUse[], phase: "used" | "strict" | "assumed"): void => {
      const internal: ReachedUse[] = [];
      const withoutInternal = (uses: ReachedUse[]): ReachedUse[] =>
        uses.filter((use) => !(this.isInternal(use) && internal.push(use)));
      const rest = (): ReachedUse[] => {
        if (internal.length > 0) return internal.splice(0);
        const uses = ownObjects?.release() ?? [];
        return uses.length > 0 ? uses : usesOfUnseenMembers();
      };
      for (let wave = withoutInternal(starts); wave.length > 0 || (wave = rest()).length > 0;) {
        if (ownObjects) wave = wave.flatMap((use) => ownObjects.admit(use, phase !== "used"));
        wave.sort((a, b) => a.lastLeg.length - b.lastLeg.length);
        const reached = wave.flatMap((use) => {
          if (use.direction === 0) {
            undirected.push({ ...use, projection: WHOLE });
            return [];
          }
          if (use.projection && !showsEveryKey(use.projection)) partlyShown.set(use.symbol, use);
          // An unused type is only assumed to go both ways. Do not pass that on through `typeof fn`, or adding an
          // overload to `fn` would count as breaking.
          const isOwnValue = phase === "assumed" && use.meaning === Meaning.Value;
          const own = isOwnValue ? { ...use, direction: Direction.Out | (use.direction & EVERY_KEY) } : use;
          this.recordAccessPath(own);
          return this.record(usages, own).map((summary) => ({ summary, lastLeg: use.lastLeg }));
        });
        this.summaries.refresh();
        wave = withoutInternal(
          reached.flatMap(({ summary, lastLeg }) =>
            summary.uses.map((use) => ({ ...use, lastLeg: extend(lastLeg, use.steps, use.symbol) })),
          ),
        );
      }
    };

    // The API's own uses come first, so that they give the access paths.
    spread(this.roots(false), "used");
    if (this.isStrict) spread(this.roots(true), "strict");
    // Consumers can reach these types, but no use gave them a direction.
    while (undirected.length > 0 && this.scope !== "unstable") {
      const unused = undirected.splice(0).filter((use) => projectedUsesOf(use) === undefined);
      spread(
        unused.flatMap((use) => this.assumedUses(use)),
        "assumed",
      );
    }
    return usages;
  }
}
