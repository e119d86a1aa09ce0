/** Entries and exports whose names say that they are internal or unstable, and the declarations that only they reach. */
import { type ApiSymbol, type ExportBinding, type Module, symbolOf } from "../../model/api.js";
import { closure } from "../../util/collections.js";
import { ambientModulesOf, type DeclarationIndex } from "./declaration-index.js";

const WORD = "(?:internals?|unstable|experimental)";
const WHOLE_NAME = new RegExp(`^_*${WORD}_*$`, "i");

/** `__internalState`, `INTERNAL_getStore` and `unstable_cache` are marked. `INTERNAL_SERVER_ERROR` is a constant's name. */
const MARKED_PREFIXES = [
  /^ɵ/,
  /^_+(?:internal|unstable|experimental|INTERNAL|UNSTABLE|EXPERIMENTAL)(?![a-z])/,
  /^(?:INTERNAL|UNSTABLE|EXPERIMENTAL)_.*[a-z]/,
  /^(?:unstable|experimental|Unstable|Experimental)_./,
];

export function isInternalEntry(subpath: string): boolean {
  return subpath.split("/").some((segment) => {
    const name = segment.replace(/\.[cm]?js$/, "");
    return WHOLE_NAME.test(name) || hasMarkedPrefix(name);
  });
}

function hasMarkedPrefix(name: string): boolean {
  return MARKED_PREFIXES.some((prefix) => prefix.test(name));
}

/** The bare word only marks a namespace. A function `internal` may well make the error for status 500. */
export function isInternalExport(name: string, binding: ExportBinding | undefined): boolean {
  return hasMarkedPrefix(name) || (WHOLE_NAME.test(name) && binding !== undefined && isNamespace(binding));
}

function isNamespace({ target }: ExportBinding): boolean {
  return symbolOf(target)?.parts.length === 0;
}

/** The old declarations that consumers reach without such a name. What an entry adds to other scopes always counts. */
export function publicSymbolsOf(declarations: DeclarationIndex): Set<ApiSymbol> {
  const publicOf = (bindings: ReadonlyMap<string, ExportBinding>): ApiSymbol[] =>
    [...bindings].flatMap(([name, one]) => (isInternalExport(name, one) ? [] : (symbolOf(one.target) ?? [])));
  const exportsOf = (module: Module): ApiSymbol[] => publicOf(declarations.exportsOf(module));
  const roots = declarations.oldEntries.flatMap((entry) => {
    const bodies = [...ambientModulesOf(entry).values()].flatMap((body) => body ?? []);
    return [
      ...(isInternalEntry(entry.subpath) ? [] : exportsOf(entry)),
      ...bodies.flatMap(exportsOf),
      ...[entry, ...bodies].flatMap((module) => [...declarations.scopesOf(module).values()]),
    ];
  });
  return closure(roots, (symbol) => [
    ...publicOf(declarations.membersOf(symbol)),
    ...declarations
      .partsOf(symbol)
      .flatMap(({ references }) => references.flatMap((one) => symbolOf(one.target) ?? [])),
  ]);
}
