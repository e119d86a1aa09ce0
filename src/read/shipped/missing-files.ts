/** The files that package.json promises, or that a shipped file imports, and that the package does not ship. */
import path from "node:path";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Compiler } from "../../compiler/session.js";
import { textOf } from "../../compiler/syntax.js";
import type { Place } from "../../model/api.js";
import { closure, groupBy } from "../../util/collections.js";
import { declarationFileOf, isCode } from "../../util/extensions.js";
import { isInside, relativePath } from "../../util/files.js";
import { lineAt, quote } from "../../util/text.js";
import type { Declarations } from "../declarations/declarations.js";
import { guardOf } from "./import-guards.js";
import { type Loader, loadersFor } from "./loaders.js";
import type { ShippedModules } from "./modules.js";
import { type PromisedFile, promisedFiles } from "./promised-files.js";

export interface MissingFile {
  /** Relative to the package. */
  file: string;
  subpath: string;
  /** Who asks for it, as in `"main" names it`. */
  cause: string;
  place: () => Place;
  /** It is shipped under a longer name, which Node's `import` does not try. */
  lacksExtension?: boolean;
  /** The import stands in a branch or a function, so it may be meant to fail or never to run. */
  isConditional?: boolean;
}

/** The first mention of each file. */
export function missingFiles(
  compiler: Compiler,
  modules: ShippedModules,
  subpaths: readonly string[],
  declarations: Declarations | undefined,
): MissingFile[] {
  const promised = promisedFiles(modules, subpaths);
  const missing: MissingFile[] = [
    ...promised.flatMap(({ field, ...one }) =>
      modules.files.has(one.file) ? [] : { ...one, cause: `"${field}" names it` },
    ),
    ...(declarations ? missingDeclarations(modules, declarations) : []),
    ...missingScripts(compiler, modules, subpaths, promised),
  ];
  const byFile = groupBy(missing, ({ file }) => file);
  return Array.from(byFile.values(), (group) => group.find(({ isConditional }) => !isConditional) ?? group[0]!);
}

function importedBy({ pkg, files }: ShippedModules, importer: string, position: number): Omit<MissingFile, "file"> {
  const place = (): Place => ({ file: `${pkg.dir}/${importer}`, line: lineAt(files.textOf(importer), position) });
  return { subpath: ".", cause: `${quote(importer)} imports it`, place };
}

function missingDeclarations(modules: ShippedModules, { graph }: Declarations): MissingFile[] {
  const { pkg, files } = modules;
  const isOwn = (file: string): boolean =>
    isInside(pkg.dir, file) && !relativePath(pkg.dir, file).includes("node_modules/");
  const unresolved = [...graph.specifiers].flatMap(([node, { kind, module }]) => {
    const [specifier, importer] = [textOf(node), node.getSourceFile().fileName];
    if (kind !== "own" || module || !specifier.startsWith(".") || !isOwn(importer)) return [];
    // An import for its effects alone, or of an asset, needs no declarations.
    if (node.parent.kind === SyntaxKind.ImportDeclaration && !(node.parent as ast.ImportDeclaration).importClause)
      return [];
    if (!isCode(specifier) && path.posix.extname(specifier) !== "") return [];
    const from = relativePath(pkg.dir, importer);
    const named = path.posix.join(path.posix.dirname(from), specifier);
    const [file, index] = [declarationFileOf(named), path.posix.join(named, "index.d.ts")];
    return files.has(file) || files.has(index) ? [] : { ...importedBy(modules, from, node.end), file };
  });
  const leftOut = [...graph.files.values()].flatMap(({ name, loads }) =>
    isOwn(name) && files.has(relativePath(pkg.dir, name))
      ? loads
          .filter((one) => isOwn(one.name))
          .map((one) => relativePath(pkg.dir, one.name))
          .filter((file) => !files.has(file))
          .map((file) => ({ ...importedBy(modules, relativePath(pkg.dir, name), 0), file }))
      : [],
  );
  return [...unresolved, ...leftOut];
}

function missingScripts(
  compiler: Compiler,
  modules: ShippedModules,
  subpaths: readonly string[],
  promised: PromisedFile[],
): MissingFile[] {
  const { files, resolver } = modules;
  const missing: MissingFile[] = [];
  const follow = (importer: string, loader: Loader, subpath: string): string[] =>
    (modules.lexed(importer)?.imports ?? []).flatMap((one) => {
      const mode = one.kind === "require" ? "require" : "import";
      const file = resolver.pathOf(one.specifier, importer, { ...loader, mode });
      if (file === undefined || (file.includes("node_modules/") && !files.isOnDisk(file))) return [];
      const found = resolver.withExtension(file);
      const lacksExtension = found !== undefined && found !== file;
      if (!found || (lacksExtension && loader.isNode && mode === "import" && files.isStatedModule(importer))) {
        const guard = one.kind === "statement" ? undefined : guardOf(compiler, files.textOf(importer), one);
        const isConditional = guard === "branch";
        if (guard !== "try")
          missing.push({
            ...importedBy(modules, importer, one.position),
            file,
            subpath,
            lacksExtension,
            isConditional,
          });
      }
      return found ?? [];
    });
  const commands = promised.filter(({ field }) => field === "bin").map(({ file }) => file);
  // Node comes first, as it is the stricter one. A file is followed once.
  const followed = new Set<string>();
  for (const loader of loadersFor(...subpaths.map(resolver.valueOf))) {
    for (const subpath of subpaths) {
      const roots = [resolver.entry(subpath, loader) ?? [], subpath === "." ? commands : []].flat();
      closure(roots, (file) => {
        if (followed.has(file)) return [];
        followed.add(file);
        return follow(file, loader, subpath);
      });
    }
  }
  return missing;
}
