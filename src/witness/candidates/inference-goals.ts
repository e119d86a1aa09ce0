/** The consumers for findings about what the compiler infers from a call's arguments. */
import { objectWith } from "../../model/member-builders.js";
import { keyword, type Signature, type TypeNode } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { intersectionOf, isTop, literalType, mentions, tupleOf } from "../../model/type-queries.js";
import { type Call, writeCall } from "./calls.js";
import { deadEnd } from "./choices.js";
import type { Draft, Slot, Value } from "./draft.js";
import { isNullish, parametersFor } from "./shapes.js";
import { relyOn } from "./type-uses.js";
import { constantFor, literalFor } from "./values.js";

const [STRING, NUMBER] = [keyword("string"), keyword("number")];

function newSignatureOf({ finding }: Draft): Signature {
  const { step } = finding.cursor.accessPath.previous!;
  return ((step.kind === "call" || step.kind === "construct") && step.newSignature) || deadEnd();
}

/** Calls the function so that it infers `given` for the type parameters in `where`, and relies on the result. */
function relyOnInferred(draft: Draft, callee: Value, call: Call, given: TypeNode, where: TypeNode): void {
  draft.needsTypeArguments = true;
  const inferred = call.signature.typeParameters.filter(({ name }) => mentions(where, name));
  const typeArguments = new Map(inferred.map(({ name }) => [name, given]));
  relyOn(draft, draft.named(writeCall(draft, callee, { ...call, typeArguments, explicit: 0 })), undefined);
}

/**
 * For `T` that became `T | (() => T)`, passes a value of a new arm, here a function, and relies on `T` being inferred
 * as the whole type of that value. For `T` that lost its constraint, passes a literal and relies on `T` being that.
 */
export function proveInference(draft: Draft, callee: Value, call: Call, position: number): void {
  const { type } = newSignatureOf(draft).parameters[position] ?? deadEnd();
  const asStrings = new Map(call.signature.typeParameters.map(({ name }) => [name, STRING]));
  const inArms = draft.versions.new.armsOf(type.kind === "function" ? type.signature.returns : type);
  const ofNewArm = (): void => {
    const arm = draft.choose(inArms.filter(({ kind }) => kind !== "variable"));
    relyOnInferred(draft, callee, call, substitute(arm, asStrings), arm);
  };
  const ofLiteral = (): void => {
    const text = literalType("text");
    const given = draft.choose([text, literalType(1), tupleOf(text), tupleOf(STRING, NUMBER)]);
    const argument = (slot: Slot): string | undefined => literalFor(draft, slot);
    relyOnInferred(draft, callee, { ...call, argument }, given, type);
  };
  draft.either(inArms.length > 1 && ofNewArm, ofLiteral, ofNewArm);
}

/** Two types that `type` allows, of which neither is assignable to the other. */
function unrelatedIn(draft: Draft, type: TypeNode): TypeNode[] {
  const arms = draft.resolver.armsOf(type).filter((arm) => !isNullish(arm));
  if (arms.some(isTop)) return [NUMBER, STRING];
  if (arms.length > 1) return [arms[0]!, arms.at(-1)!];
  return ["first", "second"].map((key) => intersectionOf([type, objectWith({ [key]: STRING })]));
}

/** Passes a value of one type before `position`, and of another from there on. */
export function proveShared(draft: Draft, callee: Value, call: Call, position: number): void {
  const generic = newSignatureOf(draft);
  const count = position + (generic.parameters[position]?.rest ? 2 : 1);
  const [old, written] = [call.signature, generic].map((signature) => parametersFor(draft, signature, count));
  const bare = written!.findIndex(({ type }) => type.kind === "variable");
  const types = unrelatedIn(draft, old![bare]?.type ?? keyword("unknown"));
  const argument = (slot: Slot, at: number): string | undefined => {
    const given = new Map(generic.typeParameters.map(({ name }) => [name, types[at < count - 1 ? 0 : 1]!]));
    const own = { ...slot, type: substitute(written![at]?.type ?? slot.type, given) };
    return own.type.kind === "keyword" || own.type.kind === "array" ? literalFor(draft, own) : constantFor(draft, own);
  };
  draft.text.prove(`${writeCall(draft, callee, { ...call, count, argument }).code};`);
}
