/** Emit indents every level, so its memory grows with the square of the nesting. Such source is refused before. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { LIMITS } from "../limits.js";
import { errorAt } from "../compiler/syntax.js";
import type { LoadedProgram } from "../compiler/session.js";

const INDENTED = new Set([
  SyntaxKind.TypeLiteral,
  SyntaxKind.MappedType,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ModuleBlock,
]);

/** Braces in strings and comments count too, so this only says whether the syntax is worth fetching. */
function looksDeep(text: string): boolean {
  let depth = 0;
  for (const [brace] of text.matchAll(/[{}]/g)) {
    depth = brace === "{" ? depth + 1 : Math.max(depth - 1, 0);
    if (depth > LIMITS.typeNesting) return true;
  }
  return false;
}

export function refuseDeepNesting({ program }: LoadedProgram, file: string, text: string): void {
  const root = looksDeep(text) && program.getSourceFile(file);
  const stack: [ast.Node, number][] = root ? [[root, 0]] : [];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [node, outer] = top;
    const depth = outer + Number(INDENTED.has(node.kind));
    if (depth > LIMITS.typeNesting) {
      const message = `A type is nested more than ${LIMITS.typeNesting} levels deep. Name some of its inner types.`;
      throw errorAt(node, "limit", message);
    }
    node.forEachChild((child) => void stack.push([child, depth]));
  }
}
