/**
 * Contextual typing: a consumer's callback or literal takes types from the place where it stands, and loses them when
 * the type of that place becomes less exact.
 */
import { Meaning } from "../../model/api.js";
import { childrenOf, isKeyword, type Signature, type TypeNode } from "../../model/nodes.js";
import { armsOf, globalName, isLiteral, isReference, namedSymbol, primitiveOf } from "../../model/type-queries.js";
import { Direction } from "../variance/direction.js";
import type { Cursor } from "./cursor.js";

/** A generic can expand for ever, so a search opens only this many uses of generics. */
const MAX_GENERICS = 100;

/** `maybe` means that the search reached its limit. */
export type Found = boolean | "maybe";

/** The types of the expressions that stand directly in a literal of the type. Nobody writes one for a class. */
export function partsOf(type: TypeNode, cursor: Cursor): TypeNode[] {
  if (type.kind === "readonly") return [type.type];
  if (type.kind === "array") return [type.element];
  if (type.kind === "tuple") return type.elements.map((element) => element.type);
  if (type.kind === "function") return [type.signature.returns];
  if (isReference(type) && globalName(type) === "Promise") return [...type.typeArguments];
  const members = [...(cursor.context.resolver.objectTypeOf(type)?.membersById.values() ?? [])];
  return members.some(({ isOfClass }) => isOfClass) ? [] : members.map((member) => member.type);
}

/** Whether the arms of the type, or of a part of it at any depth, pass the test. */
function somePart(type: TypeNode, cursor: Cursor, test: (arms: TypeNode[]) => Found): Found {
  const { fingerprints, resolver } = cursor.context;
  const queue = new Map([[fingerprints.keyOf(type), type]]);
  let [found, generics]: [Found, number] = [false, 0];
  for (const next of queue.values()) {
    const arms = resolver.armsOf(next).map((arm) => resolver.unfoldAll(arm));
    found = test(arms) || found;
    if (found === true) break;
    const isGeneric = armsOf(next).some((arm) => namedSymbol(arm) && childrenOf(arm).length > 0);
    if (isGeneric && ++generics > MAX_GENERICS) found = "maybe";
    else for (const part of arms.flatMap((arm) => partsOf(arm, cursor))) queue.set(fingerprints.keyOf(part), part);
  }
  return found;
}

function holdsCallback(type: TypeNode, cursor: Cursor, test: (signature: Signature) => Found): Found {
  return somePart(type, cursor, (arms) => {
    const results = arms.map((arm) => arm.kind === "function" && test(arm.signature));
    return results.includes(true) || (results.includes("maybe") && "maybe");
  });
}

/** Whether a callback that consumers write for it, or for a part of it, takes its parameter types from it. */
export function typesCallbacks(type: TypeNode, cursor: Cursor): Found {
  return (
    (cursor.direction & Direction.In) !== 0 && holdsCallback(type, cursor, ({ parameters }) => parameters.length > 0)
  );
}

/** Whether it is or holds a literal or a tuple, which an expression only keeps where its context asks for one. */
function holdsLiteral(type: TypeNode, cursor: Cursor): Found {
  return somePart(type, cursor, (arms) =>
    arms.some(
      (arm) => arm.kind === "tuple" || (isLiteral(arm) && !arms.some((other) => isKeyword(other, primitiveOf(arm)!))),
    ),
  );
}

/**
 * Whether it is or holds a callback that must return a literal or a tuple. Without the type as its context, `() => "a"`
 * returns a string.
 */
export function holdsLiteralResult(type: TypeNode, cursor: Cursor): Found {
  return holdsCallback(type, cursor, ({ returns }) => holdsLiteral(returns, cursor));
}

/** Whether it is an enum or a member of one. */
export function isEnum(type: TypeNode, { context: { declarations, resolver } }: Cursor): boolean {
  const unfolded = resolver.unfoldAll(type);
  const target = isReference(unfolded) ? unfolded.reference.target : undefined;
  return target?.kind === "symbol" && declarations.kindOf(target.symbol, Meaning.Type) === "enum";
}
