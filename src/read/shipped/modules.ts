/** The JavaScript of a package, as each loader gets it. */
import type { Package } from "../../project/package/manifest.js";
import { closure, memoize } from "../../util/collections.js";
import { isJavaScript } from "../../util/extensions.js";
import { ShippedFiles } from "./files.js";
import { lex, type LexedFile } from "./lexing.js";
import { type Loader, ShippedResolver } from "./loaders.js";

export interface LoadedModule {
  file: string;
  isModule: boolean;
  names: Set<string>;
  /** False if it takes over the exports of another package, or of a file that cannot be read. */
  isComplete: boolean;
}

/** `startLexers` must have finished before this is used. */
export class ShippedModules {
  readonly files: ShippedFiles;
  readonly resolver: ShippedResolver;

  constructor(readonly pkg: Package) {
    this.files = new ShippedFiles(pkg);
    this.resolver = new ShippedResolver(pkg, this.files);
  }

  readonly lexed = memoize((file: string): LexedFile | undefined =>
    isJavaScript(file) && this.files.has(file) ? lex(this.files.textOf(file)) : undefined,
  );

  readonly isModule = memoize(
    (file: string) =>
      this.lexed(file) !== undefined && (this.lexed(file)!.hasModuleSyntax || this.files.isStatedModule(file)),
  );

  private readonly exportsOf = memoize((file: string) => this.lexed(file)?.exports(this.isModule(file)));

  /** Returns undefined if the loader gets no JavaScript that can be read. */
  load(subpath: string, loader: Loader): LoadedModule | undefined {
    const entry = this.resolver.entry(subpath, loader);
    if (entry === undefined || !this.exportsOf(entry)) return undefined;
    const isModule = this.isModule(entry);
    let isComplete = true;
    const files = closure([entry], (file) =>
      this.exportsOf(file)!.stars.flatMap((specifier) => {
        const mode = this.isModule(file) ? "import" : "require";
        const named = this.resolver.pathOf(specifier, file, { ...loader, mode });
        const found = named && this.resolver.withExtension(named);
        if (found && this.exportsOf(found)) {
          // A bundler finds more names in CommonJS than the lexer does.
          isComplete &&= loader.isNode || this.isModule(found) === isModule;
          return found;
        }
        isComplete = false;
        return [];
      }),
    );
    const names = [...files].flatMap((file) =>
      this.exportsOf(file)!.names.filter((name) => name !== "default" || file === entry || !isModule),
    );
    return { file: entry, isModule, names: new Set(names), isComplete };
  }
}
