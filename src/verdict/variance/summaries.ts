/**
 * Keeps the result of walking each declaration in each direction.
 *
 * The direction of `X` in `Box<X>` depends on how `Box` uses its type parameter. A summary is therefore walked again when
 * a summary that it relied on has grown. Bits are only ever added, so this ends for recursive generics too.
 *
 * A query that the checker has not answered yet gives no direction. The answer can then only add bits, so summaries
 * stay valid from one round of queries to the next, and only those that asked are walked again.
 */
import { type ApiSymbol, Meaning, symbolOf, type Target } from "../../model/api.js";
import { isUnstable, type Member, type ReferenceNode, type Signature, type TypeNode } from "../../model/nodes.js";
import { contains, namedSymbol } from "../../model/type-queries.js";
import { getOrCreate, memoize, memoizeWeakly } from "../../util/collections.js";
import { labelTarget } from "../../write/print/render.js";
import { printKey } from "../../write/print/types.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match } from "../match/match.js";
import { directionOfEntry } from "./assigned.js";
import { ComputedFromThis } from "./computed-from-this.js";
import { bitsOf, Direction, type Directions } from "./direction.js";
import { directionOfExternalArgument, directionOfGlobalArgument } from "./foreign-variance.js";
import { deepModifierOf, overriddenKeysOf } from "./idioms.js";
import { idOfProjection, type Projection, WHOLE } from "./projections.js";
import { type VarianceHost, type VarianceUse, VarianceWalker, type WalkResult } from "./walker.js";

/** The result of walking one declaration in one direction, under one projection. */
export interface Summary extends VarianceUse, WalkResult {
  /** The summaries that used `parameters`, and must be walked again when those grow. */
  dependents: Set<Summary>;
}

/** What is known of the two versions that are compared. */
export interface SymbolPairing {
  declarations: DeclarationIndex;
  match: Match;
  fingerprints: Fingerprints;
  assignability: AssignabilityChecker;
}

function nameOf(member: Member): string {
  if (member.kind === "constructor") return "constructor";
  if (member.kind === "index") return "[key]";
  return printKey(member, { nameOf: ({ target }) => labelTarget(target, ({ name }) => name), tags: [] });
}

export class Summaries {
  /** Some walk left out what is tagged as unstable. */
  hasSkipped = false;
  readonly idOf = memoizeWeakly((projection: Projection) =>
    idOfProjection(projection, (type) => this.versions.fingerprints.keyOf(type)),
  );
  private readonly bySymbol = new Map<ApiSymbol, Map<string, Summary>>();
  private readonly stale = new Set<Summary>();
  private readonly unanswered = new Set<Summary>();
  private walking: Summary | undefined;
  private readonly host: VarianceHost;
  private readonly computedFromThis: ComputedFromThis;

  constructor(
    private readonly versions: SymbolPairing,
    side: "old" | "new",
    skipsUnstable: boolean,
  ) {
    const { declarations, match, assignability } = versions;
    const globals = declarations.globalsOf(side === "old" ? declarations.oldEntries : declarations.newEntries);
    this.computedFromThis = new ComputedFromThis(declarations, assignability);
    this.host = {
      declarations,
      isExported: (symbol) => match.isExported(symbol),
      skips: (tags) => skipsUnstable && isUnstable(tags) && (this.hasSkipped = true),
      nameOf: memoize(nameOf),
      overriddenKeysOf: memoize((symbol) => overriddenKeysOf(symbol, declarations)),
      deepModifierOf: memoize((symbol) => deepModifierOf(symbol, declarations)),
      symbolOf: (target) => this.declarationOf(target, globals),
      directionOfArgument: (type, index, direction) => this.argumentDirection(type, index, direction),
    };
  }

  /** The summary is empty until the next `refresh`. */
  of({ symbol, meaning, direction, projection = WHOLE }: VarianceUse): Summary {
    const known = getOrCreate(this.bySymbol, symbol, () => new Map<string, Summary>());
    return getOrCreate(known, `${meaning} ${direction} ${this.idOf(projection)}`, () => {
      const summary = {
        symbol,
        meaning,
        direction,
        projection,
        uses: [],
        parameters: [],
        dependents: new Set<Summary>(),
      };
      this.stale.add(summary);
      return summary;
    });
  }

