/** Asks the compiler where imports of a package lead, when it is installed with the given files. */
import { createFileSystem } from "typescript/fs";
import { ModuleKind, ModuleResolutionKind, type ModuleResolver } from "typescript/sync";
import { getOrCreate } from "../util/collections.js";
import { resolvePath } from "../util/files.js";
import { batch, type Compiler } from "./session.js";

export interface ImportRequest {
  subpath: string;
  resolution: "bundler" | "node16";
  mode: "import" | "require";
  conditions: string[];
}

/** The paths of the files, and those in the result, are relative to the package. */
export function resolveInMemory(
  { api }: Compiler,
  files: ReadonlyMap<string, string>,
  requests: readonly ImportRequest[],
): (string | undefined)[] {
  const consumer = resolvePath("/consumer");
  const dir = `${consumer}/node_modules/pkg/`;
  const fileSystem = createFileSystem(Array.from(files, ([file, text]) => [dir + file, text] as const));
  const snapshot = api.createSnapshot({ fileSystem });
  const resolvers = new Map<string, ModuleResolver>();
  const resolverFor = ({ resolution, conditions }: ImportRequest): ModuleResolver =>
    getOrCreate(resolvers, JSON.stringify([resolution, conditions]), () =>
      api.createModuleResolver({
        module: resolution === "bundler" ? ModuleKind.Preserve : ModuleKind.Node16,
        moduleResolution: resolution === "bundler" ? ModuleResolutionKind.Bundler : ModuleResolutionKind.Node16,
        customConditions: conditions,
      }),
    );
  const prepared = requests.map((request) => ({ ...request, resolver: resolverFor(request) }));
  const results = batch(api, prepared, ({ resolver, subpath, mode }) => {
    const kind = mode === "import" ? ModuleKind.ESNext : ModuleKind.CommonJS;
    return resolver.resolveModuleName.gen(`pkg${subpath.slice(1)}`, consumer, kind, { snapshot });
  });
  for (const resolver of resolvers.values()) resolver.dispose();
  snapshot.dispose();
  return results.map(({ resolvedModule }) => resolvedModule?.resolvedFileName.slice(dir.length));
}
