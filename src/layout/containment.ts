/** Decides which declarations are written inside a namespace, and by which public name each is known. */
import { type Binding, type Entity, entityOf, type Entry, EXPORT_EQUALS, Meaning } from "../model/api.js";
import { hasKeptTag } from "../model/nodes.js";
import { append, sortedByName } from "../util/collections.js";
import { isDeclarable } from "../util/identifiers.js";
import type { Reach } from "../model/reach.js";

export interface PublicName {
  name: string;
  /** The entry's subpath or the namespace's name. */
  exporter: string;
  /** The whole way from an entry, which is unique. */
  key: string;
}

export interface Nesting {
  containers: Map<Entity, { container: Entity; name: string }>;
  publicNames: Map<Entity, PublicName>;
  /** The top-level entity in which an entity is written. */
  rootOf: (entity: Entity) => Entity;
}

export function canDeclare(entity: Entity, name: string): boolean {
  return isDeclarable(name, (entity.meanings & Meaning.Type) !== 0 || entity.alias !== undefined);
}

/** Whether `export` on the declaration itself says all that the binding does. */
export function canExportInline(entity: Entity, name: string, binding: Binding): boolean {
  return !binding.isTypeOnly && !hasKeptTag(binding) && entity.alias === undefined && canDeclare(entity, name);
}

/** The best name for each entity that a module or namespace exports, in order of name. */
export function primaryExports(bindings: ReadonlyMap<string, Binding>): Map<Entity, [string, Binding]> {
  const primary = new Map<Entity, [string, Binding]>();
  const rank = (entity: Entity, [name, binding]: [string, Binding]): number =>
    (binding.isTypeOnly ? 4 : 0) + (canDeclare(entity, name) ? 0 : 2) + (hasKeptTag(binding) ? 1 : 0);
  for (const candidate of sortedByName(bindings, ([name]) => name)) {
    const entity = entityOf(candidate[1].target);
    const known = entity && primary.get(entity);
    if (entity && (!known || rank(entity, candidate) < rank(entity, known))) primary.set(entity, candidate);
  }
  return primary;
}

/** `entries` come in the order in which they may claim a declaration. */
export function nest(entries: readonly Entry[], { entities, exports }: Reach): Nesting {
  const publicNames = new Map<Entity, PublicName>();
  for (const entry of entries) {
    for (const [entity, [name]] of primaryExports(exports.get(entry)!)) {
      if (publicNames.has(entity) || !entities.has(entity)) continue;
      const exporter = [entry.subpath, ...entry.conditions].join(" ");
      publicNames.set(entity, { name, exporter, key: `${exporter} ${name}` });
    }
  }

  const containers: Nesting["containers"] = new Map();
  const present = new Set(entities.keys());
  for (const entity of present) {
    const { parent } = entity;
    if (parent === undefined) continue;
    // An export leaves a namespace that nobody can see as a whole.
    const isSeen = (entities.get(parent)?.meanings ?? 0) & (Meaning.Value | Meaning.Namespace);
    if (publicNames.has(entity) && !isSeen) continue;
    containers.set(entity, { container: parent, name: entity.name });
    present.add(parent);
  }

  // Breadth-first, so a member of `export * as ns` moves into the namespace that is nearest to an entry.
  for (const [container, outer] of publicNames) {
    const { key } = outer;
    const exporter = outer.name === "default" || outer.name === EXPORT_EQUALS ? outer.exporter : outer.name;
    for (const [entity, [name, binding]] of primaryExports(entities.get(container)!.members)) {
      if (publicNames.has(entity) || !entities.has(entity)) continue;
      publicNames.set(entity, { name, exporter, key: `${key}.${name}` });
      const isInside = (one: Entity | undefined): boolean =>
        one !== undefined && (one === entity || isInside(containers.get(one)?.container));
      if (containers.has(entity) || !canExportInline(entity, name, binding) || isInside(container)) continue;
      containers.set(entity, { container, name });
    }
  }

  // What consumers only know as a member of one hidden namespace moves into it too, and so goes by that name.
  const named = new Set<Entity>();
  for (const { parts } of entities.values()) {
    for (const { references } of parts)
      for (const { target } of references) if ("entity" in target) named.add(target.entity);
  }
  const holders = new Map<Entity, { container: Entity; name: string; binding: Binding }[]>();
  for (const [container, { members }] of entities) {
    for (const [entity, [name, binding]] of primaryExports(members)) {
      if (!publicNames.has(entity) && !containers.has(entity) && !entity.namespace && entities.has(entity)) {
        append(holders, entity, { container, name, binding });
      }
    }
  }
  for (const [entity, [holder, other]] of holders) {
    const { container, name, binding } = holder!;
    if (!other && !named.has(entity) && !container.namespace?.foreignNames && canExportInline(entity, name, binding))
      containers.set(entity, { container, name });
  }

  function rootOf(entity: Entity): Entity {
    let root = entity;
    for (let outer = containers.get(root); outer; outer = containers.get(root)) root = outer.container;
    return root;
  }
  return { containers, publicNames, rootOf };
}

/** The name of a declaration that consumers know as `name`. */
export function localNameFor(name: string, entry: Entry | undefined): string {
  return name === EXPORT_EQUALS ? (entry?.umdName ?? "_exports") : name;
}
