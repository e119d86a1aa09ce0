/** Arrays, tuples, and the standard generics in which assignability misses changes. */
import type { TypeNode } from "../../model/nodes.js";
import { globalName, isReference } from "../../model/type-queries.js";
import { standardGeneric } from "../standard-generics.js";
import { directionOfItem } from "../variance/assigned.js";
import { Direction } from "../variance/direction.js";
import { type Cursor, stepInto, withDirection } from "./cursor.js";
import { breaks, createFinding, isFinding, type Outcome, rarelySupplied } from "./finding.js";
import { compareLeaves } from "./leaves.js";
import { compareTypes } from "./types.js";
import { fromTo } from "./wording.js";

/** `[...T]` takes the same values as `T`, and makes the compiler infer a tuple for an array literal. */
function asksForTuple(type: TypeNode): boolean {
  const [element, other] = type.kind === "tuple" ? type.elements : [];
  return element !== undefined && !other && element.rest && element.type.kind === "variable";
}

export function compareLists(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [oldList, newList] = [
    oldType.kind === "readonly" ? oldType.type : oldType,
    newType.kind === "readonly" ? newType.type : newType,
  ];
  const isArgument = cursor.direction & Direction.In && cursor.accessPath.step.kind === "parameter";
  if (isArgument && asksForTuple(oldList) && newList.kind === "variable")
    return [createFinding("type-changed", cursor, { detail: fromTo(oldType, newType, cursor) })];
  if (oldType.kind === "tuple" && asksForTuple(oldType) && newType.kind === "variable")
    return compareTypes(oldType.elements[0]!.type, newType, cursor);
  if (newType.kind === "tuple" && asksForTuple(newType) && oldType.kind === "variable")
    return compareTypes(oldType, newType.elements[0]!.type, cursor);
  let outcomes: Outcome[];
  if (oldList.kind === "array" && newList.kind === "array") {
    const direction =
      oldType.kind === "readonly"
        ? cursor.direction
        : directionOfItem(oldList.element, cursor.direction, cursor.context.declarations);
    outcomes = compareTypes(oldList.element, newList.element, withDirection(cursor, direction));
    if (oldType.kind === "array")
      outcomes = rarelySupplied(outcomes, "written-into", ({ accessPath }) => accessPath === cursor.accessPath);
  } else if (oldList.kind === "tuple" && newList.kind === "tuple") {
    const layout = ({ elements }: typeof oldList): string => elements.map((one) => `${one.optional}${one.rest}`).join();
    if (layout(oldList) !== layout(newList)) return undefined;
    outcomes = oldList.elements.flatMap(({ type }, index) =>
      compareTypes(
        type,
        newList.elements[index]!.type,
        stepInto(cursor, { kind: "tuple-element", name: String(index), position: index, tuple: oldList }, `[${index}]`),
      ),
    );
  } else return undefined;
  if (oldType.kind === newType.kind) return outcomes;
  const rule = newType.kind === "readonly" ? "readonly-added" : "readonly-removed";
  return [createFinding(rule, cursor, { detail: fromTo(oldType, newType, cursor) }), ...outcomes];
}

function argumentOf(wrapper: string, type: TypeNode): TypeNode | undefined {
  return isReference(type) && globalName(type) === wrapper ? type.typeArguments[0] : undefined;
}

/** The checker lets a generic `Record` pass for its own `Partial`, in both directions. */
function comparePartial(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [oldInner, newInner] = [argumentOf("Partial", oldType), argumentOf("Partial", newType)];
  if (!oldInner === !newInner || !cursor.context.fingerprints.isSame(oldInner ?? oldType, newInner ?? newType))
    return undefined;
  const detail = fromTo(oldType, newType, cursor);
  return [
    newInner
      ? createFinding("member-made-optional", cursor, { detail })
      : createFinding("member-made-required", cursor, { detail, exception: "all-members" }),
  ];
}

/** Whether it is a type parameter that only takes mutable arrays, of which `Readonly` makes read-only ones. */
function isMutableListParameter(type: TypeNode, { context, scope }: Cursor): boolean {
  const bound = type.kind === "variable" ? scope.findLast(({ name }) => name === type.name)?.constraint : undefined;
  return bound !== undefined && ["array", "tuple"].includes(context.resolver.unfoldAll(bound).kind);
}

/** `Readonly` or `NoInfer` put around a type or taken off, which assignability ignores. */
export function compareWrapped(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  for (const wrapper of ["Readonly", "NoInfer"]) {
    const [oldInner, newInner] = [argumentOf(wrapper, oldType), argumentOf(wrapper, newType)];
    if (!oldInner === !newInner) continue;
    const detail = fromTo(oldType, newType, cursor);
    const exception = oldInner && isMutableListParameter(oldInner, cursor) ? undefined : "property-or-variable";
    const finding = newInner
      ? createFinding(wrapper === "Readonly" ? "readonly-added" : "type-narrowed", cursor, { detail })
      : wrapper === "Readonly"
        ? createFinding("readonly-removed", cursor, { detail, exception })
        : createFinding("type-widened", cursor, { detail, exception: "no-infer-removed" });
    return [finding, ...compareTypes(oldInner ?? oldType, newInner ?? newType, cursor)];
  }
  return comparePartial(oldType, newType, cursor);
}

function contentsOf(type: TypeNode): TypeNode[] {
  if (type.kind === "readonly") return contentsOf(type.type);
  if (type.kind === "array") return [type.element];
  return isReference(type) ? type.typeArguments.slice(0, standardGeneric(type).contents ?? 0) : [];
}

function itemsOfTuple(type: TypeNode): TypeNode[] | undefined {
  if (type.kind === "readonly") return itemsOfTuple(type.type);
  return type.kind === "tuple" ? type.elements.filter(({ rest }) => !rest).map((one) => one.type) : undefined;
}

/** One container in place of another, as `Iterable<T>` for `T[]`. The checker would miss a break inside `T`. */
export function compareContainers(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [items, contents] = [itemsOfTuple(oldType), contentsOf(newType)];
  const [oldTypes, newTypes] =
    items && contents.length === 1 ? [items, items.map(() => contents[0]!)] : [contentsOf(oldType), contents];
  if (oldTypes.length === 0 || oldTypes.length !== newTypes.length) return undefined;
  const checked = compareLeaves(oldType, newType, cursor);
  if (breaks(checked)) return checked;
  const inner = oldTypes.flatMap((type, index) => compareTypes(type, newTypes[index]!, cursor));
  return breaks(inner) ? inner : [...checked, ...inner.filter((one) => !isFinding(one))];
}
