/** Spots the commonest real changes in the exported declarations, which spares describing all that both versions reach. */
import { type ApiSymbol, type Entry, entryKey, membersOf, symbolOf } from "../model/api.js";
import type { Declaration, Member, Signature, TypeNode } from "../model/nodes.js";
import { firstMeetings, groupBy, mapPair } from "../util/collections.js";

/** Any other pair of types may turn out the same once an alias is expanded. */
function typesDiffer(a: TypeNode, b: TypeNode): boolean {
  return a.kind === "keyword" && b.kind === "keyword" && a.text !== b.text;
}

function signaturesDiffer(a: Signature, b: Signature): boolean {
  return (
    a.parameters.length !== b.parameters.length ||
    typesDiffer(a.returns, b.returns) ||
    a.parameters.some(({ type }, index) => typesDiffer(type, b.parameters[index]!.type))
  );
}

function membersDiffer(a: Member[], b: Member[]): boolean {
  const [first, second] = mapPair([a, b], (members) =>
    groupBy(
      members.filter(({ key }) => typeof key !== "object"),
      ({ kind, key, modifiers }) => JSON.stringify([kind, key, modifiers.includes("static")]),
    ),
  );
  const differ = (one: Member, other: Member): boolean =>
    one.optional !== other.optional ||
    (one.kind === "property"
      ? other.kind === "property" && typesDiffer(one.type, other.type)
      : other.kind !== "property" && signaturesDiffer(one.signature, other.signature));
  return (
    first.size !== second.size || [...first].some(([id, [one]]) => !second.has(id) || differ(one!, second.get(id)![0]!))
  );
}

function declarationsDiffer(a: Declaration, b: Declaration): boolean {
  if (a.kind === "function" && b.kind === "function") return signaturesDiffer(a.signature, b.signature);
  return "extends" in a && "extends" in b && membersDiffer(a.members, b.members);
}

/** `false` proves nothing. */
export function plainlyDiffer(oldEntries: readonly Entry[], newEntries: readonly Entry[]): boolean {
  const newExports = new Map(newEntries.map((entry) => [entryKey(entry), membersOf(entry.symbol)]));
  const isFirst = firstMeetings<ApiSymbol, ApiSymbol>();
  return oldEntries.some((entry) => {
    const bindings = newExports.get(entryKey(entry));
    return [...membersOf(entry.symbol)].some(([name, { target }]) => {
      const binding = bindings?.get(name);
      const [one, other] = [symbolOf(target), binding && symbolOf(binding.target)];
      if (!one || !other || !isFirst(one, other) || one.parts.length !== other.parts.length) return false;
      return one.parts.some(({ declaration }, index) =>
        declarationsDiffer(declaration, other.parts[index]!.declaration),
      );
    });
  });
}
