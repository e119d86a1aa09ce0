/** Checks a guessed source against the declarations that the build left, where there are any. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { refuseDeepText } from "../../compiler/nesting-guard.js";
import type { Compiler } from "../../compiler/session.js";
import { mapNodes, modifierKinds, nameOf, narrow, textOf } from "../../compiler/syntax.js";
import { ApiGuardError } from "../../errors.js";
import type { Entry, Namespace } from "../../model/api.js";
import type { EntryFile } from "../../project/entries/entries.js";
import { configHint } from "../../project/entries/search.js";
import type { Package } from "../../project/package/manifest.js";
import type { Notice } from "../../results.js";
import { closure, memoize, unique } from "../../util/collections.js";
import { declarationFileOf, isCode } from "../../util/extensions.js";
import { isFile, readText, relativePath, resolvePath } from "../../util/files.js";
import { quote } from "../../util/text.js";

const SHOWN_NAMES = 3;

interface Exports {
  names: string[];
  /** The files behind its `export *`. */
  stars: string[];
}

/** Default exports are left out, because bundlers add and rewrite them for CommonJS. */
function namesExportedBy(statement: ast.Node): string[] {
  const node = narrow(statement);
  if (node.kind === SyntaxKind.ExportDeclaration) {
    const clause = node.exportClause;
    return !clause
      ? []
      : clause.kind === SyntaxKind.NamedExports
        ? mapNodes(clause.elements, nameOf)
        : [nameOf(clause)];
  }
  const modifiers = modifierKinds(node);
  if (!modifiers.includes(SyntaxKind.ExportKeyword) || modifiers.includes(SyntaxKind.DefaultKeyword)) return [];
  return node.kind === SyntaxKind.VariableStatement
    ? mapNodes(node.declarationList.declarations, nameOf)
    : [nameOf(node)];
}

function starredBy(file: string, statement: ast.Node): string[] {
  const node = narrow(statement);
  const specifier =
    node.kind === SyntaxKind.ExportDeclaration && !node.exportClause ? textOf(node.moduleSpecifier) : "";
  if (!specifier.startsWith(".")) return [];
  const target = resolvePath(file, "..", specifier);
  return (isCode(target) ? [declarationFileOf(target)] : [`${target}.d.ts`, `${target}/index.d.ts`]).filter(isFile);
}

function exportsOf({ api }: Compiler, file: string): Exports {
  let text: string;
  try {
    refuseDeepText(file, (text = readText(file)));
  } catch (error) {
    // The API is not read from this file, so its flaws must not stop the run.
    if (error instanceof ApiGuardError) return { names: [], stars: [] };
    throw error;
  }
  const parsed = api.createSourceFile(file, text);
  const statements = [...parsed.sourceFile.statements];
  const names = statements.flatMap(namesExportedBy).filter((name) => name !== "default" && name !== "");
  const stars = statements.flatMap((statement) => starredBy(file, statement));
  parsed.dispose();
  return { names, stars };
}

/** The names that a module exports. Undefined if they are not all known. */
function knownNamesOf(namespace: Namespace | undefined): (() => Set<string> | undefined) | undefined {
  if (namespace === undefined) return undefined;
  const [own, stars] = [[...namespace.members.keys()], [...namespace.stars]];
  return () => {
    const starred = stars.map((star) => star.members());
    return starred.includes(undefined) ? undefined : new Set([...own, ...starred.flatMap((one) => [...one!.keys()])]);
  };
}

/** Notes the exports of the guessed entries now, and compares them with the build's when it is called. */
export function guessCheck(compiler: Compiler, pkg: Package, files: EntryFile[], entries: Entry[]): () => Notice[] {
  const exported = entries.map(({ symbol }, index) =>
    files[index]!.guessedFor ? knownNamesOf(symbol.namespace) : undefined,
  );
  return () => guessWarnings(compiler, pkg, files, (index) => exported[index]?.());
}

function guessWarnings(
  compiler: Compiler,
  pkg: Package,
  files: EntryFile[],
  namesOf: (index: number) => Set<string> | undefined,
): Notice[] {
  const read = memoize((file: string) => exportsOf(compiler, file));
  const messages = files.flatMap(({ subpath, file, guessedFor: built }, index) => {
    const known = built !== undefined && isFile(built) ? namesOf(index) : undefined;
    if (built === undefined || known === undefined) return [];
    const names = unique([...closure([built], (one) => read(one).stars)].flatMap((one) => read(one).names));
    const lacking = names.filter((name) => !known.has(name));
    if (lacking.length === 0) return [];
    const more = lacking.length > SHOWN_NAMES ? ` and ${lacking.length - SHOWN_NAMES} more` : "";
    const [source, output] = [file, built].map((one) => quote(relativePath(pkg.dir, one)));
    return `The source of ${quote(subpath)} is guessed to be ${source}, which lacks ${lacking.slice(0, SHOWN_NAMES).map(quote).join(", ")}${more} of ${output}. Build again if that file is stale, or ${configHint(subpath)}`;
  });
  return unique(messages).map((message) => ({ package: pkg.name, message, file: pkg.file }));
}
