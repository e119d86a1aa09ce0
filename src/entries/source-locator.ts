/**
 * Finds the source of a file that package.json names, such as `src/a.ts` for `dist/esm/a.js`. A bundler's config
 * decides where it names one. Otherwise `stemsFor` lists the
 * places to try, surest first: the target itself, the mirror of a tsconfig's output folder, the package's own name in
 * `paths`, and the usual source folders. The first file that exists wins. A new convention is one more `yield` there.
 */
import path from "node:path";
import type { Project, Projects } from "../tsconfig/projects.js";
import { memoize, unique } from "../util/collections.js";
import {
  declarationFileOf,
  formatLetterOf,
  isCode,
  isDeclarationFile,
  isJavaScript,
  stemOf,
} from "../util/extensions.js";
import { isFile, isInside, namesIn, readText, relativePath, resolvePath } from "../util/files.js";
import { bestPattern, fillPattern, matchPattern } from "../package/exports-map.js";
import { agreedSource, bundlesOf } from "./bundles.js";
import { publishDirectoryOf } from "../package/packing.js";
import { HandWritten, relativeImportsOf } from "./hand-written.js";
import type { Package } from "../package/manifest.js";

const SOURCE_FOLDERS = ["src", "source", "src/lib", "lib", "."];
const MAIN_NAMES = ["main", "public-api", "public_api", "mod"];
const OUTPUT_FOLDER =
  /^[._]?(?:dist|distribution|build|out|output|lib|esm?|cjs|mjs|commonjs|umd|dts|types?|typings|typescript|declarations|module|modern|legacy|f?esm?\d+|src|js)(?:[-_.].*)?$/;
const TYPES_NAME = /^(?:types?|typings|dts|declarations)(?:\/|$)/;
const FORMAT_SUFFIX = /(?:\.(?:esm?|cjs|umd|min|module|modern))+$/;

export function isOutputFolder(name: string): boolean {
  return OUTPUT_FOLDER.test(name);
}

export class SourceLocator {
  private readonly handWritten: HandWritten;
  private readonly publishDirectory: string | undefined;

  constructor(
    private readonly pkg: Package,
    private readonly projects: Projects,
  ) {
    this.handWritten = new HandWritten(pkg, projects);
    this.publishDirectory = publishDirectoryOf(pkg);
  }

  private readonly namesIn = memoize((folder: string) => new Set(namesIn(folder)));

  /** Paths without extension at which the source may stand. `target` and `subpath` may hold a `*`. */
  *stemsFor(target: string, subpath: string | undefined): Generator<string> {
    const stem = stemOf(resolvePath(this.pkg.dir, target));
    // A wildcard over the whole package would take in its tests and scripts.
    const isEverything = stem.startsWith(`${this.pkg.dir}/*`);
    // A tail is the stem below the output folder, such as `a/b` for `dist/a/b`.
    // `dist/types/index.d.ts` seldom comes from `src/types/index.ts`, unless the subpath says so too.
    const isDoubtful = (tail: string): boolean =>
      subpath !== undefined && TYPES_NAME.test(tail) && !TYPES_NAME.test(subpath.slice(2));
    const lastResorts = isEverything ? [stem] : [];

    if (!isEverything && !this.isInOutput(stem)) yield stem;
    for (const { project, tail } of this.mirrorsOf(target)) {
      const mirrored = project.rootDirs.map((root) => resolvePath(root, tail));
      if (project.isBuiltByTsc || !isDoubtful(tail)) yield* mirrored;
      else lastResorts.push(...mirrored);
    }
    if (this.isHandWritten(target)) return;
    if (subpath !== undefined) yield* this.ownNameInPaths(subpath);

    const tails = this.tailsOf(stem);
    const names = this.namesFor(
      tails.filter((tail) => !isDoubtful(tail)),
      subpath,
    );
    const inSourceFolders = (some: string[]): string[] =>
      SOURCE_FOLDERS.flatMap((folder) =>
        some.flatMap((name) => (folder === "." && name.startsWith("*") ? [] : resolvePath(this.pkg.dir, folder, name))),
      );
    yield* inSourceFolders(names);
    yield* lastResorts;
    yield* inSourceFolders(tails.filter(isDoubtful));
    if (subpath !== ".") return;
    // Beside `lib/main.ts`, `src/main.ts` is the demo page of Vite's library template.
    yield* [`${this.pkg.dir}/lib/main`, ...inSourceFolders([this.shortName(), ...MAIN_NAMES])];
  }

