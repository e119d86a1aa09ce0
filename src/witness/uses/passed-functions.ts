/**
 * Passes an exported function as the callback of another, as in `onRequest(log)`.
 *
 * A function may gain an optional parameter, and a callback may get a further argument. But the one can meet a
 * parameter that the other has at that position.
 */
import type { Signature } from "../../model/nodes.js";
import { contains, namedSymbol } from "../../model/type-queries.js";
import { groupBy } from "../../util/collections.js";
import { CALL } from "../../verdict/members/resolved-member.js";
import { membersIn } from "../candidates/shapes.js";
import { versionsOf } from "../candidates/versions.js";
import { reach, type Use } from "./ordinary-uses.js";
import { placesNear } from "./passed-values.js";
import type { Place } from "./places.js";
import type { Reported } from "./reported.js";

const MAX_PAIRS = 50;

interface FunctionPlace {
  place: Place;
  /** The same for functions that were made for each other. */
  key: string;
  hasGrown: boolean;
}

/** Functions of strings fit by chance. These must agree in their result, and in a first parameter of the package's own. */
function functionAt(place: Place): FunctionPlace[] {
  const { context } = place.cursor;
  const versions = versionsOf(context);
  const [old, current] = (["old", "new"] as const).map((side): Signature | undefined => {
    const type = side === "old" ? place.type : place.newType;
    const overloads = type && membersIn(versions[side], type).find(({ id }) => id === CALL)?.overloads;
    return overloads?.length === 1 ? overloads[0]!.signature : undefined;
  });
  const first = old?.parameters[0]?.type;
  if (!first || !current || !contains(first, (one) => namedSymbol(one) !== undefined)) return [];
  const { entry, names } = place.exported;
  const types = [first, old.returns].map((type) => context.fingerprints.keyOf(type));
  const key = [entry.subpath, ...names.slice(0, -1), ...types].join("\0");
  return [{ place, key, hasGrown: current.parameters.length > old.parameters.length }];
}

export function passedFunctions(roots: Place[], reported: Reported): Use[] {
  const intact = roots.filter(({ type }) => !reported.reachesBreak(type));
  // A type of function that is only handed out says nothing of where its values belong.
  const given = intact.filter(({ type }) => type.kind === "query").flatMap(functionAt);
  const taken = intact.flatMap(placesNear).filter(({ isReceived }) => !isReceived);
  const takersOf = groupBy(taken.flatMap(functionAt), ({ key }) => key);
  return given
    .flatMap((giver) =>
      (takersOf.get(giver.key) ?? [])
        .filter((taker) => (giver.hasGrown || taker.hasGrown) && taker.place.exported !== giver.place.exported)
        .map(({ place }): Use => ({
          place,
          whom: `code that passes it \`${giver.place.cursor.path}\``,
          write: (draft) =>
            reach(draft, giver.place, { receive: ({ code }) => reach(draft, place, { supply: () => code }) }),
        })),
    )
    .slice(0, MAX_PAIRS);
}
