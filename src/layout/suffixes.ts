/** Tells namesakes apart by how they are reached, so that neither a file path nor an unrelated edit shows in a name. */
import { type Entity, membersOf } from "../model/api.js";
import { append, closure, compareText, groupBy, memoize } from "../util/collections.js";
import { camelCase } from "../util/identifiers.js";
import { shortHash } from "../util/text.js";
import type { Nesting } from "./containment.js";
import type { Reach } from "../model/reach.js";

/** Proposes suffixes for an item, from the most readable to the most telling. */
export type Suffixes<T> = readonly ((item: T) => string)[];

/** An entity's text with the declared names in it, and a mark on each reference to `marked`. */
export type Sketch = (entity: Entity, marked?: Entity) => string;

interface Way {
  /** The public name at which the way starts, and the member or parameter through which it leaves. */
  start: string;
  slot: string;
  key: string;
}

/** Gives each item the first name that is free and that no other item wants. */
export function assignNames<T>(
  items: readonly T[],
  wish: (item: T) => string,
  suffixes: Suffixes<T>,
  taken: Set<string>,
): Map<T, string> {
  const names = new Map<T, string>();
  let waiting = items;
  for (const suffix of [undefined, ...suffixes]) {
    const proposals = groupBy(waiting, (item) => (suffix ? `${wish(item)}_${suffix(item)}` : wish(item)));
    for (const [name, [item, rival]] of proposals) {
      if (rival !== undefined || taken.has(name)) continue;
      names.set(item!, name);
      taken.add(name);
    }
    waiting = waiting.filter((item) => !names.has(item));
  }
  // Nothing that a consumer can see tells these apart, so their order cannot show.
  for (const item of waiting) {
    const stem = `${wish(item)}_${suffixes.at(-1)!(item)}`;
    let count = 1;
    while (taken.has(`${stem}_${count}`)) count++;
    names.set(item, `${stem}_${count}`);
    taken.add(`${stem}_${count}`);
  }
  return names;
}

export function word(text: string): string {
  return camelCase(text) || "main";
}

function stepsFrom(entity: Entity, reach: Reach, nesting: Nesting): [slot: string, next: Entity][] {
  const reached = reach.entities.get(entity);
  const container = nesting.containers.get(entity)?.container;
  const steps = [
    ...(reached?.parts.flatMap(({ references }) => references) ?? []),
    ...Array.from(reached?.members ?? [], ([slot, { target }]) => ({ slot, target })),
    ...(entity.alias ? [{ slot: "", target: entity.alias }] : []),
  ].flatMap(({ slot, target }): [string, Entity][] => (target.kind === "entity" ? [[slot, target.entity]] : []));
  return container ? [...steps, ["", container]] : steps;
}

/** The shortest way from a public name to each entity, and the first in order among equally short ones. */
function findWays(reach: Reach, nesting: Nesting): Map<Entity, Way> {
  const ways = new Map<Entity, Way>();
  for (const [entity, { name, exporter, key }] of nesting.publicNames) {
    const start = name === "default" || name === "export=" ? exporter : name;
    ways.set(entity, { start, slot: "", key: `${name} ${key}` });
  }
  for (const effect of reach.effects) {
    for (const [name, { target }] of "scope" in effect ? membersOf(effect.scope) : []) {
      if (target.kind === "entity") ways.set(target.entity, { start: name, slot: "", key: name });
    }
  }
  for (const bindings of reach.exports.values()) {
    for (const [name, { target }] of bindings) {
      if (target.kind === "entity" && !ways.has(target.entity))
        ways.set(target.entity, { start: name, slot: "", key: name });
    }
  }
  for (let layer = new Map(ways), isFirst = true; layer.size > 0; isFirst = false) {
    const next = new Map<Entity, Way>();
    for (const [from, way] of layer) {
      const prefix = way.key.length > 200 ? `${way.start} ${shortHash(way.key)}` : way.key;
      for (const [slot, entity] of stepsFrom(from, reach, nesting)) {
        if (ways.has(entity)) continue;
        const key = `${prefix} ${slot}`;
        const known = next.get(entity);
        if (!known || compareText(key, known.key) < 0)
          next.set(entity, { start: way.start, slot: isFirst ? slot : way.slot, key });
      }
    }
    for (const [entity, way] of next) ways.set(entity, way);
    layer = next;
  }
  return ways;
}

export function hiddenSuffixes(reach: Reach, nesting: Nesting, sketch: Sketch): Suffixes<Entity> {
  let ways: Map<Entity, Way> | undefined;
  const wayTo = (entity: Entity): Way =>
    (ways ??= findWays(reach, nesting)).get(entity) ?? { start: "", slot: "", key: "" };
  const hiddenNeighbours = memoize((entity: Entity): Entity[] =>
    stepsFrom(entity, reach, nesting).flatMap(([, next]) => (nesting.publicNames.has(next) ? [] : [next])),
  );
  const sketchOf = memoize((entity: Entity) => sketch(entity));
  const content = memoize((entity: Entity): string => {
    const [own, ...reached] = Array.from(closure([entity], hiddenNeighbours), sketchOf);
    return shortHash([wayTo(entity).key, own, ...reached.sort()].join("\n"));
  });
  let users: Map<Entity, Entity[]> | undefined;
  const uses = (entity: Entity): string => {
    if (users === undefined) {
      users = new Map();
      for (const user of reach.entities.keys()) {
        for (const used of new Set(stepsFrom(user, reach, nesting).map(([, next]) => next))) append(users, used, user);
      }
    }
    const marked = (users.get(entity) ?? []).map((user) => `${content(user)} ${sketch(user, entity)}`);
    return shortHash([content(entity), ...marked.sort()].join("\n"));
  };
  const start = (entity: Entity): string => word(wayTo(entity).start);
  return [
    start,
    (entity) => [start(entity), camelCase(wayTo(entity).slot)].filter(Boolean).join("_"),
    (entity) => `${start(entity)}_${shortHash(wayTo(entity).key)}`,
    (entity) => `${start(entity)}_${content(entity)}`,
    (entity) => `${start(entity)}_${uses(entity)}`,
  ];
}
