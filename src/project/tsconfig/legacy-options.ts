/** Translates a tsconfig written for TypeScript 4, 5 or 6, whose options the compiler would ignore in silence. */
import path from "node:path";
import { type CompilerOptions, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/sync";
import { isCode, isTypeScriptSource, javaScriptFileOf, stemOf } from "../../util/extensions.js";
import { isFolder, namesIn, readText, resolvePath } from "../../util/files.js";
import type { CompilerVersion } from "./compiler-version.js";
import { withPreservedReferences } from "./references.js";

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
  const implied = baseUrl === undefined || options.paths?.["*"] ? [] : pathsInto(baseUrl);
  options.paths = Object.fromEntries([...implied, ...paths]);
  return options;
}

/** The `paths` that replace `baseUrl`, one per name. With `*`, emit would write an import as `node_modules/name/dist`. */
function pathsInto(baseUrl: string): [string, string[]][] {
  const names = namesIn(baseUrl).filter((name) => name !== "node_modules" && !/^\.|\*/.test(name));
  const keys = names.flatMap((name) =>
    isFolder(`${baseUrl}/${name}`) ? [name, `${name}/*`] : isCode(name) ? [stemOf(name), javaScriptFileOf(name)] : name,
  );
  return keys.map((key) => [key, [`${baseUrl}/${key}`]]);
}

export type Rewrite = (text: string) => string;

export function rewritesFor(
  written: CompilerOptions & RemovedOptions,
  version: CompilerVersion | undefined,
): Rewrite[] {
  const hasInterop = written.esModuleInterop ?? ((version?.major ?? 0) >= 6 || MODERN_MODULES.has(written.module));
  const keepsReferences =
    version !== undefined && (version.major < 5 || (version.major === 5 && (version.minor ?? 5) < 5));
  return [...(hasInterop ? [] : [withCallableImports]), ...(keepsReferences ? [withPreservedReferences] : [])];
}

const NAMESPACE_IMPORT = /^([ \t]*)import \* as (\w+) from (["'][^"'\n]+["'])/gm;

/** Before TypeScript 6, `import * as express` could be called unless `esModuleInterop` was on. */
function withCallableImports(text: string): string {
  return text.replace(NAMESPACE_IMPORT, (written, indent: string, name: string, specifier: string) => {
    const call = new RegExp(String.raw`(?<![\w$.])${name}\s*[(<\x60]|\b(?:new|extends)\s+${name}\b(?!\.)`);
    return call.test(text) && !specifier.startsWith(".", 1)
      ? `${indent}import ${name} = require(${specifier})`
      : written;
  });
}

/** The files that the rewrites change. Every line stays in its place. */
export function translateSources(files: Iterable<string>, rewrites: Rewrite[]): Map<string, string> {
  const rewritten = new Map<string, string>();
  for (const file of rewrites.length > 0 ? [...files].filter(isTypeScriptSource) : []) {
    const text = readText(file);
    const translated = rewrites.reduce((before, rewrite) => rewrite(before), text);
    if (translated !== text) rewritten.set(file, translated);
  }
  return rewritten;
}
