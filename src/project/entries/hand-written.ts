/** Tells the declaration files that are their own source from those that a build wrote. */
import path from "node:path";
import { hasBundleMark } from "../../util/bundle-mark.js";
import {
  declarationFileOf,
  isDeclarationFile,
  isJavaScript,
  isTypeScriptSource,
  javaScriptFileOf,
} from "../../util/extensions.js";
import { isFile, isInside, readText, relativePath, resolvePath } from "../../util/files.js";
import { trackedFiles } from "../../util/git.js";
import { bundlerOutputsOf } from "../bundlers/written-files.js";
import { stringsIn } from "../package/json.js";
import type { Package } from "../package/manifest.js";
import { buildScriptsOf, callsOf, callsOnlyTsc, leavesDeclarationsToTsc } from "../package/scripts.js";
import type { Project, Projects } from "../tsconfig/projects.js";

const BUILD_FOLDER = /^(?:dist|build|out|lib|esm?|cjs)[^/]*\//;
/** A package of JavaScript may have such files in TypeScript. */
export const NOT_BUILT = /(?:^|[/._-])(?:tests?|spec|examples?|bench\w*|scripts|config)[/._-]/;
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*["'](\.[^"'\n]*)/g;

/** As absolute paths, which may lack an extension. Comments and strings may add to them. */
export function relativeImportsOf(file: string): string[] {
  return Array.from(readText(file).matchAll(RELATIVE_IMPORT), ([, one]) => resolvePath(path.dirname(file), one!));
}

export class HandWritten {
  private trackedFiles: Set<string> | undefined;
  private hasOtherTool: boolean | undefined;

  constructor(
    private readonly pkg: Package,
    private readonly projects: Projects,
  ) {}

  /** Whether the file stands in a folder that a tsconfig writes to, or that is named like one. */
  isInBuild(file: string): boolean {
    const { dir } = this.pkg;
    const holds = (output: string): boolean => file.startsWith(`${output}/`) && !isInside(output, dir);
    return (
      BUILD_FOLDER.test(relativePath(dir, file)) || this.projects.all().some(({ outputDirs }) => outputDirs.some(holds))
    );
  }

  /** `file` is a declaration file that exists. Where git cannot tell, the build and the file's own text do. */
  has(file: string): boolean {
    return this.seemsHandWritten(file) && !hasBundleMark(readText(file));
  }

  private seemsHandWritten(file: string): boolean {
    const relative = relativePath(this.pkg.dir, file);
    if (this.isInBuild(file)) {
      // A build's output may be committed, so here it is not enough that git tracks the file.
      const isKept =
        this.tracked().size > 0
          ? this.tracked().has(relative)
          : this.projects.includesJavaScript(javaScriptFileOf(file));
      if (!isKept || this.isEmitted(file)) return false;
      return this.buildsTypesElsewhere(relative) || !(this.hasOtherTool ??= this.mayBeWrittenByOtherTool());
    }
    if (this.tracked().size > 0) return this.tracked().has(relative);
    return relative.startsWith("src/") || !this.mayBeGenerated() || this.importsBuild(file);
  }

  /** Whether `exports` promises declarations in another build folder that git leaves out. The build is then not committed. */
  private buildsTypesElsewhere(relative: string): boolean {
    const folderOf = (file: string): string => file.split("/")[0]!;
    const promised = stringsIn(this.pkg.published.exports)
      .filter(isDeclarationFile)
      .map((one) => path.posix.normalize(one));
    const others = promised.filter((one) => BUILD_FOLDER.test(one) && folderOf(one) !== folderOf(relative));
    const trackedFolders = new Set(others.length > 0 ? Array.from(this.tracked(), folderOf) : []);
    return trackedFolders.size > 0 && others.some((one) => !trackedFolders.has(folderOf(one)));
  }

  private tracked(): Set<string> {
    return (this.trackedFiles ??= trackedFiles(this.pkg.dir));
  }

  /** Whether a build writes the declarations of this JavaScript beside it, where imports would find them first. */
  isTypedByBuild(source: string): boolean {
    if (!isJavaScript(source)) return false;
    const project = this.projects.all().find(({ fileNames }) => fileNames.has(source));
    if (project === undefined) return false;
    const { outputDirs, options } = project;
    if (outputDirs.length > 0 && !outputDirs.some((output) => isInside(output, source))) return false;
    const isStated = !options.noEmit && Boolean(options.declaration || options.composite);
    const file = declarationFileOf(source);
    if (!isFile(file)) return true;
    if (this.tracked().size === 0) return isStated;
    return !this.tracked().has(relativePath(this.pkg.dir, file)) && this.mayBeGenerated();
  }

  /** Whether a tsconfig has `tsc` write declarations where the file is. */
  private isEmitted(file: string): boolean {
    return this.projects.all().some(({ options, outputDirs, fileNames, isBuiltByTsc }) => {
      if (!(options.declaration || options.composite) || (options.noEmit && !isBuiltByTsc)) return false;
      if (outputDirs.length > 0) return outputDirs.some((output) => isInside(output, file));
      return [...fileNames].some((source) => source !== file && declarationFileOf(source) === file);
    });
  }

  /** Whether a bundler may write declarations, or a flag of `tsc` asks for them. */
  private mayBeWrittenByOtherTool(): boolean {
    const { pkg, projects } = this;
    const scripts = buildScriptsOf(pkg);
    const isAsked = scripts.some((script) => /dts|declaration|api-guard bundle/i.test(script));
    if (isAsked || projects.all().length === 0 || callsOf(pkg, "tsc").some((flags) => flags.d)) return true;
    if (scripts.length > 0 && leavesDeclarationsToTsc(pkg)) return false;
    // A bundler writes declarations for TypeScript, and for JavaScript only on request.
    const isBuilt = (file: string): boolean => isTypeScriptSource(file) && !NOT_BUILT.test(relativePath(pkg.dir, file));
    const isTyped = ({ fileNames, options }: Project): boolean =>
      [...fileNames].some(isBuilt) || (scripts.length > 0 && options.declaration === true && !options.noEmit);
    return (
      projects.all().some(isTyped) || [...bundlerOutputsOf(projects).values()].flat().some(({ hasTypes }) => hasTypes)
    );
  }

  private importsBuild(file: string): boolean {
    return relativeImportsOf(file).some((target) => this.isInBuild(`${target}/index`));
  }

  /** Whether anything could write declarations outside the build's folders. */
  private mayBeGenerated(): boolean {
    const projects = this.projects.all();
    const scripts = buildScriptsOf(this.pkg);
    if (projects.length === 0 || scripts.some((script) => /dts|declaration|types/i.test(script))) return true;
    if (projects.some(({ options }) => options.declaration || options.composite || options.emitDeclarationOnly))
      return true;
    // A bundler writes declarations for TypeScript, and seldom for JavaScript.
    const hasTypeScript = projects.some(({ fileNames }) => [...fileNames].some(isTypeScriptSource));
    const isPlainTsc =
      projects.some(({ options, outputDirs }) => !options.noEmit && outputDirs.length > 0) && callsOnlyTsc(this.pkg);
    return hasTypeScript && !isPlainTsc;
  }
}
