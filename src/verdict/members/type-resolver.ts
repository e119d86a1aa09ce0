/** Resolves aliases, bases and the standard mapped types to their members, as far as that needs no checker. */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import { signatureMember } from "../../model/member-builders.js";
import {
  isKeyword,
  keyword,
  type Member,
  type ObjectDeclaration,
  type ReferenceNode,
  type TypeNode,
} from "../../model/nodes.js";
import { bind, substitute, substituteMember, type Substitution } from "../../model/substitute.js";
import {
  areLargerThan,
  armsOf,
  globalName,
  globalType,
  isReference,
  namedSymbol,
  referenceTo,
  unionOf,
} from "../../model/type-queries.js";
import { getOrCreate } from "../../util/collections.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match } from "../match/match.js";
import { branchOf } from "./conditional-types.js";
import { mappedObjectType, standardObjectType } from "./mapped-types.js";
import { inherit, type ResolvedObjectType, objectTypeFrom } from "./object-type.js";
import { CALL, CONSTRUCT, propertyId, type ResolvedMember, resolveMembers, typeWhenRead } from "./resolved-member.js";
import { valueObjectType } from "./value-types.js";

/** Deeper than any real hierarchy. It ends the unfolding of a type that contains itself. */
const MAX_DEPTH = 60;
/** These two bound the work on a recursive generic, which can branch or double its arguments at each step. */
const MAX_STEPS = 50_000;
const MAX_ARGUMENT_NODES = 400;

export function hasLargeArguments(type: TypeNode): boolean {
  return isReference(type) && areLargerThan(type.typeArguments, MAX_ARGUMENT_NODES);
}

export class TypeResolver {
  private depth = 0;
  private steps = 0;
  private readonly unfolded = new WeakMap<TypeNode, TypeNode | undefined>();
  private readonly objectTypes = new WeakMap<TypeNode, ResolvedObjectType | undefined>();
  private readonly unaugmented = new WeakMap<ResolvedObjectType, ResolvedObjectType>();
  private readonly ownMembers = new Map<ApiSymbol, ResolvedMember[]>();

  constructor(
    readonly declarations: DeclarationIndex,
    private readonly match: Match,
    private readonly fingerprints: Fingerprints,
  ) {}

  /**
   * The symbol that a type names. For an export that is the new declaration on both sides: its changes are reported at
   * the declaration, and must not be repeated at each use.
   */
  symbolNamedBy(type: TypeNode): ApiSymbol | undefined {
    const symbol = namedSymbol(type);
    return symbol && this.match.isExported(symbol) ? this.match.current(symbol) : symbol;
  }

