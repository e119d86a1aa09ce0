/** The goal for a type that changed: to rely on what the old type promised, or to supply what it allowed. */
import { isKeyword, keyword, type TypeNode } from "../../../model/nodes.js";
import { substitute } from "../../../model/substitute.js";
import { isTop, namedSymbol, unionOf } from "../../../model/type-queries.js";
import type { ResolvedMember } from "../../members/resolved-member.js";
import { typeNodeOf } from "../../members/object-type.js";
import { called } from "./calls.js";
import { deadEnd } from "./choices.js";
import type { Draft, Slot, Value } from "./draft.js";
import { callableIn, contentOf, isNamedMember, isNullish, membersIn, parametersFor, plain, unitsOf } from "./shapes.js";
import { listed } from "./source-text.js";
import { withoutAnyArguments } from "./type-arguments.js";
import { typeText } from "./type-text.js";
import { narrowed, opened, wrapped } from "./unwrap.js";
import {
  accessText,
  arrow,
  constantFor,
  literalFor,
  objectLiteral,
  resultFor,
  slotOfMember,
  unitText,
  valueFor,
  withBounds,
} from "./values.js";

const MAX_DEPTH = 3;
const MAX_OPTIONS = 4;
const CASES_PER_LINE = 6;

/** The type without the name of the finding's own declaration, which would mean the new type in the new version. */
function spelledOut({ resolver, finding, context }: Draft, type: TypeNode): TypeNode {
  const symbol = namedSymbol(type);
  if (type.kind === "query" && symbol && finding.cursor.accessPath.step.kind === "export") {
    const objectType = resolver.objectTypeOf(type);
    return resolver.unfold(type) ?? (objectType ? typeNodeOf(objectType) : type);
  }
  const isOwner = symbol && finding.cursor.owner && context.match.areSame(symbol, finding.cursor.owner);
  if (!isOwner || finding.cursor.accessPath.step.kind !== (context.match.isExported(symbol) ? "export" : "type"))
    return type;
  return resolver.unfold(type) ?? type;
}

/** The members that the new type lacks or has with another type, each with that type. */
function changedMembers(
  draft: Draft,
  oldType: TypeNode,
  newType: TypeNode | undefined,
): [ResolvedMember, TypeNode | undefined][] {
  const { fingerprints } = draft.context;
  const present = (newType ? draft.versions.new.armsOf(newType) : []).filter((arm) => !isNullish(arm));
  const arms = present.map((arm) => new Map(membersIn(draft.versions.new, arm).map((one) => [one.id, one])));
  return membersIn(draft.resolver, oldType)
    .filter((member) => isNamedMember(member) && member.visibility === "public" && typeof member.key !== "object")
    .flatMap((member): [ResolvedMember, TypeNode | undefined][] => {
      const others = arms.map((members) => members.get(member.id));
      if (others.length === 0 || others.includes(undefined)) return [[member, undefined]];
      const other = others.find(
        (one) => one!.isOptional !== member.isOptional || !fingerprints.isSame(member.type, one!.type),
      );
      return other ? [[member, other.type]] : [];
    })
    .sort(([, a], [, b]) => Number(a !== undefined) - Number(b !== undefined))
    .slice(0, MAX_OPTIONS);
}

/** A `switch` with a case for each value of the old type, or of the member that tells its arms apart. */
export function exhaustiveSwitch(draft: Draft, value: Value): (() => void) | undefined {
  const { resolver, text } = draft;
  const arms = unitsOf(resolver, value.type);
  const casesOf = (types: (TypeNode | undefined)[]): string[] | undefined => {
    const cases = types.flatMap((type) =>
      type ? unitsOf(resolver, type).map((unit) => unitText(draft, unit)) : [undefined],
    );
    return cases.length > 0 && !cases.includes(undefined) ? [...new Set(cases as string[])] : undefined;
  };
  const casesBy = ({ id }: ResolvedMember): string[] | undefined =>
    casesOf(arms.map((arm) => membersIn(resolver, arm).find((one) => one.id === id)?.type));
  const tag =
    arms.length > 1 ? membersIn(resolver, arms[0]!).find((one) => isNamedMember(one) && casesBy(one)) : undefined;
  const cases = tag ? casesBy(tag) : casesOf(arms);
  if (!cases) return undefined;
  return () => {
    const { code } = draft.named(value);
    text.open(`switch (${code}${tag ? accessText(draft, tag) : ""}) {`);
    const perLine = cases.length <= CASES_PER_LINE ? 1 : Math.max(3, Math.ceil(cases.length / (2 * CASES_PER_LINE)));
    for (let start = 0; start < cases.length; start += perLine)
      text.add(
        cases
          .slice(start, start + perLine)
          .map((one) => `case ${one}:`)
          .join(" "),
      );
    text.add("  break;");
    text.add("default:");
    text.prove(`  const ${text.variable("unhandled")}: never = ${code};`);
  };
}

