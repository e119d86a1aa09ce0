/** Types that are computed from others: conditional, mapped, indexed, `keyof` and template types. */
import type { MappedNode, TypeNode } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { contains, inferredIn, isReference, UNKNOWN, variable } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import type { Conditional } from "../members/conditional-types.js";
import { standardGeneric } from "../standard-generics.js";
import {
  Direction,
  type Directions,
  directionOfContent,
  directionOfIndexed,
  directionOfKeys,
  directionOfMapped,
  directionOfRecordKeys,
} from "../variance/direction.js";
import { directionOfCheck } from "../variance/idioms.js";
import { withTypeParameters, withDirection, freshName, type Cursor, typeParameter } from "./cursor.js";
import { breaks, differs, createFinding, isFinding, type Outcome } from "./finding.js";
import { compareLeaves } from "./leaves.js";
import { areSameMarker } from "./markers.js";
import { compareTypes } from "./types.js";
import { fromTo } from "./wording.js";

/**
 * Compares two types that must be equal. Returns `undefined` if they differ in more than the declarations that they
 * name.
 */
function ifEqual(oldType: TypeNode, newType: TypeNode, cursor: Cursor, direction: Directions): Outcome[] | undefined {
  const outcomes = compareTypes(oldType, newType, withDirection(cursor, direction));
  return differs(outcomes) && cursor.context.fingerprints.keyOf(oldType) !== cursor.context.fingerprints.keyOf(newType)
    ? undefined
    : outcomes;
}

/** Returns a mapped type unchanged, and writes `Partial`, `Required` and `Readonly` out as mapped types. */
function asMapped(type: TypeNode, cursor: Cursor): MappedNode | undefined {
  if (type.kind === "mapped") return type;
  const { modifiers } = standardGeneric(type);
  const object = isReference(type) ? type.typeArguments[0] : undefined;
  if (!modifiers || !object) return undefined;
  const key = freshName(cursor, "Key");
  return {
    kind: "mapped",
    key,
    constraint: { kind: "keyof", type: object },
    rename: undefined,
    readonly: "",
    optional: "",
    type: { kind: "indexed", object, index: variable(key) },
    ...modifiers,
  };
}

/** Compares two computed types part by part. Returns `undefined` unless both compute in the same way. */
export function compareComputed(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  if (oldType.kind === "conditional" && newType.kind === "conditional")
    return compareConditionals(oldType, newType, cursor);
  if (oldType.kind === "conditional" || newType.kind === "conditional")
    return compareWithBranches(oldType, newType, cursor);
  if (oldType.kind === "mapped" || newType.kind === "mapped") {
    const [oldMapped, newMapped] = [asMapped(oldType, cursor), asMapped(newType, cursor)];
    return oldMapped && newMapped && compareMapped(oldMapped, newMapped, cursor);
  }
  if (oldType.kind === "keyof" && newType.kind === "keyof")
    return ifEqual(oldType.type, newType.type, cursor, directionOfKeys(cursor.direction));
  if (oldType.kind === "indexed" && newType.kind === "indexed") {
    const index = ifEqual(oldType.index, newType.index, cursor, Direction.Keys);
    const object =
      index && ifEqual(oldType.object, newType.object, cursor, directionOfIndexed(oldType, cursor.direction));
    return object && [...index, ...object];
  }
  if (oldType.kind === "infer" && newType.kind === "infer" && oldType.name === newType.name) {
    return compareTypes(oldType.constraint ?? UNKNOWN, newType.constraint ?? UNKNOWN, cursor);
  }
  if (
    oldType.kind === "template" &&
    newType.kind === "template" &&
    oldType.texts.join("\0") === newType.texts.join("\0")
  ) {
    return oldType.types.flatMap((span, index) => compareTypes(span, newType.types[index]!, cursor));
  }
  if (
    oldType.kind === "intersection" &&
    newType.kind === "intersection" &&
    oldType.types.length === newType.types.length
  ) {
    const outcomes = oldType.types.flatMap((part, index) => compareTypes(part, newType.types[index]!, cursor));
    const changed = oldType.types.filter(
      (part, index) =>
        cursor.context.fingerprints.keyOf(part) !== cursor.context.fingerprints.keyOf(newType.types[index]!),
    );
    return changed.length > 1 && breaks(outcomes) ? undefined : outcomes;
  }
  return undefined;
}

