/** What each version declares: the part of each entity that consumers reach, and what each entry offers. */
import { reach, type Reached } from "../../model/reach.js";
import { mergeTypeParameters } from "../../print/declaration-parts.js";
import { printAttributes } from "../../print/types.js";
import {
  type Binding,
  bindingTo,
  createEntity,
  type Effect,
  type Entity,
  entityOf,
  type Entry,
  EXPORT_EQUALS,
  Meaning,
  type Meanings,
  meaningsOfDeclaration,
  membersOf,
  type Module,
  ofKind,
  type Part,
  type PartOf,
  withAmbientBodies,
} from "../../model/api.js";
import {
  type Declaration,
  type EnumMember,
  isUnstable,
  type MemberKey,
  type Parameter,
  type TypeNode,
  type TypeParameter,
} from "../../model/nodes.js";
import { append, closure, getOrCreate, groupBy, unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import { computedKeysIn, keysReadBy, namedArmsIn, namedEntity, typesOfDeclaration } from "../../model/type-queries.js";

const GLOBAL_SCOPE = "global";

/** No tag makes up for a parameter that every call has to pass. */
export function excusingTagsOf({ optional, rest, tags }: Parameter): readonly string[] {
  return optional || rest ? tags : [];
}

/** By their names as they are written, in quotes. */
export function ambientModulesOf({ effects }: Module): Map<string, Module | undefined> {
  const blocks = effects.filter((one) => one.kind === "ambient-module");
  return new Map(
    blocks.map(({ specifier, attributes, body }) => [quote(specifier) + printAttributes(attributes), body]),
  );
}

/** The types in a declaration, without its unstable members. */
function stableTypesOf(declaration: Declaration): TypeNode[] {
  if (!("extends" in declaration)) return typesOfDeclaration(declaration);
  return typesOfDeclaration({ ...declaration, members: declaration.members.filter(({ tags }) => !isUnstable(tags)) });
}

export class Catalog {
  private readonly reached = new Map<Entity, Reached>();
  private readonly exports = new Map<Module, Map<string, Binding>>();
  private readonly effectIds = new Map<Effect, number>();
  private readonly scopes = new Map<string, Entity>();
  private readonly augmented = new Map<Effect, Entity[]>();
  private unionArms: Set<Entity> | undefined;
  private aliased: Set<Entity> | undefined;
  private accessed: Set<MemberKey> | undefined;
  readonly oldEntities: ReadonlySet<Entity>;
  readonly newEntities: ReadonlySet<Entity>;

  constructor(
    readonly oldEntries: readonly Entry[],
    readonly newEntries: readonly Entry[],
  ) {
    this.oldEntities = this.add(oldEntries);
    this.newEntities = this.add(newEntries);
  }

  private add(entries: readonly Entry[]): Set<Entity> {
    const { entities, exports } = reach(withAmbientBodies(entries));
    for (const [module, bindings] of exports) this.exports.set(module, bindings);
    for (const [entity, reached] of entities) {
      this.reached.set(entity, reached);
      for (const { addedBy } of reached.parts) if (addedBy) append(this.augmented, addedBy, entity);
    }
    return new Set(entities.keys());
  }

  /** The files that the old version was read from. */
  oldFiles(): Set<string> {
    const origins = [...this.oldEntities, ...this.oldEntries.map(({ entity }) => entity)].flatMap((entity) => [
      ...entity.parts,
      ...membersOf(entity).values(),
      ...(entity.namespace ? [entity.namespace] : []),
    ]);
    return new Set(origins.map(({ origin }) => origin.file));
  }

  partsOf(entity: Entity, meaning: Meanings = Meaning.All): Part[] {
    const parts = this.reached.get(entity)?.parts ?? entity.parts;
    return meaning === Meaning.All ? parts : parts.filter((part) => meaningsOfDeclaration(part.declaration) & meaning);
  }

  partsOfKind<Kind extends Declaration["kind"]>(entity: Entity, ...kinds: Kind[]): PartOf<Kind>[] {
    return ofKind(this.partsOf(entity), ...kinds);
  }

  /** What declares the type or the value of that name. A class wins over the interface that merges into it. */
  kindOf(entity: Entity, meaning: Meanings): Declaration["kind"] | undefined {
    const kinds = this.partsOf(entity, meaning).map(({ declaration }) => declaration.kind);
    return kinds.includes("class") ? "class" : kinds[0];
  }

  typeParametersOf(entity: Entity): TypeParameter[] {
    const lists = this.partsOfKind(entity, "class", "interface", "type").map((part) => part.declaration.typeParameters);
    return lists.length > 1 ? mergeTypeParameters(lists) : (lists[0] ?? []);
  }

  membersOf(entity: Entity): ReadonlyMap<string, Binding> {
    return this.reached.get(entity)?.members ?? membersOf(entity);
  }

  /** An overloaded function has the tags that all its overloads share. */
  tagsOf(entity: Entity, meaning: Meanings = Meaning.All): string[] {
    const parts = this.partsOf(entity, meaning);
    const overloads = parts.filter(({ declaration }) => declaration.kind === "function");
    const tags = parts.flatMap(({ declaration, tags }) =>
      declaration.kind === "function" ? tags.filter((tag) => overloads.every((one) => one.tags.includes(tag))) : tags,
    );
    return parts.length === 0 ? [...(entity.namespace?.tags ?? [])] : tags;
  }

  /** The meanings whose own declarations are tagged unstable. An `@internal` constant does not excuse its namesake type. */
  unstableMeaningsOf(entity: Entity): Meanings {
    const declared = [Meaning.Type, Meaning.Value].filter((meaning) => this.partsOf(entity, meaning).length > 0);
    const tagged = declared.filter((meaning) => isUnstable(this.tagsOf(entity, meaning)));
    if (tagged.length < declared.length) return tagged[0] ?? 0;
    return isUnstable(this.tagsOf(entity)) ? Meaning.All : 0;
  }

  enumMembersOf(entity: Entity): EnumMember[] {
    return this.partsOfKind(entity, "enum").flatMap(({ declaration }) => declaration.members);
  }

  ancestorsOf(entity: Entity): Entity[] {
    const basesOf = (heir: Entity): Entity[] =>
      this.partsOfKind(heir, "class", "interface").flatMap(({ declaration }) =>
        declaration.extends.flatMap((base) => namedEntity(base) ?? []),
      );
    return [...closure(basesOf(entity), basesOf)];
  }

  /** Whether the old version makes a type or a member's name of the value, as in `type Kind = typeof A` or `[A]: 1`. */
  isAliased(entity: Entity): boolean {
    this.aliased ??= new Set(
      [...this.oldEntities]
        .flatMap((one) => this.partsOf(one))
        .flatMap(({ declaration, references }) =>
          declaration.kind === "type" ? references : typesOfDeclaration(declaration).flatMap(computedKeysIn),
        )
        .flatMap(({ target, meaning }) => (target.kind === "entity" && meaning === Meaning.Value ? target.entity : [])),
    );
    return this.aliased.has(entity);
  }

  /** Whether the old version lists the type in a union, where its literal members tell it from the other arms. */
  isUnionArm(entity: Entity): boolean {
    this.unionArms ??= new Set(
      [...this.oldEntities]
        .flatMap((one) => this.partsOf(one).flatMap(({ declaration }) => typesOfDeclaration(declaration)))
        .flatMap(namedArmsIn),
    );
    return this.unionArms.has(entity);
  }

  /** A tag does not excuse a member that a stable type is computed from, as in `Schema["~types"]`. */
  tagsInForce({ key, tags }: { key: MemberKey; tags: readonly string[] }): readonly string[] {
    if (!isUnstable(tags)) return tags;
    this.accessed ??= new Set(
      [...this.oldEntities]
        .flatMap((entity) => this.partsOf(entity))
        .flatMap(({ declaration, tags }) => (isUnstable(tags) ? [] : stableTypesOf(declaration)))
        .flatMap(keysReadBy),
    );
    return this.accessed.has(key) ? tags.filter((tag) => !isUnstable([tag])) : tags;
  }

  isSealed(entity: Entity): boolean {
    return this.tagsOf(entity, Meaning.Type).includes("sealed");
  }

  /** `export =` of a plain namespace offers the same names as exporting its members. */
  exportsOf(module: Module): ReadonlyMap<string, Binding> {
    const bindings = this.exports.get(module)!;
    const assigned = bindings.get(EXPORT_EQUALS);
    const namespace = assigned && entityOf(assigned.target);
    if (!namespace?.namespace || namespace.parts.length > 0 || bindings.size > 1) return bindings;
    return new Map([["default", assigned!], ...this.membersOf(namespace)]);
  }

  /** What a module declares globally and in other packages, each as one namespace however it is spread over files. */
  scopesOf({ effects }: Pick<Module, "effects">): Map<string, Entity> {
    const scoped = effects.filter((effect) => "scope" in effect);
    const groups = groupBy(scoped, (one) => (one.kind === "global" ? GLOBAL_SCOPE : `"${one.module.specifier}"`));
    return new Map(
      Array.from(groups, ([name, group]) => {
        const key = group.map((effect) => getOrCreate(this.effectIds, effect, () => this.effectIds.size)).join();
        return [name, getOrCreate(this.scopes, key, () => merged(group.map(({ scope }) => scope)))];
      }),
    );
  }

  globalsOf(entries: readonly Entry[]): Entity | undefined {
    return this.scopesOf({ effects: unique(entries.flatMap(({ effects }) => effects)) }).get(GLOBAL_SCOPE);
  }

  /** Whether the old version declares it at the top of the global scope. */
  isGlobal({ parent }: Entity): boolean {
    return this.oldEntries.some(({ effects }) => effects.some((one) => one.kind === "global" && one.scope === parent));
  }

  /** The package's own declarations that loading this module adds to. */
  augmentedBy({ effects }: Module): Entity[] {
    return unique(effects.flatMap((effect) => this.augmented.get(effect) ?? []));
  }
}

function merged(entities: Entity[]): Entity {
  const [first] = entities as [Entity];
  if (entities.length === 1) return first;
  const entity = createEntity(first.name, 0);
  for (const { meanings, parts } of entities) {
    entity.meanings |= meanings;
    entity.parts.push(...parts);
  }
  const namespace = entities.find((one) => one.namespace)?.namespace;
  const groups = groupBy(
    entities.flatMap((one) => [...membersOf(one)]),
    ([name]) => name,
  );
  const members = Array.from(groups, ([name, group]): [string, Binding] => {
    const [, binding] = group[0]!;
    const inner = unique(group.flatMap(([, { target }]) => entityOf(target) ?? []));
    return [name, inner.length > 1 ? bindingTo(merged(inner), binding.origin) : binding];
  });
  entity.namespace = namespace && { ...namespace, members: new Map(members) };
  return entity;
}
