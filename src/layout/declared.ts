/** The tree of declarations as a file will hold them. */
import { type Binding, type Entity, entityOf, Meaning, type Meanings, type Part, type Target } from "../model/api.js";
import { groupBy } from "../util/collections.js";
import type { Nesting } from "./containment.js";
import type { Reach } from "../model/reach.js";

export interface Declared {
  entity: Entity;
  name: string;
  parts: Part[];
  alias: Target | undefined;
  namespace: DeclaredNamespace | undefined;
}

export interface DeclaredNamespace {
  tags: readonly string[];
  /** It must have a value meaning even if no member does. */
  mustBeValue: boolean;
  inner: Declared[];
  /** The members that are declared elsewhere. */
  exports: [string, Binding][];
  /** Further names that a reference from inside would find. */
  foreignNames: ReadonlyMap<string, Meanings> | undefined;
}

export type Declare = (entity: Entity, name: string) => Declared;

export function declarer(reach: Reach, { containers }: Nesting, isLeftOut: (part: Part) => boolean): Declare {
  const children = groupBy(containers, ([, { container }]) => container);
  return function declare(entity, name): Declared {
    const reached = reach.entities.get(entity);
    const parts = reached?.parts.filter((part) => !isLeftOut(part)) ?? [];
    const inner = (children.get(entity) ?? []).map(([child, nested]) => declare(child, nested.name));
    const exports = [...(reached?.members ?? [])].filter(([memberName, { target }]) => {
      const member = entityOf(target);
      const nested = member && containers.get(member);
      return nested?.container !== entity || nested.name !== memberName;
    });
    const meanings = reached?.meanings ?? 0;
    const { namespace } = entity;
    const isNeeded = inner.length + exports.length > 0 || meanings & Meaning.Namespace || !reached?.parts.length;
    return {
      entity,
      name,
      parts,
      alias: entity.alias,
      namespace:
        namespace && isNeeded
          ? {
              tags: namespace.tags,
              mustBeValue: namespace.isValue && (meanings & Meaning.Value) !== 0,
              inner,
              exports,
              foreignNames: namespace.foreignNames,
            }
          : undefined,
    };
  };
}

/** Joins the blocks that several files add to one foreign scope. */
export function mergeDeclared(blocks: Declared[]): Declared {
  const namespaces = blocks.flatMap(({ namespace }) => namespace ?? []);
  const inner = groupBy(
    namespaces.flatMap((namespace) => namespace.inner),
    ({ name }) => name,
  );
  return {
    ...blocks[0]!,
    parts: blocks.flatMap(({ parts }) => parts),
    namespace: namespaces[0] && {
      ...namespaces[0],
      tags: namespaces.flatMap(({ tags }) => tags),
      inner: Array.from(inner.values(), mergeDeclared),
      exports: [...new Map(namespaces.flatMap(({ exports }) => exports))],
    },
  };
}
