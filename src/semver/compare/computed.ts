/** Types that are computed from others: conditional, mapped, indexed, `keyof` and template types. */
import type { MappedNode, TypeNode } from "../../model/nodes.js";
import { compareLeaves, fromTo } from "./leaves.js";
import { compareTypes } from "./types.js";
import {
  Direction,
  type Directions,
  directionOfMember,
  directionOfIndexed,
  directionOfKeys,
  directionOfMapped,
  directionOfRecordKeys,
  underPartial,
} from "../variance/direction.js";
import { contains, globalName, inferredIn, isReference, UNKNOWN, variable } from "../../model/type-queries.js";
import {
  breaks,
  withTypeParameters,
  differs,
  withDirection,
  createFinding,
  freshName,
  isFinding,
  type Outcome,
  type Cursor,
  typeParameter,
} from "./cursor.js";
import { substitute } from "../../model/substitute.js";

type Conditional = TypeNode & { kind: "conditional" };

/** The declarations that two types name, if the types are otherwise the same. */
function ifEqual(oldType: TypeNode, newType: TypeNode, cursor: Cursor, direction: Directions): Outcome[] | undefined {
  const outcomes = compareTypes(oldType, newType, withDirection(cursor, direction));
  return differs(outcomes) && cursor.context.fingerprints.keyOf(oldType) !== cursor.context.fingerprints.keyOf(newType)
    ? undefined
    : outcomes;
}

const MODIFIERS = new Map<string | undefined, Partial<MappedNode>>([
  ["Partial", { optional: "?" }],
  ["Required", { optional: "-?" }],
  ["Readonly", { readonly: "readonly" }],
]);

/** A mapped type as it is, and a standard one written out. */
function asMapped(type: TypeNode, cursor: Cursor): MappedNode | undefined {
  if (type.kind === "mapped") return type;
  const modifiers = MODIFIERS.get(globalName(type));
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

/** Gives nothing unless both compute in the same way. */
export function compareComputed(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  if (oldType.kind === "conditional" && newType.kind === "conditional")
    return compareConditionals(oldType, newType, cursor);
  if (oldType.kind === "conditional" || newType.kind === "conditional")
    return compareWithBranches(oldType, newType, cursor);
  if (oldType.kind === "mapped" || newType.kind === "mapped") {
    const [before, after] = [asMapped(oldType, cursor), asMapped(newType, cursor)];
    return before && after && compareMapped(before, after, cursor);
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
  const [before, after] = [new Map<string, TypeNode>(), new Map<string, TypeNode>()];
  oldTypes.forEach(({ name, constraint }, index) => {
    if (before.has(name)) return;
    const common = freshName(cursor, name);
    cursor = withTypeParameters(cursor, [typeParameter(common, constraint)]);
    before.set(name, variable(common));
    after.set(newTypes[index]!.name, variable(common));
  });

  const check = ifEqual(oldType.check, newType.check, outer, underPartial(outer.direction));
  const against =
    check && ifEqual(substitute(oldType.against, before), substitute(newType.against, after), cursor, Direction.Both);
  if (!against || (oldType.check.kind === "variable") !== (newType.check.kind === "variable")) return undefined;
  const branches = [
    ...compareTypes(substitute(oldType.whenTrue, before), substitute(newType.whenTrue, after), cursor),
    ...compareTypes(oldType.whenFalse, newType.whenFalse, outer),
  ];
  if (!differs(branches)) return [...check, ...against, ...branches];
  // With all its arguments known, only one branch counts.
  if (!contains(oldType.check, ({ kind }) => kind === "variable")) return compareLeaves(oldType, newType, outer);
  // A branch that was `never` answered for no valid input, and no one can tell here which inputs take a branch.
  return [...check, ...against, ...branches.map((one) => (isFinding(one) ? { ...one, isCertain: false } : one))];
}

/** While a conditional type waits for its argument, the checker passes it for any type that its branches loosely fit. */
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
  const [before, after] = [oldType, newType].map((type) => {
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
  const rename = keys && ifEqual(before!.rename, after!.rename, cursor, Direction.Both);
  if (!rename) return undefined;

  const outcomes = [
    ...keys,
    ...rename,
    ...compareTypes(before!.type, after!.type, withDirection(cursor, directionOfMember(cursor.direction))),
  ];
  const detail = fromTo(oldType, newType, outer);
  const rank = (modifier: string): number => (modifier === "" ? 0 : modifier.startsWith("-") ? -1 : 1);
  const [optional, readonly] = [
    rank(newType.optional) - rank(oldType.optional),
    rank(newType.readonly) - rank(oldType.readonly),
  ];
  if (optional)
    outcomes.push(createFinding(optional > 0 ? "member-made-optional" : "member-made-required", outer, { detail }));
  if (readonly > 0) outcomes.push(createFinding("readonly-added", outer, { detail }));
  if (readonly < 0) outcomes.push(createFinding("readonly-removed", outer, { detail, isBreaking: false }));
  return outcomes;
}
