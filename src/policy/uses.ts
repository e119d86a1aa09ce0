/** Follows the names in public signatures. */
import { type Entity, Meaning, type Meanings, type Reference } from "../model/api.js";
import type { Tagged } from "../model/nodes.js";
import { type Export, exportsOf } from "./exports.js";
import { type Spot, spotsIn } from "./taggable-nodes.js";
import type { Survey } from "./context.js";

export interface Use {
  spot: Spot;
  reference: Reference;
  /** The export that reaches the spot, unless the spot is in an export itself. */
  from: string | undefined;
}

export interface Walk {
  /** Whether an export statement, a declaration, a member or a parameter counts as public. */
  admits(tagged: Tagged): boolean;
  /** Whether to look at what an export declares in this meaning. */
  starts(entity: Entity, meaning: Meanings): boolean;
  /** Whether to go on into a declaration that a signature names. */
  enters(entity: Entity, meaning: Meanings): boolean;
}

interface Stop {
  entity: Entity;
  meaning: Meanings;
  from: string;
  isExport: boolean;
}

export function usesOf(survey: Survey, walk: Walk): Use[] {
  const membersIn = (containers: Entity[]): Export[] => exportsOf(containers, ({ binding }) => walk.admits(binding));
  const queue = membersIn([...survey.roots, ...survey.scopes]).flatMap(({ entity, path }) =>
    [Meaning.Type, Meaning.Value].flatMap((meaning): Stop[] =>
      entity && walk.starts(entity, meaning) ? [{ entity, meaning, from: path, isExport: true }] : [],
    ),
  );
  const uses: Use[] = [];
  const seen = new Set<Spot | Entity>();
  const isFirst = (item: Spot | Entity): boolean => !seen.has(item) && Boolean(seen.add(item));
  for (const { entity, meaning, from, isExport } of queue) {
    const follow = (next: Entity | undefined, meanings: Meanings): void => {
      if (next && walk.enters(next, meanings)) queue.push({ entity: next, meaning: meanings, from, isExport: false });
    };
    const declarations = survey.spotsOf(entity, meaning).filter(isFirst);
    for (const spot of declarations.flatMap((one) => spotsIn(one, (inner) => walk.admits(inner)))) {
      for (const reference of spot.references) {
        uses.push({ spot, reference, from: isExport ? undefined : from });
        follow(namedBy(reference), reference.meaning);
      }
    }
    // `typeof` a namespace shows the values in it.
    if (!isExport && meaning & Meaning.Value && isFirst(entity))
      for (const member of membersIn([entity])) follow(member.entity, Meaning.Value);
  }
  return uses;
}

export function namedBy({ target }: Reference): Entity | undefined {
  return target.kind === "entity" ? target.entity : undefined;
}

/** The subject of a sentence about a use. */
export function userOf({ spot, from }: Use): string {
  return from === undefined ? spot.path : `${spot.path}, which ${from} reaches,`;
}
