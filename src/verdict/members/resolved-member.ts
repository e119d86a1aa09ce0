/** A member as consumers see it: its overloads, or its getter and setter, are merged into one. */
import type { ApiSymbol, Reference } from "../../model/api.js";
import { propertyMember, signatureMember } from "../../model/member-builders.js";
import type { Member, MemberKey, Origin, SignatureMember, TypeNode } from "../../model/nodes.js";
import { substituteMember, type Substitution } from "../../model/substitute.js";
import { ANY, withUndefined } from "../../model/type-queries.js";
import { groupBy } from "../../util/collections.js";
import { printType } from "../../write/print/types.js";

/** The part of a member that depends on the type arguments. */
interface Content {
  /** The type that consumers get when they read it. */
  type: TypeNode;
  /** What a setter takes. */
  setterType: TypeNode | undefined;
  overloads: SignatureMember[];
  /** The nodes that it was merged from. */
  members: Member[];
}

type Head = Omit<ResolvedMember, keyof Content | "with" | "substituted">;

export class ResolvedMember {
  /** Equal for the same member of two versions. */
  readonly id: string;
  readonly key: MemberKey;
  readonly form: "property" | "accessor" | "method" | "call" | "construct" | "index";
  readonly isOptional: boolean;
  readonly isReadonly: boolean;
  readonly isAbstract: boolean;
  readonly isInitializer: boolean;
  readonly visibility: "public" | "protected" | "private";
  readonly tags: readonly string[];
  readonly origin: Origin;
  /** The declaration that lists it. */
  readonly owner: ApiSymbol | undefined;
  readonly isOfClass: boolean;

  constructor(
    head: Head,
    private source: Content | (() => Content),
    changes: Partial<Head> = head,
  ) {
    this.id = changes.id ?? head.id;
    this.key = changes.key ?? head.key;
    this.form = changes.form ?? head.form;
    this.isOptional = changes.isOptional ?? head.isOptional;
    this.isReadonly = changes.isReadonly ?? head.isReadonly;
    this.isAbstract = changes.isAbstract ?? head.isAbstract;
    this.isInitializer = changes.isInitializer ?? head.isInitializer;
    this.visibility = changes.visibility ?? head.visibility;
    this.tags = changes.tags ?? head.tags;
    this.origin = changes.origin ?? head.origin;
    this.owner = "owner" in changes ? changes.owner : head.owner;
    this.isOfClass = changes.isOfClass ?? head.isOfClass;
  }

  private get content(): Content {
    return typeof this.source === "function" ? (this.source = this.source()) : this.source;
  }

  get type(): TypeNode {
    return this.content.type;
  }

  get setterType(): TypeNode | undefined {
    return this.content.setterType;
  }

  get overloads(): SignatureMember[] {
    return this.content.overloads;
  }

  get members(): Member[] {
    return this.content.members;
  }

  with(head: Partial<Head>, content?: Partial<Content>): ResolvedMember {
    return new ResolvedMember(this, content ? { ...this.content, ...content } : () => this.content, head);
  }

  /**
   * The types are only substituted when they are read, as most callers want one member of a hundred. This is not for an
   * index signature, whose id may depend on the substitution.
   */
  substituted(substitution: Substitution): ResolvedMember {
    return new ResolvedMember(this, () => contentOf(this.members.map((one) => substituteMember(one, substitution))));
  }
}

type NameOf = (reference: Reference) => string;

export function propertyId(name: string | number): string {
  return `.${name}`;
}

/** The member's type, with `undefined` if it is optional. */
export function typeWhenRead({ isOptional, type }: ResolvedMember): TypeNode {
  return isOptional ? withUndefined(type) : type;
}

export const CALL = "()";
export const CONSTRUCT = "new()";

function idOf(member: Member, nameOf: NameOf): string {
  if (member.kind === "call") return CALL;
  if (member.kind === "construct" || member.kind === "constructor") return CONSTRUCT;
  if (member.kind === "index")
    return `[${printType(member.signature.parameters[0]?.type ?? ANY, { nameOf, tags: [] })}]`;
  return typeof member.key === "object" ? `[[${nameOf(member.key)}]]` : propertyId(member.key);
}

/** The type of a function with these overloads. */
export function callableType(overloads: readonly SignatureMember[]): TypeNode {
  if (overloads.length === 1) return { kind: "function", prefix: "", signature: overloads[0]!.signature };
  return {
    kind: "object",
    members: overloads.map((one) => ({ ...one, kind: "call", modifiers: [], optional: false })),
  };
}

function formOf({ kind, modifiers }: Member): ResolvedMember["form"] {
  if (kind === "get" || kind === "set" || (kind === "property" && modifiers.includes("accessor"))) return "accessor";
  return kind === "constructor" ? "construct" : kind;
}

function contentOf(members: Member[]): Content {
  const [first] = members as [Member];
  if (first.kind === "property") return { type: first.type, setterType: undefined, overloads: [], members };
  const signatures = members.filter((member) => member.kind !== "property");
  if (first.kind !== "get" && first.kind !== "set" && first.kind !== "index")
    return { type: callableType(signatures), setterType: undefined, overloads: signatures, members };
  const setterType = signatures.find(({ kind }) => kind === "set")?.signature.parameters[0]?.type;
  const type = signatures.find(({ kind }) => kind !== "set")?.signature.returns ?? setterType ?? ANY;
  return { type, setterType, overloads: [], members };
}

/** `[key: string | symbol]` is two index signatures. */
function byKeyType(member: Member): Member[] {
  if (member.kind !== "index") return [member];
  const [key] = member.signature.parameters;
  if (key?.type.kind !== "union") return [member];
  return key.type.types.map((type) => ({
    ...member,
    signature: { ...member.signature, parameters: [{ ...key, type }] },
  }));
}

export function resolveMembers(
  members: Member[],
  nameOf: NameOf,
  owner?: ApiSymbol,
  isOfClass: boolean = false,
): ResolvedMember[] {
  return Array.from(
    groupBy(members.flatMap(byKeyType), (member) => idOf(member, nameOf)),
    ([id, group]): ResolvedMember => {
      const [first] = group as [Member];
      const has = (modifier: string): boolean => first.modifiers.includes(modifier);
      const content = contentOf(group);
      const isShared = (tag: string): boolean => content.overloads.every(({ tags }) => tags.includes(tag));
      const head: Head = {
        id,
        key: first.key,
        form: formOf(first),
        isOptional: first.optional,
        isReadonly: has("readonly") || group.every(({ kind }) => kind === "get"),
        isAbstract: has("abstract"),
        isInitializer: first.kind === "property" && first.isInitializer,
        visibility: has("private") ? "private" : has("protected") ? "protected" : "public",
        tags: group.flatMap(({ tags }) => tags).filter(isShared),
        origin: first.origin,
        owner,
        isOfClass,
      };
      return new ResolvedMember(head, content);
    },
  );
}

/** The nodes that declare the member in an object type. There are none unless it is public. */
export function memberNodesOf(member: ResolvedMember): Member[] {
  if (member.visibility !== "public") return [];
  if (member.form === "call" || member.form === "construct") {
    return member.overloads.map(({ signature }) =>
      signatureMember(member.form === "call" ? "call" : "construct", signature),
    );
  }
  const modifiers = member.isReadonly ? ["readonly"] : [];
  const [first] = member.members;
  if (first?.kind === "index")
    return [signatureMember("index", { ...first.signature, returns: member.type }, { modifiers })];
  return [propertyMember(member.key, member.type, { optional: member.isOptional, modifiers })];
}