  /** The files that a stem may stand for, the one in the target's own module format first. */
  filesAt(stem: string, target: string): string[] {
    const letter = formatLetterOf(target);
    const typed = unique([`${letter}ts`, "ts", "tsx", "mts", "cts"]);
    const untyped = unique([`${letter}js`, "js", "jsx", "mjs", "cjs"]);
    return [...typed, ...untyped].map((extension) => `${stem}.${extension}`);
  }

  /** JavaScript counts when a project compiles it, and no declaration file beside it speaks for it. */
  isSource(file: string): boolean {
    if (!isJavaScript(file)) return !isDeclarationFile(file) && !this.isStub(file);
    return (
      !this.isInOutput(file) && this.projects.includesJavaScript(file) && !this.isHandWritten(declarationFileOf(file))
    );
  }

  /** An `index.ts` that no project compiles, and that imports a project's output. */
  private isStub(file: string): boolean {
    if (this.projects.all().some(({ fileNames }) => fileNames.has(file))) return false;
    return relativeImportsOf(file).some((target) => this.isInOutput(`${target}/index`)) && !this.isInOutput(file);
  }

  /** Where the build may write the target: below the publish directory, or below the package. */
  private builtStemsOf(target: string): string[] {
    return [this.publishDirectory ?? [], this.pkg.dir].flat().map((dir) => stemOf(resolvePath(dir, target)));
  }

  /** The projects whose output folder holds the target, each with the target's stem below that folder. */
  private mirrorsOf(target: string): { project: Project; tail: string }[] {
    return this.builtStemsOf(target).flatMap((stem) =>
      this.outputsHolding(stem).map(({ project, output }) => ({ project, tail: relativePath(output, stem) })),
    );
  }

  /** The source that `tsc` builds the target from. */
  private compiledFrom(target: string): string | undefined {
    return this.mirrorsOf(target)
      .flatMap(({ project, tail }) =>
        project.isBuiltByTsc ? project.rootDirs.map((root) => resolvePath(root, tail)) : [],
      )
      .flatMap((stem) => this.filesAt(stem, target))
      .find((file) => this.exists(file) && this.isSource(file));
  }

  /** The source that a bundler's config names for the target. Undefined if `tsc` writes its declarations instead. */
  bundledFrom(target: string): string | undefined {
    const stems = this.builtStemsOf(target);
    const bundles = bundlesOf(this.pkg, this.projects).filter(
      ({ stem, source }) => stems.includes(stem) && (isDeclarationFile(source) || this.isSource(source)),
    );
    if (bundles.length === 0 || this.isHandWritten(target)) return undefined;
    const typed = bundles.filter(({ hasTypes }) => hasTypes);
    if (typed.length === 0 && this.compiledFrom(target)) return undefined;
    return agreedSource(typed.length > 0 ? typed : bundles, target, this.pkg);
  }

  /** What the `*` of a target stands for among the bundles, each with its source. */
  bundledMatches(target: string): [match: string, source: string][] {
    const stems = isCode(target) ? this.builtStemsOf(target) : [];
    return bundlesOf(this.pkg, this.projects).flatMap(({ stem }): [string, string][] => {
      const match = stems.map((one) => matchPattern(one, stem)).find((one) => one !== undefined);
      const source = match && this.bundledFrom(fillPattern(target, match));
      return source ? [[match, source]] : [];
    });
  }

  /** Whether only a likely name connects the target with this source, and no setting of the build. */
  isGuess(target: string, source: string): boolean {
    if (this.builtStemsOf(target).includes(stemOf(source))) return false;
    return source !== this.bundledFrom(target) && source !== this.compiledFrom(target);
  }

