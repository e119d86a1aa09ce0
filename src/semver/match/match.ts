/** Which new declaration is which old one: exports by their names, and the others by where they are reached. */
import { targetsOf } from "../../model/reach.js";
import { type Entity, entityOf, Meaning } from "../../model/api.js";
import { firstMeetings, getOrCreate, groupBy, unique } from "../../util/collections.js";
import type { Catalog } from "./declaration-index.js";
import type { ExportPair } from "./exports.js";
import { declaredName, partnersOf, stemsOf } from "./same-named.js";

export type Pair = readonly [old: Entity, now: Entity];

/** The declarations that are one and the same across the versions. Builds for other conditions add more copies. */
interface Group {
  id: number;
  members: Entity[];
  /** A member from the new version, if there is one. */
  current: Entity;
  /** Both versions export it, so it is judged once, at its declaration. */
  isExported: boolean;
  label: string | undefined;
}

interface Use {
  slot: string;
  entity: Entity;
}

/** One try at pairing the uses in two declarations. */
interface Round {
  keyOf: (use: Use) => string;
  by: "name" | "stem" | "place";
}

export class Match {
  private readonly groups = new Map<Entity, Group>();
  private readonly stemOf: (entity: Entity) => string;
  readonly pairs: Pair[] = [];

  constructor(
    private readonly catalog: Catalog,
    exports: readonly ExportPair[],
  ) {
    this.stemOf = stemsOf(catalog);
    const isFirst = firstMeetings<Entity, Entity>();
    for (const { path, old, new: now } of exports) {
      const [before, after] = [old && entityOf(old.target), now && entityOf(now.target)];
      for (const entity of [before, after]) if (entity) this.groupOf(entity).label ??= path;
      if (before && after && isFirst(before, after)) this.join(before, after).isExported = true;
    }
    this.matchHidden();
  }

  private groupOf(entity: Entity): Group {
    const id = this.groups.size;
    return getOrCreate(this.groups, entity, () => ({
      id,
      members: [entity],
      current: entity,
      isExported: false,
      label: undefined,
    }));
  }

  private join(old: Entity, now: Entity): Group {
    const [group, other] = [this.groupOf(old), this.groupOf(now)];
    this.pairs.push([old, now]);
    if (group === other) return group;
    if (group.members.length === 1) group.current = other.current;
    group.label ??= other.label;
    for (const member of other.members) {
      group.members.push(member);
      this.groups.set(member, group);
    }
    return group;
  }

  idOf(entity: Entity): number {
    return this.groupOf(entity).id;
  }

  areSame(a: Entity, b: Entity): boolean {
    return this.groupOf(a) === this.groupOf(b);
  }

  isPaired(entity: Entity): boolean {
    return this.groupOf(entity).members.length > 1;
  }

  isExported(entity: Entity): boolean {
    return this.groupOf(entity).isExported;
  }

  /** The declaration as the new version has it, or itself when it has no partner. */
  current(entity: Entity): Entity {
    return this.catalog.newEntities.has(entity) ? entity : this.groupOf(entity).current;
  }

  /** The declaration as the old version has it, if it does. */
  former(entity: Entity): Entity | undefined {
    return this.groupOf(entity).members.find((member) => this.catalog.oldEntities.has(member));
  }

  /** Its shortest public name, or else the name under which it is declared. */
  labelOf(entity: Entity): string {
    const { label } = this.groupOf(entity);
    return label ?? (entity.parent?.name ? `${this.labelOf(entity.parent)}.${entity.name}` : entity.name || "default");
  }

  private matchHidden(): void {
    const { stemOf } = this;
    const { oldEntities, newEntities } = this.catalog;
    const [olds, news] = [groupBy(oldEntities, stemOf), groupBy(newEntities, stemOf)];
    const isRenamed = (old: Entity, now: Entity): boolean =>
      !this.isPaired(old) &&
      !this.isPaired(now) &&
      !news.has(stemOf(old)) &&
      !olds.has(stemOf(now)) &&
      this.catalog.kindOf(old, Meaning.All) === this.catalog.kindOf(now, Meaning.All);
    let done = 0;
    const follow = (): void => {
      for (; done < this.pairs.length; done++) this.matchUses(this.pairs[done]!, isRenamed);
    };
    follow();
    // What moved to another user is still known by a name that nothing else has.
    for (const [stem, group] of olds) {
      const [before, after] = [group, news.get(stem) ?? []].map((list) => list.filter((one) => !this.isPaired(one)));
      if (stem !== "" && before!.length === 1 && after!.length === 1) this.tryJoin(before![0]!, after![0]!);
    }
    follow();
  }

  private matchUses([old, now]: Pair, isRenamed: (old: Entity, now: Entity) => boolean): void {
    const [before, after] = [this.hiddenUses(old), this.hiddenUses(now)];
    if (before.length === 0 || after.length === 0) return;
    const nameOf = ({ entity }: Use): string => declaredName(entity, this.stemOf(entity));
    const rounds: Round[] = [
      { keyOf: (use) => `${use.slot} ${nameOf(use)}`, by: "name" },
      { keyOf: ({ slot, entity }) => `${slot} ${this.stemOf(entity)}`, by: "stem" },
      { keyOf: nameOf, by: "name" },
      { keyOf: ({ entity }) => this.stemOf(entity), by: "stem" },
      { keyOf: ({ slot }) => slot, by: "place" },
    ];
    for (const { keyOf, by } of rounds) {
      // Only under its own name can a declaration have a second partner, which is its copy in another build.
      const isOpen = ({ entity }: Use): boolean => by === "name" || !this.isPaired(entity);
      const candidates = groupBy(after.filter(isOpen), keyOf);
      for (const [key, uses] of groupBy(before.filter(isOpen), keyOf)) {
        const [olds, news] = [uses, candidates.get(key) ?? []].map((list) => unique(list.map((use) => use.entity)));
        if (olds!.length !== news!.length) continue;
        const isByName = by !== "place";
        const partners = isByName ? partnersOf(olds!, news!, this.catalog, this.stemOf) : news!;
        olds!.forEach((entity, index) => {
          if (isByName || isRenamed(entity, partners[index]!)) this.tryJoin(entity, partners[index]!);
        });
      }
    }
  }

  private tryJoin(old: Entity, now: Entity): void {
    if (this.isPaired(old) && this.isPaired(now)) return;
    // Other type parameters make it another type, which is compared where it is used.
    const [before, after] = [this.catalog.typeParametersOf(old), this.catalog.typeParametersOf(now)];
    const isNominal = this.catalog.kindOf(old, Meaning.Type) === "class";
    if (old.meanings & now.meanings && (isNominal || before.length === after.length)) this.join(old, now);
  }

  private hiddenUses(entity: Entity): Use[] {
    const references = this.catalog.partsOf(entity).flatMap((part) => part.references);
    const members = Array.from(this.catalog.membersOf(entity), ([slot, { target }]) => ({ slot, target }));
    return [...references, ...members].flatMap(({ slot, target }) =>
      target.kind === "entity" && !this.isExported(target.entity) ? { slot, entity: target.entity } : [],
    );
  }

  /** The declarations that one names. */
  namedBy(entity: Entity): Entity[] {
    const reached = {
      meanings: entity.meanings,
      parts: this.catalog.partsOf(entity),
      members: new Map(this.catalog.membersOf(entity)),
    };
    return targetsOf(entity, reached).flatMap((target) => (target.kind === "entity" ? target.entity : []));
  }
}
