/** The packages that the API imports, and that consumers neither install nor get as a copy. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { narrow } from "../../compiler/syntax.js";
import { ApiGuardError } from "../../errors.js";
import type { Inlines, Place } from "../../model/api.js";
import type { Reach } from "../../model/reach.js";
import { consumersGet, isNodeTypes } from "../../project/package/inline.js";
import {
  installedPackageAt,
  installedWith,
  objectField,
  type Package,
  packageNameOf,
  typesPackageOf,
} from "../../project/package/manifest.js";
import type { Notice } from "../../results.js";
import { lineAt, quote } from "../../util/text.js";
import type { Resolution } from "../declarations/file-graph.js";
import { type CompiledPackage, usesIn } from "./uses.js";

interface UsedImport {
  name: string;
  node: ast.Node;
  module: Resolution["module"];
}

/** The imports of other packages that the API uses or re-exports. */
function usedImports({ pkg, declarations }: CompiledPackage, reach: Reach): UsedImport[] {
  const used = new Set(
    usesIn(reach).flatMap(({ target }) =>
      target.kind === "external" ? [target.importedFrom ?? target.module.specifier] : [],
    ),
  );
  return [...declarations.graph.specifiers].flatMap(([node, resolution]) => {
    const statement = narrow(node.parent);
    if (resolution.kind === "own" || statement.kind === SyntaxKind.ModuleDeclaration) return [];
    const isStar = statement.kind === SyntaxKind.ExportDeclaration && !statement.exportClause;
    const name = packageNameOf(resolution.specifier);
    const isUsed = (isStar || used.has(resolution.specifier)) && name !== pkg.name && !isNodeTypes(name);
    return isUsed ? [{ name, node, module: resolution.module }] : [];
  });
}

function placeOf({ places }: CompiledPackage, node: ast.Node): Place {
  return places.placeOfImport({ file: node.getSourceFile().fileName, position: node.end });
}

/** Throws if the API imports a package that is to be inlined and is not there. */
export function refuseAbsentInlined(compiled: CompiledPackage, reach: Reach, inlines: Inlines): void {
  const absent = usedImports(compiled, reach).find(({ name, module }) => !module && inlines(name));
  if (absent === undefined) return;
  const message = `${quote(absent.name)} is to be inlined, but it is not installed or has no types. Install it, or take it out of "inline".`;
  throw new ApiGuardError("unresolved", message, placeOf(compiled, absent.node));
}

/** One warning for each package, at its first import. An import that does not resolve has a warning of its own. */
export function undeclaredImportWarnings(compiled: CompiledPackage, reach: Reach, inlines: Inlines): Notice[] {
  const { pkg, declarations } = compiled;
  // A single file has no package.json that could declare anything.
  if (Object.keys(pkg.manifest).length === 0) return [];
  const notices = new Map<string, Notice>();
  const warn = (name: string, message: string, place: Place): void => {
    if (!notices.has(name)) notices.set(name, { package: pkg.name, message, ...place });
  };
  for (const { name, node, module } of usedImports(compiled, reach)) {
    const message = module && warningFor(compiled, name, module, inlines);
    if (message) warn(name, message, placeOf(compiled, node));
  }
  for (const { name: file, syntax, typeReferences } of declarations.graph.files.values()) {
    for (const { fileName, pos } of typeReferences) {
      const name = packageNameOf(fileName);
      if (fileName.startsWith(".") || name === pkg.name || isNodeTypes(name) || consumersGet(pkg, name)) continue;
      const output = declarations.emitted.get(file);
      const root = output?.loaded.program.getSourceFile(output.source) ?? syntax;
      const written = root.typeReferenceDirectives.find((one) => one.fileName === fileName);
      warn(name, undeclared(pkg, name, true), { file: root.fileName, line: lineAt(root.text, written?.pos ?? pos) });
    }
  }
  return [...notices.values()];
}

/** The warnings about imports that the goldens do not show, because they name the types through another package. */
export function unrecordedImportWarnings(compiled: CompiledPackage, reach: Reach, inlines: Inlines): Notice[] {
  const { pkg } = compiled;
  const moved = usesIn(reach).flatMap(({ target }) =>
    target.kind === "external" && target.importedFrom ? [[target.importedFrom, target.module.specifier]] : [],
  );
  const names = new Set(
    moved.map((pair) => pair.map(packageNameOf)).flatMap(([from, to]) => (from === to ? [] : [from])),
  );
  if (names.size === 0) return [];
  return usedImports(compiled, reach).flatMap(({ name, node, module }) => {
    const message = module && names.delete(name) && warningFor(compiled, name, module, inlines);
    return message ? [{ package: pkg.name, message, ...placeOf(compiled, node) }] : [];
  });
}

function warningFor(
  { pkg, declarations }: CompiledPackage,
  name: string,
  module: NonNullable<Resolution["module"]>,
  inlines: Inlines,
): string | undefined {
  const providers = module.declarations.flatMap(({ path }) => installedPackageAt(path) ?? []);
  if (module.name === `"${name}"` || !module.declarations.some(({ kind }) => kind === SyntaxKind.SourceFile)) {
    // A `declare module` block is there for consumers if the package or one of its dependencies ships it.
    const isShipped =
      module.declarations.some(({ path }) => declarations.graph.files.has(path)) ||
      providers.some((provider) => consumersGet(pkg, provider));
    if (isShipped) return undefined;
  }
  if (!consumersGet(pkg, name)) return undeclared(pkg, name, !inlines(name));
  // Whoever brings a peer brings its types too.
  const types = typesPackageOf(name);
  const lacksTypes =
    providers[0] === types &&
    !Object.hasOwn(installedWith(pkg), types) &&
    Object.hasOwn(installedWith(pkg), name) &&
    !Object.hasOwn(objectField(pkg.manifest, "peerDependencies"), name);
  return lacksTypes ? undeclared(pkg, types, !inlines(name)) : undefined;
}

/** The import may stand in a sibling's file, so the message names the package whose package.json lacks it. */
function undeclared(pkg: Package, name: string, canBeInlined: boolean): string {
  const declare = `Declare it in "dependencies" or "peerDependencies" of ${quote(pkg.name)}`;
  const advice = canBeInlined
    ? `${declare}, or list it in the setting "inline" if the build bundles its types.`
    : `It cannot be inlined, since its types are no module in a declaration file. ${declare}.`;
  return `The API imports ${quote(name)}, which consumers do not get. ${advice}`;
}
