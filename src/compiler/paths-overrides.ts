/** Two packages may give one alias, such as `@/utils`, two meanings. In each one's files, its own holds. */
import type { API, CompilerOptions, ModuleResolver, ResolvedModule } from "typescript/sync";
import { bestPattern } from "../package/exports-map.js";
import { memoize } from "../util/collections.js";

export interface Scope {
  dir: string;
  paths: Record<string, string[]>;
}

export interface ScopedResolver {
  resolver: ModuleResolver;
  dispose(): void;
}

function isAlias({ paths }: Scope, name: string): boolean {
  return Object.hasOwn(paths, name) || bestPattern(Object.keys(paths), name) !== undefined;
}

export function scopedResolver(api: API, options: CompilerOptions, scopes: readonly Scope[]): ScopedResolver {
  const created: ModuleResolver[] = [];
  const resolverOf = memoize((paths: Scope["paths"] | undefined) => {
    created.push(api.createModuleResolver(paths ? { ...options, paths } : options));
    return created.at(-1)!;
  });
  // Created up front, and not while the compiler waits for an answer.
  for (const scope of [undefined, ...scopes]) resolverOf(scope?.paths);
  const innermostFirst = scopes.toSorted((a, b) => b.dir.length - a.dir.length);
  const resolver = api.createModuleResolver(options, {
    resolveModuleName(name, folder, mode, { snapshot }) {
      const scope = innermostFirst.find(({ dir }) => `${folder}/`.startsWith(`${dir}/`));
      const resolve = (one: Scope | undefined): ResolvedModule | undefined =>
        resolverOf(one?.paths).resolveModuleName(name, folder, mode, { snapshot }).resolvedModule;
      const aliased = scope && !name.startsWith(".") && isAlias(scope, name) ? resolve(scope) : undefined;
      const found = aliased && !aliased.isExternalLibraryImport ? aliased : resolve(undefined);
      const { resolvedFileName, originalPath, packageId } = found ?? {};
      return { resolvedFileName, originalPath, packageId };
    },
  });
  return { resolver, dispose: () => [resolver, ...created].forEach((one) => one.dispose()) };
}
