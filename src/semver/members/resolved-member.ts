/** A member as consumers see it: its overloads, or its getter and setter, are merged into one. */
import { printType } from "../../print/types.js";
import type { ApiSymbol, Reference } from "../../model/api.js";
import { propertyMember, signatureMember } from "../../model/member-builders.js";
import type { Member, MemberKey, Origin, SignatureMember, TypeNode } from "../../model/nodes.js";
import { groupBy } from "../../util/collections.js";
import { ANY } from "../../model/type-queries.js";

export interface ResolvedMember {
  /** Equal for the same member of two versions. */
  id: string;
  key: MemberKey;
  form: "property" | "accessor" | "method" | "call" | "construct" | "index";
  /** The type that consumers get when they read it. */
  type: TypeNode;
  /** What a setter takes. */
  setterType: TypeNode | undefined;
  overloads: SignatureMember[];
  isOptional: boolean;
  isReadonly: boolean;
  isAbstract: boolean;
  isInitializer: boolean;
  visibility: "public" | "protected" | "private";
  tags: readonly string[];
  origin: Origin;
  /** The nodes that it was merged from. */
  members: Member[];
  /** The declaration that lists it. */
  owner: ApiSymbol | undefined;
  isOfClass: boolean;
}

export type NameOf = (reference: Reference) => string;

export function propertyId(name: string | number): string {
  return `.${name}`;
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

function contentOf(members: Member[]): Pick<ResolvedMember, "form" | "type" | "setterType" | "overloads"> {
  const [first] = members as [Member];
  const plain = { setterType: undefined, overloads: [] };
  if (first.kind === "property") {
    return { ...plain, form: first.modifiers.includes("accessor") ? "accessor" : "property", type: first.type };
  }
  if (first.kind === "index") return { ...plain, form: "index", type: first.signature.returns };
  const signatures = members.filter((member) => member.kind !== "property");
  if (first.kind === "get" || first.kind === "set") {
    const setterType = signatures.find(({ kind }) => kind === "set")?.signature.parameters[0]?.type;
    const type = signatures.find(({ kind }) => kind === "get")?.signature.returns ?? setterType ?? ANY;
    return { ...plain, form: "accessor", type, setterType };
  }
  const form = first.kind === "constructor" ? "construct" : first.kind;
  return { ...plain, form, type: callableType(signatures), overloads: signatures };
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
      return {
        id,
        key: first.key,
        ...content,
        isOptional: first.optional,
        isReadonly: has("readonly") || group.every(({ kind }) => kind === "get"),
        isAbstract: has("abstract"),
        isInitializer: first.kind === "property" && first.isInitializer,
        visibility: has("private") ? "private" : has("protected") ? "protected" : "public",
        tags: group.flatMap(({ tags }) => tags).filter(isShared),
        origin: first.origin,
        members: group,
        owner,
        isOfClass,
      };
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
