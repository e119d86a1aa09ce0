/**
 * What consumers put into a value that the package hands out: data into its fields, keys into its maps and sets, and
 * callbacks into its lists. These functions give the directions that such a place has in addition to `Out`.
 */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import type { Member, TypeNode } from "../../model/nodes.js";
import { armsOf, isReference, namedSymbol, primitiveOf } from "../../model/type-queries.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import { standardGeneric } from "../standard-generics.js";
import { Direction, type Directions } from "./direction.js";
import { aliasedBy, hasBehaviour, isCallable } from "./idioms.js";

/** Whether consumers write the type's values as literals. They get a class instance or a client from the package. */
function isData(type: TypeNode, declarations: DeclarationIndex, seen = new Set<ApiSymbol>()): boolean {
  const test = (inner: TypeNode): boolean => isData(inner, declarations, seen);
  switch (type.kind) {
    case "union":
    case "intersection":
      return type.types.every(test);
    case "readonly":
      return test(type.type);
    case "array":
      return test(type.element);
    case "tuple":
      return type.elements.every((element) => test(element.type));
    case "object":
      return type.members.every((member) =>
        member.kind === "property"
          ? member.optional || !isCallable(member.type, declarations)
          : member.optional || member.kind === "index",
      );
    case "reference": {
      const symbol = namedSymbol(type);
      if (!symbol) return standardGeneric(type).isData === true && type.typeArguments.every(test);
      if (seen.has(symbol)) return true;
      seen.add(symbol);
      if (declarations.kindOf(symbol, Meaning.Type) === "class" || isCallable(type, declarations)) return false;
      return !hasBehaviour(symbol, declarations) && aliasedBy(symbol, declarations).every(test);
    }
    default:
      return type.kind === "keyword" ? type.text !== "this" : primitiveOf(type) !== undefined;
  }
}

function directionOfAssigned(type: TypeNode, declarations: DeclarationIndex): Directions {
  return Direction.Written | (isData(type, declarations) ? Direction.In : 0);
}

/** What it adds to a member's direction that consumers can assign to it, as to a field of a class. */
export function directionOfField(member: Member, declarations: DeclarationIndex): Directions {
  if (member.kind !== "property" || member.modifiers.includes("readonly")) return 0;
  return member.modifiers.includes("protected") ? Direction.Written : directionOfAssigned(member.type, declarations);
}

/** The direction of an item of a mutable array, given that of the array. Consumers add callbacks to one that they get. */
export function directionOfItem(item: TypeNode, direction: Directions, declarations: DeclarationIndex): Directions {
  const isAdded = direction & Direction.Out && armsOf(item).some((arm) => isCallable(arm, declarations));
  return isAdded ? direction | Direction.In : direction;
}

/** What a `Map` or `Set` adds to the direction of a type argument. Even a read-only one takes keys, in `has`. */
export function directionOfEntry(
  type: TypeNode,
  index: number,
  direction: Directions,
  declarations: DeclarationIndex,
): Directions {
  const { collection } = standardGeneric(type);
  const argument = isReference(type) ? type.typeArguments[index] : undefined;
  if (!argument || !(direction & Direction.Out) || !collection) return 0;
  if (collection === "readonly") return index === 0 ? Direction.Written : 0;
  const key = index === 0 ? directionOfAssigned(argument, declarations) : 0;
  return key | directionOfItem(argument, Direction.Out, declarations);
}
