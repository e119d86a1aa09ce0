/** What the library returns and `--format json` prints. Paths are relative to the working folder. */
import type { ErrorCode } from "./errors.js";

export type Status = "unchanged" | "changed" | "added" | "removed";

export type Bump = "none" | "patch" | "minor" | "major";

/** One step on the way from an export to a type that is not exported. */
export interface Step {
  kind: "export" | "member" | "parameter" | "return" | "type-argument" | "type-parameter" | "base" | "type";
  /** Empty for `return` and `base`. For a type argument, its position from 1. */
  name: string;
}

/** One cause of a difference between two versions of an API. */
export interface Change {
  package: string;
  /** The subpath of an entry that reaches it. */
  entry: string;
  conditions: string[];
  /** The declaration and member, as in `Options.retries`. */
  path: string;
  /** A stable id, such as `member-removed`. */
  rule: string;
  bump: Exclude<Bump, "none">;
  /** False when it could not be decided, and so may break. */
  certain: boolean;
  /** Whom it breaks, in one sentence. */
  message: string;
  old?: string;
  new?: string;
  /** The way in from an export. Empty when the declaration is exported itself. */
  via: Step[];
  /** The changed declaration, or the old one for a removal. */
  file?: string;
  line?: number;
}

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
