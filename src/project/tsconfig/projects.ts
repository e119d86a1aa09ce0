/** The tsconfigs that may build a package, the most likely one first. */
import path from "node:path";
import { type CompilerOptions, type Diagnostic, JsxEmit, ModuleKind } from "typescript/sync";
import { diagnosticError } from "../../compiler/diagnostics.js";
import type { Compiler } from "../../compiler/session.js";
import { ApiGuardError } from "../../errors.js";
import { getOrCreate, memoize } from "../../util/collections.js";
import { isDeclarationFile, isTypeScriptSource } from "../../util/extensions.js";
import {
  ancestors,
  commonFolder,
  isFile,
  isInside,
  listFiles,
  namesIn,
  relativePath,
  resolvePath,
  slashed,
} from "../../util/files.js";
import { withInputs } from "../../util/inputs.js";
import { installAdvice } from "../package/installed.js";
import type { Package } from "../package/manifest.js";
import { buildScriptsOf, tscCallsOf } from "../package/scripts.js";
import { declaredCompiler } from "./compiler-version.js";
import { MISSING_FILE_CODES, missingGeneratedFile, withGeneratedOptions, withoutBuiltFiles } from "./generated.js";
import { type Rewrite, rewritesFor, translateOptions } from "./legacy-options.js";

export interface Project {
  file: string;
  options: CompilerOptions;
  /** The keys of `paths` as they are written, without those that stand for `baseUrl`. */
  aliases: string[];
  fileNames: Set<string>;
  outputDirs: string[];
  /** The folder that the output mirrors. Unless it is stated, it depends on the compiler's version. */
  rootDirs: string[];
  /** Its output is laid out by `tsc`, as far as the scripts tell, and not by a bundler. */
  isBuiltByTsc: boolean;
  /** Edits that make the pinned compiler read the source as the project's own compiler does. */
  rewrites: Rewrite[];
  /** A generated tsconfig that it extends, and that is not there. */
  missingBase?: string;
}

const CONFIG_NAME = /^(?:tsconfig(?:[.-].+)?|jsconfig)\.json$/;
const BUILD_NAME = /[.-](?:build|dist|lib|prod|release|publish|types|dts|declarations?|esm?)[.-]/;
/** A tsconfig that serves something other than the build. */
const AUXILIARY_NAME = /[.-](?:tests?|spec|e2e|eslint|lint|docs?|bench|scripts?|examples?|base|node)[.-]/;
const AUXILIARY_FOLDER = /^(?:tests?|e2e|docs?|bench\w*|scripts?|examples?|tools)\//;
// Options that are unknown or removed, a value that is no longer allowed, and an empty list of files.
const HARMLESS_CODES = new Set([5023, 5025, 5102, 5108, 6046, 6266, 18002, 18003]);

export class Projects {
  private loaded: Project[] | undefined;

  constructor(
    readonly compiler: Compiler,
    readonly pkg: Package,
    /** The root of the workspace or of the repository. */
    private readonly root: string,
    private readonly chosen: string | undefined,
    readonly tracesSimply: boolean = false,
  ) {}

  all(): Project[] {
    return (this.loaded ??= this.load());
  }

  /** Without any tsconfig, source is read as strict, modern TypeScript. */
  projectFor(file: string): Project {
    const projects = this.all();
    const options: CompilerOptions = {
      strict: true,
      module: ModuleKind.Preserve,
      jsx: JsxEmit.ReactJSX,
      allowJs: true,
      types: ["*"],
    };
    const fallback = {
      file: `${this.pkg.dir}/tsconfig.json`,
      options,
      aliases: [],
      fileNames: new Set<string>(),
      outputDirs: [],
      rootDirs: [],
      isBuiltByTsc: false,
      rewrites: [],
    };
    return (
      projects.find(({ fileNames }) => fileNames.has(file)) ??
      projects.find(({ fileNames }) => fileNames.size > 0) ??
      projects[0] ??
      fallback
    );
  }

  includesJavaScript(file: string): boolean {
    return this.all().some(({ fileNames }) => fileNames.has(file));
  }

  /** Whether one of the projects includes the file, or else a tsconfig in a folder on the way to it. */
  compiles(file: string): boolean {
    if (this.all().some(({ fileNames }) => fileNames.has(file))) return true;
    const folders = ancestors(resolvePath(file, "..")).filter((dir) => dir.startsWith(`${this.pkg.dir}/`));
    return folders.some((dir) => this.includedIn(`${dir}/tsconfig.json`).has(file));
  }

  private readonly includedIn = memoize(
    (config: string) => new Set<string>(isFile(config) ? this.compiler.api.parseConfigFile(config).fileNames : []),
  );

  /** Whether the build leaves out a source file, although it takes others from the same folder. */
  excludes(file: string): boolean {
    const [project] = this.all();
    if (project === undefined || project.fileNames.has(file) || project.outputDirs.length === 0) return false;
    return [...project.fileNames].some((other) => path.dirname(other) === path.dirname(file));
  }

