/** Warns of the flaws that a package really ships. */
import { isBuiltin } from "node:module";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { narrow, textOf } from "../../compiler/syntax.js";
import { MISSING_MODULE } from "../../model/api.js";
import type { Origin } from "../../model/nodes.js";
import type { Reach } from "../../model/reach.js";
import { unreadConditions } from "../../project/entries/boundary.js";
import { installAdvice } from "../../project/package/installed.js";
import type { Notice } from "../../results.js";
import { lineAt, quote } from "../../util/text.js";
import { type CompiledPackage, undeclaredGlobals, usesIn } from "./uses.js";

/** What `@types/node` declares globally. Consumers on Node have it, even where the package does not install it. */
const NODE_GLOBAL =
  /^(?:(?:NonShared|AllowShared)?Buffer|Buffer(?:Constructor|Encoding)|Node(?:JS|Module|Require)|RequireResolve|global|process|require|module|(?:set|clear)Immediate)$/;

/** `untyped` holds the imports of JavaScript without types that the API rests on. */
export function warningsOf(compiled: CompiledPackage, reach: Reach, untyped: Iterable<ast.Node>): Notice[] {
  const { pkg, declarations, places } = compiled;
  const uses = usesIn(reach);
  const messages = new Map<string, Origin>();
  const add = (message: string, origin: Origin): unknown => messages.has(message) || messages.set(message, origin);
  for (const { target, origin } of undeclaredGlobals(compiled, uses)) {
    const name = target.path[0]!;
    if (!NODE_GLOBAL.test(name))
      add(
        `The API names ${quote(name)}, which the package does not ship. Consumers see it as any, unless they declare it.`,
        origin,
      );
  }
  for (const { target, origin } of uses) {
    if (target.kind !== "external" || target.module.isResolved || isBuiltin(target.module.specifier)) continue;
    const { specifier } = target.module;
    const advice = installAdvice(pkg.file, specifier);
    if (specifier === MISSING_MODULE)
      add(
        `The API imports ${quote(target.path[0]!)}, which the package does not ship. Consumers see it as any.`,
        origin,
      );
    else
      add(
        `The API imports from ${quote(specifier)}, which is not installed or has no types. It stays an import.${advice ? ` ${advice}` : ""}`,
        origin,
      );
  }
  const notices: Notice[] = Array.from(messages, ([message, origin]) => ({
    package: pkg.name,
    message,
    ...places.placeOf(origin),
  }));
  const note = (message: string, node: ast.Node): void => {
    const { fileName: file, text } = node.getSourceFile();
    notices.push({ package: pkg.name, message, file, line: lineAt(text, node.end) });
  };
  for (const [node, { kind, module }] of declarations.graph.specifiers) {
    const statement = narrow(node.parent);
    if (kind !== "own" || module || statement.kind !== SyntaxKind.ExportDeclaration || statement.exportClause) continue;
    note(`The API re-exports ${quote(textOf(node))}, which the package does not ship.`, node);
  }
  for (const node of untyped) {
    note(`The API depends on ${quote(textOf(node))}, which has no types. Consumers see any there.`, node);
  }
  const aliases = [...declarations.graph.specifiers.keys()].map(textOf).filter((one) => one.startsWith("#"));
  for (const alias of new Set(aliases)) {
    const conditions = unreadConditions(pkg, alias).map(quote).join(", ");
    const message = `The API imports ${quote(alias)}, whose module for ${conditions} is not guarded. Add it to "entries" in api-guard.json.`;
    if (conditions !== "") notices.push({ package: pkg.name, message, file: pkg.file });
  }
  return notices;
}
