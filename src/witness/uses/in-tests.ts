/**
 * Tells the arms of a handed-out union apart by a member, as in `if ("error" in result)`.
 *
 * A handed-out type may gain a member. But if only other arms had that name, the test no longer rules this one out.
 */
import { childrenOf, keyword, type TypeNode } from "../../model/nodes.js";
import { contains, isLiteral, namedSymbol, primitiveOf } from "../../model/type-queries.js";
import { closure } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import { isEnum } from "../../verdict/compare/contextual.js";
import type { Cursor } from "../../verdict/compare/cursor.js";
import type { ResolvedMember } from "../../verdict/members/resolved-member.js";
import type { TypeResolver } from "../../verdict/members/type-resolver.js";
import { contentOf, isNamedMember, isNullish, membersIn, unwrapType } from "../candidates/shapes.js";
import { narrowed, openContainer } from "../candidates/unwrap.js";
import { accessText } from "../candidates/values.js";
import { versionsOf } from "../candidates/versions.js";
import { hasChanged, mayHaveChanged } from "./changed-places.js";
import { reach, read, type Use } from "./ordinary-uses.js";
import { type Place, placesIn, wayTo } from "./places.js";
import type { Reported } from "./reported.js";

/** The bounds for one export. */
const MAX_OPENED = 24;
const MAX_STEPS = 6;
const MAX_READS = 4;

/** The members of each arm that is an object. */
function objectArms(resolver: TypeResolver, type: TypeNode): ResolvedMember[][] {
  return resolver
    .armsOf(unwrapType(resolver, type))
    .filter((arm) => !primitiveOf(arm))
    .map((arm) => membersIn(resolver, arm).filter(isNamedMember))
    .filter(({ length }) => length > 0);
}

/** Whether every arm has a member that holds a literal of its own. People then test that one. */
function isTagged(resolver: TypeResolver, arms: ResolvedMember[][], cursor: Cursor): boolean {
  return arms[0]!.some(({ id }) => {
    const tags = arms.flatMap((arm) => arm.find((one) => one.id === id && !one.isOptional)?.type ?? []);
    const isUnit = (type: TypeNode): boolean => isLiteral(resolver.unfoldAll(type)) || isEnum(type, cursor);
    return (
      tags.every(isUnit) && new Set(tags.map((tag) => cursor.context.fingerprints.keyOf(tag))).size === arms.length
    );
  });
}

function testsAt(place: Place): Use[] {
  const { context } = place.cursor;
  const versions = versionsOf(context);
  if (!place.isReceived || !place.newType) return [];
  const arms = objectArms(versions.old, place.type);
  if (arms.length < 2 || isTagged(versions.old, arms, place.cursor)) return [];
  const newArms = objectArms(versions.new, place.newType);
  const count = (all: ResolvedMember[][], id: string): number => all.flat().filter((one) => one.id === id).length;
  return arms.flatMap((arm) => {
    const own = arm.filter(({ id, isOptional }) => !isOptional && count(arms, id) === 1);
    // People test the first member that sets the arm apart.
    const tested = own[0];
    if (typeof tested?.key !== "string" || count(newArms, tested.id) < 2) return [];
    const key = quote(tested.key);
    return own.slice(0, MAX_READS).map((member) => ({
      place,
      whom: `code that tells its arms apart with \`${key} in\``,
      write: (draft) =>
        reach(draft, place, {
          receive(held) {
            // The way ends at a promise or list, if the union is written out in it.
            const content = contentOf(draft, held.type);
            const value = draft.named(content ? openContainer(draft, held, content) : held);
            const others = draft.resolver.armsOf(value.type).filter((one) => primitiveOf(one) || isNullish(one));
            narrowed(draft, value, keyword("object"), others);
            draft.text.open(`if (${key} in ${value.code}) {`);
            read(draft, { code: value.code + accessText(draft, member), type: member.type, name: "value" });
          },
        }),
    }));
  });
}

function placesToChanges(root: Place): Place[] {
  let opened = 0;
  const leadsToChange = (place: Place): boolean => {
    const { context } = place.cursor;
    const symbol = namedSymbol(place.type);
    // An export has a root of its own, unless its type arguments hold the union.
    if (symbol && context.match.isExported(symbol) && childrenOf(place.type).length === 0) return false;
    const isChanged = (type: TypeNode): boolean => {
      const named = namedSymbol(type);
      return named !== undefined && mayHaveChanged(context, named);
    };
    return hasChanged(place) || contains(place.type, isChanged);
  };
  const further = (place: Place): Place[] =>
    place.newType && wayTo(place).length <= MAX_STEPS && opened++ < MAX_OPENED
      ? placesIn(place).filter(leadsToChange)
      : [];
  return [...closure([root], further)];
}

export function inTests(roots: Place[], reported: Reported): Use[] {
  return roots
    .flatMap(placesToChanges)
    .filter(({ type }) => !reported.reachesBreak(type))
    .flatMap(testsAt);
}
