/** Tells what one declaration's use of another stands for in consumers' code. Each test says no when in doubt. */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import type { Parameter, Signature, TypeNode } from "../../model/nodes.js";
import { armsOf, contains, globalName, mentions, namedSymbol } from "../../model/type-queries.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import { directionOfField } from "../variance/assigned.js";
import { Direction, type Directions, MEMBERS_SUPPLIED } from "../variance/direction.js";
import { aliasedBy } from "../variance/idioms.js";
import { takesApart, WHOLE } from "../variance/projections.js";
import { type AccessStep, accessStepsOf } from "../variance/steps.js";
import type { Summary } from "../variance/summaries.js";
import type { VarianceUse } from "../variance/walker.js";

/** A use, and the declaration in which it stands. */
export interface Link {
  from: Summary;
  use: VarianceUse;
}

const isCall = (step: AccessStep): step is AccessStep & { signature: Signature } =>
  step.kind === "call" || step.kind === "construct";

/** Whether the steps only lead into a field of a class that consumers may assign data to. */
export function isIntoField(steps: readonly AccessStep[], declarations: DeclarationIndex): boolean {
  const member = steps[0]?.kind === "member" ? steps[0].members[0]! : undefined;
  if (!member?.isInClass || member.modifiers.includes("abstract") || steps.some(isCall)) return false;
  return (directionOfField(member, declarations) & Direction.In) !== 0;
}

/** A function with such a name installs what it is given, or builds on it, so it asks for the consumer's own object. */
const TAKES_ADAPTER = /^(?:set|add|register|install|attach|configure|define|create|make|with|init)(?![a-z])|^use$/;

/** Whether the value after the step is still the one before it, and not something that this holds. */
function keepsValue(step: AccessStep, declarations: DeclarationIndex): boolean {
  if (step.kind !== "type-argument") return step.kind === "arm" || step.kind === "part";
  const bodies = aliasedBy(namedSymbol(step.reference), declarations);
  return bodies.length > 0 && bodies.every(({ kind }) => kind === "conditional" || kind === "intersection");
}

/** Whether consumers pass the type as an argument of its own, as one does with what the package handed out. */
export function isPassedWhole({ from, use }: Link, declarations: DeclarationIndex): boolean {
  if (use.meaning !== Meaning.Type || takesApart(use.projection ?? WHOLE)) return false;
  const steps = accessStepsOf(use.steps);
  const last = steps.findLast((step) => !keepsValue(step, declarations));
  const call = steps.findLast(isCall);
  if (last?.kind === "type-parameter" && !call) {
    // A constraint of a type. That counts unless the type holds a value of it, as options or a class may.
    const index = declarations.typeParametersOf(from.symbol).findIndex(({ name }) => name === last.name);
    return declarations.kindOf(from.symbol, Meaning.Type) !== "class" && !(from.parameters[index]! & MEMBERS_SUPPLIED);
  }
  const callee = steps.slice(0, steps.findLastIndex(isCall)).findLast(({ kind }) => kind === "member") ?? from.symbol;
  if (call?.kind !== "call") return false;
  if (last?.kind !== "type-parameter") return last?.kind === "parameter" && !TAKES_ADAPTER.test(callee.name);
  const takers = call.signature.parameters.filter(({ type }) => mentions(type, last.name));
  const isBare = ({ type }: Parameter): boolean => armsOf(type).some(({ kind }) => kind === "variable");
  return takers.length === 0 || (takers.some(isBare) && !TAKES_ADAPTER.test(callee.name));
}

function takes({ parameters }: Signature, symbol: ApiSymbol): boolean {
  return parameters.some(({ type }) => contains(type, (inner: TypeNode) => namedSymbol(inner) === symbol));
}

/**
 * Whether an object only hands back what it was made with, as `options` does in
 * `class Pump { constructor(options: Options); options: Options }`. Every way to get the object must take that type.
 */
export function isEcho({ from, use }: Link, linksTo: (symbol: ApiSymbol) => Link[], index: DeclarationIndex): boolean {
  const [first, ...rest] = accessStepsOf(use.steps);
  const isRead = (step: AccessStep): boolean =>
    isCall(step)
      ? step.signature.parameters.length === 0
      : ["return", "type-argument", "arm", "part"].includes(step.kind);
  if (from.meaning !== Meaning.Type || from.direction !== Direction.Out || first?.kind !== "member") return false;
  // `stats(): Stats` computes something. `getOptions(): Options` only reads.
  if (!rest.every(isRead) || (first.members[0]!.kind === "method" && !/^get[A-Z]/.test(first.name))) return false;
  if (rest.some((step) => step.kind === "type-argument" && !isModifier(step.reference))) return false;

  const isOwn = (link: Link): boolean =>
    link.from.symbol === use.symbol ||
    (link.from.symbol === from.symbol && (link.from.meaning === Meaning.Type || !link.use.steps));
  const makers = linksTo(from.symbol)
    .filter((link) => link.use.meaning === Meaning.Type && link.use.direction & Direction.Out && !isOwn(link))
    .map((link) => accessStepsOf(link.use.steps))
    .map((steps) => (steps.some(({ kind }) => kind === "parameter") ? undefined : steps.findLast(isCall)?.signature));
  const constructors = index
    .partsOfKind(from.symbol, "class")
    .flatMap(({ declaration }) => declaration.members)
    .flatMap((member) =>
      member.kind === "constructor" && !member.modifiers.includes("private") ? member.signature : [],
    );
  const isMade = makers.every((one) => one && takes(one, use.symbol));
  return isMade && (makers.length > 0 || constructors.some((one) => takes(one, use.symbol)));
}

function isModifier(type: TypeNode): boolean {
  return ["Readonly", "Required", "Partial"].includes(globalName(type) ?? "");
}

/**
 * Whether the steps may lead to the keys of a table that consumers write, such as `Record<Kind, Handler>`. Those count
 * as handed out, since a new one breaks the table. `direction` is the one at their end, for a single one at their start.
 */
export function mayBeKeys(steps: readonly AccessStep[], direction: Directions): boolean {
  const isInvariant = (direction & (Direction.Both | Direction.Written)) === Direction.Both;
  return steps.some((step, index) => {
    if (step.kind === "operand") return step.parent.kind === "mapped" && step.type !== step.parent.type;
    if (step.kind !== "type-argument") return false;
    const next = steps[index + 1];
    const isKeyof = next?.kind === "operand" && next.parent.kind === "keyof";
    return isInvariant || isKeyof || (step.position === 0 && globalName(step.reference) === "Record");
  });
}
