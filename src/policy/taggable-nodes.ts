/** A declaration as the places in it that can carry a doc comment: itself, its members and their parameters. */
import type { DeclarationPart, Reference } from "../model/api.js";
import {
  childrenOf,
  type Member,
  type Signature,
  type Tagged,
  type TypeNode,
  type TypeParameter,
} from "../model/nodes.js";

export interface TaggableNode extends Tagged {
  kind: "declaration" | "member" | "parameter";
  /** As in `Client.send(options)`. Overloads and a pair of accessors share one. */
  path: string;
  /** What it names itself, and not through a member or parameter. */
  references: Reference[];
  inner: TaggableNode[];
}

function addTaggable(
  outer: TaggableNode,
  kind: TaggableNode["kind"],
  suffix: string,
  { tags, origin }: Tagged,
): TaggableNode {
  const taggable: TaggableNode = { kind, path: outer.path + suffix, tags, origin, references: [], inner: [] };
  outer.inner.push(taggable);
  return taggable;
}

function addType(taggable: TaggableNode, type: TypeNode): void {
  if (type.kind === "object") for (const member of type.members) addMember(taggable, member);
  else if (type.kind === "function") addSignature(taggable, type.signature);
  else {
    if ("reference" in type) taggable.references.push(type.reference);
    for (const child of childrenOf(type)) addType(taggable, child);
  }
}

function addTypeParameters(taggable: TaggableNode, parameters: TypeParameter[]): void {
  for (const one of parameters) for (const type of [one.constraint, one.default]) if (type) addType(taggable, type);
}

function addSignature(
  taggable: TaggableNode,
  { typeParameters, parameters, returns }: Signature,
  hasArguments = true,
): void {
  addTypeParameters(taggable, typeParameters);
  for (const parameter of parameters) {
    const isPassed = hasArguments && parameter.name !== "this";
    addType(isPassed ? addTaggable(taggable, "parameter", `(${parameter.name})`, parameter) : taggable, parameter.type);
  }
  addType(taggable, returns);
}

function suffixOf({ kind, key }: Member): string {
  if (kind === "call") return "()";
  if (kind === "index") return "[]";
  if (kind === "construct" || kind === "constructor") return ".constructor";
  if (typeof key !== "object") return `.${key}`;
  const { target } = key;
  return `[${[...(target.kind === "symbol" ? [target.symbol.name] : []), ...target.path].join(".")}]`;
}

function addMember(outer: TaggableNode, member: Member): void {
  if (member.kind === "constructor" && member.modifiers.includes("private")) return;
  const taggable = addTaggable(outer, "member", suffixOf(member), member);
  if (typeof member.key === "object") taggable.references.push(member.key);
  if (member.kind === "property") addType(taggable, member.type);
  else addSignature(taggable, member.signature, member.kind !== "index" && member.kind !== "set");
}

export function taggableNodeOf({ declaration, tags, origin }: DeclarationPart, path: string): TaggableNode {
  const taggable: TaggableNode = { kind: "declaration", path, tags, origin, references: [], inner: [] };
  if ("typeParameters" in declaration) addTypeParameters(taggable, declaration.typeParameters);
  if (declaration.kind === "function") addSignature(taggable, declaration.signature);
  else if ("type" in declaration) addType(taggable, declaration.type);
  else if (declaration.kind === "enum")
    for (const member of declaration.members) addTaggable(taggable, "member", `.${member.name}`, member);
  else {
    for (const base of [...declaration.extends, ...declaration.implements]) addType(taggable, base);
    for (const member of declaration.members) addMember(taggable, member);
  }
  return taggable;
}

/** A node and all that it holds, without those that `admits` refuses and what they hold. */
export function taggableNodesIn(
  taggable: TaggableNode,
  admits: (taggable: TaggableNode) => boolean = () => true,
): TaggableNode[] {
  return admits(taggable) ? [taggable, ...taggable.inner.flatMap((inner) => taggableNodesIn(inner, admits))] : [];
}
