/** Where a comparison stands, and what it can come back with. */
import type { Style } from "../../print/types.js";
import type { Step } from "../../results.js";
import type { ApiSymbol, Meanings } from "../../model/api.js";
import type { Origin, TypeNode, TypeParameter } from "../../model/nodes.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { Directions } from "../variance/direction.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match, SymbolPair } from "../match/match.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import type { TypeParameters } from "../checker/probe.js";
import { type Rule, type RuleId, RULES } from "../rules.js";
import type { TypeResolver } from "../members/type-resolver.js";
import type { Usage } from "../variance/usage.js";

/** What is known of the two versions. */
export interface ComparisonContext {
  declarations: DeclarationIndex;
  match: Match;
  fingerprints: Fingerprints;
  resolver: TypeResolver;
  assignability: AssignabilityChecker;
  usage: Usage;
  /** Consumers were written against the old version, so this only tells who is asked for a new member. */
  newUsage: Usage;
  isStrict: boolean;
  /** Spells names as the goldens' reader knows them. */
  style: Style;
}

/** The member or declaration that a finding quotes. */
export interface Excerpt {
  text: () => string;
  origin: Origin | undefined;
}

/** A way from an export, last step first. It is linked, as copying it at each step of a long chain is quadratic. */
export interface AccessPath {
  step: Step;
  previous: AccessPath | undefined;
}

export function stepsOf(accessPath: AccessPath | undefined): Step[] {
  const steps: Step[] = [];
  for (let rest = accessPath; rest; rest = rest.previous) steps.push(rest.step);
  return steps.reverse();
}

export interface Cursor {
  context: ComparisonContext;
  direction: Directions;
  path: string;
  /** The whole way from an export to here. */
  accessPath: AccessPath;
  /** The way to the non-exported declaration that `path` starts with. */
  via: AccessPath | undefined;
  owner: ApiSymbol | undefined;
  scope: TypeParameters;
  isUnstable: boolean;
  /** It is a constant or a member of one, whose literal value is data. */
  isConstant: boolean;
  old: Excerpt | undefined;
  now: Excerpt | undefined;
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
  cursor: Cursor;
  isBreaking: boolean;
  isCertain: boolean;
  /** Findings at different paths with the same cause are reported once. */
  cause?: string;
  /** Most findings are made on trial and dropped, so one that costs printing is worded late. */
  detail: string | (() => string) | undefined;
}

/** A non-exported declaration that has changed is reached here, and is to be judged once for all its users. */
export interface PendingComparison {
  kind: "pending";
  pair: SymbolPair;
  meaning: Meanings;
  cursor: Cursor;
}

export type Outcome = Finding | PendingComparison;

export function createFinding(rule: RuleId, cursor: Cursor, more: Partial<Finding> = {}): Finding {
  const { breaks }: Rule = RULES[rule];
  const isBreaking = breaks !== undefined && (breaks[0] & cursor.direction) !== 0;
  return { kind: "finding", rule, cursor, isBreaking, isCertain: true, detail: undefined, ...more };
}

export function isFinding(outcome: Outcome): outcome is Finding {
  return outcome.kind === "finding";
}

export function breaks(outcomes: readonly Outcome[]): boolean {
  return outcomes.some((outcome) => isFinding(outcome) && outcome.isBreaking && !outcome.cursor.isUnstable);
}

/** Whether the types differ here, and not only in their spelling or in a declaration that they name. */
export function differs(outcomes: readonly Outcome[]): boolean {
  return outcomes.some(
    (outcome) => isFinding(outcome) && outcome.rule !== "respelled" && outcome.rule !== "deprecated",
  );
}

export function withDirection(cursor: Cursor, direction: Directions): Cursor {
  return direction === cursor.direction ? cursor : { ...cursor, direction };
}

export function stepInto(cursor: Cursor, step: Step, suffix: string, more: Partial<Cursor> = {}): Cursor {
  return {
    ...cursor,
    path: cursor.path + suffix,
    accessPath: { step, previous: cursor.accessPath },
    written: undefined,
    isConstant: cursor.isConstant && step.kind === "member",
    ...more,
  };
}

/** Moves to a non-exported declaration, so that all its users report one finding. */
export function enterDeclaration(cursor: Cursor, symbol: ApiSymbol): Cursor {
  const path = cursor.context.match.labelOf(symbol);
  const accessPath: AccessPath = { step: { kind: "type", name: path }, previous: cursor.accessPath };
  return { ...cursor, path, owner: symbol, via: cursor.accessPath, accessPath };
}

export function withTypeParameters(cursor: Cursor, parameters: readonly TypeParameter[]): Cursor {
  return parameters.length === 0 ? cursor : { ...cursor, scope: [...cursor.scope, ...parameters] };
}

export function freshName({ scope }: Cursor, wanted: string): string {
  let name = wanted;
  while (scope.some((parameter) => parameter.name === name)) name += "_";
  return name;
}

export function typeParameter(name: string, constraint: TypeParameter["constraint"]): TypeParameter {
  return { name, constraint, modifiers: [], default: undefined, isSuppressed: false };
}
