/** Uses a value in a way that the old type promised, and that the new one may not. */
import { isKeyword, keyword, type TypeNode } from "../../model/nodes.js";
import { isTop, namedSymbol, unionOf } from "../../model/type-queries.js";
import type { ResolvedMember } from "../../verdict/members/resolved-member.js";
import { writeCall } from "./calls.js";
import { deadEnd } from "./choices.js";
import type { Draft, Value } from "./draft.js";
import { callableIn, contentOf, isNamedMember, isNullish, membersIn, unitsOf } from "./shapes.js";
import { withoutAnyArguments } from "./type-arguments.js";
import { changedMembers, MAX_DEPTH, spelledOut } from "./type-differences.js";
import { typeText } from "./type-text.js";
import { narrowed, openContainer } from "./unwrap.js";
import { accessText, slotOfMember, unitText, valueFor } from "./values.js";

const CASES_PER_LINE = 6;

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
          `${writeCall(draft, value, { signature: member.overloads[0]!.signature, isConstruct: member.form === "construct" }).code};`,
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
  const withoutAny = draft.finding.rule === "any-removed" && withoutAnyArguments(draft, type);
  draft.either(
    withoutAny && (() => proveAssignable(draft, value, typeText(draft, withoutAny) ?? deadEnd())),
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
        const result = writeCall(draft, value, {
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
      (() =>
        relyOn(draft, openContainer(draft, value, content), newType && contentOf(draft, newType)?.type, depth + 1)),
    ...members.slice(1),
    ...inArms,
    !isComputed && assignWrittenOut,
  );
}