  /** Runs one level of recursion. Returns undefined past the limits, which leaves the type unresolved. */
  private nested<T>(work: () => T | undefined): T | undefined {
    if (this.depth === 0) this.steps = 0;
    if (this.depth >= MAX_DEPTH || ++this.steps > MAX_STEPS) return undefined;
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  /**
   * Resolves one alias, `keyof`, indexed access, conditional type or `typeof`. Returns undefined when the type cannot
   * be resolved further.
   */
  unfold(type: TypeNode): TypeNode | undefined {
    if (!["keyof", "indexed", "conditional"].includes(type.kind) && !isReference(type)) return undefined;
    return getOrCreate(this.unfolded, type, () => this.unfoldUncached(type));
  }

  private unfoldUncached(type: TypeNode): TypeNode | undefined {
    return this.nested(() => {
      if (type.kind === "keyof") return this.keysOf(type.type);
      if (type.kind === "indexed") return this.indexed(type.object, type.index);
      if (type.kind === "conditional") return branchOf(this, type, (checked) => this.mayBeAugmented(checked));
      if (!isReference(type)) return undefined;
      const [argument] = type.typeArguments;
      if (argument && globalName(type) === "Array") return { kind: "array", element: argument };
      if (argument && globalName(type) === "ReadonlyArray")
        return { kind: "readonly", type: { kind: "array", element: argument } };
      const list = argument && globalName(type) === "Readonly" ? this.unfoldAll(argument) : undefined;
      if (list?.kind === "readonly") return list;
      if (list?.kind === "array" || list?.kind === "tuple") return { kind: "readonly", type: list };
      const symbol = this.symbolNamedBy(type);
      if (symbol === undefined) return this.formerEnumMember(type);
      if (type.kind === "query") {
        const declared = this.declarations.partsOfKind(symbol, "variable")[0]?.declaration.type;
        return declared && !argument && !isKeyword(declared, "unique symbol") ? declared : undefined;
      }
      const alias = this.declarations.partsOfKind(symbol, "type")[0]?.declaration;
      if (!alias || hasLargeArguments(type)) return undefined;
      return substitute(alias.type, bind(alias.typeParameters, type.typeArguments));
    });
  }

  private mayBeAugmented(type: TypeNode): boolean {
    const resolved = this.unfoldAll(type);
    const symbol = namedSymbol(resolved);
    if (!symbol) return resolved.kind !== "object";
    const hasBases = this.declarations
      .partsOfKind(symbol, "interface")
      .some((part) => part.declaration.extends.length > 0);
    return hasBases || this.match.isExported(symbol) || this.declarations.isGlobal(symbol);
  }

  /** The members for consumers who augment nothing, which settles a base such as `Register extends { a: 1 } ? A : B`. */
  withoutAugmentation(objectType: ResolvedObjectType): ResolvedObjectType {
    if (objectType.unresolvedBases.length === 0) return objectType;
    const settled = (base: TypeNode): ResolvedObjectType => {
      const resolved = this.unfoldAll(base);
      const branch = resolved.kind === "conditional" && branchOf(this, resolved, () => false);
      return (branch && this.objectTypeOf(branch)) || objectTypeFrom([], [base]);
    };
    return getOrCreate(this.unaugmented, objectType, () =>
      inherit(objectTypeFrom([]), [{ ...objectType, unresolvedBases: [] }, ...objectType.unresolvedBases.map(settled)]),
    );
  }

  isCallableOrNominal(type: TypeNode): boolean {
    const { membersById, nominalClasses = [] } = this.objectTypeOf(type) ?? {};
    return nominalClasses.length > 0 || [CALL, CONSTRUCT].some((id) => membersById?.has(id));
  }

  /** The value of `E.A`, where `E` is no longer an enum in the new version. That change is reported at `E`. */
  private formerEnumMember({ reference: { target } }: ReferenceNode): TypeNode | undefined {
    if (target.kind !== "symbol" || target.path.length !== 1) return undefined;
    if (this.declarations.kindOf(this.match.current(target.symbol), Meaning.Type) === "enum") return undefined;
    const { value } = this.declarations.enumMembersOf(target.symbol).find(({ name }) => name === target.path[0]) ?? {};
    return value === undefined ? undefined : { kind: "literal", value };
  }

  unfoldAll(type: TypeNode): TypeNode {
    let current = type;
    for (let steps = 0; steps < MAX_DEPTH; steps++) {
      const next = this.unfold(current);
      if (next === undefined) break;
      current = next;
    }
    return current;
  }

  /** The arms of a union, with aliases of unions and primitives resolved. Other arms keep their names. */
  armsOf(type: TypeNode): TypeNode[] {
    const arms: TypeNode[] = [];
    for (const arm of armsOf(type)) {
      const resolved = this.unfoldAll(arm);
      if (resolved.kind === "union")
        for (const one of this.nested(() => this.armsOf(resolved)) ?? [arm]) arms.push(one);
      else if (resolved.kind === "keyword" || resolved.kind === "literal") arms.push(...armsOf(resolved));
      else arms.push(arm);
    }
    return arms;
  }

  literalKeys(type: TypeNode): (string | number)[] | undefined {
    const keys = this.armsOf(type).map((arm) =>
      arm.kind === "literal" && typeof arm.value !== "bigint" ? arm.value : undefined,
    );
    return keys.includes(undefined) ? undefined : (keys as (string | number)[]);
  }

  /** The public members, when all of them are known and have plain names. */
  namedMembers(type: TypeNode): ResolvedMember[] | undefined {
    const objectType = this.objectTypeOf(type);
    if (!objectType || objectType.unresolvedBases.length > 0) return undefined;
    const members = [...objectType.membersById.values()].filter(
      ({ form, visibility }) => visibility === "public" && form !== "call" && form !== "construct",
    );
    return members.some(({ form, key }) => form === "index" || typeof key === "object") ? undefined : members;
  }

  private keysOf(type: TypeNode): TypeNode | undefined {
    const members = this.namedMembers(type);
    return members && unionOf(members.map(({ key }) => ({ kind: "literal", value: key as string | number })));
  }

  private indexed(object: TypeNode, index: TypeNode): TypeNode | undefined {
    const keys = this.literalKeys(index);
    const objectType = keys && this.objectTypeOf(object);
    const members = objectType && keys.map((key) => objectType.membersById.get(propertyId(key)));
    return members?.every((one) => one !== undefined) ? unionOf(members.map(typeWhenRead)) : undefined;
  }

  resolveMembers(members: Member[], owner?: ApiSymbol, isOfClass?: boolean): ResolvedMember[] {
    const named = members.map((member) => this.withPlainKey(member));
    return resolveMembers(named, ({ target }) => this.fingerprints.keyOfTarget(target), owner, isOfClass);
  }

  /** `[KEY]` is the member `a` where `KEY` is the constant `"a"`. */
  private withPlainKey(member: Member): Member {
    if (typeof member.key !== "object") return member;
    const key = this.unfoldAll({ kind: "query", reference: member.key, typeArguments: [] });
    return key.kind === "literal" && typeof key.value !== "bigint" ? { ...member, key: key.value } : member;
  }

  /**
   * The members of a type. Returns undefined unless it is known to be an object type. `self` replaces the `this` type.
   * Callers share the result, and must not change it.
   */
  objectTypeOf(type: TypeNode, self: TypeNode = type, owner?: ApiSymbol): ResolvedObjectType | undefined {
    // Only an outermost result is cached. A nested one may have been cut short by the limits on recursion.
    if (this.depth > 0 || self !== type || owner) return this.objectTypeUncached(type, self, owner);
    return getOrCreate(this.objectTypes, type, () => this.objectTypeUncached(type, self));
  }

  private objectTypeUncached(type: TypeNode, self: TypeNode, owner?: ApiSymbol): ResolvedObjectType | undefined {
    return this.nested(() => {
      if (type.kind === "object") return objectTypeFrom(this.resolveMembers(type.members, owner));
      if (type.kind === "function") {
        const modifiers = type.prefix === "abstract new" ? ["abstract"] : [];
        return objectTypeFrom(
          this.resolveMembers([signatureMember(type.prefix ? "construct" : "call", type.signature, { modifiers })]),
        );
      }
      if (type.kind === "intersection") {
        // An intersection with a union in it is a union.
        const isUnion = type.types.some((part) => this.unfoldAll(part).kind === "union");
        return isUnion ? undefined : inherit(objectTypeFrom([]), this.partsOf(type.types, self, owner), true);
      }
      if (type.kind === "mapped") return mappedObjectType(this, type);
      const resolved = this.unfold(type);
      const symbol = this.symbolNamedBy(type);
      if (resolved) return this.objectTypeOf(resolved, self, symbol);
      if (!isReference(type) || hasLargeArguments(type)) return undefined;
      if (symbol === undefined) return standardObjectType(this, type);
      if (type.kind === "query") return type.typeArguments.length > 0 ? undefined : valueObjectType(this, symbol, true);
      const typeArguments = bind(this.declarations.typeParametersOf(symbol), type.typeArguments);
      return this.instanceObjectType(symbol, typeArguments, self);
    });
  }

  /**
   * The members of each base, or of each part of an intersection. An old export resolves to its new declaration, so it
   * can bring a member that it never had. That one must not hide or narrow the member of another part.
   */
  private partsOf(types: TypeNode[], self: TypeNode, owner?: ApiSymbol): ResolvedObjectType[] {
    const parts = types.map((type) => this.objectTypeOf(type, self, owner) ?? objectTypeFrom([], [type]));
    const isDoubled = (id: string): boolean => parts.filter(({ membersById }) => membersById.has(id)).length > 1;
    return parts.map((part, index) => {
      const written = namedSymbol(types[index]!);
      if (parts.length === 1 || !written || written === this.symbolNamedBy(types[index]!)) return part;
      const doubled = [...part.membersById.keys()].filter(isDoubled);
      const former = doubled.length > 0 ? this.declaredObjectTypeOf(written) : undefined;
      if (former?.unresolvedBases.length !== 0) return part;
      const kept = [...part.membersById.values()].filter(
        ({ id }) => former.membersById.has(id) || !doubled.includes(id),
      );
      return objectTypeFrom(kept, part.unresolvedBases, part.nominalClasses);
    });
  }

  /**
   * The members as this declaration has them. Unlike `objectTypeOf`, it does not replace an old export with the new
   * one.
   */
  declaredObjectTypeOf(symbol: ApiSymbol): ResolvedObjectType | undefined {
    const alias = this.declarations.partsOfKind(symbol, "type")[0]?.declaration;
    return alias ? this.objectTypeOf(alias.type) : this.instanceObjectType(symbol, new Map(), keyword("this"));
  }

  /** The members of a class's instances or of an interface. */
  instanceObjectType(symbol: ApiSymbol, typeArguments: Substitution, self: TypeNode): ResolvedObjectType | undefined {
    const blocks = this.declarations.partsOfKind(symbol, "class", "interface").map(({ declaration }) => declaration);
    if (blocks.length === 0) return undefined;
    const substitution = isKeyword(self, "this") ? typeArguments : new Map([...typeArguments, ["this", self]]);
    const resolved = this.ownMembersOf(symbol, blocks, substitution);
    const hasPrivateMembers =
      blocks.some(({ isNominal }) => isNominal) || resolved.some((member) => member.visibility !== "public");
    const bases = blocks
      .flatMap((block) => block.extends)
      .filter((base) => !isKeyword(base, "null"))
      .map((base) => this.instanceTypeOf(substitute(base, substitution)));
    return inherit(objectTypeFrom(resolved, [], hasPrivateMembers ? [symbol] : []), this.partsOf(bases, self));
  }

  private ownMembersOf(symbol: ApiSymbol, blocks: ObjectDeclaration[], substitution: Substitution): ResolvedMember[] {
    const resolve = (given: Substitution): ResolvedMember[] => {
      const members = blocks
        .toReversed()
        .flatMap((block) => block.members)
        .filter(({ kind, modifiers }) => kind !== "constructor" && !modifiers.includes("static"))
        .map((member) => substituteMember(member, given));
      return this.resolveMembers(members, symbol, this.declarations.kindOf(symbol, Meaning.Type) === "class");
    };
    const declared = getOrCreate(this.ownMembers, symbol, () => resolve(new Map()));
    if (substitution.size === 0) return declared;
    if (declared.some(({ form }) => form === "index")) return resolve(substitution);
    return declared.map((member) => member.substituted(substitution));
  }

  /** The instance type of a base. A class extends a value, so this is the type that the value constructs. */
  private instanceTypeOf(base: TypeNode): TypeNode {
    if (base.kind !== "query") return base;
    const { target } = base.reference;
    const symbol = this.symbolNamedBy(base);
    if (target.kind !== "symbol" || (symbol && this.declarations.kindOf(symbol, Meaning.Value) === "class")) {
      return referenceTo(target, Meaning.Type, base.typeArguments);
    }
    const overloads = this.objectTypeOf({ ...base, typeArguments: [] })?.membersById.get(CONSTRUCT)?.overloads;
    if (overloads?.length !== 1) return globalType("InstanceType", base);
    const { typeParameters, returns } = overloads[0]!.signature;
    return substitute(returns, bind(typeParameters, base.typeArguments));
  }
}
