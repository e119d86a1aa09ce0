/** Replaces a non-exported alias, or a `typeof`, by the type that it stands for, wherever that means the same. */
import { type ApiSymbol, Meaning, meaningsOfDeclaration, ofKind, symbolOf } from "../model/api.js";
import { signatureMember } from "../model/member-builders.js";
import { isKeyword, type ReferenceNode, type TypeNode, type TypeParameter } from "../model/nodes.js";
import { bind, substitute } from "../model/substitute.js";
import { contains, isReference, mentions } from "../model/type-queries.js";
import { closure, memoize } from "../util/collections.js";

interface Definition {
  typeParameters: TypeParameter[];
  type: TypeNode;
}

/**
 * Whether arguments can be written in place of the type parameters. A conditional or mapped type treats a type parameter
 * differently from its argument: `T extends string` is decided for each arm of a union, and `(1 | "a") extends string` is not.
 */
function canSubstitute({ typeParameters, type }: Definition): boolean {
  const isComputedFrom = (name: string): boolean =>
    contains(type, (inner) => (inner.kind === "conditional" || inner.kind === "mapped") && mentions(inner, name));
  return typeParameters.every(
    ({ name, modifiers }) => modifiers.length === 0 && mentions(type, name) && !isComputedFrom(name),
  );
}

/** An `infer` or a `typeof parameter` depends on where it stands. */
function canMove(argument: TypeNode): boolean {
  return !contains(
    argument,
    (inner) => inner.kind === "infer" || (isReference(inner) && inner.reference.target.kind === "parameter"),
  );
}

function definitionOf(symbol: ApiSymbol, meaning: number): Definition | undefined {
  const parts = symbol.parts.filter(({ declaration }) => meaningsOfDeclaration(declaration) & meaning);
  const declaration = parts[0]?.declaration;
  // An editor shows a tag wherever the name is used.
  if (!declaration || symbol.alias || parts.some(({ tags }) => tags.length > 0)) return undefined;
  if (meaning === Meaning.Type)
    return declaration.kind === "type" && canSubstitute(declaration) ? declaration : undefined;
  if (symbol.namespace) return undefined;
  if (declaration.kind === "variable")
    return parts.length > 1 || isKeyword(declaration.type, "unique symbol")
      ? undefined
      : { typeParameters: [], type: declaration.type };
  const functions = ofKind(parts, "function");
  if (functions.length < parts.length || parts.some(({ block }) => block !== parts[0]!.block)) return undefined;
  const signatures = functions.map((part) => part.declaration.signature);
  const type: TypeNode =
    signatures.length === 1
      ? { kind: "function", prefix: "", signature: signatures[0]! }
      : { kind: "object", members: signatures.map((signature) => signatureMember("call", signature)) };
  return { typeParameters: [], type };
}

/** Returns undefined for a reference that must stay one. */
export type Expand = (type: ReferenceNode) => TypeNode | undefined;

export function expander(isExported: (symbol: ApiSymbol) => boolean): Expand {
  const definitions = {
    reference: memoize((symbol: ApiSymbol) => (isExported(symbol) ? undefined : definitionOf(symbol, Meaning.Type))),
    query: memoize((symbol: ApiSymbol) => definitionOf(symbol, Meaning.Value)),
  };
  const definitionFor = ({ kind, reference }: ReferenceNode): Definition | undefined => {
    const symbol = symbolOf(reference.target);
    // A class extends a value, whatever type has the same name.
    return symbol && (kind === "query" || reference.meaning === Meaning.Type) ? definitions[kind](symbol) : undefined;
  };
  const usedBy = memoize((definition: Definition): Definition[] => {
    const used: Definition[] = [];
    for (const type of [definition.type, ...definition.typeParameters.flatMap((one) => one.default ?? [])])
      contains(type, (inner) => {
        const next = isReference(inner) && definitionFor(inner);
        if (next) used.push(next);
        return false;
      });
    return used;
  });
  const isRecursive = memoize((definition: Definition) => closure(usedBy(definition), usedBy).has(definition));

  return (type) => {
    const definition = definitionFor(type);
    if (!definition || isRecursive(definition) || !type.typeArguments.every(canMove)) return undefined;
    if (type.typeArguments.length > definition.typeParameters.length) return undefined;
    return substitute(definition.type, bind(definition.typeParameters, type.typeArguments));
  };
}
