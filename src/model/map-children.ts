/** Rebuilds a type from changed parts. */
import type { TypeNode } from "./nodes.js";

/** These declare type variables, or have members that may. Each caller has its own way to keep track of those. */
type ScopeKind = "conditional" | "infer" | "mapped" | "object" | "function";

/** Returns the same list if no item changes. */
function mapShared<T>(items: T[], map: (item: T) => T): T[] {
  let mapped = items;
  for (let index = 0; index < items.length; index++) {
    const item = map(items[index]!);
    if (item === items[index]) continue;
    if (mapped === items) mapped = [...items];
    mapped[index] = item;
  }
  return mapped;
}

/** The type with `map` applied to each type directly inside it. The commonest kinds are not copied if nothing changes. */
export function mapChildren(
  type: Exclude<TypeNode, { kind: ScopeKind }>,
  map: (child: TypeNode) => TypeNode,
): TypeNode {
  switch (type.kind) {
    case "keyword":
    case "literal":
    case "variable":
      return type;
    case "reference":
    case "query": {
      const typeArguments = mapShared(type.typeArguments, map);
      return typeArguments === type.typeArguments ? type : { ...type, typeArguments };
    }
    case "union":
    case "intersection": {
      const types = mapShared(type.types, map);
      return types === type.types ? type : { kind: type.kind, types };
    }
    case "template":
      return { ...type, types: type.types.map((part) => map(part)) };
    case "array": {
      const element = map(type.element);
      return element === type.element ? type : { ...type, element };
    }
    case "tuple":
      return { ...type, elements: type.elements.map((element) => ({ ...element, type: map(element.type) })) };
    case "keyof":
    case "readonly":
      return { ...type, type: map(type.type) };
    case "indexed":
      return { ...type, object: map(type.object), index: map(type.index) };
    case "predicate":
      return { ...type, type: type.type && map(type.type) };
  }
}
