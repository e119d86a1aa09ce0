/** Resolves imports with other `paths` in some folders, since two packages may each define an alias such as `@/utils`. */
import type {
  API,
  CompilerOptions,
  ModuleKind,
  ModuleResolutionSpec,
  ModuleResolver,
  Program,
  ResolvedModule,
} from "typescript/sync";
import type { PathsOverride } from "../model/api.js";
import { memoize } from "../util/collections.js";
import { readText } from "../util/files.js";
import { bestPattern } from "../util/star-patterns.js";
import { textOf } from "./syntax.js";

/** Where one import in one folder leads. Without a file, it does not resolve. */
export interface FixedResolution {
  dir: string;
  specifier: string;
  mode: ModuleKind.CommonJS | ModuleKind.ESNext;
  file: string | undefined;
}

export interface OverridingResolver {
  resolver: ModuleResolver;
  dispose(): void;
}

function isAlias({ paths }: PathsOverride, name: string): boolean {
  return Object.hasOwn(paths, name) || bestPattern(Object.keys(paths), name) !== undefined;
}

/** Whether a file in the override's folder imports a name that it is there for. */
export function isOverrideUsed(
  { dir, overruled = [] }: PathsOverride,
  { program, fileNames }: { program: Program; fileNames: readonly string[] },
  inMemory: ReadonlyMap<string, string>,
): boolean {
  const starts = overruled.flatMap((key) => ['"', "'", "`"].map((mark) => mark + key.split("*")[0]));
  const isOverruled = (name: string): boolean => overruled.includes(name) || bestPattern(overruled, name) !== undefined;
  return fileNames.some((file) => {
    if (!file.startsWith(`${dir}/`)) return false;
    const text = inMemory.get(file) ?? readText(file);
    const syntax = starts.some((start) => text.includes(start)) ? program.getSourceFile(file) : undefined;
    const names = syntax ? [...syntax.imports, ...syntax.moduleAugmentations].map(textOf) : [];
    return names.some((name) => !name.startsWith(".") && isOverruled(name));
  });
}

function specOf(resolutions: readonly FixedResolution[]): ModuleResolutionSpec {
  const byImport = new Map(resolutions.map((one) => [JSON.stringify([one.dir, one.specifier, one.mode]), one]));
  const entries = Array.from(byImport.values(), ({ dir, specifier, mode, file }) => ({
    moduleName: specifier,
    containingDirectory: dir,
    resolutionMode: mode,
    result: { resolvedFileName: file },
  }));
  return { fallback: "resolve", entries };
}

export function overridingResolver(
  api: API,
  options: CompilerOptions,
  overrides: readonly PathsOverride[],
  resolutions: readonly FixedResolution[],
): OverridingResolver {
  const moduleResolutions = resolutions.length > 0 ? specOf(resolutions) : undefined;
  if (overrides.length === 0) {
    const fixed = api.createModuleResolver(options, { moduleResolutions });
    return { resolver: fixed, dispose: () => fixed.dispose() };
  }
  const created: ModuleResolver[] = [];
  const resolverOf = memoize((paths: PathsOverride["paths"] | undefined) => {
    created.push(api.createModuleResolver(paths ? { ...options, paths } : options));
    return created.at(-1)!;
  });
  // Created up front, and not while the compiler waits for an answer.
  for (const override of [undefined, ...overrides]) resolverOf(override?.paths);
  const innermostFirst = overrides.toSorted((a, b) => b.dir.length - a.dir.length);
  const resolver = api.createModuleResolver(options, {
    moduleResolutions,
    resolveModuleName(name, folder, mode, { snapshot }) {
      const override = innermostFirst.find(({ dir }) => `${folder}/`.startsWith(`${dir}/`));
      const resolve = (one: PathsOverride | undefined): ResolvedModule | undefined =>
        resolverOf(one?.paths).resolveModuleName(name, folder, mode, { snapshot }).resolvedModule;
      const aliased = override && !name.startsWith(".") && isAlias(override, name) ? resolve(override) : undefined;
      const found = aliased && !aliased.isExternalLibraryImport ? aliased : resolve(undefined);
      const { resolvedFileName, originalPath, packageId } = found ?? {};
      return { resolvedFileName, originalPath, packageId };
    },
  });
  return { resolver, dispose: () => [resolver, ...created].forEach((one) => one.dispose()) };
}
