/** What the two steps of finding entries share: listing the subpaths, and tracing each to its file. */
import { quote } from "../../util/text.js";
import type { Package } from "../package/manifest.js";
import type { Projects } from "../tsconfig/projects.js";
import type { SourceLocator } from "./source-locator.js";

export interface EntryOptions {
  from: "auto" | "source" | "types";
  goldenDir: string;
  /** The folder holds a published archive. */
  isPublished?: boolean;
  /** From the config: a file for a subpath, or `null` to drop it. */
  entries: Record<string, string | null>;
}

export interface EntrySearch {
  pkg: Package;
  options: EntryOptions;
  projects: Projects;
  /** Absent when the shipped declarations are read. */
  locator: SourceLocator | undefined;
  warn: (message: string) => void;
}

export function configHint(subpath: string): string {
  return `name the source in api-guard.json: { "entries": { ${quote(subpath)}: "src/<file>.ts" } }`;
}
