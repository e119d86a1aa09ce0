/** Whether a call of `require` or `import()` is sure to run. Only a file with an import that fails is parsed. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { refuseDeepText } from "../../compiler/nesting-guard.js";
import type { Compiler } from "../../compiler/session.js";
import { isRecoverable } from "../../errors.js";
import type { Import } from "./lexing.js";

const BRANCHES = new Set([
  SyntaxKind.Block,
  SyntaxKind.IfStatement,
  SyntaxKind.SwitchStatement,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.ArrowFunction,
]);

/** What stands between a call and the top level of its file. */
export function guardOf({ api }: Compiler, text: string, { position }: Import): "try" | "branch" | undefined {
  try {
    refuseDeepText("/shipped.js", text);
  } catch (error) {
    if (isRecoverable(error)) return "branch";
    throw error;
  }
  const parsed = api.createSourceFile("/shipped.js", text);
  const around: ast.Node[] = [];
  for (let node: ast.Node | undefined = parsed.sourceFile; node;) {
    around.push(node);
    node = node.forEachChild((child) => (child.pos <= position && position < child.end ? child : undefined));
  }
  const isShortCircuit = (node: ast.Node): boolean =>
    node.kind === SyntaxKind.BinaryExpression &&
    [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken].includes(
      (node as ast.BinaryExpression).operatorToken.kind,
    );
  const isTried = around.some(({ kind }) => kind === SyntaxKind.TryStatement);
  const isBranch = around.some((node) => BRANCHES.has(node.kind) || isShortCircuit(node));
  parsed.dispose();
  return isTried ? "try" : isBranch ? "branch" : undefined;
}
