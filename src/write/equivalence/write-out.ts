/**
 * Writes out non-exported aliases and `typeof`s: `type A = { a: 1 }; f(): A` becomes `f(): { a: 1 }`.
 *
 * The compiler often treats a name differently from its content, so only the kinds of content and the places that are
 * listed here are allowed. All else stays a reference, which the other version must have too.
 * `tests/properties/equivalence.test.ts` holds this list to the compiler.
 */
import { type ApiSymbol, Meaning, meaningsOfDeclaration, ofKind } from "../../model/api.js";
import { signatureMember } from "../../model/member-builders.js";
import {
  childrenOf,
  type Declaration,
  isKeyword,
  type Member,
  type Signature,
  type TypeNode,
  type TypeParameter,
} from "../../model/nodes.js";
import { contains, isEmptyObject, isLiteralSyntax, isReference, namedSymbol } from "../../model/type-queries.js";
import { closure, memoize, unique } from "../../util/collections.js";
import type { Budget } from "./budget.js";

/**
 * Whether a second copy of the type's text is the same type. Each `unique symbol` is a type of its own, and the compiler
 * does not always find a conditional or mapped type assignable to its copy.
 */
function isSameWhenRepeated(type: TypeNode): boolean {
  return !contains(
    type,
    (inner) => inner.kind === "conditional" || inner.kind === "mapped" || isKeyword(inner, "unique symbol"),
  );
}

/** Whether the type is the same with an alias on it as without. */
function ignoresAlias(type: TypeNode): boolean {
  switch (type.kind) {
    case "keyword":
    case "literal":
    case "template":
    case "array":
    case "tuple":
    case "readonly":
    case "function":
      return true;
    // `"a" | (string & {})` keeps its literal only if the `{}` has no alias.
    case "object":
      return !isEmptyObject(type);
    case "union":
    case "intersection":
      return type.types.every(ignoresAlias);
    // In `type Rows = Many<string>` the alias `Rows` replaces `Many`, from whose arguments the compiler would infer.
    // Any other package's type may be such a generic alias.
    case "reference": {
      const symbol = namedSymbol(type);
      if (!symbol || symbol.alias) return false;
      return ofKind(symbol.parts, "type").every(({ declaration }) => declaration.typeParameters.length === 0);
    }
    default:
      return false;
  }
}

/** The type that an alias names, or that a constant or function has. */
function contentOf(symbol: ApiSymbol, meaning: number): TypeNode | undefined {
  const parts = symbol.parts.filter(({ declaration }) => meaningsOfDeclaration(declaration) & meaning);
  const declaration = parts[0]?.declaration;
  // An editor shows a tag wherever the name is used.
  if (!declaration || symbol.alias || symbol.namespace || parts.some(({ tags }) => tags.length > 0)) return undefined;
  // The compiler infers from a generic alias's arguments, and compares two uses of it by them.
  if (declaration.kind === "type") return declaration.typeParameters.length === 0 ? declaration.type : undefined;
  if (declaration.kind === "variable") return parts.length === 1 ? declaration.type : undefined;
  const signatures = ofKind(parts, "function").map((part) => part.declaration.signature);
  if (signatures.length < parts.length || parts.some(({ block }) => block !== parts[0]!.block)) return undefined;
  return signatures.length === 1
    ? { kind: "function", prefix: "", signature: signatures[0]! }
    : { kind: "object", members: signatures.map((signature) => signatureMember("call", signature)) };
}

export class WriteOut {
  private readonly contents = {
    reference: memoize((symbol: ApiSymbol) => this.allowedContent(symbol, Meaning.Type)),
    query: memoize((symbol: ApiSymbol) => this.allowedContent(symbol, Meaning.Value)),
  };
  /** Each content is written out once and then shared, so that aliases of aliases cannot multiply the work. */
  private readonly written = memoize((content: TypeNode) => this.budget.step(() => this.type(content)));
  private readonly usedBy = memoize((content: TypeNode) => this.contentsIn(content));
  private readonly isRecursive = memoize((content: TypeNode) => {
    const used = closure(this.usedBy(content), this.usedBy);
    this.budget.spend(used.size);
    return used.has(content);
  });

