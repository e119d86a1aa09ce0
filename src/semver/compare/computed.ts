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
function ifEqual(old: TypeNode, now: TypeNode, cursor: Cursor, direction: Directions): Outcome[] | undefined {
  const outcomes = compareTypes(old, now, withDirection(cursor, direction));
  return differs(outcomes) && cursor.context.fingerprints.keyOf(old) !== cursor.context.fingerprints.keyOf(now)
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
export function compareComputed(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] | undefined {
  if (old.kind === "conditional" && now.kind === "conditional") return compareConditionals(old, now, cursor);
  if (old.kind === "conditional" || now.kind === "conditional") return compareWithBranches(old, now, cursor);
  if (old.kind === "mapped" || now.kind === "mapped") {
    const [before, after] = [asMapped(old, cursor), asMapped(now, cursor)];
    return before && after && compareMapped(before, after, cursor);
  }
  if (old.kind === "keyof" && now.kind === "keyof")
    return ifEqual(old.type, now.type, cursor, directionOfKeys(cursor.direction));
  if (old.kind === "indexed" && now.kind === "indexed") {
    const index = ifEqual(old.index, now.index, cursor, Direction.Keys);
    const object = index && ifEqual(old.object, now.object, cursor, directionOfIndexed(old, cursor.direction));
    return object && [...index, ...object];
  }
  if (old.kind === "infer" && now.kind === "infer" && old.name === now.name) {
    return compareTypes(old.constraint ?? UNKNOWN, now.constraint ?? UNKNOWN, cursor);
  }
  if (old.kind === "template" && now.kind === "template" && old.texts.join("\0") === now.texts.join("\0")) {
    return old.types.flatMap((span, index) => compareTypes(span, now.types[index]!, cursor));
  }
  if (old.kind === "intersection" && now.kind === "intersection" && old.types.length === now.types.length) {
    const outcomes = old.types.flatMap((part, index) => compareTypes(part, now.types[index]!, cursor));
    const changed = old.types.filter(
      (part, index) => cursor.context.fingerprints.keyOf(part) !== cursor.context.fingerprints.keyOf(now.types[index]!),
    );
    return changed.length > 1 && breaks(outcomes) ? undefined : outcomes;
  }
  return undefined;
}

function compareConditionals(old: Conditional, now: Conditional, outer: Cursor): Outcome[] | undefined {
  const [olds, news] = [inferredIn(old.against), inferredIn(now.against)];
  if (olds.length !== news.length) return undefined;
  let cursor = outer;
  const [before, after] = [new Map<string, TypeNode>(), new Map<string, TypeNode>()];
  olds.forEach(({ name, constraint }, index) => {
    if (before.has(name)) return;
    const common = freshName(cursor, name);
    cursor = withTypeParameters(cursor, [typeParameter(common, constraint)]);
    before.set(name, variable(common));
    after.set(news[index]!.name, variable(common));
  });

  const check = ifEqual(old.check, now.check, outer, underPartial(outer.direction));
  const against =
    check && ifEqual(substitute(old.against, before), substitute(now.against, after), cursor, Direction.Both);
  if (!against || (old.check.kind === "variable") !== (now.check.kind === "variable")) return undefined;
  const branches = [
    ...compareTypes(substitute(old.whenTrue, before), substitute(now.whenTrue, after), cursor),
    ...compareTypes(old.whenFalse, now.whenFalse, outer),
  ];
  if (!differs(branches)) return [...check, ...against, ...branches];
  // With all its arguments known, only one branch counts.
  if (!contains(old.check, ({ kind }) => kind === "variable")) return compareLeaves(old, now, outer);
  // A branch that was `never` answered for no valid input, and no one can tell here which inputs take a branch.
  return [...check, ...against, ...branches.map((one) => (isFinding(one) ? { ...one, isCertain: false } : one))];
}

/** While a conditional type waits for its argument, the checker passes it for any type that its branches loosely fit. */
function compareWithBranches(old: TypeNode, now: TypeNode, outer: Cursor): Outcome[] {
  const checked = compareLeaves(old, now, outer);
  const conditional = (old.kind === "conditional" ? old : now) as Conditional;
  if (breaks(checked) || !contains(conditional.check, ({ kind }) => kind === "variable")) return checked;
  const inferred = inferredIn(conditional.against).map(({ name, constraint }) => typeParameter(name, constraint));
  const cursor = withTypeParameters(outer, inferred);
  const branches = [conditional.whenTrue, conditional.whenFalse].flatMap((branch) =>
    conditional === old ? compareTypes(branch, now, cursor) : compareTypes(old, branch, cursor),
  );
  return breaks(branches)
    ? [createFinding("type-changed", outer, { detail: fromTo(old, now, outer), isCertain: false })]
    : checked;
}

function compareMapped(old: MappedNode, now: MappedNode, outer: Cursor): Outcome[] | undefined {
  const key = freshName(outer, old.key);
  const cursor = withTypeParameters(outer, [typeParameter(key, old.constraint)]);
  const [before, after] = [old, now].map((type) => {
    const renamed = new Map([[type.key, variable(key)]]);
    return { rename: substitute(type.rename ?? variable(type.key), renamed), type: substitute(type.type, renamed) };
  });
  const direction = directionOfMapped(old, outer.direction);
  const keys =
    old.constraint.kind === "keyof" && now.constraint.kind === "keyof"
      ? ifEqual(old.constraint.type, now.constraint.type, outer, direction)
      : ifEqual(
          old.constraint,
          now.constraint,
          outer,
          old.constraint.kind === "keyof" ? directionOfRecordKeys(direction) : direction,
        );
  const rename = keys && ifEqual(before!.rename, after!.rename, cursor, Direction.Both);
  if (!rename) return undefined;

  const outcomes = [
    ...keys,
    ...rename,
    ...compareTypes(before!.type, after!.type, withDirection(cursor, directionOfMember(cursor.direction))),
  ];
  const detail = fromTo(old, now, outer);
  const rank = (modifier: string): number => (modifier === "" ? 0 : modifier.startsWith("-") ? -1 : 1);
  const [optional, readonly] = [rank(now.optional) - rank(old.optional), rank(now.readonly) - rank(old.readonly)];
  if (optional)
    outcomes.push(createFinding(optional > 0 ? "member-made-optional" : "member-made-required", outer, { detail }));
  if (readonly > 0) outcomes.push(createFinding("readonly-added", outer, { detail }));
  if (readonly < 0) outcomes.push(createFinding("readonly-removed", outer, { detail, isBreaking: false }));
  return outcomes;
}
