/** Overloads that a type declares for a method which it used to inherit from another package. */
import { parameterOf } from "../../model/member-builders.js";
import { isKeyword, type SignatureMember, type TypeNode } from "../../model/nodes.js";
import { globalType, literalType } from "../../model/type-queries.js";
import { Direction } from "../variance/direction.js";
import { argumentsOf } from "./arguments.js";
import type { Cursor } from "./cursor.js";
import { excerptOfOverload } from "./excerpts.js";
import { createFinding, type Finding } from "./finding.js";
import { areIdentical } from "./identity.js";

function parameterAt(callable: TypeNode, position: number): TypeNode {
  return { kind: "indexed", object: globalType("Parameters", callable), index: literalType(position) };
}

/**
 * Finds the first overload that types a callback's parameter which was `any`, as `on("data", listener)` does for an
 * emitter. The checker only shows the last overload of the inherited method. If that has others, one of them may have
 * typed the callback already, so nothing is reported.
 */
export function overloadsTypingCallbacks(inherited: TypeNode, overloads: SignatureMember[], cursor: Cursor): Finding[] {
  const { assignability, resolver } = cursor.context;
  if (!(cursor.direction & Direction.Out)) return [];
  const [typing] = overloads.filter(({ signature }) =>
    argumentsOf(signature, cursor).fixed.some(({ type }, position) => {
      const callback = resolver.unfoldAll(type);
      const [first] = callback.kind === "function" ? argumentsOf(callback.signature, cursor).fixed : [];
      if (!first || isKeyword(first.type, "any")) return false;
      const was = parameterAt(parameterAt(inherited, position), 0);
      const relation = assignability.relate(was, was, cursor.scope);
      return relation?.oldIsAny && !relation.isUnresolved;
    }),
  );
  if (!typing) return [];
  const parameters = [parameterOf("list", globalType("Parameters", inherited), true)];
  const signature = { typeParameters: [], parameters, returns: globalType("ReturnType", inherited) };
  const isOnly = areIdentical(inherited, { kind: "function", prefix: "", signature }, cursor);
  const at = { ...cursor, new: excerptOfOverload(typing, cursor, cursor.new) };
  return isOnly
    ? [createFinding("any-removed", at, { change: "A new overload types a callback that got `any`", isCertain: false })]
    : [];
}
