/** Translates a tsconfig written for TypeScript 4, 5 or 6, whose options the compiler would ignore in silence. */
import path from "node:path";
import { type CompilerOptions, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/sync";
import { readJsonObject } from "../package/json.js";
import { dependenciesOf, readPackage } from "../package/manifest.js";
import { isTypeScriptSource } from "../util/extensions.js";
import { ancestors, isFile, readText, resolvePath } from "../util/files.js";

interface RemovedOptions {
  baseUrl?: string;
  pathsBasePath?: string;
  outFile?: string;
  esModuleInterop?: boolean;
  allowSyntheticDefaultImports?: boolean;
  downlevelIteration?: boolean;
  alwaysStrict?: boolean;
}

const MODERN_MODULES = new Set<ModuleKind | undefined>([
  ModuleKind.Node16,
  ModuleKind.Node18,
  ModuleKind.Node20,
  ModuleKind.NodeNext,
  ModuleKind.Preserve,
]);
const MODERN_RESOLUTIONS = new Set<ModuleResolutionKind | undefined>([
  ModuleResolutionKind.Node16,
  ModuleResolutionKind.NodeNext,
  ModuleResolutionKind.Bundler,
]);

function majorIn(version: unknown): number | undefined {
  const digits = typeof version === "string" ? /^(?:npm:.+@)?[\^~=v\s>]*(\d+)/.exec(version)?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

/** The major version that the project declares, or else has installed, as with a pnpm catalog. */
export function declaredCompilerMajor(dir: string, root: string): number | undefined {
  const folders = ancestors(dir).filter((folder) => folder.length >= root.length);
  for (const folder of folders.filter((one) => isFile(`${one}/package.json`))) {
    const dependencies = dependenciesOf(readPackage(folder));
    if (dependencies.typescript === undefined) continue;
    const installed = ancestors(folder)
      .map((one) => `${one}/node_modules/typescript/package.json`)
      .find(isFile);
    return (
      majorIn(dependencies.typescript) ??
      (installed === undefined ? undefined : majorIn(readJsonObject(installed, "package").version))
    );
  }
  return undefined;
}

export function translateOptions(
  written: CompilerOptions & RemovedOptions,
  configFile: string,
  major: number | undefined,
): CompilerOptions {
  const {
    baseUrl,
    pathsBasePath,
    outFile: _1,
    esModuleInterop: _2,
    allowSyntheticDefaultImports: _3,
    downlevelIteration: _4,
    alwaysStrict: _5,
    ...options
  } = written;
  const { module, moduleResolution, target } = options;
  const hasOldResolution = moduleResolution !== undefined && !MODERN_RESOLUTIONS.has(moduleResolution);
  const hasOldTarget = target !== undefined && target < ScriptTarget.ES2015;
  const isOld = major === undefined ? hasOldResolution || hasOldTarget || baseUrl !== undefined : major < 6;

  if (isOld) options.strict ??= false;
  if (isOld || major === undefined) options.types ??= ["*"];
  if (hasOldTarget) options.target = ScriptTarget.ES2015;
  if (module !== undefined && module < ModuleKind.ES2015) options.module = ModuleKind.CommonJS;
  if (hasOldResolution || (isOld && moduleResolution === undefined && !MODERN_MODULES.has(module))) {
    // The old resolvers knew nothing of `exports`, so projects that use them import past it.
    options.moduleResolution = ModuleResolutionKind.Bundler;
    options.resolvePackageJsonExports = false;
    if (MODERN_MODULES.has(module)) options.module = ModuleKind.Preserve;
  }

  const base = baseUrl ?? pathsBasePath ?? path.dirname(configFile);
  const paths = Object.entries(options.paths ?? {}).map(([key, targets]): [string, string[]] => [
    key,
    [...targets, ...(baseUrl === undefined ? [] : [key])].map((one) => resolvePath(base, one.replaceAll("\\", "/"))),
  ]);
  options.paths = { ...(baseUrl !== undefined && { "*": [`${baseUrl}/*`] }), ...Object.fromEntries(paths) };
  return options;
}

/** Before TypeScript 6, `import * as express` could be called unless `esModuleInterop` was on. */
export function callsNamespaces(written: CompilerOptions & RemovedOptions, major: number | undefined): boolean {
  return !(written.esModuleInterop ?? ((major ?? 0) >= 6 || MODERN_MODULES.has(written.module)));
}

const NAMESPACE_IMPORT = /^([ \t]*)import \* as (\w+) from (["'][^"'\n]+["'])/gm;

/** The files that call a namespace import, each with `import x = require()` in its place, on the same line. */
export function withCallableImports(files: Iterable<string>): Map<string, string> {
  const rewritten = new Map<string, string>();
  for (const file of [...files].filter(isTypeScriptSource)) {
    const text = readText(file);
    const callable = text.replace(NAMESPACE_IMPORT, (written, indent: string, name: string, specifier: string) => {
      const call = new RegExp(String.raw`(?<![\w$.])${name}\s*[(<\x60]|\b(?:new|extends)\s+${name}\b(?!\.)`);
      return call.test(text) && !specifier.startsWith(".", 1)
        ? `${indent}import ${name} = require(${specifier})`
        : written;
    });
    if (callable !== text) rewritten.set(file, callable);
  }
  return rewritten;
}
