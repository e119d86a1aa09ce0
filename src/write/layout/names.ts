/** Gives every declaration and import a name that is unique in its file. */
import {
  type ApiSymbol,
  symbolOf,
  EXPORT_EQUALS,
  Meaning,
  meaningsOfDeclaration,
  type Meanings,
} from "../../model/api.js";
import { stemOf } from "../../util/extensions.js";
import { toDeclarable, withoutBundlerSuffix } from "../../util/identifiers.js";
import {
  canDeclare,
  type Containment,
  localNameFor,
  nameAfterModule,
  type PublicName,
  primaryExports,
} from "./containment.js";
import type { Declared } from "./declared.js";
import type { FilePlan, ImportSource } from "./plan.js";
import { assignNames, type Tiebreak, word } from "./suffixes.js";

/** The namespace through which a shadowed name is reached. */
export const OUTER = "$outer";

export function meaningsOfDeclared({ parts, alias, namespace, symbol }: Declared): Meanings {
  if (alias) return Meaning.All;
  const ofNamespace = namespace ? Meaning.Namespace | (symbol.meanings & Meaning.Value) : 0;
  return parts.reduce((meanings, { declaration }) => meanings | meaningsOfDeclaration(declaration), ofNamespace);
}

function declarable(symbol: ApiSymbol, name: string): string {
  return canDeclare(symbol, name) ? name : toDeclarable(name, true);
}

export function nonExportedName(symbol: ApiSymbol): string {
  return declarable(symbol, withoutBundlerSuffix(symbol.name) || (symbol.parts.length > 0 ? "_default" : "_module"));
}

/** For `class A extends mixin()` the compiler makes up `A_base`, which must follow the class's public name. */
export function mixinBaseNames(publicNames: Map<ApiSymbol, PublicName>): Map<ApiSymbol, string> {
  const names = new Map<ApiSymbol, string>();
  for (const [symbol, { name, entry }] of publicNames) {
    for (const { declaration } of symbol.parts) {
      const [base] = declaration.kind === "class" ? declaration.extends : [];
      const constant = base?.kind === "query" ? symbolOf(base.reference.target) : undefined;
      const [, owner] = /^(.+)_base(?:_\d+)?$/.exec(withoutBundlerSuffix(constant?.name ?? "")) ?? [];
      if (
        constant &&
        owner !== undefined &&
        (withoutBundlerSuffix(owner) === withoutBundlerSuffix(symbol.name) ||
          (symbol.name === "" && owner.endsWith("default")))
      ) {
        names.set(constant, `${declarable(symbol, localNameFor(name, entry))}_base`);
      }
    }
  }
  return names;
}

function moduleName({ from }: ImportSource): string {
  return "specifier" in from ? from.specifier : stemOf(from.path);
}

function importName(source: ImportSource): string {
  const { name, from } = source;
  if (name !== undefined && name !== "default" && name !== EXPORT_EQUALS) return toDeclarable(name, true);
  const target = name !== undefined && "exports" in from ? from.exports.get(name)?.target : undefined;
  const declared = target?.kind === "symbol" && "names" in from ? from.names.get(target.symbol) : undefined;
  return toDeclarable(declared ?? nameAfterModule(moduleName(source)), true);
}

const IMPORT_TIEBREAK: Tiebreak<ImportSource> = {
  suffixes: [(source) => ("entry" in source.from && !source.from.entry ? "shared" : word(moduleName(source)))],
  order: [
    (source) => {
      const mode = "specifier" in source.from ? source.from.resolutionMode : "golden";
      return JSON.stringify([moduleName(source), source.name, source.isRequired, mode]);
    },
  ],
};

export interface Naming {
  publicNames: Map<ApiSymbol, PublicName>;
  /** The name that a non-exported declaration has unless something else wants it. */
  preferredName: (symbol: ApiSymbol) => string;
  /** A declaration whose export cannot name it, such as a default export, keeps the name that it has in the source. */
  keepsNames: boolean;
  tiebreak: Tiebreak<ApiSymbol> | "numbers";
}

