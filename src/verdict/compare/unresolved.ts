/** Names that do not resolve, as when a package is not installed. The checker takes them for `any`, which fits all. */
import type { ApiSymbol } from "../../model/api.js";
import { childrenOf, type ReferenceNode, type TypeNode } from "../../model/nodes.js";
import { ANY, isReference, typesOfDeclaration } from "../../model/type-queries.js";
import { closure, mapPair } from "../../util/collections.js";
import type { Cursor } from "./cursor.js";

function referencesIn(type: TypeNode): ReferenceNode[] {
  return [...(isReference(type) ? [type] : []), ...childrenOf(type).flatMap(referencesIn)];
}

function unresolvedNamesIn(types: TypeNode[], { context: { assignability, fingerprints } }: Cursor): Set<string> {
  const unresolved = types.flatMap(referencesIn).filter((type) => {
    if (type.reference.target.kind === "symbol") return false;
    // With `any` for each type argument, all uses of the name share one query to the checker.
    const name = { ...type, typeArguments: type.typeArguments.map(() => ANY) };
    return assignability.relate(name, name, [])?.isUnresolved;
  });
  return new Set(unresolved.map(({ reference }) => fingerprints.keyOfTarget(reference.target)));
}

/** Whether such a name is written in the type, at any depth. */
export function isUnresolved(type: TypeNode, cursor: Cursor): boolean {
  return unresolvedNamesIn([type], cursor).size > 0;
}

/** Whether such a name is written in only one of the two lists of types. */
export function differInUnresolved(oldTypes: TypeNode[], newTypes: TypeNode[], cursor: Cursor): boolean {
  const [oldNames, newNames] = mapPair([oldTypes, newTypes], (types) => unresolvedNamesIn(types, cursor));
  return oldNames.size !== newNames.size || [...oldNames].some((name) => !newNames.has(name));
}

/** Like `differInUnresolved`, and also looks into the package's declarations that only one of the types reaches. */
export function reachOtherUnresolved(oldType: TypeNode, newType: TypeNode, cursor: Cursor): boolean {
  const { declarations, match } = cursor.context;
  const reachedBy = (type: TypeNode): Set<ApiSymbol> =>
    closure(
      referencesIn(type).flatMap(({ reference: { target } }) =>
        target.kind === "symbol" ? match.current(target.symbol) : [],
      ),
      (symbol) => match.namedBy(symbol).map((named) => match.current(named)),
    );
  const typesOf = (symbols: Set<ApiSymbol>, others: Set<ApiSymbol>): TypeNode[] =>
    [...symbols]
      .filter((symbol) => !others.has(symbol))
      .flatMap((symbol) => declarations.partsOf(symbol))
      .flatMap(({ declaration }) => [
        ...typesOfDeclaration(declaration),
        ...("extends" in declaration ? declaration.extends : []),
      ]);
  const [oldSymbols, newSymbols] = [reachedBy(oldType), reachedBy(newType)];
  return differInUnresolved(
    [oldType, ...typesOf(oldSymbols, newSymbols)],
    [newType, ...typesOf(newSymbols, oldSymbols)],
    cursor,
  );
}
