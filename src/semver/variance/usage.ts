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
 * Each direction is kept with the way in that first gave it. The search is breadth-first and takes what is `@internal`
 * last, so that way passes the fewest declarations, and an internal one only if there is no other.
 *
 * The direction of `X` in `Box<X>` depends on how `Box` uses its type parameter. Each walk is therefore kept as a
 * summary, which is walked again when a summary that it relied on has grown. Bits are only ever added, so this ends for
 * recursive generics too.
 */
import { type ApiSymbol, Meaning, type Meanings, symbolOf, type Target } from "../../model/api.js";
import {
  isInternal,
  isUnstable,
  type Member,
  type ReferenceNode,
  type Signature,
  type TypeNode,
} from "../../model/nodes.js";
import { contains, globalName, namedSymbol } from "../../model/type-queries.js";
import { labelTarget } from "../../print/render.js";
import { printKey } from "../../print/types.js";
import { getOrCreate, memoize, memoizeWeakly } from "../../util/collections.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { ExportPair } from "../match/exports.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match } from "../match/match.js";
import { bitsOf, Direction, type Directions, MEMBER_TYPES_MATTER, underPick } from "./direction.js";
import { directionOfExternalArgument, directionOfGlobalArgument } from "./foreign-variance.js";
import { directionOfEntry } from "./assigned.js";
import { ComputedFromThis } from "./computed-from-this.js";
import { deepModifierOf, overriddenKeysOf } from "./idioms.js";
import { OwnObjects } from "./own-objects.js";
import { idOfProjection, type ProjectedUse, type Projection, showsEveryKey, unseenBy, WHOLE } from "./projections.js";
import type { AccessPath, AccessStep } from "./steps.js";
import { type VarianceHost, type VarianceUse, VarianceWalker, type WalkResult } from "./walker.js";
import { extend, passesInternal, stepsOfWay, type WayIn } from "./ways-in.js";

/** The result of walking one declaration in one direction, under one projection. */
interface Summary extends VarianceUse, WalkResult {
  /** The summaries that used `parameters`, and must be walked again when those grow. */
  dependents: Set<Summary>;
}

/** A use, with the way from an export to it. */
interface ReachedUse extends VarianceUse {
  way: WayIn;
  /** The way starts at an export that is tagged `@internal`. */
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
  private summaries = new Map<ApiSymbol, Map<string, Summary>>();
  private readonly stale = new Set<Summary>();
  private walking: Summary | undefined;
  private usages: Usages | undefined;
  /** By declaration, and then by meaning and single direction. */
  private ways = new Map<ApiSymbol, Map<string, WayIn>>();
  private hasSkipped = false;
  private withUnstable: Usage | undefined;
  private readonly host: VarianceHost;
  private readonly computedFromThis: ComputedFromThis;
  private readonly idOf = memoizeWeakly((projection: Projection) =>
    idOfProjection(projection, (type) => this.fingerprints.keyOf(type)),
  );

  constructor(
    private readonly declarations: DeclarationIndex,
    private readonly match: Match,
    private readonly fingerprints: Fingerprints,
    private readonly assignability: AssignabilityChecker,
    private readonly exports: readonly ExportPair[],
    private readonly isStrict: boolean,
    private readonly side: "old" | "new",
    private readonly scope: Scope = "stable",
  ) {
    const globals = declarations.globalsOf(side === "old" ? declarations.oldEntries : declarations.newEntries);
    this.computedFromThis = new ComputedFromThis(declarations, assignability);
    this.host = {
      declarations,
      isExported: (symbol) => match.isExported(symbol),
      skips: (tags) => this.skips(tags),
      nameOf: memoize((member) => this.nameOf(member)),
      overriddenKeysOf: memoize((symbol) => overriddenKeysOf(symbol, declarations)),
      deepModifierOf: memoize((symbol) => deepModifierOf(symbol, declarations)),
      symbolOf: (target) => this.declarationOf(target, globals),
      directionOfArgument: (type, index, direction) => this.argumentDirection(type, index, direction),
    };
  }

  /** The usage for consumers who never write by hand an object that the package makes. */
  ofCallers(): Usage {
    const callers = this.inScope("callers");
    callers.withUnstable = this.withUnstable;
    return callers;
  }

  private inScope(scope: Scope): Usage {
    const { declarations, match, fingerprints, assignability, exports, isStrict, side } = this;
    return new Usage(declarations, match, fingerprints, assignability, exports, isStrict, side, scope);
  }

  private skips(tags: readonly string[]): boolean {
    if (this.scope === "unstable" || !isUnstable(tags)) return false;
    return (this.hasSkipped = true);
  }

  private nameOf(member: Member): string {
    if (member.kind === "constructor") return "constructor";
    if (member.kind === "index") return "[key]";
    return printKey(member, { nameOf: ({ target }) => labelTarget(target, ({ name }) => name), tags: [] });
  }

  /** The steps from an export by which the declaration got one single direction. */
  wayIn(symbol: ApiSymbol, meaning: Meanings, direction: Directions): AccessStep[] | undefined {
    const way = this.wayOf(symbol, meaning, direction);
    return way && stepsOfWay(way, (one) => this.match.labelOf(one));
  }

