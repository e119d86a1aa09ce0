/** Picks the branch of a conditional type that depends on no type parameter, where that needs no checker. */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { contains, inferredIn, isLiteral, isTop, isTypeVariable, primitiveOf } from "../../model/type-queries.js";
import type { TypeResolver } from "./type-resolver.js";

export type Conditional = TypeNode & { kind: "conditional" };

/**
 * The branch that a conditional type takes, or undefined if that is not plain to see. `mayGrow` tells whether
 * consumers can add members to a type by augmentation. The lack of a member then decides nothing.
 */
export function branchOf(
  resolver: TypeResolver,
  { check, against, whenTrue, whenFalse }: Conditional,
  mayGrow: (type: TypeNode) => boolean,
): TypeNode | undefined {
  const isOpen = (type: TypeNode): boolean => isTypeVariable(type) || (type.kind === "keyof" && mayGrow(type.type));
  if (inferredIn(against).length > 0 || contains(check, isOpen) || contains(against, isOpen)) return undefined;
  // A union may stand where a type parameter was, and the type would then distribute over it.
  const [arm, other] = resolver.armsOf(check);
  if (!arm || other || isKeyword(arm, "boolean") || isKeyword(arm, "any")) return undefined;

  function fits(source: TypeNode, target: TypeNode): boolean | undefined {
    const targets = resolver.armsOf(target);
    if (targets.some(isTop)) return true;
    const primitive = primitiveOf(source);
    if (primitive !== undefined) {
      const isPlain = (type: TypeNode): boolean => primitiveOf(type) !== undefined && !isKeyword(type, "unique symbol");
      if (!targets.every(isPlain) || isKeyword(source, "boolean")) return undefined;
      const valueOf = (type: TypeNode): unknown => (type.kind === "literal" ? type.value : isKeyword(type, "true"));
      const isEqual = (type: TypeNode): boolean => isLiteral(source) && valueOf(type) === valueOf(source);
      return targets.some((type) => primitiveOf(type) === primitive && (!isLiteral(type) || isEqual(type)));
    }
    const [given, wanted] = [resolver.objectTypeOf(source), targets.length === 1 && resolver.namedMembers(targets[0]!)];
    if (!given || !wanted || !resolver.namedMembers(source) || resolver.isCallableOrNominal(targets[0]!))
      return undefined;
    const answers = wanted.map(({ id, key, type, isOptional }) => {
      const member = given.membersById.get(id);
      if (isOptional || (key as string) in Object.prototype || resolver.isCallableOrNominal(source)) return undefined;
      if (!member) return mayGrow(source) ? undefined : false;
      const [only, more] = resolver.armsOf(member.type);
      return member.isOptional ? false : only && !more && primitiveOf(only) ? fits(only, type) : undefined;
    });
    return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
  }
  const answer = fits(arm, against);
  return answer === undefined ? undefined : answer ? whenTrue : whenFalse;
}