function keepsName(symbol: ApiSymbol, exportedAs: string): boolean {
  return symbol.name !== "" && !canDeclare(symbol, exportedAs);
}

/**
 * Editors show a bundle's names, so they stay as they are written. Namesakes are numbered as other bundlers do it,
 * which the bundle's goldens undo.
 */
export function bundleNaming({ publicNames }: Containment): Naming {
  const renamed = mixinBaseNames(new Map([...publicNames].filter(([symbol, { name }]) => !keepsName(symbol, name))));
  const preferredName = (symbol: ApiSymbol): string =>
    renamed.get(symbol) ?? declarable(symbol, symbol.name || nonExportedName(symbol));
  return { publicNames, preferredName, keepsNames: true, tiebreak: "numbers" };
}

/**
 * Names the non-exported declarations of all support files. Each gets a name that no entry exports and no other of them
 * has, so that the goldens which import it need not rename it.
 */
export function nameShared(files: FilePlan[], roots: ApiSymbol[], naming: Naming): Map<ApiSymbol, string> {
  const taken = new Set([OUTER, ...files.flatMap(({ exports, names }) => [...exports.keys(), ...names.values()])]);
  return assignNames(roots, naming.preferredName, naming.tiebreak, taken);
}

/**
 * Names exports first, then imports, then non-exported declarations, and no step depends on a later one. When a golden
 * is flattened again, a name with a suffix is an ordinary declared name, and the result must be the same.
 */
export class FileNamer {
  private readonly taken: Set<string>;

  constructor(
    private readonly file: FilePlan,
    private readonly naming: Naming,
  ) {
    this.taken = new Set([OUTER, ...file.exports.keys()]);
  }

  nameExported(roots: ApiSymbol[]): void {
    const { publicNames } = this.naming;
    const primary = primaryExports(this.file.exports);
    const renamed = roots.filter((root) => {
      const name = primary.get(root)?.[0];
      if (name === undefined || !canDeclare(root, name) || name === OUTER) return publicNames.has(root);
      this.file.names.set(root, name);
      return false;
    });
    const preferredName = (root: ApiSymbol): string => {
      const { name, entry } = publicNames.get(root)!;
      if (this.naming.keepsNames && keepsName(root, name)) return declarable(root, root.name);
      return declarable(root, localNameFor(primary.get(root)?.[0] ?? name, this.file.entry ?? entry));
    };
    const suffix = (root: ApiSymbol): string => {
      const { exporter } = publicNames.get(root)!;
      return word(exporter) === preferredName(root) ? "default" : word(exporter);
    };
    this.assign(renamed, preferredName, { suffixes: [suffix], order: [(root) => publicNames.get(root)!.key] });
  }

  /** Takes over names that were chosen for several files at once. */
  adopt(roots: ApiSymbol[], names: Map<ApiSymbol, string>): void {
    for (const root of roots) {
      const name = names.get(root);
      if (name === undefined) continue;
      this.file.names.set(root, name);
      this.taken.add(name);
    }
  }

  /** `isReExported` says whether the file exports the import under that same name, in which case it needs no suffix. */
  nameImports(sources: ImportSource[], isReExported: (source: ImportSource, name: string) => boolean): void {
    const others = sources.filter((source) => {
      const name = importName(source);
      if (!isReExported(source, name)) return true;
      this.file.names.set(source, name);
      return false;
    });
    this.assign(others, importName, IMPORT_TIEBREAK);
  }

  nameNonExported(roots: ApiSymbol[]): void {
    const nonExported = roots.filter((root) => !this.file.names.has(root));
    this.assign(nonExported, this.naming.preferredName, this.naming.tiebreak);
  }

  private assign<T extends ApiSymbol | ImportSource>(
    items: T[],
    preferredName: (item: T) => string,
    tiebreak: Tiebreak<T> | "numbers",
  ): void {
    const chosen = this.naming.tiebreak === "numbers" ? "numbers" : tiebreak;
    for (const [item, name] of assignNames(items, preferredName, chosen, this.taken)) this.file.names.set(item, name);
  }
}
