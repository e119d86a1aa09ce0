/** Everything that is decided about the files before a line is printed. */
import path from "node:path";
import {
  type ExportBinding,
  type Directive,
  type AmbientBlock,
  type ApiSymbol,
  type Entry,
  type ExternalModule,
  type ExternalStar,
  type Meanings,
  type Target,
} from "../../model/api.js";
import type { DocLink } from "../../model/nodes.js";
import { javaScriptFileOf } from "../../util/extensions.js";
import type { Declared } from "./declared.js";

/** One name, or one whole module, that a file can import. */
export interface ImportSource {
  from: FilePlan | ExternalModule;
  /** Absent for the module as a whole. */
  name: string | undefined;
  /** The module as `import x = require()` gives it. */
  isRequired: boolean;
}

export type Block =
  | { kind: "global"; scope: Declared }
  | { kind: "augmentation"; of: FilePlan | ExternalModule; scope: Declared }
  | Extract<AmbientBlock, { kind: "ambient-module" }>;

/** The golden that a file re-exports with `export *`. */
export interface Base {
  file: FilePlan;
  /** The exports that the star stands for. The base's other names are replaced. */
  inherited: ReadonlySet<string>;
}

export interface FilePlan {
  path: string;
  /** Absent for a support file. */
  entry: Entry | undefined;
  isScript: boolean;
  declarations: Declared[];
  exports: Map<string, ExportBinding>;
  stars: ExternalStar[];
  base: Base | undefined;
  blocks: Block[];
  directives: Directive[];
  /** The files that hold the ambient blocks which this entry loads. */
  loads: FilePlan[];
  /** Every file that it loads directly. */
  imports: FilePlan[];
  /** The local name of each declaration and import. */
  names: Map<ApiSymbol | ImportSource, string>;
  /** What each local name means. */
  scope: Map<string, Meanings>;
  /** Set for a file of a bundle: the target of each link in its doc comments that it can name. */
  links: ReadonlyMap<DocLink, Target> | undefined;
}

/** A target as a file sees it: a declaration of its own or something to import, and the names that follow. */
export interface Located {
  root: ApiSymbol | ImportSource;
  path: string[];
  /** The symbol behind the root and behind each leading name of the path. */
  symbols: ApiSymbol[];
}

export interface Plan {
  files: FilePlan[];
  locate(target: Extract<Target, { kind: "symbol" | "external" }>, file: FilePlan): Located;
  /** Whether consumers can name the declaration. */
  isPublic(symbol: ApiSymbol): boolean;
}

export function isImportSource(root: ApiSymbol | ImportSource): root is ImportSource {
  return "from" in root;
}

export function relativeFile(from: FilePlan, to: FilePlan): string {
  const relative = path.posix.relative(path.posix.dirname(`/${from.path}`), `/${to.path}`);
  return relative.startsWith("../") ? relative : `./${relative}`;
}

export function specifierOf(module: FilePlan | ExternalModule, importer: FilePlan): string {
  return "specifier" in module ? module.specifier : javaScriptFileOf(relativeFile(importer, module));
}