export function proveAssignable(draft: Draft, { code, name }: Value, annotation: string): void {
  const wanted = code.split(".").at(-1) === code ? "expected" : name;
  draft.text.prove(`const ${draft.text.variable(wanted)}: ${annotation} = ${code};`);
}

/** Calls or constructs the value if it can be, and otherwise reads it. */
export function proveUse(draft: Draft, value: Value): void {
  const member = callableIn(draft, value.type, false) ?? callableIn(draft, value.type, true);
  const isPlain = member?.visibility === "public" && !member.isAbstract;
  draft.either(
    isPlain &&
      (() =>
        draft.text.prove(
          `${called(draft, value, { signature: member.overloads[0]!.signature, isConstruct: member.form === "construct" }).code};`,
        )),
    () => draft.text.prove(`const ${draft.text.variable(value.name)} = ${value.code};`),
  );
}

/** Uses a value in a way that its old type allows. `newType` is a hint as to which ways may no longer compile. */
export function relyOn(draft: Draft, value: Value, newType: TypeNode | undefined, depth: number = 0): void {
  const { resolver, text } = draft;
  const type = spelledOut(draft, value.type);
  if (isKeyword(resolver.unfoldAll(type), "any"))
    return proveAssignable(
      draft,
      value,
      draft.choose(newType && isKeyword(newType, "string") ? ["number"] : ["string", "number"]),
    );
  const arms = resolver.armsOf(type);
  const present = arms.filter((arm) => !isNullish(arm));
  const annotation = typeText(draft, type);
  const assign = annotation !== undefined && !isTop(type) && (() => proveAssignable(draft, value, annotation));
  const assignWrittenOut = (): void => {
    const held = draft.named(value);
    proveAssignable(draft, held, text.writtenOut(`typeof ${held.code}`));
  };
  const isComputed = draft.finding.computed !== undefined || annotation === undefined;
  const cover = exhaustiveSwitch(draft, value);
  const isShort = annotation !== undefined && annotation.length <= 60;
  const isNamed = type !== value.type || namedSymbol(value.type) !== undefined;
  const isSwitchFirst =
    !isShort || (isNamed && arms.length > 1) || (namedSymbol(type) !== undefined && cover !== undefined);
  const content = contentOf(draft, type);
  const call = callableIn(draft, type, false) ?? callableIn(draft, type, true);
  const goesOn = depth < MAX_DEPTH;
  const members = changedMembers(draft, type, newType).map(([member, other]) => (): void => {
    const inner = { ...slotOfMember(draft, value, member), code: value.code + accessText(draft, member) };
    if (!other || !goesOn) return proveUse(draft, inner);
    relyOn(
      draft,
      { ...inner, type: member.isOptional ? unionOf([member.type, keyword("undefined")]) : member.type },
      other,
      depth + 1,
    );
  });
  const inArms = (arms.length > 1 && goesOn ? present : [])
    .filter((arm) => membersIn(resolver, arm).length > 0 || contentOf(draft, arm))
    .slice(0, 2)
    .map(
      (arm) => (): void =>
        relyOn(
          draft,
          narrowed(
            draft,
            value,
            arm,
            arms.filter((one) => one !== arm),
          ),
          newType,
          depth + 1,
        ),
    );
  const readonlyNow = newType ? membersIn(draft.versions.new, newType).filter((one) => one.isReadonly) : [];
  const locked = membersIn(resolver, type).find(
    (one) => !one.isReadonly && readonlyNow.some(({ id }) => id === one.id),
  );
  const telling = draft.finding.rule === "any-removed" && withoutAnyArguments(draft, type);
  draft.either(
    telling && (() => proveAssignable(draft, value, typeText(draft, telling) ?? deadEnd())),
    isComputed && assignWrittenOut,
    isSwitchFirst && cover,
    isShort && assign,
    members[0],
    locked &&
      (() =>
        text.prove(
          `${value.code}${accessText(draft, locked)} = ${valueFor(draft, slotOfMember(draft, value, locked))};`,
        )),
    !isShort && assign,
    !isSwitchFirst && cover,
    call &&
      (() => {
        const { signature } = draft.choose(call.overloads);
        const result = called(draft, value, {
          signature,
          isConstruct: call.form === "construct",
          count: signature.parameters.length,
        });
        draft.either(
          () => text.prove(`${result.code};`),
          goesOn && (() => relyOn(draft, draft.named(result), undefined, depth + 1)),
        );
      }),
    content &&
      goesOn &&
      (() => relyOn(draft, opened(draft, value, content), newType && contentOf(draft, newType)?.type, depth + 1)),
    ...members.slice(1),
    ...inArms,
    !isComputed && assignWrittenOut,
  );
}

