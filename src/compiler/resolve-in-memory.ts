/** Asks the compiler where imports of packages lead, when they are installed with the given files. */
import { createFileSystem } from "typescript/fs";
import { ModuleKind, ModuleResolutionKind, type ModuleResolver } from "typescript/sync";
import { getOrCreate } from "../util/collections.js";
import { resolvePath } from "../util/files.js";
import { batch } from "./batch.js";
import type { Compiler } from "./session.js";

export interface Importer {
  resolution: "bundler" | "node16";
  mode: "import" | "require";
  conditions: string[];
}

export interface PackageImport {
  /** The package's files and their text. Paths are relative to it, here and in the result. */
  files: ReadonlyMap<string, string>;
  subpath: string;
  importers: readonly Importer[];
}

/** For each import, the file that each of its importers finds. */
export function resolveInMemory({ api }: Compiler, imports: readonly PackageImport[]): (string | undefined)[][] {
  const consumer = resolvePath("/consumer");
  const dirOf = (index: number): string => `${consumer}/node_modules/pkg${index}/`;
  const allFiles = imports.flatMap(({ files }, index) =>
    Array.from(files, ([file, text]) => [dirOf(index) + file, text] as const),
  );
  const snapshot = api.createSnapshot({ fileSystem: createFileSystem(allFiles) });
  const resolvers = new Map<string, ModuleResolver>();
  const resolverFor = ({ resolution, conditions }: Importer): ModuleResolver =>
    getOrCreate(resolvers, JSON.stringify([resolution, conditions]), () =>
      api.createModuleResolver({
        module: resolution === "bundler" ? ModuleKind.Preserve : ModuleKind.Node16,
        moduleResolution: resolution === "bundler" ? ModuleResolutionKind.Bundler : ModuleResolutionKind.Node16,
        customConditions: conditions,
      }),
    );
  const requests = imports.flatMap(({ subpath, importers }, index) =>
    importers.map((importer) => ({
      resolver: resolverFor(importer),
      name: `pkg${index}${subpath.slice(1)}`,
      mode: importer.mode,
    })),
  );
  const results = batch(api, requests, ({ resolver, name, mode }) => {
    const kind = mode === "import" ? ModuleKind.ESNext : ModuleKind.CommonJS;
    return resolver.resolveModuleName.gen(name, consumer, kind, { snapshot });
  });
  for (const resolver of resolvers.values()) resolver.dispose();
  snapshot.dispose();
  let next = 0;
  return imports.map(({ importers }, index) =>
    importers.map(() => results[next++]!.resolvedModule?.resolvedFileName.slice(dirOf(index).length)),
  );
}
