/** Type parameters: gives those of both versions the same names, and judges what changed in them. */
import type { ReferenceNode, TypeNode, TypeParameter } from "../../model/nodes.js";
import { compareTypes } from "./types.js";
import { Flow, type Flows } from "../variance/direction.js";
import { UNKNOWN, variable, WILDCARD } from "../../model/type-queries.js";
import { declaring, found, freshName, isFinding, type Outcome, type Site, stepInto } from "./cursor.js";
import { bind, substitute, substituteParameter, type Substitution } from "../../model/substitute.js";

export interface Aligned {
  site: Site;
  old: Substitution;
  now: Substitution;
  /** For each new type parameter, the index of the old one that it stands for, or -1. */
  sources: number[];
}

/** By position, as consumers give them. When one was put in or taken out, names tell which one that was. */
function sourcesOf(old: readonly TypeParameter[], now: readonly TypeParameter[]): number[] {
  const byName = now.map(({ name }) => old.findIndex((one) => one.name === name));
  const isShifted = old.length !== now.length && byName.some((source, index) => source !== -1 && source !== index);
  return isShifted ? byName : now.map((_, index) => (index < old.length ? index : -1));
}

/** `inferred` gives the arguments for parameters that the old version lacks. */
export function align(
  old: readonly TypeParameter[],
  now: readonly TypeParameter[],
  outer: Site,
  inferred: (parameter: TypeParameter, old: Substitution) => TypeNode | undefined,
): Aligned {
  const before = new Map<string, TypeNode>();
  let named = outer;
  for (const parameter of old) {
    const name = freshName(named, parameter.name);
    before.set(parameter.name, variable(name));
    named = declaring(named, [{ ...parameter, name }]);
  }
  const sources = sourcesOf(old, now);
  const given = now.map(
    (parameter, index) => before.get(old[sources[index]!]?.name ?? "") ?? inferred(parameter, before),
  );
  const site = declaring(
    outer,
    old.map((parameter) => substituteParameter(parameter, before)),
  );
  // What depended on a parameter that is gone has that one cause.
  old.forEach(({ name }, index) => sources.includes(index) || before.set(name, WILDCARD));
  const renames = new Map([...before].filter(([name, type]) => type.kind !== "variable" || type.name !== name));
  return { site, old: renames, now: bind(now, given), sources };
}

export interface Judging {
  /** How the type arguments that consumers give flow. */
  constraintFlow: Flows;
  /** How the default of a parameter flows. Zero when it is never taken. */
  defaultFlow(index: number): Flows;
}

export function compareTypeParameters(
  old: readonly TypeParameter[],
  now: readonly TypeParameter[],
  aligned: Aligned,
  judging: Judging,
): Outcome[] {
  const siteOf = (name: string): Site => stepInto(aligned.site, { kind: "type-parameter", name }, `<${name}>`);
  const removals = old.filter((_, index) => !aligned.sources.includes(index));
  const others = now.flatMap((after, position): Outcome[] => {
    const index = aligned.sources[position]!;
    const [before, site] = [old[index], siteOf(after.name)];
    if (!before) {
      const isLast = aligned.sources.slice(position).every((source) => source === -1);
      return [found("type-parameter-added", site, after.default && isLast ? { isBreaking: false } : {})];
    }

    const compare = (a: TypeNode, b: TypeNode, flow: Flows): Outcome[] =>
      compareTypes(substitute(a, aligned.old), substitute(b, aligned.now), { ...site, flow });
    const bound = ({ constraint }: TypeParameter): TypeNode =>
      !constraint || (constraint.kind === "keyword" && constraint.text === "any") ? UNKNOWN : constraint;
    const outcomes = judging.constraintFlow ? compare(bound(before), bound(after), judging.constraintFlow) : [];
    if (before.modifiers.includes("const") !== after.modifiers.includes("const")) {
      outcomes.push(found("const-modifier-changed", site));
    }
    if (before.default && !after.default) outcomes.push(found("type-parameter-default-removed", site));
    if (!before.default && after.default) outcomes.push(found("type-parameter-default-added", site));
    if (!before.default || !after.default) return outcomes;
    if (site.world.identity.isSame(substitute(before.default, aligned.old), substitute(after.default, aligned.now)))
      return outcomes;
    const flow = judging.defaultFlow(index);
    const defaults = compare(before.default, after.default, flow || site.flow);
    return [
      ...outcomes,
      ...(flow ? defaults : defaults.filter(isFinding).map((one) => ({ ...one, isBreaking: false }))),
    ];
  });
  return [...removals.map(({ name }) => found("type-parameter-removed", siteOf(name))), ...others];
}

/** With `in out`, a `Box<"a">` is no `Box<string>` even where its members would allow it. */
export function compareVariance(
  self: ReferenceNode,
  old: readonly TypeParameter[],
  now: readonly TypeParameter[],
  site: Site,
): Outcome[] {
  const isInvariant = ({ modifiers }: TypeParameter): boolean => modifiers.includes("in") && modifiers.includes("out");
  return now.flatMap((parameter, index) => {
    if (!isInvariant(parameter) || isInvariant(old[index] ?? parameter)) return [];
    if ((site.world.usage.flowOfArgument(self, index, Flow.Out) & Flow.Both) === Flow.Both) return [];
    return found("type-changed", site, { detail: `\`${parameter.name}\` is now invariant` });
  });
}
