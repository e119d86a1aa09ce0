/** Gives every declaration and import a name that is unique in its file. */
import {
  type ApiSymbol,
  symbolOf,
  EXPORT_EQUALS,
  Meaning,
  meaningsOfDeclaration,
  type Meanings,
} from "../model/api.js";
import { stemOf } from "../util/extensions.js";
import { camelCase, toDeclarable } from "../util/identifiers.js";
import { shortHash } from "../util/text.js";
import type { Declared } from "./declared.js";
import { canDeclare, localNameFor, type PublicName, primaryExports } from "./containment.js";
import type { FilePlan, ImportSource } from "./plan.js";
import { assignNames, type Suffixes, word } from "./suffixes.js";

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

function nonExportedName(symbol: ApiSymbol): string {
  return declarable(symbol, symbol.name || (symbol.parts.length > 0 ? "_default" : "_module"));
}

/** For `class A extends mixin()` the compiler makes up `A_base`, which must follow the class's public name. */
export function mixinBaseNames(publicNames: Map<ApiSymbol, PublicName>): Map<ApiSymbol, string> {
  const names = new Map<ApiSymbol, string>();
  for (const [symbol, { name }] of publicNames) {
    for (const { declaration } of symbol.parts) {
      const [base] = declaration.kind === "class" ? declaration.extends : [];
      const constant = base?.kind === "query" ? symbolOf(base.reference.target) : undefined;
      const [, owner] = /^(.+)_base(?:_\d+)?$/.exec(constant?.name ?? "") ?? [];
      if (
        constant &&
        owner !== undefined &&
        (owner === symbol.name || (symbol.name === "" && owner.endsWith("default")))
      ) {
        names.set(constant, `${declarable(symbol, localNameFor(name, undefined))}_base`);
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
  if (name === EXPORT_EQUALS && "entry" in from && from.entry?.umdName) return toDeclarable(from.entry.umdName, true);
  return toDeclarable(camelCase(stemOf(moduleName(source)).split(/[/:]/).at(-1)!), true);
}

const IMPORT_SUFFIXES: Suffixes<ImportSource> = [
  (source) => word(moduleName(source)),
  (source) => {
    const mode = "specifier" in source.from ? source.from.resolutionMode : "golden";
    return shortHash(JSON.stringify([moduleName(source), source.name, source.isRequired, mode]));
  },
];

export interface Naming {
  publicNames: Map<ApiSymbol, PublicName>;
  /** The non-exported declarations that do not go by their declared names. */
  renamed: Map<ApiSymbol, string>;
  nonExportedSuffixes: Suffixes<ApiSymbol>;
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
    const preferredName = (root: ApiSymbol): string =>
      declarable(root, localNameFor(primary.get(root)?.[0] ?? publicNames.get(root)!.name, this.file.entry));
    this.assign(renamed, preferredName, [
      (root) => word(publicNames.get(root)!.exporter),
      (root) => shortHash(publicNames.get(root)!.key),
    ]);
  }

  /** `isReExported` says whether the file exports the import under that same name, in which case it needs no suffix. */
  nameImports(sources: ImportSource[], isReExported: (source: ImportSource, name: string) => boolean): void {
    const others = sources.filter((source) => {
      const name = importName(source);
      if (!isReExported(source, name)) return true;
      this.file.names.set(source, name);
      return false;
    });
    this.assign(others, importName, IMPORT_SUFFIXES);
  }

  nameNonExported(roots: ApiSymbol[]): void {
    const nonExported = roots.filter((root) => !this.file.names.has(root));
    this.assign(
      nonExported,
      (root) => this.naming.renamed.get(root) ?? nonExportedName(root),
      this.naming.nonExportedSuffixes,
    );
  }

  private assign<T extends ApiSymbol | ImportSource>(
    items: T[],
    preferredName: (item: T) => string,
    suffixes: Suffixes<T>,
  ): void {
    for (const [item, name] of assignNames(items, preferredName, suffixes, this.taken)) this.file.names.set(item, name);
  }
}