function compareConditionals(oldType: Conditional, newType: Conditional, outer: Cursor): Outcome[] | undefined {
  const [oldTypes, newTypes] = [inferredIn(oldType.against), inferredIn(newType.against)];
  if (oldTypes.length !== newTypes.length) return undefined;
  let cursor = outer;
  const [oldNames, newNames] = [new Map<string, TypeNode>(), new Map<string, TypeNode>()];
  oldTypes.forEach(({ name, constraint }, index) => {
    if (oldNames.has(name)) return;
    const common = freshName(cursor, name);
    cursor = withTypeParameters(cursor, [typeParameter(common, constraint)]);
    oldNames.set(name, variable(common));
    newNames.set(newTypes[index]!.name, variable(common));
  });

  const check = ifEqual(
    oldType.check,
    newType.check,
    outer,
    directionOfCheck(oldType, outer.direction, outer.context.declarations),
  );
  const against =
    check &&
    (areSameMarker(oldType.against, newType.against, outer)
      ? []
      : ifEqual(substitute(oldType.against, oldNames), substitute(newType.against, newNames), cursor, Direction.Both));
  if (!against || (oldType.check.kind === "variable") !== (newType.check.kind === "variable")) return undefined;
  const branches = [
    ...compareTypes(substitute(oldType.whenTrue, oldNames), substitute(newType.whenTrue, newNames), cursor),
    ...compareTypes(oldType.whenFalse, newType.whenFalse, outer),
  ];
  if (!differs(branches)) return [...check, ...against, ...branches];
  // The checked type is not generic, so the checker can pick the one branch that counts.
  if (!contains(oldType.check, ({ kind }) => kind === "variable")) return compareLeaves(oldType, newType, outer);
  // The checked type is still generic, so consumers may never get the branch that changed.
  return [...check, ...against, ...branches.map((one) => (isFinding(one) ? { ...one, isCertain: false } : one))];
}

/**
 * Compares a conditional type with a type of another kind. The checker is lenient with a conditional type that is
 * still generic, so each branch is compared too.
 */
function compareWithBranches(oldType: TypeNode, newType: TypeNode, outer: Cursor): Outcome[] {
  const checked = compareLeaves(oldType, newType, outer);
  const conditional = (oldType.kind === "conditional" ? oldType : newType) as Conditional;
  if (breaks(checked) || !contains(conditional.check, ({ kind }) => kind === "variable")) return checked;
  const inferred = inferredIn(conditional.against).map(({ name, constraint }) => typeParameter(name, constraint));
  const cursor = withTypeParameters(outer, inferred);
  const branches = [conditional.whenTrue, conditional.whenFalse].flatMap((branch) =>
    conditional === oldType ? compareTypes(branch, newType, cursor) : compareTypes(oldType, branch, cursor),
  );
  return breaks(branches)
    ? [createFinding("type-changed", outer, { detail: fromTo(oldType, newType, outer), isCertain: false })]
    : checked;
}

function compareMapped(oldType: MappedNode, newType: MappedNode, outer: Cursor): Outcome[] | undefined {
  const key = freshName(outer, oldType.key);
  const cursor = withTypeParameters(outer, [typeParameter(key, oldType.constraint)]);
  const [oldParts, newParts] = mapPair([oldType, newType], (type) => {
    const renamed = new Map([[type.key, variable(key)]]);
    return { rename: substitute(type.rename ?? variable(type.key), renamed), type: substitute(type.type, renamed) };
  });
  const direction = directionOfMapped(oldType, outer.direction);
  const keys =
    oldType.constraint.kind === "keyof" && newType.constraint.kind === "keyof"
      ? ifEqual(oldType.constraint.type, newType.constraint.type, outer, direction)
      : ifEqual(
          oldType.constraint,
          newType.constraint,
          outer,
          oldType.constraint.kind === "keyof" ? directionOfRecordKeys(direction) : direction,
        );
  const rename = keys && ifEqual(oldParts.rename, newParts.rename, cursor, Direction.Both);
  if (!rename) return undefined;

  const outcomes = [
    ...keys,
    ...rename,
    ...compareTypes(oldParts.type, newParts.type, withDirection(cursor, directionOfContent(cursor.direction))),
  ];
  const detail = fromTo(oldType, newType, outer);
  const rank = (modifier: string): number => (modifier === "" ? 0 : modifier.startsWith("-") ? -1 : 1);
  const [optional, readonly] = [
    rank(newType.optional) - rank(oldType.optional),
    rank(newType.readonly) - rank(oldType.readonly),
  ];
  if (optional > 0) outcomes.push(createFinding("member-made-optional", outer, { detail }));
  if (optional < 0) outcomes.push(createFinding("member-made-required", outer, { detail, exception: "all-members" }));
  if (readonly > 0) outcomes.push(createFinding("readonly-added", outer, { detail }));
  if (readonly < 0)
    outcomes.push(createFinding("readonly-removed", outer, { detail, exception: "property-or-variable" }));
  return outcomes;
}
