/** The declarations whose copies consumers can tell from them. */
import type { ApiSymbol, DeclarationPart } from "./api.js";
import { type Declaration, isKeyword, type TypeNode } from "./nodes.js";
import { contains, typesOfDeclaration } from "./type-queries.js";

function has(declaration: Declaration, test: (type: TypeNode) => boolean): boolean {
  return typesOfDeclaration(declaration).some((type) => contains(type, test));
}

/** Whether a copy would not be assignable to it: a class with private or protected members, a `const` enum, or a brand. */
export function isNominal({ parts }: ApiSymbol): boolean {
  return parts.some(
    ({ declaration }) =>
      has(declaration, (type) => isKeyword(type, "unique symbol")) ||
      (declaration.kind === "enum" && declaration.isConst) ||
      (declaration.kind === "class" &&
        (declaration.isNominal || declaration.members.some(({ modifiers }) => modifiers.includes("protected")))),
  );
}

/**
 * Whether a copy serves consumers as the symbol itself does. That is known only of functions, variables and aliases
 * without type parameters: an augmentation reaches one copy of an interface, and inference goes by a generic's identity.
 */
export function canBeCopied(symbol: ApiSymbol): boolean {
  const isPlain = ({ declaration }: DeclarationPart): boolean =>
    declaration.kind === "function" ||
    declaration.kind === "variable" ||
    (declaration.kind === "type" && declaration.typeParameters.length === 0);
  return symbol.parts.every(isPlain) && !isNominal(symbol);
}
