/** The consumers for findings about a type as a whole, and about what a guard narrows to. */
import { isKeyword, keyword, type TypeNode } from "../../model/nodes.js";
import { instantiate, substitute } from "../../model/substitute.js";
import { isTop, unionOf } from "../../model/type-queries.js";
import { ALWAYS, breaksWhen } from "../../verdict/rules.js";
import { Direction, RECEIVED } from "../../verdict/variance/direction.js";
import { allowedValue, callbackFor } from "./allowed-values.js";
import { signatureIn, writeCall } from "./calls.js";
import { deadEnd } from "./choices.js";
import type { Draft, Goal, Slot, Value } from "./draft.js";
import { follow, type Route } from "./routes.js";
import { callableIn, contentOf, isNamedMember, membersIn, unwrapType } from "./shapes.js";
import { chooseTypeArguments } from "./type-arguments.js";
import { typeText } from "./type-text.js";
import { proveAssignable, proveUse, relyOn } from "./type-uses.js";
import { accessText, constantFor, objectLiteral, slotOfMember, valueFor } from "./values.js";

/** Keeps the directions in which the finding breaks. */
export function whereBreaking({ finding: { rule, exception, cursor } }: Draft, goal: Goal): Goal {
  const when = breaksWhen(rule, exception, cursor.context.isStrict);
  const direction = (when === ALWAYS ? cursor.direction : when & cursor.direction) & ~Direction.Keys;
  if (direction === 0) return goal;
  return {
    ...goal,
    receive: direction & RECEIVED ? goal.receive : undefined,
    supply: direction & ~RECEIVED ? goal.supply : undefined,
  };
}

/** A value that is or holds a callback without annotations, which takes its parameters' types from the slot's type. */
function untypedCallback(draft: Draft, slot: Slot): string {
  const arms = draft.resolver.armsOf(slot.type);
  const isFunction = (type: TypeNode): boolean =>
    (callableIn(draft, type, false)?.overloads[0]?.signature.parameters.length ?? 0) > 0;
  const direct = arms.find(isFunction);
  if (direct) return callbackFor(draft, direct);
  for (const type of arms) {
    const content = contentOf(draft, type);
    if (content?.kind === "array") return `[${untypedCallback(draft, { ...slot, type: content.type })}]`;
    const member = membersIn(draft.resolver, type).find((one) => draft.resolver.armsOf(one.type).some(isFunction));
    if (member)
      return (
        objectLiteral(draft, { ...slot, type }, [member, untypedCallback(draft, { ...slot, type: member.type })]) ??
        deadEnd()
      );
  }
  return deadEnd();
}

/** Passes a callback to a method of the value, which gives the callback's parameters their types. */
function passCallback(draft: Draft, { code, type }: Value): void {
  const content = contentOf(draft, type);
  if (content) return draft.text.prove(`${code}.${content.kind === "promise" ? "then" : "forEach"}((item) => {});`);
  const takesCallback = (one: TypeNode): boolean =>
    callableIn(draft, one, false)?.overloads[0]!.signature.parameters.some((parameter) =>
      callableIn(draft, parameter.type, false),
    ) ?? false;
  const method = membersIn(draft.resolver, type).find((one) => isNamedMember(one) && takesCallback(one.type));
  const callee = method
    ? { code: code + accessText(draft, method), type: method.type, name: "" }
    : { code, type, name: "" };
  const { signature } = (callableIn(draft, callee.type, false) ?? deadEnd()).overloads[0]!;
  const argument = (slot: Slot): string | undefined =>
    callableIn(draft, slot.type, false) && callbackFor(draft, slot.type);
  draft.text.prove(
    `${writeCall(draft, callee, { signature, isConstruct: false, count: signature.parameters.length, argument }).code};`,
  );
}

function readMember(draft: Draft, value: Value): void {
  const member = membersIn(draft.resolver, value.type).find(isNamedMember) ?? deadEnd();
  proveUse(draft, { ...slotOfMember(draft, value, member), code: value.code + accessText(draft, member) });
}

/** Writes to an array or to a member of an object. */
function mutate(draft: Draft, value: Value): void {
  const { kind } = unwrapType(draft.resolver, value.type);
  if (kind === "array" || kind === "tuple") return draft.text.prove(`${value.code}.reverse();`);
  const member =
    membersIn(draft.resolver, value.type).find((one) => one.form !== "method" && !one.isReadonly) ?? deadEnd();
  draft.text.prove(
    `${value.code}${accessText(draft, member)} = ${valueFor(draft, slotOfMember(draft, value, member))};`,
  );
}

/**
 * With `isHinted`, the new type is used to pick the part that changed. That takes a route which ends at the compared
 * type.
 */
