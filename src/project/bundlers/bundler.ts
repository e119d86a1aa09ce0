/** The shape of what is known about one bundler. Each has a file in this folder, and a row in `builds.ts`. */
import type { JsonObject } from "../package/json.js";
import type { Package } from "../package/manifest.js";
import type { Flags } from "../package/scripts.js";
import type { Projects } from "../tsconfig/projects.js";

export interface Bundler {
  command: string;
  /** The name of its config file, without the extension. Without such a file, package.json's key `command` counts. */
  config?: string;
  /** It reads its config file only when a flag says so. */
  needsConfigFlag?: boolean;
  /** The flags that take no value, and may therefore stand before an entry. */
  switches?: string[];
  outputsOf(build: Build): BundlerOutput[];
  /** Absent if it never copies in other packages' types unasked. Empty for a build that writes no declarations. */
  inliningOf?(build: Build, isAtLeast: (version: string) => boolean): Inlining[];
}

/** One call of a bundler, with one of the configs that it loads. */
export interface Build {
  pkg: Package;
  projects: Projects;
  flags: Flags;
  options: JsonObject;
  /** All of the config could be read, so an option that it lacks has its default. */
  isComplete: boolean;
}

export interface BundlerOutput {
  /** The file that is written, without its extension. */
  stem: string;
  source: string;
  /** The bundler writes the declarations too, and not only the JavaScript. */
  hasTypes: boolean;
  /** As the config spells them. */
  formats: string[];
  dialect?: Dialect;
}

/** A build of the source folder in which some files take the place of others, as tshy makes them. */
export interface Dialect {
  sourceDir: string;
  /** The folder beside `sourceDir` in which its declarations are read. It exists only in memory. */
  dir: string;
  /** By source file, the one that takes its place. */
  replacements: ReadonlyMap<string, string>;
}

/** What a build does with the types of the packages that consumers do not get. Both fields are as in the config. */
export interface Inlining {
  /** `true` for all of them, or a list of names. */
  inlined: unknown;
  /** Those that stay imports: names, or `true` for all. */
  external?: unknown[];
}
