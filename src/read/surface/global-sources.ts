/** Finds the import that brings in a global which another package declares. */
import { getOrCreate } from "../../util/collections.js";
import type { FileGraph, OwnFile } from "../declarations/file-graph.js";

interface GlobalSource {
  /** The first of the specifiers by which the package is imported. */
  specifier: string | undefined;
  importers: OwnFile[];
}

export class GlobalSources {
  private readonly byFolder = new Map<string, GlobalSource>();

  constructor(private readonly graph: FileGraph) {}

  /**
   * The specifier by which the package imports the dependency that holds the file. Returns undefined for Node's types,
   * which the consumer's own settings load.
   */
  specifierFor(declaringFile: string): string | undefined {
    const folder = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+\//.exec(declaringFile)?.[0];
    if (folder === undefined || folder.endsWith("/@types/node/")) return undefined;
    return getOrCreate(this.byFolder, folder, () => this.find(folder)).specifier;
  }

  /** Each specifier that `specifierFor` has returned, with the files that import its package. */
  given(): [string, OwnFile[]][] {
    return [...this.byFolder.values()].flatMap(({ specifier, importers }) =>
      specifier ? [[specifier, importers]] : [],
    );
  }

  private find(folder: string): GlobalSource {
    const { files, specifiers } = this.graph;
    const imports = [...specifiers].flatMap(([node, resolution]) =>
      resolution.kind === "external" && resolution.module?.declarations[0]?.path.startsWith(folder)
        ? [{ specifier: resolution.specifier, file: files.get(node.getSourceFile().path)! }]
        : [],
    );
    return {
      specifier: imports.map(({ specifier }) => specifier).sort()[0],
      importers: imports.map(({ file }) => file),
    };
  }
}