/** A function that leaves its parameters' types to the context, and takes `count` of them. */
export function callbackFor(draft: Draft, type: TypeNode, count?: number): string {
  const signature = withBounds((callableIn(draft, type, false) ?? deadEnd()).overloads[0]!.signature);
  const taken = count ?? signature.parameters.length;
  const names = parametersFor(draft, signature, taken)
    .slice(0, taken)
    .map(({ name }) => draft.text.variable(name));
  const result = resultFor(draft, signature);
  return result === undefined ? `${listed("(", names, ")")} => {}` : arrow(names, result);
}

/** Writes a value that the old type allows. `newType` is a hint as to which values may no longer be allowed. */
export function allowedValue(draft: Draft, slot: Slot, newType: TypeNode | undefined, depth: number = 0): string {
  const { resolver, context, versions } = draft;
  const type = spelledOut(draft, slot.type);
  if (isTop(resolver.unfoldAll(type))) {
    const declared = (text: string) => (): string => draft.text.declare(slot.name, text);
    return draft.either(
      declared("unknown"),
      () => "1",
      () => '"text"',
    );
  }
  // A callback whose result is `void` may return anything.
  if (isKeyword(type, "void")) return draft.choose(["1", "undefined"]);
  const keyOf = (arm: TypeNode): string => context.fingerprints.keyOf(arm);
  const kept = new Set(newType && unitsOf(versions.new, substitute(newType, draft.typeArguments)).map(keyOf));
  const arms = unitsOf(resolver, type);
  const lost = arms.filter((arm) => !kept.has(keyOf(arm)));
  const goesOn = depth < MAX_DEPTH;
  const ofArm = (arm: TypeNode): (() => string)[] => {
    const inner = { ...slot, type: arm };
    const unit = unitText(draft, arm);
    if (unit) return [() => unit];
    const content = contentOf(draft, arm);
    const literal = (): string => literalFor(draft, inner) ?? deadEnd();
    const constant = (): string => constantFor(draft, inner) ?? deadEnd();
    const members = (newType && goesOn ? changedMembers(draft, arm, newType) : []).map(
      ([member, other]) =>
        (): string =>
          objectLiteral(draft, inner, [
            member,
            allowedValue(draft, slotOfMember(draft, inner, member), other, depth + 1),
          ]) ?? deadEnd(),
    );
    const resolved = plain(resolver, arm);
    const isPlain = resolved.kind === "keyword";
    const isEmpty = resolved.kind === "object" && resolved.members.length === 0;
    return [
      ...(isPlain ? [literal, constant] : [constant, literal]),
      // An enum takes any `number` variable, but not this literal. `{}` takes primitives, and `object` does not.
      ...(isKeyword(arm, "number") ? [(): string => "1000"] : []),
      ...(isEmpty ? [(): string => '"text"'] : []),
      ...members,
      ...(content && goesOn
        ? [
            (): string =>
              wrapped(
                content,
                allowedValue(
                  draft,
                  { type: content.type, name: "item" },
                  newType && contentOf(draft, newType)?.type,
                  depth + 1,
                ),
              ),
          ]
        : []),
      ...(callableIn(draft, arm, false) ? [(): string => callbackFor(draft, arm)] : []),
    ];
  };
  const options = (lost.length > 0 ? lost : arms).slice(0, MAX_OPTIONS).map(ofArm);
  const whole = arms.length > 1 && ((): string => constantFor(draft, { ...slot, type }) ?? deadEnd());
  const telling = draft.finding.rule === "any-removed" && withoutAnyArguments(draft, type);
  const annotation = typeText(draft, slot.type);
  const writtenOut =
    annotation !== undefined && ((): string => draft.text.declare(slot.name, draft.text.writtenOut(annotation)));
  const isComputed = draft.finding.computed !== undefined;
  return draft.either(
    telling && (() => constantFor(draft, { ...slot, type: telling }) ?? deadEnd()),
    isComputed && writtenOut,
    options[0]?.[0],
    whole,
    ...options.slice(1).map(([first]) => first),
    ...options.flatMap((ways) => ways.slice(1)),
    !isComputed && writtenOut,
  );
}
