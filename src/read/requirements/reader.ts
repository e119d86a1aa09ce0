/** Works out the requirements of an entry from the declaration files that it loads, and where each stands in source. */
import { SyntaxKind } from "typescript/ast";
import type { Compiler } from "../../compiler/session.js";
import { nameOf } from "../../compiler/syntax.js";
import type { Place } from "../../model/api.js";
import { COMPILERS, isOlder, type Requirement } from "../../model/requirements.js";
import type { CompilerVersion } from "../../project/tsconfig/compiler-version.js";
import { closure, memoize } from "../../util/collections.js";
import { relativePath } from "../../util/files.js";
import { lineAt } from "../../util/text.js";
import { DeclarationLocator } from "../declarations/declaration-locator.js";
import type { Declarations } from "../declarations/declarations.js";
import type { OwnFile } from "../declarations/file-graph.js";
import { Places } from "../declarations/places.js";
import { libsIn } from "./libs.js";
import { type ScanContext, scanFile, type Use } from "./scan.js";

export class RequirementsReader {
  private readonly context: ScanContext;
  private readonly places: Places;
  private readonly locator = new DeclarationLocator();

  constructor(
    compiler: Compiler,
    private readonly declarations: Declarations,
    private readonly dir: string,
    /** The compiler that builds the project. */
    private readonly ownCompiler?: CompilerVersion,
  ) {
    const { loaded, graph } = declarations;
    this.context = { checker: loaded.checker, graph, libs: libsIn(compiler.libs.dir) };
    this.places = new Places(declarations);
  }

  /** Leaves out the globals that one of the loaded files declares, or brings in with `/// <reference lib>`. */
  requirementsOf(rootFile: string): Requirement[] {
    const root = this.declarations.graph.roots.get(rootFile);
    const files = [...closure(root ? [root] : [], ({ loads }) => loads)].map(this.read);
    const declared = new Set(files.flatMap((file) => file.declared));
    const libs = [...new Set(files.flatMap((file) => file.libs))];
    const isSupplied = ({ kind, global }: Use): boolean =>
      global !== undefined &&
      (declared.has(global) || (kind === "lib" && libs.some((lib) => this.context.libs.supplies(lib, global))));
    return files.flatMap(({ requirements }) =>
      requirements.flatMap(({ use, requirement }) => (isSupplied(use) ? [] : requirement)),
    );
  }

  private readonly read = memoize((file: OwnFile) => {
    const scanned = scanFile(this.context, file.syntax);
    const uses = scanned.uses.filter((use) => this.isPublished(file, use) !== false);
    return { ...scanned, requirements: uses.map((use) => ({ use, requirement: this.requirementOf(file, use) })) };
  });

  /** The uses in the source of an emitted file. */
  private readonly sourceOf = memoize((file: OwnFile) => {
    const { loaded, source } = this.declarations.emitted.get(file.name)!;
    const syntax = loaded.program.getSourceFile(source)!;
    return { text: syntax.text, uses: scanFile({ ...this.context, checker: loaded.checker }, syntax).uses };
  });

  /**
   * Whether the project's own build has this use too. Our compiler infers types such as `Uint8Array<ArrayBuffer>`,
   * which an older one would not write. Returns undefined where the project leaves open whether its own is that old.
   */
  private isPublished(file: OwnFile, use: Use): boolean | undefined {
    if (use.kind !== "typescript" || !this.declarations.emitted.has(file.name)) return true;
    const { major = 0, minor } = this.ownCompiler ?? {};
    if (!isOlder(`${major}.${minor ?? 0}`, use.version)) return true;
    if (this.sourceOf(file).uses.some(({ what }) => what === use.what)) return true;
    return this.ownCompiler && isOlder(`${major}.${minor ?? 9}`, use.version) ? false : undefined;
  }

  private requirementOf(file: OwnFile, use: Use): Requirement {
    const names = this.locator
      .declarationsAt(file.syntax, use.position + 1)
      .flatMap((node) => (node.kind === SyntaxKind.Parameter ? [] : nameOf(node) || []));
    const common = {
      what: use.what,
      path: names.join(".") || relativePath(this.dir, this.declarations.emitted.get(file.name)?.source ?? file.name),
      place: () => this.placeOf(file, use),
      isHiddenBySkipLibCheck: !use.isSyntaxError,
      isUnsure: this.isPublished(file, use) === undefined,
    };
    if (use.kind === "lib") return { ...common, kind: "lib", lib: use.lib };
    if (use.kind === "interop") return { ...common, kind: "interop", isUnsure: use.isUnsure };
    const failing = COMPILERS.filter((compiler) => isOlder(compiler, use.version));
    return { ...common, kind: "typescript", version: use.version, failing, isLostToBundler: use.isLostToBundler };
  }

  /** In source: the same use within the declaration, or else the declaration, whose type is then inferred. */
  private placeOf(file: OwnFile, { what, position }: Use): Place {
    if (!this.declarations.emitted.has(file.name)) return { file: file.name, line: lineAt(file.syntax.text, position) };
    const origin = { file: file.name, position: position + 1 };
    const [place, around] = [this.places.placeOf(origin), this.places.sourceDeclarationsAt(origin).source.at(-1)];
    const { text, uses } = this.sourceOf(file);
    const isWithin = (use: Use): boolean => !around || (around.pos <= use.position && use.position < around.end);
    const spelled = uses.find((use) => use.what === what && isWithin(use));
    return spelled ? { ...place, line: lineAt(text, spelled.position) } : place;
  }
}