  /** Walks the stale summaries until none is left. */
  refresh(): void {
    for (const summary of this.stale) {
      this.stale.delete(summary);
      this.walking = summary;
      if (!this.versions.assignability.ifAnswered(() => this.walk(summary))) this.unanswered.add(summary);
    }
    this.walking = undefined;
  }

  /** To be called at the start of a run, since the checker may have answered in the meantime. */
  askAgain(): void {
    for (const summary of this.unanswered) this.stale.add(summary);
    this.unanswered.clear();
  }

  directionOfArgument(type: ReferenceNode, index: number, direction: Directions): Directions {
    const symbol = namedSymbol(type);
    if (symbol) {
      for (const bit of bitsOf(direction)) this.of({ symbol, meaning: Meaning.Type, direction: bit });
      this.askAgain();
      this.refresh();
    }
    return this.argumentDirection(type, index, direction);
  }

  directionsOfTypeParameters(signature: Signature, direction: Directions): Directions[] {
    // The first walk only creates the summaries of the generics that the signature names. The second can use them.
    new VarianceWalker(this.host).walkSignature(signature, direction);
    this.askAgain();
    this.refresh();
    return new VarianceWalker(this.host).walkSignature(signature, direction);
  }

  private walk(summary: Summary): Summary {
    const result = new VarianceWalker(this.host).walkDeclaration(summary);
    const parameters = result.parameters.map((direction, index) => direction | (summary.parameters[index] ?? 0));
    const hasGrown = parameters.some((direction, index) => direction !== (summary.parameters[index] ?? 0));
    if (hasGrown) for (const dependent of summary.dependents) this.stale.add(dependent);
    return Object.assign(summary, { uses: result.uses, parameters });
  }

  private declarationOf(target: Target, globals: ApiSymbol | undefined): ApiSymbol | undefined {
    if (target.kind !== "global") return target.kind === "symbol" ? target.symbol : undefined;
    return target.path.reduce<ApiSymbol | undefined>((scope, name) => {
      const binding = scope && this.versions.declarations.membersOf(scope).get(name);
      return binding && symbolOf(binding.target);
    }, globals);
  }

  /**
   * Asking the checker for a generic's variance is wasted on an argument that names no declaration or type parameter.
   */
  private isWorthMeasuring(argument: TypeNode): boolean {
    return (
      !this.walking || contains(argument, (inner) => inner.kind === "variable" || namedSymbol(inner) !== undefined)
    );
  }

  private argumentDirection(type: ReferenceNode, index: number, direction: Directions): Directions {
    const { declarations, match, assignability } = this.versions;
    const argument = type.typeArguments[index]!;
    if (type.reference.target.kind === "external") {
      if (!this.isWorthMeasuring(argument)) return direction;
      const measure = (): Directions => directionOfExternalArgument(type, index, direction, assignability);
      return this.walking ? (assignability.ifAnswered(measure) ?? 0) : measure();
    }
    const symbol = namedSymbol(type);
    if (!symbol || !(symbol.meanings & Meaning.Type))
      return directionOfGlobalArgument(type, index, direction) | directionOfEntry(type, index, direction, declarations);
    let walked = 0;
    for (const bit of bitsOf(direction)) {
      const summary = this.of({ symbol, meaning: Meaning.Type, direction: bit });
      if (this.walking) summary.dependents.add(this.walking);
      walked |= summary.parameters[index] ?? 0;
    }
    if (!(direction & Direction.Out) || walked & Direction.In || !this.isWorthMeasuring(argument)) return walked;
    // The checker reads a class or interface in its new version, which may have more type parameters.
    const current = match.isExported(symbol) ? match.current(symbol) : symbol;
    return this.computedFromThis.takesArgument(current, index) ? walked | Direction.Both : walked;
  }
}