  private wayOf(symbol: ApiSymbol, meaning: Meanings, direction: Directions): WayIn | undefined {
    this.allUsages();
    return this.ways.get(symbol)?.get(`${meaning} ${direction}`);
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
    const isOwn = (inner: TypeNode): boolean => inner.kind === "variable" || namedSymbol(inner) !== undefined;
    // Measuring costs a query. Skip it if the argument names no declaration or type parameter to pass the result to.
    const isIrrelevant = (): boolean => this.walking !== undefined && !contains(type.typeArguments[index]!, isOwn);
    if (target.kind === "external")
      return isIrrelevant() ? direction : directionOfExternalArgument(type, index, direction, this.assignability);
    const symbol = namedSymbol(type);
    if (!symbol || !(symbol.meanings & Meaning.Type))
      return (
        directionOfGlobalArgument(globalName(type) ?? "", index, direction) |
        directionOfEntry(type, index, direction, this.declarations)
      );
    const walked = bitsOf(direction).reduce((directions, bit) => {
      const summary = this.summaryOf({ symbol, meaning: Meaning.Type, direction: bit });
      if (this.walking) summary.dependents.add(this.walking);
      return directions | (summary.parameters[index] ?? 0);
    }, 0);
    if (!(direction & Direction.Out) || walked & Direction.In || isIrrelevant()) return walked;
    // The checker reads an exported type in its new version, which may have more type parameters.
    const current = this.match.isExported(symbol) ? this.match.current(symbol) : symbol;
    return this.computedFromThis.takesArgument(current, index) ? walked | Direction.Both : walked;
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

  private roots(isStrict: boolean): ReachedUse[] {
    return this.exports.flatMap((pair): ReachedUse[] => {
      const binding = pair[this.side];
      const symbol = binding && symbolOf(binding.target);
      if (!symbol) return [];
      const unstable = pair.isUnstable ? Meaning.All : this.declarations.unstableMeaningsOf(symbol);
      if (unstable) this.hasSkipped = true;
      const meanings = this.scope === "unstable" ? symbol.meanings : symbol.meanings & ~unstable;
      const isHandedOut = pair.isAugmentation || this.declarations.kindOf(symbol, Meaning.Type) === "class";
      const isExtension = pair.isAugmentation && this.declarations.kindOf(symbol, Meaning.Type) === "interface";
      const written = isExtension ? Direction.FieldsWritten : 0;
      const typeDirection = isStrict ? Direction.Both : isHandedOut ? Direction.Out | written : 0;
      const isValue = meanings & Meaning.Value && !binding.isTypeOnly;
      const { path: name, entry, names } = pair;
      const steps: AccessPath = { step: { kind: "export", name, entry, names, symbol }, previous: undefined };
      const root = { symbol, way: extend(undefined, steps, symbol), isInternal: isInternal(binding.tags) };
      return [
        ...(isValue ? [{ ...root, meaning: Meaning.Value, direction: Direction.Out }] : []),
        ...(meanings & Meaning.Type ? [{ ...root, meaning: Meaning.Type, direction: typeDirection }] : []),
      ];
    });
  }

  private recordWay({ symbol, meaning, direction, isImplied, way }: ReachedUse): void {
    if (isImplied) return;
    const ways = getOrCreate(this.ways, symbol, () => new Map<string, WayIn>());
    for (const bit of bitsOf(direction)) getOrCreate(ways, `${meaning} ${bit}`, () => way);
  }

  private isInternal(use: ReachedUse): boolean {
    return use.isInternal || passesInternal(use.way) || isInternal(this.declarations.tagsOf(use.symbol, use.meaning));
  }

  /** What to assume of a type that no stable use gave a direction: its unstable uses, or else both directions. */
  private assumedUses(use: ReachedUse): ReachedUse[] {
    const { symbol, meaning } = use;
    const unstable = this.hasSkipped ? (this.withUnstable ??= this.inScope("unstable")) : undefined;
    const direction = unstable?.directionOf(symbol, meaning) ?? 0;
    if (!unstable || !(direction & MEMBER_TYPES_MATTER)) return [{ ...use, direction: Direction.Both }];
    return bitsOf(direction).map((bit) => ({
      ...use,
      direction: bit,
      way: unstable.wayOf(symbol, meaning, bit) ?? use.way,
    }));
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
    this.ways = new Map();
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

    const ownObjects = this.scope === "callers" ? new OwnObjects<ReachedUse>(this.declarations) : undefined;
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
        wave.sort((a, b) => a.way.length - b.way.length);
        const reached = wave.flatMap((use) => {
          if (use.direction === 0) {
            undirected.push({ ...use, projection: WHOLE });
            return [];
          }
          if (use.projection && !showsEveryKey(use.projection)) partlyShown.set(use.symbol, use);
          // An unused type is only assumed to go both ways. Do not pass that on through `typeof fn`, or adding an
          // overload to `fn` would count as breaking.
          const isOwnValue = phase === "assumed" && use.meaning === Meaning.Value;
          const own = isOwnValue ? { ...use, direction: Direction.Out | (use.direction & Direction.KeysOut) } : use;
          this.recordWay(own);
          return this.record(usages, own).map((summary) => ({ summary, way: use.way }));
        });
        this.refresh();
        wave = withoutInternal(
          reached.flatMap(({ summary, way }) =>
            summary.uses.map((use) => ({ ...use, way: extend(way, use.steps, use.symbol) })),
          ),
        );
      }
    };

    // The API's own uses come first, so that they give the ways in.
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
