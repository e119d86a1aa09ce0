/**
 * What a change does to an exported type as a whole, though no member shows a break. Only the checker can tell.
 *
 *     export interface Rule<T> { readonly context: T }
 *
 * A `Rule<string>` passes for a `Rule<unknown>`. With a new member `onStep?: (context: T) => void` it no longer does.
 */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import type { TypeNode, TypeParameter } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { ANY, referenceTo, UNKNOWN, variable, whole } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import type { SymbolPair } from "../match/match.js";
import { aliasedBy } from "../variance/idioms.js";
import { type Cursor, withTypeParameters } from "./cursor.js";
import { createFinding, type Finding } from "./finding.js";
import { compareReduced } from "./reduced.js";
import { subtypeOf } from "./sample-arguments.js";
import { brief } from "./wording.js";

/** The type with a specific and with a general argument at `index`. The others are their constraints. */
function instancesOf(
  symbol: ApiSymbol,
  parameters: TypeParameter[],
  index: number,
  cursor: Cursor,
): [TypeNode, TypeNode] {
  return mapPair([true, false], (isSpecific) => {
    const given = new Map(parameters.map(({ name }) => [name, ANY]));
    parameters.forEach(({ name, constraint = UNKNOWN }, at) => {
      const bound = substitute(constraint, given);
      given.set(name, at === index && isSpecific ? subtypeOf(bound, cursor.context.resolver) : bound);
    });
    return referenceTo(whole(symbol), Meaning.Type, [...given.values()]);
  });
}

function compareVariance([oldSymbol, newSymbol]: SymbolPair, cursor: Cursor): Finding[] {
  const { assignability, declarations, fingerprints } = cursor.context;
  const isComputed = (body: TypeNode): boolean => !["object", "function", "intersection"].includes(body.kind);
  if (!fingerprints.isAffected(oldSymbol) || aliasedBy(newSymbol, declarations).some(isComputed)) return [];
  const parameters = declarations.typeParametersOf(oldSymbol);
  const findings = parameters.flatMap(({ name }, index) => {
    const [specific, general] = instancesOf(oldSymbol, parameters, index, cursor);
    const now = assignability.relate(specific, general, []);
    // It is covariant, so at most an argument that it ignored has come into use.
    if (!now || now.isUnresolved || now.oldFitsNew) return [];
    const refused: [TypeNode, TypeNode][] = [[specific, general]];
    if (!now.newFitsOld) refused.push([general, specific]);
    const [assignment] = refused.filter(([from, to]) => assignability.wasAssignable(from, to, []));
    if (!assignment) return [];
    const [from, to] = mapPair(assignment, (type) => brief([type], cursor));
    const detail = `${from} no longer passes for ${to}`;
    return createFinding("type-changed", cursor, { change: `The variance of \`${name}\` changed`, detail, assignment });
  });
  return findings.slice(0, 1);
}

export function compareWholeTypes(pair: SymbolPair, cursor: Cursor): Finding[] {
  const parameters = cursor.context.declarations.typeParametersOf(pair[0]);
  const typeArguments = parameters.map(({ name }) => variable(name));
  // An intersection that is written as before can reduce through a change in one of its parts.
  const self = referenceTo(whole(pair[0]), Meaning.Type, typeArguments);
  return compareReduced(self, self, withTypeParameters(cursor, parameters)) ?? compareVariance(pair, cursor);
}
