/** Questions about the imports in source that lead to no types. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { ModuleKind } from "typescript/sync";
import { batch } from "../../compiler/batch.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { isSuppressed, textOf } from "../../compiler/syntax.js";
import { dependenciesOf, type Package, packageNameOf, typesPackageOf } from "../../project/package/manifest.js";
import { isJavaScript } from "../../util/extensions.js";

/** Whether any of the imports has no types. `importers` maps each specifier to one file that imports it. */
export function lacksImport({ api, program, checker }: LoadedProgram, importers: Map<string, string>): boolean {
  const resolved = [ModuleKind.ESNext, ModuleKind.CommonJS, ModuleKind.None].map((mode) =>
    batch(api, [...importers], ([specifier, file]) => program.getResolvedModule.gen(file, specifier, mode)),
  );
  return [...importers].some(([specifier, file], index) => {
    const files = resolved.flatMap((modules) => modules[index]?.resolvedFileName || []);
    if (files.some((one) => !isJavaScript(one))) return false;
    // A `declare module` block, such as that of `node:fs`, has no file.
    const node = program.getSourceFile(file)?.imports.find((one) => textOf(one) === specifier);
    return node !== undefined && !checker.getSymbolAtLocation(node);
  });
}

/** Whether the import is installed JavaScript with no `@types` dependency, and the project accepts it as `any`. */
export function isUntypedByDesign({ program }: LoadedProgram, pkg: Package, specifier: ast.Node): boolean {
  const { strict = true, noImplicitAny = strict } = program.getCompilerOptions();
  const { parent } = specifier;
  const statement = parent.kind === SyntaxKind.ExternalModuleReference ? parent.parent : parent;
  if (noImplicitAny && !isSuppressed(statement)) return false;
  const types = typesPackageOf(packageNameOf(textOf(specifier)));
  const file = program.getResolvedModuleFromModuleSpecifier(specifier as ast.StringLiteral)?.resolvedFileName;
  return file !== undefined && isJavaScript(file) && !Object.hasOwn(dependenciesOf(pkg), types);
}
