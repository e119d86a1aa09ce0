/** One signature against another: type parameters, parameters by position, and the result. */
import { isKeyword, keyword, type Parameter, type Signature, type TypeNode } from "../../model/nodes.js";
import { excusingTagsOf } from "../match/declaration-index.js";
import { compareGenerics } from "./inference.js";
import { fits, fromTo } from "./leaves.js";
import { compareTags, underTags } from "./tags.js";
import { compareTypes } from "./types.js";
import { flipped, Flow, type Flows, ofResult } from "../variance/direction.js";
import { armsOf, isTop, withUndefined } from "../../model/type-queries.js";
import { flowing, found, type Outcome, type Site, stepInto } from "./cursor.js";

/** What a call can pass, position by position. */
export interface Arguments {
  receiver: TypeNode | undefined;
  fixed: Parameter[];
  /** The type of each further argument. */
  rest: Parameter | undefined;
  /** A rest parameter whose type is no plain array or tuple, such as a type parameter. */
  spread: Parameter | undefined;
}

export function argumentsOf({ parameters }: Signature, { world: { shapes } }: Site): Arguments {
  const receiver = parameters[0]?.name === "this" ? parameters[0].type : undefined;
  const result: Arguments = { receiver, fixed: [], rest: undefined, spread: undefined };
  const queue = parameters.slice(receiver ? 1 : 0);
  for (const parameter of queue) {
    const open = parameter.rest ? shapes.unfoldAll(parameter.type) : undefined;
    const list = open?.kind === "readonly" ? open.type : open;
    if (list === undefined) result.fixed.push(parameter);
    else if (list.kind === "array") result.rest = { ...parameter, type: list.element };
    else if (isKeyword(list, "any")) result.rest = { ...parameter, type: list };
    else if (list.kind !== "tuple" || list.elements.slice(0, -1).some(({ rest }) => rest)) result.spread = parameter;
    else queue.push(...list.elements.map((one) => ({ ...parameter, ...one, name: one.name ?? parameter.name })));
  }
  return result;
}

function parameterSite(site: Site, name: string, old?: Parameter): Site {
  return underTags(stepInto(site, { kind: "parameter", name }, `(${name})`), old ? excusingTagsOf(old) : []);
}

function compareReceivers(old: TypeNode | undefined, now: TypeNode | undefined, outer: Site): Outcome[] {
  const site = parameterSite(outer, "this");
  const isEmpty = (type: TypeNode | undefined): boolean => !type || isKeyword(type, "void") || isTop(type);
  if (isEmpty(old) && isEmpty(now)) return [];
  if (isEmpty(now)) return [found("parameter-removed", site, { isBreaking: (site.flow & Flow.In) !== 0 })];
  if (!isEmpty(old)) return compareTypes(old!, now!, flowing(site, flipped(site.flow)));
  // A method is called on its own object anyway.
  const isOwn =
    site.scope.some(({ name }) => name === "this") &&
    outer.trail.step.kind === "member" &&
    fits(keyword("this"), now!, site);
  return [found("required-parameter-added", site, isOwn ? { isBreaking: false } : {})];
}

function compareParameter(old: Parameter | undefined, now: Parameter | undefined, outer: Site): Outcome[] {
  const site = parameterSite(outer, (old ?? now)!.name, old);
  if (!now) return [found("parameter-removed", site)];
  const isNeeded = ({ optional, rest, type }: Parameter): boolean =>
    !optional && !rest && !armsOf(type).some((arm) => isKeyword(arm, "void"));
  if (!old) return [found(isNeeded(now) ? "required-parameter-added" : "optional-parameter-added", site)];

  const outcomes: Outcome[] = compareTags(old.tags, now.tags, site);
  if (!isNeeded(old) && isNeeded(now)) outcomes.push(found("parameter-made-required", parameterSite(outer, old.name)));
  if (isNeeded(old) && !isNeeded(now)) {
    const expectsUndefined = now.rest || withUndefined(old.type) === old.type;
    outcomes.push(found("parameter-made-optional", site, expectsUndefined ? { isBreaking: false } : {}));
  }
  const typeOf = (one: Parameter, other: Parameter): TypeNode =>
    one.optional || (other.optional && !one.rest) ? withUndefined(one.type) : one.type;
  return [...outcomes, ...compareTypes(typeOf(old, now), typeOf(now, old), flowing(site, flipped(site.flow)))];
}