export function typeGoal(draft: Draft, isHinted: boolean): Goal {
  const { rule, cursor } = draft.finding;
  const newType = isHinted && cursor.compared ? substitute(cursor.compared[1], draft.typeArguments) : undefined;
  const isErased = rule === "type-erased";
  return {
    receive: (value) =>
      draft.either(
        isErased && (() => passCallback(draft, value)),
        draft.finding.isAboutProps && (() => supplyProps(draft, value)),
        draft.finding.exception === "reduced-to-never" && (() => readMember(draft, value)),
        rule === "readonly-added" && (() => mutate(draft, value)),
        () => relyOn(draft, value, newType),
      ),
    supply: (slot) =>
      draft.either(isErased && (() => untypedCallback(draft, slot)), () => allowedValue(draft, slot, newType)),
  };
}

/** Calls a guard or an assertion, and relies on what it narrows to, or on what it rules out. */
function narrowWith(draft: Draft, guard: Value, step: Route[number] & { kind: "call" | "construct" }): void {
  const { text } = draft;
  const generic = signatureIn(draft, guard.type, step.signature, false);
  const signature = instantiate(generic, chooseTypeArguments(draft, generic.typeParameters, true));
  const { returns } = signature;
  if (returns.kind !== "predicate") deadEnd();
  const parameters = signature.parameters.filter(({ name }) => name !== "this");
  const position = parameters.findIndex(({ name }) => name === returns.subject);
  const narrow = typeText(draft, returns.type ?? keyword("string")) ?? deadEnd();
  const wide = returns.type ? parameters[position]?.type : unionOf([keyword("string"), keyword("undefined")]);
  const isElse = !returns.asserts && wide !== undefined && draft.choose([false, true]);
  const rest =
    isElse && !isTop(wide)
      ? draft.resolver.armsOf(wide).filter((arm) => typeText(draft, arm) !== narrow)
      : [keyword(narrow.includes("string") ? "number" : "string")];
  const declared = isElse
    ? unionOf([returns.type!, ...rest])
    : wide && isKeyword(wide, "any")
      ? keyword("unknown")
      : wide;
  const code = declared
    ? text.declare(returns.subject, typeText(draft, declared) ?? deadEnd())
    : guard.code.slice(0, guard.code.lastIndexOf("."));
  const argument = (_: Slot, at: number): string | undefined => (at === position && at >= 0 ? code : undefined);
  const call = writeCall(draft, guard, { signature: generic, isConstruct: false, count: position + 1, argument }).code;
  if (returns.asserts) text.add(`${call};`);
  else text.open(`if (${isElse ? "!" : ""}${call}) {`);
  proveAssignable(
    draft,
    { code, type: returns, name: "narrowed" },
    isElse ? (typeText(draft, unionOf(rest)) ?? deadEnd()) : narrow,
  );
}

export function writeForAssignment(draft: Draft, [from, to]: readonly [TypeNode, TypeNode]): void {
  const name = draft.finding.cursor.owner?.name || "value";
  const code = constantFor(draft, { type: from, name }) ?? deadEnd();
  proveAssignable(draft, { code, type: from, name }, typeText(draft, to) ?? deadEnd());
}

/** Supplies the props that a component used to take. */
function supplyProps(draft: Draft, { code, type }: Value): void {
  if (type.kind !== "query") deadEnd();
  const props = `InstanceType<typeof ${code}>["${draft.choose(["$props", "props"])}"]`;
  const own = draft.text.declare("own props", draft.text.writtenOut(props));
  proveAssignable(draft, { code: own, type, name: "props" }, props);
}

export function writeForType(draft: Draft, route: Route): void {
  draft.needsTypeArguments = true;
  const [call, last] = route.slice(-2);
  if (
    last?.kind === "return" &&
    call?.kind === "call" &&
    (call.signature.returns.kind === "predicate" || draft.finding.rule === "predicate-changed")
  ) {
    const isAt = (type: TypeNode): boolean => callableIn(draft, type, false) !== undefined;
    const supply = (slot: Slot): string => allowedValue(draft, slot, undefined);
    return follow(draft, route.slice(0, -2), {
      isAt,
      receive: (guard) => narrowWith(draft, guard, call),
      supply: draft.finding.cursor.direction & Direction.In ? supply : undefined,
    });
  }
  follow(draft, route, whereBreaking(draft, typeGoal(draft, route.at(-1)!.kind !== "type-argument")));
}

/**
 * For a route through `keyof`, a mapped type or a generic, where consumers never hold the finding's own type. The consumer
 * uses the type that is computed from it.
 */
export function writeForComputed(draft: Draft, route: Route): void {
  const ends = route.flatMap(({ kind }, index) => (kind === "operand" || kind === "type-argument" ? index : []));
  const end = draft.choose(ends.reverse());
  // A value that is declared with the computed type's name would change along with it, so try an object literal first.
  const goal = typeGoal(draft, false);
  const supply = (slot: Slot): string =>
    draft.either(
      () => objectLiteral(draft, slot) ?? deadEnd(),
      () => goal.supply!(slot),
    );
  follow(draft, route.slice(0, end), { ...goal, supply });
}
