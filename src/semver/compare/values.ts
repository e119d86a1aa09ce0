/** Two versions of one declaration, as a value. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { compareEnums } from "./enums.js";
import { brief } from "./leaves.js";
import { compareObjectTypes } from "./members.js";
import { compareConstants, useOfClass } from "./member.js";
import { compareTypes } from "./types.js";
import { Direction, SUPPLIED_OR_ASSIGNED } from "../variance/direction.js";
import type { SymbolPair } from "../match/match.js";
import { isLiteral } from "../../model/type-queries.js";
import { asType } from "../members/object-type.js";
import { withDirection, createFinding, isFinding, type Outcome, type Cursor, stepsOf } from "./cursor.js";
import { valueObjectType } from "../members/value-types.js";

/** An exported namespace's members are compared as exports, unless the other side is no namespace. */
export function comparesMembersAsValues([old, now]: SymbolPair, { declarations, match }: Cursor["context"]): boolean {
  return (
    !match.isExported(old) || [old, now].some((symbol) => declarations.kindOf(symbol, Meaning.Value) === "variable")
  );
}

/** An `as const` list is data, so it may grow at its end unless the API hands out a union of its items. */
function compareConstantLists(old: TypeNode, now: TypeNode, cursor: Cursor): Outcome[] | undefined {
  const [before, after] = [old, now].map((type) =>
    type.kind === "readonly" && type.type.kind === "tuple" ? type.type.elements.map((one) => one.type) : undefined,
  );
  if (!before || !after || after.length <= before.length || !after.every(isLiteral)) return undefined;
  if (!before.every((item, index) => cursor.context.fingerprints.isSame(item, after[index]!))) return undefined;
  return [createFinding("member-added", cursor, { detail: brief(after.slice(before.length), cursor) })];
}

function compareVariables(pair: SymbolPair, cursor: Cursor): Outcome[] {
  const { declarations } = cursor.context;
  const [old, now] = pair.map((symbol) => declarations.partsOfKind(symbol, "variable")[0]!.declaration);
  if (old!.keyword !== "const") {
    // An import cannot be assigned to, and a variable in a namespace or the global scope can.
    if (!pair[0].parent) return compareTypes(old!.type, now!.type, cursor);
    const modifiers = now!.keyword === "const" ? [createFinding("readonly-added", cursor)] : [];
    if (old!.keyword === "var" && now!.keyword === "let" && declarations.isGlobal(pair[0]))
      modifiers.push(createFinding("meaning-removed", cursor, { detail: "as a property of `globalThis`" }));
    return [
      ...modifiers,
      ...compareTypes(old!.type, now!.type, withDirection(cursor, cursor.direction | Direction.Written)),
    ];
  }
  // Where the type of a whole object is asked for, consumers pass the constant itself.
  const isSpelledOut = cursor.direction & (old!.type.kind === "object" ? Direction.PartlyIn : SUPPLIED_OR_ASSIGNED);
  const isConstant = !isSpelledOut && !declarations.isAliased(pair[0]);
  return [
    ...(now!.keyword !== "const" && pair[0].parent
      ? [createFinding("readonly-removed", cursor, { isBreaking: false })]
      : []),
    ...((isConstant ? compareConstants(old!.type, now!.type, cursor) : undefined) ??
      (cursor.direction & Direction.In ? undefined : compareConstantLists(old!.type, now!.type, cursor)) ??
      compareTypes(old!.type, now!.type, { ...cursor, isConstant })),
  ];
}

export function compareAsValues(pair: SymbolPair, cursor: Cursor): Outcome[] {
  const { declarations, resolver } = cursor.context;
  const [oldKind, newKind] = pair.map((symbol) => declarations.kindOf(symbol, Meaning.Value));
  if (oldKind === "enum" && newKind === "enum") {
    return cursor.context.match.isExported(pair[0]) ? [] : compareEnums(pair, withDirection(cursor, Direction.Keys));
  }
  const withNamespace = comparesMembersAsValues(pair, cursor.context);
  const [before, after] = pair.map(
    (symbol) =>
      declarations.partsOfKind(symbol, "variable")[0]?.declaration.type ??
      valueObjectType(resolver, symbol, withNamespace),
  );
  if (!before || !after) return [];
  if ("kind" in before && "kind" in after) return compareVariables(pair, cursor);
  const [a, b] = [before, after].map((body) => ("kind" in body ? resolver.objectTypeOf(body) : body));
  if (!a || !b) return compareTypes(asType(before), asType(after), cursor);
  const outcomes = compareObjectTypes(a, b, cursor, useOfClass(pair[0], undefined, cursor));
  if (oldKind !== "class" || newKind !== "class") return outcomes;
  // A class's type parameters are judged with its type, and not again with each constructor.
  const depth = stepsOf(cursor.accessPath).length;
  const isRepeat = (outcome: Outcome): boolean => {
    const [member, next] = stepsOf(outcome.cursor.accessPath)
      .slice(depth)
      .filter(({ kind }) => kind !== "type");
    return member?.name === "constructor" && next?.kind === "type-parameter";
  };
  return outcomes.filter((outcome) => !(isFinding(outcome) && isRepeat(outcome)));
}