  private configsIn(dir: string): string[] {
    const scripts = buildScriptsOf(this.pkg);
    const rank = (name: string): number => {
      const isNamed = scripts.some((script) => script.includes(name));
      if (name === "tsconfig.json" || name === "jsconfig.json") return name.startsWith("ts") ? 3 : 4;
      if (AUXILIARY_NAME.test(name)) return 6;
      if (BUILD_NAME.test(name)) return isNamed ? 0 : 1;
      return isNamed ? 2 : 5;
    };
    return namesIn(dir)
      .filter((name) => CONFIG_NAME.test(name))
      .sort()
      .sort((a, b) => rank(a) - rank(b))
      .map((name) => `${dir}/${name}`);
  }

  private load(): Project[] {
    if (this.chosen !== undefined && !isFile(this.chosen)) {
      throw new ApiGuardError("config", "There is no such tsconfig. Correct the path.", { file: this.chosen });
    }
    const folders = [
      this.pkg.dir,
      `${this.pkg.dir}/src`,
      ...ancestors(this.pkg.dir)
        .slice(1)
        .filter((dir) => isInside(this.root, dir)),
    ];
    const calls = tscCallsOf(this.pkg);
    const elsewhere = calls
      .map(({ project }) => project)
      .filter((file) => isFile(file) && !this.configsIn(this.pkg.dir).includes(file));
    const files = new Set(
      this.chosen === undefined
        ? [
            ...elsewhere.filter((file) => !AUXILIARY_FOLDER.test(relativePath(this.pkg.dir, file))),
            ...folders.flatMap((dir) => this.configsIn(dir)),
          ]
        : [this.chosen],
    );
    const version = declaredCompiler(this.pkg.dir, this.root);
    const projects: Project[] = [];
    for (const file of files) {
      const isAuxiliary = file !== this.chosen && AUXILIARY_NAME.test(path.basename(file));
      if (isAuxiliary && projects.some(({ fileNames }) => fileNames.size > 0)) continue;
      const { api, parsedConfigs } = this.compiler;
      // Parsing recovers from broken JSON without a word.
      const { parsed, syntaxError } = getOrCreate(parsedConfigs, file, () =>
        withInputs(() => ({ parsed: api.parseConfigFile(file), syntaxError: api.readConfigFile(file).error })),
      )();
      const generatedIn = (one: Diagnostic): string | undefined => missingGeneratedFile(one, file, this.root);
      const error = syntaxError ?? parsed.errors.find((one) => !HARMLESS_CODES.has(one.code) && !generatedIn(one));
      const tooDeep = this.compiler.nestingGuard.takeError(() => [file]);
      if (tooDeep) throw tooDeep;
      if (error) {
        if (file === this.chosen || (!isAuxiliary && folders.includes(slashed(path.dirname(file)))))
          this.refuse(error, file, projects);
        continue;
      }
      for (const reference of parsed.projectReferences ?? []) {
        const target = reference.path.endsWith(".json") ? reference.path : `${reference.path}/tsconfig.json`;
        if (isFile(target) && (isInside(this.pkg.dir, target) || folders.includes(slashed(path.dirname(target)))))
          files.add(target);
      }
      const dir = resolvePath(file, "..");
      const missingBase = parsed.errors.map(generatedIn).find(Boolean);
      const options = missingBase ? withGeneratedOptions(parsed.options, missingBase, dir) : parsed.options;
      const fileNames = missingBase ? withoutBuiltFiles(parsed.fileNames, dir) : parsed.fileNames;
      const { outDir, declarationDir, rootDir, declaration, composite, noEmit } = options;
      const own = calls.filter(({ project }) => project === file);
      const sources = fileNames.filter((name) => !isDeclarationFile(name));
      projects.push({
        file,
        options: translateOptions(options, file, version?.major),
        aliases: Object.keys(options.paths ?? {}),
        rewrites: rewritesFor(options, version),
        fileNames: new Set(fileNames),
        missingBase,
        outputDirs: [...own.flatMap(({ outputDirs }) => outputDirs), declarationDir, outDir].filter(
          (one) => one !== undefined,
        ),
        isBuiltByTsc:
          own.length > 0 || (buildScriptsOf(this.pkg).length === 0 && !noEmit && Boolean(declaration || composite)),
        rootDirs: rootDir === undefined ? [commonFolder(sources) ?? dir, dir] : [rootDir],
      });
    }
    return projects;
  }

  /** Throws for a broken tsconfig, unless the package has no source, or has a valid tsconfig of its own. */
  private refuse(error: Diagnostic, file: string, valid: Project[]): void {
    const isAbove = !isInside(this.pkg.dir, file) && valid.length > 0;
    if (
      file !== this.chosen &&
      (isAbove ||
        !listFiles(this.pkg.dir).some((name) => isTypeScriptSource(name) || name.startsWith(`${this.pkg.dir}/src/`)))
    )
      return;
    const advice = MISSING_FILE_CODES.has(error.code) ? installAdvice(file) : undefined;
    throw diagnosticError(
      "config",
      error,
      advice ?? "Fix the tsconfig, or install the dependencies that it extends.",
      file,
    );
  }
}
