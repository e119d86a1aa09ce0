/** Replaces type variables, and renames an inner declaration of a variable where it would capture one. */
import { memoizeWeakly } from "../util/collections.js";
import { mapChildren } from "./map-children.js";
import { childrenOf, type Member, type Signature, type TypeNode, type TypeParameter } from "./nodes.js";
import { inferredIn, isTypeVariable, mentions, UNKNOWN, variable } from "./type-queries.js";

/** By variable name. The key `this` replaces the `this` type. */
export type Substitution = ReadonlyMap<string, TypeNode>;

function nameIn(substitution: Substitution, name: string): string {
  const replaced = substitution.get(name);
  return replaced?.kind === "variable" ? replaced.name : name;
}

/**
 * The substitution inside a scope that declares `names`. They shadow the outer variables. One that occurs in a
 * replacement is renamed: replacing `T` by `U` in `<U>(a: T, b: U) => void` gives `<U_>(a: U, b: U_) => void`.
 */
function enterScope(names: string[], outer: Substitution): Substitution {
  if (names.length === 0) return outer;
  const inner = new Map(outer);
  for (const name of names) inner.delete(name);
  const replacements = [...inner.values()];
  const isFree = (name: string): boolean => replacements.some((type) => mentions(type, name));
  for (const name of names.filter(isFree)) {
    let fresh = `${name}_`;
    while (isFree(fresh) || names.includes(fresh)) fresh += "_";
    inner.set(name, variable(fresh));
  }
  return inner;
}

function hasVariables(type: TypeNode): boolean {
  if (type.kind === "object") return objectHasVariables(type);
  return isTypeVariable(type) || type.kind === "infer" || childrenOf(type).some(hasVariables);
}

/** Cached, as an object type can hold a whole schema, and is substituted each time that one member of it is looked up. */
const objectHasVariables = memoizeWeakly((type: TypeNode): boolean => childrenOf(type).some(hasVariables));

/** A part that does not change is shared with the result, and so is what has been worked out about it. */
export function substitute(type: TypeNode, substitution: Substitution): TypeNode {
  if (substitution.size === 0) return type;
  const apply = (inner: TypeNode): TypeNode => substitute(inner, substitution);
  switch (type.kind) {
    case "keyword":
      return type.text === "this" ? (substitution.get("this") ?? type) : type;
    case "variable": {
      const replaced = substitution.get(type.name) ?? type;
      return replaced.kind === "variable" && replaced.name === type.name ? type : replaced;
    }
    case "union":
    case "intersection": {
      const { kind } = type;
      const mapped = mapChildren(type, apply) as typeof type;
      if (!mapped.types.some((part) => part.kind === kind)) return mapped;
      return { kind, types: mapped.types.flatMap((part) => (part.kind === kind ? part.types : part)) };
    }
    case "conditional": {
      const inner = enterScope(
        inferredIn(type.against).map(({ name }) => name),
        substitution,
      );
      const [against, whenTrue] = [substitute(type.against, inner), substitute(type.whenTrue, inner)];
      return { ...type, check: apply(type.check), against, whenTrue, whenFalse: apply(type.whenFalse) };
    }
    case "infer":
      return { ...type, name: nameIn(substitution, type.name), constraint: type.constraint && apply(type.constraint) };
    case "mapped": {
      const inner = enterScope([type.key], substitution);
      const [rename, value] = [type.rename && substitute(type.rename, inner), substitute(type.type, inner)];
      return { ...type, key: nameIn(inner, type.key), constraint: apply(type.constraint), rename, type: value };
    }
    case "object":
      if (!hasVariables(type)) return type;
      return { ...type, members: type.members.map((member) => substituteMember(member, substitution)) };
    case "function":
      return { ...type, signature: substituteSignature(type.signature, substitution) };
    default:
      return mapChildren(type, apply);
  }
}

export function substituteMember(member: Member, substitution: Substitution): Member {
  if (substitution.size === 0) return member;
  return member.kind === "property"
    ? { ...member, type: substitute(member.type, substitution) }
    : { ...member, signature: substituteSignature(member.signature, substitution) };
}

export function substituteSignature(signature: Signature, outer: Substitution): Signature {
  const inner = enterScope(
    signature.typeParameters.map(({ name }) => name),
    outer,
  );
  const typeParameters = signature.typeParameters.map((parameter) => substituteParameter(parameter, inner));
  return { ...instantiate(signature, inner), typeParameters };
}

export function substituteParameter(parameter: TypeParameter, substitution: Substitution): TypeParameter {
  return {
    ...parameter,
    name: nameIn(substitution, parameter.name),
    constraint: parameter.constraint && substitute(parameter.constraint, substitution),
    default: parameter.default && substitute(parameter.default, substitution),
  };
}

/** The signature with the substitution applied, and without type parameters of its own. */
export function instantiate({ parameters, returns }: Signature, substitution: Substitution): Signature {
  return {
    typeParameters: [],
    parameters: parameters.map((parameter) => ({ ...parameter, type: substitute(parameter.type, substitution) })),
    returns: substitute(returns, substitution),
  };
}

/** Binds type parameters to arguments. A missing argument is what the compiler would take without inference. */
export function bind(
  parameters: readonly TypeParameter[],
  typeArguments: readonly (TypeNode | undefined)[],
): Map<string, TypeNode> {
  const substitution = new Map<string, TypeNode>(parameters.map(({ name }) => [name, UNKNOWN]));
  parameters.forEach((parameter, index) => {
    const fallback = parameter.default ?? parameter.constraint ?? UNKNOWN;
    substitution.set(parameter.name, typeArguments[index] ?? substitute(fallback, substitution));
  });
  return substitution;
}
