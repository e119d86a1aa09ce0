/** Type parameters: gives those of both versions the same names, and judges what changed in them. */
import type { TypeNode, TypeParameter } from "../surface/nodes.js";
import { compareTypes } from "./compare-types.js";
import type { Flows } from "./flow.js";
import { UNKNOWN, variable } from "./nodes.js";
import { declaring, found, freshName, isFinding, type Outcome, type Site, stepInto } from "./site.js";
import { bind, substitute, substituteParameter, type Substitution } from "./substitute.js";

export interface Aligned {
  site: Site;
  old: Substitution;
  now: Substitution;
}

/** By position, as consumers give them. `inferred` has the arguments for parameters that the old version lacks. */
export function align(
  old: readonly TypeParameter[],
  now: readonly TypeParameter[],
  outer: Site,
  inferred: (name: string, old: Substitution) => TypeNode | undefined = () => undefined,
): Aligned {
  const before = new Map<string, TypeNode>();
  let named = outer;
  for (const parameter of old) {
    const name = freshName(named, parameter.name);
    before.set(parameter.name, variable(name));
    named = declaring(named, [{ ...parameter, name }]);
  }
  const given = now.map(({ name }, index) => (old[index] ? before.get(old[index].name) : inferred(name, before)));
  const site = declaring(
    outer,
    old.map((parameter) => substituteParameter(parameter, before)),
  );
  const renames = new Map([...before].filter(([name, type]) => type.kind !== "variable" || type.name !== name));
  return { site, old: renames, now: bind(now, given) };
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
  return (old.length > now.length ? old : now).flatMap(({ name }, index): Outcome[] => {
    const site = stepInto(aligned.site, { kind: "type-parameter", name }, `<${name}>`);
    const [before, after] = [old[index], now[index]];
    if (!after) return [found("type-parameter-removed", site)];
    if (!before) return [found("type-parameter-added", site, after.default ? { isBreaking: false } : {})];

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
}
