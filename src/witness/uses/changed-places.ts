/** Picks the places at which uses are worth a compile: those that changed, and then some near them. */
import type { ApiSymbol } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { contains, namedSymbol } from "../../model/type-queries.js";
import type { ComparisonContext } from "../../verdict/compare/cursor.js";
import { standardGeneric } from "../../verdict/standard-generics.js";
import type { Reported } from "./reported.js";
import { type Place, placesIn, wayTo } from "./places.js";

/** The bounds for one package. They count work and not time, so that every machine gives the same report. */
const MAX_CHANGED = 400;
const MAX_NEARBY = 100;
const MAX_NEARBY_PER_EXPORT = 24;
/** How many steps a use may take from its export, and from the last place that is known to have changed. */
const MAX_STEPS = 12;
const MAX_DISTANCE = 3;

function isChangedExport({ match, fingerprints }: ComparisonContext, symbol: ApiSymbol | undefined): boolean {
  return symbol !== undefined && match.isExported(symbol) && fingerprints.isAffected(symbol);
}

/** Whether the export changed, or names one that did. */
export function mayHaveChanged(context: ComparisonContext, symbol: ApiSymbol): boolean {
  return [symbol, ...context.match.namedBy(symbol)].some((one) => isChangedExport(context, one));
}

/** A changed export is examined on its own, but that does not cover a type such as `Partial<Changed>`. */
function isComputedFromChange(context: ComparisonContext, type: TypeNode): boolean {
  const computes = (one: TypeNode): boolean => {
    if (one.kind !== "reference")
      return ["mapped", "indexed", "keyof", "conditional", "intersection"].includes(one.kind);
    const symbol = namedSymbol(one);
    const isAlias = symbol
      ? context.declarations.partsOfKind(symbol, "type").length > 0
      : !standardGeneric(one).opensAs;
    return isAlias && one.typeArguments.length > 0;
  };
  return contains(
    type,
    (one) => computes(one) && contains(one, (inner) => isChangedExport(context, namedSymbol(inner))),
  );
}

function hasChanged({ type, newType, cursor: { context } }: Place): boolean {
  return !newType || !context.fingerprints.isSame(type, newType) || isComputedFromChange(context, type);
}

/** An inherited member is examined at the export that declares it. */
function isInherited({ member, parent, cursor: { owner, context } }: Place): boolean {
  if (!member?.owner || parent!.parent || context.match.areSame(member.owner, owner!)) return false;
  return isChangedExport(context, member.owner) && !context.fingerprints.isAffected(owner!);
}

/** Whether its type declares it, in both versions. An inherited member or a computed key may bring a break along. */
function isOwnMember({ member, parent, newType, cursor }: Place): boolean {
  const symbol = namedSymbol(parent!.type);
  return !!newType && !!symbol && !!member?.owner && cursor.context.match.areSame(member.owner, symbol);
}

/** The places of one export that are still to be visited. */
interface Queues {
  changed: Place[];
  /** Each with its distance from a changed place. */
  nearby: [Place, number][];
}

export interface Selection {
  places: Place[];
  /** The exports with a changed place that a bound left out. */
  untried: Place[];
}

/** The exports take turns, so that a large one cannot use up the bounds. */
export function changedPlaces(roots: Place[], reported: Reported): Selection {
  const selection: Selection = { places: [], untried: [] };
  const opened = new Set<string>();

  function visit(place: Place, distance: number, queues: Queues): void {
    const { type, newType, isReceived, parent, cursor } = place;
    const { fingerprints } = cursor.context;
    // A use of a type with a break in it could fail for that break. Its own members can still be read.
    const hasBreak = reported.reachesBreak(type);
    if (!hasBreak && (parent || fingerprints.isAffected(cursor.owner!))) selection.places.push(place);
    const key = [isReceived, distance > 0, fingerprints.keyOf(type), newType && fingerprints.keyOf(newType)].join("\0");
    if (opened.has(key) || distance === MAX_DISTANCE || (hasBreak && (!isReceived || reported.isBroken(type)))) return;
    opened.add(key);
    const isTooDeep = wayTo(place).length > MAX_STEPS;
    for (const inner of placesIn(place)) {
      if ((hasBreak && !isOwnMember(inner)) || isInherited(inner)) continue;
      // Below a place whose new type is unknown, everything would look changed.
      if (distance === 0 && newType && hasChanged(inner)) (isTooDeep ? selection.untried : queues.changed).push(inner);
      else if (distance > 0 || !inner.standsAlone) queues.nearby.push([inner, distance + 1]);
    }
  }

  const all = roots.map((root): Queues => ({ changed: [root], nearby: [] }));
  function takeTurns(limit: number, rounds: number, next: (queues: Queues) => [Place, number] | undefined): void {
    const end = selection.places.length + limit;
    for (let [open, round] = [all, 0]; open.length > 0 && round < rounds; round++)
      open = open.filter((queues) => {
        const item = selection.places.length < end ? next(queues) : undefined;
        if (item) visit(...item, queues);
        return item !== undefined;
      });
  }
  takeTurns(MAX_CHANGED, MAX_CHANGED, ({ changed }) => (changed.length > 0 ? [changed.shift()!, 0] : undefined));
  takeTurns(MAX_NEARBY, MAX_NEARBY_PER_EXPORT, ({ nearby }) => nearby.shift());
  selection.untried.push(...all.flatMap(({ changed }) => changed.slice(0, 1)));
  return selection;
}