  find(target: string, subpath: string | undefined): string | undefined {
    const bundled = this.bundledFrom(target);
    if (bundled) return bundled;
    for (const stem of this.stemsFor(target, subpath)) {
      const source = this.filesAt(stem, target).find((file) => this.exists(file) && this.isSource(file));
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

  private shortName(): string {
    return this.pkg.name.slice(this.pkg.name.indexOf("/") + 1);
  }

  /** What the source may be called below a source folder: by the target's stem, then by the subpath. */
  private namesFor(tails: string[], subpath: string | undefined): string[] {
    const own = subpath === undefined || subpath === "." ? undefined : stemOf(subpath.slice(2));
    const named = own !== undefined ? [own, `${own}/index`] : subpath === "." ? ["index"] : [];
    const goesBeforeTails = (name: string): boolean =>
      tails.includes(name) || (subpath === "." && this.isBundleName(tails));
    const others = tails.flatMap((tail) => [tail, `${tail}/index`, tail.replace(/\/index$/, "")]);
    return unique([...named.filter(goesBeforeTails), ...others, ...named]);
  }

  /** The bundle `dist/store.js` of the package `store` is not built from a `src/store.ts` that the index re-exports. */
  private isBundleName(tails: string[]): boolean {
    const name = this.shortName();
    const index = tails.includes(name) && this.filesAt(`${this.pkg.dir}/src/index`, "").find(isFile);
    if (!index) return false;
    const specifiers = Array.from(readText(index).matchAll(/\bfrom\s*["']([^"']+)/g), ([, one]) => stemOf(one!));
    return specifiers.includes(`./${name}`);
  }

  /** The innermost output folder first: `dist/types` says more about a file in it than `dist` does. */
  private outputsHolding(stem: string): { project: Project; output: string }[] {
    return this.projects
      .all()
      .flatMap((project) => project.outputDirs.map((output) => ({ project, output })))
      .filter(({ output }) => stem.startsWith(`${output}/`))
      .sort((a, b) => b.output.length - a.output.length);
  }

  private isInOutput(file: string): boolean {
    return this.outputsHolding(file).some(({ output }) => !isInside(output, this.pkg.dir));
  }

  /** `dist/esm/a/b` gives `esm/a/b` and `a/b`. Only folders that are named like output are dropped. */
  private tailsOf(stem: string): string[] {
    const segments = relativePath(this.pkg.dir, stem).split("/");
    const tails: string[] = [];
    while (segments.length > 1 && isOutputFolder(segments[0]!)) {
      segments.shift();
      tails.push(segments.join("/"));
    }
    if (tails.length === 0) tails.push(segments.join("/"));
    return unique(tails.flatMap((tail) => [tail, tail.replace(FORMAT_SUFFIX, "")]));
  }

  private ownNameInPaths(subpath: string): string[] {
    const specifier = this.pkg.name + subpath.slice(1);
    return this.projects.all().flatMap(({ aliases, options: { paths = {} } }) => {
      const key = aliases.includes(specifier) ? specifier : bestPattern(aliases, specifier);
      if (key === undefined || key === "*") return [];
      const targets = paths[key]!.map((target) => stemOf(fillPattern(target, matchPattern(key, specifier) ?? "*")));
      return targets
        .filter((stem) => isInside(this.pkg.dir, stem) && !stem.startsWith(`${this.pkg.dir}/*`))
        .flatMap((stem) => [stem, `${stem}/index`]);
    });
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

  /** The source of what a declaration file outside the build imports from it, as `wrapper.d.mts` does `./dist/index.js`. */
  findImported(importer: string, specifier: string): string | undefined {
    const file = resolvePath(path.dirname(importer), specifier);
    const script = [file, `${file}.js`, `${file}/index.js`].find((one) => this.handWritten.isTypedByBuild(one));
    if (script !== undefined) return script;
    if (specifier.startsWith("./") && path.dirname(importer) !== this.pkg.dir) return undefined;
    const [from, to] = [importer, file].map((one) => relativePath(this.pkg.dir, one).split("/")[0]);
    if (from === to || to === "..") return undefined;
    if (this.handWritten.isInBuild(importer) || !this.handWritten.isInBuild(`${file}/index`)) return undefined;
    const targets = isCode(file) ? [file] : [`${file}.js`, `${file}/index.js`];
    return targets.map((target) => this.find(target, undefined)).find((source) => source !== undefined);
  }
}
