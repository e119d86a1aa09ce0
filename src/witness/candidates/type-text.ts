/** Writes a type as a consumer could: with the names that it can import, and spelled out where there is none. */
import { Meaning, type Reference } from "../../model/api.js";
import { mapChildren } from "../../model/map-children.js";
import {
  isKeyword,
  keyword,
  type Member,
  type ReferenceNode,
  type Signature,
  type TypeNode,
} from "../../model/nodes.js";
import { ANY, referenceTo, whole } from "../../model/type-queries.js";
import { typeNodeOf } from "../../verdict/members/object-type.js";
import { standardGeneric } from "../../verdict/standard-generics.js";
import { onOneLine } from "../../write/print/text.js";
import { printType } from "../../write/print/types.js";
import type { Draft } from "./draft.js";

const MAX_NODES = 120;
const MAX_LENGTH = 400;

/** Replaces what consumers cannot write. `isWritable` turns false where that fails. */
class Rewriter {
  isWritable = true;
  private nodes = 0;
  private readonly bound: string[] = [];

  constructor(private readonly draft: Draft) {}

  private refuse(): TypeNode {
    this.isWritable = false;
    return ANY;
  }

  private signature({ typeParameters, parameters, returns }: Signature): Signature {
    this.bound.push(...typeParameters.map(({ name }) => name));
    return {
      typeParameters: typeParameters.map((one) => ({
        ...one,
        isSuppressed: false,
        constraint: one.constraint && this.type(one.constraint),
        default: one.default && this.type(one.default),
      })),
      parameters: parameters.map((one) => ({ ...one, tags: [], type: this.type(one.type) })),
      returns: this.type(returns),
    };
  }

  private member(member: Member): Member {
    if (typeof member.key === "object" && !canName(this.draft, member.key)) this.refuse();
    return member.kind === "property"
      ? { ...member, tags: [], isInitializer: false, type: this.type(member.type) }
      : { ...member, tags: [], signature: this.signature(member.signature) };
  }

  private reference(type: ReferenceNode): TypeNode {
    const { resolver, context } = this.draft;
    const { target } = type.reference;
    const isNamed = canName(this.draft, type.reference) && !standardGeneric(type).listsParameters;
    const named = (): TypeNode => mapChildren(type, (one) => this.type(one));
    // A name that the new version lacks would turn the type into `any` there, and hide the error.
    if (isNamed && (target.kind !== "symbol" || context.match.isExported(target.symbol))) return named();
    this.draft.imitated.push(type);
    const unfolded = resolver.unfold(type);
    if (unfolded) return this.type(unfolded);
    const objectType = resolver.objectTypeOf(type);
    if (objectType?.nominalClasses.length === 0 && !(isNamed && objectType.membersById.size > 4))
      return this.type(typeNodeOf(objectType));
    return isNamed ? named() : this.refuse();
  }

  type(type: TypeNode): TypeNode {
    if (!this.isWritable || (type.kind !== "literal" && ++this.nodes > MAX_NODES)) return this.refuse();
    const { resolver } = this.draft;
    switch (type.kind) {
      case "keyword":
        return isKeyword(type, "unique symbol")
          ? keyword("symbol")
          : ["this", "intrinsic"].includes(type.text)
            ? this.refuse()
            : type;
      case "variable":
        return this.bound.includes(type.name) ? type : this.refuse();
      case "reference":
      case "query":
        return this.reference(type);
      case "object":
        return { ...type, members: type.members.map((one) => this.member(one)) };
      case "function":
        return { ...type, signature: this.signature(type.signature) };
      case "mapped": {
        const objectType = resolver.objectTypeOf(type);
        return objectType ? this.type(typeNodeOf(objectType)) : this.refuse();
      }
      case "keyof":
      case "indexed":
      case "conditional":
      case "infer": {
        const unfolded = resolver.unfold(type);
        if (unfolded) return this.type(unfolded);
        return type.kind === "indexed" ? mapChildren(type, (one) => this.type(one)) : this.refuse();
      }
      default:
        return mapChildren(type, (one) => this.type(one));
    }
  }
}

export function canName(draft: Draft, { target, meaning }: Reference): boolean {
  if (target.kind !== "symbol") return target.kind !== "parameter";
  const name = draft.publicNameOf(target.symbol);
  return name !== undefined && !(name.isTypeOnly && meaning === Meaning.Value && target.path.length > 0);
}

/** Imports the name. `canName` must hold. */
export function nameOf(draft: Draft, { target }: Pick<Reference, "target">, isValue: boolean): string {
  if (target.kind === "symbol")
    return [draft.use(draft.publicNameOf(target.symbol)!, isValue, target.symbol), ...target.path].join(".");
  if (target.kind !== "external") return target.path.join(".");
  const [first = "*", ...rest] = target.isRequired ? ["=", ...target.path] : target.path;
  const wanted = ["*", "=", "default"].includes(first) ? target.module.specifier : first;
  return [draft.text.import(target.module.specifier, first, wanted, isValue), ...rest].join(".");
}

/** Returns undefined for a type that cannot be written, or only at great length. */
export function typeText(draft: Draft, type: TypeNode, maxLength: number = MAX_LENGTH): string | undefined {
  const rewriter = new Rewriter(draft);
  const rewritten = rewriter.type(type);
  if (!rewriter.isWritable) return undefined;
  const style = { nameOf: (reference: Reference): string => nameOf(draft, reference, false), tags: [] };
  const text = onOneLine(printType(rewritten, style)).replaceAll("; }", " }");
  return text.length <= maxLength ? text : undefined;
}

/** The class that the type is an instance or the constructor of, as an expression, if consumers can import it. */
export function classNameOf(draft: Draft, type: TypeNode): string | undefined {
  const symbol = draft.resolver.symbolNamedBy(draft.resolver.unfoldAll(type));
  if (!symbol || draft.context.declarations.kindOf(symbol, Meaning.Value) !== "class") return undefined;
  const name = draft.publicNameOf(symbol);
  return name && !name.isTypeOnly
    ? nameOf(draft, referenceTo(whole(symbol), Meaning.Value).reference, true)
    : undefined;
}
