/** Supplies a value that the old type allowed, and that the new one may not. */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { isTop } from "../../model/type-queries.js";
import { deadEnd } from "./choices.js";
import type { Draft, Slot } from "./draft.js";
import { callableIn, contentOf, parametersFor, unitsOf, unwrapType } from "./shapes.js";
import { listed } from "./source-text.js";
import { withoutAnyArguments } from "./type-arguments.js";
import { changedMembers, MAX_DEPTH, MAX_OPTIONS, spelledOut } from "./type-differences.js";
import { typeText } from "./type-text.js";
import { wrapped } from "./unwrap.js";
import {
  arrow,
  constantFor,
  literalFor,
  objectLiteral,
  resultFor,
  slotOfMember,
  unitText,
  withBounds,
} from "./values.js";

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
    const resolved = unwrapType(resolver, arm);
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
  const withoutAny = draft.finding.rule === "any-removed" && withoutAnyArguments(draft, type);
  const annotation = typeText(draft, slot.type);
  const writtenOut =
    annotation !== undefined && ((): string => draft.text.declare(slot.name, draft.text.writtenOut(annotation)));
  const isComputed = draft.finding.computed !== undefined;
  return draft.either(
    withoutAny && (() => constantFor(draft, { ...slot, type: withoutAny }) ?? deadEnd()),
    isComputed && writtenOut,
    options[0]?.[0],
    whole,
    ...options.slice(1).map(([first]) => first),
    ...options.flatMap((ways) => ways.slice(1)),
    !isComputed && writtenOut,
  );
}
