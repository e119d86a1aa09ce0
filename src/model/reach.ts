/** What consumers can reach, and in which meaning: naming a type does not reach the constant of the same name. */
import { ApiGuardError } from "../errors.js";
import {
  type Binding,
  type Effect,
  type Entity,
  entityOf,
  Meaning,
  type Meanings,
  meaningsOfDeclaration,
  membersOf,
  type Module,
  type Part,
  type Target,
} from "./api.js";
import { compareText } from "../util/collections.js";

export interface Reached {
  /** Includes `Meaning.Namespace` only when the entity is exported whole. */
  meanings: Meanings;
  parts: Part[];
  members: Map<string, Binding>;
}

export interface Reach {
  entities: Map<Entity, Reached>;
  exports: Map<Module, Map<string, Binding>>;
  effects: Effect[];
}

/** A name that only an augmentation declares is not there until the augmentation is loaded. */
export function exists({ target }: Binding, isLoaded: (effect: Effect) => boolean): boolean {
  const entity = entityOf(target);
  if (entity === undefined || entity.namespace || entity.parts.length === 0) return true;
  return entity.parts.some(({ addedBy }) => addedBy === undefined || isLoaded(addedBy));
}

function isValue({ target, isTypeOnly }: Binding): boolean {
  const entity = entityOf(target);
  return !isTypeOnly && (entity === undefined || entity.alias !== undefined || (entity.meanings & Meaning.Value) !== 0);
}

/** A namespace cannot say `export *`, so it lists what the star brings. */
export function allMembersOf(entity: Entity): ReadonlyMap<string, Binding> {
  if (!entity.namespace?.stars.length) return membersOf(entity);
  const members = new Map(entity.namespace.members);
  for (const star of entity.namespace.stars.toSorted((a, b) => compareText(a.module.specifier, b.module.specifier))) {
    const starred = star.members();
    if (starred === undefined) {
      const message = `A namespace re-exports everything from "${star.module.specifier}", which is not installed. Install it.`;
      throw new ApiGuardError("unresolved", message, { file: entity.namespace.origin.file });
    }
    for (const [name, binding] of starred) if (!members.has(name)) members.set(name, binding);
  }
  return members;
}

function partsIn(entity: Entity, meanings: Meanings, loaded: Set<Effect>): Part[] {
  const hasClass = entity.parts.some(({ declaration }) => declaration.kind === "class");
  const wanted = hasClass ? Meaning.All : meanings;
  return entity.parts.filter(
    ({ declaration, addedBy }) => meaningsOfDeclaration(declaration) & wanted && (!addedBy || loaded.has(addedBy)),
  );
}

/** An entity in `opaque` is a module that has a golden of its own, and is not entered. */
export function reach(modules: readonly Module[], opaque: ReadonlySet<Entity> = new Set()): Reach {
  const loaded = new Set(modules.flatMap(({ effects }) => effects));
  const entities = new Map<Entity, Reached>();
  const queue: [Entity, Meanings][] = [];

  function visit(target: Target, meanings: Meanings): void {
    if (target.kind !== "entity" || opaque.has(target.entity)) return;
    const known = entities.get(target.entity);
    if (known && (known.meanings & meanings) === meanings) return;
    const reached = known ?? { meanings: 0, parts: [], members: new Map() };
    reached.meanings |= meanings;
    entities.set(target.entity, reached);
    queue.push([target.entity, meanings]);
  }

  // What one entry's augmentation adds to another entry counts as an export of that other one.
  const isLoaded = (effect: Effect): boolean => loaded.has(effect);
  const exports = new Map<Module, Map<string, Binding>>();
  for (const module of modules) {
    const bindings = new Map([...membersOf(module.entity)].filter(([, binding]) => exists(binding, isLoaded)));
    exports.set(module, bindings);
    for (const { target } of bindings.values()) visit(target, Meaning.All);
  }
  for (const effect of loaded) {
    if ("scope" in effect) visit({ kind: "entity", entity: effect.scope, path: [] }, Meaning.All);
  }

  for (const [entity, meanings] of queue) {
    const reached = entities.get(entity)!;
    reached.parts = partsIn(entity, reached.meanings, loaded);
    for (const { references } of reached.parts) for (const { target, meaning } of references) visit(target, meaning);
    if (entity.alias) visit(entity.alias, Meaning.All);
    if (meanings === Meaning.Type) continue;
    for (const [name, binding] of allMembersOf(entity)) {
      if (!exists(binding, isLoaded) || (meanings !== Meaning.All && !isValue(binding))) continue;
      reached.members.set(name, binding);
      visit(binding.target, meanings);
    }
  }
  return { entities, exports, effects: [...loaded] };
}

/** Every target that a reached entity names. */
export function targetsOf(entity: Entity, { parts, members }: Reached): Target[] {
  const targets: Target[] = entity.alias ? [entity.alias] : [];
  for (const { references } of parts) for (const { target } of references) targets.push(target);
  for (const { target } of members.values()) targets.push(target);
  return targets;
}
