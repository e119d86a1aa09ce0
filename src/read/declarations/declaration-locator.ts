/** Finds the source of a place in emitted declarations, by the names that lead to it. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { modifierKinds, nameOf } from "../../compiler/syntax.js";
import { groupBy, memoize } from "../../util/collections.js";

const NAMED = new Set([
  SyntaxKind.BindingElement,
  SyntaxKind.CallSignature,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.ConstructSignature,
  SyntaxKind.Constructor,
  SyntaxKind.EnumDeclaration,
  SyntaxKind.EnumMember,
  SyntaxKind.ExportAssignment,
  SyntaxKind.ExportSpecifier,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.GetAccessor,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.IndexSignature,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.JSTypeAliasDeclaration,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.ModuleDeclaration,
  SyntaxKind.NamespaceExport,
  SyntaxKind.Parameter,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertySignature,
  SyntaxKind.SetAccessor,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.VariableDeclaration,
]);

function keyOf(node: ast.Node): string {
  const name = (node as { name?: ast.Node }).name;
  if (node.kind === SyntaxKind.ExportAssignment) return "_default";
  const text = name?.kind === SyntaxKind.ComputedPropertyName ? name.getText() : nameOf(node) || `#${node.kind}`;
  return modifierKinds(node).includes(SyntaxKind.StaticKeyword) ? `static ${text}` : text;
}

function childrenOf(node: ast.Node): ast.Node[] {
  const children: ast.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

/** The nearest named declarations below a node. It does not recurse, since it also runs on types that are too deep. */
function namedChildren(parent: ast.Node): ast.Node[] {
  const found: ast.Node[] = [];
  const stack = childrenOf(parent).reverse();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node.kind === SyntaxKind.Block) continue;
    if (NAMED.has(node.kind)) found.push(node);
    const isDestructuring = node.kind === SyntaxKind.VariableDeclaration && nameOf(node) === "";
    // A parameter property is a member of the class.
    if (node.kind === SyntaxKind.Constructor) {
      found.push(...(node as ast.ConstructorDeclaration).parameters.filter(({ modifiers }) => modifiers !== undefined));
    } else if (!NAMED.has(node.kind) || isDestructuring)
      for (const child of childrenOf(node).reverse()) stack.push(child);
  }
  return found;
}

export class DeclarationLocator {
  private readonly childrenOf = memoize((node: ast.Node) => {
    const all = namedChildren(node);
    return { all, byKey: groupBy(all, keyOf) };
  });

  /** The named declarations around a position, outermost first. */
  declarationsAt(file: ast.SourceFile, position: number): ast.Node[] {
    const path: ast.Node[] = [];
    for (let node: ast.Node | undefined = file; node;) {
      const { all }: { all: ast.Node[] } = this.childrenOf(node);
      // A binary search, because a generated file has thousands of siblings.
      let [low, high] = [0, all.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (all[middle]!.end < position) low = middle + 1;
        else high = middle;
      }
      node = all[low] && all[low]!.pos < position ? all[low] : undefined;
      if (node) path.push(node);
    }
    return path;
  }

  /** The source declaration for each emitted one in the path, up to the first that the source lacks. */
  counterparts(path: ast.Node[], emitted: ast.SourceFile, source: ast.SourceFile): ast.Node[] {
    const found: ast.Node[] = [];
    for (const [index, node] of path.entries()) {
      const key = keyOf(node);
      const sameKind = (nodes: ast.Node[] = []): ast.Node[] => {
        const alike = nodes.filter(({ kind }) => kind === node.kind);
        return alike.length > 0 ? alike : nodes;
      };
      const overload = sameKind(this.childrenOf(path[index - 1] ?? emitted).byKey.get(key)).indexOf(node);
      const { byKey } = this.childrenOf(found.at(-1) ?? source);
      // The compiler moves an expression that a class extends into a constant with this suffix.
      const candidates = sameKind(byKey.get(key) ?? byKey.get(key.replace(/_base(?:_\d+)?$|_\d+$/, "")));
      const match = candidates[overload] ?? candidates[0];
      if (match === undefined) break;
      found.push(match);
    }
    return found;
  }
}
