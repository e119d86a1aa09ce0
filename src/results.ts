/** What the library returns and `--format json` prints. Paths are relative to the working folder. */
import type { ErrorCode } from "./errors.js";

export type Status = "unchanged" | "changed" | "added" | "removed";

/** A message about a package, with its place when it has one. */
export interface Notice {
  package: string;
  message: string;
  file?: string;
  line?: number;
}

/** Why one package of several could not be done. */
export interface Failure extends Notice {
  code: ErrorCode;
}

export interface EntryResult {
  package: string;
  subpath: string;
  /** Empty for a subpath's only or default golden. */
  conditions: string[];
  golden: string;
  status: Status;
  /** The file that the entry was read from. A removed entry has none. */
  source?: string;
}

/** A golden that differs, which may be a support file. */
export interface FileDiff {
  package: string;
  golden: string;
  status: Exclude<Status, "unchanged">;
  /** In unified format. */
  diff: string;
}

export interface GuardResult {
  /** For `check`: the goldens match and nothing failed. For `update`: nothing failed. */
  ok: boolean;
  entries: EntryResult[];
  diffs: FileDiff[];
  warnings: Notice[];
  errors: Failure[];
}

export interface FlattenResult {
  package: string;
  /** One self-contained declaration file. */
  text: string;
  warnings: Notice[];
}
