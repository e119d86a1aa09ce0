/** The syntax that a declaration's type is inferred from. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { nameOf } from "../../compiler/syntax.js";

interface NodeFields {
  name?: ast.Node;
  type?: ast.Node;
  initializer?: ast.Node;
  body?: ast.Node;
  parameters?: Iterable<ast.Node>;
  heritageClauses?: Iterable<ast.Node>;
}

/** The expressions that a function body returns or yields. Nothing else in a body can reach its signature. */
function results(body: ast.Node): ast.Node[] {
  if (body.kind !== SyntaxKind.Block) return [body];
  const found: ast.Node[] = [];
  const visit = (node: ast.Node): void => {
    if (node.kind === SyntaxKind.ReturnStatement || node.kind === SyntaxKind.YieldExpression) found.push(node);
    else if (!(node as NodeFields).parameters) node.forEachChild(visit);
  };
  body.forEachChild(visit);
  return found;
}

/** What is assigned or pushed to a variable or property whose declaration does not settle its type. */
function laterValues(declaration: ast.Node, scope: ast.Node): ast.Node[] {
  const name = nameOf(declaration);
  const targets = declaration.kind === SyntaxKind.PropertyDeclaration ? [`this.${name}`] : [name, `${name}.push`];
  const found: ast.Node[] = [];
  const stack = [scope];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const { left, right, operatorToken } = node as ast.BinaryExpression;
    const { expression, arguments: values } = node as ast.CallExpression;
    if (operatorToken?.kind === SyntaxKind.EqualsToken && targets.includes(left.getText())) found.push(right);
    if (node.kind === SyntaxKind.CallExpression && targets.includes(expression.getText())) found.push(...values);
    node.forEachChild((child) => void stack.push(child));
  }
  return found;
}

function isUnsettled(initializer: ast.Node | undefined): boolean {
  return initializer === undefined || /^(?:null|undefined|\[\s*\])$/.test(initializer.getText());
}

/** The children that the type of `node` depends on. Returns undefined if it depends on all of them. */
function inferenceSources(node: ast.Node): ast.Node[] | undefined {
  const { type, initializer, body, parameters, heritageClauses } = node as NodeFields;
  if (parameters) return [...parameters, ...(type ? [type] : body ? results(body) : [])];
  switch (node.kind) {
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return type!.getText() === "const" ? undefined : [type!];
    case SyntaxKind.ClassDeclaration:
      return [...(heritageClauses ?? [])];
    case SyntaxKind.BindingElement:
      return [node.parent.parent];
    case SyntaxKind.VariableDeclaration: {
      const statement = node.parent.parent;
      const stated = type ?? (statement as ast.ForOfStatement).expression;
      if (stated) return [stated];
      return isUnsettled(initializer) ? laterValues(node, statement.parent ?? statement) : [initializer!];
    }
    case SyntaxKind.PropertyDeclaration:
      return (type ?? initializer) ? [(type ?? initializer)!] : laterValues(node, node.parent);
    case SyntaxKind.Parameter:
      return [type ?? initializer].filter((one) => one !== undefined);
    case SyntaxKind.SourceFile:
    case SyntaxKind.ModuleDeclaration:
    case SyntaxKind.EnumDeclaration:
      return [];
    default:
      return undefined;
  }
}

/** Adds to `seen`, and returns every node that `start` depends on and that was not seen before. */
export function transitiveInferenceSources(start: ast.Node, seen: Set<ast.Node>): ast.Node[] {
  const found: ast.Node[] = [];
  const stack = [start];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    found.push(node);
    const isUse =
      node.kind === SyntaxKind.PropertyAccessExpression || node.kind === SyntaxKind.ShorthandPropertyAssignment;
    const declared = isUse ? undefined : (node as NodeFields).name;
    const children = inferenceSources(node);
    if (children) stack.push(...children);
    else
      node.forEachChild((child) => {
        if (child !== declared) stack.push(child);
      });
  }
  return found;
}
