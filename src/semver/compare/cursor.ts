/** Where a comparison stands, and what it can come back with. */
import type { Style } from "../../print/types.js";
import type { Step } from "../../results.js";
import type { Entity, Meanings } from "../../model/api.js";
import type { Origin, TypeNode, TypeParameter } from "../../model/nodes.js";
import type { Catalog } from "../match/declaration-index.js";
import type { Flows } from "../variance/direction.js";
import type { Identity } from "../match/fingerprints.js";
import type { Match, Pair } from "../match/match.js";
import type { Oracle } from "../checker/assignability.js";
import type { Scope } from "../checker/probe.js";
import { type Rule, type RuleId, RULES } from "../rules.js";
import type { Shapes } from "../members/type-resolver.js";
import type { Usage } from "../variance/usage.js";

/** What is known of the two versions. */
export interface World {
  catalog: Catalog;
  match: Match;
  identity: Identity;
  shapes: Shapes;
  oracle: Oracle;
  usage: Usage;
  /** Consumers were written against the old version, so this only tells who is asked for a new member. */
  newUsage: Usage;
  isStrict: boolean;
  /** Spells names as the goldens' reader knows them. */
  style: Style;
}

/** The member or declaration that a finding quotes. */
export interface Quote {
  text: () => string;
  origin: Origin | undefined;
}

/** A way from an export, last step first. It is linked, as copying it at each step of a long chain is quadratic. */
export interface Trail {
  step: Step;
  previous: Trail | undefined;
}

export function stepsOf(trail: Trail | undefined): Step[] {
  const steps: Step[] = [];
  for (let rest = trail; rest; rest = rest.previous) steps.push(rest.step);
  return steps.reverse();
}

export interface Site {
  world: World;
  flow: Flows;
  path: string;
  /** The whole way from an export to here. */
  trail: Trail;
  /** The way to the non-exported declaration that `path` starts with. */
  via: Trail | undefined;
  owner: Entity | undefined;
  scope: Scope;
  isUnstable: boolean;
  /** It is a constant or a member of one, whose literal value is data. */
  isConstant: boolean;
  old: Quote | undefined;
  now: Quote | undefined;
  /** The two types that stand at this path, when they have been unfolded since. */
  written: readonly [TypeNode, TypeNode] | undefined;
  /** The pairs of types that are being unfolded. Meeting one again ends a recursion. */
  unfolding: readonly string[];
  /** How many of those are named object types. */
  objectDepth: number;
  /** How many more pairs this comparison may unfold before it leaves the rest to the checker. */
  budget: { left: number };
}

export interface Finding {
  kind: "finding";
  rule: RuleId;
  site: Site;
  isBreaking: boolean;
  isCertain: boolean;
  /** Findings at different paths with the same cause are reported once. */
  cause?: string;
  /** Most findings are made on trial and dropped, so one that costs printing is worded late. */
  detail: string | (() => string) | undefined;
}

/** A non-exported declaration that has changed is reached here, and is to be judged once for all its users. */
export interface Visit {
  kind: "visit";
  pair: Pair;
  meaning: Meanings;
  site: Site;
}

export type Outcome = Finding | Visit;

export function found(rule: RuleId, site: Site, more: Partial<Finding> = {}): Finding {
  const { breaks }: Rule = RULES[rule];
  const isBreaking = breaks !== undefined && (breaks[0] & site.flow) !== 0;
  return { kind: "finding", rule, site, isBreaking, isCertain: true, detail: undefined, ...more };
}

export function isFinding(outcome: Outcome): outcome is Finding {
  return outcome.kind === "finding";
}

export function breaks(outcomes: readonly Outcome[]): boolean {
  return outcomes.some((outcome) => isFinding(outcome) && outcome.isBreaking && !outcome.site.isUnstable);
}

/** Whether the types differ here, and not only in their spelling or in a declaration that they name. */
export function differs(outcomes: readonly Outcome[]): boolean {
  return outcomes.some(
    (outcome) => isFinding(outcome) && outcome.rule !== "respelled" && outcome.rule !== "deprecated",
  );
}

export function flowing(site: Site, flow: Flows): Site {
  return flow === site.flow ? site : { ...site, flow };
}

export function stepInto(site: Site, step: Step, suffix: string, more: Partial<Site> = {}): Site {
  return {
    ...site,
    path: site.path + suffix,
    trail: { step, previous: site.trail },
    written: undefined,
    isConstant: site.isConstant && step.kind === "member",
    ...more,
  };
}

/** Moves to a non-exported declaration, so that all its users report one finding. */
export function entering(site: Site, entity: Entity): Site {
  const path = site.world.match.labelOf(entity);
  const trail: Trail = { step: { kind: "type", name: path }, previous: site.trail };
  return { ...site, path, owner: entity, via: site.trail, trail };
}

export function declaring(site: Site, parameters: readonly TypeParameter[]): Site {
  return parameters.length === 0 ? site : { ...site, scope: [...site.scope, ...parameters] };
}

export function freshName({ scope }: Site, wanted: string): string {
  let name = wanted;
  while (scope.some((parameter) => parameter.name === name)) name += "_";
  return name;
}

export function typeParameter(name: string, constraint: TypeParameter["constraint"]): TypeParameter {
  return { name, constraint, modifiers: [], default: undefined, isSuppressed: false };
}
