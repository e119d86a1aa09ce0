/** The names that consumers can import, down through namespaces, and the doc tags that apply to each. */
import { type Binding, type Entity, entityOf, EXPORT_EQUALS, membersOf } from "../model/api.js";
import type { Tagged } from "../model/nodes.js";
import { sortedByName } from "../util/collections.js";

export interface Export {
  name: string;
  /** As in `utils.parse`. */
  path: string;
  binding: Binding;
  /** Absent for what another package declares. */
  entity: Entity | undefined;
  /** The module or namespace that lists it. */
  container: Entity;
}

/** Breadth-first, so a declaration is first met under its shortest path. What `admits` refuses is not entered. */
export function exportsOf(containers: Entity[], admits: (one: Export) => boolean = () => true): Export[] {
  const found: Export[] = [];
  const prefixes = new Map(containers.map((entity) => [entity, ""]));
  for (const [container, prefix] of prefixes) {
    for (const [name, binding] of sortedByName(membersOf(container), ([key]) => key)) {
      const entity = entityOf(binding.target);
      const path = prefix + ((name === EXPORT_EQUALS && entity?.name) || name);
      const one = { name, path, binding, entity, container };
      if (!admits(one)) continue;
      found.push(one);
      if (entity?.namespace && !prefixes.has(entity)) prefixes.set(entity, `${path}.`);
    }
  }
  return found;
}

export function hasTag({ tags }: Tagged, wanted: readonly string[]): boolean {
  return tags.some((tag) => wanted.includes(tag));
}

/** The places where a tag for the whole export can be written. */
export function taggablesOf({ binding, entity }: Export): Tagged[] {
  return [binding, ...(entity?.parts ?? []), ...(entity?.namespace ? [entity.namespace] : [])];
}

/** One tagged overload, or the tagged type of a type and a value, does not speak for the rest. */
export function isTaggedExport({ binding, entity }: Export, wanted: readonly string[]): boolean {
  if (hasTag(binding, wanted)) return true;
  if (entity === undefined || entity.alias) return false;
  const { parts, namespace } = entity;
  // The properties that are assigned to a function make a namespace that has no comment of its own.
  const isFunction = parts.some(({ declaration }) => declaration.kind === "function");
  const declarations = namespace && !isFunction ? [...parts, namespace] : parts;
  return declarations.length > 0 && declarations.every((declaration) => hasTag(declaration, wanted));
}
