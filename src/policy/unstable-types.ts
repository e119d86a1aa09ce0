/** Finds the stable signatures that rest on something unstable. */
import { type Entity, Meaning, type Meanings, type Reference, type Target } from "../model/api.js";
import { isUnstable, type Tagged } from "../model/nodes.js";
import { groupBy } from "../util/collections.js";
import type { Export } from "./exports.js";
import type { Breach, Survey } from "./context.js";
import { namedBy, userOf, usesOf } from "./uses.js";

function unstableTagIn(...places: (Tagged | undefined)[]): string | undefined {
  return places.flatMap((place) => place?.tags ?? []).find((tag) => isUnstable([tag]));
}

/** Each method gives the tag that makes something unstable, or nothing if it is stable. */
class Stability {
  private readonly exports: Map<Entity | undefined, Export[]>;
  private readonly inherited = new Map<Entity, string | undefined>();

  constructor(private readonly survey: Survey) {
    this.exports = groupBy(survey.allExports, ({ entity }) => entity);
  }

  of(entity: Entity, meaning: Meanings): string | undefined {
    return this.declared(entity, meaning) ?? this.fromOutside(entity);
  }

  ofEnumMember({ parts }: Entity, name: string | undefined): string | undefined {
    const members = parts.flatMap(({ declaration }) => (declaration.kind === "enum" ? declaration.members : []));
    return unstableTagIn(members.find((member) => member.name === name));
  }

  private declared(entity: Entity, meaning: Meanings): string | undefined {
    const parts = this.survey.partsOf(entity, meaning);
    if (parts.length === 0) return unstableTagIn(entity.namespace);
    const hasStableOverload = parts.some((part) => part.declaration.kind === "function" && !unstableTagIn(part));
    return hasStableOverload ? undefined : unstableTagIn(...parts);
  }

  private ofContainer(container: Entity): string | undefined {
    if (this.survey.roots.includes(container)) return undefined;
    return unstableTagIn(container.namespace) ?? this.of(container, Meaning.All);
  }

  /** From the statements and namespaces that export it. One stable way to import it makes it stable. */
  private fromOutside(entity: Entity): string | undefined {
    if (!this.inherited.has(entity)) {
      // A namespace can hold itself.
      this.inherited.set(entity, undefined);
      const ways = this.exports.get(entity);
      const tags = ways?.map(({ binding, container }) => unstableTagIn(binding) ?? this.ofContainer(container));
      const hidden = ways ? undefined : entity.parent && this.ofContainer(entity.parent);
      this.inherited.set(entity, tags?.every(Boolean) ? tags[0] : hidden);
    }
    return this.inherited.get(entity);
  }
}

/** `stripped` holds the names that are all that `stripInternal` left of a type. */
export function unstableTypes(survey: Survey, stripped: ReadonlySet<Target>): Breach[] {
  const stability = new Stability(survey);
  const isStable = (entity: Entity, meaning: Meanings): boolean => stability.of(entity, meaning) === undefined;

  function faultOf(reference: Reference): string | undefined {
    const { target, meaning } = reference;
    if (stripped.has(target)) return `${target.path.join(".")}, which the declarations lack under stripInternal`;
    const entity = namedBy(reference);
    if (entity === undefined) return undefined;
    const [own, member] = [stability.of(entity, meaning), stability.ofEnumMember(entity, target.path[0])];
    if (own) return `${survey.pathOf(entity)}, which is @${own}`;
    return member && `${survey.pathOf(entity)}.${target.path[0]}, which is @${member}`;
  }

  const uses = usesOf(survey, { admits: ({ tags }) => !isUnstable(tags), starts: isStable, enters: isStable });
  return uses.flatMap((use): Breach[] => {
    const fault = faultOf(use.reference);
    if (fault === undefined) return [];
    const { path, origin } = use.spot;
    return [{ rule: "unstable-type", path, origin, message: `${userOf(use)} is stable and uses ${fault}.` }];
  });
}
