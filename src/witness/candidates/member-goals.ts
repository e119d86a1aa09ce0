/** The consumers for findings about a member itself: that it exists, is required, or has some modifier. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { subtypeOf } from "../../verdict/compare/sample-arguments.js";
import { typeNodeOf } from "../../verdict/members/object-type.js";
import { Direction } from "../../verdict/variance/direction.js";
import { printLiteral } from "../../write/print/types.js";
import { writeCall } from "./calls.js";
import { deadEnd } from "./choices.js";
import { type Draft, type Goal, propertyAccess, type Slot, type Value } from "./draft.js";
import { ERRORS } from "./error-codes.js";
import { follow, type Route } from "./routes.js";
import {
  isNamedMember,
  memberAt,
  memberOfStep,
  membersIn,
  type MemberStep,
  parametersFor,
  unwrapType,
} from "./shapes.js";
import { openSubclass, overrideOf } from "./subclasses.js";
import { typeGoal, whereBreaking } from "./type-goals.js";
import { typeText } from "./type-text.js";
import { exhaustiveSwitch, proveAssignable, proveUse } from "./type-uses.js";
import { accessText, arrow, objectLiteral, resultFor, slotOfMember, valueFor, withBounds } from "./values.js";
import { holderOf, memberFor } from "./walk.js";

function usingMember(draft: Draft, step: MemberStep): Goal {
  const { text } = draft;
  return {
    receive(value) {
      const member = memberFor(draft, value.type, step);
      if (member.form === "construct") {
        const { signature } = member.overloads[0]!;
        if (member.visibility === "protected") return openSubclass(draft, value.type, true);
        return text.prove(`${writeCall(draft, value, { signature, isConstruct: true }).code};`);
      }
      const code = holderOf(draft, value, member) + accessText(draft, member);
      const annotation = typeText(draft, member.type);
      draft.either(
        () => proveUse(draft, { ...slotOfMember(draft, value, member), code }),
        // An index signature may still allow the key, with a wider type.
        annotation !== undefined &&
          (() => {
            draft.errorCodes = undefined;
            proveAssignable(draft, { ...slotOfMember(draft, value, member), code }, annotation);
          }),
      );
    },
    supply(slot) {
      const member = memberFor(draft, slot.type, step);
      return objectLiteral(draft, slot, [member, valueFor(draft, slotOfMember(draft, slot, member))]) ?? deadEnd();
    },
  };
}

/** A value with all that the old type asked for, and nothing else. */
export function oldObject(draft: Draft, slot: Slot): string {
  const { resolver, text } = draft;
  const objectType = resolver.objectTypeOf(unwrapType(resolver, slot.type));
  return draft.either(
    () => objectLiteral(draft, slot) ?? deadEnd(),
    // Nobody writes a long type out again, and the copy would lack any new member, whatever the API does with it.
    objectType && (() => text.declare(`own ${slot.name}`, typeText(draft, typeNodeOf(objectType), 100) ?? deadEnd())),
  );
}

/** An interface has no implicit index signature, which an object literal has. */
export function ownInterface(draft: Draft, slot: Slot, without: MemberStep): string {
  const objectType = draft.resolver.objectTypeOf(unwrapType(draft.resolver, slot.type)) ?? deadEnd();
  const others = [...objectType.membersById].filter(([id]) => id !== memberOfStep(draft, without).id);
  const own = typeNodeOf({ ...objectType, membersById: new Map(others), unresolvedBases: [] });
  const body = typeText(draft, own) ?? deadEnd();
  const name = draft.text.fresh("Own");
  draft.text.addType(`interface ${name} ${body}`);
  return draft.text.declare("own", name);
}

/** An object whose method declares a narrower parameter than the type does. */
function narrowingMethod(draft: Draft, slot: Slot, step: MemberStep): string {
  const member = memberFor(draft, slot.type, step);
  const signature = withBounds(member.overloads[0]!.signature);
  const all = parametersFor(draft, signature, signature.parameters.length);
  const position = draft.choose([...all.keys()]);
  const parameters = all.slice(0, position + 1).map(({ name, type }, index) => {
    const own = draft.text.variable(name);
    return index < position ? own : `${own}: ${typeText(draft, subtypeOf(type, draft.resolver)) ?? deadEnd()}`;
  });
  const method = arrow(parameters, resultFor(draft, signature) ?? "undefined");
  return objectLiteral(draft, slot, [member, method]) ?? deadEnd();
}

