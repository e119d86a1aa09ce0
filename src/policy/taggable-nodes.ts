/** A declaration as the places in it that can carry a doc comment: itself, its members and their parameters. */
import type { Part, Reference } from "../model/api.js";
import {
  childrenOf,
  type Member,
  type Signature,
  type Tagged,
  type TypeNode,
  type TypeParameter,
} from "../model/nodes.js";

export interface Spot extends Tagged {
  kind: "declaration" | "member" | "parameter";
  /** As in `Client.send(options)`. Overloads and a pair of accessors share one. */
  path: string;
  /** What it names itself, and not through a member or parameter. */
  references: Reference[];
  inner: Spot[];
}

function addSpot(outer: Spot, kind: Spot["kind"], suffix: string, { tags, origin }: Tagged): Spot {
  const spot: Spot = { kind, path: outer.path + suffix, tags, origin, references: [], inner: [] };
  outer.inner.push(spot);
  return spot;
}

function addType(spot: Spot, type: TypeNode): void {
  if (type.kind === "object") for (const member of type.members) addMember(spot, member);
  else if (type.kind === "function") addSignature(spot, type.signature);
  else {
    if ("reference" in type) spot.references.push(type.reference);
    for (const child of childrenOf(type)) addType(spot, child);
  }
}

function addTypeParameters(spot: Spot, parameters: TypeParameter[]): void {
  for (const one of parameters) for (const type of [one.constraint, one.default]) if (type) addType(spot, type);
}

function addSignature(spot: Spot, { typeParameters, parameters, returns }: Signature, hasArguments = true): void {
  addTypeParameters(spot, typeParameters);
  for (const parameter of parameters) {
    const isPassed = hasArguments && parameter.name !== "this";
    addType(isPassed ? addSpot(spot, "parameter", `(${parameter.name})`, parameter) : spot, parameter.type);
  }
  addType(spot, returns);
}

function suffixOf({ kind, key }: Member): string {
  if (kind === "call") return "()";
  if (kind === "index") return "[]";
  if (kind === "construct" || kind === "constructor") return ".constructor";
  if (typeof key !== "object") return `.${key}`;
  const { target } = key;
  return `[${[...(target.kind === "entity" ? [target.entity.name] : []), ...target.path].join(".")}]`;
}

function addMember(outer: Spot, member: Member): void {
  if (member.kind === "constructor" && member.modifiers.includes("private")) return;
  const spot = addSpot(outer, "member", suffixOf(member), member);
  if (typeof member.key === "object") spot.references.push(member.key);
  if (member.kind === "property") addType(spot, member.type);
  else addSignature(spot, member.signature, member.kind !== "index" && member.kind !== "set");
}

export function spotOf({ declaration, tags, origin }: Part, path: string): Spot {
  const spot: Spot = { kind: "declaration", path, tags, origin, references: [], inner: [] };
  if ("typeParameters" in declaration) addTypeParameters(spot, declaration.typeParameters);
  if (declaration.kind === "function") addSignature(spot, declaration.signature);
  else if ("type" in declaration) addType(spot, declaration.type);
  else if (declaration.kind === "enum")
    for (const member of declaration.members) addSpot(spot, "member", `.${member.name}`, member);
  else {
    for (const base of [...declaration.extends, ...declaration.implements]) addType(spot, base);
    for (const member of declaration.members) addMember(spot, member);
  }
  return spot;
}

/** A spot and all that it holds, without those that `admits` refuses and what they hold. */
export function spotsIn(spot: Spot, admits: (spot: Spot) => boolean = () => true): Spot[] {
  return admits(spot) ? [spot, ...spot.inner.flatMap((inner) => spotsIn(inner, admits))] : [];
}
