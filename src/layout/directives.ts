/** Decides which entries carry which triple-slash lines and bare imports. */
import type { Directive } from "../model/api.js";
import { append, closure, getOrCreate } from "../util/collections.js";
import type { FilePlan } from "./plan.js";

/** The specifiers of other packages that one file needs. */
export interface Needs {
  /** Those that it imports or re-exports from. */
  imported: string[];
  /** Those that declare a global which it names. */
  forGlobals: string[];
}

export function assignDirectives(needs: Map<FilePlan, Needs>): void {
  const importers = new Map<FilePlan, FilePlan[]>();
  const [importing, wanting] = [new Map<string, FilePlan[]>(), new Map<string, FilePlan[]>()];
  const holders = new Map<string, { directive: Directive; files: FilePlan[] }>();
  const hold = (directive: Directive, file: FilePlan): unknown =>
    getOrCreate(holders, JSON.stringify(directive), () => ({ directive, files: [] })).files.push(file);
  const loadersOf = (files: FilePlan[] = []): Set<FilePlan> => closure(files, (one) => importers.get(one) ?? []);

  for (const [file, { imported, forGlobals }] of needs) {
    for (const other of file.imports) append(importers, other, file);
    for (const specifier of imported) append(importing, specifier, file);
    for (const specifier of forGlobals) append(wanting, specifier, file);
    for (const directive of file.entry?.directives ?? []) hold(directive, file);
  }
  // React's types add to `Event`, and an entry that names `Event` without loading them must not start to.
  for (const [name, files] of wanting) {
    const served = loadersOf(importing.get(name));
    for (const file of loadersOf(files)) {
      if (file.entry?.globalSources?.includes(name) && !served.has(file)) hold({ kind: "import", name }, file);
    }
  }
  // An entry lists the directives of every golden that it imports, as flattening the goldens again would find.
  for (const { directive, files } of holders.values()) {
    for (const file of loadersOf(files)) if (file.entry) file.directives.push(directive);
  }
}