function completeSubclass(draft: Draft, { type }: Value): void {
  openSubclass(draft, type, true);
  for (const member of membersIn(draft.resolver, type))
    if (member.isAbstract && isNamedMember(member)) draft.text.add(overrideOf(draft, member));
}

function goalFor(draft: Draft, step: MemberStep): Goal {
  const { finding, text, resolver } = draft;
  const member = memberOfStep(draft, step);
  const isAt = (type: TypeNode): boolean => memberAt(draft, type, step) !== undefined;
  // A new member is in the new version of the type, if that has a name.
  const isObject = (type: TypeNode): boolean => resolver.objectTypeOf(unwrapType(resolver, type)) !== undefined;
  switch (finding.rule) {
    case "member-removed":
      draft.errorCodes = ERRORS.unknownMember;
      return {
        isAt,
        ...usingMember(draft, step),
        ...(finding.cursor.direction & Direction.In ? {} : { supply: undefined }),
      };
    case "visibility-reduced":
      return { isAt, receive: usingMember(draft, step).receive };
    case "abstract-added":
      return {
        isAt,
        receive:
          member.form === "construct" ? usingMember(draft, step).receive : (value) => completeSubclass(draft, value),
      };
    case "required-member-added":
    case "member-made-required":
    case "member-added":
      draft.errorCodes = ERRORS.missingMember;
      if (member.isAbstract) return { receive: (value) => completeSubclass(draft, value) };
      return {
        isAt: finding.rule === "member-made-required" ? isAt : isObject,
        supply: (slot) => oldObject(draft, slot),
      };
    case "method-made-property":
      return { isAt, supply: (slot) => narrowingMethod(draft, slot, step) };
    case "index-signature-added":
      return { isAt: isObject, supply: (slot) => ownInterface(draft, slot, step) };
    case "readonly-added":
      draft.errorCodes = ERRORS.readonly;
      return {
        isAt,
        receive(value) {
          const own = memberFor(draft, value.type, step);
          text.prove(
            `${holderOf(draft, value, own)}${accessText(draft, own)} = ${valueFor(draft, slotOfMember(draft, value, own))};`,
          );
        },
      };
    case "visibility-increased":
    case "member-kind-changed":
      return {
        receive({ type }) {
          // The compiler reports a member's visibility at the class, and its kind at the member.
          openSubclass(draft, type, finding.rule === "visibility-increased");
          text.prove(overrideOf(draft, memberFor(draft, type, step)));
        },
      };
    default:
      return { isAt, receive: (value) => proveAssignable(draft, value, `{ ${step.name}: unknown }`) };
  }
}

export function writeForMember(draft: Draft, route: Route, step: MemberStep): void {
  const { rule, cursor } = draft.finding;
  if (rule === "member-made-optional" && draft.choose([true, false])) {
    draft.needsTypeArguments = true;
    return follow(draft, route, { receive: typeGoal(draft, false).receive });
  }
  const goal = goalFor(draft, step);
  const isSupplied = rule === "member-removed" && !(cursor.direction & Direction.Out) && goal.supply;
  follow(draft, route.slice(0, -1), isSupplied ? draft.choose([whereBreaking(draft, goal), goal]) : goal);
}

export function writeForEnum(draft: Draft, route: Route): void {
  const { rule, cursor } = draft.finding;
  const last = route.at(-1)!;
  const name = cursor.owner && draft.publicNameOf(cursor.owner);
  if (rule === "enum-made-const") return draft.text.prove(`Object.values(${draft.use(name ?? deadEnd(), true)});`);
  if (rule === "member-removed" && name)
    return draft.text.prove(
      `const ${draft.text.variable(last.name.toLowerCase())} = ${draft.use(name, true)}${propertyAccess(last.name)};`,
    );
  const isEnum = (type: TypeNode): boolean =>
    type.kind === "reference" && draft.resolver.symbolNamedBy(type)?.meanings === Meaning.All;
  const receive = (value: Value): void =>
    rule === "member-removed"
      ? draft.text.prove(`${value.code}${propertyAccess(last.name)};`)
      : (exhaustiveSwitch(draft, value) ?? deadEnd)();
  const value = last.kind === "enum-member" ? last.member.value : undefined;
  const supply = rule === "member-removed" && value !== undefined ? (): string => printLiteral(value) : undefined;
  follow(draft, route.slice(0, -1), { isAt: rule === "member-removed" ? undefined : isEnum, receive, supply });
}
