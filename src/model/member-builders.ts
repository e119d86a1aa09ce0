/** Builds members and parameters that no file declares, such as the implicit constructor of a class. */
import type { Member, MemberKey, Origin, Parameter, Signature, SignatureMember, TypeNode } from "./nodes.js";

const NOWHERE: Origin = { file: "", position: 0 };

/** Whether a node was read from a file. The nodes that are built here have no position to report. */
export function hasPlace(origin: Origin | undefined): origin is Origin {
  return origin !== undefined && origin !== NOWHERE;
}

const DEFAULTS = { key: "", modifiers: [], isInClass: false, optional: false, tags: [], origin: NOWHERE };

export function propertyMember(
  key: MemberKey,
  type: TypeNode,
  more: Partial<Pick<Member, Exclude<keyof typeof DEFAULTS, "key">>> = {},
): Member {
  // Spreading the defaults is many times slower, and the verdict builds these by the million.
  const { modifiers = [], isInClass = false, optional = false, tags = [], origin = NOWHERE } = more;
  return { key, modifiers, isInClass, optional, tags, origin, kind: "property", type, isInitializer: false };
}

/** The object type with these properties. */
export function objectWith(properties: Record<string, TypeNode>): TypeNode {
  return { kind: "object", members: Object.entries(properties).map(([key, type]) => propertyMember(key, type)) };
}

export function signatureMember(
  kind: SignatureMember["kind"],
  signature: Signature,
  more: Partial<SignatureMember> = {},
): SignatureMember {
  return { ...DEFAULTS, ...more, kind, signature };
}

export function parameterOf(name: string, type: TypeNode, rest: boolean = false): Parameter {
  return { name, type, rest, optional: false, tags: [], origin: NOWHERE };
}
