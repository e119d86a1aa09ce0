/**
 * A dialect's declarations are those of the source folder, with some replaced. They are read from a copy of that folder
 * in memory, so that one program can hold all dialects.
 */
import type { Paths, PathsOverride } from "../../model/api.js";
import type { Dialect } from "../../project/bundlers/bundler.js";
import { inDialect } from "../../project/entries/entries.js";
import { declarationFileOf, isDeclarationFile } from "../../util/extensions.js";
import { listFiles, readText } from "../../util/files.js";
import type { Emitted } from "./emit.js";

export function dialectDeclarations(dialect: Dialect, emitted: ReadonlyMap<string, Emitted>): [string, Emitted][] {
  return [...emitted].flatMap(([file, output]): [string, Emitted][] => {
    const replacement = dialect.replacements.get(output.source);
    const copy = inDialect(dialect, file);
    return copy === file ? [] : [[copy, replacement ? emitted.get(declarationFileOf(replacement))! : output]];
  });
}

/** The files that declarations may import, and that are not emitted. */
export function copiedFiles(dialect: Dialect): [string, string][] {
  const files = listFiles(dialect.sourceDir).filter(
    (file) => isDeclarationFile(file) || /(?<!\/package)\.json$/.test(file),
  );
  return files.map((file) => [inDialect(dialect, file), readText(file)]);
}

/** Within a dialect, the package's own name and its `#imports` lead to the same dialect. */
export function dialectOverride(dialect: Dialect, paths: Paths): PathsOverride {
  const moved = Object.entries(paths)
    .filter(([, targets]) => targets.some((target) => inDialect(dialect, target) !== target))
    .map(([key, targets]) => [key, targets.map((target) => inDialect(dialect, target))] as const);
  return { dir: dialect.dir, paths: Object.fromEntries(moved), overruled: moved.map(([key]) => key) };
}
