/** Decides which entries carry which triple-slash lines and bare imports. */
import type { Directive } from "../../model/api.js";
import { append, closure, getOrCreate } from "../../util/collections.js";
import type { FilePlan } from "./plan.js";

/** The specifiers of other packages that one file uses. */
export interface UsedPackages {
  /** Those that it imports or re-exports from. */
  imported: string[];
  /** Those that declare a global which it names. */
  forGlobals: string[];
}

export function assignDirectives(used: Map<FilePlan, UsedPackages>): void {
  const importers = new Map<FilePlan, FilePlan[]>();
  const [importing, needingGlobals] = [new Map<string, FilePlan[]>(), new Map<string, FilePlan[]>()];
  const filesByDirective = new Map<string, { directive: Directive; files: FilePlan[] }>();
  const addDirective = (directive: Directive, file: FilePlan): unknown =>
    getOrCreate(filesByDirective, JSON.stringify(directive), () => ({ directive, files: [] })).files.push(file);
  const loadersOf = (files: FilePlan[] = []): Set<FilePlan> => closure(files, (one) => importers.get(one) ?? []);

  for (const [file, { imported, forGlobals }] of used) {
    for (const other of file.imports) append(importers, other, file);
    for (const specifier of imported) append(importing, specifier, file);
    for (const specifier of forGlobals) append(needingGlobals, specifier, file);
    for (const directive of file.entry?.directives ?? []) addDirective(directive, file);
  }
  // Import a package for its globals only in the entries that loaded it in the original. React's types add to `Event`,
  // and an entry that names `Event` without loading them must not start to.
  for (const [name, files] of needingGlobals) {
    const alreadyLoading = loadersOf(importing.get(name));
    for (const file of loadersOf(files)) {
      if (file.entry?.globalSources?.includes(name) && !alreadyLoading.has(file))
        addDirective({ kind: "import", name }, file);
    }
  }
  // An entry also lists the directives of every golden that it imports. Flattening the goldens again would add them,
  // and must change nothing.
  for (const { directive, files } of filesByDirective.values()) {
    for (const file of loadersOf(files)) if (file.entry) file.directives.push(directive);
  }
}
