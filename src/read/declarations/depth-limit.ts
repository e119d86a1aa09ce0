/** Refuses the package's files that the compiler can parse, but that are too deep to emit or to ask questions about. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { deepFileError } from "../../compiler/nesting-guard.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { errorAt } from "../../compiler/syntax.js";
import { occursMoreThan } from "../../compiler/text-nesting.js";
import { LIMITS } from "../../limits.js";

/** Emit indents each level of these, so they have the lower limit of a type wherever they stand. */
const INDENTED = new Set([
  SyntaxKind.TypeLiteral,
  SyntaxKind.MappedType,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ModuleBlock,
]);

const COSTLY = new Set([SyntaxKind.ArrowFunction, SyntaxKind.ArrayLiteralExpression]);

/** Each level of a chain such as `A<A<…>>`, `() => () => …` or `a ? b : c ? …` has one of these. */
const OPERATORS = "<>?.[(=+-*/%&|^,".split("");

function opensMoreThan(limit: number, text: string, brackets: RegExp): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(brackets)) {
    depth = bracket === "{" || bracket === "[" ? depth + 1 : Math.max(depth - 1, 0);
    if (depth > limit) return true;
  }
  return false;
}

/** A chain ends with its statement, so a large file is counted from one export to the next. */
function mayChainMoreThan(limit: number, text: string, operators: string[]): boolean {
  const has = (part: string): boolean =>
    part.length > limit && operators.some((one) => occursMoreThan(limit, part, one));
  return has(text) && text.split("\nexport ").some(has);
}

/** Characters in strings and comments count too, so this only says whether the syntax is worth fetching. */
function looksDeep(text: string): boolean {
  const { typeNesting, costlyNesting, fileNesting } = LIMITS;
  return (
    opensMoreThan(typeNesting, text, /[{}]/g) ||
    (occursMoreThan(costlyNesting, text, "[") && opensMoreThan(costlyNesting, text, /[[\]]/g)) ||
    mayChainMoreThan(costlyNesting, text, ["=>"]) ||
    mayChainMoreThan(fileNesting, text, OPERATORS)
  );
}

/** The first node that has more than `limit` counted nodes around it, itself included. It does not recurse. */
function nodePast(limit: number, root: ast.SourceFile, counts: (node: ast.Node) => boolean): ast.Node | undefined {
  const stack: [ast.Node, number][] = [[root, 0]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [node, outer] = top;
    const depth = outer + Number(counts(node));
    if (depth > limit) return node;
    node.forEachChild((child) => void stack.push([child, depth]));
  }
  return undefined;
}

function refusePast(limit: number, root: ast.SourceFile, counts: (node: ast.Node) => boolean): void {
  const node = nodePast(limit, root, counts);
  if (node) throw deepFileError(root.fileName, root.text, { position: node.getStart(), limit });
}

export function refuseDeepSource({ program }: LoadedProgram, file: string, text: string): void {
  const root = looksDeep(text) && program.getSourceFile(file);
  if (!root) return;
  const indented = nodePast(LIMITS.typeNesting, root, ({ kind }) => INDENTED.has(kind));
  const message = `A type is nested more than ${LIMITS.typeNesting} levels deep. Name some of its inner types.`;
  if (indented) throw errorAt(indented, "limit", message);
  refusePast(LIMITS.costlyNesting, root, ({ kind }) => COSTLY.has(kind));
  refusePast(LIMITS.fileNesting, root, () => true);
}

/** On a chain of function types, the compiler is slow to list the file's exports, which precedes reading any type. */
export function refuseDeepFunctionTypes(root: ast.SourceFile): void {
  if (occursMoreThan(LIMITS.fileNesting, root.text, "=>")) refusePast(LIMITS.fileNesting, root, () => true);
}
