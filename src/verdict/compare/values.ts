/** Two versions of one declaration, as a value. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { isLiteral } from "../../model/type-queries.js";
import { mapPair } from "../../util/collections.js";
import type { SymbolPair } from "../match/match.js";
import { asType } from "../members/object-type.js";
import { valueObjectType } from "../members/value-types.js";
import { Direction, SUPPLIED_OR_ASSIGNED } from "../variance/direction.js";
import { stepsOf } from "../variance/steps.js";
import { withDirection, type Cursor } from "./cursor.js";
import { compareEnums } from "./enums.js";
import { createFinding, isFinding, type Outcome } from "./finding.js";
import { compareConstants, useOfClass } from "./member-pair.js";
import { areNewCases } from "./new-cases.js";
import { compareObjectTypes } from "./object-members.js";
import { compareTypes } from "./types.js";
import { brief } from "./wording.js";

/** An exported namespace's members are compared as exports, unless the other side is no namespace. */
export function comparesMembersAsValues(
  [oldSymbol, newSymbol]: SymbolPair,
  { declarations, match }: Cursor["context"],
): boolean {
  return (
    !match.isExported(oldSymbol) ||
    [oldSymbol, newSymbol].some((symbol) => declarations.kindOf(symbol, Meaning.Value) === "variable")
  );
}

/** An `as const` list is data, so it may grow at its end unless the API hands out a union of its items. */
function compareConstantLists(oldType: TypeNode, newType: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [oldTypes, newTypes] = mapPair([oldType, newType], (type) =>
    type.kind === "readonly" && type.type.kind === "tuple" ? type.type.elements.map((one) => one.type) : undefined,
  );
  if (!oldTypes || !newTypes || newTypes.length <= oldTypes.length || !newTypes.every(isLiteral)) return undefined;
  if (!oldTypes.every((item, index) => cursor.context.fingerprints.isSame(item, newTypes[index]!))) return undefined;
  const gained = newTypes.slice(oldTypes.length);
  const isNewCase = areNewCases(gained, oldTypes, cursor);
  return [createFinding("member-added", cursor, { detail: brief(gained, cursor), isNewCase })];
}

function compareVariables(pair: SymbolPair, cursor: Cursor): Outcome[] {
  const { declarations } = cursor.context;
  const [oldVariable, newVariable] = mapPair(
    pair,
    (symbol) => declarations.partsOfKind(symbol, "variable")[0]!.declaration,
  );
  if (oldVariable.keyword !== "const") {
    // An import cannot be assigned to, and a variable in a namespace or the global scope can.
    if (!pair[0].parent) return compareTypes(oldVariable.type, newVariable.type, cursor);
    const modifiers = newVariable.keyword === "const" ? [createFinding("readonly-added", cursor)] : [];
    if (oldVariable.keyword === "var" && newVariable.keyword === "let" && declarations.isGlobal(pair[0]))
      modifiers.push(createFinding("meaning-removed", cursor, { detail: "as a property of `globalThis`" }));
    return [
      ...modifiers,
      ...compareTypes(oldVariable.type, newVariable.type, withDirection(cursor, cursor.direction | Direction.Written)),
    ];
  }
  // A constant's value may change, unless consumers have to write that literal themselves. Where the API asks for
  // `typeof` a whole object, they pass the constant and write no literal.
  const isSpelledOut =
    cursor.direction & (oldVariable.type.kind === "object" ? Direction.PartlyIn : SUPPLIED_OR_ASSIGNED);
  const isConstant = !isSpelledOut && !declarations.isAliased(pair[0]);
  return [
    ...(newVariable.keyword !== "const" && pair[0].parent
      ? [createFinding("readonly-removed", cursor, { exception: "property-or-variable" })]
      : []),
    ...((isConstant ? compareConstants(oldVariable.type, newVariable.type, cursor) : undefined) ??
      (cursor.direction & Direction.In
        ? undefined
        : compareConstantLists(oldVariable.type, newVariable.type, cursor)) ??
      compareTypes(oldVariable.type, newVariable.type, { ...cursor, isConstant })),
  ];
}

export function compareAsValues(pair: SymbolPair, cursor: Cursor): Outcome[] {
  const { declarations, resolver } = cursor.context;
  const [oldKind, newKind] = mapPair(pair, (symbol) => declarations.kindOf(symbol, Meaning.Value));
  if (oldKind === "enum" && newKind === "enum") {
    return cursor.context.match.isExported(pair[0]) ? [] : compareEnums(pair, withDirection(cursor, Direction.Keys));
  }
  const withNamespace = comparesMembersAsValues(pair, cursor.context);
  const [oldType, newType] = mapPair(
    pair,
    (symbol) =>
      declarations.partsOfKind(symbol, "variable")[0]?.declaration.type ??
      valueObjectType(resolver, symbol, withNamespace),
  );
  if (!oldType || !newType) return [];
  if ("kind" in oldType && "kind" in newType) return compareVariables(pair, cursor);
  const [oldObject, newObject] = mapPair([oldType, newType], (body) =>
    "kind" in body ? resolver.objectTypeOf(body) : body,
  );
  if (!oldObject || !newObject) return compareTypes(asType(oldType), asType(newType), cursor);
  const outcomes = compareObjectTypes(oldObject, newObject, cursor, useOfClass(pair[0], undefined, cursor));
  if (oldKind !== "class" || newKind !== "class") return outcomes;
  // A class's type parameters are judged with its type, and not again with each constructor. Only `new` infers them.
  const depth = stepsOf(cursor.accessPath).length;
  const isRepeat = (outcome: Outcome): boolean => {
    const [member, next] = stepsOf(outcome.cursor.accessPath)
      .slice(depth)
      .filter(({ kind }) => kind !== "type");
    return member?.name === "constructor" && next?.kind === "type-parameter";
  };
  return outcomes.filter(
    (outcome) => !(isFinding(outcome) && outcome.rule !== "inference-changed" && isRepeat(outcome)),
  );
}
