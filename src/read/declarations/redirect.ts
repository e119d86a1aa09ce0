/** Redirects a hand-written declaration file's imports from the build, which may be stale or absent, to the source. */
import path from "node:path";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { textOf } from "../../compiler/syntax.js";
import { formatLetterOf, isCode, javaScriptFileOf, stemOf } from "../../util/extensions.js";
import { relativePath } from "../../util/files.js";
import { quote } from "../../util/text.js";

export interface Redirected {
  file: string;
  text: string;
  sources: string[];
}

/** Returns undefined for a file that imports nothing from the build. */
export function redirectToSource(
  syntax: ast.SourceFile,
  sourceOf: (specifier: string) => string | undefined,
): Redirected | undefined {
  const specifiers = [...syntax.imports, ...syntax.moduleAugmentations].flatMap((node) => {
    const isRelative = node.kind === SyntaxKind.StringLiteral && textOf(node).startsWith(".");
    const source = isRelative ? sourceOf(textOf(node)) : undefined;
    return source === undefined ? [] : [{ node, source }];
  });
  if (specifiers.length === 0) return undefined;
  let { text } = syntax;
  for (const { node, source } of specifiers.sort((a, b) => b.node.end - a.node.end)) {
    // A missing extension stays missing, since some consumers cannot resolve such an import.
    const target = isCode(textOf(node)) || formatLetterOf(source) ? javaScriptFileOf(source) : stemOf(source);
    const specifier = `./${relativePath(path.dirname(syntax.fileName), target)}`;
    text = text.slice(0, node.getStart()) + quote(specifier) + text.slice(node.end);
  }
  return { file: syntax.fileName, text, sources: specifiers.map(({ source }) => source) };
}
