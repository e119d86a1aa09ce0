/**
 * Passes what one export hands out to another that takes it, as in `connect(defaults())`.
 *
 * If each type only changed in a way that is safe for its own direction, the one still fits the other. The exception is a
 * new member, whose name the other type may have too.
 */
import { groupBy } from "../../util/collections.js";
import { stepInto } from "../../verdict/compare/cursor.js";
import type { ResolvedMember } from "../../verdict/members/resolved-member.js";
import { printKey } from "../../write/print/types.js";
import { isNamedMember, membersIn } from "../candidates/shapes.js";
import { versionsOf } from "../candidates/versions.js";
import { reach, type Use } from "./ordinary-uses.js";
import { type Place, placesIn } from "./places.js";
import type { Reported } from "./reported.js";

const MAX_PAIRS = 50;

/** A place that holds an object, with its members in each version. */
interface ObjectPlace {
  place: Place;
  members: Map<string, ResolvedMember>;
  newMembers: ResolvedMember[];
}

/** The parameters and results of a function, with the arms and items in them. Any other export is a place itself. */
function placesNear(root: Place): Place[] {
  const isFunction = root.cursor.context.declarations.partsOfKind(root.cursor.owner!, "function").length > 0;
  const opened = (place: Place): Place[] => [place, ...placesIn(place).filter(({ cursor }) => cursor === place.cursor)];
  return isFunction ? placesIn(root).flatMap(opened) : [root];
}

function objectAt(place: Place): ObjectPlace[] {
  const versions = versionsOf(place.cursor.context);
  const members = membersIn(versions.old, place.type).filter(isNamedMember);
  if (members.length === 0 || !place.newType) return [];
  const newMembers = membersIn(versions.new, place.newType).filter(isNamedMember);
  return [{ place, members: new Map(members.map((one) => [one.id, one])), newMembers }];
}

/** Two types can fit by chance. People pass one for the other if it is of the same namespace, and either extends it or has what is required and little else. */
function belongTogether(given: ObjectPlace, taken: ObjectPlace): boolean {
  const shared = [...given.members.keys()].filter((id) => taken.members.has(id));
  const isComplete = [...taken.members.values()].every(({ id, isOptional }) => isOptional || given.members.has(id));
  const [from, to] = [given, taken].map(({ place }) => place.exported.names.slice(0, -1).join());
  const isSubtype = [...taken.members.values()].every(
    ({ id, owner }) => owner && owner === given.members.get(id)?.owner,
  );
  return from === to && (isSubtype || (isComplete && shared.length * 2 > given.members.size));
}

function passing(given: Place, taken: Place, member: ResolvedMember): Use {
  const name = printKey(member.members[0]!, taken.cursor.context.style);
  const cursor = stepInto(taken.cursor, { kind: "member", name, members: member.members }, `.${name}`);
  return {
    place: { ...taken, cursor, parent: taken },
    whom: `code that passes it \`${given.cursor.path}\``,
    cause: member.id,
    write(draft) {
      draft.imitated.push(taken.type);
      reach(draft, given, { receive: ({ code }) => reach(draft, taken, { supply: () => code }) });
    },
  };
}

export function passedValues(roots: Place[], reported: Reported): Use[] {
  const objects = roots
    .flatMap((root) => (reported.reachesBreak(root.type) ? [] : placesNear(root)))
    // A call makes a clearer witness than a declared constant.
    .sort((a, b) => Number(!a.parent) - Number(!b.parent));
  const keyOf = ({ type, cursor }: Place): string => cursor.context.fingerprints.keyOf(type);
  const [given, taken] = [true, false].map((isReceived) => {
    const byType = groupBy(
      objects.filter((place) => place.isReceived === isReceived),
      keyOf,
    );
    return [...byType.values()].flatMap(([first]) => objectAt(first!));
  });
  const takersOf = groupBy(
    taken!.flatMap((taker) => taker.newMembers.map((member) => ({ taker, member }))),
    ({ member }) => member.id,
  );
  const uses: Use[] = [];
  for (const giver of given!)
    for (const { id } of giver.newMembers)
      for (const { taker, member } of takersOf.get(id) ?? []) {
        const isNew = !giver.members.has(id) || !taker.members.has(id);
        if (
          isNew &&
          typeof member.key !== "object" &&
          keyOf(giver.place) !== keyOf(taker.place) &&
          belongTogether(giver, taker)
        )
          if (uses.push(passing(giver.place, taker.place, member)) === MAX_PAIRS) return uses;
      }
  return uses;
}
