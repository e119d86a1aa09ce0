/** The compiler reads every byte that is not UTF-8 as U+FFFD, so `"é"` and `"è"` in Latin-1 would be one type. */
import { isUtf8 } from "node:buffer";
import type * as ast from "typescript/ast";
import { ApiGuardError } from "../../errors.js";
import { onDisk } from "../../util/disk.js";
import { decodeText, lineAt } from "../../util/text.js";

const REPLACEMENT = /\uFFFD|\\uFFFD/;

function damagedToken(file: ast.SourceFile): string | undefined {
  const stack: ast.Node[] = [...file.statements];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const { text } = node as { text?: unknown };
    if (typeof text === "string" && text.includes("\uFFFD")) return text;
    node.forEachChild((child) => void stack.push(child));
  }
  return undefined;
}

/** Throws if `declarations`, which were read from `source`, hold misread text. Comments may be in any encoding. */
export function refuseMisreadText(declarations: ast.SourceFile, source: string): void {
  const token = REPLACEMENT.test(declarations.text) ? damagedToken(declarations) : undefined;
  if (token === undefined) return;
  const bytes = onDisk(source).read();
  const isUtf16 = bytes[0]! >= 0xfe && bytes[1]! >= 0xfe;
  if (isUtf16 || isUtf8(bytes)) return;
  const text = decodeText(bytes);
  const line = lineAt(text, text.indexOf(text.includes(token) ? token : "\uFFFD"));
  const message = "The API holds text that is not valid UTF-8, as in a legacy code page. Save it as UTF-8.";
  throw new ApiGuardError("syntax", message, { file: source, line });
}
