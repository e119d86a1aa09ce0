/** The files that package.json promises, or that a shipped file imports, and that the package does not ship. */
import path from "node:path";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { refuseDeepText } from "../../compiler/nesting-guard.js";
import type { Compiler } from "../../compiler/session.js";
import { textOf } from "../../compiler/syntax.js";
import { isRecoverable } from "../../errors.js";
import type { Place } from "../../model/api.js";
import { subpathsOf, targetsOf } from "../../project/package/exports-map.js";
import { isObject, stringsIn } from "../../project/package/json.js";
import { stringField } from "../../project/package/manifest.js";
import { placeOfEntry, placeOfField } from "../../project/package/manifest-lines.js";
import { closure, groupBy, unique } from "../../util/collections.js";
import { declarationFileOf, isCode, isTypeScriptSource } from "../../util/extensions.js";
import { isInside, relativePath } from "../../util/files.js";
import { lineAt, quote } from "../../util/text.js";
import { isValidTarget } from "../contract/resolution/targets.js";
import type { Declarations } from "../declarations/declarations.js";
import type { Import } from "./lexing.js";
import { type Loader, loadersFor } from "./loaders.js";
import type { ShippedModules } from "./modules.js";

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

const FIELDS = ["main", "module", "types", "typings", "browser", "bin"];

/** The subpaths with types, and those that `exports` names without a `*`. */
export function subpathsToLoad({ pkg }: ShippedModules, typed: readonly string[]): string[] {
  const named = [...subpathsOf(pkg.published.exports, pkg.file).keys()].filter((key) => !/\*|\/$/.test(key));
  return unique([...typed, ...(named.length > 0 ? named : ["."])]);
}

/** Node stops at the first valid target of a list. */
function targetsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.map(targetsIn).find((targets) => targets.length > 0) ?? [];
  if (isObject(value)) return Object.values(value).flatMap(targetsIn);
  return typeof value === "string" && isValidTarget(value) ? [value] : [];
}

/** Every file that package.json names, whether or not it is shipped. */
export function promisedFiles(modules: ShippedModules, subpaths: readonly string[]): MissingFile[] {
  const { pkg, resolver } = modules;
  const exported = subpaths.flatMap((subpath) => {
    const value = resolver.valueOf(subpath);
    const plain = targetsOf(value, ["import", "require"]);
    // A condition that alone leads to source serves the package's own tools.
    const targets = targetsIn(value).filter((target) => !isTypeScriptSource(target) || plain[0] === target);
    const place = (): Place => placeOfEntry(pkg.file, { subpath, fields: ["exports"] });
    return targets.map((file) => ({ file: path.posix.normalize(file), subpath, cause: '"exports" names it', place }));
  });
  const legacy = FIELDS.flatMap((field) => {
    const written = field === "bin" ? stringsIn(pkg.published.bin) : (stringField(pkg.published, field) ?? []);
    return [written].flat().map((file) => ({
      file: legacyFile(modules, field, path.posix.normalize(file.replaceAll("\\", "/").replace(/^\//, ""))),
      subpath: ".",
      cause: `"${field}" names it`,
      place: () => placeOfField(pkg.file, [field]),
    }));
  });
  return [...exported, ...legacy];
}

/** These fields may leave out the extension or name a folder, and `main` falls back to `index.js`. */
function legacyFile({ files, resolver }: ShippedModules, field: string, file: string): string {
  if (field === "bin") return file;
  if (field === "types" || field === "typings") {
    const candidates = [declarationFileOf(file), file, path.posix.join(file, "index.d.ts")];
    return candidates.find((one) => files.has(one)) ?? file;
  }
  return resolver.withExtension(file) ?? (field === "main" && files.has("index.js") ? "index.js" : file);
}

/** The first mention of each file. */
export function missingFiles(
  compiler: Compiler,
  modules: ShippedModules,
  subpaths: readonly string[],
  declarations: Declarations | undefined,
): MissingFile[] {
  const promised = promisedFiles(modules, subpaths);
  const missing = [
    ...promised.filter(({ file }) => !modules.files.has(file)),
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
    const file = declarationFileOf(path.posix.join(path.posix.dirname(from), specifier));
    return files.has(file) ? [] : { ...importedBy(modules, from, node.end), file };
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
  promised: MissingFile[],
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
  const commands = promised.filter(({ cause }) => cause.startsWith('"bin"')).map(({ file }) => file);
  // Node comes first, as it is the stricter one. A file is followed once.
  const followed = new Set<string>();
  for (const loader of loadersFor(...subpaths.map(resolver.valueOf))) {
    for (const subpath of subpaths) {
      const roots = [resolver.entry(subpath, loader) ?? [], subpath === "." ? commands : []].flat();
      closure(roots, (file) => (followed.has(file) ? [] : (followed.add(file), follow(file, loader, subpath))));
    }
  }
  return missing;
}

const BRANCHES = new Set([
  SyntaxKind.Block,
  SyntaxKind.IfStatement,
  SyntaxKind.SwitchStatement,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.ArrowFunction,
]);

/** What stands between a call and the top level of its file. Only a file with an import that fails is parsed. */
function guardOf({ api }: Compiler, text: string, { position }: Import): "try" | "branch" | undefined {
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
