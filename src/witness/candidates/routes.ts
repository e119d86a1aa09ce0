/** The routes to a finding, and the first lines of a consumer that takes one. */
import { Meaning, ofKind } from "../../model/api.js";
import type { ObjectDeclaration, TypeNode } from "../../model/nodes.js";
import { referenceTo, whole } from "../../model/type-queries.js";
import type { ComparisonContext } from "../../verdict/compare/cursor.js";
import type { EntryFinding } from "../../verdict/judge.js";
import { bitsOf } from "../../verdict/variance/direction.js";
import { type AccessStep, accessStepsOf, stepsInLastDeclaration } from "../../verdict/variance/steps.js";
import { deadEnd } from "./choices.js";
import type { Draft, Goal } from "./draft.js";
import { isSameOrigin, moveTowards, testsFor } from "./locate.js";
import { membersIn } from "./shapes.js";
import { instanceOf, typeArgumentsText } from "./type-arguments.js";
import { versionsOf } from "./versions.js";
import { reaches, Walk } from "./walk.js";

/** An access path that a consumer's code follows: it starts with an export, and ends at the finding. */
export type Route = readonly AccessStep[];

/** The steps that `Walk` works out from the types themselves, and so does not need in a route. */
const IMPLIED: ReadonlySet<AccessStep["kind"]> = new Set([
  "arm",
  "part",
  "element",
  "operand",
  "base",
  "type-argument",
  "type-parameter",
]);

/** Whether the steps pass a type to a function, constructor or method that has not changed itself. */
function isPlainCall(steps: Route, { declarations, fingerprints, match }: ComparisonContext): boolean {
  const kinds = steps.flatMap(({ kind }) => (IMPLIED.has(kind) ? [] : kind)).join();
  const callee = steps[0]?.kind === "export" && steps[0].symbol;
  if (!callee || !/^export,(?:member,)?(?:call|construct),parameter,type$/.test(kinds)) return false;
  return declarations.partsOf(callee).length === 1 && !fingerprints.isRewritten([callee, match.current(callee)]);
}

/** The likeliest to give a short consumer come first. */
export function routesTo({ rule, cursor, impact, entry }: EntryFinding): Route[] {
  const { context, owner } = cursor;
  const versions = versionsOf(context);
  const compared = accessStepsOf(cursor.accessPath);
  const inOwner = stepsInLastDeclaration(cursor.accessPath);
  const used = owner
    ? [Meaning.Type, Meaning.Value].flatMap((meaning) => {
        const symbol = versions.former(owner);
        return bitsOf(context.usage.directionOf(symbol, meaning)).map(
          (bit) => context.usage.accessPathTo(symbol, meaning, bit) ?? [],
        );
      })
    : [];
  const [breaking, ...others] = [impact?.use?.steps ?? [], ...used].map((steps) =>
    steps.length > 1 ? [...steps, ...inOwner] : [],
  );
  // A long route can start at the last exported type on it.
  const shortened = (route: Route): Route => {
    for (let index = route.length - inOwner.length - 2; index > 0; index--) {
      const step = route[index]!;
      const name =
        step.kind === "type" && context.match.isExported(step.symbol) && versions.publicNameOf(step.symbol, entry);
      if (name) return [{ kind: "export", name: step.name, symbol: step.symbol, ...name }, ...route.slice(index + 1)];
    }
    return route;
  };
  const isExported = compared.length === inOwner.length + 1;
  const first = isExported ? [compared, breaking!] : [breaking!, compared];
  // The comparison may have come upon an export inside another one.
  const exported = owner && !isExported && context.match.isExported(owner) && versions.publicNameOf(owner, entry);
  if (exported) first.unshift([{ kind: "export", name: owner.name, symbol: owner, ...exported }, ...inOwner]);
  // A call that passes the type is the clearest witness. A removed option breaks in every direction, and has no `use`.
  const uses = impact?.use ? [impact.use.steps] : rule === "member-removed" ? used : [];
  const call = uses.find((steps) => isPlainCall(steps, context));
  if (call) first.unshift([...call, ...inOwner]);
  const routes = [...first, ...others].filter(({ length }) => length > 0);
  const keyOf = (route: Route): string => route.map(({ kind, name }) => `${kind} ${name}`).join();
  return [...new Map([...routes.map(shortened), ...routes].map((route) => [keyOf(route), route])).values()];
}

