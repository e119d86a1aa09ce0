/**
 * Whether a new `NoInfer` inside a generic type matters. It has the values of its argument, so it only does where a call
 * infers that generic's type argument.
 */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import { childrenOf, type Signature, type TypeNode } from "../../model/nodes.js";
import {
  contains,
  globalName,
  inferredIn,
  isReference,
  mentions,
  namedSymbol,
  typesOfDeclaration,
} from "../../model/type-queries.js";
import { closure } from "../../util/collections.js";
import { symbolsIn } from "../checker/probe.js";
import { Direction } from "../variance/direction.js";
import { bodiesOf } from "../variance/idioms.js";
import { stepsInLastDeclaration } from "../variance/steps.js";
import type { ComparisonContext, Cursor } from "./cursor.js";

function typesOf(symbol: ApiSymbol, { declarations }: ComparisonContext): TypeNode[] {
  return declarations.partsOf(symbol).flatMap(({ declaration }) => typesOfDeclaration(declaration));
}

function signaturesIn(type: TypeNode): Signature[] {
  return [...(type.kind === "function" ? [type.signature] : []), ...childrenOf(type).flatMap(signaturesIn)];
}

/** The signatures in a declaration. A class infers its type arguments in its constructors. */
function signaturesOf(symbol: ApiSymbol, context: ComparisonContext): Signature[] {
  const constructors = context.declarations
    .partsOfKind(symbol, "class")
    .flatMap(({ declaration: { members, typeParameters } }) => {
      const types = typeParameters.map(({ name }): TypeNode => ({ kind: "variable", name }));
      const returns: TypeNode = { kind: "union", types };
      return members.flatMap((one) =>
        one.kind === "constructor" ? { ...one.signature, typeParameters, returns } : [],
      );
    });
  return [...typesOf(symbol, context).flatMap(signaturesIn), ...constructors];
}

function reaches(type: TypeNode, generic: ApiSymbol, { match }: ComparisonContext): boolean {
  return closure(symbolsIn(type), match.namedBy).has(generic);
}

/** How often the type names the type parameter outside `NoInfer`. */
function inferenceSitesIn(type: TypeNode, name: string): number {
  if (type.kind === "variable") return Number(type.name === name);
  if (globalName(type) === "NoInfer") return 0;
  return childrenOf(type).reduce((sum, child) => sum + inferenceSitesIn(child, name), 0);
}

/**
 * A call that has nothing left to infer from takes the constraint, which accepts every argument. That is harmless if the
 * call hands no value of that type out.
 */
function isHarmlessIn(signature: Signature, generic: ApiSymbol, context: ComparisonContext): boolean {
  const { declarations, newUsage } = context;
  const parts = bodiesOf(generic, declarations);
  const hasSites = declarations
    .typeParametersOf(generic)
    .some(({ name }) => parts.some((part) => inferenceSitesIn(part, name) > 0));
  return signature.typeParameters.every(({ name, default: fallback }, index) => {
    const sites = signature.parameters.map(({ type }) => type).filter((type) => inferenceSitesIn(type, name) > 0);
    const bounds = signature.typeParameters.flatMap(({ constraint }) => constraint ?? []);
    const isInBound = bounds.some((bound) => mentions(bound, name));
    if (![...sites, ...bounds].some((type) => mentions(type, name) && reaches(type, generic, context))) return true;
    const isGeneric = (type: TypeNode): boolean =>
      isReference(type) && namedSymbol(type) === generic && type.typeArguments.every(({ kind }) => kind === "variable");
    return (
      !hasSites &&
      !fallback &&
      !isInBound &&
      sites.every(isGeneric) &&
      !mentions(signature.returns, name) &&
      !(newUsage.directionsOfTypeParameters(signature, Direction.Out)[index]! & Direction.Out)
    );
  });
}

/** Whether a new `NoInfer` at the cursor leaves every call of the API as it was. */
export function isHarmlessNoInfer({ accessPath, context, owner }: Cursor): boolean {
  const isOfSignature = stepsInLastDeclaration(accessPath).some(
    (step) => "signature" in step && (step.newSignature ?? step.signature).typeParameters.length > 0,
  );
  if (!owner || isOfSignature || context.declarations.kindOf(owner, Meaning.Type) === "class") return false;
  const generic = context.match.current(owner);
  const infersFromIt = (type: TypeNode): boolean =>
    type.kind === "conditional" && inferredIn(type.against).length > 0 && reaches(type.against, generic, context);
  return [...context.declarations.newSymbols].every(
    (symbol) =>
      !typesOf(symbol, context).some((type) => contains(type, infersFromIt)) &&
      signaturesOf(symbol, context).every((signature) => isHarmlessIn(signature, generic, context)),
  );
}