function asTuple({ fixed, rest, spread }: Arguments, from: number): TypeNode {
  const elements = fixed.slice(from).map(({ optional, type }) => ({ name: undefined, optional, rest: false, type }));
  const tail: TypeNode | undefined = rest ? { kind: "array", element: rest.type } : spread?.type;
  if (tail && elements.length === 0) return tail;
  return {
    kind: "tuple",
    elements: tail ? [...elements, { name: undefined, optional: false, rest: true, type: tail }] : elements,
  };
}

function compareArguments(old: Arguments, now: Arguments, site: Site): Outcome[] {
  const hasSpread = (old.spread ?? now.spread) !== undefined;
  const count = (hasSpread ? Math.min : Math.max)(old.fixed.length, now.fixed.length);
  const outcomes = compareReceivers(old.receiver, now.receiver, site);
  for (let index = 0; index < count; index++) {
    outcomes.push(...compareParameter(old.fixed[index] ?? old.rest, now.fixed[index] ?? now.rest, site));
  }
  if (hasSpread) {
    const inner = flowing(parameterSite(site, (old.spread ?? now.spread)!.name, old.spread), flipped(site.flow));
    outcomes.push(...compareTypes(asTuple(old, count), asTuple(now, count), inner));
  } else if (old.rest ?? now.rest) outcomes.push(...compareParameter(old.rest, now.rest, site));
  return outcomes;
}

function compareReturns(old: Signature, now: Signature, site: Site): Outcome[] {
  const [before, after] = [old.returns, now.returns];
  const detail = fromTo(before, after, site);
  if (before.kind === "predicate" || after.kind === "predicate") {
    const plain = (type: TypeNode): TypeNode =>
      type.kind !== "predicate" ? type : keyword(type.asserts ? "void" : "boolean");
    if (before.kind !== "predicate" || after.kind !== "predicate") {
      const isBreaking = (site.flow & (before.kind === "predicate" ? Flow.Out : Flow.In)) !== 0;
      return [
        found("predicate-changed", site, { detail, isBreaking }),
        ...compareTypes(plain(before), plain(after), site),
      ];
    }
    const position = ({ parameters }: Signature, subject: string): number =>
      subject === "this"
        ? -1
        : parameters.filter(({ name }) => name !== "this").findIndex(({ name }) => name === subject);
    const isSameSubject =
      before.asserts === after.asserts && position(old, before.subject) === position(now, after.subject);
    if (!isSameSubject || !before.type !== !after.type) return [found("predicate-changed", site, { detail })];
    // What a guard no longer claims stays in its false branch.
    const flow = before.asserts || !(site.flow & Flow.Both) ? site.flow : site.flow | Flow.Written;
    return before.type ? compareTypes(before.type, after.type!, flowing(site, flow)) : [];
  }
  // A callback that must return `void` may return anything.
  if (isKeyword(before, "void") && !isKeyword(after, "void")) {
    const isBreaking = (site.flow & Flow.In) !== 0 && !isTop(site.world.shapes.unfoldAll(after));
    return [found("type-changed", site, { detail, isBreaking })];
  }
  if (isKeyword(after, "void") && !isKeyword(before, "void")) {
    // After a call that returned `never`, the code that follows counted as dead.
    const arms = site.world.shapes.armsOf(before);
    const wasUseless = arms.length > 0 && arms.every((arm) => isKeyword(arm, "undefined") || isKeyword(arm, "void"));
    return [found("type-changed", site, { detail, isBreaking: (site.flow & Flow.Out) !== 0 && !wasUseless })];
  }
  return compareTypes(before, after, site);
}

export interface SignatureOutcomes {
  /** Of the type parameters and parameters: whether the old calls still match. */
  inputs: Outcome[];
  result: () => Outcome[];
}

export function compareSignatures(old: Signature, now: Signature, outer: Site, returnFlow: Flows): SignatureOutcomes {
  const [before, after, site, generics] = compareGenerics(old, now, outer);
  return {
    inputs: [...generics, ...compareArguments(argumentsOf(before, site), argumentsOf(after, site), site)],
    result: () =>
      compareReturns(before, after, stepInto(site, { kind: "return", name: "" }, "()", { flow: ofResult(returnFlow) })),
  };
}
