/** Tells how a file gets at a target: it declares it, imports it, or only re-exports it. */
import {
  type ApiSymbol,
  EXPORT_EQUALS,
  type ExportBinding,
  type ExternalModule,
  type Target,
} from "../../model/api.js";
import type { Reach } from "../../model/reach.js";
import { getOrCreate, memoize } from "../../util/collections.js";
import { type Containment, primaryExports } from "./containment.js";
import type { FileAssignment, OutputFile } from "./file-assignment.js";
import { type FilePlan, type ImportSource, isImportSource, type Plan } from "./plan.js";

export function locator(
  files: Map<OutputFile, FilePlan>,
  assignment: FileAssignment,
  reach: Reach,
  containment: Containment,
): Plan["locate"] {
  const sources = new Map<FilePlan | ExternalModule, Map<string | boolean, ImportSource>>();
  const sourceFor = (from: FilePlan | ExternalModule, name: string | undefined, isRequired: boolean): ImportSource =>
    getOrCreate(
      getOrCreate(sources, from, () => new Map()),
      name ?? isRequired,
      () => ({ from, name, isRequired }),
    );
  const entryFiles = new Map([...files.values()].toReversed().map((file) => [file.entry?.symbol, file]));
  const exportsOf = memoize((file: FilePlan) => primaryExports(file.exports));

  return (target, file) => {
    if (target.kind === "external") {
      const { module, path, isRequired } = target;
      if (isRequired) return { root: sourceFor(module, undefined, true), path, symbols: [] };
      return { root: sourceFor(module, path[0], false), path: path.slice(1), symbols: [] };
    }
    if (!reach.symbols.has(target.symbol)) {
      return { root: sourceFor(entryFiles.get(target.symbol)!, undefined, false), path: target.path, symbols: [] };
    }
    const symbols = [target.symbol];
    let { path } = target;
    for (
      let outer = containment.containers.get(target.symbol);
      outer;
      outer = containment.containers.get(outer.container)
    ) {
      symbols.unshift(outer.container);
      path = [outer.name, ...path];
    }
    const root = symbols[0]!;
    const declaringFile = files.get(assignment.outputFileOf.get(root)!)!;
    if (declaringFile === file) return { root, path, symbols };
    const name = declaringFile.entry ? exportsOf(declaringFile).get(root)![0] : declaringFile.names.get(root)!;
    return { root: sourceFor(declaringFile, name, name === EXPORT_EQUALS), path, symbols };
  };
}

/** Whether an export can be written as `export … from`, which needs no local name. */
export function isDirectReExport(
  file: FilePlan,
  name: string,
  root: ApiSymbol | ImportSource,
  path: string[],
): root is ImportSource {
  if (!isImportSource(root) || path.length > 0 || root.isRequired || name === EXPORT_EQUALS) return false;
  // `export type * as` needs TypeScript 5.0, which a bundle must not ask of consumers. Only a file that exports itself
  // has no other way, since the compiler calls that import circular.
  if (
    file.links &&
    root.name === undefined &&
    !("path" in root.from && root.from.path === file.path) &&
    file.exports.get(name)!.isTypeOnly
  )
    return false;
  // `export * as` cannot name a module with `export =`.
  return root.name !== undefined || !("specifier" in root.from && root.from.isAssigned);
}

export function needsImport(
  [name, { target }]: [string, ExportBinding],
  file: FilePlan,
  locate: Plan["locate"],
): Target[] {
  if (target.kind !== "symbol" && target.kind !== "external") return [];
  const { root, path } = locate(target, file);
  return isDirectReExport(file, name, root, path) || file.base?.inherited.has(name) ? [] : [target];
}
