/** The consumers for findings about parameters, overloads and type parameters. */
import { Meaning } from "../../model/api.js";
import { isKeyword, keyword, type Signature, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { bind, substitute } from "../../model/substitute.js";
import {
  contains,
  literalType,
  mentions,
  referenceTo,
  tupleOf,
  UNKNOWN,
  whole,
  withUndefined,
} from "../../model/type-queries.js";
import { Direction } from "../../verdict/variance/direction.js";
import type { AccessStep } from "../../verdict/variance/steps.js";
import { allowedValue, callbackFor } from "./allowed-values.js";
import { type Call, signatureIn, writeCall } from "./calls.js";
import { deadEnd } from "./choices.js";
import type { Draft, Goal, Slot, Value } from "./draft.js";
import { ERRORS } from "./error-codes.js";
import { proveInference, proveShared } from "./inference-goals.js";
import { isSameOrigin } from "./locate.js";
import { follow, type Route } from "./routes.js";
import { callableIn, parametersFor } from "./shapes.js";
import { chooseTypeArguments, typeArgumentsText, writtenArguments } from "./type-arguments.js";
import { typeGoal, whereBreaking } from "./type-goals.js";
import { typeText } from "./type-text.js";
import { proveAssignable, relyOn } from "./type-uses.js";
import { constantFor, literalFor, valueFor, withBounds } from "./values.js";

const STRING = keyword("string");

function isCallable(draft: Draft): (type: TypeNode) => boolean {
  return (type) => (callableIn(draft, type, false) ?? callableIn(draft, type, true)) !== undefined;
}

function proveCall(draft: Draft, callee: Value, call: Call): void {
  draft.text.prove(`${writeCall(draft, callee, call).code};`);
}

function proveResult(draft: Draft, callee: Value, call: Call): void {
  relyOn(draft, draft.named(writeCall(draft, callee, call)), undefined);
}

/** The overload that the finding quotes, or else any of them. */
function overloadOf(draft: Draft, { type }: Value, fits: (signature: Signature) => boolean = () => true): Call {
  const { cursor } = draft.finding;
  const member =
    callableIn(draft, type, cursor.isConstruct === true) ?? callableIn(draft, type, !cursor.isConstruct) ?? deadEnd();
  const quoted = member.overloads.filter(({ origin }) => isSameOrigin(origin, cursor.old?.origin));
  const { signature } = draft.choose(
    quoted.length > 0 ? quoted : member.overloads.filter((one) => fits(one.signature)),
  );
  return { signature, isConstruct: member.form === "construct" };
}

export function writeForParameter(draft: Draft, route: Route): void {
  const { rule, cursor } = draft.finding;
  const [step, last] = route.slice(-2);
  if ((step?.kind !== "call" && step?.kind !== "construct") || last?.kind !== "parameter") deadEnd();
  if (rule === "parameter-made-optional" || (rule === "parameter-removed" && last.position < 0)) {
    draft.needsTypeArguments = true;
    return follow(draft, route, { receive: typeGoal(draft, false).receive });
  }
  if (rule === "parameters-moved" && cursor.direction !== Direction.Out) {
    const isOnlySupplied = !(cursor.direction & Direction.Out);
    if (draft.choose([isOnlySupplied, !isOnlySupplied]))
      return follow(draft, route, { receive: typeGoal(draft, false).receive });
  }
  const isConstruct = step.kind === "construct";
  const receive = (callee: Value): void => {
    const call = { signature: signatureIn(draft, callee.type, step.signature, isConstruct), isConstruct };
    const count = rule === "parameter-removed" ? last.position + 1 : last.position;
    if (rule === "inference-changed")
      return proveInference(draft, callee, { ...call, count: count + 1 }, last.position);
    if (rule === "parameters-moved")
      return proveCall(draft, callee, { ...call, count: draft.choose([count + 1, call.signature.parameters.length]) });
    if (rule === "type-parameter-shared") return proveShared(draft, callee, call, last.position);
    // Another overload may take the shorter call, or be the one that the error speaks of.
    if ((callableIn(draft, callee.type, isConstruct)?.overloads.length ?? 0) <= 1)
      draft.errorCodes = ERRORS.argumentCount;
    else if (rule === "parameter-made-required" && draft.choose([false, true])) {
      const argument = (slot: Slot, at: number): string | undefined =>
        at === count ? constantFor(draft, { ...slot, type: withUndefined(slot.type) }) : undefined;
      return proveCall(draft, callee, { ...call, count: count + 1, argument });
    }
    proveCall(draft, callee, { ...call, count });
  };
  const supply = ({ type }: Slot): string => callbackFor(draft, type, last.position + 1);
  const isAt = (type: TypeNode): boolean => callableIn(draft, type, isConstruct) !== undefined;
  const isSupplied = rule === "parameter-removed" && cursor.direction & ~Direction.Out;
  follow(draft, route.slice(0, -2), whereBreaking(draft, { isAt, receive, supply: isSupplied ? supply : undefined }));
}

/** Passes the function to `map`, which infers its result from the last overload. */
function passOn(draft: Draft, callee: Value): void {
  const signature = withBounds((callableIn(draft, callee.type, false) ?? deadEnd()).overloads.at(-1)!.signature);
  const item = valueFor(draft, parametersFor(draft, signature, 1)[0] ?? deadEnd());
  const results = typeText(draft, { kind: "array", element: signature.returns }) ?? deadEnd();
  draft.text.prove(`const ${draft.text.variable("results")}: ${results} = [${item}].map(${callee.code});`);
}

export function writeForOverload(draft: Draft, route: Route): void {
  const { rule } = draft.finding;
  draft.needsTypeArguments = true;
  if (draft.finding.exception === "last" && draft.choose([true, false]))
    return follow(draft, route, { isAt: isCallable(draft), receive: (callee) => passOn(draft, callee) });
  if (rule === "overload-added")
    return follow(draft, route, { isAt: isCallable(draft), supply: typeGoal(draft, false).supply });
  const receive = (callee: Value): void => {
    const overload = overloadOf(draft, callee);
    const { parameters } = overload.signature;
    const count = draft.choose(
      parameters.some(({ optional, rest }) => optional || rest) ? [parameters.length, 0] : [0],
    );
    const { shadowing } = draft.finding;
    const taken = shadowing && parametersFor(draft, withBounds(shadowing), parameters.length);
    // Arguments that suit the new overload make the call pick it. A callback that is typed for the old one then fails.
    const takenValue = (slot: Slot, at: number): string | undefined =>
      callableIn(draft, slot.type, false)
        ? constantFor(draft, slot)
        : taken?.[at] && allowedValue(draft, taken[at], undefined);
    // A callback that used its `any` parameter unchecked fails once the new overload types it.
    const unchecked = (slot: Slot, at: number): string | undefined =>
      callableIn(draft, slot.type, false) ? "(event) => event.detail" : takenValue(slot, at);
    const takesAny = parameters.some(
      ({ type }) => contains(type, (one) => isKeyword(one, "any")) && callableIn(draft, type, false),
    );
    if (taken && takesAny && draft.choose([true, false]))
      return proveCall(draft, callee, { ...overload, count, argument: unchecked });
    const argument = draft.choose<Call["argument"]>([
      ...(taken ? [takenValue] : []),
      (slot: Slot): string | undefined => (slot.type.kind === "keyword" ? undefined : constantFor(draft, slot)),
      (slot: Slot): string => allowedValue(draft, slot, undefined),
    ]);
    const call = { ...overload, count, argument };
    draft.either(rule === "overload-removed" && (() => proveCall(draft, callee, call)), () =>
      proveResult(draft, callee, call),
    );
  };
  follow(draft, route, { isAt: isCallable(draft), receive });
}

/** The arguments for a type parameter that its old constraint allowed, the widest first. */
function allowedArguments(draft: Draft, { constraint }: TypeParameter): TypeNode[] {
  const arms = constraint ? draft.resolver.armsOf(constraint) : [];
  return constraint ? [constraint, ...(arms.length > 1 ? arms.slice(0, 3) : [])] : [UNKNOWN, STRING, keyword("number")];
}

/** Whether the finding is in the type parameter's default, and not in its constraint. */
function isAboutDefault(draft: Draft, parameter: TypeParameter | undefined): boolean {
  const { cursor } = draft.finding;
  if (!parameter?.default) return false;
  const keyOf = (type: TypeNode | undefined): string | undefined => type && draft.context.fingerprints.keyOf(type);
  const isConstraint = keyOf(cursor.compared?.[0]) === keyOf(parameter.constraint ?? UNKNOWN);
  return draft.choose(isConstraint ? [false, true] : [true, false]);
}

function writeForGenericType(draft: Draft, first: AccessStep & { kind: "export" }, name: string): void {
  const { finding, text, context } = draft;
  const symbol = draft.versions.former(first.symbol!);
  const parameters = context.declarations.typeParametersOf(symbol);
  const index = parameters.findIndex((one) => one.name === name);
  const parameter = parameters[index];
  const written = (count: number, fixed?: TypeNode): string => {
    const chosen = chooseTypeArguments(draft, parameters, true, fixed && new Map([[name, fixed]]));
    const needed = parameters.findLastIndex((one) => !one.default) + 1;
    return (
      draft.use(first, false, symbol) + typeArgumentsText(draft, [...chosen.values()].slice(0, Math.max(count, needed)))
    );
  };
  const declare = (type: string): void => text.prove(`let ${text.variable(symbol.name)}: ${type};`);
  if (finding.rule.startsWith("type-parameter-")) {
    const isInserted = finding.rule === "type-parameter-added" && draft.choose([false, true]);
    if (isInserted) return follow(draft, [first], typeGoal(draft, false));
    draft.errorCodes = ERRORS.typeArgumentCount;
    return declare(
      written(finding.rule === "type-parameter-default-removed" ? 0 : draft.choose([parameters.length, 0])),
    );
  }
  if (!parameter) deadEnd();
  if (!isAboutDefault(draft, parameter))
    return declare(written(index + 1, draft.choose(allowedArguments(draft, parameter))));
  // The same type, once with the old default left out and once with it written.
  const fallback = parameter.default!;
  const pair = [written(index), written(index + 1, fallback)];
  const self = referenceTo(
    whole(symbol),
    Meaning.Type,
    writtenArguments(
      draft,
      parameters,
      bind(parameters, [...chooseTypeArguments(draft, parameters.slice(0, index), true).values()]),
    ),
  );
  const assign =
    ([from, to]: string[]) =>
    (): void =>
      proveAssignable(draft, { code: text.declare(symbol.name, from!), type: self, name }, to!);
  const other = (): string => written(index + 1, draft.choose([STRING, keyword("number")]));
  draft.either(
    ...(isKeyword(fallback, "any")
      ? [(): void => assign([pair[0]!, other()])(), (): void => assign([other(), pair[0]!])()]
      : [assign(pair), assign(pair.toReversed())]),
  );
}

function genericCallGoal(draft: Draft, name: string): Goal {
  const { rule } = draft.finding;
  const receive = (callee: Value): void => {
    const call = overloadOf(
      draft,
      callee,
      ({ typeParameters }) => rule === "type-parameter-added" || typeParameters.some((one) => one.name === name),
    );
    const { typeParameters, parameters } = call.signature;
    const index = typeParameters.findIndex((one) => one.name === name);
    const parameter = typeParameters[index];
    const needed = typeParameters.findLastIndex((one) => !one.default) + 1;
    const fixed = (type: TypeNode): Call => ({ ...call, typeArguments: new Map([[name, type]]) });
    const count = parameters.findIndex(({ type }) => mentions(type, name)) + 1;
    if (rule === "const-modifier-changed") {
      const element = parameter?.modifiers.includes("const") ? literalType("text") : STRING;
      const list: TypeNode =
        element === STRING ? { kind: "array", element } : { kind: "readonly", type: tupleOf(element) };
      const argument = (slot: Slot): string | undefined => literalFor(draft, slot);
      return proveResult(draft, callee, { ...fixed(draft.choose([list, element])), count, explicit: 0, argument });
    }
    if (rule.startsWith("type-parameter-")) {
      const explicit = rule === "type-parameter-default-removed" ? needed : typeParameters.length;
      if (explicit === 0 || draft.choose([false, true])) return proveResult(draft, callee, { ...call, explicit });
      draft.errorCodes = ERRORS.typeArgumentCount;
      return proveCall(draft, callee, { ...call, explicit });
    }
    draft.needsTypeArguments = true;
    // A new type parameter, whose constraint refuses some of the old arguments.
    if (!parameter)
      return proveCall(draft, callee, {
        ...call,
        count: parameters.length,
        argument: (slot) => allowedValue(draft, slot, undefined),
      });
    if (isAboutDefault(draft, parameter))
      return proveResult(draft, callee, { ...fixed(parameter.default!), explicit: needed });
    const explicit = draft.choose(count > 0 ? [0, Math.max(needed, index + 1)] : [Math.max(needed, index + 1)]);
    const type = draft.choose(
      allowedArguments(draft, parameter).filter((one) => typeText(draft, substitute(one, bind(typeParameters, [])))),
    );
    proveCall(draft, callee, { ...fixed(type), count, explicit });
  };
  const supply = typeGoal(draft, false).supply;
  return {
    isAt: isCallable(draft),
    receive,
    supply: draft.finding.cursor.direction & Direction.In ? supply : undefined,
  };
}

/** `route` ends at the type or function that has the type parameter. */
export function writeForTypeParameter(draft: Draft, route: Route, name: string): void {
  const [first] = route;
  const symbol = route.length === 1 && first?.kind === "export" && first.symbol;
  const { declarations } = draft.context;
  const isType = symbol && declarations.kindOf(symbol, Meaning.Type) !== undefined;
  const isCalled = !symbol || declarations.kindOf(symbol, Meaning.Value) !== "class";
  draft.either(
    isType && (() => writeForGenericType(draft, first, name)),
    isCalled && (() => follow(draft, route, genericCallGoal(draft, name))),
    !symbol && (() => follow(draft, route, typeGoal(draft, false))),
  );
}
