/** What the library takes. Each option matches a flag, and wins over the config. */

export interface ReadOptions {
  /** The folder that other paths are relative to. The default is the process's own. */
  cwd?: string;
  /** A config file to use in place of the one at the root. */
  config?: string;
  from?: "auto" | "source" | "types";
  tsconfig?: string;
  /** Relative to each package. */
  goldenDir?: string;
  /** Adds or remaps a subpath with a file, or drops it with `null`. */
  entries?: Record<string, string | null>;
}

export interface Progress {
  package: string;
  /** How many packages are finished. */
  done: number;
  total: number;
}

export interface WorkspaceOptions extends ReadOptions {
  /** Picks workspace packages by name or folder. `*` is a wildcard, and a leading `!` excludes. */
  filter?: string[];
  /** Called before each package is read. */
  onProgress?: (progress: Progress) => void;
}

export interface GuardOptions extends WorkspaceOptions {
  /** Packages or workspace roots. The default is `cwd`. */
  dirs?: string[];
}

export interface FlattenOptions extends ReadOptions {
  /** A subpath or a file. The default is `"."`. */
  entry?: string;
}