  constructor(
    /** Consumers can name these, and augment most of them. */
    private readonly isExported: (symbol: ApiSymbol) => boolean,
    private readonly budget: Budget,
  ) {}

  /** The clauses `extends` and `implements` stay as they are. */
  declaration(declaration: Declaration): Declaration {
    switch (declaration.kind) {
      case "class":
      case "interface": {
        const typeParameters = this.typeParameters(declaration.typeParameters);
        return { ...declaration, typeParameters, members: declaration.members.map((one) => this.member(one)) };
      }
      case "function":
        return { ...declaration, signature: this.signature(declaration.signature) };
      case "variable":
        return declaration.isInitializer ? declaration : { ...declaration, type: this.type(declaration.type) };
      // `type Key<T> = string & { brand: 1 }` remembers its `T` for inference, and `type Key<T> = string & Brand` does not.
      case "type":
        return declaration.typeParameters.length > 0
          ? declaration
          : { ...declaration, type: this.type(declaration.type) };
      case "enum":
        return declaration;
    }
  }

  private allowedContent(symbol: ApiSymbol, meaning: number): TypeNode | undefined {
    const content = this.isExported(symbol) ? undefined : contentOf(symbol, meaning);
    return content && ignoresAlias(content) && isSameWhenRepeated(content) ? content : undefined;
  }

  private contentFor(type: TypeNode): TypeNode | undefined {
    const symbol = namedSymbol(type);
    return symbol && isReference(type) && type.typeArguments.length === 0
      ? this.contents[type.kind](symbol)
      : undefined;
  }

  private contentsIn(type: TypeNode): TypeNode[] {
    const content = this.contentFor(type);
    return content ? [content] : childrenOf(type).flatMap((child) => this.contentsIn(child));
  }

  private type(type: TypeNode): TypeNode {
    const content = this.contentFor(type);
    return content && !this.isRecursive(content) ? this.written(content) : this.inside(type);
  }

  /** Not in conditional, mapped and other computed types, which depend on how their parts are written. */
  private inside(type: TypeNode): TypeNode {
    return this.budget.step(() => {
      switch (type.kind) {
        case "reference":
          return { ...type, typeArguments: type.typeArguments.map((one) => this.type(one)) };
        case "union":
        case "intersection":
          return { kind: type.kind, types: this.operands(type.kind, type.types) };
        case "array":
          return { ...type, element: this.type(type.element) };
        case "readonly":
          return { ...type, type: this.inside(type.type) };
        case "tuple": {
          const elements = type.elements.map((one) => (one.rest ? one : { ...one, type: this.type(one.type) }));
          return { ...type, elements };
        }
        case "object":
          return { ...type, members: type.members.map((one) => this.member(one)) };
        case "function":
          return { ...type, signature: this.signature(type.signature) };
        case "predicate":
          return { ...type, type: type.type && this.type(type.type) };
        default:
          return type;
      }
    });
  }

  /** As the compiler does, this takes a type once if two aliases lead to it. */
  private operands(kind: "union" | "intersection", types: TypeNode[]): TypeNode[] {
    const operands = types.map((one) => this.type(one)).flatMap((one) => (one.kind === kind ? one.types : one));
    this.budget.spend(operands.length);
    return unique(operands);
  }

  private member(member: Member): Member {
    if (member.kind !== "property") return { ...member, signature: this.signature(member.signature) };
    return member.isInitializer ? member : { ...member, type: this.type(member.type) };
  }

  private signature({ typeParameters, parameters, returns }: Signature): Signature {
    return {
      typeParameters: this.typeParameters(typeParameters),
      parameters: parameters.map((parameter) => {
        const type = this.type(parameter.type);
        // A call tries an overload first if a parameter's type is a literal that is written in place.
        return isLiteralSyntax(type) ? parameter : { ...parameter, type };
      }),
      returns: this.type(returns),
    };
  }

  private typeParameters(parameters: TypeParameter[]): TypeParameter[] {
    return parameters.map((one) => ({
      ...one,
      constraint: one.constraint && this.type(one.constraint),
      default: one.default && this.type(one.default),
    }));
  }
}
