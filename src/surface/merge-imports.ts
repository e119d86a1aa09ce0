/** Joins a name's imported half to its local half, so that it reads as if one file had declared both. */
import { type Entity, entityOf, membersOf, type Part } from "../model/api.js";

/** An imported half that is also exported by itself stays apart: joining would give that export new meanings. */
export function absorbAliases(entities: Entity[], entryModules: Set<Entity>, parts: Part[]): void {
  const split = entities.filter(({ alias }) => alias !== undefined);
  if (split.length === 0) return;
  const exported = new Set(
    entities.flatMap((one) => [...membersOf(one).values()].map(({ target }) => entityOf(target))),
  );
  const absorbed = new Map<Entity, Entity>();
  for (const entity of split) {
    const half = entityOf(entity.alias!);
    if (!half || entryModules.has(half) || half.alias || half.parent || half.meanings & entity.meanings) continue;
    if (
      exported.has(half) ||
      split.some((other) => other !== entity && other.alias && entityOf(other.alias) === half)
    ) {
      continue;
    }
    entity.parts.push(...half.parts);
    entity.meanings |= half.meanings;
    entity.namespace ??= half.namespace;
    entity.alias = undefined;
    absorbed.set(half, entity);
  }
  for (const entity of entities) entity.parent &&= absorbed.get(entity.parent) ?? entity.parent;
  for (const { target } of parts.flatMap(({ references }) => references)) {
    if (target.kind === "entity") target.entity = absorbed.get(target.entity) ?? target.entity;
  }
}
