/** One piece of syntax with the first compiler that takes it, and the tests that several rows share. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import { mapNodes, modifierKinds, nameOf } from "../../compiler/syntax.js";

export interface SyntaxRow {
  what: string;
  version: string;
  kinds: SyntaxKind[];
  /** Without it, every node of those kinds counts. */
  matches?(node: never, checker: Checker): boolean;
  /** An older compiler cannot parse it, so `skipLibCheck` does not help. */
  isSyntaxError?: boolean;
  /** A build that bundles the declarations may leave it out. */
  isLostToBundler?: boolean;
}

export function hasModifier(...kinds: SyntaxKind[]): (node: ast.Node) => boolean {
  return (node) => modifierKinds(node).some((kind) => kinds.includes(kind));
}

/** The types of a getter and its setter, if they are spelled differently. */
export function accessorTypes(
  getter: ast.GetAccessorDeclaration,
  checker: Checker,
): { read: Type; written: Type } | undefined {
  const members = mapNodes((getter.parent as ast.InterfaceDeclaration).members, (member): ast.Node => member);
  const isStatic = hasModifier(SyntaxKind.StaticKeyword);
  const setter = members.find(
    (one) =>
      one.kind === SyntaxKind.SetAccessor &&
      nameOf(one) !== "" &&
      nameOf(one) === nameOf(getter) &&
      isStatic(one) === isStatic(getter),
  ) as ast.SetAccessorDeclaration | undefined;
  const [read, written] = [getter.type, setter?.parameters[0]?.type];
  if (!read || !written || read.getText() === written.getText()) return undefined;
  return { read: checker.getTypeFromTypeNode(read)!, written: checker.getTypeFromTypeNode(written)! };
}
