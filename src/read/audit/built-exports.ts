/** Checks the exports of each source against the declarations that the build left, where there are any. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { refuseDeepText } from "../../compiler/nesting-guard.js";
import type { Compiler } from "../../compiler/session.js";
import { mapNodes, modifierKinds, nameOf, narrow, textOf } from "../../compiler/syntax.js";
import { ApiGuardError } from "../../errors.js";
import { type Entry, entryKey, type Namespace } from "../../model/api.js";
import type { EntryFile } from "../../project/entries/entries.js";
import { configHint } from "../../project/entries/search.js";
import type { Package } from "../../project/package/manifest.js";
import type { Notice } from "../../results.js";
import { closure, memoize, unique } from "../../util/collections.js";
import { declarationFileOf, isCode } from "../../util/extensions.js";
import { isFile, readText, relativePath, resolvePath } from "../../util/files.js";
import { quote } from "../../util/text.js";

const SHOWN_NAMES = 20;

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

/** Notes the exports of the entries at once, and compares them with the build's on demand. */
export class BuiltExports {
  private readonly known: ReturnType<typeof knownNamesOf>[];
  private readonly exportsIn = memoize((file: string) => exportsOf(this.compiler, file));

  constructor(
    private readonly compiler: Compiler,
    private readonly pkg: Package,
    private readonly files: EntryFile[],
    entries: Entry[],
  ) {
    this.known = entries.map(({ symbol }, index) =>
      files[index]!.builtFiles?.length ? knownNamesOf(symbol.namespace) : undefined,
    );
  }

  wrongGuesses(): Notice[] {
    return this.compare(
      ({ guessedFor }) => guessedFor !== undefined,
      ({ subpath }, source, lack) =>
        `The source of ${quote(subpath)} is guessed to be ${source}, which lacks ${lack}. Build again if that file is stale, or ${configHint(subpath)}`,
    );
  }

  /** For the sources that are no guess. What the `old` entries export has just been removed, so the build is only stale. */
  unguarded(old: readonly Entry[] = []): Notice[] {
    const removed = new Map(old.map((entry) => [entryKey(entry), knownNamesOf(entry.symbol.namespace)]));
    return this.compare(
      ({ guessedFor }) => guessedFor === undefined,
      ({ subpath }, source, lack) =>
        `The source of ${quote(subpath)}, ${source}, lacks ${lack}. Build again if that file is stale. If the build adds exports, guard them with { "from": "types" } in api-guard.json.`,
      (entry) => removed.get(entryKey(entry))?.(),
    );
  }

  private compare(
    isChosen: (entry: EntryFile) => boolean,
    describe: (entry: EntryFile, source: string, lack: string) => string,
    excusedIn?: (entry: EntryFile) => Set<string> | undefined,
  ): Notice[] {
    const { pkg } = this;
    const shown = (file: string): string => quote(relativePath(pkg.dir, file));
    const messages = this.files.flatMap((entry, index) => {
      const builtFiles = isChosen(entry) ? (entry.builtFiles ?? []).filter(isFile) : [];
      const known = builtFiles.length > 0 ? this.known[index]?.() : undefined;
      if (known === undefined) return [];
      const excused = excusedIn?.(entry);
      // The builds for `import` and `require` mostly lack the same names, so one warning will do.
      for (const built of builtFiles) {
        const lacking = this.namesIn(built).filter((name) => !known.has(name) && !excused?.has(name));
        if (lacking.length === 0) continue;
        const more = lacking.length > SHOWN_NAMES ? ` and ${lacking.length - SHOWN_NAMES} more` : "";
        const names = lacking.slice(0, SHOWN_NAMES).map(quote).join(", ");
        return describe(entry, shown(entry.file), `${names}${more} of ${shown(built)}`);
      }
      return [];
    });
    return unique(messages).map((message) => ({ package: pkg.name, message, file: pkg.file }));
  }

  private namesIn(built: string): string[] {
    const files = closure([built], (one) => this.exportsIn(one).stars);
    return unique([...files].flatMap((one) => this.exportsIn(one).names));
  }
}
