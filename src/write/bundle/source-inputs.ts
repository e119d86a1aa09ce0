/** What it takes to compile a package's own declarations again, after the programs that read them are gone. */
import path from "node:path";
import { type CompilerOptions, JsxEmit, ModuleKind, ScriptTarget } from "typescript/sync";
import type { FixedResolution } from "../../compiler/paths-overrides.js";
import type { Overlay } from "../../compiler/programs.js";
import { textOf } from "../../compiler/syntax.js";
import type { Inlines } from "../../model/api.js";
import type { Origin } from "../../model/nodes.js";
import { packageNameOf } from "../../project/package/manifest.js";
import type { Declarations } from "../../read/declarations/declarations.js";
import { isDeclarationFile } from "../../util/extensions.js";

export interface SourceInputs {
  files: string[];
  options: CompilerOptions;
  overlay: Overlay;
  /** Where the imports among its own files lead. A bundle has none of them, so Node's rules must not apply to them. */
  resolutions: FixedResolution[];
  /** The imports of other packages, with the text of the statement. */
  imports: { specifier: string; text: string; origin: Origin }[];
}

export function sourceInputsOf({ loaded, graph, emitted }: Declarations, inlines: Inlines | undefined): SourceInputs {
  const [output] = emitted.values();
  const { lib, types = ["*"] } = output?.loaded.inputs.options ?? {};
  const options = {
    ...loaded.inputs.options,
    noLib: false,
    target: ScriptTarget.ESNext,
    jsx: JsxEmit.Preserve,
    lib: lib && ["lib.esnext.d.ts", ...lib],
    // The package's own globals and the inlined ones are in the bundle, and would be declared twice.
    types: types
      .map((name) => (name === "*" ? "node" : name))
      .filter((name) => !name.startsWith(".") && !inlines?.(packageNameOf(name), true)),
  } as CompilerOptions;
  const inputs: SourceInputs = {
    files: Array.from(graph.files.values(), ({ name }) => name).filter(isDeclarationFile),
    options,
    overlay: loaded.inputs.overlay,
    resolutions: [],
    imports: [],
  };
  for (const [node, resolution] of graph.specifiers) {
    const importer = node.getSourceFile().fileName;
    if (resolution.kind === "external") {
      const origin = { file: importer, position: node.end };
      inputs.imports.push({ specifier: resolution.specifier, text: node.parent.getText(), origin });
      continue;
    }
    const file = graph.files.get(resolution.module?.declarations[0]?.path ?? "")?.name;
    const [dir, specifier] = [path.posix.dirname(importer), textOf(node)];
    if (file !== undefined) inputs.resolutions.push({ dir, specifier, mode: ModuleKind.ESNext, file });
  }
  return inputs;
}