/** A member that an augmentation adds is only there once an entry with that augmentation is loaded. */
function loadAugmentation(draft: Draft, steps: Route): void {
  const { declarations } = draft.context;
  const symbols = steps.flatMap((step) => ("symbol" in step && step.symbol) || []);
  const origins = steps.flatMap((step) => (step.kind === "member" ? step.members[0]!.origin : []));
  const adds = ({ members, extends: bases }: ObjectDeclaration): boolean =>
    [...members, ...bases.flatMap((base) => membersIn(draft.resolver, base).flatMap((one) => one.members))].some(
      ({ origin }) => origins.some((one) => isSameOrigin(one, origin)),
    );
  const parts = symbols.flatMap((symbol) => declarations.partsOf(draft.versions.former(symbol)));
  const block = ofKind(parts, "interface").find(({ addedBy, declaration }) => addedBy && adds(declaration))?.addedBy;
  const entry = block && declarations.oldEntries.find(({ ambientBlocks }) => ambientBlocks.includes(block));
  if (entry) draft.text.load(draft.specifierOf(entry));
}

/** Writes a consumer that takes the route and meets the goal at its end. */
export function follow(draft: Draft, [first, ...others]: Route, goal: Goal): void {
  if (first?.kind !== "export" || !first.symbol) deadEnd();
  const { text, context } = draft;
  let { names, symbol: named } = first;
  let steps = others.filter(({ kind }) => !IMPLIED.has(kind));
  for (let step = steps[0]; step?.kind === "namespace-member"; step = steps[0])
    [names, named, steps] = [[...names, step.name], step.symbol, steps.slice(1)];
  const symbol = draft.versions.former(named);
  const use = (isValue: boolean): string => draft.use({ entry: first.entry, names }, isValue, symbol);
  const name = symbol.name || "value";
  loadAugmentation(draft, [first, ...others]);
  const walk = new Walk(draft, goal);

  const asValue = referenceTo(whole(symbol), Meaning.Value);
  const [test = goal.isAt] = steps[0] ? testsFor(draft, steps[0]) : [];
  const leads = (type: TypeNode): boolean => !test || moveTowards(draft, type, test) !== undefined;
  const canBeValue = (symbol.meanings & Meaning.Value) !== 0;
  const canBeType = context.declarations.kindOf(symbol, Meaning.Type) !== undefined;
  const [valueLeads, typeLeads] = [
    canBeValue && leads(asValue),
    canBeType && leads(referenceTo(whole(symbol), Meaning.Type)),
  ];
  const [isValue, isType] = valueLeads || typeLeads ? [valueLeads, typeLeads] : [canBeValue, canBeType];

  const annotated = (): [TypeNode, string] => {
    const type = instanceOf(draft, symbol);
    return [type, use(false) + typeArgumentsText(draft, type.typeArguments)];
  };
  const receiveType = (): void => {
    const [type, annotation] = annotated();
    walk.receive({ code: text.declare(name, annotation), type, name }, steps);
  };
  const supplyType = (): void => {
    const [type, annotation] = annotated();
    text.add(`const ${text.variable(name)}: ${annotation} = ${walk.supply({ type, name }, steps)};`);
  };
  const receiveValue = (): void => {
    const code = draft.publicNameOf(symbol)?.isTypeOnly ? text.declare(name, `typeof ${use(false)}`) : use(true);
    if (steps.length === 0 && !goal.receive && goal.supply)
      text.add(`${code} = ${walk.supply({ type: asValue, name }, steps)};`);
    else walk.receive({ code, type: asValue, name }, steps);
  };
  const isReceived =
    reaches(goal, steps, true) || (steps.length > 0 && context.declarations.kindOf(symbol, Meaning.Type) === "class");
  draft.either(
    isType && isReceived && receiveType,
    isType && reaches(goal, steps, false) && supplyType,
    isValue && receiveValue,
    isType && !isReceived && steps.length > 0 && receiveType,
  );
}
