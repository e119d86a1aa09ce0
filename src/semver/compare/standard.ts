/** Arrays, tuples, and the standard generics of which assignability tells only half. */
import type { TypeNode } from "../../model/nodes.js";
import { compareLeaves, fromTo } from "./leaves.js";
import { compareTypes } from "./types.js";
import { Direction } from "../variance/direction.js";
import { globalName, isReference } from "../../model/type-queries.js";
import { breaks, createFinding, isFinding, type Outcome, type Cursor, stepInto } from "./cursor.js";

/** `[...T]` takes the same values as `T`, and makes the compiler infer a tuple for an array literal. */
function asksForTuple(type: TypeNode): boolean {
  const [element, other] = type.kind === "tuple" ? type.elements : [];
  return element !== undefined && !other && element.rest && element.type.kind === "variable";
}

export function compareLists(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [before, after] = [
    oldType.kind === "readonly" ? oldType.type : oldType,
    newType.kind === "readonly" ? newType.type : newType,
  ];
  const isArgument = cursor.direction & Direction.In && cursor.accessPath.step.kind === "parameter";
  if (isArgument && asksForTuple(before) && after.kind === "variable")
    return [createFinding("type-changed", cursor, { detail: fromTo(oldType, newType, cursor) })];
  let outcomes: Outcome[];
  if (before.kind === "array" && after.kind === "array") outcomes = compareTypes(before.element, after.element, cursor);
  else if (before.kind === "tuple" && after.kind === "tuple") {
    const layout = ({ elements }: typeof before): string => elements.map((one) => `${one.optional}${one.rest}`).join();
    if (layout(before) !== layout(after)) return undefined;
    outcomes = before.elements.flatMap(({ type }, index) =>
      compareTypes(
        type,
        after.elements[index]!.type,
        stepInto(cursor, { kind: "member", name: String(index) }, `[${index}]`),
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

/** The wrappers that assignability ignores, with the rules for putting one on and for taking it off. */
const WRAPPERS = [
  ["Readonly", "readonly-added", "readonly-removed"],
  ["NoInfer", "type-narrowed", "type-widened"],
] as const;

/** The checker lets a generic `Record` pass for its own `Partial`, in both directions. */
function comparePartial(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [before, after] = [argumentOf("Partial", oldType), argumentOf("Partial", newType)];
  if (!before === !after || !cursor.context.fingerprints.isSame(before ?? oldType, after ?? newType)) return undefined;
  return [
    createFinding(after ? "member-made-optional" : "member-made-required", cursor, {
      detail: fromTo(oldType, newType, cursor),
    }),
  ];
}

export function compareWrapped(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  for (const [wrapper, added, removed] of WRAPPERS) {
    const [before, after] = [argumentOf(wrapper, oldType), argumentOf(wrapper, newType)];
    if (!before === !after) continue;
    const detail = fromTo(oldType, newType, cursor);
    const finding = after
      ? createFinding(added, cursor, { detail })
      : createFinding(removed, cursor, { detail, isBreaking: false });
    return [finding, ...compareTypes(before ?? oldType, after ?? newType, cursor)];
  }
  return comparePartial(oldType, newType, cursor);
}

const CONTAINER = /^(Promise(Like)?|ArrayLike|(Readonly)?(Set|Map)|(Async)?(Iterable(Iterator)?|Iterator|Generator))$/;

function contentsOf(type: TypeNode): TypeNode[] {
  if (type.kind === "readonly") return contentsOf(type.type);
  if (type.kind === "array") return [type.element];
  const name = globalName(type) ?? "";
  return isReference(type) && CONTAINER.test(name) ? type.typeArguments.slice(0, name.endsWith("Map") ? 2 : 1) : [];
}

/** One container in place of another, as `Iterable<T>` for `T[]`. The checker would miss a break inside `T`. */
export function compareContainers(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [oldTypes, newTypes] = [contentsOf(oldType), contentsOf(newType)];
  if (oldTypes.length === 0 || oldTypes.length !== newTypes.length) return undefined;
  const checked = compareLeaves(oldType, newType, cursor);
  if (breaks(checked)) return checked;
  const contents = oldTypes.flatMap((type, index) => compareTypes(type, newTypes[index]!, cursor));
  return breaks(contents) ? contents : [...checked, ...contents.filter((one) => !isFinding(one))];
}
