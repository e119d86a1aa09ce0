/**
 * Finds the source of a file that package.json names, such as `src/a.ts` for `dist/esm/a.js`. A bundler's config
 * decides where it names one. Otherwise the places in `conventions.ts` are tried, and the first file that exists wins.
 */
import path from "node:path";
import { memoize } from "../../util/collections.js";
import {
  declarationFileOf,
  formatLetterOf,
  isCode,
  isDeclarationFile,
  isJavaScript,
  stemOf,
} from "../../util/extensions.js";
import { isFile, namesIn, relativePath, resolvePath } from "../../util/files.js";
import { fillPattern, matchPattern } from "../../util/star-patterns.js";
import type { BundlerOutput } from "../bundlers/bundler.js";
import { agreedOutput, bundlerOutputsOf } from "../bundlers/written-files.js";
import type { Package } from "../package/manifest.js";
import type { Project, Projects } from "../tsconfig/projects.js";
import { Conventions, sourceFilesAt } from "./conventions.js";
import { HandWritten, relativeImportsOf } from "./hand-written.js";
import { Outputs } from "./outputs.js";

export class SourceLocator {
  readonly conventions: Conventions;
  private readonly handWritten: HandWritten;
  private readonly outputs: Outputs;

  constructor(
    private readonly pkg: Package,
    private readonly projects: Projects,
  ) {
    this.handWritten = new HandWritten(pkg, projects);
    this.outputs = new Outputs(pkg, projects);
    this.conventions = new Conventions(pkg, projects, this.outputs, (target) => this.isHandWritten(target));
  }

  private readonly namesIn = memoize((folder: string) => new Set(namesIn(folder)));

  /** JavaScript counts when a project compiles it, and no declaration file beside it speaks for it. */
  isSource(file: string): boolean {
    if (!isJavaScript(file)) return !isDeclarationFile(file) && !this.isStub(file);
    return (
      !this.outputs.has(file) && this.projects.includesJavaScript(file) && !this.isHandWritten(declarationFileOf(file))
    );
  }

  /** An `index.ts` that no project compiles, and that imports a project's output. */
  private isStub(file: string): boolean {
    if (this.projects.all().some(({ fileNames }) => fileNames.has(file))) return false;
    return relativeImportsOf(file).some((target) => this.outputs.has(`${target}/index`)) && !this.outputs.has(file);
  }

  /** The source that `tsc` builds the target from. */
  private compiledFrom(target: string): string | undefined {
    return this.outputs
      .mirrorsOf(target)
      .flatMap(({ project, tail }) =>
        project.isBuiltByTsc ? project.rootDirs.map((root) => resolvePath(root, tail)) : [],
      )
      .flatMap((stem) => sourceFilesAt(stem, target))
      .find((file) => this.exists(file) && this.isSource(file));
  }

  bundledFrom(target: string): string | undefined {
    return this.bundlerOutputAt(target)?.source;
  }

  /** What a bundler's config says about the target. Undefined if `tsc` writes its declarations instead. */
  bundlerOutputAt(target: string): BundlerOutput | undefined {
    const outputs = this.outputs
      .builtStemsOf(target)
      .flatMap((stem) => bundlerOutputsOf(this.projects).get(stem) ?? [])
      .filter(({ source }) => isDeclarationFile(source) || this.isSource(source));
    if (outputs.length === 0 || this.isHandWritten(target)) return undefined;
    const typed = outputs.filter(({ hasTypes }) => hasTypes);
    if (typed.length === 0 && this.compiledFrom(target)) return undefined;
    return agreedOutput(typed.length > 0 ? typed : outputs, target, this.pkg);
  }

  /** What the `*` of a target stands for among the bundlers' outputs, each with its source. */
  bundledMatches(target: string): [match: string, source: string][] {
    const stems = isCode(target) ? this.outputs.builtStemsOf(target) : [];
    return [...bundlerOutputsOf(this.projects).keys()].flatMap((stem): [string, string][] => {
      const match = stems.map((one) => matchPattern(one, stem)).find((one) => one !== undefined);
      const source = match && this.bundledFrom(fillPattern(target, match));
      return source ? [[match, source]] : [];
    });
  }

  /** Whether only a likely name connects the target with this source, and no setting of the build. */
  isGuess(target: string, source: string): boolean {
    if (this.outputs.builtStemsOf(target).includes(stemOf(source))) return false;
    return source !== this.bundledFrom(target) && source !== this.compiledFrom(target);
  }

  find(target: string, subpath: string | undefined): string | undefined {
    const bundled = this.bundledFrom(target);
    if (bundled) return bundled;
    for (const stem of this.conventions.stemsFor(target, subpath)) {
      const source = sourceFilesAt(stem, target).find((file) => this.exists(file) && this.isSource(file));
      if (source) return source;
      // `tsc` does not copy declaration files, so a build script must have.
      const copied = declarationFileOf(`${stem}.${formatLetterOf(target)}ts`);
      if (copied.startsWith(`${this.pkg.dir}/src/`) && this.exists(copied)) return copied;
    }
    return undefined;
  }

  /** Goes by the folder's listing, so that `store` is not `Store.ts` on a disk that ignores case. */
  private exists(file: string): boolean {
    return this.namesIn(path.dirname(file)).has(path.basename(file).normalize()) && isFile(file);
  }

  isInBuild(target: string): boolean {
    return this.handWritten.isInBuild(resolvePath(this.pkg.dir, target));
  }

  /** Whether the target's declaration file is there, and is the source of itself. */
  isHandWritten(target: string): boolean {
    const file = declarationFileOf(resolvePath(this.pkg.dir, target));
    return this.exists(file) && this.handWritten.has(file);
  }

  /** The declaration files that a build left beside the project's JavaScript. They may be stale. */
  builtBeside({ fileNames }: Project): string[] {
    const sources = [...fileNames].filter((file) => this.handWritten.isTypedByBuild(file));
    return sources.map(declarationFileOf).filter(isFile);
  }

  /**
   * The source of what a hand-written declaration file imports from the build, as `wrapper.d.mts` does
   * `./dist/index.js`. `entrySources` has the source of each entry, by the file that it is built into.
   */
  findImported(importer: string, specifier: string, entrySources: ReadonlyMap<string, string>): string | undefined {
    const file = resolvePath(path.dirname(importer), specifier);
    const targets = isCode(file) ? [file] : [`${file}.js`, `${file}/index.js`];
    const entry = targets.map((target) => entrySources.get(declarationFileOf(target))).find(Boolean);
    if (entry !== undefined && this.handWritten.has(importer)) return entry;
    const script = [file, `${file}.js`, `${file}/index.js`].find((one) => this.handWritten.isTypedByBuild(one));
    if (script !== undefined) return script;
    if (specifier.startsWith("./") && path.dirname(importer) !== this.pkg.dir) return undefined;
    const [from, to] = [importer, file].map((one) => relativePath(this.pkg.dir, one).split("/")[0]);
    if (from === to || to === "..") return undefined;
    const isBuilt = this.handWritten.isInBuild(importer) && !this.handWritten.has(importer);
    if (isBuilt || !this.handWritten.isInBuild(`${file}/index`)) return undefined;
    return targets.map((target) => this.find(target, undefined)).find((source) => source !== undefined);
  }
}
